package pipeline

import (
	"path/filepath"

	"yarn2bun/internal/pipeline/stream"
	"yarn2bun/internal/yarn/workspace"
	"yarn2bun/pkg/model"
)

// Project is a project on disk whose packages are bound and placed.
type Project struct {
	*Run
	// dir is the project's root, as the user would spell it.
	dir string
}

// Open runs the stages up to hoist on the project that dir belongs to. onWarn sees the warnings of each stage.
func Open(dir string, options Options, onWarn func([]*model.Warning)) (*Project, error) {
	root, err := workspace.FindRoot(dir)
	if err != nil {
		return nil, err
	}
	p, err := startAt(root, options, onWarn)
	if err != nil {
		return nil, err
	}
	return p, p.Hoist()
}

// startAt reads the yarn.lock of the project in root.
func startAt(root string, options Options, onWarn func([]*model.Warning)) (*Project, error) {
	p := &Project{New(&stream.Stream{OnWarn: onWarn}, options), root}
	return p, p.Parse(filepath.Join(root, "yarn.lock"), root)
}

// Lockfile returns the path of the project's bun.lock.
func (p *Project) Lockfile() string { return filepath.Join(p.dir, "bun.lock") }

// WarningCount returns how many warnings there have been so far.
func (p *Project) WarningCount() int { return len(p.s.Warnings) }
