package semver

import "slices"

// Range is a set of alternatives, of which one must hold. A nil Range is invalid and contains nothing.
type Range []alternative

// An alternative is a list of comparisons that must all hold. An empty one admits every release.
type alternative []comparison

// A comparison is one limit, such as ">=1.2.3".
type comparison struct {
	relation relation
	limit    point
}

// A relation is the set of places that a version may have with respect to a limit.
type relation uint8

const (
	below relation = 1 << iota
	equal
	above
)

func (c comparison) admits(p point) bool {
	switch order := p.compare(c.limit); {
	case order < 0:
		return c.relation&below != 0
	case order > 0:
		return c.relation&above != 0
	}
	return c.relation&equal != 0
}

// admits reports whether p is within all limits, without the rule for prereleases.
func (a alternative) admits(p point) bool {
	for _, c := range a {
		if !c.admits(p) {
			return false
		}
	}
	return true
}

func (a alternative) namesPrereleaseOf(release numbers) bool {
	return slices.ContainsFunc(a, func(c comparison) bool { return c.limit.prerelease != "" && c.limit.numbers == release })
}

// Contains reports whether v satisfies the range. A prerelease does so only
// if a comparison names a prerelease of the same major, minor and patch.
func (r Range) Contains(v *Version) bool { return v != nil && r.contains(v.point) }

func (r Range) contains(p point) bool {
	for _, a := range r {
		if a.admits(p) && (p.prerelease == "" || a.namesPrereleaseOf(p.numbers)) {
			return true
		}
	}
	return false
}

// Spans is Contains with a prerelease counted as its release as well, which is
// how Berry matches packageExtensions and peers.
func (r Range) Spans(v *Version) bool {
	return v != nil && (r.contains(v.point) || r.contains(point{numbers: v.numbers}))
}

// IsAny reports whether the range is "*" or means the same.
func (r Range) IsAny() bool { return len(r) == 1 && len(r[0]) == 0 }

// Intersects reports whether some version is within the limits of both ranges.
func (r Range) Intersects(other Range) bool {
	for _, a := range r {
		for _, b := range other {
			if slices.Concat(a, b).admitsSome() {
				return true
			}
		}
	}
	return false
}

// admitsSome tries only a few versions: if any fits then the lowest does, and that is 0.0.0, a limit,
// or the first release after a limit.
func (a alternative) admitsSome() bool {
	for _, c := range a {
		nextRelease := point{numbers: c.limit.numbers}
		if c.limit.prerelease == "" {
			nextRelease.numbers[2]++
		}
		if a.admits(c.limit) || a.admits(nextRelease) {
			return true
		}
	}
	return a.admits(point{})
}

// Ranges parses each range once. The zero value is ready to use.
type Ranges struct{ parsed map[string]Range }

// Get is ParseRange, remembered.
func (m *Ranges) Get(text string) Range {
	r, ok := m.parsed[text]
	if !ok {
		if m.parsed == nil {
			m.parsed = map[string]Range{}
		}
		r = ParseRange(text)
		m.parsed[text] = r
	}
	return r
}
