// Package glob matches workspace patterns against folders.
package glob

import (
	"path"
	"strings"

	"github.com/bmatcuk/doublestar/v4"
)

// Pattern is one item of a "workspaces" list.
type Pattern struct {
	Negated bool
	// Text is the clean pattern without its "!".
	Text string
	// Extended means that it has a group such as @(a|b).
	Extended bool

	plain    string   // in doublestar's syntax
	excluded []string // the patterns that a !(a|b) group rules out
}

// Parse reads a pattern. Of the extended groups it knows @(), +(), ?() and !(), each matching once.
func Parse(text string) Pattern {
	var p Pattern
	if rest, ok := strings.CutPrefix(text, "!"); ok && !strings.HasPrefix(rest, "(") {
		p.Negated, text = true, rest
	}
	p.Text = path.Clean(strings.TrimLeft(strings.ReplaceAll(text, `\`, "/"), "/"))
	p.plain = p.Text
	for from := 1; from < len(p.plain); from++ {
		before := p.plain[:from-1]
		group, after, closed := strings.Cut(p.plain[from:], ")")
		if p.plain[from] != '(' || !closed || !strings.ContainsRune("@+?!", rune(p.plain[from-1])) {
			continue
		}
		choices := "{" + strings.ReplaceAll(group[1:], "|", ",")
		switch p.Extended = true; p.plain[from-1] {
		case '!':
			p.plain, p.excluded = before+"*"+after, append(p.excluded, before+choices+"}"+after)
		case '?':
			p.plain = before + choices + ",}" + after
		default:
			p.plain = before + choices + "}" + after
		}
	}
	return p
}

// IsLiteral reports whether the pattern names one folder.
func (p Pattern) IsLiteral() bool { return !strings.ContainsAny(p.plain, "*?[{") }

// Matches reports whether the pattern, regardless of its negation, matches a clean path.
func (p Pattern) Matches(dir string) bool {
	for _, other := range p.excluded {
		if doublestar.MatchUnvalidated(other, dir) {
			return false
		}
	}
	return dir == p.Text || doublestar.MatchUnvalidated(p.plain, dir)
}
