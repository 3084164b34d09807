// Package dockerfile reads a Dockerfile as BuildKit does, and keeps the place of each word.
package dockerfile

import (
	"cmp"
	"encoding/json"
	"slices"
	"strings"

	"yarn2bun/internal/text/span"
)

// Instruction is one instruction of a Dockerfile. Its offsets are into the file.
type Instruction struct {
	// Name is in upper case. For ONBUILD it is that of the instruction inside.
	Name string
	// Start and End enclose its whole lines, with its here-documents.
	Start, End int
	Flags      []Word
	// Arguments are the words after the flags, and Rest is all of their text.
	Arguments []Word
	Rest      Extent
	// List has the strings of the JSON form, and is nil for another form.
	List     []Word
	Heredocs []Extent
}

// Extent is a part of the file.
type Extent struct{ Start, End int }

// Word is an argument. Its text has no quotes, but its extent includes them.
type Word struct {
	Text string
	Extent
}

// Flag returns the value of the first flag with the name, such as "--from".
func (in *Instruction) Flag(name string) string {
	for _, f := range in.Flags {
		if value, ok := strings.CutPrefix(f.Text, name+"="); ok {
			return value
		}
	}
	return ""
}

// File is a Dockerfile.
type File struct {
	Instructions []*Instruction
	// Escape is the character that continues a line.
	Escape byte
	// ForShell is the text with blanks in place of the comments between continued lines. It keeps the offsets.
	ForShell string
	// Gaps are the parts in which ForShell differs from the text.
	Gaps []Extent
	// DirectivesEnd is where the parser directives end, which must stay at the top.
	DirectivesEnd int
}

type parser struct {
	File
	text string
	at   int
	// joined is the text with blanks in place of all that continues a line. It keeps the offsets.
	joined, forShell []byte
}

// Parse reads any text.
func Parse(text string) *File {
	p := &parser{File: File{Escape: '\\'}, text: text, joined: []byte(text), forShell: []byte(text)}
	p.readDirectives()
	for p.skipComments(); p.at < len(text); p.skipComments() {
		p.Instructions = append(p.Instructions, p.readInstruction())
	}
	p.ForShell = string(p.forShell)
	return &p.File
}

// Holds reports whether changes to a text leave each instruction to itself: read together, the changed instructions
// and the new ones must be those that are read one by one.
func Holds(text string, changes []span.Change) bool {
	f := Parse(text)
	directives := text[:f.DirectivesEnd]
	outline := func(text string) (all []string) {
		for _, in := range Parse(text).Instructions {
			all = append(all, strings.TrimSpace(text[in.Start:in.End]))
		}
		return all
	}
	changes = slices.Clone(changes)
	slices.SortStableFunc(changes, func(a, b span.Change) int { return cmp.Or(a.Start-b.Start, a.End-b.End) })
	var apart []string
	start, rest := f.DirectivesEnd, changes
	for i := 0; i <= len(f.Instructions); i++ {
		end := len(text)
		if i < len(f.Instructions) {
			end = f.Instructions[i].End
		}
		var inside []span.Change
		for ; len(rest) > 0 && (rest[0].Start < end || i == len(f.Instructions)); rest = rest[1:] {
			if rest[0].Start < start {
				return false
			}
			end = max(end, rest[0].End)
			inside = append(inside, span.Change{Start: rest[0].Start - start, End: rest[0].End - start, Text: rest[0].Text})
		}
		end = max(end, start)
		apart, start = append(apart, outline(directives+span.Apply(text[start:end], inside))...), end
	}
	return slices.Equal(apart, outline(span.Apply(text, changes)))
}

// line returns the line at the offset without its line end, and the offset of the next.
func (p *parser) line(at int) (line string, next int) {
	line, _, hasEnd := strings.Cut(p.text[at:], "\n")
	if next = at + len(line); hasEnd {
		next++
	}
	return strings.TrimSuffix(line, "\r"), next
}

func (p *parser) readDirectives() {
	for p.at < len(p.text) {
		line, next := p.line(p.at)
		comment, isComment := strings.CutPrefix(strings.TrimSpace(line), "#")
		name, value, hasValue := strings.Cut(comment, "=")
		name = strings.ToLower(strings.TrimSpace(name))
		if !isComment || !hasValue || name != "syntax" && name != "escape" && name != "check" {
			break
		}
		if name == "escape" && strings.TrimSpace(value) == "`" {
			p.Escape = '`'
		}
		p.at = next
	}
	p.DirectivesEnd = p.at
}

// skipComments passes over comments and empty lines.
func (p *parser) skipComments() {
	for p.at < len(p.text) {
		line, next := p.line(p.at)
		if line = strings.TrimSpace(line); line != "" && line[0] != '#' {
			return
		}
		p.at = next
	}
}

