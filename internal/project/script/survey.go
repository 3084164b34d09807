package script

import (
	"slices"
	"strings"
)

// A scriptID names a script of a package.
type scriptID struct{ folder, name string }

// A trace is what one script does with others, as its translation has seen.
type trace struct {
	calls []scriptCall
	// files are the paths that its commands name.
	files []string
	// dropsArguments means that arguments appended to its translation would not reach every workspace.
	dropsArguments bool
}

type scriptCall struct {
	scriptID
	hasArguments, isLast bool
}

// A survey is what follows from how the scripts call each other.
type survey struct {
	isCalled, takesArguments, dropsArguments, runsAtInstall map[scriptID]bool
	// namedFiles has each path that a script names, and whether an install runs such a script.
	namedFiles map[string]bool
}

func (t *translator) script() scriptID { return scriptID{t.at.Folder, t.at.Script} }

// isFileOfInstall reports whether the text is a file that an install runs.
func (t *translator) isFileOfInstall() bool { return t.namedFiles[t.at.File] }

func (t *translator) noteCall(called scriptID, hasArguments bool, at site, offset int) {
	hasArguments = hasArguments || t.getsArguments(at)
	t.trace.calls = append(t.trace.calls, scriptCall{called, hasArguments, at.isLast})
	if hasArguments && t.dropsArguments[called] && !t.takesArguments[called] {
		const advice = "pass them to each workspace in that script"
		t.leave(offset, "the arguments of this call will not reach every workspace that `"+called.name+"` runs in", advice)
	}
}

// noteRun notes the script that `npm run` or `bun run` calls. A call that an earlier run of --switch has translated
// must still count, or the script that it gives arguments would be read as getting none.
func (t *translator) noteRun(words []word, at site) {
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
		return
	}
	name, arguments := rest[0], rest[1:]
	// npm keeps the flags before "--" for itself.
	isPassed := func(w word) bool { return words[0].is("bun") || !w.isFlag() || w.is("--") }
	owners := t.owners(name.value) // all of them, if the folder is not known
	if around := t.packageAround(folder); around != nil {
		owners = []*Workspace{around}
	}
	for _, owner := range owners {
		t.noteCall(scriptID{owner.Path, name.value}, slices.ContainsFunc(arguments, isPassed), at, name.start)
	}
}

func (p *Project) survey() *survey {
	p.surveyOnce.Do(func() { p.surveyed = p.makeSurvey() })
	return p.surveyed
}

func (p *Project) makeSurvey() *survey {
	s := &survey{
		isCalled: map[scriptID]bool{}, takesArguments: map[scriptID]bool{}, dropsArguments: map[scriptID]bool{},
		runsAtInstall: map[scriptID]bool{}, namedFiles: map[string]bool{},
	}
	traces := map[scriptID]*trace{}
	for _, w := range p.active() {
		for _, script := range w.Scripts {
			id := scriptID{w.Path, script.Name}
			traces[id] = &trace{}
			p.translate(script.Value, Place{Folder: w.Path, Script: script.Name}, &survey{}, traces[id])
			s.dropsArguments[id] = traces[id].dropsArguments
			s.runsAtInstall[id] = p.ranAtInstall(w, script.Name)
		}
	}
	for hasGrown := true; hasGrown; {
		hasGrown = false
		mark := func(set map[scriptID]bool, id scriptID, holds bool) {
			if holds && !set[id] {
				set[id], hasGrown = true, true
			}
		}
		for id, trace := range traces {
			for _, call := range trace.calls {
				mark(s.isCalled, call.scriptID, true)
				mark(s.takesArguments, call.scriptID, call.hasArguments || call.isLast && s.takesArguments[id])
				mark(s.dropsArguments, id, call.isLast && s.dropsArguments[call.scriptID])
				mark(s.runsAtInstall, call.scriptID, s.runsAtInstall[id])
			}
		}
	}
	for id, trace := range traces {
		for _, file := range trace.files {
			s.namedFiles[file] = s.namedFiles[file] || s.runsAtInstall[id]
		}
	}
	delete(s.namedFiles, "")
	return s
}

// RunsAtInstall reports whether an install runs a workspace's script, by itself or through another script.
func (p *Project) RunsAtInstall(w *Workspace, script string) bool {
	return p.survey().runsAtInstall[scriptID{w.Path, script}]
}

// IsCalled reports whether another script runs a workspace's script.
func (p *Project) IsCalled(w *Workspace, script string) bool {
	return p.survey().isCalled[scriptID{w.Path, script}]
}

// FileIsRun reports whether a script names the file.
func (p *Project) FileIsRun(file string) bool {
	return slices.ContainsFunc(namesOf(file), func(name string) bool {
		_, isNamed := p.survey().namedFiles[name]
		return isNamed
	})
}

// FileRunsAtInstall reports whether a script that an install runs names the file.
func (p *Project) FileRunsAtInstall(file string) bool {
	return slices.ContainsFunc(namesOf(file), func(name string) bool { return p.survey().namedFiles[name] })
}

// namesOf returns the paths by which Node finds a file.
func namesOf(file string) []string { return []string{file, strings.TrimSuffix(file, ".js")} }
