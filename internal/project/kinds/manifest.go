package kinds

import (
	"path"
	"slices"
	"strings"

	"yarn2bun/internal/npm/semver"
	"yarn2bun/internal/project/finding"
	"yarn2bun/internal/project/kinds/patchpackage"
	"yarn2bun/internal/project/reach"
	"yarn2bun/internal/project/repo"
	"yarn2bun/internal/project/residue"
	"yarn2bun/internal/project/scan"
	"yarn2bun/internal/project/script"
	"yarn2bun/internal/text/doc"
	"yarn2bun/pkg/model"
)

// workspaceOf returns the workspace whose package.json a file is. Bun also takes the members that Yarn skipped.
func workspaceOf(f *scan.File, base string) *script.Workspace {
	if w := f.Scripts.WorkspaceAt(base); w != nil || f.Project == nil {
		return w
	}
	i := slices.IndexFunc(f.Project.Workspaces, func(w *script.Workspace) bool { return w.Path == base && w.Skipped != "excluded" })
	if i < 0 {
		return nil
	}
	return f.Project.Workspaces[i]
}

// inWorkspaces limits a rule to the package.json of a workspace, or one above the projects. Any other is a package
// of its own that has no lockfile, and is not moved.
type inWorkspaces struct{ Rule }

// Apply implements Rule.
func (r inWorkspaces) Apply(f *scan.File, base string) {
	if f.Owner.Role == repo.Outside || workspaceOf(f, base) != nil {
		r.Rule.Apply(f, base)
	}
}

func readScripts(f *scan.File, base string) {
	w := workspaceOf(f, base)
	var obsolete []*doc.Node
	for _, member := range f.Doc.Root().Get("scripts").Members() {
		if member.Text() == "" || strings.HasPrefix(member.Key, "//") || strings.HasPrefix(member.Key, "#") {
			continue
		}
		at, key := f.Place(base), scan.ScriptKey(base, member.Key)
		if f.Stops = model.StopsScript; w != nil {
			at.Script = member.Key
		}
		if w != nil && f.Scripts.RunsAtInstall(w, member.Key) {
			f.Stops = model.StopsInstall
		}
		shell := f.Read(member, at)
		switch {
		case w == nil && f.Owner.Role != repo.Outside:
			if shell.Run.Facts.Has(reach.NeedsBun) {
				shell.Run.Facts |= reach.KeepsYarn
			}
		case w == nil:
			shell.Report()
		case shell.IsEmpty && scan.IsAmong(member.Key, "preinstall install postinstall prepare") && !f.Scripts.IsCalled(w, member.Key):
			obsolete = append(obsolete, member)
		case member.Key == "prepare" && base == f.Project.Root, f.Scripts.DependsOnArguments(w, member.Key):
			stops := f.Stops
			f.Later(func() {
				at.IsSkippedInProduction, f.Stops = f.SkipsPrepare(base), stops
				at.TakesArguments = f.GetsArguments(script.ScriptName{Folder: base, Name: member.Key})
				f.Read(member, at).Report()
				readScriptName(f, w, member)
			})
		default:
			shell.Report()
			patchpackage.ListCall(f, member, shell)
			readScriptName(f, w, member)
		}
		f.Graph.Add(key, shell.Run)
	}
	kind := model.UseSetting
	if slices.ContainsFunc(obsolete, func(n *doc.Node) bool { return strings.Contains(n.Text(), "patch-package") }) {
		kind = model.UsePatch
	}
	f.Edit(kind, "this script has no job under Bun", doc.Prune(obsolete...))
	f.Stops = model.StopsScript
	if w != nil {
		listHerokuScripts(f)
		listRequireHook(f, w)
	}
}

