package decide

import (
	"slices"

	"yarn2bun/internal/project/decide/undeclared"
	"yarn2bun/pkg/model"
)

// Records are the parts of a stream that a move changes.
type Records struct {
	Workspaces []*model.Workspace
	Settings   *model.Settings
}

// clone returns records whose fields can be set. Their lists are shared, and must not be written to.
func (rs Records) clone() Records {
	clone := Records{Settings: new(*rs.Settings)}
	for _, w := range rs.Workspaces {
		clone.Workspaces = append(clone.Workspaces, new(*w))
	}
	return clone
}

func (rs Records) byID() map[string]*model.Workspace {
	workspaces := make(map[string]*model.Workspace, len(rs.Workspaces))
	for _, w := range rs.Workspaces {
		workspaces[w.ID] = w
	}
	return workspaces
}

func (rs Records) declare(declarations []undeclared.Declaration) {
	workspaces := rs.byID()
	for _, d := range declarations {
		w := workspaces[d.Workspace.ID]
		group := &w.Dependencies
		if d.Dev {
			group = &w.DevDependencies
		}
		*group = append(slices.Clip(*group), model.Pair{Name: d.Name, Value: d.Range})
	}
}
