package doc

import (
	"slices"
	"strings"

	"yarn2bun/internal/base/jsonio"
	"yarn2bun/internal/text/span"
)

type yamlSyntax struct{}

func (yamlSyntax) spell(scalar *Node, inFlow bool) string {
	if !scalar.isText || span.IsPlainYAML(scalar.value, inFlow) {
		return scalar.value
	}
	return jsonio.Quote(scalar.value)
}

func (s yamlSyntax) inFlow(n *Node) string {
	return inFlow(s, n, func(key string) string { return s.spell(Text(key), true) }, ": ")
}

// A block is the whole lines of one item or member in block style.
type block struct {
	start, end int
	// indent is as wide as what is before the key or the dash.
	indent string
	// startsLine is false for the first key of an item, which stands after the dash.
	startsLine bool
}

// blockOf returns the block of a child of a collection in block style.
func blockOf(n *Node) (block, bool) {
	text, first := n.doc.Text, n.KeyStart()
	if n.Parent.Kind == Sequence {
		before := strings.TrimRight(text[:first], whiteSpace)
		if line := before[span.LineStart(before, len(before)):]; strings.HasPrefix(strings.TrimSpace(line), "- #") {
			before = before[:len(before)-len(line)+strings.IndexByte(line, '-')+1]
		}
		if first = len(before) - 1; !strings.HasSuffix(before, "-") {
			return block{}, false
		}
	}
	b := block{start: span.LineStart(text, first)}
	b.indent = strings.Repeat(" ", first-b.start)
	b.startsLine = text[b.start:first] == b.indent
	last := len(strings.TrimRight(text[:max(n.End(), first+1)], whiteSpace))
	// Comments that are indented further still belong to it.
	for b.end = span.NextLine(text, last); b.end < len(text); b.end = span.NextLine(text, b.end) {
		line := text[b.end:span.NextLine(text, b.end)]
		if len(span.Indent(line)) <= len(b.indent) || !strings.HasPrefix(strings.TrimSpace(line), "#") {
			break
		}
	}
	return b, true
}

// indentUnit returns what the file indents by.
func indentUnit(d *Document) string {
	for line := range strings.Lines(d.Text) {
		if content := strings.TrimSpace(line); line[0] == ' ' && content != "" && content[0] != '#' && content[0] != '-' {
			return span.Indent(line)
		} else if strings.HasPrefix(content, "- ") {
			break
		}
	}
	return "  "
}

// entry spells a new child of a collection in block style. Its first line has no indentation, and each has its end.
func (s yamlSyntax) entry(parent Kind, n *Node, indent, unit string) string {
	head, inner := "- ", indent+"  "
	if parent == Mapping {
		head, inner = s.spell(Text(n.Key), false)+":", indent+unit
	}
	switch {
	case n.Kind == Scalar && n.comment != "":
		return strings.TrimSpace(head) + " " + s.spell(n, false) + " # " + n.comment + "\n"
	case n.Kind == Scalar:
		return strings.TrimSpace(head) + " " + s.spell(n, false) + "\n"
	case parent == Mapping:
		head += "\n" + inner
	}
	entries := make([]string, len(n.children))
	for i, child := range n.children {
		entries[i] = s.entry(n.Kind, child, inner, unit)
	}
	return head + strings.Join(entries, inner)
}

func (s yamlSyntax) insert(parent *Node, index int, added *Node) ([]span.Change, bool) {
	if parent.isFlow && parent.Kind == Mapping {
		return insertInFlow(parent, index, s.spell(Text(added.Key), true)+": "+s.inFlow(added)), true
	} else if parent.isFlow {
		return insertInFlow(parent, index, s.inFlow(added)), true
	}
	d := parent.doc
	b, ok := blockOf(parent.children[max(index-1, 0)])
	if !ok {
		return nil, false
	}
	entry, gap, at := s.entry(parent.Kind, added, b.indent, indentUnit(d)), "", b.end
	if areSpaced(parent, index) {
		gap = "\n"
	}
	switch {
	case index == 0 && !b.startsLine:
		at, entry = b.start+len(b.indent), entry+b.indent
	case index == 0:
		at, entry = aboveComments(d.Text, b.start), b.indent+entry+gap
	case !strings.HasSuffix(d.Text[:at], "\n"):
		entry = "\n" + gap + b.indent + strings.TrimSuffix(entry, "\n")
	default:
		entry = gap + b.indent + entry
	}
	return []span.Change{{Start: at, End: at, Text: strings.ReplaceAll(entry, "\n", span.LineEnd(d.Text))}}, true
}

// areSpaced reports whether an empty line stands between the children around an index.
func areSpaced(parent *Node, index int) bool {
	if len(parent.children) < 2 {
		return false
	}
	b, ok := blockOf(parent.children[min(max(index-1, 0), len(parent.children)-2)])
	return ok && isEmptyLine(parent.doc.Text, b.end)
}

func isEmptyLine(text string, start int) bool {
	return start < len(text) && strings.Trim(text[start:span.NextLine(text, start)], whiteSpace) == ""
}

// aboveComments returns the start of the comment lines that directly precede the line at start.
func aboveComments(text string, start int) int {
	for start > 0 {
		previous := span.LineStart(text, start-1)
		if !strings.HasPrefix(strings.TrimSpace(text[previous:start]), "#") {
			break
		}
		start = previous
	}
	return start
}

// remove takes an entry out with the empty line that sets it apart.
func (yamlSyntax) remove(parent *Node, isRemoved []bool) (changes []span.Change, ok bool) {
	if parent.isFlow {
		return removeInBrackets(parent, isRemoved), true
	}
	text := parent.doc.Text
	for i, child := range parent.children {
		if !isRemoved[i] {
			continue
		}
		b, ok := blockOf(child)
		if !ok {
			return nil, false
		}
		next := i + 1 + slices.Index(isRemoved[i+1:], false)
		change := span.Change{Start: b.start, End: b.end}
		switch {
		case len(changes) > 0 && changes[len(changes)-1].End > b.start:
			continue
		case !b.startsLine && next > i:
			change = span.Change{Start: b.start + len(b.indent), End: parent.children[next].KeyStart()}
		case !b.startsLine:
			return nil, false
		case next > i && isEmptyLine(text, b.end) && (i == 0 || areSpaced(parent, i)):
			change.End = span.NextLine(text, b.end)
		case next == i && b.start > 0 && isEmptyLine(text, span.LineStart(text, b.start-1)):
			change.Start = span.LineStart(text, b.start-1)
		}
		changes = append(changes, change)
	}
	return changes, slices.Contains(isRemoved, false)
}

func (s yamlSyntax) replace(old, added *Node) (span.Change, bool) {
	if old.Parent == nil {
		return span.Change{}, false
	}
	if old.Parent.isFlow {
		return span.Change{Start: old.start, End: old.End(), Text: s.inFlow(added)}, true
	}
	d := old.doc
	b, ok := blockOf(old)
	entry := strings.TrimSuffix(s.entry(old.Parent.Kind, added.Named(old.Key), b.indent, indentUnit(d)), "\n")
	end := len(strings.TrimRight(d.Text[:b.end], "\r\n"))
	return span.Change{Start: b.start + len(b.indent), End: end, Text: strings.ReplaceAll(entry, "\n", span.LineEnd(d.Text))}, ok
}
