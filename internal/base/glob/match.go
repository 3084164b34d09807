package glob

import "slices"

func (s segment) matches(name string) bool {
	switch {
	case name == s.text:
		return true
	case !s.isWild(), isHidden(name) && !s.allowsDot:
		return false
	case s.text == "*", s.isGlobstar():
		return true
	}
	m := matcher{name: []rune(name)}
	return m.after(s.nodes, m.only(0))[len(m.name)]
}

// A matcher follows all the ways in which nodes can match a name at once, so it never backtracks.
type matcher struct{ name []rune }

// offsets is a set of places in the name, from 0 to its length.
type offsets []bool

func (m matcher) none() offsets { return make(offsets, len(m.name)+1) }

func (m matcher) only(offset int) offsets {
	set := m.none()
	set[offset] = true
	return set
}

// add reports whether the set has grown.
func (set offsets) add(other offsets) (grew bool) {
	for i := range set {
		if other[i] && !set[i] {
			set[i], grew = true, true
		}
	}
	return grew
}

// after returns where the nodes can end if they start at any of the offsets.
func (m matcher) after(nodes []node, starts offsets) offsets {
	for i, n := range nodes {
		switch n.kind {
		case literal, anyChar, class:
			starts = m.afterChars(n, starts)
		case anyText:
			starts = m.from(slices.Index(starts, true))
		case noneOf:
			return m.afterNoneOf(n, nodes[i+1:], starts)
		case notStarting:
			starts = m.from(m.firstWithoutChoice(n, starts))
		default:
			starts = m.afterGroup(n, starts)
		}
	}
	return starts
}

// from returns all offsets from the first on, and none if first is negative.
func (m matcher) from(first int) offsets {
	set := m.none()
	for i := first; first >= 0 && i < len(set); i++ {
		set[i] = true
	}
	return set
}

func (m matcher) afterChars(n node, starts offsets) offsets {
	size := 1
	if n.kind == literal {
		size = len(n.chars)
	}
	ends := m.none()
	for start := 0; start+size <= len(m.name); start++ {
		ends[start+size] = starts[start] && n.accepts(m.name[start:start+size])
	}
	return ends
}

func (n node) accepts(chars []rune) bool {
	switch n.kind {
	case literal:
		return slices.Equal(chars, n.chars)
	case class:
		return inClass(n.chars, chars[0])
	}
	return true
}

// inClass takes the inside of a class, such as "a-z_" or "^0-9".
func inClass(members []rune, char rune) bool {
	if members[0] == '^' || members[0] == '!' {
		return len(members) > 1 && !inClass(members[1:], char)
	}
	for len(members) > 0 {
		low, high, size := members[0], members[0], 1
		if len(members) > 2 && members[1] == '-' {
			high, size = members[2], 3
		}
		if low <= char && char <= high {
			return true
		}
		members = members[size:]
	}
	return false
}

func (m matcher) afterChoice(group node, starts offsets) offsets {
	ends := m.none()
	for _, choice := range group.choices {
		ends.add(m.after(choice, starts))
	}
	return ends
}

func (m matcher) afterGroup(group node, starts offsets) offsets {
	ends := m.afterChoice(group, starts)
	for repeats := group.kind == anyNumberOf || group.kind == atLeastOne; repeats; {
		repeats = ends.add(m.afterChoice(group, ends))
	}
	if group.kind == atMostOne || group.kind == anyNumberOf {
		ends.add(starts)
	}
	return ends
}

// firstWithoutChoice returns the first of the offsets at which no choice matches, or -1.
func (m matcher) firstWithoutChoice(group node, starts offsets) int {
	for start, isStart := range starts {
		if isStart && !slices.Contains(m.afterChoice(group, m.only(start)), true) {
			return start
		}
	}
	return -1
}

// afterNoneOf returns where a noneOf group and the rest of the nodes can end.
func (m matcher) afterNoneOf(group node, rest []node, starts offsets) offsets {
	for start, isStart := range starts {
		if isStart && !m.after(rest, m.afterChoice(group, m.only(start)))[len(m.name)] {
			return m.after(rest, m.from(start))
		}
	}
	return m.none()
}
