package script

import (
	"cmp"
	"slices"
	"strings"

	"yarn2bun/internal/base/wordlist"
	"yarn2bun/internal/project/finding"
	"yarn2bun/pkg/model"
)

// An installer is a command that can put Yarn on a machine. Its lists are separated by spaces.
type installer struct {
	names string
	// verbs are the words between its name and the packages, without flags.
	verbs []string
	// needsGlobal means that it installs into the project unless it has -g.
	needsGlobal bool
	// bun is its name for Bun, with "@" at the end if a version follows. It is "" if it has no such package.
	bun string
}

var installers = []installer{
	{names: "npm pnpm", verbs: []string{"i", "install", "add"}, needsGlobal: true, bun: "bun@"},
	{names: "brew", verbs: []string{"install", "reinstall", "upgrade"}, bun: "oven-sh/bun/bun"},
	{names: "choco scoop", verbs: []string{"install"}, bun: "bun"},
	{names: "volta", verbs: []string{"install"}, bun: "bun@"},
	{names: "mise", verbs: []string{"use", "install"}, bun: "bun@"},
	{names: "asdf", verbs: []string{"plugin add", "plugin-add", "install", "global", "local", "set"}, bun: "bun"},
	{names: "apk", verbs: []string{"add"}},
	{names: "apt apt-get yum dnf microdnf zypper", verbs: []string{"install"}},
	{names: "corepack", verbs: []string{"enable", "prepare", "install", "use"}},
}

// installation returns the installer that a command is, and the indexes of the arguments that it installs.
func installation(c Command) (found installer, packages []int, ok bool) {
	i := slices.IndexFunc(installers, func(in installer) bool { return wordlist.Among(c.Name, in.names) })
	if i < 0 {
		return found, nil, false
	}
	found = installers[i]
	isGlobal := func(argument string) bool { return wordlist.Among(argument, "-g --global --location=global") }
	if found.needsGlobal && !slices.ContainsFunc(c.Arguments, isGlobal) {
		return found, nil, false
	}
	verb := ""
	for i, argument := range c.Arguments {
		switch {
		case strings.HasPrefix(argument, "-") || i > 0 && wordlist.Among(c.Arguments[i-1], "--install-directory --virtual --repository"):
		case !ok:
			verb = strings.TrimSpace(verb + " " + argument)
			ok = slices.Contains(found.verbs, verb)
		case c.Name != "asdf" || len(packages) == 0: // asdf takes a version or an address after the name
			packages = append(packages, i)
		}
	}
	return found, packages, ok
}

func packageName(argument string) string {
	if i := strings.IndexAny(argument[min(1, len(argument)):], "@="); i >= 0 {
		return argument[:i+1]
	}
	return argument
}

func isYarnPackage(argument string) bool {
	return wordlist.Among(packageName(argument), "yarn yarnpkg corepack @yarnpkg/cli-dist")
}

// ProvidesYarn reports whether a command installs, enables or sets up Yarn or Corepack, and does nothing else.
func ProvidesYarn(c Command) bool {
	if c.Name == "yarn" {
		return setsYarnUp(c.Arguments)
	}
	_, packages, ok := installation(c)
	isOther := func(i int) bool { return !isYarnPackage(c.Arguments[i]) }
	return ok && (len(packages) > 0 || c.Name == "corepack") && !slices.ContainsFunc(packages, isOther)
}

// ProvidesBun reports whether a command installs Bun, or fetches the script that does.
func ProvidesBun(c Command) bool {
	if wordlist.Among(c.Name, "curl wget irm iwr powershell pwsh") {
		return slices.ContainsFunc(c.Arguments, func(argument string) bool {
			return strings.Contains(argument, "bun.sh/install") || strings.Contains(argument, "bun.com/install")
		})
	}
	_, packages, _ := installation(c)
	return slices.ContainsFunc(packages, func(i int) bool { return wordlist.Among(packageName(c.Arguments[i]), "bun oven-sh/bun/bun") })
}

