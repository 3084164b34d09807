package calls

import (
	"iter"
	"path"
	"slices"
	"strings"

	"yarn2bun/internal/project/script"
	"yarn2bun/internal/project/usage"
	"yarn2bun/pkg/model"
)

func isProgram(f *usage.File) bool {
	return hasExtension(f.Path, ".js", ".cjs", ".mjs", ".jsx", ".ts", ".cts", ".mts", ".tsx", ".vue", ".svelte", ".astro",
		".py", ".rb", ".go", ".rs", ".java", ".kt", ".php", ".swift", ".c", ".cc", ".cpp", ".h", ".cs", ".flow") ||
		interpreterOf(f.Text) == "node"
}

// findInProgram lists what relies on Yarn in JavaScript and other code. None of it is rewritten, since a string
// may as well be a message, or be meant for somebody else's project.
func findInProgram(f *usage.File) {
	namesYarn, namesFolder := strings.Contains(f.Text, "yarn"), strings.Contains(f.Text, "_CWD")
	if !namesYarn && !namesFolder || !isOwn(f.Project, f.Path) {
		return
	}
	stops := stopsOf(f)
	isTooling := f.Project.FileIsRun(f.Path) || isSettings(f.Path) || isInToolsFolder(f.Path)
	if isTooling && script.IsGuard(f.Text) {
		at := max(strings.Index(f.Text, "npm_execpath"), strings.Index(f.Text, "npm_config_user_agent"))
		f.Leave(stops, at, script.GuardItem().What, script.GuardItem().Advice)
		return
	}
	if calls := spawns(f); len(calls) > 0 {
		f.Leave(stops, calls[0], "this code runs yarn"+alsoOn(f, calls[1:]), writeForBun)
	}
	if isTooling {
		findYarnsTraces(f, stops)
	}
}

// isSettings reports whether a program is the settings of a tool, in which a string may be a command.
func isSettings(file string) bool {
	name := strings.ToLower(strings.TrimSuffix(path.Base(file), path.Ext(file)))
	return strings.HasPrefix(name, ".") || strings.HasSuffix(name, ".config") || strings.HasSuffix(name, ".conf") ||
		slices.Contains([]string{"gulpfile", "gruntfile", "package-scripts", "simple-git-hooks", "dangerfile"}, name)
}

func isInToolsFolder(file string) bool {
	return slices.ContainsFunc(strings.Split(path.Dir(file), "/"), func(folder string) bool {
		return slices.Contains([]string{"scripts", "script", "tools", "tasks", ".github", ".husky"}, folder)
	})
}

// findYarnsTraces lists code that reads the lockfile, or a variable that only Yarn sets.
func findYarnsTraces(f *usage.File, stops model.Stops) {
	for start, line := range lines(f.Text) {
		switch {
		case isCommentLine(line) || f.IsCovered(start+len(line)/2):
		case strings.Contains(line, "env.PROJECT_CWD") && f.Project.Dialect == model.Berry && !hasFallback(line):
			f.Leave(stops, start, "Bun does not set PROJECT_CWD", "find the project's root in another way, such as a relative path")
		case strings.Contains(line, "env.INIT_CWD") && stops != model.StopsInstall && !hasFallback(line):
			const advice = "use npm_config_local_prefix, which is where `bun run` started"
			f.Leave(stops, start, "Bun sets INIT_CWD only during an install", advice)
		case strings.Contains(line, "yarn.lock") && (strings.Contains(line, "readFile") || strings.Contains(line, "copyFile")):
			f.Leave(stops, start, "this code reads yarn.lock, which goes away", "use bun.lock, which has another format")
		case containsAny(line, `yarn.lock'`, `yarn.lock"`) && !isSettingsOfLinter(f.Path):
			f.Leave(model.StopsNothing, start, "this code names yarn.lock, which goes away", "use bun.lock")
		}
	}
}

// isSettingsOfLinter reports whether a file is one in which a file's name most likely stands to be ignored.
func isSettingsOfLinter(file string) bool {
	return containsAny(path.Base(file), "lint", "prettier", "cspell")
}

func hasFallback(line string) bool {
	return strings.Contains(line, "||") || strings.Contains(line, "??")
}

func isCommentLine(line string) bool {
	return hasAnyPrefix(strings.TrimSpace(line), "//", "/*", "*", "#")
}

// spawns returns the offsets of the strings that start with a call of yarn, and that the code may run.
func spawns(f *usage.File) []int {
	mayRunAny := isSettings(f.Path) || startsProcesses(f.Text)
	var offsets []int
	for start, line := range lines(f.Text) {
		if !strings.Contains(line, "yarn") || isCommentLine(line) {
			continue
		}
		for at, text := range stringsIn(line) {
			before := strings.TrimRight(f.Text[:start+at], " \t\r\n[")
			isCommand := script.StartsWithYarn(text) && !f.IsCovered(start+at)
			if isCommand && (isArgumentOfRunner(before) || mayRunAny && !isOnlyText(before, line[:at], text)) {
				offsets = append(offsets, start+at)
				break
			}
		}
	}
	return offsets
}

func startsProcesses(code string) bool {
	return containsAny(code, "child_process", "execa", "shelljs", "spawn", "tinyexec", "concurrently", "subprocess")
}

// stringsIn yields the offset and the content of each string that starts in a line of code.
func stringsIn(line string) iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		for at := 0; at < len(line); at++ {
			if strings.HasPrefix(line[at:], "//") {
				return
			}
			if !strings.ContainsRune("\"'`", rune(line[at])) {
				continue
			}
			end := at + 1
			for ; end < len(line) && line[end] != line[at]; end++ {
				if line[end] == '\\' {
					end++
				}
			}
			if !yield(at, line[at+1:min(end, len(line))]) {
				return
			}
			at = end
		}
	}
}

// isArgumentOfRunner reports whether code ends where the command for a function such as execSync or $ begins.
func isArgumentOfRunner(code string) bool {
	if strings.HasSuffix(code, "$") {
		return true
	}
	code, isCall := strings.CutSuffix(code, "(")
	isInName := func(r rune) bool { return r >= 'a' && r <= 'z' || r >= 'A' && r <= 'Z' || r == '_' }
	name := strings.ToLower(code[len(strings.TrimRightFunc(code, isInName)):])
	return strings.HasPrefix(name, "execa") || isCall && (strings.Contains(name, "exec") || strings.Contains(name, "spawn") ||
		slices.Contains([]string{"run", "runcommand", "runcmd", "sh", "shell", "system", "popen", "command", "cmd"}, name))
}

// isOnlyText reports whether a string is printed, compared or tested, by the code before it and its own words.
func isOnlyText(code, line, text string) bool {
	isCompared := strings.HasSuffix(code, "==") || strings.HasSuffix(code, "!=") || strings.HasSuffix(code, "case")
	isPrinted := containsAny(line, "console.", "log(", "Error(", "chalk", "includes(", "With(", "describe(", " it(", "test(")
	isWord := strings.TrimSpace(text) == "yarn" && !strings.ContainsAny(code[max(len(code)-1, 0):], "=(?:")
	return isCompared || isPrinted || isWord
}
