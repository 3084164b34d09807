package finding

import "yarn2bun/pkg/model"

// The causes that any kind of file can have.
var (
	NamesYarn = define(Cause{
		ID:     "names-yarn",
		What:   "this still names Yarn, and may run it or read its files",
		Advice: "if it does, write it for Bun, and see that the machines that run it have Bun",
		Why:    "The line still names Yarn after the move, and it is not sure to be prose, a comment or a label.",
		Remedy: "If the line runs Yarn, chooses it or reads its files, change it by hand. Otherwise nothing is to be done.",
	})
	FileNotChanged = define(Cause{
		ID:     "file-not-changed",
		What:   "this names Yarn, but the file was not changed, since {1}",
		Advice: "change it by hand, if the project runs it",
		Why:    "Links, files over 1 MiB, files that git ignores and test data are never changed, even if the project runs them.",
		Remedy: "Write the calls for Bun by hand.",
	})
	Unread = define(Cause{
		ID: "unread", Stops: model.StopsNothing,
		What:   "this could not be read ({1})",
		Advice: "make it readable and switch again, or name it in .gitignore",
		Why:    "A file or folder could not be read, so it is not known whether it relies on Yarn.",
		Remedy: "Make it readable and run the move again, or have git ignore it.",
	})
	UnsafeEdit = define(Cause{
		ID:     "unsafe-edit",
		What:   "{1}, but the edit was dropped, since it cannot be made safely here",
		Advice: "change it by hand",
		Why:    "Each edited file is read again. With this edit, it would have differed in more than was meant.",
		Remedy: "Make the change by hand.",
	})
	IgnoredByGit = define(Cause{
		ID: "ignored-by-git", Stops: model.StopsCI,
		What:   "the move writes to this file, which an install needs, and git ignores it",
		Advice: "commit it if it holds no login, or else provide it on each machine",
		Why:    "A .gitignore keeps out a file that Bun's install needs. One that is already on disk may hold a login, so it stays ignored.",
		Remedy: "Add an exception to .gitignore, or give each machine the same settings in another way.",
	})
)

