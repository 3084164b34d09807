package kinds

import (
	"os"
	"path"
	"slices"
	"strings"

	"yarn2bun/internal/base/glob"
	"yarn2bun/internal/project/repo"
	"yarn2bun/internal/project/scan"
	"yarn2bun/internal/text/span"
	"yarn2bun/pkg/model"
)

// A listLine is one line of an ignore file, .gitattributes or CODEOWNERS.
type listLine struct {
	start, end int
	// pattern is the first word without its "!", and starts at the offset at.
	pattern   string
	at        int
	isNegated bool
}

func listLines(text string) (lines []listLine) {
	for start, line := range span.EachLine(text) {
		if words := strings.Fields(line); len(words) > 0 && words[0][0] != '#' {
			pattern, isNegated := strings.CutPrefix(words[0], "!")
			lines = append(lines, listLine{start, start + len(line), pattern, start + strings.Index(line, pattern), isNegated})
		}
	}
	return lines
}

// A list is a file whose lines start with a pattern for paths.
type list struct {
	*scan.File
	base    string
	lines   []listLine
	changes []span.Change
}

// readListOfFiles has the lines follow the files that they name.
func readListOfFiles(f *scan.File, base string) {
	name := path.Base(f.Path)
	if name == "CODEOWNERS" {
		base = "."
	}
	if len(f.ProjectsUnder(base)) == 0 {
		return
	}
	l := &list{File: f, base: base, lines: listLines(f.Text)}
	isGit, isImage := name == ".gitignore", strings.HasSuffix(name, ".dockerignore") || name == ".containerignore"
	for _, line := range l.lines {
		switch file := strings.TrimRight(path.Base(line.pattern), "*"); {
		case isGit && !line.isNegated && l.ignoresBunsFile(line):
			l.remove(line)
		case strings.TrimLeft(file, "*") == scan.YarnLock && (!isGit || line.isNegated):
			l.rename(line, scan.YarnLock, scan.BunLock, isImage && line.isNegated)
		case scan.IsYarnSettings(file) && (name == "CODEOWNERS" || isGit && line.isNegated):
			l.rename(line, file, scan.Bunfig, false)
		case l.isObsolete(line, isGit):
			l.remove(line)
		}
	}
	if isGit {
		l.letNewFilesIn()
	}
	for _, change := range joinRemovals(f.Text, l.changes) {
		f.Edit(model.UseSetting, "the list follows the files that it names", f.Doc.Root().Change(change))
	}
}

func (l *list) remove(line listLine) {
	l.changes = append(l.changes, span.Change{Start: line.start, End: line.end})
}

// joinRemovals makes one change of the lines in a row that go. A whole paragraph goes with its heading, if that names
// Yarn, and with the empty line that sets it apart.
func joinRemovals(text string, changes []span.Change) (joined []span.Change) {
	for _, c := range changes {
		if last := len(joined) - 1; last >= 0 && c.Text == "" && joined[last].Text == "" && joined[last].End == c.Start {
			joined[last].End = c.End
		} else {
			joined = append(joined, c)
		}
	}
	isEmpty := func(start int) bool { return strings.TrimSpace(text[start:span.NextLine(text, start)]) == "" }
	for i, c := range joined {
		if c.Text != "" || !isEmpty(c.End) {
			continue
		}
		for c.Start > 0 && text[span.LineStart(text, c.Start-1)] == '#' {
			c.Start = span.LineStart(text, c.Start-1)
		}
		if c.Start == 0 {
			c.End = span.NextLine(text, c.End)
		} else if c.Start = span.LineStart(text, c.Start-1); !isEmpty(c.Start) {
			continue
		}
		if i == 0 || joined[i-1].End <= c.Start {
			joined[i] = c
		}
	}
	return joined
}

// match says whose files a pattern names. One without a slash is for any depth.
func (l *list) match(pattern, file string) scan.Match {
	folder, _, _ := strings.Cut(pattern, file)
	if !strings.Contains(strings.TrimSuffix(pattern, "/"), "/") && !strings.HasSuffix(l.Path, "dockerignore") {
		folder = "**/"
	}
	return l.MatchFolder(l.base, strings.TrimPrefix(folder, "/"))
}

