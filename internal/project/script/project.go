package script

import (
	"yarn2bun/internal/bun/release"
	"yarn2bun/pkg/model"
)

// Project is what the translation must know of a project. Once it is filled in, it is safe for concurrent use.
type Project struct {
	Dialect model.Dialect
	Target  release.Target
	// Workspaces has the root first.
	Workspaces []*Workspace
	// IsObsolete, if set, picks commands that have no job under Bun, such as patch-package. They are taken out.
	IsObsolete func(Command) bool
}

// Workspace is a workspace with its scripts.
type Workspace struct {
	*model.Workspace
	Scripts model.Pairs
}
