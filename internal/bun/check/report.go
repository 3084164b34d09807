package check

import (
	"cmp"
	"encoding/json"
	"fmt"
	"strings"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/bun/bunlock"
	"yarn2bun/internal/cli/style"
	"yarn2bun/pkg/model"
)

// examples is how many differences of one cause the report for people shows.
const examples = 5

// indent lines a message's further lines up with its first.
const indent = "         "

// Text returns the report for people. file is the name of the bun.lock.
func (r *Report) Text(file string, paint style.Painter) string {
	checked := diag.Count(r.Packages, "package") + ", " + diag.Count(r.Dependencies, "edge")
	if len(r.Differences) == 0 {
		return fmt.Sprintf("%s %s agrees with yarn.lock (%s)\n", paint.Green("ok"), diag.Printable(file), checked)
	}
	var b strings.Builder
	for _, group := range groupByCause(r.Differences) {
		tag := paint.Red(fmt.Sprintf("%-8s", group[0].Kind))
		shown := group[:min(len(group), examples)]
		if group[0].Kind == Refused {
			fmt.Fprintf(&b, "%s %s (%d)\n", tag, group[0].Cause.summary(), len(group))
			writeRefusals(&b, shown, file)
		} else {
			writeDifferences(&b, shown, tag)
		}
		if more := len(group) - len(shown); more > 0 {
			fmt.Fprintf(&b, "%sand %d more like these; --json lists them all\n", indent, more)
		}
	}
	fmt.Fprintf(&b, "\n%s (%s): %s\n%s\n", r.verdict(diag.Printable(file)), checked, r.counts(), r.remedy())
	return b.String()
}

// groupByCause returns the differences that belong into one message, in the order in which each cause first occurs.
func groupByCause(differences []Difference) (groups [][]Difference) {
	type cause struct {
		kind   Kind
		detail string
	}
	index := map[cause]int{}
	for _, d := range differences {
		key := cause{d.Kind, string(d.Cause)}
		if d.Kind == Metadata {
			key.detail = d.Name
		}
		if _, isKnown := index[key]; !isKnown {
			index[key] = len(groups)
			groups = append(groups, nil)
		}
		groups[index[key]] = append(groups[index[key]], d)
	}
	return groups
}

func writeRefusals(b *strings.Builder, refusals []Difference, file string) {
	for _, d := range refusals {
		var at model.Source
		if d.Line > 0 {
			at = model.Source{File: file, Line: d.Line}
		}
		fmt.Fprintf(b, "%s%s\n", indent, diag.Printable(diag.Locate(at, d.Detail)))
	}
}

func writeDifferences(b *strings.Builder, differences []Difference, tag string) {
	for _, d := range differences {
		fmt.Fprintf(b, "%s %s\n", tag, diag.Printable(d.sentence()))
		if len(d.Path) > 1 && d.Kind != Hash && d.Kind != Metadata {
			fmt.Fprintf(b, "%svia %s\n", indent, diag.Printable(strings.Join(d.Path, " > ")))
		}
	}
}

// verdict relies on the refusals coming first.
func (r *Report) verdict(file string) string {
	switch first, last := r.Differences[0], r.Differences[len(r.Differences)-1]; {
	case last.Kind == Refused:
		return fmt.Sprintf("%s has Yarn's versions, but Bun %s would refuse it", file, r.Target)
	case first.Kind == Refused:
		return fmt.Sprintf("%s differs from yarn.lock, and Bun %s would refuse it", file, r.Target)
	}
	return file + " differs from yarn.lock"
}

func (r *Report) counts() string {
	counts := map[Kind]int{}
	for _, d := range r.Differences {
		counts[d.Kind]++
	}
	var parts []string
	for _, kind := range kinds {
		if counts[kind] > 0 {
			parts = append(parts, fmt.Sprintf("%d %s", counts[kind], kind))
		}
	}
	return strings.Join(parts, ", ")
}

func (r *Report) remedy() string {
	command := "yarn2bun --force"
	if r.NeedsEdits {
		command = "yarn2bun --fix --force"
	}
	if r.Target.IsOld() {
		command += " --bun " + string(r.Target)
	}
	if r.NeedsEdits {
		return "`" + command + "` makes the edits that the project needs, and writes one that agrees."
	}
	return "`" + command + "` writes one that agrees."
}

// summary returns the first line of the message for a cause.
func (c Cause) summary() string {
	switch c {
	case Cause(bunlock.BadVersion):
		return "Bun cannot read this version of the file"
	case Cause(bunlock.BadSection):
		return "Bun cannot load a section"
	case Cause(bunlock.BadEntry):
		return "Bun cannot load an entry"
	case NoKey:
		return "a required dependency has no entry"
	case UnusedEntry:
		return "an entry that nothing uses needs Bun 1.4 or later"
	case Link:
		return "a link to a folder needs Bun 1.4 or later"
	case Workspaces:
		return "the workspaces are not the project's"
	case Manifest:
		return "Bun reads a package.json otherwise than Yarn"
	case Dependencies:
		return "Bun would resolve a workspace's dependency again"
	case OutOfRange:
		return "a workspace's dependency is locked outside its range"
	case Overrides:
		return "the overrides are not those of package.json"
	case Catalogs:
		return "the catalogs are not those of package.json"
	case Extensions:
		return "the packageExtensions are not those of package.json"
	case PatchFile:
		return "a patch in package.json is missing; restore it, or remove it from patchedDependencies"
	}
	return string(c)
}

func (d Difference) sentence() string {
	yarn, bun := cmp.Or(d.Yarn, "nothing"), cmp.Or(d.Bun, "nothing")
	switch {
	case d.Detail != "":
		return d.Detail
	case d.Kind == Version:
		return fmt.Sprintf("%s wants %s@%s: Yarn has %s, bun.lock %s", d.Package, d.Name, d.Range, yarn, bun)
	case d.Kind == Missing:
		return d.Package + " is not in bun.lock"
	case d.Kind == Added:
		return fmt.Sprintf("%s, at the key %q, is not installed by Yarn", d.Package, d.Key)
	case d.Kind == Peer:
		return fmt.Sprintf("%s wants the peer %s@%s, and at the key %q finds %s", d.Package, d.Name, d.Range, d.Key, bun)
	}
	return fmt.Sprintf("%s should have the %s %s, and has %s", d.Package, cmp.Or(d.Name, string(d.Kind)), yarn, bun)
}

// NDJSON returns a line for each difference, and a last one with the totals.
func (r *Report) NDJSON() string {
	var b strings.Builder
	out := json.NewEncoder(&b)
	out.SetEscapeHTML(false)
	// Neither these types nor a strings.Builder can fail.
	for _, d := range r.Differences {
		_ = out.Encode(struct {
			Type string `json:"type"`
			Difference
		}{"difference", d})
	}
	const result = `{"type":"result","agree":%t,"differences":%d,"packages":%d,"edges":%d}` + "\n"
	fmt.Fprintf(&b, result, len(r.Differences) == 0, len(r.Differences), r.Packages, r.Dependencies)
	return b.String()
}
