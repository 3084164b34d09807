package summary

import (
	"slices"
	"strings"

	"yarn2bun/internal/base/diag"
	"yarn2bun/pkg/model"
)

// stopsOf returns what a warning may stop, or "" if the project works all the same.
func stopsOf(w Warning) model.Stops {
	switch diag.ID(w.ID) {
	case diag.HashMismatch, diag.MissingFolder, diag.PatchMismatch, diag.RegistryLogin,
		diag.RegistryAddress, diag.UnreadableBunfig:
		return model.StopsInstall
	case diag.BundledCopy, diag.GitBuild, diag.HiddenByBundle, diag.MissingMetadata, diag.NestedLink, diag.OneEdgeSet,
		diag.PatchReach, diag.PeerLost, diag.UnreferencedEntry, diag.UnverifiedPatch:
		return model.StopsScript
	case diag.NoEquivalent:
		if !strings.Contains(w.Message, "Plug'n'Play") { // the move sees to that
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

// todosOfWarnings returns one short todo for each kind of warning that leaves something to do.
func (sum *Summary) todosOfWarnings() (todos []*model.Todo) {
	var listed []Warning
	for _, w := range sum.Warnings {
		// Features without an equivalent share an id, but each asks for something else.
		isLike := func(other Warning) bool {
			return other.ID == w.ID && (diag.ID(w.ID) != diag.NoEquivalent || other.Message == w.Message)
		}
		if stopsOf(w) == "" || slices.ContainsFunc(listed, isLike) {
			continue
		}
		listed = append(listed, w)
		todos = append(todos, &model.Todo{
			Stops:  stopsOf(w),
			What:   firstClause(w.Message),
			Advice: "see warning[" + w.ID + "]",
			Source: model.Source{File: w.File, Line: w.Line},
		})
	}
	return todos
}

// firstClause returns a message up to its first full stop or semicolon, and shortens that if it is still long.
func firstClause(message string) string {
	const longest = 140
	message, _, _ = strings.Cut(message, ". ")
	message, _, _ = strings.Cut(message, "; ")
	if len(message) <= longest {
		return message
	}
	return message[:strings.LastIndexByte(message[:longest], ' ')+1] + "..."
}