// The causes in CI, images and services.
var (
	NoBun = define(Cause{
		ID: "no-bun", Stops: model.StopsCI,
		What:   "this now runs Bun, which its machine does not have",
		Advice: "{1}",
		Why:    "A job, an image or a service reaches a call that is now Bun's, and the move knows no sure way to give it Bun.",
		Remedy: "Install Bun there before the first call.",
	})
	NoInstall = define(Cause{
		ID: "no-install", Stops: model.StopsCI,
		What:   "this took its packages from the repository, which no longer has them",
		Advice: "run `bun install --frozen-lockfile` first",
		Why:    "With Yarn's zero-installs a checkout needed no install. Bun always needs one.",
		Remedy: "Install in the project's root before the first call.",
	})
	MachineVariable = define(Cause{
		ID: "machine-variable", Stops: model.StopsCI,
		What:   "Bun does not read {1}",
		Advice: "{2}",
		Why:    "A job or an image sets a variable of Yarn that changes what is installed, or from where.",
		Remedy: "Use Bun's flag or variable for it.",
	})
	SharedCI = define(Cause{
		ID: "shared-ci", Stops: model.StopsCI,
		What:   "{1} is in another repository, and may install with Yarn",
		Advice: "see that it sets up Bun and runs `bun install --frozen-lockfile`",
		Why:    "A job runs the project's scripts and installs nowhere else, or a shared workflow speaks of building, linting or testing.",
		Remedy: "Read the action or workflow. If it uses Yarn, teach it Bun or replace it.",
	})
	ActionNeedsYarn = define(Cause{
		ID: "action-needs-yarn", Stops: model.StopsCI,
		What:   "the action {1} relies on Yarn",
		Advice: "use oven-sh/setup-bun and a step that runs Bun in its place",
		Why:    "The action installs Yarn or runs it, and does not choose Bun by the lockfile.",
		Remedy: "Replace it with plain steps, or use its own input for the package manager if it has one.",
	})
	OrbUsesYarn = define(Cause{
		ID: "orb-uses-yarn", Stops: model.StopsCI,
		What:   "an orb installs with Yarn",
		Advice: "choose bun if this version of the orb has it, or run `bun install --frozen-lockfile` in a step of your own",
		Why:    "An orb of CircleCI is told to use Yarn. Only some orbs, in their later versions, know Bun.",
		Remedy: "Update the orb and choose `bun`, or install in a step of your own.",
	})
	ForeignCheckout = define(Cause{
		ID: "foreign-checkout", Stops: model.StopsCI,
		What:   "this calls Yarn in the checkout of another repository",
		Advice: "keep Yarn if that repository uses it; below a packageManager that names Bun, Yarn 1 needs SKIP_YARN_COREPACK_CHECK=1",
		Why:    "The step works on another repository, whose package manager is not known.",
		Remedy: "Leave the call if that repository uses Yarn, and see that the job still has Yarn.",
	})
	ContainerForBun = define(Cause{
		ID: "container-for-bun", Stops: model.StopsCI,
		What:   "oven-sh/setup-bun may not work in {1}, and npm may be missing there, or not allowed to install Bun",
		Advice: "use an image that has Bun, or one that has unzip and glibc",
		Why:    "The action needs unzip and glibc. So a job in a container installs Bun with npm, which needs npm and a user who may.",
		Remedy: "Use an image that has Bun, or install it into a folder of that user.",
	})
	RegistryOfAction = define(Cause{
		ID: "registry-of-action", Stops: model.StopsCI,
		What:   "Bun 1.2 and 1.3 do not read the .npmrc that actions/setup-node writes",
		Advice: "put the registry into the project's .npmrc",
		Why:    "The action names its file in NPM_CONFIG_USERCONFIG, which only Bun 1.5 reads.",
		Remedy: "Put the scope's registry, and a variable for its token, into the project's .npmrc.",
	})
	BunForImage = define(Cause{
		ID: "bun-for-image", Stops: model.StopsCI,
		What:   "{1}",
		Advice: "{2}",
		Why:    "A stage copies Bun from oven/bun, whose binary must fit the stage's platform and C library.",
		Remedy: "Choose the tag and the platform that fit. That image exists only for linux/amd64 and linux/arm64.",
	})
	MountedSettings = define(Cause{
		ID: "mounted-settings", Stops: model.StopsNothing,
		What:   "{1}",
		Advice: "{2}",
		Why:    "A RUN gets its files from mounts, which fail for a file that does not exist, or mounts a file that only Yarn reads.",
		Remedy: "Mount those of bunfig.toml, .npmrc and patches that the project has.",
	})
	MemberNotCopied = define(Cause{
		ID: "member-not-copied", Stops: model.StopsCI,
		What:   "Bun 1.2 and 1.3 refuse a frozen install that lacks a workspace",
		Advice: "copy {1} before it",
		Why:    "The image installs before it has each member's package.json.",
		Remedy: "Copy the missing files before the install, or use Bun 1.5.",
	})
	MemberModules = define(Cause{
		ID: "member-modules", Stops: model.StopsCI,
		What:   "this stage now copies the root's node_modules in place of Plug'n'Play's files, but members may have their own",
		Advice: "copy the members with their node_modules, or install in this stage",
		Why:    "Plug'n'Play had all packages in one place. Bun puts a second version of a package into the member that needs it.",
		Remedy: "Copy each member's folder whole, or run `bun install --production` in this stage.",
	})
	Heroku = define(Cause{
		ID: "heroku", Stops: model.StopsCI,
		What:   "Heroku's Node.js buildpack has no Bun, and without yarn.lock it installs with npm and no lockfile",
		Advice: "if you deploy with that buildpack, build an image with heroku.yml instead, or add a buildpack that installs with Bun",
		Why:    "The project has a Procfile, an app.json or a script for Heroku, whose buildpack chooses npm or Yarn by the lockfile.",
		Remedy: "Deploy a container image, or use a buildpack for Bun in place of the one for Node.js.",
	})
	GemRunsYarn = define(Cause{
		ID: "gem-runs-yarn", Stops: model.StopsScript,
		What:   "the gem {1} runs Yarn whenever assets are compiled",
		Advice: "{2}",
		Why:    "The locked version of the gem always calls Yarn.",
		Remedy: "Update or replace it with one that chooses Bun by the lockfile.",
	})
	VercelCorepack = define(Cause{
		ID: "vercel-corepack", Stops: model.StopsCI,
		What:   "Vercel fails on Bun if ENABLE_EXPERIMENTAL_COREPACK is set, as Berry needed it to be",
		Advice: "remove that variable, also from the project's settings at Vercel",
		Why:    "Corepack does not know Bun, and refuses a packageManager that names it.",
		Remedy: "Remove the variable. Vercel then chooses Bun by the lockfile.",
	})
	DependabotSecurity = define(Cause{
		ID: "dependabot-security", Stops: model.StopsNothing,
		What:   "Dependabot makes no security updates for Bun, and takes registries from .npmrc but not from bunfig.toml",
		Advice: "run `bun audit` in CI, and name any private registry in .npmrc",
		Why:    "For the ecosystem bun, Dependabot makes only version updates.",
		Remedy: "Run `bun audit` on a schedule, or use a tool that makes security updates for bun.lock.",
	})
	DependabotShared = define(Cause{
		ID: "dependabot-shared", Stops: model.StopsNothing,
		What:   "this entry would not update bun.lock, and is also for other projects",
		Advice: `give the moved projects an entry of their own, with the package-ecosystem "bun"`,
		Why:    "One entry of Dependabot covers projects of two package managers.",
		Remedy: "Split the entry.",
	})
)

