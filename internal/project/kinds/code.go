package kinds

import (
	"path"
	"slices"
	"strings"

	"yarn2bun/internal/base/wordlist"
	"yarn2bun/internal/project/finding"
	"yarn2bun/internal/project/reach"
	"yarn2bun/internal/project/residue"
	"yarn2bun/internal/project/scan"
	"yarn2bun/internal/project/script"
	"yarn2bun/internal/text/doc"
	"yarn2bun/internal/text/javascript"
	"yarn2bun/internal/text/span"
	"yarn2bun/pkg/model"
)

func isHook(file string) bool {
	return wordlist.Among(path.Base(file), "applypatch-msg pre-applypatch post-applypatch pre-commit pre-merge-commit "+
		"prepare-commit-msg commit-msg post-commit pre-rebase post-checkout post-merge pre-push post-rewrite pre-auto-gc")
}

func isShellScript(f *scan.File) bool {
	interpreter := residue.Interpreter(f.Text)
	return scan.IsShell(interpreter) || interpreter == "" && (path.Ext(f.Path) != "" || isHook(f.Path))
}

func readShellScript(f *scan.File, _ string) {
	at := f.Place("")
	if isHook(f.Path) {
		at.Folder = "."
	}
	if isHook(f.Path) || residue.Interpreter(f.Text) != "" { // any other may be read into a script that has another $0
		at.File = f.Path
	}
	if f.Scripts.FileRunsAtInstall(f.Path) {
		f.Stops = model.StopsInstall
	}
	f.Translate(f.Doc.Root(), at)
}

func namesYarnAtAll(f *scan.File) bool { return strings.Contains(f.Text, "yarn") }

func hasWorkInCode(f *scan.File) bool {
	return namesYarnAtAll(f) || wordlist.AnyIn(f.Text, "_CWD npm_package_ child_process execa shelljs")
}

// isTooling reports whether a program works on this project, as opposed to one that the project ships to others.
func isTooling(f *scan.File) bool {
	name := strings.ToLower(strings.TrimSuffix(path.Base(f.Path), path.Ext(f.Path)))
	isSettings := strings.HasPrefix(name, ".") || strings.HasSuffix(name, ".config") || strings.HasSuffix(name, ".conf") ||
		wordlist.Among(name, "gulpfile gruntfile package-scripts simple-git-hooks dangerfile")
	inner := strings.TrimPrefix(path.Dir(f.Path), f.Owner.Workspace)
	isForTools := slices.ContainsFunc(strings.Split(inner, "/"), func(folder string) bool {
		return wordlist.Among(folder, "scripts script tools tasks ci .github .husky test tests __tests__ e2e spec")
	})
	return isSettings || isForTools || f.Scripts.FileIsRun(f.Path) || f.Owner.Project == nil
}

// readJavaScript translates the plain strings that the code hands to a shell, and lists what only Yarn gave the code.
func readJavaScript(f *scan.File, _ string) {
	if f.Scripts.FileRunsAtInstall(f.Path) {
		f.Stops = model.StopsInstall
	}
	if at := strings.Index(f.Text, "npm_package_"); at >= 0 && f.Project != nil && f.Owner.Workspace != f.Project.Root {
		if rest := f.Text[at:]; strings.HasPrefix(rest, "npm_package_name") || strings.HasPrefix(rest, "npm_package_version") {
			f.Leave(at, finding.PackageVariables.With())
		}
	}
	if !isTooling(f) && !startsYarn(f) {
		return
	}
	listYarnsVariables(f)
	if wordlist.AnyIn(f.Text, "child_process execa shelljs") {
		f.GuessRuns()
	}
	if script.IsGuard(f.Text) {
		readGuard(f)
		return
	}
	isStaged := wordlist.AnyIn(path.Base(f.Path), "staged git-hooks husky")
	f.Doc, _ = doc.Strings(func(text string) []span.String { // any text is one
		return append(firstLine(text), commandsInCode(text, path.Ext(f.Path), isStaged)...)
	})(f.Text)
	changesFolder, namesFolder := wordlist.AnyIn(f.Text, "chdir .cd( cd("), strings.Contains(f.Text, "cwd") && !isStaged
	for _, node := range f.Doc.Root().Children() {
		if node.Start() < span.NextLine(f.Text, 0) && strings.HasPrefix(f.Text, "#!") {
			translateFirstLine(f, node)
			continue
		}
		mayMove := changesFolder || namesFolder && !runsInPlace(f.Text, node.Start(), node.Start()+len(node.Raw()))
		// A function of lint-staged returns a whole command. A plain string gets the names of files.
		translateInCode(f, node, mayMove, isStaged && !strings.Contains(node.Raw(), "${"))
	}
}

// runsInPlace reports whether a string goes to one of Node's own functions, with no options that could name a folder.
func runsInPlace(text string, start, end int) bool {
	name := javascript.NameBefore(text, len(strings.TrimSuffix(strings.TrimRight(text[:start], " \t\r\n"), "(")))
	options, _, _ := strings.Cut(text[end:], ")")
	options = strings.Trim(options, ", \t\r\n")
	isPlain := strings.HasPrefix(options, "{") && strings.HasSuffix(options, "}") && !wordlist.AnyIn(options, "cwd ...")
	return wordlist.Among(name[strings.LastIndexByte(name, '.')+1:], "execSync spawnSync") && (options == "" || isPlain)
}

