package script

import (
	"slices"
	"strings"

	"yarn2bun/internal/project/finding"
)

// A trace is what one script does with others, as its translation has seen.
type trace struct {
	calls []scriptCall
	// scripts are those that it may run beside its calls, such as the scripts of an install.
	scripts []ScriptName
	// files are the paths that its commands name.
	files []string
	// dropsArguments means that arguments appended to its translation would not reach every workspace.
	dropsArguments bool
	// obeysNodeEnv means that it runs an install of Yarn v1 that NODE_ENV can make one for production.
	obeysNodeEnv bool
	// completes is the workspace whose command the script's caller must append.
	completes *Workspace
}

// add takes over the trace of text inside the script, to which no arguments are appended.
func (t *trace) add(inner *trace) {
	for _, call := range inner.calls {
		call.isLast = false
		t.calls = append(t.calls, call)
	}
	t.files, t.scripts = append(t.files, inner.files...), append(t.scripts, inner.scripts...)
	t.obeysNodeEnv = t.obeysNodeEnv || inner.obeysNodeEnv
}

type scriptCall struct {
	ScriptName
	hasArguments, isLast bool
	// arguments are nil if they are not known.
	arguments []string
}

// A survey is what follows from how the scripts call each other.
type survey struct {
	isCalled, takesArguments, dropsArguments, runsAtInstall, obeysNodeEnv map[ScriptName]bool
	// appended has all the arguments that scripts give to a script, with unknownValue for those that are not known.
	appended map[ScriptName][]string
	// completes has the scripts that end in `yarn workspace NAME`, each with that workspace.
	completes map[ScriptName]*Workspace
	// callsLast has the script that gets a script's arguments.
	callsLast map[ScriptName]ScriptName
	// namedFiles has each path that a script names, and whether an install runs such a script.
	namedFiles map[string]bool
}

func (t *translator) script() ScriptName { return ScriptName{t.at.Folder, t.at.Script} }

// isFileOfInstall reports whether the text is a file that an install runs.
func (t *translator) isFileOfInstall() bool { return t.namedFiles[t.at.File] }

func (t *translator) noteCall(called ScriptName, hasArguments bool, at site, offset int, arguments ...string) {
	hasArguments = hasArguments || t.getsArguments(at)
	t.trace.calls = append(t.trace.calls, scriptCall{called, hasArguments, at.isLast, arguments})
	if isProduction, _ := t.isProduction(); isProduction && t.obeysNodeEnv[called] {
		what := "the script `" + called.Name + "` installs, and Bun does not read NODE_ENV"
		t.leave(offset, finding.ProductionInstall, what, "give that install --production")
	}
	if !hasArguments {
		return
	}
	// The script hands them on to the one that it calls last.
	for next := called; t.dropsArguments[next] && !t.takesArguments[next] && !slices.Contains(t.result.GivesArguments, next); {
		t.result.GivesArguments = append(t.result.GivesArguments, next)
		next = t.callsLast[next]
	}
}

// noteRun notes the script that `npm run` or `bun run` calls. A call that an earlier run of --switch has translated
// must still count, or the script that it gives arguments would be read as getting none.
// It reports whether it has read the arguments too.
func (t *translator) noteRun(words []word, at site) bool {
	folder, rest := t.folder, words[2:]
	for len(rest) > 1 && words[0].is("bun") && rest[0].isFlag() {
		switch {
		case rest[0].is("--cwd"):
			folder, rest = joinFolder(folder, rest[1].value), rest[1:]
		case rest[0].is("--filter"):
			folder, rest = "", rest[1:]
		case rest[0].is("--workspaces"):
			folder = ""
		}
		rest = rest[1:]
	}
	if len(rest) == 0 || !rest[0].isFixed {
		return false
	}
	name, arguments := rest[0], rest[1:]
	// npm keeps the flags before "--" for itself.
	isPassed := func(w word) bool { return words[0].is("bun") || !w.isFlag() || w.is("--") }
	owners := t.ownersHere(name.value) // all of them, if the folder is not known
	if around := t.packageAround(folder); around != nil {
		owners = []*Workspace{around}
	}
	for _, owner := range owners {
		t.noteCall(ScriptName{owner.Path, name.value}, slices.ContainsFunc(arguments, isPassed), at, name.start, values(arguments)...)
	}
	if len(owners) == 1 && owners[0].hasScript(name.value) {
		if len(arguments) > 0 && arguments[0].is("--") {
			arguments = arguments[1:]
		}
		t.forward(owners[0], name.value, arguments)
		return true
	}
	return false
}

