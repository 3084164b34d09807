package ci

import (
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"yarn2bun/internal/text/span"
	"yarn2bun/pkg/model"
)

// This file adds and removes whole entries of YAML collections. Each method reports false, and changes nothing,
// for a layout that it cannot be sure of.

const whiteSpace = " \t\r\n"

func isFlow(node *yaml.Node) bool { return node.Style&yaml.FlowStyle != 0 }

func (d *document) change(start, end int, text, reason string) {
	text = strings.ReplaceAll(text, "\n", d.LineEnd())
	d.Replace(model.UseCI, span.Change{Start: start, End: end, Text: text}, reason)
}

func (d *document) lineStart(offset int) int { return strings.LastIndexByte(d.Text[:offset], '\n') + 1 }

// A block is the whole lines of one item or member in block style.
type block struct {
	start, end int
	indent     string
}

// blockAt returns the block that starts with the key or the dash at offset. It reports false if other text is before that.
func (d *document) blockAt(offset int) (block, bool) {
	b := block{start: d.lineStart(offset)}
	b.indent = d.Text[b.start:offset]
	isKey := d.Text[offset] != '-'
	next := b.start
	for line := range strings.Lines(d.Text[b.start:]) {
		content := strings.TrimLeft(line, " ")
		depth := len(line) - len(content)
		isEmpty := strings.Trim(content, whiteSpace) == ""
		// A key's sequence may stand at the key's own depth.
		isInside := depth > len(b.indent) || isKey && depth == len(b.indent) && strings.HasPrefix(content, "- ")
		next += len(line)
		if b.end == 0 || isInside && !isEmpty {
			b.end = next
		} else if !isEmpty && content[0] != '#' {
			break
		}
	}
	return b, strings.Trim(b.indent, " ") == ""
}

// itemBlock returns the block of an item of a sequence in block style.
func (d *document) itemBlock(item *yaml.Node) (block, bool) {
	before := strings.TrimRight(d.Text[:d.offset(item)], whiteSpace)
	if line := before[d.lineStart(len(before)):]; strings.HasPrefix(strings.TrimSpace(line), "- #") {
		before = before[:len(before)-len(line)+strings.IndexByte(line, '-')+1]
	}
	if !strings.HasSuffix(before, "-") {
		return block{}, false
	}
	return d.blockAt(len(before) - 1)
}

// A newStep is a step that we add to a job. Its values need no quotes.
type newStep struct {
	key, value string
	// more are further members, and with is the step's inputs.
	more, with model.Pairs
}

func (s newStep) flow() string {
	pairs := func(pairs model.Pairs) (all []string) {
		for _, p := range pairs {
			all = append(all, p.Name+": "+p.Value)
		}
		return all
	}
	all := append([]string{s.key + ": " + s.value}, pairs(s.more)...)
	if len(s.with) > 0 {
		all = append(all, "with: { "+strings.Join(pairs(s.with), ", ")+" }")
	}
	return "{ " + strings.Join(all, ", ") + " }"
}

func (s newStep) block(indent, step string) string {
	out := indent + "- " + s.key + ": " + s.value + "\n"
	for _, p := range s.more {
		out += indent + "  " + p.Name + ": " + p.Value + "\n"
	}
	if len(s.with) > 0 {
		out += indent + "  with:\n"
	}
	for _, p := range s.with {
		out += indent + "  " + step + p.Name + ": " + p.Value + "\n"
	}
	return out
}

// indentStep returns what the file indents by.
func (d *document) indentStep() string {
	for line := range strings.Lines(d.Text) {
		content := strings.TrimLeft(line, " ")
		if content != line && strings.Trim(content, whiteSpace) != "" && content[0] != '#' {
			return line[:len(line)-len(content)]
		}
	}
	return "  "
}

// insertStep puts a step before the one at the index, and above that one's comments.
func (d *document) insertStep(steps *yaml.Node, index int, s newStep, reason string) bool {
	if isFlow(steps) {
		at := d.offset(steps.Content[index])
		d.change(at, at, s.flow()+", ", reason)
		return true
	}
	b, ok := d.itemBlock(steps.Content[max(index-1, 0)])
	if !ok {
		return false
	}
	added := s.block(b.indent, d.indentStep())
	if index == 0 {
		at := d.aboveComments(b.start)
		d.change(at, at, added+d.gapAt(b.end), reason)
	} else {
		d.change(b.end, b.end, d.gapAt(b.end)+added, reason)
	}
	return true
}

// gapAt returns "\n" if an empty line and more text follow the offset, so that steps stay as far apart as they are.
func (d *document) gapAt(offset int) string {
	line, rest, _ := strings.Cut(d.Text[offset:], "\n")
	if strings.Trim(line, whiteSpace) == "" && rest != "" {
		return "\n"
	}
	return ""
}

