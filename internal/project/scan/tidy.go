package scan

import (
	"regexp"
	"slices"
	"strings"
	"sync"

	"yarn2bun/internal/base/wordlist"
	"yarn2bun/internal/project/residue"
	"yarn2bun/internal/text/doc"
	"yarn2bun/internal/text/span"
)

// tidyComments has the comments follow the lines that change. One above lines that are removed goes with them.
func (f *File) tidyComments(groups []group) {
	if f.CommentMark == "" {
		return
	}
	const farthest = 6 // lines of one step or instruction that may stand between a comment and the change
	done := map[int]bool{}
	defer f.rewordParts(done)
	for _, g := range groups {
		for _, change := range g.changes() {
			start := span.LineStart(f.Text, change.Start)
			isFirstInLine := strings.TrimSpace(f.Text[start:change.Start]) == ""
			if change.Text == "" && isFirstInLine && strings.Contains(f.Text[change.Start:change.End], "\n") {
				f.removeCommentsAbove(start, done)
				continue
			}
			if g.isTidying || len(residue.Hits(f.Text[start:span.NextLine(f.Text, change.End)])) == 0 {
				continue
			}
			isInComments := false
			for at, distance := start, 0; distance <= farthest && !done[at]; at = span.LineStart(f.Text, at-1) {
				line := strings.TrimRight(f.Text[at:span.NextLine(f.Text, at)], "\r\n")
				isComment := f.isComment(line)
				if strings.TrimSpace(line) == "" || isInComments && !isComment {
					break
				}
				if mark := strings.Index(" "+line, " "+f.CommentMark+" "); isComment || at == start && mark >= change.End-at {
					done[at] = true
					f.reword(at+max(mark, 0), line[max(mark, 0):])
				}
				if at != start && distance == 1 && isMessage(line) {
					done[at] = true
					f.reword(at, line)
				}
				if isInComments = isComment; !isComment {
					distance++
				}
				if at == 0 {
					break
				}
			}
		}
	}
}

// TidyComments has all the lines of comments from start up to end speak of Bun, since that part now runs on it.
func (f *File) TidyComments(start, end int) {
	f.tidied = append(f.tidied, span.Change{Start: start, End: end})
}

func (f *File) rewordParts(done map[int]bool) {
	for _, part := range f.tidied {
		for at, line := range span.EachLine(f.Text[part.Start:part.End]) {
			if at += part.Start; f.isComment(line) && !done[at] {
				f.reword(at, strings.TrimRight(line, "\r\n"))
			}
		}
	}
}

func (f *File) isComment(line string) bool {
	line = strings.TrimSpace(line)
	return strings.HasPrefix(line, f.CommentMark) && !strings.HasPrefix(line, "#!")
}

// isMessage reports whether a line of shell text only prints fixed words.
func isMessage(line string) bool {
	return strings.HasPrefix(strings.TrimLeft(line, " \t@"), "echo ") && !strings.ContainsAny(line, ">|$`&;\\")
}

func (f *File) removeCommentsAbove(end int, done map[int]bool) {
	start := end
	for start > 0 && f.isComment(f.Text[span.LineStart(f.Text, start-1):start]) {
		start = span.LineStart(f.Text, start-1)
	}
	comments := strings.ToLower(f.Text[start:end])
	if len(residue.Hits(comments)) == 0 && !strings.Contains(comments, "corepack") {
		return
	}
	for at := range span.EachLine(f.Text[start:end]) {
		done[start+at] = true
	}
	if scalar, _ := f.Doc.At(start + len(span.Indent(comments))); scalar != nil && f.Doc.Root() != scalar {
		start, end = start+len(span.Indent(comments)), end+len(span.Indent(f.Text[end:]))
	}
	f.Tidy(f.Doc.Change(span.Change{Start: start, End: end}))
}

