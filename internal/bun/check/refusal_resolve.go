package check

import (
	"reflect"
	"strconv"
	"strings"

	"yarn2bun/internal/bun/bunlock"
	"yarn2bun/internal/bun/release"
	"yarn2bun/internal/graph"
	"yarn2bun/internal/npm/semver"
	"yarn2bun/internal/npm/specifier"
	"yarn2bun/pkg/model"
)

// A request is a dependency that Bun resolves again.
type request struct {
	from      *bunlock.Package
	name, rng string
	// keepsLocked means that Bun prefers the locked package to a higher one, as long as it is within the range.
	keepsLocked bool
	// needsEdit means that adapting has found that Bun does not read the range as Yarn did.
	needsEdit bool
}

// wanted returns the package and range that a request stands for after overrides, catalogs and aliases.
func (f *frozenInstall) wanted(r request) (name, rng string) {
	rng = r.rng
	if rule := f.override(r.from, r.name, rng); rule != nil {
		rng = rule.Value
	}
	rng, _ = specifier.Catalog(f.catalogs, r.name, rng)
	switch {
	case strings.HasPrefix(rng, "patch:"):
		rng = "*" // Bun reads it as a version range, and finds no limit in it
	case !f.target.IsOld():
		rng = specifier.Plain(rng)
	case rng == "" && f.members[r.name] != nil:
		rng = "latest"
	}
	name, rng = specifier.Unalias(r.name, rng)
	return name, release.ReadRange(rng)
}

// override returns the rule of package.json that applies to a dependency, or nil.
func (f *frozenInstall) override(from *bunlock.Package, name, rng string) *model.Rule {
	version := from.Source
	if from.Kind == model.KindWorkspace {
		version = from.Version
	}
	return release.NewOverrides(f.overrides).Match(f.target, &graph.Package{Name: from.Name, Version: version}, name, rng)
}

func (f *frozenInstall) hasVersionRange(r request) bool {
	_, rng := f.wanted(r)
	return semver.ParseRange(rng) != nil
}

// resolvesTo reports whether a request leads to the package that bun.lock has for it.
func (f *frozenInstall) resolvesTo(r request, held *bunlock.Package) bool {
	name, text := f.wanted(r)
	if rng := semver.ParseRange(text); rng != nil {
		return f.rangeResolvesTo(name, rng, held, r.keepsLocked)
	}
	if r.needsEdit {
		return false
	}
	switch protocol := specifier.Protocol(text); {
	case protocol == "workspace":
		return held.Kind == model.KindWorkspace
	case protocol == "link":
		return held.Kind == model.KindLink
	case protocol == "file", strings.Contains(text, "://"), protocol == "github", protocol == "" && strings.ContainsAny(text, "/."):
		// A path or an address. Whether the entry is the right one shows when it is compared with Yarn's.
		return held.Kind != model.KindRegistry
	}
	// A tag gives whatever the registry says that day, and Bun cannot resolve any other protocol.
	return false
}

// rangeResolvesTo applies Bun's choice for a version range: a member, or else the highest copy in bun.lock.
// If neither fits, it would add a package from the registry.
func (f *frozenInstall) rangeResolvesTo(name string, rng semver.Range, held *bunlock.Package, keepsLocked bool) bool {
	if member := f.linkedMember(name, rng); member != nil {
		return held.Source == member.ID
	}
	if held.Kind == model.KindWorkspace {
		member := f.members[name]
		return keepsLocked && member != nil && admits(rng, member.Version)
	}
	if held.Kind != model.KindRegistry || held.Name != name || !admits(rng, held.Source) {
		return false
	}
	version := semver.ParseLoose(held.Source)
	if keepsLocked || version == nil {
		return true
	}
	for _, other := range f.copies[name] {
		if higher := semver.ParseLoose(other.Source); rng.Contains(higher) && higher.GreaterThan(version) {
			return false
		}
	}
	return true
}

// linkedMember returns the member that Bun links a version range to, or nil.
func (f *frozenInstall) linkedMember(name string, rng semver.Range) *model.Workspace {
	if member := f.members[name]; member != nil && !f.Settings.BunIgnoresWorkspaces && admits(rng, member.Version) {
		return member
	}
	return nil
}

// admits reports whether a version is within a range. To Bun, "*" has prereleases and members without a version too.
func admits(rng semver.Range, version string) bool {
	return rng.IsAny() || rng.Contains(semver.ParseLoose(version))
}

// sameRange reports whether Bun takes two ranges of a name for the same. It compares version ranges as it has parsed them.
func sameRange(name, a, b string) bool {
	if a == b {
		return true
	}
	aName, aText := specifier.Unalias(name, a)
	bName, bText := specifier.Unalias(name, b)
	aRange := semver.ParseRange(aText)
	return aName == bName && aRange != nil && reflect.DeepEqual(aRange, semver.ParseRange(bText))
}

// quotedOr returns a value for a message, or the other words if there is none.
func quotedOr(value string, exists bool, otherwise string) string {
	if !exists {
		return otherwise
	}
	return strconv.Quote(value)
}
