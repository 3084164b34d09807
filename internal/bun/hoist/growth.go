package hoist

import (
	"slices"
	"strings"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/base/limit"
)

// checkGrowth ends a layout that would nest for ever or is past the limits. f is the folder just filled.
func (t *tree) checkGrowth(f *folder) error {
	const remedy = "bring one of them to a single version under \"resolutions\", then run `yarn install`"
	last, period := f.owner.to, f.period()
	switch {
	case period == 0 && f.depth <= limit.KeyDepth && t.rows <= limit.Keys:
		return nil
	case period > 0:
	case f.parent.isInside(last, nil):
		period = 1
		for above := f.parent; above.owner.to != last; above = above.parent {
			period++
		}
	default:
		return diag.Errorf(last.Source(), "reduce the number of versions, with `yarn dedupe` or resolutions",
			"around %s the layout passes the limit of %d keys or %d levels", last.Label(), limit.Keys, limit.KeyDepth)
	}
	var chain []string
	for ; len(chain) <= period; f = f.parent {
		chain = append(chain, f.owner.to.Label())
	}
	slices.Reverse(chain)
	return diag.Errorf(last.Source(), remedy, "the dependency cycle %s needs ever deeper copies in node_modules, so Bun %s cannot install it", strings.Join(chain, " > "), t.target)
}

// period returns n if f starts a third round of the same n folders, and else 0.
func (f *folder) period() int {
	n := 1
	for start := f.parent; start.owner != nil; start, n = start.parent, n+1 {
		lower, upper := f, start
		for range n + 1 {
			if upper.owner == nil || !sameRows(lower, upper) {
				lower = nil
				break
			}
			lower, upper = lower.parent, upper.parent
		}
		if lower != nil {
			return n
		}
	}
	return 0
}

// sameRows reports whether two folders are for the same dependency, and upper starts with the rows that lower has so far.
func sameRows(lower, upper *folder) bool {
	return lower.owner.dep == upper.owner.dep && len(lower.rows) > 0 && len(lower.rows) <= len(upper.rows) &&
		slices.EqualFunc(lower.rows, upper.rows[:len(lower.rows)], func(a, b *row) bool { return a.dep == b.dep })
}