// readScriptName reports what Bun would do otherwise because of a script's name.
func readScriptName(f *scan.File, w *script.Workspace, member *doc.Node) {
	if problem, ok := f.Scripts.LifecycleProblem(w, member.Key); ok {
		f.Leave(member.KeyStart(), problem.Item)
	}
	switch renamed := f.Scripts.NewName(w, member.Key); renamed {
	case member.Key:
	case "prepare":
		f.Edit(model.UseShell, "Yarn's install ran `prepublish`, and Bun's runs `prepare`", member.Rename(renamed))
	default:
		const reason = "Bun would run this script around the one that it is named after, and Berry did not"
		f.Edit(model.UseShell, reason, member.Rename(renamed))
	}
}

func readManagerFields(f *scan.File, base string) {
	root := f.Doc.Root()
	isAboveAll := f.Owner.Project == nil && governs(f, base)
	if f.Scripts.WorkspaceAt(base) == nil && !isAboveAll {
		return
	}
	if field := root.Get("packageManager"); strings.HasPrefix(field.Text(), "yarn@") {
		f.Edit(model.UseSetting, namesYarn, field.Set("bun@"+f.BunVersion))
	}
	numbers := strings.Split(f.BunVersion, ".")
	wanted := ">=" + numbers[0] + "." + numbers[1] + ".0"
	for _, engine := range root.Get("engines").Members() {
		isRange := semver.ParseLooseRange(engine.Text()) != nil
		switch {
		case engine.Key == "yarn" && isRange && root.Get("engines", "bun") != nil:
			f.Edit(model.UseSetting, namesYarn, doc.Remove(engine))
		case engine.Key == "yarn" && isRange:
			f.Edit(model.UseSetting, namesYarn, renameSorted(engine, "bun", wanted)...)
		case engine.Key == "npm" || engine.Key == "pnpm": // a message in place of a range, such as "please-use-yarn"
			f.Edit(model.UseSetting, namesYarn, engine.Set(strings.NewReplacer("yarn", "bun", "Yarn", "Bun").Replace(engine.Text())))
		}
	}
	for _, manager := range root.Get("devEngines", "packageManager").Items() {
		if manager.Get("name").Text() == "yarn" {
			f.Edit(model.UseSetting, namesYarn, manager.Get("name").Set("bun"))
			if version := manager.Get("version"); version != nil {
				f.Edit(model.UseSetting, namesYarn, version.Set(wanted))
			}
		}
	}
}

// renameSorted gives a member another key and value. It moves to its place if the keys were in order.
func renameSorted(member *doc.Node, key, value string) []doc.Edit {
	siblings := member.Parent.Members()
	isSorted := slices.IsSortedFunc(siblings, func(a, b *doc.Node) int { return strings.Compare(a.Key, b.Key) })
	index := slices.IndexFunc(siblings, func(n *doc.Node) bool { return n.Key > key })
	if isSorted && index >= 0 && index < member.Index() {
		return []doc.Edit{member.Parent.Insert(index, doc.Text(value).Named(key)), doc.Remove(member)}
	}
	return []doc.Edit{member.Rename(key), member.Set(value)}
}

// listUnreadScripts lists a workspace whose package.json is not among the files that may be changed.
func listUnreadScripts(s *scan.Scan, found *finding.Set) {
	for _, p := range s.Projects {
		for _, w := range p.Workspaces {
			name := path.Join(w.Path, "package.json")
			callsYarn := slices.ContainsFunc(w.Scripts, func(s model.Pair) bool { return script.StartsWithYarn(s.Value) })
			if callsYarn && w.Skipped == "" && !s.Repo.Has(name) {
				found.Add(finding.FileNotChanged.With("git ignores it").At(model.Source{File: name}))
			}
		}
	}
}

// listRunFiles lists the files that the project runs and that still call Yarn, though they would pass for test data,
// or git ignores them.
func listRunFiles(s *scan.Scan, found *finding.Set) {
	for _, file := range s.Graph.RunFiles() {
		why := "it is in a folder of test data or templates"
		if !s.Repo.Has(file) {
			why = "git ignores it, or it is behind a link"
		} else if s.Repo.Owner(file).Role != repo.Data || path.Base(file) == "package.json" {
			continue
		}
		if text, err := s.Repo.Read(file); err == nil && !strings.Contains(file, "node_modules/") && !scan.IsYarnFolder(file) {
			for _, line := range residue.LinesThatMayRun(file, text) {
				found.Add(finding.FileNotChanged.With(why).At(model.Source{File: file, Line: line}))
			}
		}
	}
}

