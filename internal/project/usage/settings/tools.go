package settings

import (
	"path"
	"strings"

	"yarn2bun/internal/project/jsontree"
	"yarn2bun/internal/project/usage"
	"yarn2bun/internal/text/span"
	"yarn2bun/pkg/model"
)

// findToolVersions reads the file of asdf, whose lines are a tool and its versions.
func findToolVersions(f *usage.File) {
	replaceTool(f, "bun "+f.Project.BunVersion(), func(line string) string {
		tool, _, _ := strings.Cut(strings.ReplaceAll(line, "\t", " "), " ")
		return tool
	})
}

// findMise reads the [tools] of a mise.toml.
func findMise(f *usage.File) {
	table := ""
	replaceTool(f, `bun = "`+f.Project.BunVersion()+`"`, func(line string) string {
		if strings.HasPrefix(line, "[") {
			table = line
		}
		key, value, _ := strings.Cut(line, "=")
		isOnOneLine := strings.Count(value, "[") == strings.Count(value, "]")
		if table != "[tools]" || !isOnOneLine {
			return ""
		}
		return strings.TrimPrefix(strings.Trim(key, `"' `+"\t"), "npm:")
	})
}

// replaceTool puts a line for Bun in place of the one for Yarn, or removes that if Bun has a line already.
// toolOf sees each line in turn, without its comment and the space around it.
func replaceTool(f *usage.File, forBun string, toolOf func(line string) string) {
	var entry, whole span.Change
	offset, hasBun := 0, false
	for line := range strings.Lines(f.Text) {
		code, _, _ := strings.Cut(line, "#")
		code = strings.TrimSpace(code)
		switch toolOf(code) {
		case "bun":
			hasBun = true
		case "yarn":
			start := offset + strings.Index(line, code)
			entry = span.Change{Start: start, End: start + len(code), Text: forBun}
			whole = span.Change{Start: offset, End: offset + len(line)}
		}
		offset += len(line)
	}
	if hasBun {
		entry = whole
	}
	f.Replace(model.UseSetting, entry, namesYarn)
	f.Claimed = f.Claimed || f.Path == ".tool-versions"
}

func findLerna(f *usage.File) {
	root := jsontree.Parse(f.Text)
	scopes := append([]jsontree.Node{root}, root.Get("command").Members()...)
	for _, scope := range scopes {
		if client := scope.Get("npmClient"); client.Text() == "yarn" {
			set(f, client, "bun", namesYarn)
		}
		if arguments := scope.Get("npmClientArgs"); len(arguments.Items()) > 0 && root.Get("npmClient").Text() == "yarn" {
			const advice = "check that `bun install` takes them, and change npmClientArgs"
			f.Leave(model.StopsScript, arguments.Start(), "Lerna passes Yarn's flags to the package manager", advice)
		}
	}
}

// findTaskRunner reads the settings of Nx, Angular and Turborepo.
func findTaskRunner(f *usage.File) {
	root := jsontree.Parse(f.Text)
	if manager := root.Get("cli", "packageManager"); manager.Text() == "yarn" {
		set(f, manager, "bun", namesYarn)
	}
	for _, value := range root.Strings() {
		switch folder, name := path.Split(value.Text()); folder {
		case "", "./", "{workspaceRoot}/", "$TURBO_ROOT$/":
			if name == "yarn.lock" {
				set(f, value, folder+"bun.lock", "a change of the lockfile must clear the cache of tasks")
			}
		}
	}
}

// findIgnoredLockfile keeps git from ignoring bun.lock, as projects arrange so that only Yarn's lockfile is committed.
func findIgnoredLockfile(f *usage.File) {
	const reason = "git would ignore bun.lock, which a frozen install needs"
	var ignoring span.Change // the last line that has that effect, with its pattern as Text
	exception, offset := -1, 0
	for line := range strings.Lines(f.Text) {
		pattern, isNegated := strings.CutPrefix(strings.TrimSpace(line), "!")
		pattern = strings.TrimPrefix(strings.TrimPrefix(pattern, "**/"), "/")
		switch matches, _ := path.Match(pattern, "bun.lock"); {
		case matches && isNegated:
			ignoring = span.Change{}
		case matches:
			ignoring, exception = span.Change{Start: offset, End: offset + len(line), Text: pattern}, -1
		case isNegated && pattern == "yarn.lock":
			exception = offset + strings.Index(line, pattern)
		}
		offset += len(line)
	}
	switch {
	case ignoring.Text == "":
	case ignoring.Text == "bun.lock":
		f.Replace(model.UseSetting, span.Change{Start: ignoring.Start, End: ignoring.End}, reason)
	case exception >= 0:
		f.Replace(model.UseSetting, span.Change{Start: exception, End: exception + len("yarn.lock"), Text: "bun.lock"}, reason)
	default:
		f.Leave(model.StopsCI, ignoring.Start, reason, "add the line `!bun.lock` after this one")
	}
}

func findConstraints(f *usage.File) {
	f.Claimed = true
	f.Leave(model.StopsNothing, 0, "Bun does not check Yarn's constraints", "check them with another tool, or delete this file")
}
