// Package pipeline composes the stages, which runStages shows in order. Each filter runs one method of Run on a stream
// from stdin, and yarn2bun runs them in a row on a Project.
package pipeline

import (
	"cmp"
	"path/filepath"
	"sync"

	"yarn2bun/internal/base/secret"
	"yarn2bun/internal/bun/hoist"
	"yarn2bun/internal/bun/release"
	"yarn2bun/internal/metadata"
	"yarn2bun/internal/pipeline/stream"
	"yarn2bun/internal/project/decide"
	"yarn2bun/internal/yarn/config"
	"yarn2bun/internal/yarn/workspace"
	"yarn2bun/pkg/model"
)

// Options say how the stages work.
type Options struct {
	Metadata metadata.Options
	// Target is "" unless the user chose one.
	Target release.Target
	// Pin is the release of Bun that the user named, or "".
	Pin         string
	Strategy    hoist.Strategy
	Relocations config.Relocations
}

// Run is the stages at work on one stream.
type Run struct {
	Options
	s        *stream.Stream
	config   *config.Config
	progress progress
	// input is the lockfile that Parse was given.
	input struct{ path, root string }
	// earlyScan is the search for the workspaces, if that has started while the lockfile was parsed.
	earlyScan func() (*workspace.Project, error)
	// logins reads the credentials that records hide from the project's own files, when first asked.
	logins func() secret.Vault
	// isMoved has Hoist make the move even if usescan has found nothing.
	isMoved bool
	// move is nil unless Hoist has acted on the findings of usescan.
	move *decide.Move
}

// New returns a Run on a stream.
func New(s *stream.Stream, options Options) *Run {
	r := &Run{Options: options, s: s}
	r.logins = sync.OnceValue(r.collectLogins)
	r.Metadata.Reveal = r.reveal
	return r
}

// root returns the project's folder.
func (r *Run) root() string { return filepath.FromSlash(cmp.Or(r.s.Begin.Root, ".")) }

func (r *Run) target() release.Target { return cmp.Or(r.Target, release.Current) }

func (r *Run) dialect() model.Dialect {
	if r.s.Begin.Dialect == "" {
		return workspace.GuessDialect(r.root())
	}
	return r.s.Begin.Dialect
}

// settings returns the settings of the project's Yarn, which it reads when first asked.
func (r *Run) settings() (c *config.Config, err error) {
	if r.config == nil {
		r.config, err = config.Read(r.root(), config.Options{
			Dialect: r.dialect(), LockfileFormat: r.s.Begin.LockfileFormat, Registry: r.Metadata.Registry, Relocations: r.Relocations,
		})
	}
	return r.config, err
}
