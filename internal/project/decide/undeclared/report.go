package undeclared

import (
	"cmp"
	"slices"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/project/finding"
	"yarn2bun/pkg/model"
)

func (s *declarer) leave(n *need, cause *finding.Cause) {
	s.Todos = append(s.Todos, cause.With(n.name, n.yarn.Version).At(n.Source))
}

// replacedByBun returns the needs whose folder has Bun's version, and may have had another under Yarn.
func (s *declarer) replacedByBun() []*need {
	return slices.DeleteFunc(slices.Clone(s.open), func(n *need) bool {
		return !s.modules.mayBeBuns(n.workspace.Path, n.name) || !s.bunGives(n)
	})
}

// reportUnchecked lists those of the needs that are locked in several versions.
func (s *declarer) reportUnchecked(needs []*need, cause *finding.Cause) {
	var names []string
	var first model.Source
	for _, n := range needs {
		if len(s.layout.Copies(n.name)) > 1 && !slices.Contains(names, n.name) {
			names, first = append(names, n.name), cmp.Or(first, n.Source)
		}
	}
	if len(names) > 0 {
		s.Todos = append(s.Todos, cause.With(diag.Some(names)).At(first))
	}
}
