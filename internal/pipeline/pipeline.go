// Package pipeline composes the stages. Each filter runs one method on a stream
// from stdin, and yarn2bun runs them in a row.
package pipeline

import (
	"cmp"
	"path/filepath"
	"slices"
	"strings"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/bun/adapt"
	"yarn2bun/internal/bun/bunlock"
	"yarn2bun/internal/bun/hoist"
	"yarn2bun/internal/bun/release"
	"yarn2bun/internal/metadata"
	"yarn2bun/internal/project/edit"
	"yarn2bun/internal/stream"
	"yarn2bun/internal/yarn/bind"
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
	Pin      string
	Strategy hoist.Strategy
}

// Run is the stages at work on one stream.
type Run struct {
	Options
	s      *stream.Stream
	config *config.Config
	vault  *vault
	// move is nil unless Hoist has acted on the findings of usescan.
	move *move
}

// New returns a Run on a stream that has begun.
func New(s *stream.Stream, options Options) *Run {
	return &Run{Options: options, s: s, vault: newVault(s)}
}

func (r *Run) root() string { return filepath.FromSlash(cmp.Or(r.s.Begin.Root, ".")) }

func (r *Run) dialect() model.Dialect {
	if r.s.Begin.Dialect == "" {
		return workspace.GuessDialect(r.root())
	}
	return r.s.Begin.Dialect
}

func (r *Run) loadConfig() (err error) {
	if r.config == nil {
		r.config, err = config.Load(r.root(), r.dialect(), r.Metadata.Registry)
	}
	return err
}

// FromScan reports whether Scan adds such a record.
func FromScan(record model.Record) bool {
	switch r := record.(type) {
	case *model.Workspace, *model.Settings:
		return true
	case *model.Warning:
		return r.Stage == "wsscan"
	}
	return false
}

// Scan is wsscan.
func (r *Run) Scan() error {
	project, err := workspace.Scan(r.root(), r.dialect(), r.s.Begin.LockfileFormat)
	if err == nil {
		err = r.loadConfig()
	}
	if err != nil {
		return err
	}
	stream.Add(r.s, project.Workspaces...)
	stream.Add(r.s, project.Settings(r.config))
	r.s.Warn("wsscan", project.Warnings)
	return nil
}

// prepare scans the project unless that has been done, and checks what binding relies on.
func (r *Run) prepare() error {
	switch {
	case r.s.Begin.Dialect == "":
		return diag.Errorf(model.Source{}, "start the pipeline with `ylparse yarn.lock`", "the stream has no lockfile")
	case len(r.s.Workspaces) == 0 && r.s.Settings == nil:
		return r.Scan()
	case r.s.Settings == nil || r.s.Packages().Root() == nil:
		return diag.Errorf(model.Source{}, "pipe the stream through `wsscan` again", "the stream lacks the root workspace or the settings record")
	}
	return nil
}

// Describe is pkgmeta. It describes what can be reached, and leaves it to Hoist to report what cannot be bound.
func (r *Run) Describe() error {
	if err := r.prepare(); err != nil {
		return err
	}
	_, err := r.describe(false)
	return err
}

// describe binds all that can be reached, and adds the metadata that the stream lacks for it.
func (r *Run) describe(failFast bool) (*bind.Binder, error) {
	// A stream that has all its metadata needs no settings, so their faults count only later.
	var finder *metadata.Finder
	configErr := r.loadConfig()
	if configErr == nil {
		r.Metadata.Reveal = r.vault.reveal
		finder = metadata.New(r.s, r.config, r.Metadata)
	}
	binder := bind.New(r.s)
	for lacking := binder.Walk(); len(lacking) > 0; lacking = binder.Walk() {
		if err := binder.Outdated(); err != nil && failFast {
			return nil, err
		} else if configErr != nil {
			return nil, configErr
		}
		stream.Add(r.s, finder.Describe(lacking)...)
	}
	if finder == nil {
		return binder, nil
	}
	warnings, err := finder.Finish()
	r.s.Warn("pkgmeta", warnings)
	return binder, err
}

// FromHoist reports whether Hoist adds such a record.
func FromHoist(record model.Record) bool {
	switch r := record.(type) {
	case *model.Edge, *model.Key, *model.Layout, *model.Edit:
		return true
	case *model.Warning:
		return r.Stage == "hoist"
	}
	return false
}

