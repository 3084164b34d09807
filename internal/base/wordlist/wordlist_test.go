package wordlist

import "testing"

func TestLists(t *testing.T) {
	for text, want := range map[string][3]bool{
		"bun":        {true, true, true},
		"oven/Bun:1": {false, false, true},
		"ubuntu":     {false, true, false},
		"":           {false, false, false},
	} {
		const list = "npm bun"
		if got := [3]bool{Among(text, list), AnyIn(text, list), Shares(text, list)}; got != want {
			t.Errorf("%q gives %v, want %v", text, got, want)
		}
	}
}
