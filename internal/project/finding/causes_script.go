package finding

import "yarn2bun/pkg/model"

// The causes that concern where a call of Yarn runs.
var (
	OtherProject = define(Cause{
		ID:     "other-project",
		What:   "{1} is a Yarn project of its own, which was not moved",
		Advice: "run `yarn2bun --switch` there too, or move all projects with --all",
		Why:    "A folder has its own yarn.lock and was not moved. It still needs Yarn, so the calls that run in it stay.",
		Remedy: "Run `yarn2bun --switch` in that folder, or `yarn2bun --switch --all` above it.",
	})
	CallOutsideProjects = define(Cause{
		ID:     "call-outside-projects",
		What:   "yarn is called in a folder that belongs to no Yarn project",
		Advice: "write the call for Bun, if it is meant for a project that was moved",
		Why:    "Neither the folder of the call nor one above it has a yarn.lock, so it is not known what the call acts on.",
		Remedy: "If it acts on a project that was moved, write it for Bun. Otherwise keep Yarn on that machine.",
	})
	CallInUnknownFolder = define(Cause{
		ID:     "call-in-unknown-folder",
		What:   "yarn is called in a folder that is not known here",
		Advice: "{1}",
		Why:    "The translation depends on the project or the workspace in which the call runs, and the text does not tell.",
		Remedy: "Write the call for Bun, with `--cwd FOLDER` or `--filter NAME` if it is meant for one workspace.",
	})
)

// The causes that concern the words of a call.
var (
	YarnCommand = define(Cause{
		ID:     "yarn-command",
		What:   "`yarn {1}` has no sure equivalent in Bun",
		Advice: "{2}",
		Why:    "Bun lacks this command of Yarn, or has one that takes other flags or gives other output.",
		Remedy: "Use the nearest command of Bun or npm, which the item names, or remove the call.",
	})
	YarnFlag = define(Cause{
		ID:     "yarn-flag",
		What:   "Yarn's flag {1} has no sure equivalent in Bun",
		Advice: "write the call for Bun by hand",
		Why:    "The flag changes what the call does, and Bun has none that does the same.",
		Remedy: "Write the call for Bun without the flag, or with the nearest one.",
	})
	CallForm = define(Cause{
		ID:     "call-form",
		What:   "a call of yarn {1}",
		Advice: "{2}",
		Why:    "Bun has a command for the job, but would read these arguments otherwise.",
		Remedy: "Write the call for Bun as the item says.",
	})
	CallFromVariable = define(Cause{
		ID:     "call-from-variable",
		What:   "a call of yarn takes {1} from a variable or from its caller",
		Advice: "{2}",
		Why:    "The translation depends on a word that is only known when the call runs.",
		Remedy: "Write the call for Bun, for the values that the word can have.",
	})
	UnknownScript = define(Cause{
		ID:     "unknown-script",
		What:   "`yarn {1}` is no script or command of its workspace, so a plugin may add it",
		Advice: "find what does its job without Yarn",
		Why:    "Berry runs scripts, the commands of dependencies, and those of plugins. Bun has no plugins.",
		Remedy: "Replace the plugin's command, or correct the name.",
	})
	InstallInInstall = define(Cause{
		ID:     "install-in-install",
		What:   "an install script runs Yarn's install, {1}",
		Advice: "{2}",
		Why:    "Bun's install would run the script again, without end.",
		Remedy: "Remove the call, since Bun installs all workspaces. If it installs another project, write `bun install`.",
	})
	WorkspaceLoop = define(Cause{
		ID:     "workspace-loop",
		What:   "Yarn's loop over the workspaces {1}",
		Advice: "{2}",
		Why:    "No command of Bun is sure to run the same workspaces in the same way.",
		Remedy: "Write the loop with `bun run --filter PATTERN SCRIPT`.",
	})
)