func (r *Repository) survey() *survey {
	r.surveyOnce.Do(func() { r.surveyed = r.makeSurvey() })
	return r.surveyed
}

func (r *Repository) makeSurvey() *survey {
	s := &survey{
		isCalled: map[ScriptName]bool{}, takesArguments: map[ScriptName]bool{}, dropsArguments: map[ScriptName]bool{},
		runsAtInstall: map[ScriptName]bool{}, obeysNodeEnv: map[ScriptName]bool{}, namedFiles: map[string]bool{},
		appended: map[ScriptName][]string{}, completes: map[ScriptName]*Workspace{}, callsLast: map[ScriptName]ScriptName{},
	}
	traces := map[ScriptName]*trace{}
	for _, p := range r.Projects {
		for _, w := range p.active() {
			for _, script := range w.Scripts {
				id := ScriptName{w.Path, script.Name}
				at := Place{Folder: w.Path, Project: p.Root, Script: script.Name}
				traces[id] = r.translate(script.Value, at, &survey{}, &assumption{}).trace
				s.completes[id] = traces[id].completes
				s.obeysNodeEnv[id] = traces[id].obeysNodeEnv
				s.dropsArguments[id] = traces[id].dropsArguments
				s.runsAtInstall[id] = p.ranAtInstall(w, script.Name)
			}
		}
	}
	callees, callers, lastCallees, lastCallers := edges{}, edges{}, edges{}, edges{}
	for id, trace := range traces {
		for _, call := range trace.calls {
			s.isCalled[call.ScriptName] = true
			s.takesArguments[call.ScriptName] = s.takesArguments[call.ScriptName] || call.hasArguments
			callees[id] = append(callees[id], call.ScriptName)
			callers[call.ScriptName] = append(callers[call.ScriptName], id)
			if call.isLast {
				if !traces[id].dropsArguments {
					s.callsLast[id] = call.ScriptName
				}
				lastCallees[id] = append(lastCallees[id], call.ScriptName)
				lastCallers[call.ScriptName] = append(lastCallers[call.ScriptName], id)
			}
		}
	}
	callees.spread(s.runsAtInstall)
	callers.spread(s.obeysNodeEnv)
	lastCallees.spread(s.takesArguments)
	lastCallers.spread(s.dropsArguments)
	for id, trace := range traces {
		for _, call := range trace.calls {
			s.appended[call.ScriptName] = append(s.appended[call.ScriptName], call.arguments...)
			if call.hasArguments && call.arguments == nil || call.isLast && s.takesArguments[id] {
				s.appended[call.ScriptName] = append(s.appended[call.ScriptName], unknownValue)
			}
		}
		for _, file := range trace.files {
			s.namedFiles[file] = s.namedFiles[file] || s.runsAtInstall[id]
		}
	}
	delete(s.namedFiles, "")
	return s
}

// edges lead from each script to others.
type edges map[ScriptName][]ScriptName

// spread adds to a set all that its scripts lead to.
func (e edges) spread(set map[ScriptName]bool) {
	var pending []ScriptName
	for id, isIn := range set {
		if isIn {
			pending = append(pending, id)
		}
	}
	for i := 0; i < len(pending); i++ {
		for _, next := range e[pending[i]] {
			if !set[next] {
				set[next], pending = true, append(pending, next)
			}
		}
	}
}

// RunsAtInstall reports whether an install runs a workspace's script, by itself or through another script.
func (r *Repository) RunsAtInstall(w *Workspace, script string) bool {
	return r.survey().runsAtInstall[ScriptName{w.Path, script}]
}

// DependsOnArguments reports whether a workspace's script passes its arguments on only if it is translated with
// Place.TakesArguments.
func (r *Repository) DependsOnArguments(w *Workspace, script string) bool {
	return r.survey().dropsArguments[ScriptName{w.Path, script}]
}

// IsCalled reports whether another script runs a workspace's script.
func (r *Repository) IsCalled(w *Workspace, script string) bool {
	return r.survey().isCalled[ScriptName{w.Path, script}]
}

// FileIsRun reports whether a script names the file.
func (r *Repository) FileIsRun(file string) bool {
	return slices.ContainsFunc(namesOf(file), func(name string) bool {
		_, isNamed := r.survey().namedFiles[name]
		return isNamed
	})
}

// FileRunsAtInstall reports whether a script that an install runs names the file.
func (r *Repository) FileRunsAtInstall(file string) bool {
	return slices.ContainsFunc(namesOf(file), func(name string) bool { return r.survey().namedFiles[name] })
}

// namesOf returns the paths by which Node finds a file.
func namesOf(file string) []string { return []string{file, strings.TrimSuffix(file, ".js")} }