func (p *parser) readInstruction() *Instruction {
	in := &Instruction{Start: p.at}
	end := p.readContinuedLine()
	words := p.words(in.Start, end)
	if len(words) > 1 && strings.EqualFold(words[0].Text, "ONBUILD") {
		words = words[1:]
	}
	if len(words) > 0 {
		in.Name, words = strings.ToUpper(words[0].Text), words[1:]
	}
	for len(words) > 0 && strings.HasPrefix(words[0].Text, "--") {
		in.Flags, words = append(in.Flags, words[0]), words[1:]
	}
	if in.Name == "HEALTHCHECK" && len(words) > 0 {
		words = words[1:] // CMD or NONE
	}
	in.Arguments, in.Rest = words, Extent{end, end}
	if len(words) > 0 {
		in.Rest = Extent{words[0].Start, words[len(words)-1].End}
		in.List = p.list(in.Rest)
	}
	if in.List == nil && (in.Name == "RUN" || in.Name == "COPY" || in.Name == "ADD") {
		p.readHeredocs(in)
	}
	in.End = p.at
	return in
}

// readContinuedLine reads a line and those that continue it, and returns where their text ends.
func (p *parser) readContinuedLine() int {
	for {
		start := p.at
		line, next := p.line(start)
		content := strings.TrimRight(line, " \t")
		p.at = next
		if !strings.HasSuffix(content, string(p.Escape)) {
			return start + len(line)
		}
		p.skipComments()
		p.blank(start+len(content)-1, p.at)
		if p.at == len(p.text) {
			return p.at
		}
	}
}

// blank hides a gap between two parts of a line.
func (p *parser) blank(start, end int) {
	gap := p.text[start:end]
	copy(p.joined[start:end], strings.Repeat(" ", len(gap)))
	if gap != "\\\n" && gap != "\\\r\n" && len(gap) > 1 {
		copy(p.forShell[start:end], strings.Repeat(" ", len(gap)-2)+"\\\n")
		p.Gaps = append(p.Gaps, Extent{start, end})
	}
}

// words splits a range at the blanks that are not in quotes.
func (p *parser) words(start, end int) (all []Word) {
	isBlank := func(c byte) bool { return c == ' ' || c == '\t' || c == '\r' }
	for at := start; at < end; at++ {
		if isBlank(p.joined[at]) {
			continue
		}
		var text []byte
		var quote byte
		first := at
		for ; at < end && (quote != 0 || !isBlank(p.joined[at])); at++ {
			switch c := p.joined[at]; {
			case c == p.Escape && quote != '\'' && at+1 < end:
				at++
				text = append(text, c, p.joined[at])
			case c == quote:
				quote = 0
			case quote == 0 && (c == '"' || c == '\''):
				quote = c
			default:
				text = append(text, c)
			}
		}
		all = append(all, Word{string(text), Extent{first, at}})
	}
	return all
}

// list returns the strings of a JSON array, or nil if the range is something else.
func (p *parser) list(s Extent) (all []Word) {
	source := string(p.joined[s.Start:s.End])
	var values []string
	if !strings.HasPrefix(source, "[") || json.Unmarshal([]byte(source), &values) != nil {
		return nil
	}
	decoder := json.NewDecoder(strings.NewReader(source))
	_, _ = decoder.Token() // the whole text is valid
	for _, value := range values {
		before := int(decoder.InputOffset())
		if token, _ := decoder.Token(); token == nil {
			return nil
		}
		start := before + strings.IndexByte(source[before:], '"')
		all = append(all, Word{value, Extent{s.Start + start, s.Start + int(decoder.InputOffset())}})
	}
	return all
}

func (p *parser) readHeredocs(in *Instruction) {
	for _, w := range in.Arguments {
		if !StartsHeredoc(p.text, w) {
			continue
		}
		name, stripsTabs := strings.CutPrefix(strings.TrimLeft(w.Text, "0123456789")[2:], "-")
		body := Extent{p.at, len(p.text)}
		for p.at < len(p.text) {
			line, next := p.line(p.at)
			start := p.at
			if p.at = next; line == name || stripsTabs && strings.TrimLeft(line, "\t") == name {
				body.End = start
				break
			}
		}
		in.Heredocs = append(in.Heredocs, body)
	}
}

// StartsHeredoc reports whether a word of a text is the start of a here-document.
func StartsHeredoc(text string, w Word) bool {
	name, ok := strings.CutPrefix(strings.TrimLeft(text[w.Start:w.End], "0123456789"), "<<")
	return ok && strings.Trim(name, `-"'`) != "" && !strings.Contains(name, "<")
}
