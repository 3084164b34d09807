package doc

import (
	"strings"

	"yarn2bun/internal/text/span"
)

const (
	blanks     = " \t"
	whiteSpace = " \t\r\n"
)

// This file adds and removes the entries of collections in brackets or braces, which all three formats have.

// skipSpace returns the offset after the white space and the comments at an offset.
func (d *Document) skipSpace(at int) int {
	for {
		rest := strings.TrimLeft(d.Text[at:], whiteSpace)
		at = len(d.Text) - len(rest)
		switch {
		case strings.HasPrefix(rest, "#"), strings.HasPrefix(rest, "//"):
			at = span.NextLine(d.Text, at)
		case strings.HasPrefix(rest, "/*") && strings.Contains(rest[2:], "*/"):
			at += strings.Index(rest[2:], "*/") + len("/**/")
		default:
			return at
		}
	}
}

// comma returns the offset of the comma after a value, or -1.
func (n *Node) comma() int {
	if at := n.doc.skipSpace(n.End()); strings.HasPrefix(n.doc.Text[at:], ",") {
		return at
	}
	return -1
}

// indentAt returns the indentation of the line with the offset, and whether only that comes before it.
func (d *Document) indentAt(offset int) (indent string, startsLine bool) {
	start := span.LineStart(d.Text, offset)
	indent = span.Indent(d.Text[start:offset])
	return indent, start > 0 && start+len(indent) == offset
}

// removeInBrackets takes out each entry with its comma, and with its line if nothing else is on it. Comments stay.
func removeInBrackets(parent *Node, isRemoved []bool) (changes []span.Change) {
	text, children := parent.doc.Text, parent.children
	lastKept := -1
	for i := range children {
		if !isRemoved[i] {
			lastKept = i
		}
	}
	done := 0
	if last := children[len(children)-1]; lastKept >= 0 && isRemoved[last.index] && last.comma() < 0 {
		comma := children[lastKept].comma()
		changes = append(changes, span.Change{Start: comma, End: comma + 1})
	}
	for i, child := range children {
		if !isRemoved[i] {
			continue
		}
		start, end := child.KeyStart(), max(child.End(), child.comma()+1)
		before, after := strings.TrimRight(text[:start], blanks), strings.TrimLeft(text[end:], blanks)
		nextLine, endsLine := strings.CutPrefix(strings.TrimPrefix(after, "\r"), "\n")
		switch startsLine := strings.HasSuffix(before, "\n"); {
		case startsLine && endsLine:
			start, end = len(before), len(text)-len(nextLine)
		case endsLine, i > lastKept && !startsLine:
			start = len(before)
		default:
			end = len(text) - len(after)
		}
		changes, done = append(changes, span.Change{Start: max(start, done), End: end}), end
	}
	return changes
}

// insertInBrackets lays a new entry out like its neighbour. spell returns it for a line with an indentation, or for
// the middle of a line. The collection must not be empty.
func insertInBrackets(parent *Node, index int, gap string, spell func(indent string, startsLine bool) string) []span.Change {
	d, neighbour := parent.doc, parent.children[min(index, len(parent.children)-1)]
	indent, startsLine := d.indentAt(neighbour.KeyStart())
	entry, lineEnd := spell(indent, startsLine), span.LineEnd(d.Text)
	insertion := func(at int, text string) span.Change { return span.Change{Start: at, End: at, Text: text} }
	switch isLast := index == len(parent.children); {
	case !startsLine && isLast:
		return []span.Change{insertion(neighbour.End(), ","+gap+entry)}
	case !startsLine:
		return []span.Change{insertion(neighbour.KeyStart(), entry+","+gap)}
	case !isLast:
		previous := parent.start // The comments on the lines above an entry belong to it.
		if index > 0 {
			previous = parent.children[index-1].comma()
		}
		return []span.Change{insertion(span.NextLine(d.Text, previous), indent+entry+","+lineEnd)}
	}
	end := parent.contentEnd()
	switch {
	case neighbour.comma() >= 0:
		return []span.Change{insertion(end, lineEnd+indent+entry+",")}
	case end == neighbour.End():
		return []span.Change{insertion(end, ","+lineEnd+indent+entry)}
	}
	return []span.Change{insertion(neighbour.End(), ","), insertion(end, lineEnd+indent+entry)}
}

// contentEnd returns the offset after the last entry, comma or comment of a collection.
func (n *Node) contentEnd() int { return len(strings.TrimRight(n.doc.Text[:n.End()-1], whiteSpace)) }

// insertInFlow is insertInBrackets for YAML and TOML, whose new entries are on one line.
func insertInFlow(parent *Node, index int, entry string) []span.Change {
	if len(parent.children) == 0 {
		at := parent.End() - 1
		return []span.Change{{Start: at, End: at, Text: entry}}
	}
	return insertInBrackets(parent, index, " ", func(string, bool) string { return entry })
}

// inFlow spells a new value on one line. separator stands between a key and its value.
func inFlow(s syntax, n *Node, key func(string) string, separator string) string {
	if n.Kind == Scalar {
		return s.spell(n, true)
	}
	entries := make([]string, len(n.children))
	for i, child := range n.children {
		if entries[i] = inFlow(s, child, key, separator); n.Kind == Mapping {
			entries[i] = key(child.Key) + separator + entries[i]
		}
	}
	if n.Kind == Mapping {
		return "{ " + strings.Join(entries, ", ") + " }"
	}
	return "[" + strings.Join(entries, ", ") + "]"
}
