package pipeline

import (
	"yarn2bun/internal/project/usage"
)

// finders returns a finder for each kind of file. Each file is shown to them in this order.
func finders(_ *usage.Project) []usage.Finder {
	return []usage.Finder{}
}
