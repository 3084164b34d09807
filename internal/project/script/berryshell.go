package script

import (
	"path"
	"slices"
	"strconv"
	"strings"

	"mvdan.cc/sh/v3/syntax"

	"yarn2bun/internal/base/wordlist"
	"yarn2bun/internal/project/finding"
	"yarn2bun/pkg/model"
)

const (
	globOptions  = "shopt -s globstar nullglob && "
	quotePattern = "quote the pattern, if the command takes patterns"
)

// fitsBerryShell reports whether Berry's shell could have run the text. If not, it was written for another.
func fitsBerryShell(file *syntax.File) bool {
	fits := true
	syntax.Walk(file, func(node syntax.Node) bool {
		switch node := node.(type) {
		case *syntax.FuncDecl, *syntax.IfClause, *syntax.ForClause, *syntax.WhileClause, *syntax.CaseClause:
			fits = false
		case *syntax.CallExpr:
			fits = fits && (len(node.Args) == 0 || !wordlist.Among(node.Args[0].Lit(), "shopt trap wait"))
		}
		return fits
	})
	return fits
}

// exportAsBerry exports variables that are set without a command, since Berry passed them to all later ones.
func (t *translator) exportAsBerry(call *syntax.CallExpr) {
	if t.usesBerryShell {
		start := offset(call.Pos())
		t.replace(model.UseShell, start, start, "export ", "Berry's shell exports every variable")
	}
}

// expandAsBerry keeps the meaning of an unquoted **, which goes to any depth in Berry's shell and is * in bash.
func (t *translator) expandAsBerry(nodes []*syntax.Word, words []word) {
	if !t.usesBerryShell {
		return
	}
	const reason = "Berry's shell expands ** to any depth, and bash does not"
	tool := t.home.indexOfPatternTool(words)
	for i, w := range words {
		isExtended := slices.ContainsFunc(nodes[i].Parts, func(part syntax.WordPart) bool {
			_, ok := part.(*syntax.ExtGlob)
			return ok
		})
		isForTool := t.hasBraces(w) && strings.Contains(w.value, "*") && tool < i
		if !isExtended && !isForTool && !t.hasGlobstar(w) {
			continue
		}
		isFixed := !strings.ContainsAny(w.value, "$`")
		switch {
		case isFixed && tool < i && !words[i].isFlag():
			t.replace(model.UseShell, w.start, w.end, `"`+escape(w.value, '"')+`"`, reason+"; this command expands it itself")
		case isExtended:
			t.leave(w.start, finding.BerryShell, "bash does not read the pattern `"+shorten(w.value)+"`, which Berry's shell did", quotePattern)
		case w.isFlag(): // it matches no file, and so reaches the command as it is
		case isFixed && t.suitsBunShell(w.value):
			t.replace(model.UseShell, w.start, w.end, "$(bun exec "+t.quote("echo "+w.value)+")", reason)
		default:
			t.needsGlobOptions = true
		}
	}
}

// expandAsDash keeps a pattern with braces whole. Yarn v1 runs scripts with sh, which on Debian and Alpine leaves such
// a pattern to the command. Bun runs them with bash, which would expand it, and its ** only one level deep.
func (t *translator) expandAsDash(words []word) {
	if !t.isScript() || t.home == nil || t.home.isBerry() || t.depth > 0 {
		return
	}
	tool := t.home.indexOfPatternTool(words)
	const needFiles = "rm cp mv ls cat chmod ln tar zip grep sed echo mkdir touch node tsc"
	for i, w := range words {
		if !t.hasBraces(w) || !strings.Contains(w.value, "*") || strings.ContainsAny(w.value, "$`") || w.isFlag() {
			continue
		}
		if tool < i || t.hasGlobstar(w) && !wordlist.Among(words[0].value, needFiles) {
			const reason = "sh left this pattern to the command, and Bun's bash would expand it otherwise"
			t.replace(model.UseShell, w.start, w.end, `"`+escape(w.value, '"')+`"`, reason)
		}
	}
}

// hasBraces reports whether a word has alternatives such as {js,ts} outside quotes.
func (t *translator) hasBraces(w word) bool {
	for i, b := range w.bytes {
		if b.quote == 0 && !b.isExpansion && t.text[b.start] == '{' {
			inside, _, isClosed := strings.Cut(w.value[i:], "}")
			return isClosed && strings.Contains(inside, ",")
		}
	}
	return false
}

func (t *translator) hasGlobstar(w word) bool {
	for i := 1; i < len(w.bytes); i++ {
		b := w.bytes[i-1]
		if b.quote == 0 && !b.isExpansion && strings.HasPrefix(t.text[b.start:], "**") {
			return true
		}
	}
	return false
}

