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
