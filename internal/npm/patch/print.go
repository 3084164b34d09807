package patch

import (
	"fmt"
	"strings"
)

// Print returns the changes as git writes them. A deletion does not repeat the file's lines.
func Print(changes []Change) string {
	var out strings.Builder
	for _, c := range changes {
		from := c.Path
		if c.Kind == Rename {
			from = c.From
		}
		fmt.Fprintf(&out, "diff --git a/%s b/%s\n", from, c.Path)
		switch c.Kind {
		case Edit:
			fmt.Fprintf(&out, "--- a/%s\n+++ b/%s\n", c.Path, c.Path)
			for _, h := range c.Hunks {
				printHunk(&out, h)
			}
		case Create:
			printCreation(&out, c)
		case Delete:
			fmt.Fprintf(&out, "deleted file mode %s\n", mode(false))
		case Rename:
			fmt.Fprintf(&out, "rename from %s\nrename to %s\n", c.From, c.Path)
		case SetMode:
			fmt.Fprintf(&out, "old mode %s\nnew mode %s\n", mode(!c.IsExecutable), mode(c.IsExecutable))
		}
	}
	return out.String()
}

func mode(isExecutable bool) string {
	if isExecutable {
		return "100755"
	}
	return "100644"
}

func printCreation(out *strings.Builder, c Change) {
	fmt.Fprintf(out, "new file mode %s\n", mode(c.IsExecutable))
	if c.Content == "" {
		return
	}
	h := Hunk{NewStart: 1}
	for _, line := range splitLines(c.Content) {
		h.Lines = append(h.Lines, marked(line, Inserted))
	}
	fmt.Fprintf(out, "--- /dev/null\n+++ b/%s\n", c.Path)
	printHunk(out, h)
}

func printHunk(out *strings.Builder, h Hunk) {
	before, after := h.lengths()
	fmt.Fprintf(out, "@@ -%s +%s @@\n", span(h.OldStart, before), span(h.NewStart, after))
	for _, line := range h.Lines {
		fmt.Fprintf(out, "%c%s\n", line.Mark, line.Text)
		if line.LacksNewline {
			out.WriteString(noNewline + "\n")
		}
	}
}

func span(start, length int) string {
	switch {
	case length == 1:
		return fmt.Sprint(start)
	case length == 0 && start == 1: // an empty file has no line 1
		return "0,0"
	}
	return fmt.Sprintf("%d,%d", start, length)
}
