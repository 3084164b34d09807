package dockerfile

import (
	"encoding/json"
	"strings"
)

// An instruction is one instruction of a Dockerfile. Its offsets are into the file.
type instruction struct {
	// name is in upper case. For ONBUILD it is that of the instruction inside.
	name string
	// start and end enclose its whole lines, with its here-documents.
	start, end int
	// keyword is where its name ends.
	keyword int
	flags   []word
	// arguments are the words after the flags, and rest is all of their text.
	arguments []word
	rest      extent
	// list has the strings of the JSON form, and is nil for another form.
	list     []word
	heredocs []extent
}

type extent struct{ start, end int }

// A word is an argument. Its text has no quotes, but its extent includes them.
type word struct {
	text string
	extent
}

// flag returns the value of the first flag with the name, such as "--from".
func (in *instruction) flag(name string) string {
	for _, f := range in.flags {
		if value, ok := strings.CutPrefix(f.text, name+"="); ok {
			return value
		}
	}
	return ""
}

// A parser reads a Dockerfile as BuildKit does.
type parser struct {
	text   string
	at     int
	escape byte
	// joined is the text with blanks in place of all that continues a line, and forShell the same with a backslash
	// and a line end at the end of each such gap. Both keep the offsets.
	joined, forShell []byte
	// gaps are those in which forShell differs from the text.
	gaps []extent
	// directivesEnd is where the parser directives end, which must stay at the top.
	directivesEnd int
}

func parse(text string) (*parser, []*instruction) {
	p := &parser{text: text, escape: '\\', joined: []byte(text), forShell: []byte(text)}
	p.readDirectives()
	var all []*instruction
	for p.skipComments(); p.at < len(text); p.skipComments() {
		all = append(all, p.readInstruction())
	}
	return p, all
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
			p.escape = '`'
		}
		p.at = next
	}
	p.directivesEnd = p.at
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

func (p *parser) readInstruction() *instruction {
	in := &instruction{start: p.at}
	end := p.readContinuedLine()
	words := p.words(in.start, end)
	if len(words) > 1 && strings.EqualFold(words[0].text, "ONBUILD") {
		words = words[1:]
	}
	if len(words) > 0 {
		in.name, in.keyword, words = strings.ToUpper(words[0].text), words[0].end, words[1:]
	}
	for len(words) > 0 && strings.HasPrefix(words[0].text, "--") {
		in.flags, words = append(in.flags, words[0]), words[1:]
	}
	if in.name == "HEALTHCHECK" && len(words) > 0 {
		words = words[1:] // CMD or NONE
	}
	in.arguments, in.rest = words, extent{end, end}
	if len(words) > 0 {
		in.rest = extent{words[0].start, words[len(words)-1].end}
		in.list = p.list(in.rest)
	}
	if in.list == nil && (in.name == "RUN" || in.name == "COPY" || in.name == "ADD") {
		p.readHeredocs(in)
	}
	in.end = p.at
	return in
}

// readContinuedLine reads a line and those that continue it, and returns where their text ends.
func (p *parser) readContinuedLine() int {
	for {
		start := p.at
		line, next := p.line(start)
		content := strings.TrimRight(line, " \t")
		p.at = next
		if !strings.HasSuffix(content, string(p.escape)) {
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
		p.gaps = append(p.gaps, extent{start, end})
	}
}

// words splits a range at the blanks that are not in quotes.
func (p *parser) words(start, end int) (all []word) {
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
			case c == p.escape && quote != '\'' && at+1 < end:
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
		all = append(all, word{string(text), extent{first, at}})
	}
	return all
}

// list returns the strings of a JSON array, or nil if the range is something else.
func (p *parser) list(s extent) (all []word) {
	source := string(p.joined[s.start:s.end])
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
		all = append(all, word{value, extent{s.start + start, s.start + int(decoder.InputOffset())}})
	}
	return all
}

func (p *parser) readHeredocs(in *instruction) {
	for _, w := range in.arguments {
		if !p.startsHeredoc(w) {
			continue
		}
		name, stripsTabs := strings.CutPrefix(strings.TrimLeft(w.text, "0123456789")[2:], "-")
		body := extent{p.at, len(p.text)}
		for p.at < len(p.text) {
			line, next := p.line(p.at)
			start := p.at
			if p.at = next; line == name || stripsTabs && strings.TrimLeft(line, "\t") == name {
				body.end = start
				break
			}
		}
		in.heredocs = append(in.heredocs, body)
	}
}

func (p *parser) startsHeredoc(w word) bool {
	name, ok := strings.CutPrefix(strings.TrimLeft(string(p.joined[w.start:w.end]), "0123456789"), "<<")
	return ok && strings.Trim(name, `-"'`) != "" && !strings.Contains(name, "<")
}
