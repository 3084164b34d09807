package glob

import (
	"slices"
	"strings"

	"yarn2bun/internal/base/limit"
)

// A segment is the part of a pattern between two slashes.
type segment struct {
	text string
	// nodes is nil for a literal name.
	nodes []node
	// allowsDot means that the segment may match a name that starts with a dot.
	allowsDot bool
}

func (s segment) isWild() bool     { return s.nodes != nil }
func (s segment) isGlobstar() bool { return s.text == "**" }

func (s segment) hasGroup() bool {
	return slices.ContainsFunc(s.nodes, func(n node) bool { return n.choices != nil })
}

type nodeKind int

const (
	literal     nodeKind = iota
	anyText              // *
	anyChar              // ?
	class                // [a-z]
	oneOf                // @(a|b)
	atMostOne            // ?(a|b)
	anyNumberOf          // *(a|b)
	atLeastOne           // +(a|b)
	noneOf               // !(a|b): any text, unless a choice and the nodes after it match up to the name's end
	notStarting          // !(a|b) within a Picomatch pattern: any text, unless a choice matches here
)

// A node matches a part of a name.
type node struct {
	kind nodeKind
	// chars is the text of a literal, or the inside of a class.
	chars   []rune
	choices [][]node
}

// parseSegments takes a name with more than limit.GlobGroups groups literally, since each one multiplies the work.
func (s Syntax) parseSegments(text string) []segment {
	names := strings.Split(text, "/")
	segments := make([]segment, len(names))
	for i, name := range names {
		segments[i].text = name
		if strings.Count(name, "(") > limit.GlobGroups {
			continue
		}
		nodes := s.parseNodes(name)
		if !slices.ContainsFunc(nodes, func(n node) bool { return n.kind != literal }) {
			continue
		}
		segments[i].nodes, segments[i].allowsDot = nodes, isHidden(name)
		if s == Picomatch {
			segments[i].adjustToPicomatch(i == len(names)-1)
		}
	}
	return segments
}

// adjustToPicomatch applies the two points in which Berry matches otherwise than Yarn v1.
// Only "*" and "?" pass over a leading dot. And "!(a)" rules out all that starts with "a", unless it ends the pattern.
func (s *segment) adjustToPicomatch(endsPattern bool) {
	s.allowsDot = s.nodes[0].kind != anyText && s.nodes[0].kind != anyChar
	for i := range s.nodes {
		isLast := endsPattern && i == len(s.nodes)-1
		if s.nodes[i].kind == noneOf && !isLast {
			s.nodes[i].kind = notStarting
		}
	}
}

func (s Syntax) parseNodes(text string) []node {
	var nodes []node
	for text != "" {
		n, size := s.parseNode(text)
		nodes, text = append(nodes, n), text[size:]
	}
	return nodes
}

// parseNode reads the node at the start of text, and returns its size in bytes.
func (s Syntax) parseNode(text string) (n node, size int) {
	if kind, open, ok := s.groupAt(text); ok {
		if choices, size := splitBracket(text[open:], '|', ')'); choices != nil {
			group := node{kind: kind}
			for _, choice := range choices {
				group.choices = append(group.choices, s.parseNodes(choice))
			}
			return group, open + size
		}
	}
	switch text[0] {
	case '*':
		return node{kind: anyText}, 1
	case '?':
		return node{kind: anyChar}, 1
	case '[':
		if end := strings.IndexByte(text[min(2, len(text)):], ']'); end >= 0 { // a class is never empty
			return node{kind: class, chars: []rune(text[1 : end+2])}, end + 3
		}
	}
	size = len(text)
	if next := strings.IndexAny(text[1:], "*?[(@+!"); next >= 0 {
		size = next + 1
	}
	return node{kind: literal, chars: []rune(text[:size])}, size
}

// groupAt returns the kind of the group that text starts with, and the offset of its parenthesis.
func (s Syntax) groupAt(text string) (kind nodeKind, open int, ok bool) {
	switch text[:min(2, len(text))] {
	case "@(":
		return oneOf, 1, true
	case "?(":
		return atMostOne, 1, true
	case "*(":
		return anyNumberOf, 1, true
	case "+(":
		return atLeastOne, 1, true
	case "!(":
		return noneOf, 1, true
	}
	return oneOf, 0, s == Picomatch && text[0] == '('
}
