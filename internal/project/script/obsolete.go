package script

import (
	"path"
	"slices"
	"strings"

	"mvdan.cc/sh/v3/syntax"

	"yarn2bun/internal/base/wordlist"
	"yarn2bun/pkg/model"
)

// isObsoleteList reports whether a statement is an obsolete command, or several of them joined by &&.
func (t *translator) isObsoleteList(statement *syntax.Stmt) bool {
	if statement.Negated || statement.Background || slices.ContainsFunc(statement.Redirs, isHeredoc) {
		return false
	}
	switch command := statement.Cmd.(type) {
	case *syntax.BinaryCmd:
		if command.Op == syntax.OrStmt && t.looksForYarn(command.X) {
			return t.isObsoleteList(command.Y)
		}
		return command.Op == syntax.AndStmt && t.isObsoleteList(command.Y) && t.isObsoleteList(command.X)
	case *syntax.CallExpr:
		words := t.readWords(command.Args)
		if len(words) == 0 {
			return len(command.Assigns) == 1 && command.Assigns[0].Name != nil && t.onlyCallsYarn(command.Assigns[0].Name.Value) && t.yarnGoes()
		}
		return t.isObsolete(words)
	}
	return false
}

// looksForYarn reports whether a statement only tests if Yarn is installed.
func (t *translator) looksForYarn(statement *syntax.Stmt) bool {
	call, isCall := statement.Cmd.(*syntax.CallExpr)
	if !isCall || len(call.Args) < 2 || statement.Negated {
		return false
	}
	return wordlist.Among(call.Args[0].Lit(), lookups) && t.readWord(call.Args[len(call.Args)-1]).is("yarn")
}

func isHeredoc(redirect *syntax.Redirect) bool { return redirect.Hdoc != nil }

// noteRemoved records the commands of a statement that goes, if they provided Yarn.
func (t *translator) noteRemoved(statement *syntax.Stmt) {
	syntax.Walk(statement, func(node syntax.Node) bool {
		if call, ok := node.(*syntax.CallExpr); ok && len(call.Args) > 0 {
			if c := t.describeWithoutSudo(t.readWords(call.Args)); ProvidesYarn(c) && (t.IsObsolete == nil || !t.IsObsolete(c)) {
				t.result.Commands = append(t.result.Commands, c)
			}
		}
		return true
	})
}

func (t *translator) describeWithoutSudo(words []word) Command {
	for isSudo := words[0].is("sudo"); isSudo && len(words) > 1 && (words[0].is("sudo") || words[0].isFlag()); {
		words = words[1:]
	}
	return t.describe(commandName(words[0].value), words)
}

func (t *translator) isObsolete(words []word) bool {
	c := t.describeWithoutSudo(words)
	if t.IsObsolete != nil && t.IsObsolete(c) || t.isNeedlessSetup(c) {
		return t.nodeInPlaceOfYarn(c) == ""
	}
	words = t.withoutLauncher(words)
	if len(words) == 0 || t.isInOtherProject() {
		return false
	}
	if t.onlyTendsYarnFiles(words) {
		return t.yarnGoes()
	}
	if isGuardByName(words) && t.isScript() {
		return true
	}
	name, version, _ := strings.Cut(commandName(words[0].value), "@")
	if name == "only-allow" && len(words) > 1 && words[1].is("yarn") {
		const knowsBun = ">=1.2.0"
		return isInRange(version, "<1.2.0") || version == "" && !t.projectHere().locksOnly(name, knowsBun)
	}
	return t.IsObsolete != nil && name != "" && t.IsObsolete(t.describe(name, words))
}

// isGuardByName reports whether a command's name says that it only stops other package managers than Yarn, as that of
// `node scripts/ensure-yarn.js` does.
func isGuardByName(words []word) bool {
	if len(words) == 2 && words[0].is("node") {
		words = words[1:]
	}
	name := path.Base(words[0].value)
	name = strings.ToLower(strings.NewReplacer("-", "", "_", "").Replace(strings.TrimSuffix(name, path.Ext(name))))
	isGuard := wordlist.Among(name, "ensureyarn enforceyarn forceyarn requireyarn onlyyarn useyarn") || strings.HasSuffix(name, "yarnonly")
	return len(words) == 1 && isGuard
}

