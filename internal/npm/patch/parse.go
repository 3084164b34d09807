package patch

import (
	"cmp"
	"errors"
	"fmt"
	"path"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/unicode"

	"yarn2bun/internal/npm/semver"
)

// SyntaxError is a fault in a patch's text. Line is 0 if the whole file is at fault.
type SyntaxError struct {
	Line  int
	Cause string
}

func (e *SyntaxError) Error() string { return e.Cause }

// Parse reads a patch as its tool does. version is the package's, and selects among Berry's "semver exclusivity" parts.
// The error is a *SyntaxError.
func Parse(text string, tool Tool, version *semver.Version) (*Patch, error) {
	seen := decode(text)
	if tool == Berry {
		seen = strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(seen)
	}
	lines := strings.Split(strings.TrimSuffix(seen, "\n"), "\n")
	r := &reader{lines: lines}
	err := r.readSections()
	if err != nil {
		// Without git's headers, the next file's "--- a/" line looks like a deletion. patch-package tries again too.
		r = &reader{lines: lines, endsAtOldPath: true}
		if r.readSections() != nil {
			return nil, err
		}
	}
	p := &Patch{Tool: tool, IsPlain: seen == text && !r.endsAtOldPath}
	for _, s := range r.sections {
		if err := p.add(s); err != nil {
			return nil, &SyntaxError{s.line, err.Error()}
		}
	}
	if len(p.Changes) == 0 {
		return nil, &SyntaxError{Cause: "this is not a patch"}
	}
	if tool == Berry {
		p.dropWhatBerrySkips(version)
	}
	return p, nil
}

// decode returns the text that Node.js reads from the bytes: U+FFFD takes the place of what is not UTF-8.
func decode(bytes string) string {
	if utf8.ValidString(bytes) {
		return bytes
	}
	text, _ := unicode.UTF8.NewDecoder().String(bytes) // it replaces, and never fails
	return text
}

// dropWhatBerrySkips leaves out the parts for other versions, and changes of mode, which Berry 2 to 4 never make.
func (p *Patch) dropWhatBerrySkips(version *semver.Version) {
	p.Changes = slices.DeleteFunc(p.Changes, func(c Change) bool {
		if c.Kind == SetMode || c.Versions != "" {
			p.IsPlain = false
		}
		isForOthers := c.Versions != "" && version != nil && !semver.ParseRange(c.Versions).Spans(version)
		return c.Kind == SetMode || isForOthers
	})
}

// A section is the headers and hunks of one file, as they are written.
type section struct {
	line                     int
	gitOld, gitNew           string // from "diff --git"
	oldPath, newPath         string // from "---" and "+++"
	oldMode, newMode         string
	deletedMode, createdMode string
	renameFrom, renameTo     string
	versions                 string
	hunks                    []Hunk
}

// A reader splits a patch's lines into sections.
type reader struct {
	lines []string
	// next is the index of the next line, and so the number of the one before it.
	next     int
	sections []section
	// endsAtOldPath makes a line that starts with "--- a/" end a hunk.
	endsAtOldPath bool
}

func (r *reader) readSections() error {
	for r.next < len(r.lines) {
		s := section{line: r.next + 1}
		if err := r.readHeaders(&s); err != nil {
			return err
		}
		for r.next < len(r.lines) && strings.HasPrefix(r.lines[r.next], "@") {
			hunk, err := r.readHunk()
			if err != nil {
				return err
			}
			s.hunks = append(s.hunks, hunk)
		}
		r.sections = append(r.sections, s)
	}
	return nil
}

// readHeaders reads up to the first hunk or the next file. It passes over lines that it does not know.
func (r *reader) readHeaders(s *section) error {
	fields := []struct {
		prefix string
		value  *string
	}{
		{"--- ", &s.oldPath}, {"+++ ", &s.newPath}, {"old mode ", &s.oldMode}, {"new mode ", &s.newMode},
		{"deleted file mode ", &s.deletedMode}, {"new file mode ", &s.createdMode},
		{"rename from ", &s.renameFrom}, {"rename to ", &s.renameTo}, {"semver exclusivity ", &s.versions},
	}
	for ; r.next < len(r.lines); r.next++ {
		line := r.lines[r.next]
		paths, isGitLine := strings.CutPrefix(line, "diff --git ")
		if strings.HasPrefix(line, "@@") || isGitLine && s.gitOld != "" {
			break
		}
		if isGitLine {
			paths, hasOld := strings.CutPrefix(paths, "a/")
			gitOld, gitNew, hasNew := strings.Cut(paths, " b/")
			if !hasOld || !hasNew {
				return &SyntaxError{r.next + 1, `the line does not have the form "diff --git a/PATH b/PATH"`}
			}
			s.gitOld, s.gitNew = gitOld, strings.TrimSpace(gitNew)
		}
		for _, field := range fields {
			if value, ok := strings.CutPrefix(line, field.prefix); ok {
				*field.value = strings.TrimSpace(value)
			}
		}
	}
	return nil
}

func (r *reader) readHunk() (Hunk, error) {
	var h Hunk
	var oldLength, newLength int
	var hasOld, hasNew bool
	words := strings.SplitN(r.lines[r.next], " ", 4)
	r.next++
	headerLine := r.next
	if len(words) == 4 && words[0] == "@@" && strings.HasPrefix(words[3], "@@") {
		h.OldStart, oldLength, hasOld = parseSpan(words[1], "-")
		h.NewStart, newLength, hasNew = parseSpan(words[2], "+")
	}
	if !hasOld || !hasNew {
		return h, &SyntaxError{headerLine, `the line does not have the form "@@ -1,2 +1,2 @@"`}
	}
	if err := r.readHunkLines(&h); err != nil {
		return h, err
	}
	if before, after := h.lengths(); before != oldLength || after != newLength {
		const cause = "the hunk has %d old and %d new lines, but its header says %d and %d"
		return h, &SyntaxError{headerLine, fmt.Sprintf(cause, before, after, oldLength, newLength)}
	}
	return h, nil
}

