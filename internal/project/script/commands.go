package script

import "yarn2bun/pkg/model"

// A commandRule says what becomes of one of Yarn's own commands. The first rule that fits a call counts.
type commandRule struct {
	// dialect is "" for both.
	dialect model.Dialect
	// names are the command's spellings, separated by commas. A name also stands for the longer ones that start with it.
	names string
	// bun is the command that takes its place. If it is "", code does the job, or the call is listed with the advice.
	bun      string
	flags    []flagRule
	operands operandRule
	needs    needs
	advice   string
}

// A flagRule says what becomes of a flag. A flag without a rule is listed.
type flagRule struct {
	// names are separated by spaces.
	names string
	// bun is "" for a flag that is harmless, and so is dropped.
	bun      string
	isValued bool
	// needsNewBun means that Bun 1.2 and 1.3 lack it.
	needsNewBun bool
}

// An operandRule says what becomes of the words that are no flags.
type operandRule int

const (
	noOperands operandRule = iota
	keepOperands
	needOperands
	dropOperands
)

// needs are the conditions under which a translation is sure.
type needs int

const (
	// newBun is Bun 1.5.
	newBun needs = 1 << iota
	// aReader means that the output differs, so that no command may read it.
	aReader
	// aDocument means that the exit code or the questions differ too.
	aDocument
	// noInstall means that the command installs, so that no install may run it.
	noInstall
	// oneWorkspace means that Yarn acts on all workspaces, and Bun on one.
	oneWorkspace
	// anyFolder means that the folder does not matter.
	anyFolder
	// shellFolder means that the command has no --cwd.
	shellFolder
)

const (
	useNpm      = "use npm's command for this"
	onlyForYarn = "remove the call, which only concerns Yarn"
)

// commandRules has every command of Yarn 1 and Yarn 4 but those that run scripts or install the project.
var commandRules = []commandRule{
	{names: "cache dir,config get cacheFolder", bun: "bun pm cache", needs: anyFolder},
	{
		names: "cache clean,cache clear", bun: "bun pm cache rm", operands: dropOperands, needs: anyFolder,
		flags: []flagRule{{names: "--all --force -f --mirror"}},
	},
	{names: "cache", advice: "see `bun pm cache`"},
	{names: "bin", advice: "see `bun pm bin`"},
	{names: "why", bun: "bun why", operands: needOperands, needs: aReader, flags: []flagRule{{names: "-R --recursive"}}},
	{
		dialect: model.Berry, names: "dedupe", bun: "bun dedupe", needs: newBun | noInstall | aReader,
		flags: []flagRule{{names: "-c --check", bun: "--check"}, {names: "-s --strategy", isValued: true}},
	},
	{
		dialect: model.V1, names: "upgrade", bun: "bun update", operands: keepOperands, needs: noInstall,
		flags: []flagRule{{names: "-L --latest", bun: "--latest"}, {names: "-E --exact", bun: "--exact", needsNewBun: true}},
	},
	{
		dialect: model.Berry, names: "up", bun: "bun update --latest", operands: needOperands, needs: noInstall | oneWorkspace,
		flags: []flagRule{{names: "-i --interactive", bun: "--interactive"}, {names: "-E --exact", bun: "--exact", needsNewBun: true}},
	},
	{
		names: "upgrade-interactive,upgradeInteractive", bun: "bun update --interactive --recursive", needs: noInstall,
		flags: []flagRule{{names: "--latest", bun: "--latest"}},
	},
	{dialect: model.V1, names: "outdated", bun: "bun outdated", operands: keepOperands, needs: aDocument},
	{
		dialect: model.V1, names: "audit", bun: "bun audit", needs: aReader,
		flags: []flagRule{{names: "--level", bun: "--audit-level", isValued: true}, {names: "--summary"}},
	},
	{
		dialect: model.Berry, names: "npm audit", bun: "bun audit", needs: aReader,
		flags: []flagRule{
			{names: "--severity", bun: "--audit-level", isValued: true},
			{names: "-A --all -R --recursive -AR -RA --no-deprecations"},
		},
	},
	{dialect: model.V1, names: "list", bun: "bun pm ls --all", needs: aReader},
	{dialect: model.V1, names: "info", bun: "bun info", operands: needOperands, needs: aReader},
	{dialect: model.Berry, names: "npm info", bun: "bun info", operands: needOperands, needs: aReader},
	{
		dialect: model.Berry, names: "info", bun: "bun pm ls", needs: aReader,
		flags: []flagRule{{names: "-R --recursive", bun: "--all"}, {names: "-A --all --name-only"}},
	},
	{dialect: model.V1, names: "licenses list,licenses ls", bun: "bun pm licenses", needs: aReader | newBun},
	{dialect: model.V1, names: "link", bun: "bun link", operands: keepOperands},
	{dialect: model.V1, names: "unlink", bun: "bun unlink"},
	{
		dialect: model.V1, names: "check", bun: "bun install --frozen-lockfile", needs: noInstall | aReader,
		flags: []flagRule{{names: "--integrity --verify-tree"}},
	},
	{dialect: model.Berry, names: "rebuild", bun: "bun install --force", operands: dropOperands, needs: noInstall},
	{dialect: model.V1, names: "global add", bun: "npm install -g", operands: needOperands, needs: anyFolder},
	{dialect: model.V1, names: "global remove", bun: "npm uninstall -g", operands: needOperands, needs: anyFolder},
	{dialect: model.Berry, names: "npm whoami", bun: "bun pm whoami", needs: aReader},
	{names: "init -y,init --yes", bun: "npm init -y", needs: shellFolder},
	{names: "login,npm login", bun: "npm login", needs: anyFolder},
	{names: "logout,npm logout", bun: "npm logout", needs: anyFolder},

	{names: "pack", advice: "see `bun pm pack`"},
	{names: "publish,npm publish", advice: "see `bun publish`, which takes its login from .npmrc"},
	{names: "version", advice: "see `bun pm version`, which has other flags"},
	{names: "create", advice: "see `bun create`"},
	{names: "init", advice: "see `bun init`, which makes other files"},
	{names: "link,unlink", advice: "see `bun link`, which first registers the package in its own folder"},
	{names: "patch,patch-commit", advice: "see `bun patch`"},
	{names: "global", advice: "see `npm --global`"},
	{names: "config", advice: "put the setting into bunfig.toml or .npmrc, or remove the call"},
	{names: "set resolution", advice: "put the version into \"overrides\" of package.json"},
	{names: "workspaces", advice: "read the workspaces from package.json, or use `bun run --filter`"},
	{names: "licenses", advice: "see `bun pm licenses`, which came with Bun 1.5"},
	{names: "explain", advice: "see `bun why`"},
	{names: "constraints", advice: "Bun has no constraints, so check the manifests with a tool such as syncpack"},
	{names: "tag,owner,access,team,search,npm", advice: useNpm},
	{names: "set,policies,plugin,unplug,autoclean,import,stage,versions,help", advice: onlyForYarn},
	{names: "generate-lock-entry,generateLockEntry", advice: onlyForYarn},
}
