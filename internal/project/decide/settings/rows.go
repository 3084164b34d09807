package settings

import (
	"path"
	"slices"
	"strconv"
	"strings"

	"yarn2bun/internal/project/decide/trust"
	"yarn2bun/internal/yarn/config"
	"yarn2bun/pkg/model"
)

// Fate is what the move does with a setting.
type Fate string

// The fates.
const (
	Carried  Fate = "carried over"
	Harmless Fate = "harmless"
	Listed   Fate = "listed"
)

// Row is some settings, or fields of package.json, that have one fate.
type Row struct {
	// Keys are separated by spaces. A "*" stands for any text.
	Keys string
	Fate Fate
	// Note says what a setting becomes, why it is harmless, or what the user should do. It has no full stop.
	Note string
	// When tells people in which projects the setting is listed.
	When string

	stops model.Stops
	// matters is When for the program. Without it the setting is always listed.
	matters func(*carrier, config.Entry) bool
	// carry is nil if the setting is seen to elsewhere: by the lockfile's conversion, or by the package decide.
	carry func(*carrier, config.Entry)
}

// Rows returns the settings of a Yarn.
func Rows(dialect model.Dialect) []Row {
	if dialect == model.Berry {
		return rowsOfBerry()
	}
	return rowsOfV1()
}

// Has reports whether the row is that of a key.
func (r Row) Has(key string) bool {
	for pattern := range strings.FieldsSeq(r.Keys) {
		start, end, hasStar := strings.Cut(pattern, "*")
		if pattern == key || hasStar && strings.HasPrefix(key, start) && strings.HasSuffix(key[len(start):], end) {
			return true
		}
	}
	return false
}

// rowOf returns the first row that has an entry's key, or nil. A flag for one command has the row of that flag.
func rowOf(rows []Row, entry config.Entry) *Row {
	keys := []string{entry.Key}
	if _, flag, hasCommand := strings.Cut(entry.Key, "."); hasCommand && entry.IsFlag {
		keys = append(keys, flag)
	}
	for _, key := range keys {
		if i := slices.IndexFunc(rows, func(r Row) bool { return r.Has(key) }); i >= 0 {
			return &rows[i]
		}
	}
	return nil
}

const (
	freeze    = "pass `--frozen-lockfile` to `bun install`, or set `frozenLockfile` in bunfig.toml, which also stops `bun add`"
	platforms = "to install for other platforms, pass `--os` and `--cpu` to `bun install`"
	keepCache = "Bun installs from the registry or its own cache; keep that cache where there is no network"

	registryNote = "bunfig.toml or .npmrc gets what Bun lacks, and a warning names what no edit can give it"
	outputNote   = "they only change what Yarn prints or asks"
	storageNote  = "they say where and how Yarn keeps its own files"
	speedNote    = "they change how fast or how patient an install is"
	commandNote  = "they belong to commands that are left for you where the project calls them"
)