// setsYarnUp reports whether the arguments of a call only choose Yarn's release, or how it does its work.
func setsYarnUp(arguments []string) bool {
	words := slices.DeleteFunc(slices.Clone(arguments), func(argument string) bool { return strings.HasPrefix(argument, "-") })
	if len(words) < 2 {
		return false
	}
	switch words[0] + " " + words[1] {
	case "set version", "policies set-version":
		return true
	case "global add":
		return len(words) == 3 && isYarnPackage(words[2])
	case "plugin import":
		const official = "workspace-tools interactive-tools typescript exec stage"
		return len(words) == 3 && wordlist.Among(strings.TrimPrefix(words[2], "@yarnpkg/plugin-"), official)
	case "config set", "config unset", "config delete":
		// Bun's install has these values anyway.
		const usual = "nodeLinker=node-modules python=python3 python=/usr/bin/python3"
		return len(words) > 2 && (isHarmlessSetting(words[2]) || wordlist.Among(strings.Join(words[2:], "="), usual))
	}
	return false
}

// isHarmlessSetting reports whether a setting, in any of its spellings, only concerns Yarn's output, checks or speed.
func isHarmlessSetting(name string) bool {
	const harmless = "networktimeout httptimeout httpretry networkconcurrency childconcurrency enabletelemetry " +
		"ignoreengines cachefolder globalfolder enableglobalcache enablemirror compressionlevel checksumbehavior nmmode " +
		"enablehardenedmode enableprogressbars enablecolors enableinlinebuilds enabletimers enablehyperlinks progress " +
		"noprogress emoji preferoffline disableselfupdatecheck workspacesexperimental enableimmutablecache ignorepath"
	return wordlist.Among(strings.ToLower(strings.NewReplacer("-", "", "_", "").Replace(name)), harmless)
}

// An assumption is what a translation takes for granted about the text as a whole. If it turns out to be false, the
// text is translated again.
type assumption struct {
	// yarnGoes means that no call of Yarn stays, so that all which only serves Yarn can go.
	yarnGoes bool
	// needsBoth means that some calls stay, and others become Bun's.
	needsBoth bool
	// servesOthers means that the text may provide Yarn for a project that is not moved.
	servesOthers bool
	wasUsed      bool
}

func (t *translator) yarnGoes() bool {
	t.assumed.wasUsed = true
	return t.assumed.yarnGoes
}

// bunTakesOver reports whether what installs Yarn, or looks for it, may do so for Bun instead.
func (t *translator) bunTakesOver() bool { return t.yarnGoes() && !t.assumed.servesOthers }

// isNeedlessSetup reports whether a command provides Yarn, and need not provide Bun in its place.
func (t *translator) isNeedlessSetup(c Command) bool {
	if t.at.KeepsSetup || !ProvidesYarn(c) || t.isInOtherProject() || t.enablesOthers(c) || !t.bunTakesOver() {
		return false
	}
	onlyAddsCorepack := c.Name != "corepack" && !slices.ContainsFunc(c.Arguments, func(a string) bool { return packageName(a) == "yarn" }) &&
		slices.ContainsFunc(c.Arguments, func(a string) bool { return packageName(a) == "corepack" })
	return c.Name == "yarn" || t.isScript() || onlyAddsCorepack || t.hasBun && c.Name != "asdf"
}

// enablesOthers reports whether Corepack may be there for pnpm too.
func (t *translator) enablesOthers(c Command) bool {
	return t.textHas("pnpm") && (c.Name == "corepack" && len(c.Arguments) == 1 || slices.ContainsFunc(c.Arguments, func(a string) bool {
		return packageName(a) == "corepack"
	}))
}

