// Package github reads GitHub's workflows and composite actions. Each job is a machine. One that needs Bun gets a step
// that sets it up, and an action that needs Bun sets it up for the jobs that use it.
package github

import (
	"cmp"
	"path"
	"strings"

	"yarn2bun/internal/base/wordlist"
	"yarn2bun/internal/project/finding"
	"yarn2bun/internal/project/reach"
	"yarn2bun/internal/project/scan"
	"yarn2bun/internal/text/doc"
	"yarn2bun/pkg/model"
)

// A file is a workflow or an action.
type file struct {
	*scan.File
	// base is the folder that a checkout of the repository has at its top.
	base string
	jobs []*job
	// isPinned means that the file names actions by their commits.
	isPinned bool
	// reported has the strings that are translated. An anchor lets several steps share one, which must change only once.
	reported map[*doc.Node]bool
}

func newFile(f *scan.File, base string) *file {
	w := &file{File: f, base: base, reported: map[*doc.Node]bool{}}
	for _, uses := range f.Doc.Root().Select("jobs/*/steps/*/uses runs/steps/*/uses") {
		_, version, _ := strings.Cut(uses.Text(), "@")
		w.isPinned = w.isPinned || len(version) == len(setupBunCommit) && strings.Trim(version, "0123456789abcdef") == ""
	}
	f.Later(w.rewrite)
	return w
}

// ReadWorkflow reads a workflow.
func ReadWorkflow(f *scan.File, base string) {
	w, root := newFile(f, base), f.Doc.Root()
	for _, paths := range root.Select("on/*/paths|paths-ignore") {
		f.RenameFiles(model.UseCI, paths, base)
	}
	for _, node := range root.Select("jobs/*") {
		byDefault := func(key string) string {
			return cmp.Or(node.Get("defaults", "run", key).Text(), root.Get("defaults", "run", key).Text())
		}
		j := &job{file: w, node: node, shell: byDefault("shell"), directory: byDefault("working-directory")}
		j.variables = scan.Environment(nil, root.Get("env"), node.Get("env"))
		j.read(node.Get("steps"))
		w.listSharedWorkflow(node)
	}
}

// ReadAction reads an action. Only a composite one has steps.
func ReadAction(f *scan.File, _ string) {
	j := &job{file: newFile(f, "."), hasCheckout: true}
	j.read(f.Doc.Root().Get("runs", "steps"))
	var run reach.Run
	for _, s := range j.steps {
		if run = run.And(s.run); s.run.ProvidesBun {
			run.Facts |= reach.HasBun
		}
	}
	f.Graph.Add(reach.Key{File: f.Path, Name: asAction}, run)
}

// asAction names the node of an action's steps.
const asAction = "action"

func (w *file) rewrite() {
	keepsYarn := false
	for _, j := range w.jobs {
		keepsYarn = j.rewrite() || keepsYarn
	}
	w.MoveVariables(w.Doc.Root().Get("env"), keepsYarn)
	w.Doc.Root().Walk(func(n *doc.Node) { // hashFiles() outside of cache keys, as in a condition or a variable
		if strings.Contains(n.Value(), "hashFiles(") && !w.reported[n] && n.Resolved() == n {
			w.Edit(model.UseCI, "", n.Change(w.RenamedFiles(n.Value(), w.base)...))
		}
	})
}

// listSharedWorkflow lists a workflow of another repository that seems to work on the project's code.
func (w *file) listSharedWorkflow(job *doc.Node) {
	uses := job.Get("uses")
	if uses.Text() == "" || strings.HasPrefix(uses.Text(), "./") {
		return
	}
	address, _, _ := strings.Cut(uses.Text(), "@")
	if w.isOwnWorkflow(address) {
		return
	}
	about := []string{path.Base(address), job.Key, job.Get("name").Text()}
	for _, input := range job.Get("with").Members() {
		value, _, _ := strings.Cut(input.Text(), "${{") // an expression speaks of this file's jobs
		about = append(about, input.Key, value)
	}
	speaksOf := func(list string) bool { return wordlist.Shares(strings.Join(about, " "), list) }
	isWork := speaksOf("build builds building lint linter linting test tests testing")
	if speaksOf("node nodejs js javascript typescript npm yarn eslint") || isWork && !speaksOf("rubocop golangci terraform") {
		w.Leave(uses.Start(), finding.SharedCI.With(address))
	}
}

// isOwnWorkflow reports whether an address, though it has an owner and a name, is of a reusable workflow of this repository.
func (w *file) isOwnWorkflow(address string) bool {
	parts := strings.SplitN(address, "/", 3)
	name := path.Join(w.base, parts[len(parts)-1])
	text, _ := w.Repo.Read(name) // most are not here
	return name != w.Path && strings.Contains(text, "workflow_call") && !strings.Contains(text, address)
}
