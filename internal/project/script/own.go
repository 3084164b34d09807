package script

import (
	"cmp"
	"slices"
	"strings"

	"yarn2bun/internal/base/wordlist"
	"yarn2bun/internal/project/finding"
)

// ownCommand handles the commands of Yarn that are neither a script nor an install.
func (c call) ownCommand(words []word) (plan, *refusal) {
	rule, rest := c.ruleFor(words)
	name := strings.Join(values(words[:len(words)-len(rest)]), " ")
	if rule.bun == "" && !wordlist.Among(name, "pack publish version bin create config") && name != "npm publish" {
		return plan{}, c.refuseCommand(words)
	}
	if name == "version" && c.getsVersionFromCaller(rest) {
		return c.version(rest)
	}
	if c.translator.getsArguments(c.site) && !c.areFlagsOfCallersKept(rule) {
		return plan{}, refuse(finding.CallFromVariable, "its flags", "write the call for Bun by hand")
	}
	switch name {
	case "pack":
		return c.pack(rest)
	case "publish", "npm publish":
		return c.publish(rest)
	case "version":
		return c.version(rest)
	case "bin":
		return c.bin(words)
	case "create":
		return c.create(rest)
	case "config":
		return c.config(words)
	}
	if !c.meets(rule.needs) {
		return plan{}, c.refuseCommand(words)
	}
	if rule.needs&noInstall != 0 {
		if refused := c.refuseInstallInInstall(); refused != nil {
			return plan{}, refused
		}
	}
	switch rule.bun {
	case "bun audit":
		return c.audit(rule, words, rest)
	case "bun dedupe":
		c.checkDuplicates(c.Project, c.start)
	}
	return c.byRule(rule, words, rest)
}

// areFlagsOfCallersKept reports whether all that other scripts append to this one means the same to Bun's command.
func (c call) areFlagsOfCallersKept(rule commandRule) bool {
	isChanged := func(argument string) bool {
		return !slices.ContainsFunc(rule.flags, func(f flagRule) bool { return f.bun == argument && wordlist.Among(argument, f.names) })
	}
	return !c.site.getsArguments && !c.at.TakesArguments && !slices.ContainsFunc(c.appended[c.script()], isChanged)
}

// ruleFor returns the rule of the command that words start with, and the words after its name.
func (c call) ruleFor(words []word) (commandRule, []word) {
	given := values(words)
	for _, rule := range commandRules {
		for name := range strings.SplitSeq(rule.names, ",") {
			parts := strings.Fields(name)
			if cmp.Or(rule.dialect, c.Dialect) == c.Dialect && slices.Equal(parts, given[:min(len(parts), len(given))]) {
				return rule, words[len(parts):]
			}
		}
	}
	return commandRule{}, words[1:]
}

func (c call) meets(n needs) bool {
	if n&newBun != 0 && c.Target.IsOld() || n&shellFolder != 0 && !c.where.isHere {
		return false
	}
	return c.at.IsDocument || n&aDocument == 0 && (n&aReader == 0 || !c.isRead) && (n&oneWorkspace == 0 || len(c.active()) == 1)
}

func (c call) byRule(rule commandRule, words, rest []word) (plan, *refusal) {
	flags, operands, refused := c.translateFlags(rule.flags, rest)
	switch {
	case refused != nil:
		return plan{}, refused
	case rule.operands == noOperands && len(operands) > 0, rule.operands == needOperands && len(operands) == 0:
		return plan{}, c.refuseCommand(words)
	case rule.needs&anyFolder != 0 && slices.ContainsFunc(values(operands), isYarnPackage): // yarn global add yarn pm2
		return plan{}, c.refuseCommand(words)
	case rule.names == "global add" && slices.ContainsFunc(operands, c.hasOwnRegistry) && !c.at.IsDocument:
		return plan{}, refuseForm("installs globally from your own registry", "write `npm install -g` with that --registry")
	case rule.operands == dropOperands:
		operands = nil
	}
	var cwd []word
	if rule.needs&anyFolder == 0 {
		cwd, refused = c.cwdFlag()
	}
	command := slices.Concat(made(strings.Fields(rule.bun)...), cwd, flags, operands)
	if len(cwd) > 0 && c.Target.IsOld() { // where many commands change the folder twice
		command = slices.Concat(made("bun", "run"), cwd, made(strings.Fields(rule.bun)...), flags, operands)
	}
	return plan{steps: []step{{command: command}}, installs: rule.needs&noInstall != 0}, refused
}

