package relaxed

import (
	"encoding/json"
	"errors"
	"strings"
	"testing"

	"yarn2bun/internal/base/jsonio"
	"yarn2bun/internal/base/limit"
)

func TestStandardKeepsEveryOffset(t *testing.T) {
	for text, want := range map[string]string{
		"{\"a\": 1, // why\n}":     "{\"a\": 1        \n}",
		`[/* [ */ "//", 2,]`:       `[        "//", 2 ]`,
		"[\"caf\xe9\"] /* \xfc */": "[\"caf\xe9\"]        ",
	} {
		if got, err := Standard(text); got != want || err != nil {
			t.Errorf("%q: got %q, %v; want %q", text, got, err, want)
		}
	}
}

func TestFaultsHaveTheirLine(t *testing.T) {
	for text, want := range map[string]jsonio.SyntaxError{
		"{\n\"a\" 1}": {Line: 2, Reason: "invalid character '1' after object name"},
		"\n\n" + strings.Repeat("[", limit.Nesting+1): {Line: 3, Reason: "nested deeper than the limit of 100 levels"},
	} {
		_, err := Parse(text)
		if got, ok := errors.AsType[*jsonio.SyntaxError](err); !ok || *got != want {
			t.Errorf("%.20q: got %#v, want %v", text, err, want)
		}
	}
}

func TestBracketsInStringsAndCommentsDoNotNest(t *testing.T) {
	brackets := strings.Repeat("[", limit.Nesting+1)
	if _, err := Parse(`["\"` + brackets + `" /*/` + brackets + `*/] //` + brackets + "\n"); err != nil {
		t.Error(err)
	}
}

func FuzzStandard(f *testing.F) {
	f.Add("{\"a\": [1,], /* c */ \"\xe9\": \"//\",} // d\n")
	f.Fuzz(func(t *testing.T, text string) {
		if got, err := Standard(text); err == nil && (len(got) != len(text) || !json.Valid([]byte(got))) {
			t.Errorf("got %q", got)
		}
	})
}
