package kinds

import (
	"path"
	"slices"
	"strings"

	"yarn2bun/internal/project/finding"
	"yarn2bun/internal/project/reach"
	"yarn2bun/internal/project/repo"
	"yarn2bun/internal/project/residue"
	"yarn2bun/internal/project/scan"
	"yarn2bun/internal/project/script"
	"yarn2bun/pkg/model"
)

// These look at what was found in all files together, once the graph is closed.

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
