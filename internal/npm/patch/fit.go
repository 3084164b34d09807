package patch

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode/utf8"
)

// Fitted is a patch after it has been applied to a package.
type Fitted struct {
	// Changes do what the tool did, and each of their hunks fits at its line numbers.
	Changes []Change
	// WasExact means that the patch's own hunks fit so too.
	WasExact bool
	// Files are the package's afterwards.
	Files Files
}

// Fit applies the patch as its tool does. files has those of its Paths that the package has, and stays as it is.
// An error means that the tool refuses the patch too.
func (p *Patch) Fit(files Files) (*Fitted, error) {
	f := &Fitted{WasExact: true, Files: Files{}}
	maps.Copy(f.Files, files)
	for _, c := range p.Changes {
		source := c.Path
		if c.Kind == Rename {
			source = c.From
		}
		file, exists := f.Files[source]
		if !exists && c.Kind != Create {
			return nil, fmt.Errorf("the package has no file %s", source)
		}
		switch c.Kind {
		case Edit:
			if err := f.edit(c, p.Tool); err != nil {
				return nil, err
			}
			continue
		case Create:
			f.Files[c.Path] = c.File
		case Delete:
			delete(f.Files, c.Path)
		case Rename:
			delete(f.Files, c.From)
			f.Files[c.Path] = file
		case SetMode:
			f.Files[c.Path] = File{file.Content, c.IsExecutable}
		}
		f.Changes = append(f.Changes, c)
	}
	return f, nil
}

func (f *Fitted) edit(c Change, tool Tool) error {
	before := f.Files[c.Path]
	lines := strings.Split(decode(before.Content), "\n")
	places := tool.locate(c.Hunks, lines)
	if len(places) < len(c.Hunks) {
		return fmt.Errorf("hunk %d of %s matches no lines", len(places)+1, c.Path)
	}
	content, origins := splice(lines, c.Hunks, places)
	after := File{content, before.IsExecutable}
	f.Files[c.Path] = after

	if !utf8.ValidString(before.Content) {
		// The tool has replaced the bytes that are not UTF-8. No hunk of text can name them, so the file is made anew.
		f.WasExact = false
		f.Changes = append(f.Changes, Change{Kind: Delete, Path: c.Path}, Change{Kind: Create, Path: c.Path, File: after})
		return nil
	}
	if exact, ok := applyExactly(before.Content, c.Hunks); !ok || exact != content {
		f.WasExact = false
		c.Hunks = diff(before.Content, content, origins)
	}
	if len(c.Hunks) > 0 {
		f.Changes = append(f.Changes, c)
	}
	return nil
}

// isNew is the origin of a line that a hunk inserted.
const isNew = -1

// splice makes each hunk's changes at its place. It returns the new text, and for each of its lines the old index.
// As in the tools, a "no newline" mark is not checked: it adds or removes the file's last line, whatever that is.
func splice(old []string, hunks []Hunk, places []int) (content string, origins []int) {
	lines := slices.Clone(old)
	origins = make([]int, len(old))
	for i := range origins {
		origins[i] = i
	}
	growth := 0
	for i, h := range hunks {
		next := places[i]
		for _, run := range runs(h.Lines) {
			at := min(max(next+growth, 0), len(lines))
			switch run[0].Mark {
			case Context:
				next += len(run)
			case Deleted:
				end := min(at+len(run), len(lines))
				lines, origins = slices.Delete(lines, at, end), slices.Delete(origins, at, end)
				next, growth = next+len(run), growth-len(run)
				if lacksNewline(run) {
					lines, origins = append(lines, ""), append(origins, isNew)
				}
			case Inserted:
				lines = slices.Insert(lines, at, texts(run)...)
				origins = slices.Insert(origins, at, slices.Repeat([]int{isNew}, len(run))...)
				growth += len(run)
				if lacksNewline(run) {
					lines, origins = lines[:len(lines)-1], origins[:len(origins)-1]
				}
			}
		}
	}
	return strings.Join(lines, "\n"), origins
}

func texts(run []Line) []string {
	all := make([]string, len(run))
	for i, line := range run {
		all[i] = line.Text
	}
	return all
}

// applyExactly applies hunks without a search. It reports false unless all of their numbers, old lines and
// "no newline" marks are right. Blanks at the ends of old lines may differ.
func applyExactly(content string, hunks []Hunk) (string, bool) {
	old := splitLines(content)
	var lines []Line
	next := 0
	for _, h := range hunks {
		before, after := h.lengths()
		start := max(h.OldStart, 1) - 1
		if start < next || start+before > len(old) {
			return "", false
		}
		lines = append(lines, old[next:start]...)
		// Programs disagree on where a side without lines is, unless that side is a whole file.
		isAmbiguous := before == 0 && len(old) > 0 || after == 0 && before < len(old)
		if isAmbiguous || max(h.NewStart, 1)-1 != len(lines) {
			return "", false
		}
		next = start
		for _, line := range h.Lines {
			switch {
			case line.Mark == Inserted:
				lines = append(lines, line)
				continue
			case !isSameLine(line, old[next]):
				return "", false
			case line.Mark == Context:
				lines = append(lines, old[next])
			}
			next++
		}
	}
	return joinLines(append(lines, old[next:]...))
}

func isSameLine(a, b Line) bool {
	const blanks = " \t\r"
	return a.LacksNewline == b.LacksNewline && strings.TrimRight(a.Text, blanks) == strings.TrimRight(b.Text, blanks)
}

// splitLines returns a file's lines as context.
func splitLines(content string) (lines []Line) {
	for line := range strings.Lines(content) {
		text, hasNewline := strings.CutSuffix(line, "\n")
		lines = append(lines, Line{Mark: Context, Text: text, LacksNewline: !hasNewline})
	}
	return lines
}

// joinLines reports false if a line other than the last lacks its newline.
func joinLines(lines []Line) (string, bool) {
	var content strings.Builder
	for i, line := range lines {
		content.WriteString(line.Text)
		if !line.LacksNewline {
			content.WriteByte('\n')
		} else if i != len(lines)-1 {
			return "", false
		}
	}
	return content.String(), true
}
