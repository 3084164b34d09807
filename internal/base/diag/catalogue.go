package diag

// Explanation has whole sentences about a kind of warning. The docs and --explain print them.
type Explanation struct {
	ID          ID
	Why, Remedy string
}

// Explanations returns one for each warning, in the order of the ids.
func Explanations() []Explanation { return explanations }

var explanations = []Explanation{
	{
		ID:     BundledCopy,
		Why:    "Berry installs the locked version of a bundled dependency. Bun keeps the copy in the tarball.",
		Remedy: "Test the packages named.",
	},
	{
		ID:     CredentialsInURL,
		Why:    "A dependency's URL has a password or token, so bun.lock has it too.",
		Remedy: "Move it to a git credential helper or .npmrc.",
	},
	{
		ID: DeepResolution,
		Why: "A resolution cannot be written as an override that reaches the same dependencies in your release of Bun. " +
			"bun.lock holds the resolved versions only until you update them.",
		Remedy: "Rewrite it as `name` or `parent/name`.",
	},
	{
		ID:     FolderDevDeps,
		Why:    "Bun installs a `file:` folder's devDependencies, which Yarn did not lock.",
		Remedy: "Expect a plain `bun install` to add them.",
	},
	{
		ID:     GitBuild,
		Why:    "A git dependency has a `prepare` or `prepack` script. Yarn ran it to build the package, and Bun will not.",
		Remedy: "Check that the repository has the built files.",
	},
	{
		ID:     HashMismatch,
		Why:    "The registry reports a different hash than yarn.lock has. bun.lock keeps the hash from yarn.lock.",
		Remedy: "Find out which is right; an install fails until then.",
	},
	{
		ID: HiddenByBundle,
		Why: "Bun 1.2 and 1.3 lay out node_modules as if nothing were bundled. A package installed below one that bundles " +
			"dependencies then finds a bundled copy in place of its locked version.",
		Remedy: "Use Bun 1.5, or check that the bundled copy will do.",
	},
	{
		ID: MissingFolder,
		Why: "A workspace links to a path that is not a folder. yarn2bun cannot create the folder, for example because it is " +
			"outside the project or in node_modules. Bun fails the install.",
		Remedy: "Make the folder, or remove the dependency.",
	},
	{
		ID: MissingHash,
		Why: "No hash could be found for some packages, as happens when a Berry project is converted offline. Bun will not " +
			"verify them.",
		Remedy: "Convert again online.",
	},
	{
		ID: MissingMetadata,
		Why: "A package's metadata could not be fetched, and `--allow-missing` let the conversion go on. Its commands (`bin`), " +
			"platforms and peers may be lost, and Bun never repairs that.",
		Remedy: "Convert again with the registry in reach.",
	},
	{
		ID:     NeedsEdit,
		Why:    "bun.lock was written as if an edit to the project had been made, and is not right until it is.",
		Remedy: "Run `yarn2bun --fix`.",
	},
	{
		ID: NestedLink,
		Why: "A workspace is linked at a second place in node_modules. Bun installs a package through that link, into the " +
			"workspace's own folder, where it finds other dependencies than bun.lock gives it.",
		Remedy: "Bring the dependency to one version, or install with `--linker isolated`, which Metro cannot follow.",
	},
	{
		ID:     NewerFormat,
		Why:    "Berry's lockfile has a format version above 10, and is read as version 10.",
		Remedy: "Compare what Yarn and Bun install.",
	},
	{
		ID: NoEquivalent,
		Why: "The project uses a feature that bun.lock cannot hold: nohoist, hoisting limits, Plug'n'Play or Yarn's plugins. " +
			"Bun 1.2 and 1.3 also lack `packageExtensions`.",
		Remedy: "Check the tools that relied on it. For Bun 1.5, `--switch` turns nohoist and hoisting limits into `selfContained`.",
	},
	{
		ID:     NonstandardLockfile,
		Why:    "The lockfile is reformatted or damaged, and was read as intended. Yarn may have ignored it.",
		Remedy: "Check that these are the versions you run.",
	},
	{
		ID:     OlderBun,
		Why:    "Without `--bun`, bun.lock is written for Bun 1.5, and Bun 1.2 or 1.3 cannot use this one.",
		Remedy: "Name the release that you run, as in `--bun 1.3`.",
	},
	{
		ID: OneEdgeSet,
		Why: "Yarn gives one version of a package different dependencies in different places. Bun has only one list for each " +
			"version.",
		Remedy: "Bring the dependency to one version.",
	},
	{
		ID:     PatchMismatch,
		Why:    "A patch does not apply to the package's files, so Yarn refuses it too. Bun 1.2 and 1.3 would damage the file.",
		Remedy: "Make the patch again for the locked version.",
	},
	{
		ID:     PatchReach,
		Why:    "Yarn patched a version for only some of its dependents. Bun patches it for all.",
		Remedy: "Check that the other dependents work with the patch.",
	},
	{
		ID:     PathIntoYarn,
		Why:    "A package is installed from a folder or tarball inside `.yarn`.",
		Remedy: "Move it out before you convert, or keep it when you delete `.yarn`.",
	},
	{
		ID:     PeerLost,
		Why:    "In Bun's node_modules a package gets a peer dependency outside its range. Under Yarn the range was met.",
		Remedy: "Align the peer's versions, or install with `--linker isolated`, which Metro cannot follow.",
	},
	{
		ID: PlacedAgain,
		Why: "`bunemit --bun` names a different release than `hoist` laid the packages out for. The layout was made again, so " +
			"any changes of yours to the `edge` and `key` records are lost.",
		Remedy: "Give `--bun` to `hoist`.",
	},
	{
		ID: RegistryAddress,
		Why: "Bun cannot reach a registry, because its settings lack the address (which bun.lock leaves out) or a certificate " +
			"authority. The install will fail.",
		Remedy: "Set what the message names.",
	},
	{
		ID: RegistryLogin,
		Why: "Bun lacks a login, a header or a client certificate that Yarn sends, or has another login. The install will " +
			"probably fail.",
		Remedy: "Set what the message names, mostly in the .npmrc of your home folder.",
	},
	{
		ID: RegistrySettings,
		Why: "Yarn has a mirror, a proxy or another setting that Bun does not share, or Bun would write a token into bun.lock " +
			"or send it to another host.",
		Remedy: "Follow the message if it applies to you.",
	},
	{
		ID: SkippedMember,
		Why: "Yarn v1 skips a workspace that lacks a name or a version. yarn2bun keeps it if all its dependencies are locked " +
			"anyway.",
		Remedy: "Give it both, and run `yarn install`.",
	},
	{
		ID:     StrayLockfile,
		Why:    "A workspace below the root has a yarn.lock of its own, which is not converted.",
		Remedy: "Delete it, or convert it separately.",
	},
	{
		ID: UnlockedOptional,
		Why: "yarn.lock has no entry for an optional dependency, which Yarn v1 accepts in a frozen install. It is left out, " +
			"unless a workspace declares it and some locked version is within its range.",
		Remedy: "If you need it, run `yarn install` and convert again.",
	},
	{
		ID:     UnreadableBunfig,
		Why:    "bunfig.toml has a byte that is not UTF-8, for which Bun 1.5 refuses the file.",
		Remedy: "Save it as UTF-8.",
	},
	{
		ID: UnreferencedEntry,
		Why: "An entry of Berry's lockfile is left out, because nothing depends on it or it is a workspace that the project " +
			"lacks.",
		Remedy: "If a plugin added it, add it to `packageExtensions`. Check that the checkout is whole.",
	},
	{
		ID: UnverifiedMetadata,
		Why: "The registry has only a list of versions, which may leave out commands, platforms and install scripts. Neither " +
			"the tarball nor Yarn's copy could be read for them.",
		Remedy: "Run `yarn install`, and convert again.",
	},
	{
		ID: UnverifiedPatch,
		Why: "The package's archive could not be read, so the patch keeps its line numbers. If they are wrong, Bun 1.2 and 1.3 " +
			"damage the file.",
		Remedy: "Convert again, before you delete `.yarn`, with the registry in reach or after `yarn install`.",
	},
	{
		ID: UnverifiedTag,
		Why: "bun.lock records the name of the top folder in a GitHub archive. The archive could not be read, so the name is a " +
			"guess. If the repository was renamed, Bun 1.2 and 1.3 skip the package. If it is private, no Bun can install it.",
		Remedy: "Convert again online.",
	},
	{
		ID:     VersionMismatch,
		Why:    "The URL of a yarn.lock entry names a different package or version than the entry does. The URL wins, as in Yarn.",
		Remedy: "Correct the entry.",
	},
}
