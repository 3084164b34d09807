package jsonio

import (
	"encoding/json"
	"strings"
	"testing"
)

func TestEveryCharacterAtEveryOffset(t *testing.T) {
	for r := range rune(0x100) {
		for offset := range 17 {
			text := strings.Repeat("a", offset) + string(r) + strings.Repeat("~", 9)
			var back string
			if err := json.Unmarshal([]byte(Quote(text)), &back); err != nil || back != text {
				t.Fatalf("%q is written as %s", text, Quote(text))
			}
		}
	}
}

func TestEscapesAsBunDoes(t *testing.T) {
	for text, want := range map[string]string{
		"a/b <&> \x7f é":     "\"a/b <&> \x7f é\"",
		"\v\u2028\uFEFF":     `"\u000B\u2028\uFEFF"`,
		"\"\\\b\f\n\r\t":     `"\"\\\b\f\n\r\t"`,
		"eight bytes\xe9":    "\"eight bytes\uFFFD\"",
		"\"then eight bytes": `"\"then eight bytes"`,
	} {
		if got := Quote(text); got != want {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
}