// listForWindows lists what Bun's own shell cannot run in the scripts that a job on Windows reaches.
func listForWindows(s *scan.Scan, found *finding.Set) {
	for _, key := range s.Graph.Reached(reach.Run{Calls: []reach.Key{{Name: scan.Windows}}}) {
		if path.Base(key.File) != "package.json" {
			continue
		}
		name := script.ScriptName{Folder: path.Dir(key.File), Name: key.Name}
		for _, problem := range s.Scripts.ProblemsOnWindows(name, s.GetsArguments(name)) {
			line := s.ReadManifest(path.Dir(key.File)).Get("scripts", key.Name).Line()
			found.Add(problem.Stopping(model.StopsCI).At(model.Source{File: key.File, Line: line}))
		}
	}
}

// listUnbuiltCommands lists the commands of a workspace that scripts use, and whose files only a build makes.
// Berry looks for such a file when the command runs. Bun links it during the install, and only if it is there.
func listUnbuiltCommands(s *scan.Scan, found *finding.Set) {
	for _, p := range s.Projects {
		used := map[string]model.Source{}
		for _, need := range slices.Backward(found.Needs) {
			if need.Kind == model.NeedCommand && p.Dialect == model.Berry && s.ProjectAt(need.Folder) == p {
				used[need.Name] = need.Source
			}
		}
		for _, w := range p.Workspaces {
			commands := w.Bin.Commands
			if w.Bin.Path != "" {
				commands = model.Pairs{{Name: path.Base(w.Name), Value: w.Bin.Path}}
			}
			for _, command := range commands {
				file := path.Join(w.Path, command.Value)
				if at, isUsed := used[command.Name]; isUsed && !s.Repo.Has(file) {
					found.Add(finding.UnbuiltCommand.With(command.Name, repo.Relative(p.Root, file)).At(at))
				}
			}
		}
	}
}

// listReaders keeps the items about code that reads its package's name from a variable only if a rewritten call may
// give it those of another. Bun does so with --filter and --workspaces, and Bun 1.2 and 1.3 also with --cwd in a script.
func listReaders(s *scan.Scan, found *finding.Set) {
	givesOthers := slices.ContainsFunc(found.Uses, func(use *model.Use) bool {
		isNested := path.Base(use.File) == "package.json" && strings.Contains(use.Replacement, "bun run --cwd")
		isFiltered := strings.Contains(use.Replacement, " --filter ") || strings.Contains(use.Replacement, " --workspaces ")
		return isFiltered && strings.Contains(use.Replacement, "bun run") || isNested && s.Target.IsOld()
	})
	found.Todos = slices.DeleteFunc(found.Todos, func(todo *model.Todo) bool {
		return !givesOthers && todo.ID == finding.PackageVariables.ID
	})
}

// readTaskNames lists the tasks that are scripts with a new name.
func readTaskNames(f *scan.File, _ string) {
	for _, name := range f.Scripts.RenamedScripts() {
		for _, before := range []string{`"`, "^", "#"} {
			if at := strings.Index(f.Text, before+name+`"`); at >= 0 {
				f.Leave(at, finding.RenamedScript.With(name))
				break
			}
		}
	}
}

func readLernaArguments(f *scan.File, base string) {
	for _, arguments := range f.Doc.Root().Select("npmClientArgs command/*/npmClientArgs") {
		if len(arguments.Items()) > 0 && f.Doc.Root().Get("npmClient").Text() == "yarn" && governs(f, base) {
			f.Leave(arguments.KeyStart(), finding.LernaArguments.With())
		}
	}
}
