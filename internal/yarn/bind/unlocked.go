package bind

import (
	"slices"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/graph"
	"yarn2bun/pkg/model"
)

const unlockedOptional = "the optional dependency %s@%s of %s has no entry in the lockfile, so %s. " +
	"If you need what Yarn would choose, run `yarn install` and convert again"

// An unlocked dependency is an optional one that has no entry. `yarn install --frozen-lockfile` accepts that
// in Yarn v1, except at the root.
type unlocked struct {
	from *graph.Package
	dependency
	// position is that of its edge among the dependent's.
	position int
}

func (b *Binder) mayBeUnlocked(from *graph.Package, d dependency) bool {
	return b.g.Dialect != model.Berry && d.group == graph.Optional && from != b.root
}

// leaveOutUnlocked warns of the unlocked dependencies. Bun compares a member's list with its package.json, so there
// the dependency stays: with a locked copy that is within its range, or else among the edges that this returns.
func (b *Binder) leaveOutUnlocked() (withoutPackage []graph.Edge) {
	for _, u := range b.unlocked {
		if slices.Contains(u.from.Bundled(), u.name) {
			continue
		}
		outcome := "bun.lock leaves it out"
		if u.from.Workspace != nil {
			e := &b.g.Edges(u.from)[u.position]
			copies := b.installedAs(e.Name)
			switch within := b.highestWithin(copies, u.dependency); {
			case within != nil:
				e.To = within.ID
				b.patches.note(target{pkg: within})
				outcome = "it gets " + within.RecordID() + ", which is locked already"
			case len(copies) == 0 && b.members[u.name] == nil:
				withoutPackage = append(withoutPackage, *e)
			default: // Bun would give it a copy outside its range
				b.fail(u.from, u.dependency, errNoEntry)
				continue
			}
		}
		b.warnings.Addf(diag.UnlockedOptional, u.from.SourceOf(u.name), unlockedOptional, u.name, u.wanted, u.from.Label(), outcome)
	}
	return withoutPackage
}

// installedAs returns what the packages install under a name.
func (b *Binder) installedAs(name graph.Name) (copies []*graph.Package) {
	for i := range b.g.Packages {
		if to := b.dependency(&b.g.Packages[i], name); to != nil {
			copies = append(copies, to)
		}
	}
	return copies
}

func (b *Binder) highestWithin(copies []*graph.Package, d dependency) (highest *graph.Package) {
	for _, p := range copies {
		if p.Name == d.name && b.fits(p, d.wanted) && (highest == nil || graph.Compare(p, highest) > 0) {
			highest = p
		}
	}
	return highest
}