// The causes in the project's tools and code.
var (
	Constraints = define(Cause{
		ID: "constraints", Stops: model.StopsNothing,
		What:   "Bun does not check Yarn's constraints",
		Advice: "check them with another tool, or delete this file",
		Why:    "Constraints are a feature of Berry alone.",
		Remedy: "Use a tool such as syncpack, or delete the file.",
	})
	LernaArguments = define(Cause{
		ID: "lerna-arguments", Stops: model.StopsScript,
		What:   "Lerna passes Yarn's flags to the package manager",
		Advice: "check that `bun install` takes them, and change npmClientArgs",
		Why:    "npmClientArgs has flags that were meant for Yarn.",
		Remedy: "Write Bun's flags there.",
	})
	UnbuiltCommand = define(Cause{
		ID: "unbuilt-command", Stops: model.StopsScript,
		What:   "Bun links the command `{1}` only if {2} is there during the install, and a build makes it",
		Advice: `run ` + "`bun install`" + ` again after that build, or point "bin" at a tracked file that loads it`,
		Why:    "Berry looks for a member's command when it runs. Bun links it during the install.",
		Remedy: "Point `bin` at a small tracked file that loads the built one.",
	})
	PackageVariables = define(Cause{
		ID: "package-variables", Stops: model.StopsScript,
		What:   "Bun gives this code the root's npm_package_name and npm_package_version when the root runs its script",
		Advice: "read them from package.json",
		Why:    "With --filter and --workspaces, Bun does not set these variables for each member.",
		Remedy: "Have the code read its own package.json.",
	})
	LoadsPlugAndPlay = define(Cause{
		ID: "loads-pnp", Stops: model.StopsScript,
		What:   "this loads {1}, which exists only under Plug'n'Play",
		Advice: "take it out; Bun installs into node_modules",
		Why:    "The code uses the API or the files of Plug'n'Play.",
		Remedy: "Use `require.resolve`, or remove the code.",
	})
	AllTypes = define(Cause{
		ID: "all-types", Stops: model.StopsScript,
		What:   "TypeScript would load all of node_modules/@types, and not only what the workspace declares",
		Advice: `set "types" to [{1}], unless the file that this extends has a list`,
		Why:    "Under Plug'n'Play TypeScript saw only the declared @types. The file extends one that could not be read.",
		Remedy: "List the declared packages under `compilerOptions.types`.",
	})
	BabelRegister = define(Cause{
		ID: "babel-register", Stops: model.StopsScript,
		What:   "without Plug'n'Play, Node 20.19 and later load tests that use import as ES modules, and skip @babel/register",
		Advice: "start each script that runs mocha with NODE_OPTIONS=--no-experimental-detect-module",
		Why:    "Mocha tries import() first, and only Plug'n'Play's loader took each .js file for CommonJS.",
		Remedy: "Turn off Node's detection of modules for those scripts.",
	})
	RunsPatchPackage = define(Cause{
		ID:     "runs-patch-package",
		What:   "this runs patch-package, which changes Bun's cache for every project on the machine",
		Advice: "remove it, and make patches with `bun patch`",
		Why:    "Bun links installed files from its cache, and patch-package edits them in place.",
		Remedy: "Remove the call. The patches that a script applied are converted.",
	})
	PatchNotApplied = define(Cause{
		ID: "patch-not-applied", Stops: model.StopsScript,
		What:   "no script applies this patch of patch-package, so it was not converted",
		Advice: "if something else does, make it again with `bun patch`",
		Why:    "The project has patch-package and a patch, but no call that applies it was found.",
		Remedy: "Delete the patch, or make it again with `bun patch`.",
	})
)
