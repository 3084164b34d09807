package summary

import (
	"yarn2bun/internal/base/diag"
	"yarn2bun/pkg/model"
)

// stopsOf returns what a warning may stop, or "" if the project works all the same.
func stopsOf(w *model.Warning) model.Stops {
	switch diag.ID(w.ID) {
	case diag.HashMismatch, diag.MissingFolder, diag.PatchMismatch, diag.RegistryLogin,
		diag.RegistryAddress, diag.UnreadableBunfig:
		return model.StopsInstall
	case diag.BundledCopy, diag.GitBuild, diag.HiddenByBundle, diag.MissingMetadata, diag.NestedLink, diag.OneEdgeSet,
		diag.PatchReach, diag.PeerLost, diag.UnreferencedEntry, diag.UnverifiedPatch:
		return model.StopsScript
	case diag.NoEquivalent:
		if w.Feature != model.PlugAndPlay { // the move sees to that
			return model.StopsNothing
		}
	}
	return ""
}

// Obstacle returns the id of a warning about settings with which `bun install` would fail, or "".
func (sum *Summary) Obstacle() string {
	for _, w := range sum.Warnings {
		switch diag.ID(w.ID) {
		case diag.RegistryLogin, diag.UnreadableBunfig, diag.RegistryAddress:
			return w.ID
		}
	}
	return ""
}

// TodosOf returns an item for each warning that leaves something to do.
func TodosOf(warnings []*model.Warning) (todos []*model.Todo) {
	for _, w := range warnings {
		if stops := stopsOf(w); stops != "" {
			todos = append(todos, &model.Todo{ID: w.ID, Stops: stops, What: w.Message, Advice: "see warning[" + w.ID + "]", Source: w.Source})
		}
	}
	return todos
}
