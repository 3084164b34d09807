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
)
