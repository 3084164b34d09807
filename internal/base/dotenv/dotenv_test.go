package dotenv

import (
	"slices"
	"testing"

	"yarn2bun/pkg/model"
)

const sample = "# A=comment\r\nexport A=1 # note\nB = 'x#y'\nnot a variable\nC=\"two\\nlines\"\nD: 4\nE=\nF='a\nb'\n"

func TestParse(t *testing.T) {
	want := model.Pairs{
		{Name: "A", Value: "1"}, {Name: "B", Value: "x#y"}, {Name: "C", Value: "two\nlines"},
		{Name: "D", Value: "4"}, {Name: "E"}, {Name: "F", Value: "a\nb"},
	}
	if got := Parse(sample); !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func FuzzParse(f *testing.F) {
	f.Add(sample)
	f.Fuzz(func(t *testing.T, text string) {
		for _, variable := range Parse(text) {
			if !isName(variable.Name) {
				t.Errorf("%q is no name", variable.Name)
			}
		}
	})
}