// aboveComments returns the start of the comment lines that directly precede the line at start.
func (d *document) aboveComments(start int) int {
	for start > 0 {
		previous := d.lineStart(start - 1)
		if !strings.HasPrefix(strings.TrimSpace(d.Text[previous:start]), "#") {
			break
		}
		start = previous
	}
	return start
}

// removeStep takes a step out of a sequence in block style, with the empty line that sets it apart.
func (d *document) removeStep(steps *yaml.Node, index int, reason string) bool {
	step := steps.Content[index]
	if isFlow(steps) || hasAnchor(step) {
		return false
	}
	b, ok := d.itemBlock(step)
	if !ok {
		return false
	}
	if index < len(steps.Content)-1 && d.gapAt(b.end) != "" && d.aboveComments(b.start) == b.start {
		b.end += strings.IndexByte(d.Text[b.end:], '\n') + 1
	}
	d.change(b.start, b.end, "", reason)
	d.take(step)
	return true
}

func hasAnchor(node *yaml.Node) bool {
	return node.Anchor != "" || slices.ContainsFunc(node.Content, hasAnchor)
}

// removeInputs takes members out of a step's "with", and takes out "with" too if nothing else is in it.
func (d *document) removeInputs(step *yaml.Node, names []string, reason string) bool {
	with := get(step, "with")
	for name := range members(with) {
		if !slices.Contains(names, name) {
			return d.removeMembers(with, names, reason)
		}
	}
	return d.removeMembers(resolve(step), []string{"with"}, reason)
}

// removeMembers takes members out of a mapping that has others too.
func (d *document) removeMembers(mapping *yaml.Node, names []string, reason string) bool {
	pairs := slices.Collect(slices.Chunk(mapping.Content, 2))
	isKept := func(pair []*yaml.Node) bool { return !slices.Contains(names, pair[0].Value) }
	var cuts []span.Change
	for i, pair := range pairs {
		if isKept(pair) {
			continue
		}
		cut, ok := d.memberSpan(mapping, pair, pairs[i+1:], slices.ContainsFunc(pairs[i+1:], isKept))
		if !ok || hasAnchor(pair[1]) || len(cuts) > 0 && cut.Start < cuts[len(cuts)-1].End {
			return false
		}
		cuts = append(cuts, cut)
	}
	for _, cut := range cuts {
		d.change(cut.Start, cut.End, "", reason)
	}
	for name, value := range members(mapping) {
		if slices.Contains(names, name) && value.Kind != yaml.AliasNode {
			d.take(value)
		}
	}
	return len(cuts) > 0
}

// memberSpan returns what must go with a member. isFollowed means that one of the later members stays.
func (d *document) memberSpan(mapping *yaml.Node, pair []*yaml.Node, later [][]*yaml.Node, isFollowed bool) (span.Change, bool) {
	start := d.offset(pair[0])
	if b, ok := d.blockAt(start); ok && !isFlow(mapping) {
		return span.Change{Start: b.start, End: b.end}, true
	}
	if isFollowed {
		return span.Change{Start: start, End: d.offset(later[0][0])}, true
	}
	before := strings.TrimRight(d.Text[:start], whiteSpace)
	end, ok := d.flowEnd(pair[1])
	return span.Change{Start: len(before) - 1, End: end}, ok && strings.HasSuffix(before, ",")
}

// flowEnd returns the offset after a scalar, or after a mapping in braces.
func (d *document) flowEnd(node *yaml.Node) (int, bool) {
	if node.Kind == yaml.ScalarNode {
		s, ok := span.YAML(d.Text, node)
		return s.End, ok
	}
	if node.Kind != yaml.MappingNode || len(node.Content) == 0 {
		return 0, false
	}
	end, ok := d.flowEnd(node.Content[len(node.Content)-1])
	rest := strings.TrimLeft(d.Text[end:], whiteSpace+",")
	return len(d.Text) - len(rest) + 1, ok && strings.HasPrefix(rest, "}")
}

// addInput gives a step one more input, as its first.
func (d *document) addInput(step *yaml.Node, input model.Pair, reason string) bool {
	line := input.Name + ": " + input.Value
	with := get(step, "with")
	if with == nil {
		b, ok := d.itemBlock(step)
		if ok = ok && step.Kind == yaml.MappingNode && !isFlow(step) && strings.HasSuffix(d.Text[:b.end], "\n"); ok {
			indent := strings.Repeat(" ", step.Content[0].Column-1)
			d.change(b.end, b.end, indent+"with:\n"+indent+d.indentStep()+line+"\n", reason)
		}
		return ok
	}
	if with.Kind != yaml.MappingNode || len(with.Content) == 0 {
		return false
	}
	at := d.offset(with.Content[0])
	if isFlow(with) {
		d.change(at, at, line+", ", reason)
		return true
	}
	b, ok := d.blockAt(at)
	if ok {
		at = d.aboveComments(b.start)
		d.change(at, at, b.indent+line+"\n", reason)
	}
	return ok
}
