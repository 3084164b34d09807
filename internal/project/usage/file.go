package usage

import (
	"cmp"
	"slices"
	"strings"
	"unicode/utf8"

	"yarn2bun/internal/base/secret"
	"yarn2bun/internal/project/finding"
	"yarn2bun/internal/project/script"
	"yarn2bun/internal/text/span"
	"yarn2bun/pkg/model"
)

// File is one file of the project, and what the finders have found in it. Offsets count the bytes of Text.
type File struct {
	Project *Project
	// Path is relative to the root, and has slashes.
	Path string
	// Text is UTF-8 without a byte-order mark, and has the file's own line ends.
	Text string
	// Claimed is set by a finder that reports all the calls of yarn in this file. In a file that no finder claims,
	// each line that looks like a call becomes a todo.
	Claimed bool

	found      finding.Set
	lineStarts []int
	covered    []span.Change
}

// Findings returns what was reported for this file, in the order of its lines and without repeats.
func (f *File) Findings() finding.Set {
	slices.SortStableFunc(f.found.Uses, func(a, b *model.Use) int {
		return cmp.Or(cmp.Compare(a.Line, b.Line), cmp.Compare(a.Column, b.Column))
	})
	slices.SortStableFunc(f.found.Needs, func(a, b *model.Need) int { return cmp.Compare(a.Line, b.Line) })
	f.found.Uses, f.found.Todos = withoutRepeats(f.found.Uses), withoutRepeats(f.found.Todos)
	return f.found
}

func withoutRepeats[R comparable](records []*R) []*R {
	seen := map[R]bool{}
	return slices.DeleteFunc(records, func(r *R) bool {
		isRepeat := seen[*r]
		seen[*r] = true
		return isRepeat
	})
}

// At returns the file and line of an offset.
func (f *File) At(offset int) model.Source {
	if f.lineStarts == nil {
		start := 0
		for line := range strings.SplitAfterSeq(f.Text, "\n") {
			f.lineStarts = append(f.lineStarts, start)
			start += len(line)
		}
	}
	line, _ := slices.BinarySearch(f.lineStarts, offset+1)
	return model.Source{File: f.Path, Line: line}
}

// Cover says that a finder has reported all the calls of yarn in a part of the file. Report does so for its string.
func (f *File) Cover(start, end int) {
	f.covered = append(f.covered, span.Change{Start: start, End: end})
}

// IsCovered reports whether a finder has seen to an offset, or has reported something on its line.
func (f *File) IsCovered(offset int) bool {
	line := f.At(offset).Line
	return slices.ContainsFunc(f.covered, func(c span.Change) bool { return c.Start <= offset && offset < c.End }) ||
		slices.ContainsFunc(f.found.Todos, func(todo *model.Todo) bool { return todo.Line == line }) ||
		slices.ContainsFunc(f.found.Uses, func(use *model.Use) bool {
			return use.Line <= line && line <= use.Line+strings.Count(strings.TrimSpace(use.Text), "\n")
		})
}

// LineEnd returns the line end that new lines in this file should have.
func (f *File) LineEnd() string {
	if strings.Contains(f.Text, "\r\n") {
		return "\r\n"
	}
	return "\n"
}

// Replace reports a use. The change's text is written as it is, so it needs the file's escapes and line ends.
// A change that only inserts is tied to the text beside it, so that its record can be checked against the file.
func (f *File) Replace(kind model.UseKind, c span.Change, reason string) {
	if f.Text[c.Start:c.End] == c.Text {
		return
	}
	if c.Start == c.End {
		c = f.anchor(c)
	}
	if !fitsRecord(f.Text[c.Start:c.End]) || !fitsRecord(c.Text) {
		c = c.Narrow(f.Text)
	}
	old := f.Text[c.Start:c.End]
	if old == "" || !fitsRecord(old) || !fitsRecord(c.Text) {
		const what = "this relies on Yarn, and has a URL with credentials or bytes that are not UTF-8"
		f.Leave(model.StopsScript, c.Start, what, "change it by hand")
		return
	}
	at := f.At(c.Start)
	column := c.Start - f.lineStarts[at.Line-1] + 1
	f.found.Add(&model.Use{Kind: kind, Source: at, Column: column, Text: old, Replacement: c.Text, Reason: reason})
}

