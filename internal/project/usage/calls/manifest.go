package calls

import (
	"fmt"
	"path"
	"slices"
	"strings"

	"yarn2bun/internal/project/finding"
	"yarn2bun/internal/project/jsontree"
	"yarn2bun/internal/project/script"
	"yarn2bun/internal/project/usage"
	"yarn2bun/internal/text/span"
	"yarn2bun/pkg/model"
)

// Scripts is the finder for the scripts of the workspaces.
type Scripts struct{}

// Wants implements usage.Finder.
func (Scripts) Wants(file string) bool { return path.Base(file) == "package.json" }

// Find implements usage.Finder.
func (Scripts) Find(f *usage.File) {
	w := workspaceOf(f)
	if w == nil {
		return
	}
	scripts := jsontree.Parse(f.Text).Get("scripts")
	f.Cover(scripts.Start(), scripts.End())
	var obsolete []int
	for _, member := range scripts.Members() {
		text, ok := span.JSON(f.Text, member.Start(), member.End())
		if !ok || isComment(member.Key) {
			if strings.Contains(member.Raw(), "yarn ") && !isComment(member.Key) {
				f.Leave(model.StopsScript, member.Start(), "this script is no valid string", "correct it, and switch again")
			}
			continue
		}
		result := f.Project.Translate(text.Value, script.Place{Folder: w.Path, Script: member.Key})
		stops := model.StopsScript
		if f.Project.RunsAtInstall(w, member.Key) {
			stops = model.StopsInstall
		}
		if result.IsEmpty && isRunOnlyByInstall(f.Project, w, member.Key) {
			obsolete = append(obsolete, member.Start())
			continue
		}
		f.Report(text, result, stops)
		findName(f, w, member)
	}
	for _, change := range scripts.Remove(func(n jsontree.Node) bool { return slices.Contains(obsolete, n.Start()) }) {
		kind := model.UseSetting
		if strings.Contains(f.Text[change.Start:change.End], "patch-package") {
			kind = model.UsePatch
		}
		f.Replace(kind, change, "this script has no job under Bun")
	}
}

// workspaceOf returns the workspace whose package.json a file is. Bun also takes the members that Yarn skipped.
func workspaceOf(f *usage.File) *script.Workspace {
	for _, w := range f.Project.Workspaces {
		if path.Join(w.Path, "package.json") == f.Path && w.Skipped != "excluded" {
			return w
		}
	}
	return nil
}

func isComment(name string) bool {
	return strings.HasPrefix(name, "//") || strings.HasPrefix(name, "#")
}

func isRunOnlyByInstall(p *usage.Project, w *script.Workspace, name string) bool {
	return slices.Contains([]string{"preinstall", "install", "postinstall", "prepare"}, name) && !p.IsCalled(w, name)
}

// findName reports what Bun would do otherwise because of a script's name.
func findName(f *usage.File, w *script.Workspace, member jsontree.Node) {
	if problem, ok := f.Project.LifecycleProblem(w, member.Key); ok {
		f.Leave(model.StopsNothing, member.KeyStart(), problem.What, problem.Advice)
	}
	renamed := f.Project.NewName(w, member.Key)
	if renamed == member.Key {
		return
	}
	end := strings.LastIndexByte(f.Text[:member.Start()], '"') + 1
	if key, ok := span.JSON(f.Text, member.KeyStart(), end); ok {
		const reason = "Bun would run this script around the one that it is named after, and Berry did not"
		change := span.Change{End: len(key.Value), Text: renamed}
		f.ReplaceIn(key, script.Change{Change: change, Kind: model.UseShell, Reason: reason})
	} else {
		f.Leave(model.StopsScript, member.KeyStart(), "Bun runs this script by itself, and Berry did not", "call it `"+renamed+"`")
	}
}

// Finish implements usage.Finisher.
func (Scripts) Finish(p *usage.Project, found *finding.Set) {
	for _, w := range p.Workspaces {
		name := path.Join(w.Path, "package.json")
		callsYarn := slices.ContainsFunc(w.Scripts, func(s model.Pair) bool { return script.StartsWithYarn(s.Value) })
		if callsYarn && !p.Has(name) {
			found.Add(&model.Todo{
				Stops: model.StopsScript, Source: model.Source{File: name},
				What:   "this workspace's scripts call yarn, but its package.json is a link or is ignored by git",
				Advice: "change them by hand",
			})
		}
		if p.Dialect == model.Berry {
			findUnbuiltCommands(p, w, found)
		}
	}
}

// findUnbuiltCommands lists the commands of a workspace that scripts use, and whose files only a build makes.
// Berry looks for such a file when the command runs. Bun links it during the install, and only if it is there.
func findUnbuiltCommands(p *usage.Project, w *script.Workspace, found *finding.Set) {
	commands := w.Bin.Commands
	if w.Bin.Path != "" {
		commands = model.Pairs{{Name: path.Base(w.Name), Value: w.Bin.Path}}
	}
	for _, command := range commands {
		file := path.Join(w.Path, command.Value)
		i := slices.IndexFunc(found.Needs, func(need *model.Need) bool {
			return need.Kind == model.NeedCommand && need.Name == command.Name
		})
		if i < 0 || p.Has(file) {
			continue
		}
		const what = "Bun links the command `%s` only if %s is there during the install, and a build makes it"
		found.Add(&model.Todo{
			Stops: model.StopsScript, Source: found.Needs[i].Source, What: fmt.Sprintf(what, command.Name, file),
			Advice: "run `bun install` again after that build, or point \"bin\" at a tracked file that loads it",
		})
	}
}
