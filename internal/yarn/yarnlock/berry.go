package yarnlock

import (
	"errors"
	"slices"
	"strconv"
	"strings"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/base/limit"
	"yarn2bun/internal/graph"
	"yarn2bun/internal/npm/specifier"
	"yarn2bun/pkg/model"
)

// newestFormat is the last of Berry's lockfile formats that we have tested.
const newestFormat = 10

func (r *reader) berryMetadata(b *block, at model.Source) {
	for f := range children(b.fields) {
		if f.key == "version" {
			r.Format, _ = strconv.Atoi(f.value)
		}
	}
	if r.Format <= 0 {
		r.faults = append(r.faults, diag.Errorf(at, restore, "__metadata has no format version"))
	} else if r.Format > newestFormat {
		const message = "the lockfile has format %d and is read like format %d, the newest that this release knows"
		r.Warnings.Addf(diag.NewerFormat, at, message, r.Format, newestFormat)
	}
}

// berryEntry fills in e, which has its patterns. It ignores "checksum", which hashes Berry's own zip.
func (r *reader) berryEntry(b *block, e *graph.Entry) error {
	var resolution string
	var optional []string
	var fields model.Manifest
	for f, nested := range children(b.fields) {
		switch f.key {
		case "version":
			e.Version = f.value
		case "resolution":
			resolution = f.value
		case "dependencies":
			e.Dependencies = r.pairsOf(nested)
		case "peerDependencies":
			fields.PeerDependencies = r.pairsOf(nested)
		case "dependenciesMeta":
			optional = markedOptional(nested)
		case "peerDependenciesMeta":
			fields.OptionalPeers = markedOptional(nested)
		case "bin":
			fields.Bin.Commands = r.pairsOf(nested)
		case "conditions":
			setConditions(&fields, f.value)
		}
	}
	e.Fields = graph.KeepFields(&fields)
	if len(optional) > 0 {
		e.Dependencies = slices.DeleteFunc(e.Dependencies, func(dep model.Pair) bool {
			if slices.Contains(optional, dep.Name) {
				e.OptionalDependencies = append(e.OptionalDependencies, dep)
				return true
			}
			return false
		})
	}
	if _, _, ok := specifier.Split(resolution); !ok {
		return errors.New("has no resolution")
	}
	if strings.Count(resolution, "locator") > limit.Nesting || strings.Count(resolution, "patch") > 4*limit.Nesting {
		return errors.New("nests locators deeper than the limit of " + strconv.Itoa(limit.Nesting))
	}
	if !locate(e, resolution) {
		setUninstallable(e, model.KindUnsupported, resolution)
	}
	return checkVersion(e)
}

func markedOptional(fields []field) (names []string) {
	for f, marks := range children(fields) {
		if slices.ContainsFunc(marks, func(mark field) bool { return mark.key == "optional" && mark.value == "true" }) {
			names = append(names, f.key)
		}
	}
	return names
}

// setConditions reads "(os=darwin | !os=win32) & cpu=x64".
func setConditions(m *model.Manifest, conditions string) {
	for term := range strings.FieldsFuncSeq(conditions, func(r rune) bool { return strings.ContainsRune(" ()|&", r) }) {
		key, value, _ := strings.Cut(term, "=")
		if rest, negated := strings.CutPrefix(key, "!"); negated {
			key, value = rest, "!"+value
		}
		switch key {
		case "os":
			m.OS = append(m.OS, value)
		case "cpu":
			m.CPU = append(m.CPU, value)
		case "libc":
			m.Libc = append(m.Libc, value)
		}
	}
}

// addUnpaddedPatterns lets a pattern with blanks before its comma also stand for the range without them,
// as Berry reads it. A key that is spelled exactly so has priority.
func (r *reader) addUnpaddedPatterns() {
	var known map[string]bool
	for _, e := range r.Entries {
		for _, pattern := range e.Patterns[:len(e.Patterns)-1] {
			unpadded := strings.TrimRight(pattern, " ")
			if unpadded == pattern {
				continue
			}
			if known == nil {
				known = r.allPatterns()
			}
			if !known[unpadded] {
				known[unpadded] = true
				e.Patterns = append(e.Patterns, unpadded)
			}
		}
	}
}

func (r *reader) allPatterns() map[string]bool {
	all := map[string]bool{}
	for _, e := range r.Entries {
		for _, pattern := range e.Patterns {
			all[pattern] = true
		}
	}
	return all
}