// fitsRecord reports whether a record can hold text as it is.
func fitsRecord(text string) bool { return secret.Hide(text) == text && utf8.ValidString(text) }

// anchor widens an insertion by the word after it or, at the end of the file, by the last line.
func (f *File) anchor(c span.Change) span.Change {
	const space = " \t\r\n"
	rest := f.Text[c.Start:]
	if rest == "" {
		start := strings.LastIndexAny(strings.TrimRight(f.Text, space), space) + 1
		return span.Change{Start: start, End: c.End, Text: f.Text[start:] + c.Text}
	}
	size := len(rest) - len(strings.TrimLeft(rest, space))
	if n := strings.IndexAny(rest[size:], space); n >= 0 {
		rest = rest[:size+n]
	}
	return span.Change{Start: c.Start, End: c.End + len(rest), Text: c.Text + rest}
}

// ReplaceIn reports changes to the value of a string in this file, and escapes them as the string needs.
// It reports false, and no use, if the string's style cannot hold the new value.
func (f *File) ReplaceIn(s span.String, changes ...script.Change) bool {
	if len(changes) == 0 {
		return true
	}
	inner := make([]span.Change, len(changes))
	for i, c := range changes {
		inner[i] = c.Change
	}
	outer, ok := s.Outward(inner)
	for i, c := range outer {
		f.Replace(changes[i].Kind, c, changes[i].Reason)
	}
	return ok
}

// Leave reports a todo. what and advice are short clauses without a full stop.
func (f *File) Leave(stops model.Stops, offset int, what, advice string) {
	f.found.Add(&model.Todo{Stops: stops, Source: f.At(offset), What: secret.Hide(what), Advice: secret.Hide(advice)})
}

// Need reports a package or a command that code in folder takes from node_modules.
func (f *File) Need(kind model.NeedKind, name, folder string, offset int) {
	f.found.Add(&model.Need{Kind: kind, Name: strings.Clone(name), Folder: folder, Dev: true, Source: f.At(offset)})
}

// NeedInProduction is Need for an import in code that the project ships.
func (f *File) NeedInProduction(name, folder string, offset int) {
	f.found.Add(&model.Need{Kind: model.NeedImport, Name: strings.Clone(name), Folder: folder, Source: f.At(offset)})
}

// Mention reports that this file is a document with count lines about Yarn, of which the first is at the offset.
func (f *File) Mention(offset, count int) {
	f.found.Add(&model.Mention{Source: f.At(offset), Count: count})
}

// Translate translates the shell text in a string of this file, and reports the result.
func (f *File) Translate(s span.String, at script.Place, stops model.Stops) script.Result {
	result := f.Project.Translate(s.Value, at)
	f.Report(s, result, stops)
	return result
}

// Report turns the translation of a string into records: changes become uses, problems become todos that stop
// what is given, and commands become needs.
func (f *File) Report(s span.String, result script.Result, stops model.Stops) {
	f.Cover(s.Start, s.End)
	if !f.ReplaceIn(s, result.Changes...) {
		advice := "write `" + result.Changes[0].Text + "` by hand"
		f.Leave(stops, s.Offset(result.Changes[0].Start), "the new command does not fit the quotes around it", advice)
	}
	for _, problem := range result.Problems {
		if problem.Stops == model.StopsNothing {
			f.Leave(model.StopsNothing, s.Offset(problem.Offset), problem.What, problem.Advice)
		} else {
			f.Leave(stops, s.Offset(problem.Offset), problem.What, problem.Advice)
		}
	}
	for _, command := range result.Commands {
		if mayBeFromPackage(command.Name) {
			f.Need(model.NeedCommand, command.Name, cmp.Or(command.Folder, "."), s.Offset(command.Start))
		}
	}
}

// mayBeFromPackage reports whether a command's name may be one in node_modules/.bin.
func mayBeFromPackage(name string) bool {
	switch name {
	case "", "yarn", "bun", "node", "npm", "npx", "git", "sh", "bash", "env", ".", ":", "[", "test", "true", "false", "echo",
		"printf", "set", "unset", "shift", "read", "source", "exec", "eval", "trap", "command", "wait", "pwd", "dirname":
		return false
	}
	return !strings.ContainsAny(name, `/\ `)
}
