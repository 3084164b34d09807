package bind

import (
	"slices"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/stream"
	"yarn2bun/pkg/model"
)

// An unlocked dependency is an optional one that has no entry. `yarn install --frozen-lockfile` accepts that
// in Yarn v1, except at the root.
type unlocked struct {
	from *stream.Package
	edge *edge
}

func (b *Binder) mayBeUnlocked(from *stream.Package, e *edge) bool {
	_, isV1 := b.dialect.(*v1)
	return isV1 && e.Group == model.Optional && from.ID != model.RootID
}

// settleUnlocked leaves the unlocked dependencies out. Bun compares a member's list with its package.json, so there
// the dependency stays, with a locked copy that is within its range or else without a package.
func (b *Binder) settleUnlocked() {
	for _, u := range b.unlocked {
		if slices.Contains(u.from.Bundled(), u.edge.Name) {
			continue
		}
		outcome := "bun.lock leaves it out"
		if u.from.Workspace != nil {
			if !b.keepListed(u) {
				b.fail(u.from, u.edge, errNoEntry)
				continue
			}
			if u.edge.to != nil {
				outcome = "it gets " + u.edge.to.ID + ", which is locked already"
			}
		}
		b.Warnings.Addf(diag.UnlockedOptional, u.from.SourceOf(u.edge.Name),
			"the optional dependency %s@%s of %s has no entry in the lockfile, so %s. If you need what Yarn would choose, run `yarn install` and convert again",
			u.edge.Name, u.edge.wanted, u.from.Label(), outcome)
	}
}

// keepListed reports false if Bun would give a member's unlocked dependency a copy outside its range.
func (b *Binder) keepListed(u unlocked) bool {
	var copies []*stream.Package
	for i := range b.nodes {
		if to := b.dependency(b.index.All[i], u.edge.Name); to != nil {
			copies = append(copies, to)
		}
	}
	if len(copies) == 0 && b.members[u.edge.Name] == nil {
		u.edge.From = u.from.ID
		listed := u.edge.Edge
		b.Unlocked = append(b.Unlocked, &listed)
		return true
	}
	copies = slices.DeleteFunc(copies, func(p *stream.Package) bool { return p.Name != u.edge.Name || !b.fits(p, u.edge.wanted) })
	if len(copies) > 0 {
		u.edge.to = slices.MaxFunc(copies, stream.Compare)
		b.nodes[u.edge.to.Index].unpatched = true
	}
	return u.edge.to != nil
}
