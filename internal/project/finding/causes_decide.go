package finding

import "yarn2bun/pkg/model"

// Packages that the project uses without declaring them.
var (
	NoNodeModules = define(Cause{
		ID: "no-node-modules", Stops: model.StopsScript,
		What:   "only node_modules would tell Yarn's version of {1}, which the project uses without declaring",
		Advice: "declare the version that your code needs, or switch after a fresh `yarn install`",
		Why: "The project uses a package that it does not declare, and yarn.lock has several versions of it. " +
			"Only the node_modules that Yarn installed shows which of them the project got.",
		Remedy: "Run `yarn install` before the move, or declare the package.",
	})
	NodeModulesReplaced = define(Cause{
		ID: "node-modules-replaced", Stops: model.StopsScript,
		What:   "Bun has installed over Yarn's copy of {1}, which the project uses without declaring",
		Advice: "declare the version that your code needs, or switch after a fresh `yarn install`",
		Why:    "The project uses a package that it does not declare, and node_modules no longer shows which version Yarn gave it.",
		Remedy: "Delete node_modules and run `yarn install` before the move, or declare the package.",
	})
	UndeclaredNotLocked = define(Cause{
		ID: "undeclared-not-locked", Stops: model.StopsScript,
		What:   "{1} is not declared, and Bun would not give Yarn's {2}",
		Advice: "yarn.lock does not have that version; run `yarn install` and switch again, or declare the package",
		Why:    "The project uses a package that it does not declare, and node_modules has a version of it that yarn.lock lacks.",
		Remedy: "Run `yarn install` before the move, or declare the package.",
	})
	UndeclaredPackage = define(Cause{
		ID: "undeclared-package", Stops: model.StopsScript,
		What:   "{1} is not declared, and Bun would not give Yarn's {2}",
		Advice: "declare it as the package that depends on it does",
		Why:    "The project uses a package that it does not declare, and no range in yarn.lock would give it Yarn's version.",
		Remedy: "Declare the package in the workspace that uses it.",
	})
	CommandChanges = define(Cause{
		ID: "command-changes", Stops: model.StopsScript,
		What:   "the command {1} was that of {2}, and Bun links that of {3}",
		Advice: "call the file that you mean by its path, or keep only one of the two packages",
		Why:    "Several installed packages have a command of one name. Yarn and Bun choose differently, and no declaration settles it.",
		Remedy: "Call the file that you mean by its path, or keep only one of the packages.",
	})
	ImportsItself = define(Cause{
		ID: "imports-itself", Stops: model.StopsScript,
		What:   "this imports the project by its own name {1}, which worked through Plug'n'Play",
		Advice: "give package.json an exports field, or import by a relative path",
		Why:    "Plug'n'Play lets a package import itself by name. In node_modules that needs an `exports` field.",
		Remedy: "Give package.json an `exports` field, or import by a relative path.",
	})
	HoistingNotLimited = define(Cause{
		ID: "hoisting-not-limited", Stops: model.StopsScript,
		What:   "Bun 1.2 and 1.3 ignore nohoist and hoistingLimits, and move a member's packages to the root",
		Advice: "switch with --bun 1.5, which has workspaces.selfContained, or point the member's tools at the root's node_modules",
		Why:    "Yarn kept packages in a member's own node_modules, where tools such as Metro, CocoaPods and packagers look for them.",
		Remedy: "Use Bun 1.5, or point those tools at the root's node_modules.",
	})
	SecondCopy = define(Cause{
		ID: "second-copy", Stops: model.StopsScript,
		What:   "{1} is now self-contained, and no longer shares one copy of {2} with the members that it depends on",
		Advice: "have its bundler resolve that to one copy, or take the member out of workspaces.selfContained",
		Why: "`nohoist` keeps some packages in a member, and Bun's `selfContained` keeps all of them there. " +
			"A package with state, such as React, then loads twice.",
		Remedy: "Have the bundler resolve the package to one copy, or take the member out of `workspaces.selfContained`.",
	})
	PeerChanges = define(Cause{
		ID: "peer-changes", Stops: model.StopsScript,
		What:   "{1} had {2}@{3} as a peer, and Bun gives it {4}",
		Advice: "if it needs that peer, bring {2} to one version",
		Why:    "A dependency found a peer in Yarn's node_modules that it does not find in Bun's, and no declaration changes that.",
		Remedy: "Bring the peer to one version, for example with an override.",
	})
)

