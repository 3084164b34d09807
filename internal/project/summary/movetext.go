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
	isDone := sum.Status == Written || sum.Status == Unchanged
	p.declared(sum.Move)
	heading := "Edited"
	if !isDone {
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
	p.leftForYou(sum.Move)
	if isDone {
		p.closingCommands(sum)
	} else {
		fmt.Fprintf(p, "\nNext: %s\n", p.paint.Bold(diag.Printable(sum.Next)))
	}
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

// leftForYou prints the whole list, since an item that is not shown would not be done.
func (p *page) leftForYou(m *Move) {
	lines := todoLines(m.LeftForYou)
	var documents []string
	for _, mention := range m.Mentions {
		documents = append(documents, mention.File)
	}
	if len(documents) > 0 {
		const few = 3
		some := strings.Join(documents[:min(few, len(documents))], ", ")
		if len(documents) > few {
			some += ", ..."
		}
		lines = append(lines, "Yarn is mentioned in "+diag.Count(len(documents), "document")+": "+some)
	}
	if len(lines) == 0 {
		fmt.Fprintf(p, "\n%s: nothing.\n", p.paint.Bold("Left for you"))
		return
	}
	fmt.Fprintf(p, "\n%s\n", p.paint.Bold("Left for you"))
	p.list("  ", len(lines), lines)
}

// todoLines returns a line for each todo. One that repeats an earlier one only adds its place below that.
func todoLines(todos []Todo) (lines []string) {
	var firsts []Todo
	others := map[Todo][]string{} // by the todo without its place
	for _, todo := range todos {
		key := todo.withoutPlace()
		if _, isRepeat := others[key]; isRepeat {
			others[key] = append(others[key], todo.place())
		} else {
			firsts, others[key] = append(firsts, todo), nil
		}
	}
	for _, todo := range firsts {
		lines = append(lines, todo.String())
		const perLine = 3
		for places := range slices.Chunk(others[todo.withoutPlace()], perLine) {
			lines = append(lines, "  also "+strings.Join(places, ", "))
		}
	}
	return lines
}

func (t Todo) withoutPlace() Todo { return Todo{Stops: t.Stops, What: t.What, Advice: t.Advice} }

func (t Todo) place() string {
	return strings.TrimSuffix(diag.Locate(model.Source{File: t.File, Line: t.Line}, ""), ": ")
}

func (p *page) closingCommands(sum *Summary) {
	heading := "Next, remove what Yarn left and install:"
	if sum.StopsInstall() {
		heading = "The install would fail until you have seen to the top of that list. Then remove what Yarn left and install:"
	}
	var commands []string
	if sum.folder != "." {
		commands = append(commands, "cd "+sum.folder)
	}
	commands = append(commands, sum.Cleanup...)
	commands = append(commands, strings.TrimPrefix(sum.Next, "cd "+sum.folder+" && "))
	fmt.Fprintf(p, "\n%s\n", p.paint.Bold(heading))
	p.list("  ", len(commands), commands)
}