// Hoist is hoist.
func (r *Run) Hoist() error {
	if err := r.prepare(); err != nil {
		return err
	}
	if len(r.s.Findings) > 0 {
		return r.hoistMoved()
	}
	return r.place()
}

// place binds, adapts and places the packages, and adds the records of that.
func (r *Run) place() error {
	binder, err := r.describe(true)
	if err != nil {
		return err
	}
	bound, err := binder.Finish()
	if err != nil {
		return err
	}
	packages := r.s.Packages()
	adapted, err := adapt.Adapt(adapt.Input{
		Root: r.root(), Target: cmp.Or(r.Target, release.Current), Settings: r.s.Settings,
		Packages: packages, Members: bound.Members, Edges: bound.Edges, Patches: bound.Patches,
		Contents: r.contents(),
	})
	if err != nil {
		return err
	}
	placed, err := hoist.Place(hoist.Input{Packages: packages, Members: bound.Members, Edges: adapted.Edges, Layout: adapted.Layout, Strategy: r.Strategy})
	if err != nil {
		return err
	}
	edges := append(adapted.Edges, bound.Unlocked...)
	if len(bound.Unlocked) > 0 { // keep each package's edges together
		slices.SortStableFunc(edges, func(a, b *model.Edge) int { return packages.Get(a.From).Index - packages.Get(b.From).Index })
	}
	stream.Add(r.s, edges...)
	stream.Add(r.s, placed.Keys...)
	stream.Add(r.s, adapted.Layout)
	stream.Add(r.s, adapted.Edits...)
	warnings := slices.Concat(bound.Warnings, adapted.Warnings, placed.Warnings)
	if reasons := slices.Concat(adapted.TooNew, placed.TooNew); len(reasons) > 0 && r.Target == "" {
		warnings.Addf(diag.OlderBun, model.Source{}, "Bun 1.2 or 1.3 cannot use this lockfile: %s. Pass --bun 1.3 or --bun 1.2 if you run one, or --bun 1.5 if not", strings.Join(reasons, "; "))
	}
	r.s.Warn("hoist", warnings)
	return nil
}

// Emit is bunemit. It returns the text of bun.lock, and the graph that it shows.
func (r *Run) Emit() ([]byte, *stream.Placed, error) {
	if r.s.Layout != nil && r.Target != "" && string(r.Target) != r.s.Layout.Bun {
		var warnings diag.Warnings
		warnings.Addf(diag.PlacedAgain, model.Source{}, "the stream was placed for Bun %s, so its edges and keys are made again for %s; give --bun to hoist to keep edits to them", r.s.Layout.Bun, r.Target)
		r.s.Warn("bunemit", warnings)
		r.s.Edges, r.s.Keys, r.s.Edits, r.Metadata.Offline = nil, nil, nil, true
		if err := r.Hoist(); err != nil {
			return nil, nil, err
		}
	}
	placed, err := r.s.Placed()
	if err != nil {
		return nil, nil, err
	}
	target, err := release.ParseTarget(placed.Layout.Bun)
	if err != nil {
		return nil, nil, diag.Errorf(model.Source{}, "correct the layout record", "%v", err)
	}
	if err := bunlock.Validate(placed, r.s.Settings, target); err != nil {
		return nil, nil, err
	}
	text, err := r.vault.revealLockfile(bunlock.Print(placed, r.settingsAfterEdits(), target))
	return text, placed, err
}

// WarnOfEdits adds a warning for each edit that the project still needs, or just one if the caller shows them.
func (r *Run) WarnOfEdits(areShown bool) {
	var warnings diag.Warnings
	maker := "yarn2bun --fix"
	if len(r.s.Findings) > 0 {
		maker = "yarn2bun --switch"
	}
	for _, e := range r.s.Edits {
		if areShown {
			warnings.Addf(diag.NeedsEdit, model.Source{}, "bun.lock needs %s to the project, which `yarn2bun --fix` makes", diag.Count(len(r.s.Edits), "edit"))
			break
		}
		warnings.Addf(diag.NeedsEdit, model.Source{File: e.File}, "bun.lock needs %s: %s. `%s` makes the edit", edit.Describe(e), e.Reason, maker)
	}
	r.s.Warn("bunemit", warnings)
}
