package kinds

import (
	"slices"
	"strings"

	"yarn2bun/internal/base/wordlist"
	"yarn2bun/internal/npm/semver"
	"yarn2bun/internal/project/kinds/patchpackage"
	"yarn2bun/internal/project/reach"
	"yarn2bun/internal/project/repo"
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
		case shell.IsEmpty && wordlist.Among(member.Key, "preinstall install postinstall prepare") && !f.Scripts.IsCalled(w, member.Key):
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
