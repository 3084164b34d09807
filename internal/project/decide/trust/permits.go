// Package trust makes Bun run the install scripts of exactly those dependencies that Yarn ran them for.
package trust

import (
	"path/filepath"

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
	return append([]*model.Permit{general}, exceptions(text)...)
}

// IsOn reports whether Yarn takes the text of a setting for true.
func IsOn(text string) bool { return text == "true" || text == "1" }

// exceptions returns what dependenciesMeta says. Berry reads "built" only in the root's package.json.
func exceptions(manifest string) (permits []*model.Permit) {
	for _, meta := range doc.ParseJSON(manifest).Get("dependenciesMeta").Members() {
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
