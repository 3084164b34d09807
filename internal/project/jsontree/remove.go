package jsontree

import (
	"slices"
	"strings"

	"github.com/tailscale/hujson"

	"yarn2bun/internal/text/span"
)

const space = " \t\r\n"

// Remove returns the changes that take out those of an object's members, or of an array's items, that match.
// Each change leaves valid JSON whether or not the others are made.
func (n Node) Remove(matches func(Node) bool) (changes []span.Change) {
	children := n.Members()
	if n.Exists() && n.value.Value.Kind() == '[' {
		children = n.Items()
	}
	for first := 0; first < len(children); first++ {
		if !matches(children[first]) {
			continue
		}
		count := slices.IndexFunc(children[first:], func(child Node) bool { return !matches(child) })
		if count < 0 {
			return append(changes, n.removeTail(children, first))
		}
		last := children[first+count-1]
		end := len(n.source) - len(strings.TrimLeft(n.source[last.afterComma():], space))
		changes = append(changes, span.Change{Start: children[first].KeyStart(), End: end})
		first += count
	}
	return changes
}

// removeTail takes out the children from first on, with the comma before them unless the list has a trailing one.
func (n Node) removeTail(children []Node, first int) span.Change {
	last := children[len(children)-1]
	start := len(strings.TrimRight(n.source[:children[first].KeyStart()], space))
	if strings.Contains(n.source[strings.LastIndexByte(n.source[:start], '\n')+1:start], "//") && !n.endsLine(last) {
		start = children[first].KeyStart() // what follows must not become part of a comment
	}
	switch {
	case hasTrailingComma(last.value):
		return span.Change{Start: start, End: last.afterComma()}
	case first == 0:
		return span.Change{Start: start, End: last.End()}
	}
	afterComma := children[first-1].afterComma()
	return span.Change{Start: afterComma - 1, End: last.End(), Text: n.source[afterComma:start]}
}

func (n Node) endsLine(child Node) bool {
	rest := strings.TrimLeft(n.source[child.End():], ", \t\r")
	return strings.HasPrefix(rest, "\n")
}

// afterComma returns the offset behind the comma that follows a value.
func (n Node) afterComma() int { return n.End() + len(n.value.AfterExtra) + 1 }

func hasTrailingComma(last *hujson.Value) bool { return last.AfterExtra != nil }
