package summary

import (
	"fmt"
	"slices"
	"strings"

	"yarn2bun/internal/base/diag"
	"yarn2bun/pkg/model"
)

// move prints the summary of --switch, after its first line.
func (p *page) move(sum *Summary) {
	p.projects(sum.Projects)
	p.declared(sum.Move)
	heading := "Edited"
	switch sum.Status {
	case Failed:
		heading = "Would edit"
	case DryRun, Refused:
		heading = "Would edit, as shown above"
	}
	if lines := sum.editedFiles(); len(lines) > 0 {
		const few = 12
		fmt.Fprintf(p, "\n%s\n", p.paint.Bold(heading+": "+diag.Count(len(lines), "file")))
		p.list("  ", few, lines)
	}
	if len(sum.Trusted) > 0 {
		p.section("Install scripts that Bun runs, as Yarn did", "", []string{diag.Some(sum.Trusted)})
	}
	p.leftForYou(sum.items())
	p.mentions(sum.Mentions)
	p.kept(sum.Kept)
	p.rehearsal(sum.Verify)
	p.install(sum.Install)
	p.closing(sum)
}

func (p *page) declared(m *Move) {
	var lines []string
	for _, d := range m.Declared {
		lines = append(lines, fmt.Sprintf("%s: %s@%s (%s)", d.File, d.Name, d.Range, d.Reason))
	}
	p.section("Declared, to keep Yarn's version", "", lines)
	if m.DeclaringSkipped != "" {
		fmt.Fprintf(p, "\nSkipped the check of undeclared packages: %s.\n", m.DeclaringSkipped)
	}
}

// editedFiles returns a line for each file that changes, with what changes in it.
func (sum *Summary) editedFiles() (lines []string) {
	counts, settings := map[string]map[model.UseKind]int{}, map[string][]string{}
	var files []string
	for _, u := range sum.Uses {
		if counts[u.File] == nil {
			counts[u.File], files = map[model.UseKind]int{}, append(files, u.File)
		}
		counts[u.File][u.Kind]++
	}
	for _, e := range sum.Edits {
		files = append(files, e.File)
		if topic := e.topic(); !slices.Contains(settings[e.File], topic) {
			settings[e.File] = append(settings[e.File], topic)
		}
	}
	slices.SortFunc(files, func(a, b string) int { // those at the top come first
		if depth := strings.Count(a, "/") - strings.Count(b, "/"); depth != 0 {
			return depth
		}
		return strings.Compare(a, b)
	})
	for _, file := range slices.Compact(files) {
		lines = append(lines, file+": "+strings.Join(append(describeUses(counts[file]), settings[file]...), ", "))
	}
	return lines
}

// topic names the field or the setting that an edit changes.
func (e Edit) topic() string {
	switch {
	case len(e.Path) == 0:
		return "written anew"
	case len(e.Path) > 1 && strings.HasSuffix(e.File, ".toml"):
		return e.Path[1]
	}
	return e.Path[0]
}

func describeUses(counts map[model.UseKind]int) (parts []string) {
	if calls := counts[model.UseCall]; calls > 0 {
		parts = append(parts, diag.Count(calls, "call")+" of yarn")
	}
	if settings := counts[model.UseSetting]; settings > 0 {
		parts = append(parts, diag.Count(settings, "setting"))
	}
	others := 0
	for kind, count := range counts {
		if kind != model.UseCall && kind != model.UseSetting {
			others += count
		}
	}
	switch {
	case others > 0 && len(parts) > 0:
		parts = append(parts, diag.Count(others, "other change"))
	case others > 0:
		parts = append(parts, diag.Count(others, "change"))
	}
	return parts
}

func (p *page) kept(files []Kept) {
	var lines []string
	for _, kept := range files {
		lines = append(lines, kept.File+": "+kept.For+" stays on Yarn, and inherits it")
	}
	p.section("Not removed", "", lines)
}

func (p *page) closing(sum *Summary) {
	switch {
	case sum.Status == Failed:
		return
	case !sum.Status.IsDone():
		fmt.Fprintf(p, "\nNext: %s\n", p.paint.Bold(diag.Printable(sum.Next)))
		return
	case sum.UndoSkipped != "":
		fmt.Fprintf(p, "\n`yarn2bun --undo` cannot take this move back, since its record could not be written: %s.\n",
			diag.Printable(sum.UndoSkipped))
	case sum.Undo != "":
		fmt.Fprintf(p, "\nTo take the move back: %s\n", diag.Printable(sum.Undo))
	}
	if len(sum.Closing) == 0 {
		return
	}
	heading := "Next, remove what Yarn left and install:"
	if sum.StopsInstall() {
		heading = "The install would fail until you have seen to the top of that list. Then remove what Yarn left and install:"
	}
	fmt.Fprintf(p, "\n%s\n", p.paint.Bold(heading))
	p.list("  ", len(sum.Closing), sum.Closing)
}
