package script

import (
	"slices"
	"strings"

	"yarn2bun/internal/base/glob"
	"yarn2bun/internal/base/wordlist"
)

// The scripts that package managers run by themselves, each list separated by spaces.
const (
	scriptsOfInstall = "preinstall install postinstall prepare"
	scriptsOfPack    = "prepack prepare postpack"
	scriptsOfPublish = "prepublish prepublishOnly prepack prepare postpack publish postpublish"
	scriptsOfVersion = "preversion version postversion"
)

// scriptsRun returns the scripts that the text may run, with those that Bun and npm run before and after them.
func (t *translator) scriptsRun() (scripts []ScriptName) {
	isSeen := map[ScriptName]bool{}
	add := func(id ScriptName) {
		w := t.packageAround(id.Folder)
		for _, name := range []string{"pre" + id.Name, id.Name, "post" + id.Name} {
			found := ScriptName{id.Folder, name}
			if w != nil && w.hasScript(name) && !isSeen[found] && (name == id.Name || t.NewName(w, name) == name) {
				isSeen[found], scripts = true, append(scripts, found)
			}
		}
	}
	for _, call := range t.trace.calls {
		add(call.ScriptName)
	}
	for _, id := range t.trace.scripts {
		add(id)
	}
	return scripts
}

func (t *translator) mayRun(workspaces []*Workspace, names ...string) {
	for _, w := range workspaces {
		for _, name := range names {
			if w.hasScript(name) {
				t.trace.scripts = append(t.trace.scripts, ScriptName{w.Path, name})
			}
		}
	}
}

// mayRunHere notes scripts of the package in the shell's folder, or of all workspaces.
func (t *translator) mayRunHere(inAll bool, names ...string) {
	if around := t.packageAround(t.folder); around != nil {
		t.mayRun([]*Workspace{around}, names...)
		if !inAll {
			return
		}
	}
	for _, name := range names {
		t.mayRun(t.ownersHere(name), name)
	}
}

// mayRunMatching notes the scripts that a name or a pattern stands for, in a folder that is not known.
func (t *translator) mayRunMatching(pattern string) {
	if !strings.Contains(pattern, "*") {
		t.mayRunHere(true, pattern)
		return
	}
	for _, p := range t.projectsHere() {
		for _, w := range p.active() {
			for _, script := range w.Scripts {
				if glob.MatchesPlain(pattern, script.Name) {
					t.mayRun([]*Workspace{w}, script.Name)
				}
			}
		}
	}
}

// mayInstall notes the scripts of an install. Only npm's runs every `prepare`.
func (t *translator) mayInstall(p *Project, isNpm bool) {
	for name := range strings.FieldsSeq(scriptsOfInstall) {
		t.mayRun(where(p.owners(name), func(w *Workspace) bool { return isNpm || p.ranAtInstall(w, name) }), name)
	}
}

// lifecycleOf returns the scripts that a command of any package manager runs in the package that it acts on.
func lifecycleOf(command string) []string {
	switch command {
	case "pack":
		return strings.Fields(scriptsOfPack)
	case "publish":
		return strings.Fields(scriptsOfPublish)
	case "version":
		return strings.Fields(scriptsOfVersion)
	}
	return nil
}

// mayRunNamed notes the scripts that a call may run, if it stays as it is.
func (c call) mayRunNamed(words []word) {
	isElsewhere := slices.ContainsFunc(words, func(w word) bool {
		return wordlist.Among(w.value, "workspace workspaces") || strings.HasPrefix(w.value, "--cwd")
	})
	for _, w := range words {
		c.mayRunHere(isElsewhere, append(lifecycleOf(w.value), w.value)...)
	}
	if !slices.ContainsFunc(words, func(w word) bool { return !w.isFlag() && !w.is("install") }) {
		c.mayInstall(c.Project, false)
	}
}

// noteManager notes what a package manager other than Yarn runs, or a tool that starts one.
func (t *translator) noteManager(name string, words []word) {
	name, _, _ = strings.Cut(strings.Replace(name, "@changesets/cli", "changeset", 1), "@")
	operands := slices.DeleteFunc(values(words[1:]), func(value string) bool { return strings.HasPrefix(value, "-") })
	switch name {
	case "npm", "pnpm", "bun":
		t.noteOtherManager(name, words, operands)
	case "node":
		for i, w := range words {
			if script, ok := strings.CutPrefix(w.value, "--run="); ok {
				t.mayRunHere(false, script)
			} else if w.is("--run") && i+1 < len(words) {
				t.mayRunHere(false, words[i+1].value)
			}
		}
	case "turbo", "nx", "lerna", "lage", "wsrun", "ultra":
		t.choosesBun()
		for _, w := range words[1:] {
			// As in "web#build", "web:build" and "--targets=build,test".
			parts := strings.FieldsFunc(w.value, func(r rune) bool { return strings.ContainsRune("#=,", r) })
			_, target, _ := strings.Cut(w.value, ":")
			t.mayRunHere(true, slices.Concat(parts, []string{target}, lifecycleOf(w.value))...)
		}
	case "changeset", "semantic-release", "release-it", "np", "auto", "bumpp":
		t.choosesBun()
		if name != "changeset" || slices.Contains(operands, "publish") {
			t.mayRunHere(true, strings.Fields(scriptsOfPublish+" "+scriptsOfVersion)...)
		}
	case "ni", "nr", "nci", "nlx", "nun", "nypm":
		t.choosesBun()
		t.mayRunHere(false, operands...)
	}
}

// choosesBun notes a tool that picks its package manager by the lockfile, or by "packageManager".
func (t *translator) choosesBun() {
	t.result.NeedsBun = t.result.NeedsBun || slices.ContainsFunc(t.projectsHere(), func(p *Project) bool { return p.IsMoved })
}

func (t *translator) noteOtherManager(name string, words []word, operands []string) {
	isElsewhere := slices.ContainsFunc(words, func(w word) bool {
		flag, _, _ := strings.Cut(w.value, "=")
		return wordlist.Among(flag, "-w -ws --ws --workspace --workspaces --prefix -C --cwd --filter -F -r")
	})
	isGlobal := slices.ContainsFunc(words, func(w word) bool { return w.is("-g") || w.is("--global") })
	if !isElsewhere { // otherwise the command may come after the value of a flag
		operands = operands[:min(len(operands), 2)]
	}
	for i, operand := range operands {
		switch {
		case i > 0 && !isElsewhere && !wordlist.Among(operands[0], "run run-script pm"):
		case wordlist.Among(operand, "install i ci add") && !isGlobal:
			for _, p := range t.projectsHere() {
				t.mayInstall(p, name != "bun")
			}
		case operand == "t":
			t.mayRunHere(isElsewhere, "test")
		default:
			t.mayRunHere(isElsewhere, append(lifecycleOf(operand), operand)...)
		}
	}
}
