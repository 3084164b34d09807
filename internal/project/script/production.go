package script

import (
	"path"
	"slices"
	"strings"

	"yarn2bun/internal/project/finding"
)

// withEnvironment adds --production to the options of Yarn v1's install, if no flag decides and the variables do.
func (c call) withEnvironment(options []word) []word {
	c.trace.obeysNodeEnv = true
	switch isProduction, isKnown := c.isProduction(); {
	case !isKnown && !c.at.IsDocument:
		const what = "whether this install is for production depends on a variable that Bun does not read"
		c.leave(c.start, finding.ProductionInstall, what, "give it --production where that is wanted")
	case isProduction:
		return append(options, made("--production")...)
	}
	return options
}

// forProduction completes the plan of a production install. isPartial means that it leaves out workspaces too.
func (c call) forProduction(p plan, isPartial bool) plan {
	if c.at.IsDocument {
		return p
	}
	// Yarn removes what an earlier install has left, and Bun does not. A script mostly runs where there was one.
	const reason = "Bun's install removes nothing that an earlier one has left"
	cwd, _ := c.cwdFlag() // the install has it too
	canPrune := !c.Target.IsOld() && !isPartial
	switch {
	case canPrune && (c.isInstalled || c.isScript()):
		p.steps = append(p.steps, step{command: slices.Concat(made("bun", "prune"), cwd, made("--production"))})
		p.reason, p.onlyTidies = reason, true
	case c.isInstalled:
		if remove, ok := c.removePackages(); ok {
			p.steps, p.reason = append([]step{{command: remove}}, p.steps...), reason
		} else {
			c.leave(c.start, finding.ScriptDiffers, reason, "remove node_modules before this install")
		}
	}
	return p
}

// variablesForGuards returns the words before an install that let the guard of each `prepare` do its job.
func (c call) variablesForGuards(isProduction bool) (words []word) {
	skipsRoot := isProduction && !c.isBerry() && c.hasPrepareForDevelopers()
	if c.at.IsDocument {
		return nil
	}
	if isProduction && c.becomesPrepare(c.root(), "prepublish") {
		const what = "the root's `prepublish` becomes `prepare`, which Bun's production install runs too"
		c.leave(c.start, finding.ProductionInstall, what, "let it succeed without devDependencies")
	}
	if skipsRoot {
		c.result.SkipsPrepare = append(c.result.SkipsPrepare, c.Root)
	}
	switch needsNodeEnv := skipsRoot && c.nodeEnv != "production"; {
	case needsNodeEnv && c.at.NoPOSIX:
		const what = "Bun's production install runs the root's `prepare`, and Yarn's did not"
		c.leave(c.start, finding.ProductionInstall, what, "set NODE_ENV to production for it")
	case needsNodeEnv:
		words = made("NODE_ENV=production") // as Yarn did for the scripts of this install
	}
	isGuarded := func(w *Workspace) bool {
		return c.onlyBunRunsAtInstall(w, "prepare") && !setsUpHooks(w.scriptText("prepare"))
	}
	if c.isScript() && (skipsRoot || slices.ContainsFunc(c.owners("prepare"), isGuarded)) {
		words = append(words, made("npm_command=")...) // the calling script's would pass for a call by name
	}
	if len(words) > 0 && c.isWrapped && !c.hasOnlyVariables {
		return append(made("env"), words...)
	}
	return words
}

// setsUpHooks reports whether a script only installs git hooks, which any full install may do again.
func setsUpHooks(script string) bool {
	return slices.Contains([]string{"husky", "husky install", "simple-git-hooks", "lefthook install"}, script)
}

// hasPrepareForDevelopers reports whether the root has a `prepare` that may fail without devDependencies.
func (p *Project) hasPrepareForDevelopers() bool {
	text := strings.TrimSpace(p.root().scriptText("prepare"))
	mayFail := !strings.HasSuffix(text, "|| true") && !strings.HasSuffix(text, "|| exit 0")
	return text != "" && mayFail
}

// removePackages returns a command that removes the installed packages. What tools keep in the root's node_modules
// under a name with a dot, such as Prisma's client, stays, as it did under Yarn.
func (c call) removePackages() ([]word, bool) {
	root, ok := c.pathTo(c.Root)
	if !ok && c.where.isHere && !c.mayBeElsewhere() {
		root, ok = made(".")[0], true // where an install with no folder of its own runs
	}
	if !ok || !root.isFixed {
		return nil, false
	}
	folders := []string{"node_modules/*"}
	for _, w := range c.active()[1:] {
		folder := c.inside(w)
		if siblings := path.Dir(folder) + "/*"; slices.Contains(c.root().Globs, siblings) {
			folder = siblings
		}
		folders = append(folders, folder+"/node_modules")
	}
	slices.Sort(folders[1:])
	command := made("rm", "-rf")
	for _, folder := range slices.Compact(folders) {
		command = append(command, spelled(strings.ReplaceAll(escape(path.Join(root.value, folder), 0), `\*`, "*")))
	}
	return command, true
}
