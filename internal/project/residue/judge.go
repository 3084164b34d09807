package residue

import (
	"path"
	"slices"
	"strings"

	"yarn2bun/internal/base/glob"
	"yarn2bun/internal/base/wordlist"
	"yarn2bun/internal/text/doc"
	"yarn2bun/internal/text/span"
)

// A judge tells the places in one file that need no hand from those that may. It says that one needs none only if it is
// sure: for prose, a comment, a label, a message, or a pattern that only leaves Yarn's files out.
type judge struct {
	name, text string
	// isOwnFile reports whether a file or folder of this name is in the repository afterwards.
	isOwnFile func(name string) bool
	// labels are the names that the file gives to its own jobs, targets, functions and variables.
	labels          map[string]bool
	cachesInDotYarn bool
}

// A language says how to find the places that need no hand. Its lists are separated by spaces.
type language struct {
	// files has extensions, and patterns for names in lower case.
	files string
	// interpreters are those of a file that starts with "#!".
	interpreters string
	// reader returns the test for the offset of a hit.
	reader func(*judge) func(at int) bool
}

func languages() []language {
	all := func(*judge) func(int) bool { return func(int) bool { return true } }
	return []language{
		{files: "cmakelists.txt", reader: inCode("#")},
		{
			files: ".md .mdx .mdc .markdown .rst .adoc .txt .html .htm .org .tex .rtf readme* license* contributing notice* changelog " +
				"authors .cursorrules .windsurfrules .clinerules .svg .map .snap .csv .tsv .po .pot .xlf .log .lock .patch .diff " +
				".css .scss .less .har .dic *-lock.json *-lock.yaml *.d.ts *ignore .gitattributes codeowners .editorconfig",
			reader: all,
		},
		{files: ".json .jsonc .code-workspace .baseline", reader: inTree(doc.JSON, "//")},
		{files: ".yml .yaml", reader: inTree(doc.YAML, "#")},
		{files: ".toml", reader: inTree(doc.TOML, "#")},
		{files: ".js .cjs .mjs .jsx .ts .cts .mts .tsx", interpreters: "node bun deno tsx ts-node zx", reader: inJavaScript},
		{
			files: ".sh .bash .zsh .command .mk .just .env .env.* .envrc " +
				"*makefile makefile.* *justfile dockerfile* *dockerfile procfile*",
			interpreters: "sh bash zsh dash ash ksh", reader: inShell,
		},
		{
			files:        ".py .rb .rake .pl .nix .ex .exs .ps1 .tf .bzl .bazel gemfile rakefile",
			interpreters: "ruby python python3", reader: inCode("#"),
		},
		{
			files: ".go .rs .java .kt .kts .gradle .groovy .scala .swift .c .cc .cpp .h .m .mm .cs .php .dart .sol " +
				".vue .svelte .astro .json5",
			reader: inCode("// /* * <!--"),
		},
		{files: ".bat .cmd", reader: inCode(":: rem REM")},
	}
}

func (j *judge) reader() func(at int) bool {
	name, interpreter := strings.ToLower(path.Base(j.name)), Interpreter(j.text)
	if strings.Contains(j.name, "ISSUE_TEMPLATE/") {
		name = "readme"
	}
	for _, l := range languages() {
		if interpreter != "" && wordlist.Among(interpreter, l.interpreters) {
			return l.reader(j)
		}
	}
	for _, l := range languages() {
		for pattern := range strings.FieldsSeq(l.files) {
			if (glob.MatchesPlain(pattern, name) || pattern == path.Ext(name)) && interpreter == "" {
				return l.reader(j)
			}
		}
	}
	if _, err := doc.JSON(j.text); err == nil {
		return inTree(doc.JSON, "//")(j)
	}
	if path.Ext(name) == "" && interpreter == "" { // as a git hook is
		return inShell(j)
	}
	return inCode("# // ; % -- <!--")(j)
}

// lines returns the lines that name Yarn, and those of them that may need a hand.
func (j *judge) lines() (all, doubtful []int) {
	hits := Hits(j.text)
	if len(hits) == 0 {
		return nil, nil
	}
	j.labels = map[string]bool{}
	j.cachesInDotYarn = cachesInDotYarn(j.text)
	needsNoHand, lines := j.reader(), span.LinesOf(j.text)
	for _, at := range hits {
		line := lines.At(at)
		if all = append(all, line); !slices.Contains(doubtful[max(len(doubtful)-1, 0):], line) && !needsNoHand(at) && !j.isHarmless(at) {
			doubtful = append(doubtful, line)
		}
	}
	return slices.Compact(all), doubtful
}

