package hoist

import (
	"slices"
	"strings"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/base/limit"
)

const (
	endlessCycle   = "the dependency cycle %s needs ever deeper copies in node_modules, so Bun %s cannot install it"
	oneVersion     = "bring one of them to a single version under \"resolutions\", then run `yarn install`"
	pastLimits     = "around %s the layout passes the limit of %d keys or %d levels"
	reduceVersions = "reduce the number of versions, with `yarn dedupe` or resolutions"
)

// checkGrowth ends a layout that would nest for ever or is past the limits. f is the folder just filled.
func (t *tree) checkGrowth(f *folder) error {
	last := f.owner.to
	if period := f.period(); period > 0 {
		return t.cycleError(f, period)
	}
	if f.depth <= limit.KeyDepth && t.size <= limit.Keys {
		return nil
	}
	if !f.parent.isInside(last) {
		return diag.Errorf(last.Source(), reduceVersions, pastLimits, last.Label(), limit.Keys, limit.KeyDepth)
	}
	period := 1
	for above := f.parent; above.owner.to != last; above = above.parent {
		period++
	}
	return t.cycleError(f, period)
}

// cycleError names the packages of the last round of a cycle that ends in f.
func (t *tree) cycleError(f *folder, period int) error {
	source := f.owner.to.Source()
	var chain []string
	for ; len(chain) <= period; f = f.parent {
		chain = append(chain, f.owner.to.Label())
	}
	slices.Reverse(chain)
	return diag.Errorf(source, oneVersion, endlessCycle, strings.Join(chain, " > "), t.target)
}

// period returns n if f starts a third round of the same n folders, and else 0.
func (f *folder) period() int {
	for n, start := 1, f.parent; start.owner != nil; n, start = n+1, start.parent {
		if repeats(f, start, n+1) {
			return n
		}
	}
	return 0
}

// repeats reports whether count folders from lower upwards are like as many from upper upwards.
func repeats(lower, upper *folder, count int) bool {
	for range count {
		if upper.owner == nil || !startsAlike(lower, upper) {
			return false
		}
		lower, upper = lower.parent, upper.parent
	}
	return true
}

// startsAlike reports whether two folders are for the same dependency, and upper starts with the children that lower has so far.
func startsAlike(lower, upper *folder) bool {
	count := len(lower.children)
	if lower.owner.dep != upper.owner.dep || count == 0 || count > len(upper.children) {
		return false
	}
	return slices.EqualFunc(lower.children, upper.children[:count], func(a, b *child) bool { return a.dep == b.dep })
}
