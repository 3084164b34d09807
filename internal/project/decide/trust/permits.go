// Package trust makes Bun run the install scripts of exactly those dependencies that Yarn ran them for.
package trust

import (
	"path/filepath"
	"slices"
	"strings"

	"yarn2bun/internal/base/limit"
	"yarn2bun/internal/base/textfile"
	"yarn2bun/internal/npm/specifier"
	"yarn2bun/internal/text/doc"
	"yarn2bun/internal/yarn/config"
	"yarn2bun/pkg/model"
)

const rootManifest = "package.json"

// firstFormatWithoutScripts is the lockfile format of Yarn 4.14, which turned enableScripts off by default.
// When such a Yarn meets an older lockfile, it writes the old default into .yarnrc.yml.
const firstFormatWithoutScripts = 9

// Permits returns Yarn's rules for the project in root: the one for all packages, then the exceptions.
func Permits(root string, dialect model.Dialect, lockfileFormat int, settings *config.Config) []*model.Permit {
	if dialect != model.Berry {
		ignore, _ := settings.Setting("ignore-scripts")
		return []*model.Permit{{Allowed: !IsOn(ignore.Text), Source: ignore.Source}}
	}
	general := &model.Permit{Allowed: lockfileFormat < firstFormatWithoutScripts}
	if enable, isSet := settings.Setting("enableScripts"); isSet {
		general.Allowed, general.Source = IsOn(enable.Text), enable.Source
	}
	// The workspaces have been read, so a fault in this file is reported already.
	text, _ := textfile.ReadFileLenient(filepath.Join(root, rootManifest), rootManifest, limit.Manifest)
	manifest := doc.ParseJSON(text)
	permits := append([]*model.Permit{general}, exceptions(manifest)...)
	if slices.ContainsFunc(settings.Berry.Plugins, config.Plugin.AllowsScripts) {
		permits = append(permits, allowedByPlugin(manifest)...)
	}
	return permits
}

// allowedByPlugin returns the packages whose scripts LavaMoat's plugin runs after each install. A key is the way to a
// package, as in "a>b", and may end in "#" and a version.
func allowedByPlugin(manifest *doc.Node) (permits []*model.Permit) {
	for _, rule := range manifest.Get("lavamoat", "allowScripts").Members() {
		name, version, _ := strings.Cut(rule.Key[strings.LastIndexByte(rule.Key, '>')+1:], "#")
		if rule.Raw() == "true" && name != "$root$" && name != "" {
			at := model.Source{File: rootManifest, Line: rule.Line()}
			permits = append(permits, &model.Permit{Name: name, Version: version, Allowed: true, Source: at})
		}
	}
	return permits
}

// IsOn reports whether Yarn takes the text of a setting for true.
func IsOn(text string) bool { return text == "true" || text == "1" }

// exceptions returns what dependenciesMeta says. Berry reads "built" only in the root's package.json.
func exceptions(manifest *doc.Node) (permits []*model.Permit) {
	for _, meta := range manifest.Get("dependenciesMeta").Members() {
		built := meta.Get("built")
		if built.Raw() != "true" && built.Raw() != "false" {
			continue
		}
		name, version, _ := specifier.Split(meta.Key)
		at := model.Source{File: rootManifest, Line: built.Line()}
		permits = append(permits, &model.Permit{Name: name, Version: version, Allowed: built.Raw() == "true", Source: at})
	}
	return permits
}
