package settings

import (
	"strings"

	"yarn2bun/internal/project/jsontree"
	"yarn2bun/internal/project/quoted"
	"yarn2bun/internal/project/usage"
	"yarn2bun/pkg/model"
)

// findToolVersions reads the file of asdf, whose lines are a tool and its versions.
func findToolVersions(f *usage.File) {
	replaceTool(f, "bun "+f.Project.Target.Version(), func(line string) string {
		tool, _, _ := strings.Cut(strings.ReplaceAll(line, "\t", " "), " ")
		return tool
	})
}

// findMise reads the [tools] of a mise.toml.
func findMise(f *usage.File) {
	table := ""
	replaceTool(f, `bun = "`+f.Project.Target.Version()+`"`, func(line string) string {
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
	var entry, whole quoted.Change
	offset, hasBun := 0, false
	for line := range strings.Lines(f.Text) {
		code, _, _ := strings.Cut(line, "#")
		code = strings.TrimSpace(code)
		switch toolOf(code) {
		case "bun":
			hasBun = true
		case "yarn":
			start := offset + strings.Index(line, code)
			entry = quoted.Change{Start: start, End: start + len(code), Text: forBun}
			whole = quoted.Change{Start: offset, End: offset + len(line)}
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

// findCLIChoice reads the settings of Nx and of Angular.
func findCLIChoice(f *usage.File) {
	if manager := jsontree.Parse(f.Text).Get("cli", "packageManager"); manager.Text() == "yarn" {
		set(f, manager, "bun", namesYarn)
	}
}

func findConstraints(f *usage.File) {
	f.Claimed = true
	f.Leave(model.StopsNothing, 0, "Bun does not check Yarn's constraints", "check them with another tool, or delete this file")
}
