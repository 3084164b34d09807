package pipeline

import (
	"yarn2bun/internal/project/usage"
	"yarn2bun/internal/project/usage/imports"
	"yarn2bun/internal/project/usage/settings"
)

// finders returns a finder for each kind of file. Each file is shown to them in this order.
func finders(_ *usage.Project) []usage.Finder {
	return []usage.Finder{
		settings.Finder{},
		imports.Finder{},
	}
}
