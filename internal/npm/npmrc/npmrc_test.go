package npmrc

import (
	"strings"
	"testing"
)

func TestValues(t *testing.T) {
	for line, want := range map[string]string{
		"a = b ": "b", "a=b;comment": "b", "a=b#comment": "b", `a=b\;c`: "b;c", `a=b\c`: `b\c`, "a=b=c": "b=c",
		`a="b;\n"`: "b;\n", "a='b#c'": "b#c", "a": "true", "a=": "", "; a=x\r\na=b\r\n[section]\na=c": "b",
	} {
		if got := Parse(line); len(got) != 1 || got[0].Key != "a" || got[0].Value != want {
			t.Errorf("%q gives %+v, want the value %q", line, got, want)
		}
	}
}

func TestPasswordNeedsNoPadding(t *testing.T) {
	for encoded, want := range map[string]string{"cHc=": "pw", "cHc": "pw", "Pz8_": "???", "c Hc": "pw", "": ""} {
		if got := DecodePassword(encoded); got != want {
			t.Errorf("%q gives %q, want %q", encoded, got, want)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add("a=\"b\\u00e9\"\n'k'=v\\;w;x\n[s]\n")
	f.Fuzz(func(t *testing.T, text string) {
		for _, line := range Parse(text) {
			if line.Number < 1 || line.Number > strings.Count(text, "\n")+1 {
				t.Errorf("there is no line %d", line.Number)
			}
			DecodePassword(line.Value)
		}
	})
}