// Patches of patch-package.
var (
	PatchNotConverted = define(Cause{
		ID: "patch-not-converted", Stops: model.StopsScript,
		What: "this patch is no longer applied: {1}",
		Advice: "make it again with `bun patch` if it is still needed; " +
			"patch-package changes Bun's cache for every project on the machine",
		Why:    "A patch of patch-package does not apply, names no locked package, or is a second patch for one version.",
		Remedy: "Make the patch again with `bun patch`, or delete it.",
	})
	PatchUnchecked = define(Cause{
		ID: "patch-unchecked", Stops: model.StopsInstall,
		What:   "this patch was made for another version than {1}, and could not be checked",
		Advice: "install once with Bun 1.5, which refuses a patch that does not apply",
		Why:    "The patch names another version than the locked one, and the package's files could not be read.",
		Remedy: "Install once with Bun 1.5, which refuses a patch that does not apply.",
	})
)

// Install scripts.
var (
	TrustedVersions = define(Cause{
		ID: "trusted-versions", Stops: model.StopsScript,
		What:   "Yarn runs the install script of only some versions of {1}, and Bun trusts all of a name or none",
		Advice: "none runs now; add the name to trustedDependencies if all may",
		Why:    "`dependenciesMeta` allows the install script of one version of a package and forbids that of another.",
		Remedy: "Add the name to `trustedDependencies` if every version may run its script.",
	})
	MembersOutOfOrder = define(Cause{
		ID: "members-out-of-order", Stops: model.StopsInstall,
		What:   "Bun does not hold a member's postinstall or other install script back for the members that it depends on",
		Advice: "rename these scripts, and call them in the right order from the root's postinstall, which Bun runs last",
		Why:    "Yarn runs the members' install scripts in the order of their dependencies. Bun starts them side by side.",
		Remedy: "Rename the scripts, and call them in the right order from the root's `postinstall`.",
	})
	PreinstallComesLate = define(Cause{
		ID: "preinstall-comes-late", Stops: model.StopsScript,
		What:   "Yarn ran preinstall before it fetched anything, and Bun runs it after the install",
		Advice: "if the install needs what it makes, run `bun run preinstall` before `bun install`",
		Why:    "The root's `preinstall` does more than check something. Bun runs it only when the packages are in place.",
		Remedy: "If the install needs a file or a login from it, run it before `bun install`, also in CI and images.",
	})
	EnvReachesDependencies = define(Cause{
		ID: "env-reaches-dependencies", Stops: model.StopsNothing,
		What:   "Bun gives the variables in this file to the install scripts of dependencies, and Yarn did not",
		Advice: "keep secrets out of it, or with Bun 1.5 install with --no-env-file",
		Why: "`bun install` reads .env files. `env = false` in bunfig.toml stops that from Bun 1.5, " +
			"but is not written if the project needs Bun to read them.",
		Remedy: "Keep secrets out of those files, or install with `--no-env-file`.",
	})
	SettingsNotHanded = define(Cause{
		ID:     "settings-not-handed",
		What:   "Yarn gave its settings to scripts as {1}, and Bun does not",
		Advice: "export that wherever you install or run scripts",
		Why:    "Yarn v1 turns each line of .npmrc and .yarnrc into a variable `npm_config_*`, which builds and downloads read.",
		Remedy: "Export the variables in your shell, in CI and in images.",
	})
	ScriptsOffOnMachine = define(Cause{
		ID: "scripts-off-on-machine", Stops: model.StopsNothing,
		What:   "this setting of your machine forbids install scripts, so trustedDependencies does too",
		Advice: "if the project needs one, allow it with `bun pm trust NAME`",
		Why:    "A setting outside the repository turns install scripts off. Other people's Yarn may run them.",
		Remedy: "Allow each package that the project needs with `bun pm trust NAME`.",
	})
	ScriptsOffForBun = define(Cause{
		ID: "scripts-off-for-bun", Stops: model.StopsScript,
		What:   "Yarn ran install scripts in spite of ignore-scripts here, but Bun runs none",
		Advice: "remove the setting; trustedDependencies then decides",
		Why:    "Bun obeys `ignore-scripts` in .npmrc, and no Yarn does.",
		Remedy: "Remove the setting. `trustedDependencies` then decides which scripts run.",
	})
)

