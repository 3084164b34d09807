package yarnlock

import (
	"fmt"
	"strconv"
	"strings"

	"yarn2bun/internal/base/jsonio"
	"yarn2bun/internal/base/limit"
	"yarn2bun/pkg/model"
)

// A syntaxError is a line that is not as Yarn writes it.
type syntaxError struct {
	line   int
	reason string
	final  bool // reading the file as YAML must not be tried
}

func (e *syntaxError) Error() string { return e.reason }

const asYAML = "the lockfile has been reformatted as YAML"

// A scanner reads the indented lines that both dialects are made of. They
// differ in how a line splits into key and value.
type scanner struct {
	berry   bool
	line    int
	block   block
	indents []int // of the open levels
	opened  bool  // the last line has no value, so deeper ones may follow
	oddity  *syntaxError
}

// scan calls visit for each block. oddity is the first thing that it tolerated and Yarn would not write.
// linesBefore is how many lines of the file come before text.
func scan(text string, linesBefore int, dialect model.Dialect, visit func(*block) error) (oddity *syntaxError, err error) {
	s := &scanner{berry: dialect == model.Berry, line: linesBefore}
	for line := range strings.Lines(text) {
		s.line++
		if len(line) > limit.LockfileLine {
			return nil, s.fatalf("the line is %v", &limit.TooLargeError{Max: limit.LockfileLine})
		}
		if err := s.scanLine(line, visit); err != nil {
			return nil, err
		}
	}
	return s.oddity, s.endBlock(visit)
}

func (s *scanner) scanLine(line string, visit func(*block) error) error {
	indent, content := trim(line)
	switch {
	case content == "":
		return nil
	case content[0] == '#':
		return s.comment(content)
	case content[0] == '\t':
		return s.fatalf("indented with a tab; Yarn reads only spaces")
	case indent > 0:
		return s.field(indent, content)
	case content[0] == ':' && s.berry && s.block.line > 0 && len(s.block.fields) == 0:
		return s.valueOfLongKey(content[1:])
	}
	if err := s.endBlock(visit); err != nil {
		return err
	}
	return s.header(content)
}

// endBlock passes on the block that is being read, if there is one.
func (s *scanner) endBlock(visit func(*block) error) error {
	if s.block.line == 0 {
		return nil
	}
	return visit(&s.block)
}

// comment refuses the header of a lockfile version other than 1, as Yarn does.
func (s *scanner) comment(text string) error {
	version, isHeader := strings.CutPrefix(text, "# yarn lockfile v")
	if !isHeader || version == "1" || !isNumber(version) {
		return nil
	}
	return s.fatalf("the header names lockfile version %s, which Yarn never wrote", version)
}

func isNumber(text string) bool {
	_, err := strconv.Atoi(text)
	return err == nil
}

// valueOfLongKey reads what follows the colon below a "? key", which is how YAML writes a long key.
func (s *scanner) valueOfLongKey(text string) error {
	indent, content := trim(text)
	if content == "" {
		return nil
	}
	return s.field(indent+len(":"), content)
}

// trim returns the number of leading spaces, and the rest without trailing blanks.
func trim(line string) (indent int, content string) {
	end := len(line)
	for end > 0 && line[end-1] <= ' ' {
		end--
	}
	for indent < end && line[indent] == ' ' {
		indent++
	}
	return indent, line[indent:end]
}

func (s *scanner) failf(format string, args ...any) *syntaxError {
	return &syntaxError{line: s.line, reason: fmt.Sprintf(format, args...)}
}

func (s *scanner) fatalf(format string, args ...any) *syntaxError {
	fault := s.failf(format, args...)
	fault.final = true
	return fault
}

func (s *scanner) tolerate(reason string) {
	if s.oddity == nil && !s.berry {
		s.oddity = &syntaxError{line: s.line, reason: reason}
	}
}

// header reads a top-level line: keys, then a colon or a value.
func (s *scanner) header(text string) error {
	if isConflictMarker(text) {
		return s.fatalf("merge conflict marker")
	}
	s.block = block{keys: s.block.keys[:0], fields: s.block.fields[:0], line: s.line}
	s.indents, s.opened = s.indents[:0], true
	text, explicit := strings.CutPrefix(text, "? ")
	for more := true; more; text, more = strings.CutPrefix(text, ",") {
		key, rest, err := s.key(strings.TrimLeft(text, " "))
		if err != nil {
			return err
		}
		s.block.keys, text = append(s.block.keys, key), rest
	}
	text, hasColon := strings.CutPrefix(text, ":")
	text = strings.TrimLeft(text, " ")
	switch {
	case isBlank(text) && (hasColon || explicit && s.berry):
		return nil
	case isBlank(text) || s.berry || explicit:
		return s.failf("expected a colon at the end of the key")
	}
	if key, rest, err := s.key(text); err == nil && hasColon && !isBlank(rest) && !strings.Contains(key, "@") {
		s.tolerate("an entry's first field is on the line of its key")
		err := s.field(2, text)
		if !s.opened {
			s.indents, s.opened = s.indents[:0], true // the other fields may have any indentation
		}
		return err
	}
	value, err := s.value(text, hasColon)
	s.block.value, s.opened = value, false
	return err
}