// indexOfPatternTool returns where the words have a command that takes patterns in place of files, or else their number.
func (p *Project) indexOfPatternTool(words []word) int {
	i := slices.IndexFunc(words, func(w word) bool {
		switch commandName(w.value) {
		case "eslint", "prettier", "stylelint", "mocha", "_mocha", "ts-mocha", "ava", "tape", "del", "del-cli",
			"markdownlint", "markdownlint-cli2", "cspell", "tslint", "xo", "standard", "solhint", "jasmine":
			return true
		case "rimraf":
			return p.locksOnly("rimraf", "<4.0.0")
		}
		return false
	})
	if i < 0 {
		return len(words)
	}
	return i
}

// suitsBunShell reports whether Bun's own shell can list the files of a pattern. It misreads braces, and its list
// is split at white space.
func (t *translator) suitsBunShell(pattern string) bool {
	if needsQuotes(strings.ReplaceAll(pattern, "*", "")+"x") || t.folder == "" {
		return false
	}
	before, _, _ := strings.Cut(pattern, "*")
	folder := path.Join(t.folder, path.Dir(before+"x"))
	return !t.folders().withSpaces[folder]
}

// keepBerryShell makes the changes that concern the text as a whole.
func (t *translator) keepBerryShell(file *syntax.File) {
	t.awaitJobs(file)
	t.keepArguments(file)
	if t.needsGlobOptions {
		t.replace(model.UseShell, 0, 0, globOptions, "Berry's shell expands ** to any depth")
		t.leave(0, finding.ScriptDiffers, "** in this script needs bash 4, and macOS comes with bash 3", quotePattern)
	}
}

// awaitJobs makes the shell wait for what it starts with &, as Berry's did. The exit code stays that of the last command.
func (t *translator) awaitJobs(file *syntax.File) {
	syntax.Walk(file, func(node syntax.Node) bool {
		var list []*syntax.Stmt
		switch node := node.(type) {
		case *syntax.File:
			list = node.Stmts
		case *syntax.Subshell:
			list = node.Stmts
		}
		if slices.ContainsFunc(list, func(statement *syntax.Stmt) bool { return statement.Background }) {
			start := offset(list[0].Pos())
			t.replace(model.UseShell, start, start, "trap wait EXIT; ", "Berry's shell waits for a job that is started with &")
		}
		return true
	})
}

// keepArguments gives a script its arguments as variables. Berry did so, counting from $0, for a script that has
// any of them. Bun always appends the arguments to the text, so the text becomes a function and its call.
func (t *translator) keepArguments(file *syntax.File) {
	var used []*syntax.ParamExp
	syntax.Walk(file, func(node syntax.Node) bool {
		if variable, ok := node.(*syntax.ParamExp); ok && variable.Param != nil && isArgument(variable.Param.Value) {
			used = append(used, variable)
		}
		return true
	})
	if len(used) == 0 {
		return
	}
	const reason = "Berry gives a script its arguments as $0, $1 and $@, and Bun appends them"
	text := strings.TrimRight(t.text, " \t\r\n")
	rest := strings.TrimSuffix(strings.TrimSuffix(text, ` "$@"`), " $@")
	if rest != text && len(used) == 1 && !t.isChangedAt(len(rest)) {
		t.replace(model.UseShell, len(rest), len(text), "", reason)
		return
	}
	for _, variable := range used {
		if t.isChangedAt(offset(variable.Pos())) && isNumber(variable.Param.Value) {
			const what = "Berry counts a script's arguments from $0, and a function from $1"
			t.leave(offset(variable.Pos()), finding.BerryShell, what, "add 1 to this number")
		} else if number, err := strconv.Atoi(variable.Param.Value); err == nil {
			next := strconv.Itoa(number + 1)
			if variable.Short && len(next) > 1 {
				next = "{" + next + "}"
			}
			t.replace(model.UseShell, offset(variable.Param.Pos()), offset(variable.Param.End()), next, reason)
		}
	}
	body := strings.TrimRight(t.current(0, len(text)), "; ")
	if !strings.HasSuffix(body, "&") {
		body += ";"
	}
	t.replaceAll(model.UseShell, 0, len(t.text), "main() { "+body+" }; main", reason)
}

func isArgument(name string) bool { return name == "@" || name == "*" || name == "#" || isNumber(name) }

func isNumber(text string) bool { return text != "" && strings.Trim(text, "0123456789") == "" }