// withoutLauncher returns a command without the words that only find it, such as `npx` or `yarn run`.
func (t *translator) withoutLauncher(words []word) []word {
	launchers := []string{"npx", "bunx", "yarn", "bun", "run", "exec", "dlx", "x", "-y", "--yes", "--no-install", "-s", "--silent"}
	start := slices.IndexFunc(words, func(w word) bool { return !slices.Contains(launchers, w.value) })
	if start < 0 {
		return nil
	}
	runsScripts := start > 0 && !words[0].is("npx")
	if runsScripts && t.hasScriptHere(words[start].value) {
		return nil // the script is run, and loses the command itself
	}
	return words[start:]
}

func (t *translator) hasScriptHere(name string) bool {
	around := t.packageAround(t.folder)
	return around != nil && around.hasScript(name)
}

// endOf returns where a statement ends, without its semicolon.
func (t *translator) endOf(statement *syntax.Stmt) int {
	end := offset(statement.Cmd.End())
	for _, redirect := range statement.Redirs {
		end = max(end, offset(redirect.End()))
	}
	return len(strings.TrimRight(t.text[:end], "\r"))
}

func (t *translator) removeSpan(start, end int, rest string) {
	kind := model.UseSetting
	if strings.Contains(t.text[start:end], "patch") {
		kind = model.UsePatch
	}
	t.replace(kind, start, end, rest, "this command has no job under Bun")
}

// removeOperands takes statements out of a list that is joined by &&, and of which at least one stays.
func (t *translator) removeOperands(list, obsolete []*syntax.Stmt) {
	hasKept, isObsolete := false, map[*syntax.Stmt]bool{}
	for _, statement := range obsolete {
		isObsolete[statement] = true
	}
	for i, statement := range list {
		switch {
		case !isObsolete[statement]:
			hasKept = true
		case hasKept:
			t.removeSpan(t.endOf(list[i-1]), t.endOf(statement), "")
		default:
			t.removeSpan(offset(statement.Pos()), offset(list[i+1].Pos()), "")
		}
	}
}

// removeStatements takes statements out of a list of lines. Where nothing may be missing, `true` stays.
func (t *translator) removeStatements(list, obsolete []*syntax.Stmt, at site) {
	isAll := len(obsolete) > 0 && len(obsolete) == len(list)
	t.result.IsEmpty = t.result.IsEmpty || isAll && at.takesList
	defer func(settled int) { t.settled = settled }(t.settled)
	atEnd := 0 // how many of them end the list
	for atEnd < len(obsolete) && obsolete[len(obsolete)-1-atEnd] == list[len(list)-1-atEnd] {
		atEnd++
	}
	for i, statement := range obsolete {
		start, end := offset(statement.Pos()), offset(statement.End())
		t.settled = max(len(t.result.Changes)-1, 0) // only the removal before this one can reach here
		lineStart := len(strings.TrimRight(t.text[:start], " \t"))
		after := strings.TrimLeft(t.text[end:], " \t\r")
		restOfLine, hasNextLine := t.text[end:len(t.text)-len(after)], strings.HasPrefix(after, "\n")
		endsLine := hasNextLine || after == ""
		isAlone := endsLine && (lineStart == 0 || t.text[lineStart-1] == '\n')
		isFollowed := i < len(obsolete)-atEnd
		switch indent := t.text[lineStart:start]; {
		case isAll && i == 0:
			t.removeSpan(start, t.endOf(statement), "true")
		case isAlone && !isFollowed && lineStart > 0: // It goes with the line ends before it, since there may be none after it.
			t.removeSpan(len(strings.TrimRight(t.text[:start], " \t\r\n")), len(strings.TrimRight(t.text[:end], "\r")), "")
		case isAlone && hasNextLine:
			next := end + len(restOfLine) + 1
			switch {
			case strings.HasPrefix(t.text[next:], indent) && !t.isChangedAt(next+len(indent)-1):
				t.removeSpan(start, next+len(indent), "")
			case !t.isChangedAt(lineStart):
				t.removeSpan(lineStart, next, "")
			default:
				t.removeSpan(start, t.endOf(statement), "true")
			}
		case statement.Semicolon.IsValid() && !endsLine:
			t.removeSpan(start, len(t.text)-len(strings.TrimLeft(t.text[end:], " \t")), "")
		default:
			t.removeSpan(start, t.endOf(statement), "true")
		}
	}
}
