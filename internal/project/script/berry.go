package script

import (
	"slices"
	"strings"

	"yarn2bun/internal/base/wordlist"
	"yarn2bun/internal/project/finding"
)

// berryCommands are those for ownCommand. Before Yarn 4, the last five came with plugins.
const berryCommands = "bin cache config create dedupe explain help info init link npm pack patch patch-commit plugin " +
	"rebuild set unlink unplug up why constraints search stage upgrade-interactive version"

// readBerry reads the words after `yarn` as Yarn 2 and later do.
func (c call) readBerry(words []word) (plan, *refusal) {
	if len(words) == 0 {
		return c.installBerry(nil)
	}
	command, rest := words[0], words[1:]
	if command.isFlag() {
		return c.berryFlag(words)
	}
	switch command.value {
	case "install":
		return c.installBerry(rest)
	case "run":
		c.saysRun = true
		return c.runBerry(rest)
	case "workspace":
		return c.inWorkspace(rest)
	case "workspaces":
		return c.workspacesBerry(words)
	case "exec":
		return c.execBerry(rest)
	case "node":
		return c.exec(words)
	case "dlx":
		return c.dlx(rest)
	case "add", "remove":
		return c.changeDependencies(command.value, rest)
	}
	if wordlist.Among(command.value, berryCommands) {
		return c.ownCommand(words)
	}
	if isPath(command) {
		c, refused := c.under(command)
		if refused != nil {
			return plan{}, refused
		}
		return c.readBerry(rest)
	}
	return c.runBerry(words)
}

// isPath reports whether Berry takes a first word for the folder to work in.
func isPath(w word) bool {
	isPackageName := strings.HasPrefix(w.value, "@") && strings.Count(w.value, "/") == 1
	return strings.Contains(w.fixedPrefix(), "/") && !isPackageName
}

func (c call) berryFlag(words []word) (plan, *refusal) {
	f, rest := cutFlag(words, "--cwd")
	switch {
	case f.name == "--cwd" && f.argument != nil:
		c, refused := c.under(*f.argument)
		if refused != nil {
			return plan{}, refused
		}
		return c.readBerry(rest)
	case f.name == "-v" || f.name == "--version":
		return c.printVersion()
	case wordlist.Among(f.name, "-T --top-level -B --binaries-only") && len(rest) > 0 && rest[0].is("run"):
		return c.readBerry(slices.Concat(rest[:1], words[:1], rest[1:]))
	}
	return c.installBerry(words)
}

func (c call) workspacesBerry(words []word) (plan, *refusal) {
	switch {
	case len(words) > 1 && words[1].is("foreach"):
		return c.foreach(words[2:])
	case len(words) > 1 && words[1].is("focus"):
		return c.focus(words[2:])
	}
	return c.ownCommand(words)
}

// runFlags are the flags of Berry's `yarn run`.
type runFlags struct{ topLevel, binariesOnly bool }

func (c *call) cutRunFlags(words []word) (flags runFlags, rest []word, refused *refusal) {
	for ; len(words) > 0 && words[0].isFlag(); words = words[1:] {
		switch words[0].value {
		case "--":
			return flags, words[1:], nil
		case "-T", "--top-level":
			flags.topLevel = true
		case "-B", "--binaries-only":
			flags.binariesOnly = true
		case "-TB", "-BT":
			flags = runFlags{true, true}
		case "--silent":
			c.isSilent = true
		default:
			return flags, nil, refuseFlag(words[0])
		}
	}
	return flags, words, nil
}

func (c call) runBerry(words []word) (plan, *refusal) {
	flags, words, refused := c.cutRunFlags(words)
	switch {
	case refused != nil:
		return plan{}, refused
	case len(words) == 0:
		return plan{}, refuseForm("lists the scripts", "use `bun run`")
	case !words[0].isFixed && flags != runFlags{}:
		return plan{}, refuseVariable()
	case !words[0].isFixed:
		return c.runVariable(words[0], words[1:])
	}
	name, arguments := words[0], words[1:]
	if c.where.folder == "" && len(c.active()) == 1 && c.root().hasScript(name.value) && !c.mayBeElsewhere() {
		c.where.folder = c.Root // every folder of the project leads to this script
	}
	around := c.packageAround(c.where.folder)
	if around != nil && !c.isWorkspace(around) {
		return c.runOutside(around, flags, name, arguments)
	}
	provider := around
	if flags.topLevel {
		provider = c.root()
	}
	if provider != nil && provider.hasScript(name.value) && !flags.binariesOnly {
		return c.runScript(provider, name, arguments)
	}
	// Any workspace may run a script with a colon in its name, if only one has it.
	if owners := c.owners(name.value); len(owners) == 1 && strings.Contains(name.value, ":") && flags == (runFlags{}) {
		if len(c.active()) == 1 && c.where.folder == "" {
			c.where.folder = c.Root
		}
		return c.runScript(owners[0], name, arguments)
	}
	if !c.mayBeCommand(provider, name.value) && !c.HasNoPlugins { // otherwise it failed under Yarn too
		return plan{}, refuse(finding.UnknownScript, shorten(name.value))
	}
	if provider == nil && c.names().renamed[name.value] {
		return plan{}, refuseRenamed(name.value)
	}
	return c.runCommand(around, name, arguments)
}