func rowsOfBerry() []Row {
	return []Row{
		{Fate: Carried, Note: registryNote, Keys: "npmRegistryServer npmScopes npmRegistries npmAlwaysAuth npmAuthToken npmAuthIdent " +
			"networkSettings httpProxy httpsProxy httpsCaFilePath caFilePath httpsCertFilePath httpsKeyFilePath enableStrictSsl"},
		{Fate: Carried, Keys: "catalog catalogs packageExtensions", Note: "the same fields in package.json"},
		{Fate: Carried, Keys: "enableTransparentWorkspaces", Note: "`linkWorkspacePackages`, if a dependency has a member's name"},
		{Fate: Carried, Keys: "enableScripts", Note: "`trustedDependencies`"},
		{Fate: Carried, Keys: "nmHoistingLimits", Note: "`workspaces.selfContained`"},
		{Fate: Carried, Keys: "npmMinimalAgeGate", Note: "`minimumReleaseAge`, also for Yarn's default of one day from lockfile format 10"},
		{Fate: Carried, Keys: "npmPreapprovedPackages", Note: "`minimumReleaseAgeExcludes`, with the locked names in place of a pattern"},
		{Fate: Carried, Keys: "defaultSemverRangePrefix", Note: "`exact` if it is empty; `~` is listed", carry: (*carrier).carryPrefix},
		{Fate: Carried, Keys: "npmPublishRegistry npmPublishAccess", Note: "`publishConfig` in each workspace that is not private"},

		{
			Fate: Listed, Keys: "supportedArchitectures", Note: platforms, stops: model.StopsCI,
			When: "it names another platform, and a package is for some platforms only", matters: (*carrier).installsForOthers,
		},
		{
			Fate: Listed, Keys: "injectEnvironmentFiles", Note: "load these files in the scripts that need them", stops: model.StopsScript,
			When: "it is not empty", matters: func(_ *carrier, e config.Entry) bool { return len(e.Items) > 0 || e.Text != "" },
		},
		{Fate: Listed, Keys: "enableImmutableInstalls", Note: freeze, stops: model.StopsNothing, When: "it is on", matters: isOn},
		{
			Fate: Listed, Keys: "enableHardenedMode", Note: "review changes to bun.lock in pull requests from outside",
			stops: model.StopsNothing, When: "it is on", matters: isOn,
		},
		{Fate: Listed, Keys: "enableOfflineMode", Note: keepCache, stops: model.StopsCI, When: "it is on", matters: isOn},
		{Fate: Listed, Keys: "enableNetwork", Note: keepCache, stops: model.StopsCI, When: "it is off", matters: isNot("true", "1")},
		{
			Fate: Listed, Keys: "npmAuditExcludePackages npmAuditIgnoreAdvisories npmAuditRegistry", stops: model.StopsCI,
			Note: "pass `--ignore` to `bun audit` for each advisory that you accept", When: "the project runs `yarn npm audit`",
			matters: func(c *carrier, _ config.Entry) bool { return len(c.calls("npm", "audit")) > 0 },
		},
		{
			Fate: Listed, Keys: "npmPublishProvenance", stops: model.StopsNothing, When: "it is on", matters: isOn,
			Note: "pack with `bun pm pack`, and publish that file with `npm publish --provenance`",
		},
		{
			Fate: Listed, Keys: "defaultProtocol", Note: "write the protocol into each range that you add", stops: model.StopsNothing,
			When: "it is not `npm:`", matters: isNot("npm:"),
		},

		{Fate: Harmless, Keys: "yarnPath ignorePath ignoreCwd rcFilename lockfileFilename enableStrictSettings",
			Note: "they say how Yarn starts"},
		{Fate: Harmless, Keys: "plugins enableConstraintsChecks constraintsPath",
			Note: "a plugin that is not Yarn's own, and a file of constraints, are listed themselves"},
		{Fate: Harmless, Note: "Bun installs into an ordinary node_modules, in which code finds all that it found before",
			Keys: "nodeLinker nmMode nmSelfReferences nodeExperimentalPackageMap nodePackageMapType winLinkType defaultLanguageName " +
				"pnpDataPath pnpEnableEsmLoader pnpEnableInlining pnpFallbackMode pnpIgnorePatterns pnpMode pnpShebang " +
				"pnpUnpluggedFolder pnpZipBackend pnpmStoreFolder enableAbsoluteVirtuals virtualFolder"},
		{Fate: Harmless, Note: storageNote, Keys: "cacheFolder cacheKeyOverride cacheMigrationMode compressionLevel enableCacheClean " +
			"enableGlobalCache enableImmutableCache enableMirror globalFolder installStatePath bstatePath minizip patchFolder"},
		{Fate: Harmless, Keys: "checksumBehavior immutablePatterns approvedGitRepositories unsafeHttpWhitelist",
			Note: "bun.lock pins each package by its hash or commit, and Bun checks that"},
		{Fate: Harmless, Note: speedNote,
			Keys: "cloneConcurrency httpRetry httpTimeout networkConcurrency pnpmInstallConcurrency taskPoolConcurrency taskPoolMode"},
		{Fate: Harmless, Note: outputNote, Keys: "enableColors enableHyperlinks enableInlineBuilds enableInlineHunks enableMessageNames " +
			"enableProgressBars enableTelemetry enableTimers enableTips lastUpdateCheck logFilters preferAggregateCacheInfo " +
			"preferInteractive preferTruncatedLines progressBarStyle telemetryInterval telemetryUserId"},
		{Fate: Harmless, Keys: "preferReuse tsEnableAutoTypes", Note: "they only save typing in `yarn add`"},
		{Fate: Harmless, Note: commandNote, Keys: "changesetBaseRefs changesetIgnorePatterns deferredVersionFolder " +
			"preferDeferredVersions initEditorConfig initFields initLicense initScope initVersion"},
	}
}

