package scan

import (
	"cmp"
	"iter"
	"path"
	"slices"
	"strings"

	"yarn2bun/internal/base/wordlist"
	"yarn2bun/internal/project/finding"
	"yarn2bun/internal/project/reach"
	"yarn2bun/internal/project/script"
	"yarn2bun/internal/text/span"
)

// guess returns what each line of a text in any language may run, by the offset of that line: the programs that it
// names, and the scripts and targets after `npm` and `make`.
func (f *File) guess(text string) iter.Seq2[int, []reach.Key] {
	isBetween := func(r rune) bool { return strings.ContainsRune(" \t\r\n\"'`,[]()=;&|", r) }
	return func(yield func(int, []reach.Key) bool) {
		for start, line := range span.EachLine(text) {
			words := strings.FieldsFunc(line, isBetween)
			if len(words) == 0 || words[0][0] == '#' || strings.HasPrefix(words[0], "//") {
				continue
			}
			if calls := f.guessOfWords(words); len(calls) > 0 && !yield(start, calls) {
				return
			}
		}
	}
}

func (f *File) guessOfWords(words []string) (calls []reach.Key) {
	at := f.Place("")
	for i, word := range words {
		rest := words[i+1 : min(i+3, len(words))]
		switch {
		case wordlist.Among(path.Ext(word), ".sh .bash .py .ps1"), i > 0 && wordlist.Among(words[i-1], "node tsx ts-node zx"):
			for _, file := range f.filesNamed(word, "", at) {
				calls = append(calls, reach.Key{File: file})
			}
		case word == "npm" && len(rest) > 0:
			name := rest[0]
			if wordlist.Among(name, "run run-script") {
				name = rest[len(rest)-1]
			}
			for _, p := range f.ProjectsUnder(path.Dir(f.Path)) {
				calls = append(calls, ScriptKey(p.Root, name))
			}
			calls = append(calls, ScriptKey(cmp.Or(f.Owner.Package, "."), name))
		case word == "make" && len(rest) > 0:
			calls = append(calls, f.callsOf(script.Command{Name: word, Arguments: rest[:1]}, at)...)
		}
	}
	return calls
}

// GuessRuns notes what a program may run, so that the machines which run it get Bun.
func (f *File) GuessRuns() {
	for _, calls := range f.guess(f.Text) {
		f.Runs(reach.Run{Imports: calls}) // As calls they would show that test data is run, which a guess must not.
	}
}

// ListWithoutBun lists the lines that may reach a call of Bun, in a file whose machines the move cannot give Bun.
func (f *File) ListWithoutBun() {
	f.Later(func() { f.listWithoutBun(f.Text, func(at int) int { return at }) })
}

func (f *File) listWithoutBun(text string, offset func(int) int) {
	if wordlist.Shares(text, "bun") {
		return
	}
	for start, calls := range f.guess(text) {
		if f.Graph.Of(reach.Run{Calls: calls}).Has(reach.NeedsBun) {
			f.Leave(offset(start), finding.NoBun.With("install it there first, as with `npm install -g bun@"+f.BunVersion+"`"))
		}
	}
}

// listStockContainer lists a command that runs the project's scripts in a stock image of Node.js, which has only Yarn.
func (s *Shell) listStockContainer(c script.Command, offset int) {
	isStock := func(word string) bool { return word == "node" || strings.HasPrefix(word, "node:") }
	if image := slices.IndexFunc(c.Arguments, isStock); wordlist.Among(c.Name, "docker podman") && image > 0 && c.Arguments[0] == "run" {
		s.file.Later(func() {
			s.file.listWithoutBun(strings.Join(c.Arguments[image:], " "), func(int) int { return offset })
		})
	}
}

// MayHaveNpm reports false for the image of a bare system that no text gives npm. Its own Node.js and Yarn lack it.
func MayHaveNpm(image string, texts []*Shell) bool {
	system, _, _ := strings.Cut(image, ":")
	return !wordlist.Among(system, "alpine ubuntu debian archlinux") || slices.ContainsFunc(texts, func(s *Shell) bool {
		return wordlist.AnyIn(s.Text, "npm nodesource nvm")
	})
}
