package bunlock

import (
	"fmt"
	"slices"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/bun/release"
	"yarn2bun/internal/stream"
	"yarn2bun/pkg/model"
)

const (
	changeSource = "depend on it in another way and run `yarn install`, or choose a later Bun with --bun"
	supplyHash   = "convert again without --offline and --allow-missing, or configure that registry in .npmrc"
	hoistAgain   = "pipe the stream through `hoist` after editing it"
)

// Validate reports each entry that Print would write and the target would refuse to load.
// Without --frozen-lockfile, Bun throws such a file away and chooses all versions again.
func Validate(placed *stream.Placed, settings *model.Settings, target release.Target) error {
	loader := Loader{Target: target, Registry: settings.Registry, Scopes: settings.Scopes}
	version := lockfileVersion(placed.Layout, target)
	var faults diag.Errors
	refuse := func(pkg *stream.Package, remedy, objection string) {
		faults = append(faults, diag.Errorf(pkg.Source(), remedy, "Bun %s would refuse bun.lock: %s %s", target, pkg.Label(), objection))
	}
	placed.Each(func(pkg *stream.Package, at *stream.Place) {
		for _, e := range placed.Edges[pkg.Index] {
			if !isReadableRange(e.Range, target) {
				refuse(pkg, changeSource, unreadableRange(e.Name, e.Range))
			}
			if target.IsOld() && e.Group == model.Peer && !printsAsOptional(target, pkg, e) && at.Find(e.Name) == nil {
				refuse(pkg, hoistAgain, "has no key for its peer "+e.Name)
			}
		}
		if pkg.Workspace != nil {
			return
		}
		entry := entryOf(at.Held, settings, target, version)
		if entry.Kind != "" && !haveSameSlots(entry.Kind, pkg.Kind) {
			actual, assumed := describeKind(pkg.Kind), describeKind(entry.Kind)
			refuse(pkg, changeSource, fmt.Sprintf("is %s, but Bun takes %q for %s", actual, entry.Source, assumed))
			return
		}
		switch objection := loader.objection(entry, version); {
		case objection == "":
		case entry.URL != "":
			refuse(pkg, supplyHash, objection)
		default:
			refuse(pkg, changeSource, objection)
		}
	})
	return faults.Err()
}

// entryOf returns the slots that are printed for a package, as far as Bun's rules look at them.
func entryOf(held stream.Held, settings *model.Settings, target release.Target, lockfileVersion int) Entry {
	pkg := held.Package
	e := Entry{Name: pkg.Name, Source: target.Resolution(pkg, held.Path)[len(pkg.Name)+1:]}
	e.Kind = kindOf(e.Source, target)
	switch pkg.Kind {
	case model.KindGit, model.KindGitHub:
		e.Tag = release.Tag(pkg)
	case model.KindRegistry:
		// Every hash that we hold is well-formed, so only one that is absent matters.
		if lockfileVersion >= strictVersion && pkg.Integrity() == "" {
			e.URL = tarballURL(pkg, settings)
		}
	}
	return e
}

// haveSameSlots reports whether the entries of two kinds of package have the same shape.
func haveSameSlots(a, b model.Kind) bool { return slices.Equal(slotsOf(a), slotsOf(b)) }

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
