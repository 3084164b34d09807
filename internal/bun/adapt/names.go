package adapt

import (
	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/base/jsonio"
	"yarn2bun/pkg/model"
)

// nameMembers gives a nameless member the name that Berry made up for it. It returns those names by workspace id.
func nameMembers(p *project) (names model.Pairs, f findings) {
	for _, m := range p.Graph.Members {
		switch {
		case m.Name == "":
			const cause = "this workspace has no name and no entry in the lockfile"
			f.refuse(diag.Errorf(m.Source(), "give it a name, then run `yarn install`", cause), "workspaces have no name")
		case m.Workspace.Name == "":
			names = append(names, model.Pair{Name: m.RecordID(), Value: m.Name})
			f.set(m.Workspace.File, []string{"name"}, jsonio.Quote(m.Name), "Bun skips a workspace without a name")
		}
	}
	return names, f
}