func rowsOfV1() []Row {
	return []Row{
		{Fate: Carried, Note: registryNote, Keys: "registry *:registry //* _auth _authToken _password always-auth *:always-auth " +
			"custom-host-suffix ca ca[] cafile cert key strict-ssl proxy https-proxy noproxy no-proxy"},
		{Fate: Carried, Keys: "ignore-scripts", Note: "`ignoreScripts` and `trustedDependencies`"},
		{Fate: Carried, Keys: "ignore-optional", Note: "`optional = false`", carry: (*carrier).carryIgnoreOptional},
		{Fate: Carried, Keys: "save-exact exact", Note: "`exact`", carry: when("exact", "true", "Yarn saves exact versions")},
		{Fate: Carried, Keys: "save-prefix", Note: "`exact` if it is empty; `~` is listed", carry: (*carrier).carryPrefix},
		{Fate: Carried, Keys: "child-concurrency", Note: "`concurrentScripts`", carry: (*carrier).carryConcurrency},

		{Fate: Listed, Keys: "yarn-offline-mirror offline", Note: keepCache, stops: model.StopsCI, When: "it is set", matters: isSet},
		{
			Fate: Listed, Keys: "modules-folder", Note: "Bun installs into node_modules; change what reads the other folder",
			stops: model.StopsScript, When: "it is another folder", matters: isNot("node_modules", "./node_modules"),
		},
		{
			Fate: Listed, Keys: "script-shell", Note: "Bun runs scripts with bash, sh or zsh; check that yours work there",
			stops: model.StopsScript, When: "it is not bash or sh", matters: isOtherShell,
		},
		{Fate: Listed, Keys: "frozen-lockfile", Note: freeze, stops: model.StopsNothing, When: "it is on", matters: isOn},
		{
			Fate: Listed, Keys: "production prod", Note: "pass `--production` to `bun install` where it matters",
			stops: model.StopsNothing, When: "it is on", matters: isOn,
		},
		{
			Fate: Listed, Keys: "ignore-platform", Note: platforms, stops: model.StopsNothing,
			When: "it is on", matters: isOn,
		},
		{Fate: Listed, Keys: "env", Note: "set these variables in the scripts that need them", stops: model.StopsScript},
		{Fate: Listed, Keys: "cwd", Note: "run Bun in that folder, or pass `--cwd`", stops: model.StopsScript},
		{
			Fate: Listed, Keys: "publish.access publish.tag publish.registry", stops: model.StopsNothing,
			Note: "set it under `publishConfig` in each package that you publish",
		},

		{Fate: Harmless, Note: "they say how Yarn starts", Keys: "yarn-path ignore-path no-default-rc use-yarnrc userconfig " +
			"no-node-version-check scripts-prepend-node-path mutex workspaces-experimental workspaces-nohoist-experimental " +
			"ignore-workspace-root-check"},
		{Fate: Harmless, Note: "they turn checks on or off that do not change what is installed", Keys: "ignore-engines check-files " +
			"skip-integrity-check force strict-semver audit update-checksums unsafe-disable-integrity-migration"},
		{Fate: Harmless, Note: "they only change whether yarn.lock is written, or what `yarn add` writes",
			Keys: "pure-lockfile no-lockfile yarn-enable-lockfile-versions flat tilde dev"},
		{Fate: Harmless, Note: "Bun installs into an ordinary node_modules, in which code finds all that it found before",
			Keys: "pnp enable-pnp disable-pnp plugnplay-* bin-links no-bin-links link-duplicates yarn-link-file-dependencies focus"},
		{Fate: Harmless, Note: storageNote, Keys: "cache-folder preferred-cache-folder offline-cache-folder global-folder link-folder " +
			"prefix enable-meta-folder yarn-offline-mirror-pruning experimental-pack-script-packages-in-mirror"},
		{Fate: Harmless, Keys: "network-concurrency network-timeout prefer-offline", Note: speedNote},
		{Fate: Harmless, Note: outputNote, Keys: "emoji silent verbose json har progress no-progress non-interactive user-agent " +
			"disable-self-update-check lastUpdateCheck"},
		{Fate: Harmless, Keys: "init-* version-* version.* no-git-tag-version no-commit-hooks username email otp", Note: commandNote},
	}
}

