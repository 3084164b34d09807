package semver

import (
	"slices"
	"strconv"
	"strings"

	masterminds "github.com/Masterminds/semver/v3"
)

// Range is a set of alternatives, each a list of comparisons that must all
// hold. A nil Range is invalid and contains nothing.
type Range [][]comparison

type comparison struct {
	op    string // one of < <= > >= =
	bound bound
}

// A bound is a version in a comparison. Making a Version costs more than all the rest of parsing.
type bound struct {
	numbers [3]uint64
	pre     string
}

func boundOf(v *Version) bound {
	return bound{[3]uint64{v.Major(), v.Minor(), v.Patch()}, v.Prerelease()}
}

func (b bound) compare(other bound) int {
	if order := slices.Compare(b.numbers[:], other.numbers[:]); order != 0 || b.pre == other.pre {
		return order
	}
	return masterminds.New(0, 0, 0, b.pre, "").Compare(masterminds.New(0, 0, 0, other.pre, ""))
}

// ParseRange returns nil unless npm takes text for a range.
func ParseRange(text string) Range { return parseRange(text, false) }

// ParseLooseRange also takes the versions that ParseLoose does.
func ParseLooseRange(text string) Range { return parseRange(text, true) }

func parseRange(text string, loose bool) (r Range) {
	for alternative := range strings.SplitSeq(text, "||") {
		words := strings.Fields(alternative)
		if len(words) == 3 && words[1] == "-" {
			words = []string{">=", words[0], "<=", words[2]}
		}
		all := []comparison{}
		for i := 0; i < len(words); i++ {
			op, version := cutOperator(words[i])
			if version == "" && i+1 < len(words) {
				i++
				version = words[i]
			}
			p, ok := parsePartial(version, op, loose)
			if !ok {
				return nil
			}
			all = append(all, p.comparisons(op)...)
		}
		r = append(r, all)
	}
	// As in npm, an alternative that admits every release absorbs the others.
	if slices.ContainsFunc(r, func(all []comparison) bool { return len(all) == 0 }) {
		return Range{{}}
	}
	return r
}

func cutOperator(word string) (op, version string) {
	for _, op := range []string{"~>", ">=", "<=", "~", "^", ">", "<", "="} {
		if version, ok := strings.CutPrefix(word, op); ok {
			return strings.Replace(op, "~>", "~", 1), version
		}
	}
	return "", word
}

// A partial is a version of which only the first few numbers may be known.
type partial struct {
	bound
	known int
}

func parsePartial(text, op string, loose bool) (p partial, ok bool) {
	bare := strings.TrimLeft(text, "v=")
	prefix := text[:len(text)-len(bare)]
	if loose {
		bare = tighten(bare)
	}
	if v := Parse(bare); v != nil {
		p = partial{boundOf(v), 3}
		return p, loose || op == "~" || op == "^" || prefix == "" || prefix == "v"
	}
	bare, _, _ = strings.Cut(bare, "+")
	bare, _, hasPre := strings.Cut(bare, "-")
	parts := strings.Split(bare, ".")
	if len(parts) > 3 || hasPre && len(parts) < 3 {
		return p, false
	}
	for i, part := range parts {
		if isWildcard(part) {
			continue
		}
		n, err := strconv.ParseUint(part, 10, 53)
		if err != nil || len(part) > 1 && part[0] == '0' {
			return p, false
		}
		if p.known == i {
			p.numbers[i] = n
			p.known++
		} else if op != "~" && op != "^" {
			return p, false // a number after a wildcard
		}
	}
	return p, p.known < 3
}

// next returns the first version that differs within the first n numbers.
func (p partial) next(n int, pre string) bound {
	var v [3]uint64
	copy(v[:], p.numbers[:n])
	v[n-1]++
	return bound{v, pre}
}

func (p partial) comparisons(op string) []comparison {
	floor := func(pre string) bound { return bound{p.numbers, pre} }
	var from []comparison
	if p.numbers != [3]uint64{} || p.pre != "" {
		from = []comparison{{">=", floor(p.pre)}}
	}
	fixed := p.known // how many numbers a match shares with p
	switch {
	case op == ">=":
		return from
	case p.known == 0 && (op == ">" || op == "<"):
		return []comparison{{"<", floor("0")}}
	case p.known == 0:
		return nil
	case op == "~":
		fixed = min(fixed, 2)
	case op == "^":
		if i := slices.IndexFunc(p.numbers[:], func(n uint64) bool { return n > 0 }); i >= 0 {
			fixed = i + 1
		}
	case p.known == 3 && op == "":
		return []comparison{{"=", floor(p.pre)}}
	case p.known == 3:
		return []comparison{{op, floor(p.pre)}}
	case op == ">":
		return []comparison{{">=", p.next(fixed, "")}}
	case op == "<":
		return []comparison{{"<", floor("0")}}
	case op == "<=":
		from = nil
	}
	return append(from, comparison{"<", p.next(fixed, "0")})
}

func admitAll(all []comparison, v bound) bool {
	return !slices.ContainsFunc(all, func(c comparison) bool { return strings.IndexByte(c.op, "<=>"[v.compare(c.bound)+1]) < 0 })
}

// Contains reports whether v satisfies the range. A prerelease does so only
// if a comparison names a prerelease of the same major, minor and patch.
func (r Range) Contains(v *Version) bool { return v != nil && r.contains(boundOf(v)) }

func (r Range) contains(v bound) bool {
	return slices.ContainsFunc(r, func(all []comparison) bool {
		return admitAll(all, v) && (v.pre == "" || slices.ContainsFunc(all, func(c comparison) bool { return c.bound.pre != "" && c.bound.numbers == v.numbers }))
	})
}

// Spans is Contains with a prerelease counted as its release as well, which is
// how Berry matches packageExtensions and peers.
func (r Range) Spans(v *Version) bool {
	return v != nil && (r.Contains(v) || r.contains(bound{numbers: boundOf(v).numbers}))
}

// IsAny reports whether the range is "*" or means the same.
func (r Range) IsAny() bool { return len(r) == 1 && len(r[0]) == 0 }

// Intersects reports whether some version is within the bounds of both ranges.
func (r Range) Intersects(other Range) bool {
	for _, a := range r {
		for _, b := range other {
			// If any version fits, the lowest one does, and that is at or just past a bound.
			both := slices.Concat(a, b)
			lowest := []bound{{}}
			for _, c := range both {
				next := bound{numbers: c.bound.numbers}
				if c.bound.pre == "" {
					next.numbers[2]++
				}
				lowest = append(lowest, c.bound, next)
			}
			if slices.ContainsFunc(lowest, func(v bound) bool { return admitAll(both, v) }) {
				return true
			}
		}
	}
	return false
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