// runOutside is `yarn run` in a package that is no workspace.
func (c call) runOutside(around *Workspace, flags runFlags, name word, arguments []word) (plan, *refusal) {
	switch {
	case flags.topLevel:
		return plan{}, refuseUnknownFolder()
	case around.hasScript(name.value) && !flags.binariesOnly:
		return c.runScript(around, name, arguments)
	}
	return c.runCommand(around, name, arguments)
}

// mayBeCommand reports whether Berry could run a name in a workspace, which is nil if it is not known.
func (c call) mayBeCommand(w *Workspace, name string) bool {
	if w != nil {
		return c.hasCommand(w, name)
	}
	return c.mayBeElsewhere() || slices.ContainsFunc(c.active(), func(w *Workspace) bool {
		return w.hasScript(name) || c.hasCommand(w, name)
	})
}

// mayBeElsewhere reports whether a call in a folder that is not known may be meant for another project.
func (c call) mayBeElsewhere() bool { return c.hasMoved || !c.where.isHere }

func (c call) execBerry(words []word) (plan, *refusal) {
	if len(words) > 0 && words[0].is("--") {
		words = words[1:]
	}
	switch {
	case len(words) == 0:
		return plan{}, refuseForm("lacks a command", "correct or remove it")
	case !words[0].isFixed:
		return plan{}, refuseVariable()
	case !needsQuotes(words[0].value) && !strings.Contains(words[0].value, "="):
		return c.exec(words)
	}
	// The first word is text for Berry's shell, and the others are appended to it.
	text := words[0].value
	if fields := strings.Fields(text); len(fields) > 0 && !needsQuotes(strings.Join(fields, "")) && !strings.Contains(fields[0], "=") &&
		!namesYarn(words[0]) && fields[0] != "run" {
		return c.exec(append(made(fields...), words[1:]...))
	}
	if len(words) > 1 || c.translator.getsArguments(c.site) || strings.Contains(text, "**") {
		return plan{}, refuseForm("runs text in Berry's shell", "write it as a script, and call that with `bun run`")
	}
	return c.exec(append(made("sh", "-c"), words[0]))
}

func (c call) dlx(words []word) (plan, *refusal) {
	command := made("bun", "x")
	var packages []word
	for len(words) > 0 && words[0].isFlag() {
		var f flag
		f, words = cutFlag(words, "-p", "--package")
		switch {
		case f.name == "-q" || f.name == "--quiet":
			command = append(command, made("--silent")...)
		case (f.name == "-p" || f.name == "--package") && f.argument != nil:
			packages = append(packages, *f.argument)
		case f.name != "--":
			return plan{}, refuseFlag(f.word)
		}
	}
	switch {
	case len(words) == 0:
		return plan{}, refuseForm("lacks a command", "correct or remove it")
	case len(packages) > 1:
		return plan{}, refuseForm("installs several packages, and `bun x` takes one", "declare them, and use `bun run`")
	case isYarn(words[0].value) || strings.Contains(words[0].value, "@yarnpkg/"):
		return plan{}, refuse(finding.ToolNeedsYarn, "`"+shorten(words[0].value)+"` is a tool for Yarn", "remove it")
	}
	if name := append(packages, words[0])[0]; c.hasOwnRegistry(name) {
		return plan{}, refuse(finding.DlxRegistry, shorten(packageName(name.value)))
	}
	if len(packages) == 1 {
		command = slices.Concat(command, made("-p"), []word{c.latest(packages[0]), words[0]})
	} else {
		command = append(command, c.latest(words[0]))
	}
	if refused := c.follow(words); refused != nil {
		return plan{}, refused
	}
	if !c.where.isHere {
		prefix, refused := c.bun("run")
		if refused != nil {
			return plan{}, refused
		}
		command = append(prefix, command...)
	}
	return planOf(command, words[1:])
}

// hasOwnRegistry reports whether Yarn may have taken a package from a registry that `bun x` does not know.
func (p *Project) hasOwnRegistry(name word) bool {
	scope, _, _ := strings.Cut(name.value, "/")
	return slices.Contains(p.OwnRegistries, "") || slices.Contains(p.OwnRegistries, scope) || !name.isFixed && len(p.OwnRegistries) > 0
}

// latest asks for a package's latest version, as dlx does, where `bun x` would take the project's own.
func (c call) latest(name word) word {
	if name.isFixed && len(c.Locked[name.value]) > 0 {
		return made(name.value + "@latest")[0]
	}
	return name
}
