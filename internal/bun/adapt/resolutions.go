package adapt

import (
	"strings"

	"yarn2bun/internal/base/jsonio"
	"yarn2bun/internal/npm/specifier"
	"yarn2bun/pkg/model"
)

// unpatchResolutions takes the patches out of "resolutions". Bun warns of them at every install, and they point into .yarn.
func unpatchResolutions(p *project) (f findings) {
	for _, rule := range p.settings.Resolutions {
		if name, ok := resolvedName(rule); ok && strings.HasPrefix(rule.Value, "patch:") {
			f.set(rootManifest, []string{"resolutions", rule.Selector}, jsonio.Quote(portable(name, rule.Value)), noPatchProtocol)
		}
	}
	return f
}

// resolvedName returns the name at the end of a resolution's key. ok is false for an empty key.
func resolvedName(resolution model.Rule) (name string, ok bool) {
	levels := specifier.Levels(resolution.Selector)
	if len(levels) == 0 {
		return "", false
	}
	name, _, _ = specifier.Split(levels[len(levels)-1])
	return name, true
}
