// Package report words the results of the commands for people.
package report

import (
	"cmp"
	"fmt"
	"strings"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/bun/bunlock"
	"yarn2bun/internal/bun/check"
	"yarn2bun/internal/cli/style"
	"yarn2bun/pkg/model"
)

// examples is how many differences of one cause the report for people shows.
const examples = 5

// indent lines a message's further lines up with its first.
const indent = "         "

// Comparison returns the text of buncheck. file is the name of the bun.lock.
func Comparison(r *check.Report, file string, paint style.Painter) string {
	checked := diag.Count(r.Packages, "package") + ", " + diag.Count(r.Dependencies, "edge")
	if len(r.Differences) == 0 {
		return fmt.Sprintf("%s %s agrees with yarn.lock (%s)\n", paint.Green("ok"), diag.Printable(file), checked)
	}
	var b strings.Builder
	for _, group := range groupByCause(r.Differences) {
		tag := paint.Red(fmt.Sprintf("%-8s", group[0].Kind))
		shown := group[:min(len(group), examples)]
		if group[0].Kind == check.Refused {
			fmt.Fprintf(&b, "%s %s (%d)\n", tag, headline(group[0].Cause), len(group))
			writeRefusals(&b, shown, file)
		} else {
			writeDifferences(&b, shown, tag)
		}
		if more := len(group) - len(shown); more > 0 {
			fmt.Fprintf(&b, "%sand %d more like these; --json lists them all\n", indent, more)
		}
	}
	fmt.Fprintf(&b, "\n%s (%s): %s\n%s\n", verdict(r, diag.Printable(file)), checked, countByKind(r), remedy(r))
	return b.String()
}

// groupByCause returns the differences that belong into one message, in the order in which each cause first occurs.
func groupByCause(differences []check.Difference) (groups [][]check.Difference) {
	type cause struct {
		kind   check.Kind
		detail string
	}
	index := map[cause]int{}
	for _, d := range differences {
		key := cause{d.Kind, string(d.Cause)}
		if d.Kind == check.Metadata {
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

func writeRefusals(b *strings.Builder, refusals []check.Difference, file string) {
	for _, d := range refusals {
		var at model.Source
		if d.Line > 0 {
			at = model.Source{File: file, Line: d.Line}
		}
		fmt.Fprintf(b, "%s%s\n", indent, diag.Printable(diag.Locate(at, d.Detail)))
	}
}

func writeDifferences(b *strings.Builder, differences []check.Difference, tag string) {
	for _, d := range differences {
		fmt.Fprintf(b, "%s %s\n", tag, diag.Printable(sentence(d)))
		if len(d.Path) > 1 && d.Kind != check.Hash && d.Kind != check.Metadata {
			fmt.Fprintf(b, "%svia %s\n", indent, diag.Printable(strings.Join(d.Path, " > ")))
		}
	}
}

// verdict relies on the refusals coming first.
func verdict(r *check.Report, file string) string {
	switch first, last := r.Differences[0], r.Differences[len(r.Differences)-1]; {
	case last.Kind == check.Refused:
		return fmt.Sprintf("%s has Yarn's versions, but Bun %s would refuse it", file, r.Target)
	case first.Kind == check.Refused:
		return fmt.Sprintf("%s differs from yarn.lock, and Bun %s would refuse it", file, r.Target)
	}
	return file + " differs from yarn.lock"
}

func countByKind(r *check.Report) string {
	counts := map[check.Kind]int{}
	for _, d := range r.Differences {
		counts[d.Kind]++
	}
	var parts []string
	for _, kind := range check.Kinds {
		if counts[kind] > 0 {
			parts = append(parts, fmt.Sprintf("%d %s", counts[kind], kind))
		}
	}
	return strings.Join(parts, ", ")
}

func remedy(r *check.Report) string {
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

// headline returns the first line of the message for a cause.
func headline(c check.Cause) string {
	switch c {
	case check.Cause(bunlock.BadVersion):
		return "Bun cannot read this version of the file"
	case check.Cause(bunlock.BadSection):
		return "Bun cannot load a section"
	case check.Cause(bunlock.BadEntry):
		return "Bun cannot load an entry"
	case check.NoKey:
		return "a required dependency has no entry"
	case check.UnusedEntry:
		return "an entry that nothing uses needs Bun 1.4 or later"
	case check.Link:
		return "a link to a folder needs Bun 1.4 or later"
	case check.Workspaces:
		return "the workspaces are not the project's"
	case check.Manifest:
		return "Bun reads a package.json otherwise than Yarn"
	case check.Dependencies:
		return "Bun would resolve a workspace's dependency again"
	case check.OutOfRange:
		return "a workspace's dependency is locked outside its range"
	case check.Overrides:
		return "the overrides are not those of package.json"
	case check.Catalogs:
		return "the catalogs are not those of package.json"
	case check.Extensions:
		return "the packageExtensions are not those of package.json"
	case check.PatchFile:
		return "a patch in package.json is missing; restore it, or remove it from patchedDependencies"
	}
	return string(c)
}

func sentence(d check.Difference) string {
	yarn, bun := cmp.Or(d.Yarn, "nothing"), cmp.Or(d.Bun, "nothing")
	switch {
	case d.Detail != "":
		return d.Detail
	case d.Kind == check.Version:
		return fmt.Sprintf("%s wants %s@%s: Yarn has %s, bun.lock %s", d.Package, d.Name, d.Range, yarn, bun)
	case d.Kind == check.Missing:
		return d.Package + " is not in bun.lock"
	case d.Kind == check.Added:
		return fmt.Sprintf("%s, at the key %q, is not installed by Yarn", d.Package, d.Key)
	case d.Kind == check.Peer:
		return fmt.Sprintf("%s wants the peer %s@%s, and at the key %q finds %s", d.Package, d.Name, d.Range, d.Key, bun)
	}
	return fmt.Sprintf("%s should have the %s %s, and has %s", d.Package, cmp.Or(d.Name, string(d.Kind)), yarn, bun)
}
