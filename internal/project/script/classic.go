package script

import (
	"slices"
	"strings"

	"yarn2bun/internal/base/wordlist"
)

// classicCommands are those for ownCommand.
const classicCommands = "access audit autoclean bin cache check config create generate-lock-entry generateLockEntry global " +
	"help import info init licenses link list login logout outdated owner pack policies publish tag team unlink unplug " +
	"upgrade upgrade-interactive upgradeInteractive version versions why"

// classicValued returns the flags of Yarn v1 that take the next word as their value.
func classicValued() []string {
	return []string{
		"--cwd", "--cache-folder", "--preferred-cache-folder", "--global-folder", "--link-folder", "--modules-folder",
		"--mutex", "--network-concurrency", "--network-timeout", "--otp", "--proxy", "--https-proxy", "--registry",
		"--use-yarnrc",
	}
}

// cutClassicFlag is cutFlag, and also knows the flags whose value may be left out.
func cutClassicFlag(words []word) (flag, []word) {
	valued := classicValued()
	if len(words) > 1 && (words[1].is("true") || words[1].is("false")) {
		valued = append(valued, "--production", "--prod", "--emoji", "--scripts-prepend-node-path")
	}
	return cutFlag(words, valued...)
}

// changesNoResult reports whether a flag of Yarn v1 only concerns its output, its checks or its use of the network.
func changesNoResult(name string) bool {
	switch name {
	case "--non-interactive", "--no-progress", "--ignore-engines", "--emoji", "--no-emoji", "--no-node-version-check",
		"--prefer-offline", "--network-timeout", "--check-files", "--skip-integrity-check", "--scripts-prepend-node-path",
		"--har", "--strict-semver":
		return true
	}
	return false
}

// readClassic reads the words after `yarn` as Yarn v1 does.
func (c call) readClassic(words []word) (plan, *refusal) {
	var flags []flag
	for len(words) > 0 && words[0].isFlag() && !words[0].is("--") {
		var f flag
		f, words = cutClassicFlag(words)
		flags = append(flags, f)
	}
	if len(words) == 0 {
		if len(flags) == 1 && (flags[0].name == "-v" || flags[0].name == "--version") {
			return c.printVersion()
		}
		return c.installClassic(flags, nil)
	}
	command, rest := words[0], words[1:]
	if command.is("install") {
		return c.installClassic(flags, rest)
	}
	c, refused := c.withClassicFlags(flags)
	if refused != nil {
		return plan{}, refused
	}
	switch command.value {
	case "run":
		c.saysRun = true
		return c.runClassic(rest)
	case "workspace":
		return c.workspaceClassic(rest)
	case "workspaces":
		return c.workspacesClassic(rest)
	case "exec":
		return c.execClassic(rest)
	case "node":
		return c.nodeClassic(rest)
	case "add", "remove":
		return c.changeDependencies(command.value, rest)
	case "set":
		if len(rest) > 0 && rest[0].is("version") {
			return c.ownCommand(words)
		}
	}
	if wordlist.Among(command.value, classicCommands+" --") {
		return c.ownCommand(words)
	}
	return c.runClassic(words)
}

// withClassicFlags applies the flags of a call that is no install.
func (c call) withClassicFlags(flags []flag) (call, *refusal) {
	var refused *refusal
	for _, f := range flags {
		switch f.name {
		case "--cwd":
			if f.argument == nil {
				return c, refuseFlag(f.word)
			}
			c, refused = c.under(*f.argument)
		case "-s", "--silent":
			c.isSilent = true
		case "--verbose", "--offline", "--frozen-lockfile", "--pure-lockfile":
		default:
			if !changesNoResult(f.name) {
				refused = refuseFlag(f.word)
			}
		}
		if refused != nil {
			return c, refused
		}
	}
	return c, nil
}

// withoutDashes returns the arguments that Yarn v1 passes on. It drops the first "--", and takes any flag before
// that for one of its own.
func withoutDashes(words []word) ([]word, *refusal) {
	at := slices.IndexFunc(words, func(w word) bool { return w.is("--") })
	if at < 0 {
		return words, nil
	}
	if slices.ContainsFunc(words[:at], word.isFlag) {
		const advice = "write `bun run` with the flags that the script should get"
		return nil, refuseForm("has flags before --, which Yarn keeps for itself", advice)
	}
	return slices.Delete(slices.Clone(words), at, at+1), nil
}

func (c call) runClassic(words []word) (plan, *refusal) {
	if len(words) > 0 && (words[0].is("-s") || words[0].is("--silent")) {
		c.isSilent, words = true, words[1:]
	}
	words, refused := withoutDashes(words)
	switch {
	case refused != nil:
		return plan{}, refused
	case len(words) == 0:
		return plan{}, refuseForm("asks which script to run", "name the script after `bun run`")
	case words[0].isFlag():
		return plan{}, refuseFlag(words[0])
	}
	name, arguments := words[0], words[1:]
	if !name.isFixed {
		return c.runVariable(name, arguments)
	}
	around := c.packageAround(c.where.folder)
	if around != nil && around.hasScript(name.value) {
		return c.runScript(around, name, arguments)
	}
	if strings.ContainsAny(name.value, "{%") { // a placeholder of xargs or find
		return plan{}, refuseVariable()
	}
	if name.is("env") {
		return plan{}, refuseForm("prints Yarn's variables as JSON", "use `bun run env`, which prints them as lines")
	}
	if around != nil {
		c = c.in(around.Path) // Yarn v1 runs commands beside the package.json too
	}
	return c.runCommand(around, name, arguments)
}

func (c call) workspaceClassic(words []word) (plan, *refusal) {
	words, refused := withoutDashes(words)
	if refused != nil {
		return plan{}, refused
	}
	return c.inWorkspace(words)
}

func (c call) workspacesClassic(words []word) (plan, *refusal) {
	if len(words) == 0 || !words[0].is("run") {
		return c.ownCommand(append(made("workspaces"), words...))
	}
	words, refused := withoutDashes(words)
	if refused != nil {
		return plan{}, refused
	}
	return c.inEach(c.classicOrder(), words, foreach{})
}

func (c call) execClassic(words []word) (plan, *refusal) {
	if !slices.ContainsFunc(words, func(w word) bool { return w.is("--") }) {
		words = append(slices.Clone(words), made("--")...)
	}
	words, refused := withoutDashes(words)
	if refused != nil || len(words) == 0 {
		return plan{}, refuseForm("has flags that Yarn keeps for itself", "write `bun run` with the flags that the command should get")
	}
	if c.where.written != nil { // the command stays in the shell's folder
		return plan{}, refuseForm("finds a command in one folder and runs it in another", "write the call for Bun by hand")
	}
	return c.exec(words)
}

func (c call) nodeClassic(words []word) (plan, *refusal) {
	words, refused := withoutDashes(words)
	if refused != nil {
		return plan{}, refused
	}
	if len(words) > 0 && strings.HasPrefix(words[0].value, "--into") {
		return plan{}, refuseFlag(words[0])
	}
	if around := c.packageAround(c.where.folder); around != nil {
		c = c.in(around.Path)
	}
	return c.exec(append(made("node"), words...))
}