// The causes that concern shell text around the calls.
var (
	UnreadableShell = define(Cause{
		ID:     "unreadable-shell",
		What:   "this is not shell text that we can read ({1})",
		Advice: "change its calls of yarn by hand",
		Why:    "The text may call Yarn, but it is too long or is not valid for bash.",
		Remedy: "Change its calls of yarn by hand.",
	})
	UnchangeableCall = define(Cause{
		ID:     "unchangeable-call",
		What:   "a call of yarn cannot be changed {1}",
		Advice: "change it by hand",
		Why:    "The translation is known, but it does not fit the text or the shell around the call.",
		Remedy: "Change the call by hand, or move it into a script of package.json before the move.",
	})
	IndirectCall = define(Cause{
		ID:     "indirect-call",
		What:   "{1}",
		Advice: "if it is ever run, write the call for Bun",
		Why:    "A call of yarn is an argument, a value or text, and it is not known whether or where it runs.",
		Remedy: "If it is ever run, write it for Bun.",
	})
	ToolNeedsYarn = define(Cause{
		ID:     "tool-needs-yarn",
		What:   "{1}",
		Advice: "{2}",
		Why:    "A command starts Yarn, sets it up, or works only on Yarn's files.",
		Remedy: "Tell the tool to use Bun or npm, replace it, or remove it.",
	})
	CommandNamesYarnFile = define(Cause{
		ID:     "command-names-yarn-file",
		What:   "`{1}` is given {2}, which goes away",
		Advice: "{3}",
		Why:    "A command reads a file that only Yarn has, and may not understand Bun's.",
		Remedy: "Give it bun.lock if it can read that. Otherwise remove the argument or the command.",
	})
	ManagerTest = define(Cause{
		ID:     "manager-test",
		What:   "this tests whether Yarn is {1}",
		Advice: "let it accept Bun, or remove it",
		Why:    "The text asks for Yarn, and will fail or take another branch without it.",
		Remedy: "Let the test accept Bun, or remove it.",
	})
	VariableNotSet = define(Cause{
		ID:     "variable-not-set",
		What:   "Bun does not set ${1} here",
		Advice: "{2}",
		Why:    "Yarn gave this variable to scripts, and Bun does not.",
		Remedy: "Get the value in another way.",
	})
	VariableNotRead = define(Cause{
		ID:     "variable-not-read",
		What:   "Bun does not read the setting {1}",
		Advice: "use Bun's flag or setting for it, or remove it",
		Why:    "The variable is a setting of Yarn that changes what is installed, or from where.",
		Remedy: "Use Bun's flag or setting for it, or remove it.",
	})
	BerryShell = define(Cause{
		ID:     "berry-shell",
		What:   "{1}",
		Advice: "{2}",
		Why:    "Berry runs scripts in a shell of its own, and Bun runs them in bash, which reads this text otherwise.",
		Remedy: "Write the script for bash, as the item says.",
	})
	RenamedScript = define(Cause{
		ID:     "renamed-script",
		What:   "this may run the script `{1}`, which gets another name so that Bun does not run it by itself",
		Advice: "use its new name, with a dash after pre or post",
		Why:    "Bun runs preX and postX around X, and Berry does not. So such scripts become pre-X and post-X.",
		Remedy: "Call the script by its new name.",
	})
	ScriptDiffers = define(Cause{
		ID:     "script-differs",
		Stops:  model.StopsNothing,
		What:   "{1}",
		Advice: "{2}",
		Why:    "The script still runs under Bun, but at another time or with a small difference.",
		Remedy: "Follow the item's advice if the difference matters.",
	})
)

// MemberCommandPath concerns the layout of node_modules.
var MemberCommandPath = define(Cause{
	ID:     "member-command-path",
	What:   "`{1}` is called by a path into a member's node_modules/.bin, where Bun may not link it",
	Advice: "call it with `bun run` in that member",
	Why:    "Yarn v1 links a member's commands into the member's own node_modules/.bin. Bun links most only into the root's.",
	Remedy: "Call the command by its name, in a script or after `bun run`.",
})

// ProductionInstall concerns an install without devDependencies.
var ProductionInstall = define(Cause{
	ID:     "production-install",
	What:   "{1}",
	Advice: "{2}",
	Why: "Yarn v1 installs for production if NODE_ENV says so, and then skips the root's `prepare`. " +
		"Bun goes only by --production, and always runs `prepare`.",
	Remedy: "Give the install --production where it is wanted, and let `prepare` succeed without devDependencies.",
})

// The causes that concern where packages come from and go to, and Windows.
var (
	PublishedPackage = define(Cause{
		ID:     "published-package",
		What:   "Bun would not publish or pack the same package: {1}",
		Advice: "{2}",
		Why:    "Yarn changed package.json as it packed it, or chose the registry, in a way that Bun does not.",
		Remedy: "Follow the item's advice, and compare the output of `bun pm pack` with your last release.",
	})
	DlxRegistry = define(Cause{
		ID:     "dlx-registry",
		What:   "`yarn dlx` takes {1} from your own registry, and `bun x` would run the public package of that name",
		Advice: "declare it as a devDependency, and call it with `bun run`",
		Why:    "`bun x` reads neither the project's bunfig.toml nor its .npmrc.",
		Remedy: "Declare the package as a devDependency, and call its command with `bun run`.",
	})
	DedupeDiffers = define(Cause{
		ID:     "dedupe-differs",
		What:   "`bun dedupe` finds duplicates in this lockfile, such as {1}, since it also moves to lower versions",
		Advice: "run `bun dedupe` once and review what it changes, or remove the call",
		Why:    "Yarn only moves a range up to another locked version. Bun also moves it down, so its --check fails where Yarn's passed.",
		Remedy: "Run `bun dedupe` once and review what it changes, or remove the call.",
	})
	WindowsShell = define(Cause{
		ID:     "windows-shell",
		What:   "CI runs this script on Windows, where Bun's shell lacks {1}",
		Advice: "write it without that, or move it into a file that node runs",
		Why:    "On Windows, Yarn v1 runs scripts with cmd.exe and Berry with its own shell. Bun has a smaller shell of its own.",
		Remedy: "Write the script with plain commands, && and $NAME, or move it into a JavaScript file.",
	})
)