// Fields returns the fields of package.json that a Yarn reads. Code elsewhere sees to them.
func Fields() []Row {
	return []Row{
		{Fate: Carried, Keys: "resolutions", Note: "`overrides`, where Bun would read them otherwise"},
		{Fate: Carried, Keys: "workspaces.nohoist installConfig.hoistingLimits", Note: "`workspaces.selfContained`"},
		{Fate: Carried, Keys: "dependenciesMeta.built", Note: "`trustedDependencies`"},
		{Fate: Carried, Keys: "packageManager engines devEngines", Note: "the same for Bun"},
		{
			Fate: Listed, Note: "write it into the package's own field in a `prepack` script",
			When: "Berry would publish another value, and the workspace is not private", Keys: "publishConfig.bin publishConfig.browser " +
				"publishConfig.executableFiles publishConfig.exports publishConfig.imports publishConfig.main publishConfig.module " +
				"publishConfig.type publishConfig.types publishConfig.typings",
		},
		{
			Fate: Listed, Keys: "publishConfig.provenance", When: "it is on, and Yarn publishes the package",
			Note: "pack with `bun pm pack`, and publish that file with `npm publish --provenance`",
		},
		{
			Fate: Listed, Keys: "dependenciesMeta.optional", When: "the dependency has an install script that runs",
			Note: "move it to `optionalDependencies`",
		},
		{Fate: Harmless, Note: "Bun reads them as Yarn does", Keys: "name version private license type main module browser bin " +
			"directories files config scripts workspaces os cpu libc dependencies devDependencies optionalDependencies " +
			"peerDependencies peerDependenciesMeta bundledDependencies publishConfig.access publishConfig.registry"},
		{Fate: Harmless, Note: "Bun unpacks every package into node_modules, and links each member",
			Keys: "preferUnplugged dependenciesMeta.unplugged installConfig.pnp installConfig.selfReferences languageName flat"},
	}
}

func isOn(_ *carrier, entry config.Entry) bool { return trust.IsOn(entry.Text) }

func isSet(c *carrier, entry config.Entry) bool { return isNot("", "false")(c, entry) }

func isNot(usual ...string) func(*carrier, config.Entry) bool {
	return func(_ *carrier, entry config.Entry) bool { return !slices.Contains(usual, entry.Text) }
}

// isOtherShell takes a path on Windows for another shell, since Bun has a shell of its own there.
func isOtherShell(_ *carrier, entry config.Entry) bool {
	name := path.Base(entry.Text)
	return name != "bash" && name != "sh"
}

// installsForOthers reports whether supportedArchitectures makes Yarn install a package that Bun would not.
func (c *carrier) installsForOthers(entry config.Entry) bool {
	namesOthers := slices.ContainsFunc([]string{"os", "cpu", "libc"}, func(key string) bool {
		s, _ := c.setting(entry.Key, key)
		return slices.ContainsFunc(append(s.Items, s.Text), func(item string) bool { return item != "current" && item != "" })
	})
	for name, entries := range c.Locked {
		isLimited := func(e *model.Entry) bool { return len(e.OS)+len(e.CPU)+len(e.Libc) > 0 }
		if namesOthers && name != "fsevents" && slices.ContainsFunc(entries, isLimited) {
			return true
		}
	}
	return false
}

// carryIgnoreOptional passes over the key in an .npmrc, where Yarn's own default hides it.
func (c *carrier) carryIgnoreOptional(entry config.Entry) {
	if !entry.IsInNpmrc {
		when("optional", "false", "Yarn installs no optional dependencies")(c, entry)
	}
}

func (c *carrier) carryConcurrency(entry config.Entry) {
	if count, err := strconv.ParseUint(entry.Text, 10, 16); err == nil && count > 0 {
		c.option("concurrentScripts", strconv.FormatUint(count, 10), "Yarn runs that many install scripts at a time", entry.Source)
	}
}
