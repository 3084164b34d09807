package script

import (
	"slices"
	"strings"

	"yarn2bun/internal/base/wordlist"
	"yarn2bun/internal/project/finding"
)

func (c call) installClassic(flags []flag, words []word) (plan, *refusal) {
	for len(words) > 0 {
		if !words[0].isFlag() {
			return plan{}, refuseInstallArgument()
		}
		var f flag
		f, words = cutClassicFlag(words)
		flags = append(flags, f)
	}
	var options []word
	isDecided := false
	for _, f := range flags {
		isDecided = isDecided || f.name == "--production" || f.name == "--prod"
		if f.name == "--cwd" && f.argument != nil {
			var refused *refusal
			if c, refused = c.under(*f.argument); refused != nil {
				return plan{}, refused
			}
			continue
		}
		option, ok := c.classicInstallOption(f)
		if !ok {
			return plan{}, refuseFlag(f.word)
		}
		options = append(options, option...)
	}
	if !isDecided {
		options = c.withEnvironment(options)
	}
	return c.install(options)
}

func refuseInstallArgument() *refusal {
	return refuse(finding.CallFromVariable, "the arguments of an install", "write `bun install` with Bun's flags")
}

// classicInstallOption returns Bun's words for a flag of Yarn v1's install.
func (c call) classicInstallOption(f flag) ([]word, bool) {
	switch f.name {
	case "--frozen-lockfile", "--ignore-scripts", "--force", "--verbose", "--silent", "--no-progress":
		return made(f.name), true
	case "-s":
		return made("--silent"), true
	case "--pure-lockfile":
		return made("--no-save"), true
	case "--ignore-optional":
		return made("--omit=optional"), true
	case "--offline":
		return made(f.name), !c.Target.IsOld()
	case "--production", "--prod":
		if f.argument == nil || f.argument.is("true") {
			return made("--production"), true
		}
		return nil, f.argument.is("false")
	case "--cache-folder", "--preferred-cache-folder":
		return withValue("--cache-dir", f)
	case "--registry", "--network-concurrency":
		return withValue(f.name, f)
	case "--mutex", "--link-duplicates", "--disable-pnp", "--update-checksums", "--global-folder", "--link-folder":
		return nil, true
	case "--json":
		return nil, !c.isRead
	}
	const withoutEquivalent = "--enable-pnp --pnp --flat --focus --https-proxy --proxy --ignore-platform --modules-folder " +
		"--no-bin-links --no-default-rc --no-lockfile --otp --use-yarnrc --version --help --audit --global --cwd"
	// Yarn ignores a long flag that it does not know.
	isUnknown := strings.HasPrefix(f.name, "--") && !needsQuotes(f.name) && !strings.HasPrefix(f.name, "--save") && f.name != "--"
	return nil, changesNoResult(f.name) || isUnknown && !wordlist.Among(f.name, withoutEquivalent)
}

func withValue(name string, f flag) ([]word, bool) {
	if f.argument == nil {
		return nil, false
	}
	return append(made(name), *f.argument), true
}

func (c call) installBerry(words []word) (plan, *refusal) {
	isFrozen := c.isImmutable(c.at.ImmutableInstalls) && !c.at.IsDocument
	var options []word
	for len(words) > 0 {
		if !words[0].isFlag() {
			return plan{}, refuseInstallArgument()
		}
		var f flag
		f, words = cutFlag(words, "--mode", "--network-timeout", "--cache-folder", "--registry")
		switch f.name {
		case "--immutable", "--frozen-lockfile":
			isFrozen = true
		case "--no-immutable":
			isFrozen = false
		case "--silent":
			options = append(options, made(f.name)...)
		case "--skip-builds":
			options = append(options, made("--ignore-scripts")...)
		case "--immutable-cache", "--no-immutable-cache", "--check-cache", "--check-resolutions", "--refresh-lockfile",
			"--inline-builds", "--non-interactive", "--prefer-offline", "--ignore-engines", "--network-timeout":
		default:
			switch {
			case f.name == "--json" && !c.isRead:
			case f.name == "--mode" && f.argument != nil && f.argument.is("skip-build"):
				options = append(options, made("--ignore-scripts")...)
			case f.name == "--mode" && f.argument != nil && f.argument.is("update-lockfile"):
				options, isFrozen = append(options, made("--lockfile-only")...), false
			default:
				return plan{}, refuseFlag(f.word)
			}
		}
	}
	if isFrozen {
		options = append(made("--frozen-lockfile"), options...)
	}
	return c.install(options)
}