// field reads an indented line: a key, then a colon, a value or both.
func (s *scanner) field(indent int, text string) error {
	if err := s.enter(indent); err != nil {
		return err
	}
	key, rest, err := s.key(text)
	if err != nil {
		return err
	}
	rest, hasColon := strings.CutPrefix(rest, ":")
	_, text = trim(rest)
	f := field{key: key, depth: len(s.indents)}
	s.opened = isBlank(text)
	switch {
	case !hasColon && (s.opened || s.berry):
		return s.failf("expected a value or a colon after %q", key)
	case hasColon && !s.opened && rest[0] != ' ':
		return s.failf("expected a space after the colon")
	case !s.opened:
		f.value, err = s.value(text, hasColon)
	}
	s.block.fields = append(s.block.fields, f)
	return err
}

// enter moves to the level of a line with this indentation.
func (s *scanner) enter(indent int) error {
	level := len(s.indents)
	for level > 0 && s.indents[level-1] > indent {
		level--
	}
	switch {
	case level > 0 && s.indents[level-1] == indent:
		s.indents = s.indents[:level]
	case !s.opened || level < len(s.indents):
		return s.failf("unexpected indentation")
	case level >= limit.Nesting:
		return s.fatalf("nested deeper than the limit of %d levels", limit.Nesting)
	default:
		s.indents = append(s.indents, indent)
		if indent != 2*len(s.indents) {
			s.tolerate("the lockfile is not indented by two spaces")
		}
	}
	return nil
}

func isBlank(text string) bool { return text == "" || text[0] == '#' }

// yamlMarks are the characters with which a bare word means something else in YAML.
const yamlMarks = "'[]{}&*!|>%`?,"

// key reads a quoted string or a bare word, and returns the rest after any spaces.
func (s *scanner) key(text string) (key, rest string, err error) {
	if strings.HasPrefix(text, `"`) {
		return s.quoted(text)
	}
	end := 0
	for end < len(text) && text[end] != ' ' && text[end] != ':' && text[end] != ',' {
		end++
	}
	if end == 0 || strings.IndexByte(yamlMarks, text[0]) >= 0 || strings.Trim(text[:end], "-") == "" {
		return "", "", s.failf("expected a key")
	}
	_, rest = trim(text[end:])
	return text[:end], rest, nil
}

// value reads the rest of a line. After a colon, a bare value may have spaces.
func (s *scanner) value(text string, afterColon bool) (value string, err error) {
	if afterColon {
		s.tolerate(asYAML)
	}
	var rest string
	switch {
	case text[0] == '"':
		value, rest, err = s.quoted(text)
	case afterColon && strings.IndexByte(yamlMarks, text[0]) >= 0:
		err = s.failf("expected a value")
	case afterColon:
		value, _, _ = strings.Cut(text, " #")
		value = strings.TrimRight(value, " ")
	default:
		value, rest, _ = strings.Cut(text, " ")
		_, rest = trim(rest)
		if startsWithDigit := text[0] >= '0' && text[0] <= '9'; startsWithDigit && strings.Contains(value, ".") {
			s.tolerate("a version is not in quotes")
		}
	}
	if err == nil && !isBlank(rest) {
		err = s.failf("unexpected text after the value")
	}
	return value, err
}

// quoted reads the JSON string at the start of text.
func (s *scanner) quoted(text string) (value, rest string, err error) {
	value, rest, isClosed := strings.Cut(text[1:], `"`)
	switch {
	case !isClosed:
		return "", "", s.failf("a string is not closed")
	case strings.IndexByte(value, '\\') >= 0:
		lexer := jsonio.NewLexer(text)
		value = strings.ToValidUTF8(lexer.Text(), "\uFFFD")
		if !lexer.Ok() {
			return "", "", s.failf("a string has an invalid escape or is not closed")
		}
		rest = text[lexer.GetPos():]
	}
	_, rest = trim(rest)
	return value, rest, nil
}