// setup translates a command that installs Yarn on the machine, and reports whether this is one.
func (t *translator) setup(words []word, at site) bool {
	c := t.describe(commandName(words[0].value), words)
	if ProvidesBun(c) {
		t.hasBun, t.result.ProvidesBun = true, true
	}
	in, packages, ok := installation(c)
	yarns := slices.DeleteFunc(slices.Clone(packages), func(i int) bool { return !isYarnPackage(c.Arguments[i]) })
	if !ok || words[0].isMade() || len(yarns) == 0 && !ProvidesYarn(c) {
		return ok
	}
	// The same command without its other packages tells whether the caller wants Yarn's setup gone.
	alone := c
	alone.Arguments = nil
	for i, argument := range c.Arguments {
		if !slices.Contains(packages, i) || slices.Contains(yarns, i) {
			alone.Arguments = append(alone.Arguments, argument)
		}
	}
	switch {
	case t.IsObsolete != nil && t.IsObsolete(alone), t.isNeedlessSetup(alone):
		t.replacePackages(words, yarns, t.nodeInPlaceOfYarn(c))
	case t.at.KeepsSetup || t.isInOtherProject():
	case t.bunTakesOver() && !t.enablesOthers(c):
		t.installBun(in, words, yarns, len(yarns) == len(packages), at)
	case (t.assumed.needsBoth || t.bunTakesOver()) && !t.hasBun && !t.isScript() && !t.textHas("-g bun"):
		t.addBun(words, at)
	}
	return true
}

// nodeInPlaceOfYarn returns the package that must be named once Yarn is not, since Alpine's Yarn brings Node.js.
func (t *translator) nodeInPlaceOfYarn(c Command) string {
	if c.Name == "apk" && !t.textHas("nodejs") && !t.textHas(" npm") {
		return "nodejs"
	}
	return ""
}

// replacePackages puts one package, or none, in place of the arguments at some indexes.
func (t *translator) replacePackages(words []word, indexes []int, name string) {
	for _, i := range indexes {
		if w := words[i+1]; name != "" {
			t.replaceAll(model.UseSetting, w.start, w.end, name, "")
		} else if t.areAdjacent(words[i], w) {
			t.replaceAll(model.UseSetting, words[i].end, w.end, "", "Yarn is no longer needed")
		}
		name = ""
	}
}

// bunPackage returns an installer's name for the release of Bun. A reader is not given a version that would go stale.
func (t *translator) bunPackage(name string) string {
	if !strings.HasSuffix(name, "@") || t.at.IsDocument {
		return strings.TrimSuffix(name, "@")
	}
	return name + cmp.Or(t.BunVersion, t.Target.Version())
}

func (t *translator) installBun(in installer, words []word, yarns []int, isAlone bool, at site) {
	last := words[len(words)-1]
	switch {
	case words[0].is("corepack"):
		t.replaceAll(model.UseSetting, words[0].start, last.end, "npm install -g "+t.bunPackage("bun@"), "")
	case words[0].is("asdf"):
		text := "bun"
		if yarns[0]+2 < len(words) && !strings.HasPrefix(words[1].value, "plugin") {
			text += " " + cmp.Or(t.BunVersion, t.Target.Version())
		}
		t.replaceAll(model.UseSetting, words[yarns[0]+1].start, last.end, text, "")
	case in.bun != "":
		t.replacePackages(words, yarns, t.bunPackage(in.bun))
	// The system has no package of Bun, so npm installs it. NodeSource's Node.js has npm, and conflicts with the system's.
	case !t.textHas("nodesource") && !slices.ContainsFunc(words, func(w word) bool { return w.is("npm") }):
		t.replacePackages(words, yarns, "npm")
		t.addBun(words, at)
		return
	case isAlone:
		t.replaceAll(model.UseSetting, words[0].start, last.end, "npm install -g "+t.bunPackage("bun@"), "")
	default:
		t.replacePackages(words, yarns, "")
		t.addBun(words, at)
		return
	}
	t.hasBun, t.result.ProvidesBun = true, true
}

// addBun puts a command that installs Bun after a command.
func (t *translator) addBun(words []word, at site) {
	if !at.takesNext || t.at.NoPOSIX {
		t.leave(words[0].start, finding.ToolNeedsYarn, "this installs Yarn, and the commands after it now need Bun", "install Bun here")
		return
	}
	end, command := words[len(words)-1].end, "npm install -g "+t.bunPackage("bun@")
	if at.isSudo {
		command = "sudo " + command
	}
	t.replace(model.UseSetting, end, end, " && "+command, "the calls of yarn become Bun's")
	t.hasBun, t.result.ProvidesBun = true, true
}