// LinesThatMayRun returns the lines of a file's text that name Yarn, and may need a hand.
func LinesThatMayRun(name, text string) []int {
	_, doubtful := (&judge{name: name, text: text, isOwnFile: func(string) bool { return false }}).lines()
	return doubtful
}

// isHarmless reports whether the word around a hit needs no hand in any language.
func (j *judge) isHarmless(at int) bool {
	token, start := tokenAt(j.text, at)
	// Of a path or an expression, only the part with the hit counts.
	from := strings.LastIndexAny(j.text[start:at], "/:*!") + 1
	part, _, _ := strings.Cut(strings.NewReplacer(":", "/", "*", "/").Replace(token[from:]), "/")
	isName := !wordlist.Among(strings.ToLower(part), "yarn yarnpkg yarn.lock yarn.cmd yarn.js yarn.exe") && !strings.HasPrefix(part, ".yarn")
	switch {
	case wordlist.Among(path.Ext(part), ".log .txt .md"):
		return true
	case strings.HasSuffix(part, "yarn-cache"), j.cachesInDotYarn && path.Base(token) == ".yarn":
		return true // A folder of any name serves as a cache.
	case IsHarmlessVariable(part) && part != "YARN_VERSION": // a service may install Yarn because of that one
		return true
	case strings.HasPrefix(token, "!") && strings.HasPrefix(part, ".yarn"): // a pattern that leaves the file out
		return true
	case strings.Contains(token, "://"):
		return !wordlist.AnyIn(j.text[span.LineStart(j.text, at):span.NextLine(j.text, at)], "curl wget deb fetch download install.sh")
	case !isName:
		return false
	}
	return j.isOwnFile(part) || slices.ContainsFunc(strings.Split(part, "."), func(name string) bool { return j.labels[name] })
}

// addLabel notes a name that the file defines, unless it may be one of the variables that Yarn or a service reads.
func (j *judge) addLabel(name string) {
	if upper := strings.ToUpper(name); upper != "YARN" && !strings.HasPrefix(name, "YARN_") && !strings.Contains(upper, "USE_YARN") {
		j.labels[name] = true
	}
}

// cachesInDotYarn reports whether a text gives Bun a folder .yarn for its cache.
func cachesInDotYarn(text string) bool {
	for line := range strings.Lines(text) {
		isWhole := strings.HasSuffix(strings.TrimRight(line, "/\"' \r\n"), ".yarn") || strings.Contains(line, ".yarn ")
		if isWhole && wordlist.AnyIn(line, "BUN_INSTALL_CACHE_DIR --cache-dir") {
			return true
		}
	}
	return false
}

// isExcluded reports whether a path of Yarn's stands where files are only left out. context has the names around it.
func (j *judge) isExcluded(at int, context string) bool {
	token, start := tokenAt(j.text, at)
	if !wordlist.AnyIn(token, ".yarn yarn.lock") {
		return false
	}
	isNegated := strings.HasPrefix(strings.TrimLeft(j.text[span.LineStart(j.text, start):start]+token, " \t-'\""), "!")
	return isNegated || wordlist.AnyIn(strings.ToLower(context), "ignor exclu skip nesting") ||
		wordlist.AnyIn(strings.ToLower(path.Base(j.name)), "eslint stylelint prettier spell ignore secrets markdownlint biome")
}

// isSentence reports whether a string is prose, in which the hit at an index starts no command.
func isSentence(text string, at int) bool {
	words, before := strings.Fields(strings.TrimLeft(text, "/* ")), strings.TrimRight(text[:at], " \t")
	if len(words) < 2 || strings.HasSuffix(before, "&&") || strings.HasSuffix(before, ";") || strings.HasSuffix(before, "|") {
		return false
	}
	token, _ := tokenAt(text, at)
	if token == "yarn" && strings.HasSuffix(before, "\n") {
		return false
	}
	first := strings.TrimRight(words[0], ":,.!")
	isCapital := len(first) > 1 && !isLower(first[0]) && isLetter(first[0])
	isWord := isCapital && strings.TrimLeft(first[1:], "abcdefghijklmnopqrstuvwxyz'") == ""
	return strings.TrimRight(token, ".:!?") == "Yarn" || isWord && (first != "Usage" || at > 0)
}