// focus is `yarn workspaces focus`, which installs for some workspaces and those that they depend on.
func (c call) focus(words []word) (plan, *refusal) {
	var options []word
	var chosen []*Workspace
	isAll := len(c.active()) == 1
	for _, w := range words {
		switch member := c.workspaceNamed(w.value); {
		case w.is("--production"):
			options = made("--production")
		case w.is("-A") || w.is("--all"):
			isAll = true
		case w.isFlag():
			return plan{}, refuseFlag(w)
		case member == nil:
			return plan{}, refuseForm("names no workspace that is known here", "write `bun install --filter NAME`")
		default:
			chosen = append(chosen, member)
		}
	}
	if isAll {
		return c.install(options)
	}
	if len(chosen) == 0 {
		around := c.packageAround(c.where.folder)
		if !c.isWorkspace(around) {
			return plan{}, refuse(finding.CallInUnknownFolder, "write `bun install --filter NAME`")
		}
		chosen = []*Workspace{around}
	}
	var filters []word
	for _, w := range c.withDependencies(chosen, len(options) == 0) {
		if c.isRoot(w) || w.Name == "" {
			return c.install(options) // more than Yarn installed, but nothing less
		}
		filters = append(filters, made("--filter", w.Name)...)
	}
	return c.install(append(options, filters...))
}

func (c call) install(options []word) (plan, *refusal) {
	if refused := c.refuseInstallInInstall(); refused != nil {
		return plan{}, refused
	}
	if c.translator.getsArguments(c.site) {
		return plan{}, refuseInstallArgument()
	}
	if c.at.IgnoresScripts && !hasFlag(options, "--ignore-scripts") {
		options = append(options, made("--ignore-scripts")...)
	}
	command, refused := c.bun("install", options...)
	if refused != nil {
		return plan{}, refused
	}
	isProduction, isPartial := hasFlag(options, "--production"), hasFlag(options, "--filter")
	if !hasFlag(options, "--ignore-scripts") {
		command = append(c.variablesForGuards(isProduction), command...)
	}
	p := plan{steps: []step{{command: command}}, installs: true}
	if !isProduction {
		c.isInstalled = c.isInstalled || !isPartial
		return p, nil
	}
	return c.forProduction(p, isPartial), nil
}

// refuseInstallInInstall keeps an install from starting itself without end.
func (c call) refuseInstallInInstall() *refusal {
	around := c.packageAround(c.where.folder)
	isElsewhere := around != nil && (!c.isWorkspace(around) || c.isScript() && c.home != c.Project)
	isInInstall := c.runsAtInstall[c.script()] || c.isFileOfInstall()
	if isElsewhere || !isInInstall {
		return nil
	}
	if around == nil {
		const advice = "write `bun install` if that is another project"
		return refuse(finding.InstallInInstall, "in a folder that is not known here", advice)
	}
	return refuse(finding.InstallInInstall, "which would start it again", "remove the call, since Bun installs all workspaces")
}

// changeDependencies is `yarn add` and `yarn remove`.
func (c call) changeDependencies(command string, words []word) (plan, *refusal) {
	var arguments []word
	for _, w := range words {
		switch w.value {
		case "-W", "--ignore-workspace-root-check", "--ignore-engines", "--non-interactive":
		case "-D", "--dev":
			arguments = append(arguments, made("--dev")...)
		case "-P", "--peer":
			arguments = append(arguments, made("--peer")...)
		case "-O", "--optional":
			arguments = append(arguments, made("--optional")...)
		case "-E", "--exact":
			arguments = append(arguments, made("--exact")...)
		case "--no-progress", "--prefer-offline":
		case "--ignore-scripts", "--silent", "--force":
			arguments = append(arguments, w)
		default:
			if w.isFlag() {
				return plan{}, refuseFlag(w)
			}
			if hasYarnProtocol(w.value) {
				return plan{}, refuseForm("has a kind of range that Bun reads otherwise", "write `bun "+command+"` by hand")
			}
			arguments = append(arguments, w)
		}
	}
	if refused := c.refuseInstallInInstall(); refused != nil {
		return plan{}, refused
	}
	head, refused := c.bun(command)
	return plan{steps: []step{{head, arguments}}, installs: true}, refused
}

func hasYarnProtocol(specifier string) bool {
	return slices.ContainsFunc([]string{"link:", "portal:", "patch:", "exec:"}, func(protocol string) bool {
		return strings.Contains(specifier, protocol)
	})
}