// translateInCode reports a string of Doc. Code that changes its folder may work on somebody else's project, so there
// only a call of one of the project's own scripts is translated.
func translateInCode(f *scan.File, node *doc.Node, mayMove, takesArguments bool) {
	at := f.Place(f.Owner.Package)
	if at.NoPOSIX, at.TakesArguments = true, takesArguments; mayMove {
		at.Folder = ""
	}
	shell := f.Read(node, at)
	mayBeElsewhere := mayMove && (shell.Run.Facts.Has(reach.Installs) || len(shell.Scripts) == 0 || namesOtherProject(f, f.Text))
	if mayBeElsewhere && len(residue.Hits(node.Value())) > 0 {
		shell.Run.Facts |= reach.KeepsYarn
	} else {
		shell.Report()
	}
	f.Runs(shell.Run)
}

// commandsInCode returns the strings that are run as a whole.
func commandsInCode(text, extension string, isEachOne bool) (commands []span.String) {
	end := 0
	for _, piece := range javascript.Pieces(text, !strings.HasSuffix(extension, "ts")) {
		if piece.Kind != javascript.String || piece.Start < end {
			continue
		}
		s, ok := javascript.Literal(text, piece.Start, piece.End)
		after := strings.TrimLeft(text[piece.End:], " \t\r\n")
		isKey := strings.HasPrefix(after, ":")
		// A lone `yarn` may get its arguments from a list or from more text.
		isOneWord := !strings.Contains(strings.TrimSpace(s.Value), " ")
		isCompleted := isOneWord && !strings.HasPrefix(after, ")") || strings.HasPrefix(after, "+")
		if ok && !isKey && !isCompleted && (isEachOne || isRun(text, piece.Start)) {
			commands, end = append(commands, s), piece.End
		}
	}
	return commands
}

// isRun reports whether the string at an offset is given to a function or a setting that runs it.
func isRun(text string, start int) bool {
	before := strings.TrimRight(text[:start], " \t\r\n")
	name := javascript.NameBefore(text, len(strings.TrimSuffix(before, "(")))
	name = name[strings.LastIndexByte(name, '.')+1:]
	label := strings.ToLower(javascript.Label(text, start))
	const runners = "$ exec execSync execAsync execa execaSync execaCommand execaCommandSync command commandSync " +
		"spawn spawnSync sh shell run runCommand runCmd"
	return wordlist.Among(name, runners) || strings.HasSuffix(label, "command") || strings.HasSuffix(label, "cmd")
}

// listYarnsVariables lists code that reads a variable that only Yarn sets.
func listYarnsVariables(f *scan.File) {
	for start, line := range span.EachLine(f.Text) {
		switch code := strings.TrimSpace(line); {
		case strings.HasPrefix(code, "//") || strings.HasPrefix(code, "*") || wordlist.AnyIn(code, "|| ??"):
		case strings.Contains(code, "env.PROJECT_CWD") && f.Project != nil && f.Project.Dialect == model.Berry:
			f.Leave(start, finding.VariableNotSet.With("PROJECT_CWD", "find the project's root in another way, such as a relative path"))
		case strings.Contains(code, "env.INIT_CWD") && f.Stops != model.StopsInstall:
			f.Leave(start, finding.VariableNotSet.With("INIT_CWD", "use npm_config_local_prefix, which is where `bun run` started"))
		}
	}
}

func isRuby(f *scan.File) bool {
	isRake := path.Ext(f.Path) != "" || strings.HasSuffix(f.Path, "file")
	return namesYarnAtAll(f) && (isRake || residue.Interpreter(f.Text) == "ruby")
}

func readRuby(f *scan.File, _ string) {
	f.Doc, _ = doc.Strings(commandsInRuby)(f.Text) // any text is one
	f.GuessRuns()
	mayMove := wordlist.AnyIn(strings.ReplaceAll(f.Text, "chdir APP_ROOT", ""), "chdir cd(")
	for _, node := range f.Doc.Root().Children() {
		translateInCode(f, node, mayMove, false)
	}
	if path.Ext(f.Path) == ".rake" || path.Base(f.Path) == "Rakefile" {
		f.Graph.Add(reach.Key{Name: scan.Rails}, reach.Run{Calls: []reach.Key{{File: f.Path}}})
	}
}

// commandsInRuby returns the plain strings that are the only argument of a method that runs them.
func commandsInRuby(text string) (commands []span.String) {
	for start, line := range span.EachLine(text) {
		open := strings.IndexAny(line, `"'`)
		if open < 0 || strings.Contains(line[:open], "#") {
			continue
		}
		words := strings.FieldsFunc(line[:open], func(c rune) bool { return strings.ContainsRune(" \t(.", c) })
		command, after, isClosed := strings.Cut(line[open+1:], line[open:open+1])
		hasMore := strings.HasPrefix(strings.TrimSpace(after), ",") || strings.Contains(after, "+")
		isAlone := isClosed && !strings.ContainsAny(command, `\#`) && !hasMore
		if len(words) > 0 && wordlist.Among(words[len(words)-1], "sh system system! exec") && isAlone {
			b := span.NewBuilder(text, start+open+1)
			b.Copy(start+open+1, start+open+1+len(command))
			escape := func(added string) (string, bool) { return added, !strings.ContainsAny(added, "\"'\\#\n") }
			commands = append(commands, b.String(escape))
		}
	}
	return commands
}
