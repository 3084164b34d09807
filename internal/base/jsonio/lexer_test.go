package jsonio

import (
	"encoding/json"
	"errors"
	"reflect"
	"strings"
	"testing"
	"unicode/utf8"

	"yarn2bun/pkg/model"
)

func TestText(t *testing.T) {
	for text, want := range map[string]string{
		` "plain" `:                            "plain", //nolint:gocritic // The blanks are what is tested.
		`"a\"b\\c\/d\n"`:                       "a\"b\\c/d\n",
		`"\u00e9\ud83d\ude00"`:                 "é😀",
		`"\ud83dx\ude00\ud83d\u0041"`:          "\uFFFDx\uFFFD\uFFFDA",
		`"\t` + strings.Repeat("x", 300) + `"`: "\t" + strings.Repeat("x", 300),
	} {
		l := NewLexer(text)
		if got := l.Text(); got != want || l.Finish() != nil {
			t.Errorf("%s: got %q, %v", text, got, l.Finish())
		}
	}
}

func TestObjectPassesOverNulls(t *testing.T) {
	l := NewLexer(`{"a": "1", "b": null, "c\n": "2"}`)
	want := model.Pairs{{Name: "a", Value: "1"}, {Name: "c\n", Value: "2"}}
	if got := l.Pairs(); !reflect.DeepEqual(got, want) || l.Finish() != nil {
		t.Errorf("got %v, %v", got, l.Finish())
	}
}

func TestListsDoNotShareMemory(t *testing.T) {
	l := NewLexer(`["a"]`)
	first := l.Texts()
	l.Reset(`["b", "c", "d", "e", "f"]`)
	second := l.Texts()
	first = append(first, "appended")
	if strings.Join(first, " ") != "a appended" || strings.Join(second, " ") != "b c d e f" {
		t.Errorf("got %v and %v", first, second)
	}
}

func TestFaults(t *testing.T) {
	skip := (*Lexer).SkipRecursive
	tests := []struct {
		text string
		read func(*Lexer)
		want SyntaxError
	}{
		{"{\n\"a\": 1}", func(l *Lexer) { l.Pairs() }, SyntaxError{2, "expected string"}},
		{`"a"`, func(l *Lexer) { l.Texts() }, SyntaxError{1, "expected ["}},
		{`"1"`, func(l *Lexer) { l.Int() }, SyntaxError{1, "expected number"}},
		{`0`, func(l *Lexer) { l.Bool() }, SyntaxError{1, "expected bool"}},
		{"[1,\n2,\n]", skip, SyntaxError{3, "syntax error"}},
		{`{"a" 1}`, skip, SyntaxError{1, "syntax error"}},
		{`{"a": tru}`, skip, SyntaxError{1, "syntax error"}},
		{`{"a": [`, skip, SyntaxError{1, "the JSON stops short"}},
		{`"secret`, skip, SyntaxError{1, "unterminated string literal"}},
		{`"\x"`, skip, SyntaxError{1, "incorrectly escaped bytes"}},
		{`{} x`, skip, SyntaxError{1, "invalid character 'x' after top-level value"}},
		{strings.Repeat("[", 20_000), skip, SyntaxError{1, "nested deeper than the limit of 10000 levels"}},
	}
	for _, test := range tests {
		l := NewLexer(test.text)
		test.read(l)
		if got, ok := errors.AsType[*SyntaxError](l.Finish()); !ok || *got != test.want {
			t.Errorf("%.20s: got %#v, want %v", test.text, got, test.want)
		}
	}
}

// The lexer takes all that encoding/json does. It also takes control characters in strings, and leading zeros.
func FuzzLexer(f *testing.F) {
	for _, seed := range []string{`{"a":[1,-2.5e+3,true,false,null,{}],"b\n":"\ud83d\ude00"}`, `"\u00e9\\"`, `[1,]`, `"\`} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		l := NewLexer(text)
		l.SkipRecursive()
		isValid, isTaken := json.Valid([]byte(text)), l.Finish() == nil
		mayDiffer := strings.ContainsFunc(text, func(r rune) bool { return r < ' ' || r == '0' })
		if isValid != isTaken && (isValid || !mayDiffer) {
			t.Errorf("valid: %v, but got %v", isValid, l.Finish())
		}
		var want string
		if l.Reset(text); l.IsText() && utf8.ValidString(text) && json.Unmarshal([]byte(text), &want) == nil {
			if got := l.Text(); got != want {
				t.Errorf("got %q, want %q", got, want)
			}
		}
	})
}
