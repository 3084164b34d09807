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
func scan(text string, dialect model.Dialect, visit func(*block) error) (oddity *syntaxError, err error) {
	s := &scanner{berry: dialect == model.Berry}
	for line := range strings.Lines(text) {
		if s.line++; len(line) > limit.LockfileLine {
			return nil, s.fatalf("the line is %v", &limit.TooLargeError{Max: limit.LockfileLine})
		}
		indent, content := trim(line)
		switch {
		case content == "":
			continue
		case content[0] == '#':
			if rest, ok := strings.CutPrefix(content, "# yarn lockfile v"); ok && rest != "1" {
				if _, err := strconv.Atoi(rest); err == nil {
					return nil, s.fatalf("the header names lockfile version %s, which Yarn never wrote", rest)
				}
			}
			continue
		case content[0] == '\t':
			return nil, s.fatalf("indented with a tab; Yarn reads only spaces")
		case indent > 0:
			err = s.field(indent, content)
		case content[0] == ':' && s.berry && s.block.line > 0 && len(s.block.fields) == 0:
			if indent, content = trim(content[1:]); content != "" { // the value of a "? key"
				err = s.field(indent+1, content)
			}
		default:
			if s.block.line > 0 {
				if err := visit(&s.block); err != nil {
					return nil, err
				}
			}
			err = s.header(content)
		}
		if err != nil {
			return nil, err
		}
	}
	if s.block.line > 0 {
		err = visit(&s.block)
	}
	return s.oddity, err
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
	switch text = strings.TrimLeft(text, " "); {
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
	switch s.opened = isBlank(text); {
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
		if s.indents = append(s.indents, indent); indent != 2*len(s.indents) {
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
		if _, rest = trim(rest); text[0] >= '0' && text[0] <= '9' && strings.Contains(value, ".") {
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
	end := strings.IndexByte(text[1:], '"') + 1
	if value = text[1:max(end, 1)]; strings.IndexByte(value, '\\') >= 0 {
		lexer := jsonio.NewLexer(text)
		if value = strings.ToValidUTF8(lexer.Text(), "\uFFFD"); !lexer.Ok() {
			return "", "", s.failf("a string has an invalid escape or is not closed")
		}
		end = lexer.GetPos() - 1
	} else if end == 0 {
		return "", "", s.failf("a string is not closed")
	}
	_, rest = trim(text[end+1:])
	return value, rest, nil
}
