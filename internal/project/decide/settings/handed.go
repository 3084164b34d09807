package settings

import (
	"slices"
	"strings"

	"yarn2bun/internal/project/finding"
	"yarn2bun/internal/yarn/config"
	"yarn2bun/pkg/model"
)

// Handed is a setting that Yarn v1 hands to scripts as a variable, and that is of use to nothing but a script.
type Handed struct {
	config.Entry
	// Reader is the one package that reads it, or "" if any install script may.
	Reader string
}

// Variable returns the name under which scripts get the setting.
func (h Handed) Variable() string {
	return "npm_config_" + strings.Map(func(r rune) rune {
		if 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z' || '0' <= r && r <= '9' {
			return r
		}
		return '_'
	}, strings.TrimLeft(h.Key, "_"))
}

// HandedToScripts returns the settings of a Yarn v1 project that install scripts may read.
func HandedToScripts(yarn *config.Config) (handed []Handed) {
	rows := rowsOfV1()
	for _, entry := range yarn.Entries() {
		isCandidate := isForInstallScripts(entry.Key) || entry.IsInNpmrc && !(Row{Keys: keysOfOtherManagers}).Has(entry.Key)
		if !entry.IsFlag && isCandidate && rowOf(rows, entry) == nil {
			handed = append(handed, Handed{entry, readerOf(entry.Key)})
		}
	}
	return handed
}

// keysOfBuilds are those that node-gyp, node-pre-gyp and prebuild-install read.
const keysOfBuilds = "runtime target target_* arch platform libc disturl dist_url devdir nodedir python msvs_version jobs debug " +
	"build_from_source fallback_to_build update_binary napi_build_version openssl_fips node_gyp *_binary_host *_mirror *_local_prebuilds"

// keysOfOtherManagers are the keys of .npmrc that are meant for npm or pnpm themselves.
const keysOfOtherManagers = "access all allow-same-version also audit-level auth-type before browser cache cache-* cidr color " +
	"commit-hooks depth dry-run editor engine-strict fetch-* foreground-scripts format-package-lock fund git git-tag-version " +
	"global global-style globalconfig heading if-present include include[] include-* init.* install-links install-strategy " +
	"legacy-* link local-address lockfile-version loglevel logs-* long maxsockets message min-release-age omit omit[] " +
	"omit-lockfile-registry-resolved only optional pack-destination package-lock package-lock-only parseable prefer-* preid " +
	"provenance rebuild-bundle replace-registry-host save save-* scope shell shrinkwrap sign-git-* strict-peer-deps tag " +
	"tag-version-prefix timing umask unicode unsafe-perm update-notifier workspaces workspaces-update yes spin " +
	"auto-install-peers dedupe-* enable-pre-post-scripts exclude-links-from-lockfile git-checks hoist hoist-* lockfile " +
	"ignore-workspace-cycles link-workspace-packages manage-package-manager-versions minimum-release-age* node-linker " +
	"node-version package-import-method package-manager-* public-hoist-pattern* publish-branch recursive-install reporter " +
	"resolution-mode resolve-peers-from-workspace-root shamefully-* shared-workspace-lockfile shell-emulator " +
	"side-effects-cache store-dir strict-peer-dependencies use-node-version verify-* virtual-store-* workspace-concurrency"

func isForInstallScripts(key string) bool {
	return readerOf(key) != "" || Row{Keys: keysOfBuilds}.Has(plainKey(key))
}

func plainKey(key string) string { return strings.ReplaceAll(strings.ToLower(key), "-", "_") }

// readerOf returns the well-known package that a key is for, or "".
func readerOf(key string) string {
	for _, known := range []struct{ start, name string }{
		{"canvas_", "canvas"}, {"chromedriver_", "chromedriver"}, {"cypress_", "cypress"}, {"electron_builder_", "electron-builder"},
		{"electron_", "electron"}, {"fse_", "fsevents"}, {"node_sqlite3_", "sqlite3"}, {"operadriver_", "operadriver"},
		{"phantomjs_", "phantomjs-prebuilt"}, {"playwright_", "playwright-core"}, {"puppeteer_", "puppeteer"},
		{"sass_binary_", "node-sass"}, {"sentrycli_", "@sentry/cli"}, {"sharp_", "sharp"},
	} {
		if strings.HasPrefix(plainKey(key), known.start) {
			return known.name
		}
	}
	return ""
}

// listSettingsInScripts lists the places where the project's own files read a setting from the variable that Yarn v1
// made of it.
func (c *carrier) listSettingsInScripts() {
	var variables []string
	for _, entry := range c.Config.Entries() {
		isOwn := entry.IsInNpmrc && rowOf(rowsOfV1(), entry) == nil && !(Row{Keys: keysOfOtherManagers}).Has(entry.Key)
		if isOwn || !entry.IsFlag && isForInstallScripts(entry.Key) {
			variables = append(variables, Handed{Entry: entry}.Variable())
		}
	}
	if len(variables) == 0 {
		return
	}
	c.search("npm_config_", func(line string, at model.Source) {
		for _, word := range strings.FieldsFunc(line, isOutsideName) {
			if slices.Contains(variables, word) && !strings.Contains(line, word+"=") {
				c.found.Add(finding.SettingsNotHanded.With(word).Stopping(model.StopsScript).At(at))
			}
		}
	})
}

func isOutsideName(r rune) bool {
	return r != '_' && (r < 'a' || r > 'z') && (r < 'A' || r > 'Z') && (r < '0' || r > '9')
}