// translateFlags returns Bun's flags for those among the words, and the other words.
func (c call) translateFlags(rules []flagRule, words []word) (flags, operands []word, refused *refusal) {
	var valued []string
	for _, rule := range rules {
		if rule.isValued {
			valued = append(valued, strings.Fields(rule.names)...)
		}
	}
	if !c.isBerry() {
		valued = append(valued, classicValued()...)
	}
	for len(words) > 0 {
		if !words[0].isFlag() {
			operands, words = append(operands, words[0]), words[1:]
			continue
		}
		var f flag
		f, words = cutFlag(words, valued...)
		i := slices.IndexFunc(rules, func(rule flagRule) bool { return wordlist.Among(f.name, rule.names) })
		switch {
		case i < 0 && !c.isBerry() && (changesNoResult(f.name) || wordlist.Among(f.name, "-s --silent --verbose")):
		case i < 0, rules[i].needsNewBun && c.Target.IsOld(), rules[i].isValued != (f.argument != nil):
			return nil, nil, refuseFlag(f.word)
		case rules[i].bun != "" && f.argument != nil:
			flags = append(flags, made(rules[i].bun)[0], *f.argument)
		case rules[i].bun != "":
			flags = append(flags, made(strings.Fields(rules[i].bun)...)...)
		}
	}
	return flags, operands, nil
}

// refuseCommand refuses one of Yarn's own commands. It names no argument, since that may be a secret.
func (c call) refuseCommand(words []word) *refusal {
	name := words[0].value
	hasSubcommands := wordlist.Among(name, "npm workspaces config global set plugin cache policies licenses")
	if hasSubcommands && len(words) > 1 && !words[1].isFlag() && words[1].isFixed {
		name += " " + words[1].value
	}
	rule, _ := c.ruleFor(words)
	advice := cmp.Or(rule.advice, "remove the call, or find what does its job without Yarn")
	switch {
	case rule.needs&newBun != 0 && c.Target.IsOld():
		advice = "see `" + rule.bun + "`, which came with Bun 1.5"
	case rule.bun != "":
		advice = "see `" + rule.bun + "`, which has other flags, output and exit codes"
	}
	return refuse(finding.YarnCommand, shorten(name), advice)
}

func (c call) printVersion() (plan, *refusal) {
	if c.isRead {
		return plan{}, refuseForm("gives Yarn's version to something that reads it", "use `bun --version`, and adapt what reads it")
	}
	return planOf(made("bun", "--version"), nil)
}

func (c call) bin(words []word) (plan, *refusal) {
	switch {
	case !c.where.isHere:
	case len(words) == 1 && !c.isBerry() && (c.folder == c.Root || len(c.active()) == 1):
		return planOf(made("bun", "pm", "bin"), nil)
	case len(words) == 2 && !words[1].isFlag() && !words[1].is("yarn"):
		return c.findCommand(c.packageAround(c.folder), made("which")[0], words[1:])
	}
	return plan{}, c.refuseCommand(words)
}

// audit keeps the choice of packages. Bun always looks at the whole lockfile, and Berry only with --recursive.
func (c call) audit(rule commandRule, words, rest []word) (plan, *refusal) {
	line := " " + strings.ReplaceAll(strings.Join(values(rest), " "), "=", " ") + " "
	isWhole := strings.Contains(line, " --recursive ") || strings.Contains(line, "R ") || strings.Contains(line, " -R")
	if c.isBerry() && !isWhole && !c.at.IsDocument || strings.Contains(line, " info ") {
		return plan{}, c.refuseCommand(words)
	}
	for _, choice := range []string{" --groups dependencies ", " --environment production "} {
		if strings.Contains(line, choice) && !c.Target.IsOld() {
			rule.bun += " --production"
			rule.flags = append(slices.Clip(rule.flags), flagRule{names: strings.Fields(choice)[0], isValued: true})
		}
	}
	return c.byRule(rule, words, rest)
}

// create is `yarn create NAME`, which runs the package create-NAME. `bun create` has templates of its own.
func (c call) create(words []word) (plan, *refusal) {
	if len(words) == 0 || words[0].isFlag() || !words[0].isFixed {
		return plan{}, c.refuseCommand(made("create"))
	}
	name := "create-" + words[0].value
	if scope, rest, hasName := strings.Cut(words[0].value, "/"); hasName {
		name = scope + "/create-" + rest
	} else if strings.HasPrefix(scope, "@") {
		return plan{}, c.refuseCommand(made("create"))
	}
	return c.dlx(append(made(name), words[1:]...))
}

// config translates the settings that Yarn shares with npm, which Bun reads from .npmrc.
func (c call) config(words []word) (plan, *refusal) {
	if len(words) != 4 || !words[1].is("set") {
		return plan{}, c.refuseCommand(words)
	}
	key := words[2].value
	if c.isBerry() && wordlist.Among(key, "httpsCaFilePath caFilePath") && strings.HasPrefix(words[3].value, "/") {
		return planOf(made("npm", "config", "set", "cafile"), words[3:])
	}
	isForOneRegistry := strings.HasSuffix(key, ":registry") || strings.HasSuffix(key, ":_authToken")
	if c.isBerry() || !wordlist.Among(key, "registry cafile") && !isForOneRegistry {
		return plan{}, c.refuseCommand(words)
	}
	return planOf(made("npm", "config", "set"), words[2:])
}
