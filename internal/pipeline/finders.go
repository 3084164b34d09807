package pipeline

import (
	"yarn2bun/internal/project/patchpackage"
	"yarn2bun/internal/project/usage"
	"yarn2bun/internal/project/usage/calls"
	"yarn2bun/internal/project/usage/ci"
	"yarn2bun/internal/project/usage/dockerfile"
	"yarn2bun/internal/project/usage/hosting"
	"yarn2bun/internal/project/usage/imports"
	"yarn2bun/internal/project/usage/settings"
)

// finders returns a finder for each kind of file. Each file is shown to them in this order.
func finders(p *usage.Project) []usage.Finder {
	return []usage.Finder{
		settings.Finder{},
		imports.Finder{},
		ci.Finder{},
		dockerfile.Finder{},
		hosting.Finder{},
		patchpackage.NewFinder(p),
		calls.Scripts{},
		calls.Hooks{},
		calls.Shell{},
		&calls.Rest{}, // last, since it lists what the others have left
	}
}