func (r *reader) readHunkLines(h *Hunk) error {
	for ; r.next < len(r.lines); r.next++ {
		switch line := r.lines[r.next]; {
		case r.endsAtOldPath && strings.HasPrefix(line, "--- a/"):
			return nil
		case line == "" || line[0] == '\r': // an editor has removed the blank that marks context
			h.Lines = append(h.Lines, Line{Mark: Context})
		case line[0] == Context || line[0] == Deleted || line[0] == Inserted:
			h.Lines = append(h.Lines, Line{Mark: line[0], Text: line[1:]})
		case strings.HasPrefix(line, noNewline) && len(h.Lines) > 0:
			h.Lines[len(h.Lines)-1].LacksNewline = true
		case line[0] == '\\':
			return &SyntaxError{r.next + 1, "only " + noNewline + " may start with a backslash, and only after a line"}
		default:
			return nil
		}
	}
	return nil
}

const noNewline = `\ No newline at end of file`

// parseSpan reads "-START,LENGTH" or "-START".
func parseSpan(word, sign string) (start, length int, ok bool) {
	word, hasSign := strings.CutPrefix(word, sign)
	first, second, hasLength := strings.Cut(word, ",")
	if !hasLength {
		second = "1"
	}
	a, startErr := strconv.ParseUint(first, 10, 30)
	b, lengthErr := strconv.ParseUint(second, 10, 30)
	return int(a), int(b), hasSign && startErr == nil && lengthErr == nil
}

// add appends the changes that a section stands for.
func (p *Patch) add(s section) error {
	changes, err := s.changes()
	for _, c := range changes {
		c.Versions, c.Path = s.versions, p.cleanPath(c.Path)
		if c.Kind == Rename {
			c.From = p.cleanPath(c.From)
		}
		if c.Path == "" || c.Kind == Rename && c.From == "" {
			return errors.New("the headers name no file")
		}
		if s.gitOld == "" {
			p.IsPlain = false
		}
		p.Changes = append(p.Changes, c)
	}
	return err
}

// cleanPath resolves a path as if the package were the root, so that none leads out of it.
// The time that diff writes after a tab is left out.
func (p *Patch) cleanPath(written string) string {
	name, _, _ := strings.Cut(written, "\t")
	clean := strings.TrimSpace(path.Clean("/" + name)[1:])
	if clean != written {
		p.IsPlain = false
	}
	return clean
}

func (s section) changes() (changes []Change, err error) {
	target := cmp.Or(withoutSide(s.newPath), s.gitNew)
	switch {
	case s.renameFrom != "":
		target = s.renameTo
		changes = append(changes, Change{Kind: Rename, From: s.renameFrom, Path: target})
	case s.deletedMode != "":
		_, err = isExecutable(s.deletedMode)
		return []Change{{Kind: Delete, Path: cmp.Or(s.gitOld, withoutSide(s.oldPath))}}, err
	case s.createdMode != "":
		c := Change{Kind: Create, Path: cmp.Or(s.gitNew, target), File: File{Content: createdContent(s.hunks)}}
		c.IsExecutable, err = isExecutable(s.createdMode)
		return []Change{c}, err
	}
	if s.oldMode != "" && s.newMode != "" && s.oldMode != s.newMode {
		c := Change{Kind: SetMode, Path: target}
		c.IsExecutable, err = isExecutable(s.newMode)
		changes = append(changes, c)
	}
	if len(s.hunks) > 0 {
		changes = append(changes, Change{Kind: Edit, Path: target, Hunks: s.hunks})
	}
	return changes, err
}

// withoutSide drops the "a/" or "b/" of a path. The tools drop two characters, whatever they are.
func withoutSide(name string) string { return strings.TrimSpace(name[min(2, len(name)):]) }

func isExecutable(mode string) (bool, error) {
	bits, err := strconv.ParseUint(mode, 8, 32)
	if bits &= 0o777; err != nil || bits != 0o644 && bits != 0o755 {
		return false, fmt.Errorf("the file mode %s is neither 644 nor 755", mode)
	}
	return bits == 0o755, nil
}

// createdContent returns the text of a new file. The tools take it from the first run of lines with one mark.
func createdContent(hunks []Hunk) string {
	if len(hunks) == 0 || len(hunks[0].Lines) == 0 {
		return ""
	}
	var content strings.Builder
	run := runs(hunks[0].Lines)[0]
	for _, line := range run {
		content.WriteString(line.Text + "\n")
	}
	if lacksNewline(run) {
		return strings.TrimSuffix(content.String(), "\n")
	}
	return content.String()
}

// runs splits lines wherever their mark changes.
func runs(lines []Line) (all [][]Line) {
	start := 0
	for i := range lines {
		if i+1 == len(lines) || lines[i+1].Mark != lines[i].Mark {
			all, start = append(all, lines[start:i+1]), i+1
		}
	}
	return all
}

func lacksNewline(run []Line) bool {
	return slices.ContainsFunc(run, func(line Line) bool { return line.LacksNewline })
}