// rename has a line name Bun's file. It keeps the old one beside it for a project that stays on Yarn.
func (l *list) rename(line listLine, old, renamed string, withInstallFiles bool) {
	m, at := l.match(line.pattern, old), line.at+strings.LastIndex(line.pattern, old)
	names := []string{renamed}
	if withInstallFiles {
		names = append(names, l.installFiles(l.ProjectsUnder(l.base)...)[1:]...)
	}
	lineEnd := span.LineEnd(l.Text)
	var added []string
	for _, name := range names {
		text := l.Text[line.start:at] + name + strings.TrimRight(l.Text[at+len(old):line.end], "\r\n")
		isThere := func(other listLine) bool {
			return strings.TrimSpace(l.Text[other.start:other.end]) == strings.TrimSpace(text)
		}
		if !slices.ContainsFunc(l.lines, isThere) {
			added = append(added, text)
		}
	}
	end := line.start + len(strings.TrimRight(l.Text[line.start:line.end], "\r\n"))
	switch {
	case !m.IsMoved || m.Stays && len(added) == 0:
	case m.Stays:
		l.changes = append(l.changes, span.Change{Start: end, End: end, Text: lineEnd + strings.Join(added, lineEnd)})
	case len(added) == 0:
		l.remove(line)
	default:
		l.changes = append(l.changes, span.Change{Start: line.start, End: end, Text: strings.Join(added, lineEnd)})
	}
}

// installFiles returns the names of what an install needs in the root, bun.lock first.
func (*list) installFiles(projects ...*scan.Project) []string {
	names := []string{scan.BunLock, scan.Bunfig}
	if slices.ContainsFunc(projects, func(p *scan.Project) bool { return p.NewFiles().Npmrc }) {
		names = append(names, ".npmrc")
	}
	if slices.ContainsFunc(projects, func(p *scan.Project) bool { return p.NewFiles().Patches != scan.Never }) {
		names = append(names, "patches")
	}
	return names
}

// isObsolete reports whether a line is only for files of Yarn, of which none stays on disk.
func (l *list) isObsolete(line listLine, isGit bool) bool {
	name := path.Base(line.pattern)
	isLog := strings.HasPrefix(name, "yarn-error.log") || strings.HasPrefix(name, "yarn-debug.log") || name == ".yarn-integrity"
	if !isLog && !scan.IsYarnFolder(line.pattern) && !scan.IsYarnSettings(name) || l.StaysOnYarn(l.base) {
		return false
	}
	// The lines for .yarn make exceptions to each other, so they stay together.
	isInFolder := strings.Contains(line.pattern, ".yarn") && !isLog && !scan.IsYarnSettings(name)
	for _, p := range l.ProjectsUnder(l.base) {
		if isInFolder && len(l.Repo.Below(path.Join(p.Root, ".yarn"))) > 0 {
			return false
		}
	}
	if !isGit {
		return true
	}
	// Until the clean-up has run, here and in each other checkout, git must go on ignoring what is there.
	for _, p := range l.ProjectsUnder(l.base) {
		folder := p.Root
		if isInFolder {
			folder = path.Join(folder, ".yarn")
		}
		entries, _ := os.ReadDir(l.Repo.OnDisk(folder)) // a folder that is not there has nothing to ignore
		if slices.ContainsFunc(entries, func(entry os.DirEntry) bool {
			return l.Repo.IsIgnored(path.Join(folder, entry.Name())) && (isInFolder || glob.MatchesPlain(name, entry.Name()))
		}) {
			return false
		}
	}
	return true
}

// ignoresBunsFile reports whether a line is there to keep Bun's files out. An ignored bunfig.toml may hold a login.
func (l *list) ignoresBunsFile(line listLine) bool {
	name := strings.TrimRight(path.Base(line.pattern), "*")
	if name != scan.BunLock && name != scan.Bunfig {
		return false
	}
	rule := repo.Ignores{}.With(l.base, line.pattern)
	return slices.ContainsFunc(l.Projects, func(p *scan.Project) bool {
		file := path.Join(p.Root, name)
		return rule.Match(file) && (name == scan.BunLock || !l.Repo.Exists(file))
	})
}

// letNewFilesIn adds an exception for each new file that this .gitignore, as it is changed so far, would ignore.
func (l *list) letNewFilesIn() {
	text, lineEnd := span.Apply(l.Text, l.changes), span.LineEnd(l.Text)
	var exceptions []string
	for _, p := range l.Projects {
		for _, name := range l.installFiles(p) {
			file, probe := path.Join(p.Root, name), path.Join(p.Root, name)
			if name == "patches" {
				probe += "/a.patch"
			}
			rules := repo.Ignores{}.With(l.base, text)
			if !repo.IsWithin(p.Root, l.base) || !rules.Match(probe) || rules.Match(path.Join(p.Root, "package.json")) {
				continue
			}
			added := "!/" + repo.Relative(l.base, file)
			if rules.With(l.base, added).Match(probe) {
				added += lineEnd + added + "/**"
			}
			if isPrivate := name != scan.BunLock && name != "patches" && l.Repo.IsIgnored(file); isPrivate {
				continue // it is on disk and may hold a login; the look at the result lists it if the move writes to it
			}
			exceptions = append(exceptions, added)
		}
	}
	if len(exceptions) == 0 {
		return
	}
	added := strings.Join(exceptions, lineEnd) + lineEnd
	if !strings.HasSuffix(text, "\n") {
		added = lineEnd + added
	}
	l.changes = append(l.changes, span.Change{Start: len(l.Text), End: len(l.Text), Text: added})
}
