package kinds

import (
	"cmp"
	"path"
	"slices"
	"strings"

	"yarn2bun/internal/base/glob"
	"yarn2bun/internal/base/wordlist"
	"yarn2bun/internal/project/reach"
	"yarn2bun/internal/project/residue"
	"yarn2bun/internal/project/scan"
	"yarn2bun/internal/project/script"
	"yarn2bun/internal/text/doc"
	"yarn2bun/internal/text/makefile"
	"yarn2bun/internal/text/span"
	"yarn2bun/pkg/model"
)

func readMakefile(f *scan.File, base string) {
	if path.Ext(f.Path) != "" && base != f.Owner.Package && base != "." { // another file includes it, and has its own folder
		base = ""
	}
	readRecipes(f, base, makefile.Make)
}

func readJustfile(f *scan.File, base string) { readRecipes(f, base, makefile.Just) }

type recipeReader func(string, ...makefile.Renaming) *makefile.File

// recipes is a Makefile or a justfile with the translation of its commands.
type recipes struct {
	*scan.File
	parsed *makefile.File
	shells []*scan.Shell
	// runs has what each rule does.
	runs []reach.Run
}

func readRecipes(f *scan.File, base string, read recipeReader) {
	r := translateRecipes(f, base, read, nil)
	renamings := r.renamings()
	if len(renamings) > 0 {
		r = translateRecipes(f, base, read, renamings)
	}
	r.report(renamings)
	r.followLockfile(base)
	r.addToGraph()
}

// report makes sure that a variable is renamed together with all its references, or not at all.
func (r *recipes) report(renamings []makefile.Renaming) {
	var referring []*scan.Shell
	for _, shell := range r.shells {
		if slices.ContainsFunc(renamings, func(v makefile.Renaming) bool { return r.countIn(shell.Node.Raw(), v.Name) > 0 }) {
			referring = append(referring, shell)
		} else {
			shell.Report()
		}
	}
	r.Together(func() {
		for _, v := range r.parsed.Variables {
			if i := slices.IndexFunc(renamings, func(to makefile.Renaming) bool { return to.Name == v.Name.Value }); i >= 0 {
				const reason = "the variable holds the package manager"
				r.Edit(model.UseCall, reason, r.node(v.Name).Set(renamings[i].NewName), r.node(v.Value).Set("bun"))
			}
		}
		for _, shell := range referring {
			shell.Report()
		}
	})
}

func translateRecipes(f *scan.File, base string, read recipeReader, renamings []makefile.Renaming) *recipes {
	f.Doc, _ = doc.Strings(func(text string) []span.String { return read(text, renamings...).Strings() })(f.Text) // any text is one
	r := &recipes{File: f, parsed: read(f.Text, renamings...)}
	for _, rule := range r.parsed.Rules {
		run, folder := reach.Run{}, below(base, rule.Folder)
		for _, command := range rule.Recipe {
			at := f.Place(folder)
			if rule.IsAnywhere {
				at.Folder = ""
			}
			shell := f.Read(r.node(command), at)
			if r.shells, run = append(r.shells, shell), run.And(shell.Run); r.parsed.IsOneShell {
				folder = shell.Folder
			}
		}
		r.runs = append(r.runs, run)
	}
	return r
}

func (r *recipes) node(s span.String) *doc.Node {
	nodes := r.Doc.Root().Children()
	i, _ := slices.BinarySearchFunc(nodes, s.Start, func(n *doc.Node, start int) int { return n.Start() - start })
	for nodes[i].Value() != s.Value { // an empty string may start where another does
		i++
	}
	return nodes[i]
}

// renamings returns the variables that hold just `yarn`, and that only translated commands use.
func (r *recipes) renamings() (list []makefile.Renaming) {
	for _, v := range r.parsed.Variables {
		name := v.Name.Value
		newName := strings.NewReplacer("YARN", "BUN", "yarn", "bun", "Yarn", "Bun").Replace(name)
		isTaken := slices.ContainsFunc(r.parsed.Variables, func(other *makefile.Variable) bool {
			return other != v && (other.Name.Value == newName || other.Name.Value == name)
		})
		if !wordlist.Among(v.Value.Value, "yarn yarnpkg") || isTaken || len(r.parsed.Includes) > 0 && r.countIn(r.Text, name) == 0 {
			continue
		}
		translated := 0
		for _, shell := range r.shells {
			if !shell.KeepsYarn && len(shell.Changes) > 0 {
				translated += r.countIn(shell.Node.Raw(), name)
			}
		}
		if translated == r.countIn(r.Text, name) {
			list = append(list, makefile.Renaming{Name: name, NewName: newName, NewValue: "bun"})
		}
	}
	return list
}

// countIn counts the references to a variable.
func (*recipes) countIn(text, name string) int {
	text = strings.NewReplacer("{{ ", "{", " }}", "}", "(", "{", ")", "}").Replace(text)
	return strings.Count(text, "{"+name+"}")
}

