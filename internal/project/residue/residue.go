// Package residue looks at the repository as it is after a plan. Whatever still names Yarn there is on the list, or is a
// mention, whether or not any other package knows its kind of file.
package residue

import (
	"errors"
	"io/fs"
	"os"
	"path"
	"slices"
	"strings"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/base/limit"
	"yarn2bun/internal/base/parallel"
	"yarn2bun/internal/base/wordlist"
	"yarn2bun/internal/project/finding"
	"yarn2bun/internal/project/plan"
	"yarn2bun/internal/project/repo"
	"yarn2bun/internal/text/span"
	"yarn2bun/pkg/model"
)

// A review is one look at a repository.
type review struct {
	repo *repo.Repository
	plan *plan.Plan
	// listed has the lines of each file that an item is about. Line 0 stands for all.
	listed  map[model.Source]bool
	changed map[string]bool
	// names has the files and folders that have Yarn in their own name, and stay.
	names map[string]bool
}

// Review returns the items with those that the tree afterwards adds, and all its mentions. Paths are those of the
// repository, and lines those of the tree afterwards. Of the given mentions, only those of Yarn's own files are kept.
func Review(r *repo.Repository, p *plan.Plan, todos []*model.Todo, mentions []*model.Mention) *finding.Set {
	v := &review{repo: r, plan: p, listed: map[model.Source]bool{}, changed: map[string]bool{}, names: map[string]bool{}}
	found := &finding.Set{Todos: slices.Clone(todos)}
	found.Mentions = slices.DeleteFunc(slices.Clone(mentions), func(m *model.Mention) bool { return !isYarnsOwn(m.File) })
	for _, todo := range todos {
		v.listed[todo.Source] = v.listed[todo.Source] || isAboutText(todo)
		if slices.Contains([]string{finding.Constraints.ID, finding.ManagerTest.ID}, todo.ID) {
			v.listed[model.Source{File: todo.File}] = true
		}
	}
	files := slices.Clone(r.Files)
	for _, f := range p.Files() {
		if v.changed[f.Path] = true; !r.Has(f.Path) {
			files = append(files, f.Path)
		}
	}
	files = slices.DeleteFunc(files, func(file string) bool { return p.Removes(file) || path.Base(file) == "bun.lock" })
	for _, file := range files {
		for name := range strings.SplitSeq(file, "/") {
			if len(Hits(name)) > 0 {
				v.names[name] = true
			}
		}
	}
	byFile := make([]finding.Set, len(files))
	parallel.Each(len(files), func(i int) { byFile[i] = v.lookAt(files[i]) })
	for _, ofFile := range byFile {
		found.Todos, found.Mentions = append(found.Todos, ofFile.Todos...), append(found.Mentions, ofFile.Mentions...)
	}
	v.listUnmoved(found)
	v.listIgnored(found)
	found.Todos = withoutRepeats(found.Todos)
	found.Mentions = withoutListed(found.Mentions, found.Todos)
	finding.SortTodos(found.Todos)
	return found
}

// isAboutText reports false for an item that an install with Yarn would end, and that so accounts for no word of its file.
func isAboutText(todo *model.Todo) bool { return todo.ID != finding.NoNodeModules.ID }

func withoutRepeats(todos []*model.Todo) []*model.Todo {
	seen := map[model.Todo]bool{}
	return slices.DeleteFunc(todos, func(todo *model.Todo) bool {
		isRepeat := seen[*todo]
		seen[*todo] = true
		return isRepeat
	})
}

// withoutListed keeps one mention for each file that is not on the list.
func withoutListed(mentions []*model.Mention, todos []*model.Todo) []*model.Mention {
	seen := map[string]bool{}
	for _, todo := range todos {
		seen[todo.File] = seen[todo.File] || isAboutText(todo)
	}
	mentions = slices.DeleteFunc(mentions, func(m *model.Mention) bool {
		isSeen := seen[m.File]
		seen[m.File] = true
		return isSeen
	})
	slices.SortStableFunc(mentions, func(a, b *model.Mention) int { return strings.Compare(a.File, b.File) })
	return mentions
}

func isYarnsOwn(file string) bool {
	return wordlist.Among(path.Base(file), "yarn.lock .yarnrc .yarnrc.yml .yarnclean") || strings.Contains("/"+file, "/.yarn/releases")
}

// read returns a file's text afterwards. For a link it is that of its target, whose name it also returns.
func (v *review) read(file string) (name, text string, err error) {
	name = file
	if v.repo.IsLink(file) {
		target, _ := os.Readlink(v.repo.OnDisk(file)) // a failure shows when the file is read
		name = path.Join(path.Dir(file), target)
		if wordlist.AnyIn(target, ".yarn/ .pnp.") || wordlist.Among(path.Base(target), "yarn yarn.js yarn.lock") {
			return file, "exec " + target, nil
		}
	}
	if v.changed[name] {
		text, err = v.plan.Text(name)
		return name, text, err
	}
	if text, err = v.repo.ReadUpTo(file, limit.Lockfile); errors.Is(err, repo.ErrBinary) {
		text, err = v.repo.ReadScriptBeforeData(file)
	}
	return name, text, err
}

