package doc

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"go.yaml.in/yaml/v3"

	"yarn2bun/internal/base/limit"
	"yarn2bun/internal/base/textfile"
	"yarn2bun/internal/text/span"
)

// YAML is the Format of a YAML file, which may have several documents.
func YAML(text string) (*Document, error) {
	d := &Document{Text: text, format: YAML, syntax: yamlSyntax{}}
	masked := textfile.MaskLegacy(text)
	r := yamlReader{d: d, masked: masked, lines: yamlLines(masked), anchored: map[*yaml.Node]*Node{}}
	for decoder := yaml.NewDecoder(strings.NewReader(masked)); ; {
		var document yaml.Node
		if err := decoder.Decode(&document); errors.Is(err, io.EOF) {
			return d, nil
		} else if err != nil {
			return nil, err
		}
		for _, root := range document.Content {
			d.Roots = append(d.Roots, r.read(root, 0))
		}
		if r.isTooDeep {
			return nil, fmt.Errorf("nested deeper than the limit of %d levels", limit.Nesting)
		}
	}
}

// yamlLines returns where the lines start as the parser counts them, by the line ends of YAML 1.1.
func yamlLines(text string) []int {
	lines := []int{0}
	for at, c := range text {
		if strings.ContainsRune("\n\u0085\u2028\u2029", c) || c == '\r' && !strings.HasPrefix(text[at+1:], "\n") {
			lines = append(lines, at+utf8.RuneLen(c))
		}
	}
	return lines
}

type yamlReader struct {
	d         *Document
	masked    string
	lines     []int
	anchored  map[*yaml.Node]*Node
	isTooDeep bool
	// line, column and offset are those of the last node, from which the next on that line is counted.
	line, column, offset int
}

func (r *yamlReader) offsetOf(node *yaml.Node) int {
	if node.Line != r.line || node.Column < r.column {
		r.line, r.column, r.offset = node.Line, 1, len(r.masked)
		if node.Line >= 1 && node.Line <= len(r.lines) {
			r.offset = r.lines[node.Line-1]
		}
	}
	for ; r.column < node.Column && r.offset < len(r.masked); r.column++ {
		_, size := utf8.DecodeRuneInString(r.masked[r.offset:])
		r.offset += size
	}
	return r.offset
}

func (r *yamlReader) read(node *yaml.Node, depth int) *Node {
	n := &Node{doc: r.d, yaml: node, start: r.offsetOf(node), value: node.Value, isFlow: node.Style&yaml.FlowStyle != 0}
	if node.Anchor != "" {
		r.anchored[node] = n
	}
	if !strings.HasPrefix(node.Tag, "!!") {
		n.Tag = node.Tag
	}
	if r.isTooDeep = r.isTooDeep || depth > limit.Nesting; r.isTooDeep {
		return n
	}
	switch node.Kind {
	case yaml.AliasNode:
		n.target, n.end = r.anchored[node.Alias], n.start+len("*")+len(node.Value)
	case yaml.MappingNode:
		n.Kind = Mapping
		for pair := range slices.Chunk(node.Content, 2) {
			n.add(r.read(pair[0], depth+1), r.read(pair[1], depth+1))
		}
	case yaml.SequenceNode:
		n.Kind = Sequence
		for _, item := range node.Content {
			n.add(nil, r.read(item, depth+1))
		}
	default:
		n.isText = node.Tag == "!!str" || n.Tag != ""
	}
	return n
}

func (n *Node) endInYAML() int {
	text := n.doc.Text
	start := span.SkipYAMLProperties(text, n.start)
	switch {
	case n.locate() != nil:
		return n.located.End
	case n.Kind == Scalar && n.yaml.Style&(yaml.SingleQuotedStyle|yaml.DoubleQuotedStyle) != 0:
		return min(start+len(`""`), len(text))
	case n.Kind == Scalar:
		return n.start
	}
	end := min(start+1, len(text))
	if len(n.children) > 0 {
		last := n.children[len(n.children)-1]
		end = max(last.End(), last.key.End())
		if n.isFlow {
			end = max(end, last.comma()+1)
		}
	}
	if n.isFlow {
		return min(n.doc.skipSpace(end)+1, len(text))
	}
	return end
}
