// Package glob matches paths against the patterns of Yarn's "workspaces" and "resolutions".
//
// A pattern is read in three steps. Braces are expanded first, so "p/{a,b}*" has the alternatives
// "p/a*" and "p/b*". Each alternative is cut at its slashes into segments. A segment is "**", a
// literal name, or a sequence of nodes: literal text, "*", "?", "[a-z]", or a group such as "!(a|b)".
package glob

import (
	"path"
	"slices"
	"strings"
)

// Syntax is the JavaScript library whose reading of a pattern applies.
type Syntax int

const (
	// Minimatch is the syntax of Yarn v1.
	Minimatch Syntax = iota
	// Picomatch is the syntax of Berry. It also takes a bare "(a|b)" for a group, and reads "!(a)" otherwise.
	Picomatch
)

// Pattern is one glob.
type Pattern struct {
	Negated bool
	// Text is the clean pattern without its "!".
	Text string
	// Extended means that it has a group such as @(a|b).
	Extended bool

	syntax       Syntax
	alternatives [][]segment
}

// Parse reads a pattern in the Minimatch syntax.
func Parse(text string) Pattern { return Minimatch.Parse(text) }

// Parse reads a pattern. Any text is one: a bracket that is not closed stands for itself.
func (s Syntax) Parse(text string) Pattern {
	p := Pattern{syntax: s}
	if strings.HasPrefix(text, "!") && !strings.HasPrefix(text, "!(") {
		p.Negated, text = true, text[1:]
	}
	p.Text = clean(strings.ReplaceAll(text, `\`, "/"))
	for _, alternative := range expandBraces(p.Text) {
		segments := s.parseSegments(clean(alternative))
		for i := range segments {
			segments[i].allowsDot = segments[i].allowsDot || p.Negated
		}
		p.alternatives = append(p.alternatives, segments)
		p.Extended = p.Extended || slices.ContainsFunc(segments, segment.hasGroup)
	}
	return p
}

func clean(text string) string { return path.Clean(strings.TrimLeft(text, "/")) }

// Alternatives returns one pattern for each text that the braces expand to.
func (p Pattern) Alternatives() []Pattern {
	list := make([]Pattern, len(p.alternatives))
	for i, segments := range p.alternatives {
		list[i] = Pattern{
			Negated:      p.Negated,
			Text:         join(segments),
			Extended:     slices.ContainsFunc(segments, segment.hasGroup),
			syntax:       p.syntax,
			alternatives: p.alternatives[i : i+1],
		}
	}
	return list
}

// Parent returns the first alternative without its last segment, if that is a group which matches the empty name.
func (p Pattern) Parent() (parent Pattern, ok bool) {
	segments := p.alternatives[0]
	last := segments[len(segments)-1]
	if len(segments) == 1 || !last.hasGroup() || last.nodes[0].kind == anyText || !last.matches("") {
		return Pattern{}, false
	}
	p.alternatives = [][]segment{segments[:len(segments)-1]}
	return p.Alternatives()[0], true
}

// IsLiteral reports whether the pattern names one path.
func (p Pattern) IsLiteral() bool { return len(p.alternatives) == 1 && p.Base() == p.Text }

// Base returns the folder before the first wildcard of the first alternative, or ".".
func (p Pattern) Base() string {
	segments := p.alternatives[0]
	if wild := slices.IndexFunc(segments, segment.isWild); wild >= 0 {
		segments = segments[:wild]
	}
	return join(segments)
}

func join(segments []segment) string {
	names := make([]string, len(segments))
	for i := range segments {
		names[i] = segments[i].text
	}
	return path.Clean(strings.Join(names, "/"))
}

// Matches reports whether the pattern, regardless of its negation, matches a clean path.
// "**" stands for any number of names, including none. Wildcards pass over hidden names, except in a negation.
func (p Pattern) Matches(name string) bool {
	if name == p.Text {
		return true
	}
	names := strings.Split(name, "/")
	return slices.ContainsFunc(p.alternatives, func(segments []segment) bool { return matchPath(segments, names) })
}

// matchPath goes back only to the last "**" after a mismatch, which is enough and takes no exponential time.
func matchPath(segments []segment, names []string) bool {
	nextSegment, nextName := 0, 0
	retrySegment, retryName := -1, 0
	for nextSegment < len(segments) || nextName < len(names) {
		hasSegment, hasName := nextSegment < len(segments), nextName < len(names)
		switch {
		case hasSegment && segments[nextSegment].isGlobstar():
			nextSegment++
			retrySegment, retryName = nextSegment, nextName
		case hasSegment && hasName && segments[nextSegment].matches(names[nextName]):
			nextSegment++
			nextName++
		case retrySegment >= 0 && retryName < len(names) && segments[retrySegment-1].matches(names[retryName]):
			retryName++
			nextSegment, nextName = retrySegment, retryName
		default:
			return false
		}
	}
	return true
}

func isHidden(name string) bool { return strings.HasPrefix(name, ".") }