func (v *review) lookAt(file string) (found finding.Set) {
	owner := v.repo.Owner(file)
	name, text, err := v.read(file)
	switch {
	case errors.Is(err, repo.ErrNoFile), errors.Is(err, repo.ErrBinary), errors.Is(err, fs.ErrNotExist):
		return found
	case err != nil && owner.Role == repo.Data:
		return finding.Set{Mentions: []*model.Mention{{Source: model.Source{File: file}}}}
	case err != nil:
		found.Add(finding.Unread.With(diag.Reason(err)).At(model.Source{File: file}))
		return found
	}
	j := judge{name: name, text: text, isOwnFile: func(name string) bool { return v.names[name] }}
	if path.Ext(name) == "" { // a link may have the better name
		j.name = file
	}
	all, doubtful := j.lines()
	if len(all) == 0 || isYarnsOwn(file) && owner.Role == repo.Own && !v.changesLockfile(owner) {
		return found
	}
	found.Add(&model.Mention{Source: model.Source{File: file, Line: all[0]}, Count: len(all)})
	doubtful = slices.DeleteFunc(doubtful, func(line int) bool { return v.listed[model.Source{File: file, Line: line}] })
	isListed := v.listed[model.Source{File: file}]
	linksToChangedFile := name != file && v.changed[name] && v.repo.Has(name) // that file has the items
	if len(doubtful) == 0 || owner.Role == repo.Data || isYarnsOwn(file) || isListed || linksToChangedFile {
		return found
	}
	item := finding.NamesYarn.With()
	switch {
	case owner.Role != repo.Own && v.staysOnYarn(owner.Project):
		item, doubtful = finding.OtherProjectAt(owner.Project.Root), doubtful[:1]
	case v.repo.IsLink(file):
		item = finding.FileNotChanged.With("it is a link")
	case len(text) > repo.Huge && !v.changed[name]:
		item, doubtful = finding.FileNotChanged.With(repo.ErrHuge.Error()), doubtful[:1]
	}
	lines := span.LinesOf(text)
	for _, line := range doubtful {
		ofLine := item
		start := lines[line-1]
		if root := v.unmovedProjectIn(text[start:span.NextLine(text, start)]); root != "" && item.ID == finding.NamesYarn.ID {
			ofLine = finding.OtherProjectAt(root)
		}
		found.Add(ofLine.Stopping(stopsOf(file)).At(model.Source{File: file, Line: line}))
	}
	return found
}

// unmovedProjectIn returns the root of a project on Yarn that a line names as a folder to work in, or for its lockfile.
func (v *review) unmovedProjectIn(line string) string {
	for _, p := range v.repo.Projects {
		forms := []string{p.Root + "/yarn.lock", "cd " + p.Root + " ", "--cwd " + p.Root + " "}
		if slices.ContainsFunc(forms, func(form string) bool { return strings.Contains(line, form) }) && v.staysOnYarn(p) {
			return p.Root
		}
	}
	return ""
}

// changesLockfile tells the plan of a move from that of usescan, which has no clean-up.
func (v *review) changesLockfile(owner repo.Owner) bool {
	return v.plan.Removes(path.Join(owner.Project.Root, "yarn.lock"))
}

// stopsOf says what most likely fails if a file's use of Yarn stays.
func stopsOf(file string) model.Stops {
	name := strings.ToLower("/" + file)
	switch {
	case wordlist.AnyIn(name, "/.vscode/ /.idea/ /.devcontainer /.gitpod /.codesandbox/ /.claude/"):
		return model.StopsNothing
	case wordlist.Among(path.Ext(name), ".yml .yaml .toml"), wordlist.AnyIn(path.Base(name), "jenkinsfile procfile dockerfile vercel."):
		return model.StopsCI
	}
	return model.StopsScript
}

// staysOnYarn reports whether a project is one that neither this run nor an earlier one has moved.
func (v *review) staysOnYarn(p *repo.Project) bool {
	return p != nil && !p.IsMoved && !p.IsData && !v.repo.Exists(path.Join(p.Root, "bun.lock"))
}

func (v *review) listUnmoved(found *finding.Set) {
	for _, p := range v.repo.Projects {
		if v.staysOnYarn(p) {
			found.Add(finding.OtherProjectAt(p.Root).At(model.Source{File: path.Join(p.Root, "yarn.lock")}))
		}
	}
	for _, folder := range v.repo.Unread {
		found.Add(finding.Unread.With("it cannot be listed").At(model.Source{File: folder}))
	}
}

// listIgnored lists what the move writes for an install, and git would not commit.
func (v *review) listIgnored(found *finding.Set) {
	for _, f := range v.plan.Files() {
		p := v.repo.Owner(f.Path).Project
		isForInstall := wordlist.Among(path.Base(f.Path), "bun.lock bunfig.toml .npmrc") || path.Base(path.Dir(f.Path)) == "patches"
		if p == nil || !isForInstall || v.plan.Removes(f.Path) || v.repo.Has(f.Path) {
			continue
		}
		var ignores repo.Ignores
		parts := strings.Split(f.Path, "/")
		for i := range parts {
			folder := path.Join(append([]string{"."}, parts[:i]...)...)
			text, _ := v.plan.Text(path.Join(folder, ".gitignore")) // most folders have none
			ignores = ignores.With(folder, text)
		}
		if ignores.Match(f.Path) && !ignores.Match(path.Join(p.Root, "package.json")) {
			found.Add(finding.IgnoredByGit.With().At(model.Source{File: f.Path}))
		}
	}
}
