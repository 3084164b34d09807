package bunlock

import (
	"fmt"
	"slices"
	"strings"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/bun/hoist"
	"yarn2bun/internal/bun/release"
	"yarn2bun/internal/graph"
	"yarn2bun/pkg/model"
)

const (
	changeSource = "depend on it in another way and run `yarn install`, or choose a later Bun with --bun"
	supplyHash   = "convert again without --offline and --allow-missing, or configure that registry in .npmrc"
)

// Validate reports each entry that Print would write and the target would refuse to load.
// Without --frozen-lockfile, Bun throws such a file away and chooses all versions again.
func Validate(g *graph.Graph, target release.Target) error {
	v := &validator{
		graph:   g,
		loader:  Loader{Target: target, Registry: g.Settings.Registry, Scopes: g.Settings.Scopes},
		version: Version(g.Layout, target),
	}
	isChecked := make([]bool, len(g.Packages))
	for pkg, at := range g.Places() {
		if target.IsOld() {
			v.checkPeers(pkg, at)
		}
		// A package has the same entry at each key, except for the spelling of a local tarball.
		if isChecked[pkg.ID.Index()] && pkg.Kind != model.KindLocalTarball {
			continue
		}
		isChecked[pkg.ID.Index()] = true
		v.checkRanges(pkg)
		if pkg.Workspace == nil {
			v.checkEntry(at.Held)
		}
	}
	return v.faults.Err()
}

type validator struct {
	graph   *graph.Graph
	loader  Loader
	version int
	faults  diag.Errors
}

func (v *validator) refuse(pkg *graph.Package, remedy, objection string) {
	const cause = "Bun %s would refuse bun.lock: %s %s"
	problem := diag.Errorf(pkg.Source(), remedy, cause, v.loader.Target, pkg.Label(), objection)
	problem.Plural = "entries would make Bun refuse bun.lock"
	v.faults = append(v.faults, problem)
}

// checkPeers is for old Bun, which needs a key for each required peer.
func (v *validator) checkPeers(pkg *graph.Package, at *graph.Place) {
	for _, e := range v.graph.Edges(pkg) {
		name := v.graph.NameOf(&e)
		if e.Group == graph.Peer && !v.loader.Target.ListsAsOptional(pkg, &e) && at.Find(name) == nil {
			v.refuse(pkg, hoist.Again, "has no key for its peer "+name)
		}
	}
}

func (v *validator) checkRanges(pkg *graph.Package) {
	for _, e := range v.graph.Edges(pkg) {
		if !isReadableRange(e.Range, v.loader.Target) {
			v.refuse(pkg, changeSource, unreadableRange(v.graph.NameOf(&e), e.Range))
		}
	}
}

func (v *validator) checkEntry(held graph.Held) {
	pkg := held.Package
	entry := entryOf(held, v.graph.Settings, v.loader.Target, v.version)
	if entry.Kind != "" && !haveSameSlots(entry.Kind, release.EntryKind(pkg)) {
		actual, assumed := describeKind(pkg.Kind), describeKind(entry.Kind)
		v.refuse(pkg, changeSource, fmt.Sprintf("is %s, but Bun takes %q for %s", actual, entry.Source, assumed))
		return
	}
	switch objection := v.loader.objection(entry, v.version); {
	case objection == "":
	case entry.URL != "":
		v.refuse(pkg, supplyHash, objection)
	default:
		v.refuse(pkg, changeSource, objection)
	}
}

// entryOf returns the slots that are printed for a package, as far as Bun's rules look at them.
func entryOf(held graph.Held, settings *model.Settings, target release.Target, lockfileVersion int) Entry {
	pkg := held.Package
	e := Entry{Name: pkg.Name, Source: pkg.Version}
	if pkg.Kind != model.KindRegistry {
		e.Source = strings.TrimPrefix(target.Resolution(pkg, held.Path), pkg.Name+"@")
	}
	e.Kind = kindOf(e.Source, target)
	switch pkg.Kind {
	case model.KindGit, model.KindGitHub:
		e.Tag = release.Tag(pkg)
	case model.KindRegistry:
		// Every hash that we hold is well-formed, so only one that is absent matters.
		if lockfileVersion >= strictVersion && pkg.Integrity() == "" {
			e.URL = tarballURL(pkg, settings, target)
		}
	}
	return e
}

// haveSameSlots reports whether the entries of two kinds of package have the same shape.
func haveSameSlots(a, b model.Kind) bool { return a == b || slices.Equal(slotsOf(a), slotsOf(b)) }

func describeKind(kind model.Kind) string {
	switch kind {
	case model.KindRegistry:
		return "a registry package"
	case model.KindGit, model.KindGitHub:
		return "a git repository"
	case model.KindTarball, model.KindLocalTarball:
		return "a tarball"
	}
	return "a " + string(kind)
}

func unreadableRange(name, rng string) string {
	return fmt.Sprintf("has the range %q for %s, which Bun cannot read", rng, name)
}