// Yarn's own settings.
var (
	SettingLacking = define(Cause{
		ID:     "setting-lacking",
		What:   "{1} has no exact equivalent in Bun",
		Advice: "{2}",
		Why:    "Yarn has a setting that changes what it does, and nothing in bunfig.toml does the same.",
		Remedy: "Follow the advice for that setting, which docs/settings.md also has.",
	})
	SettingUnknown = define(Cause{
		ID: "setting-unknown", Stops: model.StopsNothing,
		What:   "yarn2bun does not know these settings of Yarn: {1}",
		Advice: "find out what reads them, and whether the project still needs that",
		Why:    "The setting belongs to a plugin, to an install script, or to a release of Yarn that yarn2bun does not know.",
		Remedy: "Find out what reads the setting. Yarn v1 also gave it to scripts as a variable `npm_config_*`.",
	})
	SettingWakes = define(Cause{
		ID: "setting-wakes", Stops: model.StopsScript,
		What:   "Bun obeys {1} in .npmrc, and Yarn did not",
		Advice: "remove the setting",
		Why:    "The project's .npmrc has a setting for npm or pnpm that changes what Bun installs, and Bun 1.2 and 1.3 let it win.",
		Remedy: "Remove the setting, or use Bun 1.5, where bunfig.toml overrules it.",
	})
	RangePrefix = define(Cause{
		ID: "range-prefix", Stops: model.StopsNothing,
		What:   "`bun add` saves ranges with ^ only",
		Advice: "give it the range that you want",
		Why:    "Yarn is set to save new dependencies with another prefix, such as `~`. Bun saves `^` or an exact version.",
		Remedy: "Give `bun add` the range that you want, or set `exact` in bunfig.toml.",
	})
	LoginNotCarried = define(Cause{
		ID: "login-not-carried", Stops: model.StopsCI,
		What:   "Bun's settings lack this login ({1}) for {2}, so this file stays",
		Advice: "put the login into the .npmrc of your home folder and of CI, and then delete the file",
		Why:    "A file of Yarn has a login that stands nowhere else. No secret is copied, and Bun cannot express every login by a variable.",
		Remedy: "Put the login into the .npmrc of your home folder and of CI. Then delete Yarn's file.",
	})
)

// Releases.
var (
	PublishConfigIgnored = define(Cause{
		ID: "publish-config-ignored", Stops: model.StopsCI,
		What:   "Yarn replaced fields such as main and exports from publishConfig when it packed, and neither Bun nor npm does",
		Advice: "before the next release, move those values to the fields themselves, or have a prepack script write them",
		Why:    "Berry publishes the `main`, `exports`, `bin` and some other fields of `publishConfig` in place of the package's own.",
		Remedy: "Move the values to the fields themselves, or write them there in `prepack` and take them back in `postpack`.",
	})
	PathIsPublished = define(Cause{
		ID: "path-is-published", Stops: model.StopsCI,
		What:   "the range for the root package {1} became a path, which would be published as it is",
		Advice: "move the root package into a member's folder, or have a prepack script write its version",
		Why:    "Bun links the root package to a member only by a path. Yarn published a version in place of `workspace:`.",
		Remedy: "Move the root package into a member's folder, or write the version in a `prepack` script.",
	})
	ChangesetsKeepsRanges = define(Cause{
		ID: "changesets-keeps-ranges", Stops: model.StopsCI,
		What:   "Changesets publishes through npm, which leaves workspace: and catalog: ranges in the package",
		Advice: "publish with `bun publish`, and then run `changeset tag`",
		Why:    "In a project of Bun, `changeset publish` runs `npm publish`. Nobody could install what that uploads.",
		Remedy: "Publish with `bun publish`, which replaces those ranges, and then run `changeset tag`.",
	})
	NoProvenance = define(Cause{
		ID: "no-provenance", Stops: model.StopsCI,
		What:   "`bun publish` cannot make the provenance statement that publishConfig asks for",
		Advice: "pack with `bun pm pack`, and publish that file with `npm publish`",
		Why:    "Yarn published the package with a provenance statement. Bun cannot make one.",
		Remedy: "Pack with `bun pm pack`, and publish that file with `npm publish`.",
	})
)

// Tools and services.
var (
	ToolFails = define(Cause{
		ID:     "tool-fails",
		What:   "{1} {2}",
		Advice: "{3}",
		Why:    "The project has locked a release of a tool that does not work with Bun.",
		Remedy: "Upgrade the tool. docs/settings.md has the releases that work.",
	})
	LockfileTooNew = define(Cause{
		ID:     "lockfile-too-new",
		What:   "{1} {2}; these resolutions force that format: {4}",
		Advice: "bring each such package to one version, or {3}",
		Why:    "A resolution that holds for only some uses of a package needs `lockfileVersion` 3, which a tool or a service cannot read.",
		Remedy: "Bring the package to one version, with a plain name in `overrides`, or upgrade the tool.",
	})
)