// followLockfile has targets, prerequisites, and the variables that list them, name Bun's files.
func (r *recipes) followLockfile(base string) {
	var lists []span.String
	for _, rule := range r.parsed.Rules {
		lists = append(lists, rule.Head, rule.Prerequisites)
	}
	for _, v := range r.parsed.Variables {
		if len(residue.Hits(v.Value.Value)) > 0 && !script.StartsWithYarn(v.Value.Value) && !strings.Contains(v.Value.Value, "$(shell") {
			lists = append(lists, v.Value)
		}
	}
	for _, list := range lists {
		// A prerequisite that is missing stops Make, and bunfig.toml may not exist.
		changes := renamedLockfiles(r.File, list.Value, path.Join(base, "."))
		r.Edit(model.UseSetting, "", r.node(list).Change(changes...))
	}
}

func (r *recipes) addToGraph() {
	key := func(target string) reach.Key { return reach.Key{File: r.Path, Name: target} }
	var patterns []string
	hasDefault := false
	for _, rule := range r.parsed.Rules {
		for _, target := range rule.Targets {
			if strings.ContainsAny(target, "%$") {
				patterns = append(patterns, target)
			}
		}
	}
	for i, rule := range r.parsed.Rules {
		run := r.runs[i]
		for _, name := range rule.Needs {
			run.Calls = append(run.Calls, key(name))
			for _, pattern := range patterns {
				if glob.MatchesPlain(strings.ReplaceAll(path.Base(pattern), "%", "*"), path.Base(name)) {
					run.Calls = append(run.Calls, key(pattern))
				}
			}
		}
		for _, target := range rule.Targets {
			if strings.HasPrefix(target, ".") && strings.ToUpper(target) == target { // such as .PHONY
				continue
			}
			r.Graph.Add(key(target), run)
			r.Graph.Add(key(scan.AnyTarget), reach.Run{Calls: []reach.Key{key(target)}})
			if !hasDefault || target == "default" {
				r.Runs(reach.Run{Calls: []reach.Key{key(target)}})
			}
			hasDefault = true
		}
	}
	for _, v := range r.parsed.Variables {
		if v.Name.Value == ".DEFAULT_GOAL" {
			r.Runs(reach.Run{Calls: []reach.Key{key(v.Value.Value)}})
		}
	}
	for _, included := range r.parsed.Includes {
		for _, file := range r.Repo.Below(path.Join(path.Dir(r.Path), path.Dir(included))) {
			if glob.MatchesPlain(path.Join(path.Dir(r.Path), included), file) {
				r.Graph.Include(r.Path, file)
			}
		}
	}
}

func readTaskfile(f *scan.File, base string) {
	commands := Commands{Template: script.Template{Open: "{{", Close: "}}"}, Folder: "dir"}
	for _, task := range f.Doc.Root().Select("tasks/*") {
		f.RenameFiles(model.UseSetting, task.Get("sources"), cmp.Or(commands.folderOf(f, task, base), base))
		var run reach.Run
		for _, node := range task.Select(". cmd cmds|status|preconditions/* cmds|preconditions/*/cmd|sh|defer") {
			for _, shell := range commands.read(f, node, f.Place(commands.folderOf(f, task, base))) {
				shell.Report()
				run = run.And(shell.Run)
			}
		}
		for _, other := range task.Select("deps/* deps|cmds/*/task") {
			run.Calls = append(run.Calls, reach.Key{File: f.Path, Name: other.Text()})
			if included, name, ok := strings.Cut(other.Text(), ":"); ok && f.Doc.Root().Get("includes", included) != nil {
				run.Calls = append(run.Calls, reach.Key{File: includedTaskfile(f, base, included), Name: name})
			}
		}
		for _, name := range []string{task.Key, scan.AnyTarget} {
			f.Graph.Add(reach.Key{File: f.Path, Name: name}, run)
		}
		if task.Key == "default" {
			f.Runs(run)
		}
	}
	for _, included := range f.Doc.Root().Select("includes/*") {
		file := includedTaskfile(f, base, included.Key)
		text, _ := f.Repo.Read(file) // one that cannot be read has no tasks
		for _, task := range doc.Format(doc.YAML).Parse(text).Select("tasks/*") {
			run := reach.Run{Calls: []reach.Key{{File: file, Name: task.Key}}}
			f.Graph.Add(reach.Key{File: f.Path, Name: included.Key + ":" + task.Key}, run)
		}
	}
}

func includedTaskfile(f *scan.File, base, name string) string {
	included := f.Doc.Root().Get("includes", name)
	file := path.Join(base, included.Text()+included.Get("taskfile").Text())
	if f.Repo.Has(file) {
		return file
	}
	return path.Join(file, path.Base(f.Path))
}
