package script

import (
	goflag "flag"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

var mixtures = goflag.Int("mixtures", 1000, "how many texts TestMixedCases makes")

var settings = []string{
	"@ v1 1.2 folder=. script=fuzz", "@ berry 1.5 folder=. script=fuzz", "@ berry 1.5 folder=w/app script=prepare many",
	"@ v1 1.5 folder=. all-moved installed has=prepare has=with-env=env", "@ berry 1.3 file=a.sh all-moved without-setup",
	"@ v1 1.5 projects", "@ v1 1.5 folder=. projects document", "@ berry 1.5 other-shell alone", "@ v1 1.5 folder=w/app ci",
}

// textsOfCases returns the shell texts in testdata.
func textsOfCases() (texts []string) {
	files, _ := filepath.Glob("testdata/*.txt")
	for _, file := range files {
		cases, _ := os.ReadFile(file)
		for line := range strings.Lines(string(cases)) {
			if text, isCase := strings.CutPrefix(line, "$ "); isCase {
				texts = append(texts, strings.ReplaceAll(strings.TrimSpace(text), "⏎", "\n"))
			}
		}
	}
	return texts
}

// checkProperties checks that changes fit the text, keep it valid, and are made once.
func checkProperties(t *testing.T, text, setting string) {
	t.Helper()
	defer func() {
		if fault := recover(); fault != nil {
			t.Errorf("%s: %q: %v", setting, text, fault)
		}
	}()
	r, at := readSetting(t, setting)
	result := r.Translate(text, at)
	for _, problem := range result.Problems {
		if problem.Offset < 0 || problem.Offset > len(text) {
			t.Errorf("%s: %q has a problem at %d", setting, text, problem.Offset)
		}
	}
	after := result.Apply(text)
	if _, err := parse(after, at.Templates); after != text && err != nil && !at.NoPOSIX {
		t.Errorf("%s: %q is not valid: %v", setting, after, err)
	}
	if again := r.Translate(after, at).Apply(after); len(result.Problems) == 0 && again != after {
		t.Errorf("%s: %q becomes %q, and then %q", setting, text, after, again)
	}
}

// TestMixedCases translates texts that are the start of one case and the end of another, less some words.
func TestMixedCases(t *testing.T) {
	texts, random := textsOfCases(), rand.New(rand.NewPCG(1, 2))
	words := func() []string { return strings.Split(texts[random.IntN(len(texts))], " ") }
	for range *mixtures {
		first, second := words(), words()
		mixed := slices.Concat(first[:1+random.IntN(len(first))], second[random.IntN(len(second)+1):])
		mixed = slices.DeleteFunc(mixed, func(string) bool { return random.IntN(12) == 0 })
		checkProperties(t, strings.Join(mixed, " "), settings[random.IntN(len(settings))])
	}
}

func FuzzTranslate(f *testing.F) {
	for i, text := range textsOfCases() {
		f.Add(text, uint8(i))
	}
	f.Fuzz(func(t *testing.T, text string, choice uint8) {
		checkProperties(t, text, settings[int(choice)%len(settings)])
	})
}