func (f *File) reword(start int, text string) {
	for _, change := range f.Reworded(text) {
		f.Tidy(f.Doc.Change(span.Change{Start: start + change.Start, End: start + change.End, Text: change.Text}))
	}
}

// Reworded returns the changes that have a name or a comment speak of Bun. It returns none for words that would not
// be true of Bun, as those about a version of Yarn, a fault of it, or its settings.
func (f *File) Reworded(text string) (changes []span.Change) {
	const sameForBun = "install run add remove cache is needs has"
	const onlyOfYarn = "berry classic pnp corepack bug issue issues http https workaround bun pnpm because instead unlike"
	if wordlist.Shares(text, onlyOfYarn) {
		return nil
	}
	for _, at := range residue.Hits(text) {
		end := at + len("yarn")
		rest := text[end:]
		next, _, _ := strings.Cut(strings.TrimPrefix(rest, " "), " ")
		next = strings.TrimRight(next, "`'\".,:)")
		name := map[string]string{"yarn": "bun", "Yarn": "Bun", "YARN": "BUN"}[text[at:end]]
		switch {
		case strings.HasPrefix(rest, "pkg "):
			end += len("pkg")
		case name == "" || at > 0 && strings.ContainsAny(text[at-1:at], "._-@") || strings.ContainsAny(rest[:min(len(rest), 1)], "_@-"):
			return nil
		case strings.HasPrefix(rest, " ") && strings.IndexAny(strings.TrimPrefix(next, "v"), "0123456789") == 0:
			return nil
		case name == "bun" && strings.HasPrefix(rest, " ") && f.isScript(next):
			name = "bun run"
		case name == "bun" && strings.HasPrefix(rest, " ") && wordlist.Among(next, "workspace workspaces dlx exec npm config set"):
			return nil
		case name == "bun" && strings.HasPrefix(rest, " ") && isOpening(text[:at]) && !wordlist.Among(next, sameForBun):
			return nil // It may be a command that is commented out, which only a translation could get right.
		}
		changes = append(changes, span.Change{Start: at, End: end, Text: name})
	}
	return changes
}

// TidyName has the name of a step follow its translated text. A name says what the step does, so unlike a comment it
// cannot be about a version or a fault of Yarn.
func (s *Shell) TidyName(name *doc.Node) {
	old := name.Text()
	if len(s.Changes) == 0 || s.KeepsYarn || len(residue.Hits(old)) == 0 {
		return
	}
	if old == strings.TrimSpace(s.Text) && old != "yarn install" {
		s.file.Tidy(name.Set(strings.TrimSpace(s.Apply(s.Text))))
	} else if changes := s.file.Reworded(old); changes != nil {
		s.file.Tidy(name.Change(changes...))
	} else if renamed := yarnWithVersion().ReplaceAllString(old, "${1}Bun${3}"); renamed != old && !wordlist.Shares(old, "bun npm pnpm") {
		s.file.Tidy(name.Set(renamed))
	}
}

var yarnWithVersion = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?i)(^|[ (])yarn([ @]v?\d[\d.x]*| berry| classic)?($|[ ),:])`)
})

// isOpening reports whether a text ends with the mark of a comment, or with a quote.
func isOpening(text string) bool {
	text = strings.TrimRight(text, " ")
	return text != "" && strings.ContainsAny(text[len(text)-1:], "#/`'\"")
}

// isScript reports whether the package of the file, or the root of a moved project, has a script.
func (f *File) isScript(name string) bool {
	folders := []string{f.Owner.Workspace}
	for _, p := range f.Projects {
		folders = append(folders, p.Root)
	}
	return name != "install" && slices.ContainsFunc(folders, func(folder string) bool { return f.HasScript(folder, name) })
}

// HasScript reports whether the workspace in a folder has a script.
func (s *Scan) HasScript(folder, name string) bool {
	w := s.Scripts.WorkspaceAt(folder)
	if w == nil {
		return false
	}
	_, has := w.Scripts.Get(name)
	return has
}
