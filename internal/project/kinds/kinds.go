// Package kinds knows the kinds of file that can rely on Yarn, and scans a repository for them. A kind is a row of
// the table in table.go: which files, in which format, and some rules. What no row knows is left to package residue.
package kinds

import (
	"path"
	"slices"
	"strings"

	"yarn2bun/internal/base/atomicfile"
	"yarn2bun/internal/base/glob"
	"yarn2bun/internal/base/parallel"
	"yarn2bun/internal/project/finding"
	"yarn2bun/internal/project/kinds/imports"
	"yarn2bun/internal/project/kinds/patchpackage"
	"yarn2bun/internal/project/repo"
	"yarn2bun/internal/project/scan"
	"yarn2bun/internal/text/doc"
	"yarn2bun/pkg/model"
)

// Kind is a kind of file.
type Kind struct {
	Name string
	// Files has patterns, separated by spaces, for the end of a path. One that starts with "/" is for the whole path.
	// "(none)" is for names without an extension, and "(any)" is for all.
	// The folder before what a pattern matches is the base: "web" for .vscode/tasks.json in web/.vscode/tasks.json.
	Files string
	// Is, if set, must hold too. It tells a kind by more than its name.
	Is     func(*scan.File) bool
	Format format
	// Stops is what fails if something is left in such a file. The default is a script.
	Stops model.Stops
	Rules []Rule
}

// A format is how a kind is read.
type format struct {
	read doc.Format
	// commentMark is set if comments are to follow the lines below them.
	commentMark string
}

// Rule is one thing that a kind of file does with Yarn.
type Rule interface {
	// Apply reports the edits and findings for a file, whose Doc is set.
	Apply(f *scan.File, base string)
	// Does says in a few words what the rule does. The docs print it.
	Does() string
}

// Scan finds how the repository relies on Yarn for the projects that are moved. The paths are those of the repository.
func Scan(s *scan.Scan) *finding.Set {
	patchers := patchpackage.Find(s)
	index := newIndex(Table())
	files := s.Repo.Files
	found, waiting := make([]finding.Set, len(files)), make([]*scan.File, len(files))
	parallel.Each(len(files), func(i int) {
		switch f := index.read(s, files[i], patchers); {
		case f == nil:
		case f.IsWaiting():
			waiting[i] = f
		default:
			found[i] = f.Finish()
		}
	})
	s.Graph.Close()
	parallel.Each(len(files), func(i int) {
		if waiting[i] != nil {
			found[i] = waiting[i].Finish()
		}
	})

	all := join(found)
	patchers.Finish(all)
	for _, look := range []func(*scan.Scan, *finding.Set){
		listUnreadScripts, listRunFiles, listForWindows, listUnbuiltCommands, listReaders,
	} {
		look(s, all)
	}
	return all
}

// join keeps the first of the needs that differ only in file and line.
func join(found []finding.Set) *finding.Set {
	all := &finding.Set{}
	seen := map[model.Need]bool{}
	for _, ofFile := range found {
		all.Uses, all.Todos = append(all.Uses, ofFile.Uses...), append(all.Todos, ofFile.Todos...)
		for _, need := range ofFile.Needs {
			if key := (model.Need{Kind: need.Kind, Name: need.Name, Folder: need.Folder, Dev: need.Dev}); !seen[key] {
				seen[key], all.Needs = true, append(all.Needs, need)
			}
		}
	}
	return all
}

// A pattern is one of a kind's Files.
type pattern struct {
	kind       int
	segments   []string
	isAnchored bool
}

// An index finds the kinds of a path without trying each pattern.
type index struct {
	kinds []Kind
	// byName has the patterns whose last segment is a name, or "*" and an extension. others has the rest.
	byName map[string][]pattern
	others []pattern
}

func newIndex(kinds []Kind) *index {
	x := &index{kinds: kinds, byName: map[string][]pattern{}}
	for i, kind := range kinds {
		for text := range strings.FieldsSeq(kind.Files) {
			p := pattern{kind: i, segments: strings.Split(strings.TrimPrefix(text, "/"), "/"), isAnchored: text[0] == '/'}
			if text == "(any)" {
				x.others = append(x.others, pattern{kind: i, segments: []string{"*"}})
			} else if text == "(none)" {
				x.byName["*"] = append(x.byName["*"], pattern{kind: i, segments: []string{"*"}})
			} else if name := path.Base(text); isNameOrExtension(name) {
				x.byName[name] = append(x.byName[name], p)
			} else {
				x.others = append(x.others, p)
			}
		}
	}
	return x
}

func isNameOrExtension(pattern string) bool {
	return !strings.ContainsAny(pattern, "*[") || pattern == "*"+path.Ext(pattern) && strings.Count(pattern, "*") == 1
}

// A match is a kind of a file, and the file's base for it.
type match struct {
	kind int
	base string
}

func (x *index) matches(file string) (found []match) {
	names := strings.Split(file, "/")
	for _, patterns := range [][]pattern{x.byName[path.Base(file)], x.byName["*"+path.Ext(file)], x.others} {
		for _, p := range patterns {
			start := len(names) - len(p.segments)
			if start < 0 || p.isAnchored && start > 0 || !slices.EqualFunc(p.segments, names[start:], glob.MatchesPlain) {
				continue
			}
			if !slices.ContainsFunc(found, func(m match) bool { return m.kind == p.kind }) {
				found = append(found, match{p.kind, path.Join(append([]string{"."}, names[:start]...)...)})
			}
		}
	}
	slices.SortFunc(found, func(a, b match) int { return a.kind - b.kind })
	return found
}

// read applies the rules of the first kind that a file is of. It returns nil if there is nothing to read.
func (x *index) read(s *scan.Scan, name string, patchers *patchpackage.Calls) *scan.File {
	owner := s.Repo.Owner(name)
	hasImports := imports.Wants(name) && s.ProjectAt(path.Dir(name)) != nil
	var matches []match
	if owner.Role == repo.Own || owner.Role == repo.Outside {
		matches = x.matches(name)
	}
	if len(matches) == 0 && !hasImports || atomicfile.IsTemporary(path.Base(name)) {
		return nil
	}
	f := s.Open(name)
	if f == nil {
		return nil
	}
	if hasImports {
		imports.Find(f)
		patchers.ListProgram(f)
	}
	for _, m := range matches {
		kind := x.kinds[m.kind]
		if kind.Is != nil && !kind.Is(f) {
			continue
		}
		var err error
		if f.Doc, err = kind.Format.read(f.Text); err != nil { // what it says of Yarn is then listed by its lines
			continue
		}
		if f.CommentMark = kind.Format.commentMark; kind.Stops != "" {
			f.Stops = kind.Stops
		}
		for _, rule := range kind.Rules {
			rule.Apply(f, m.base)
		}
		break
	}
	return f
}
