package script

import (
	"strings"

	"yarn2bun/internal/project/finding"
)

// ownCommand handles the commands of Yarn that run no script and install nothing. Few have a sure equivalent.
func (c call) ownCommand(words []word) (plan, *refusal) {
	line := strings.Join(values(words), " ")
	switch {
	case !c.where.isHere:
	case line == "cache dir", line == "config get cacheFolder":
		return planOf(made("bun", "pm", "cache"), nil)
	case line == "cache clean", line == "cache clean --all", line == "cache clean --force", line == "cache clean --mirror":
		return planOf(made("bun", "pm", "cache", "rm"), nil)
	case line == "bin" && !c.isBerry() && (c.folder == c.Root || len(c.active()) == 1):
		return planOf(made("bun", "pm", "bin"), nil)
	case len(words) == 2 && words[0].is("bin") && !words[1].isFlag():
		return c.findCommand(c.packageAround(c.folder), made("which")[0], words[1:])
	case len(words) == 2 && words[0].is("why") && !words[1].isFlag() && !c.isRead:
		return planOf(made("bun", "why"), words[1:])
	}
	return plan{}, c.refuseCommand(words)
}

// refuseCommand refuses one of Yarn's own commands. It names no argument, since that may be a secret.
func (c call) refuseCommand(words []word) *refusal {
	name := words[0].value
	hasSubcommands := isAmong(name, "npm workspaces config global set plugin cache policies licenses")
	if hasSubcommands && len(words) > 1 && !words[1].isFlag() && words[1].isFixed {
		name += " " + words[1].value
	}
	return refuse(finding.YarnCommand, shorten(name), c.adviceFor(words))
}

func (c call) printVersion() (plan, *refusal) {
	if c.isRead {
		return plan{}, refuseForm("gives Yarn's version to something that reads it", "use `bun --version`, and adapt what reads it")
	}
	return planOf(made("bun", "--version"), nil)
}

func (c call) adviceFor(words []word) string {
	name := words[0].value
	if name == "npm" && len(words) > 1 {
		name = words[1].value
	}
	switch name {
	case "version":
		return "see `bun pm version`, which has other flags"
	case "publish":
		return "see `bun publish`, which has other flags and takes its login from .npmrc"
	case "pack":
		return "see `bun pm pack`, which names the file otherwise"
	case "audit":
		return "see `bun audit`, which has other flags and exit codes"
	case "up", "upgrade", "upgrade-interactive", "upgradeInteractive":
		return "see `bun update`"
	case "outdated", "link", "unlink", "create", "init", "info", "why", "patch":
		return "see `bun " + name + "`, which has other flags and output"
	case "list":
		return "see `bun pm ls`"
	case "global":
		return "see `bun add --global`, which installs into ~/.bun/bin"
	case "config":
		return "put the setting into bunfig.toml or .npmrc, or remove the call"
	case "check":
		return "`bun install --frozen-lockfile` checks the lockfile"
	case "rebuild":
		return "`bun install --force` runs the install scripts again"
	case "dedupe":
		if !c.Target.IsOld() {
			return "see `bun dedupe`, which has other flags"
		}
	case "workspaces":
		return "read the workspaces from package.json, or use `bun run --filter`"
	case "set", "policies", "plugin", "unplug", "autoclean", "import":
		return "remove the call, which only concerns Yarn"
	case "login", "logout", "whoami", "tag", "owner", "access", "team":
		return "use npm's command for this"
	}
	return "remove the call, or find what does its job without Yarn"
}
