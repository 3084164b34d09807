package settings

import (
	"path"
	"slices"
	"strings"

	"mvdan.cc/sh/v3/syntax"

	"yarn2bun/internal/base/limit"
	"yarn2bun/internal/project/finding"
	"yarn2bun/internal/text/doc"
	"yarn2bun/pkg/model"
)

// listPreinstall lists the root's preinstall script if the install may depend on what it does. Yarn v1 runs it before
// it fetches anything, and Bun when all packages are in place. A script that only checks something works as well then.
func (c *carrier) listPreinstall() {
	const file = "package.json"
	scripts := doc.ParseJSON(c.read(file)).Get("scripts")
	script := scripts.Get("preinstall")
	if script == nil || !c.found.Permits[0].Allowed {
		return
	}
	if check := (checker{c, scripts, map[string]bool{}}); !check.shellOnlyChecks(script.Text()) {
		c.found.Add(finding.PreinstallComesLate.With().At(model.Source{File: file, Line: script.Line()}))
	}
}

// A checker tells whether scripts change nothing that an install reads. In doubt it says that they do.
type checker struct {
	*carrier
	scripts *doc.Node
	// seen has the scripts and files that have been looked at.
	seen map[string]bool
}

func (c checker) isNew(key string) bool {
	isNew := !c.seen[key]
	c.seen[key] = true
	return isNew
}

func (c checker) shellOnlyChecks(text string) bool {
	if len(text) > limit.Script {
		return false
	}
	file, err := syntax.NewParser().Parse(strings.NewReader(text), "")
	onlyChecks := err == nil
	if onlyChecks {
		syntax.Walk(file, func(node syntax.Node) bool {
			switch n := node.(type) {
			case *syntax.Redirect:
				writes := n.Op == syntax.RdrOut || n.Op == syntax.AppOut || n.Op == syntax.RdrAll || n.Op == syntax.AppAll
				onlyChecks = onlyChecks && (!writes || n.Word.Lit() == "/dev/null")
			case *syntax.CallExpr:
				var words []string
				for _, word := range n.Args {
					words = append(words, strings.Trim(text[word.Pos().Offset():word.End().Offset()], `"'`))
				}
				onlyChecks = onlyChecks && c.callOnlyChecks(words)
			}
			return onlyChecks
		})
	}
	return onlyChecks
}

// idleCommands print, test, or set up git's hooks.
const idleCommands = ": [ true false test echo printf exit return set command which type grep cat cut sed tr head pwd dirname " +
	"only-allow check-node-version check-engine check-engines use-yarn use-yarn-instead just-yarn enforce-package-manager " +
	"husky lefthook simple-git-hooks typesync"

func (c checker) callOnlyChecks(words []string) bool {
	if len(words) == 0 {
		return true
	}
	name, _, _ := strings.Cut(words[0], "@")
	operands := slices.DeleteFunc(slices.Clone(words[1:]), func(word string) bool { return strings.HasPrefix(word, "-") })
	switch {
	case slices.Contains(strings.Fields(idleCommands), name):
		return name != "sed" || !slices.ContainsFunc(words, func(word string) bool { return strings.HasPrefix(word, "-i") })
	case name == "npx" || name == "bunx":
		return c.callOnlyChecks(operands)
	case name == "git":
		return slices.Contains(operands, "core.hooksPath") || slices.Contains(operands, "rev-parse")
	case len(operands) == 0 && len(words) == 2 && (words[1] == "-v" || words[1] == "--version"):
		return true
	case len(operands) == 0:
		return strings.HasPrefix(name, "./") && c.fileOnlyChecks(name)
	case name == "yarn" || name == "npm" || name == "bun":
		if operands[0] == "run" && len(operands) > 1 {
			operands = operands[1:]
		}
		script := c.scripts.Get(operands[0])
		return script != nil && (!c.isNew(operands[0]) || c.shellOnlyChecks(script.Text()))
	case name == "node" && slices.ContainsFunc(words, func(word string) bool { return word == "-e" || word == "-p" || word == "--eval" }):
		return programOnlyChecks(operands[0])
	}
	return (name == "node" || name == "sh" || name == "bash") && c.fileOnlyChecks(operands[0])
}

func (c checker) fileOnlyChecks(name string) bool {
	name = path.Clean(name)
	for _, file := range []string{name, name + ".js"} {
		if !slices.Contains(c.Files, file) {
			continue
		}
		text := c.read(file)
		first, _, _ := strings.Cut(text, "\n")
		if strings.HasSuffix(file, "js") || strings.HasSuffix(first, "node") {
			return programOnlyChecks(text)
		}
		return !c.isNew("./"+file) || c.shellOnlyChecks(text)
	}
	return false
}

// programOnlyChecks reports whether JavaScript names no way to write a file, start a program, or load more of itself.
func programOnlyChecks(text string) bool {
	text = strings.ReplaceAll(text, "/package.json", "")
	text = strings.NewReplacer(`'..'`, "", `".."`, "", `'.'`, "", `"."`, "", `'../..'`, "", `"../.."`, "").Replace(text)
	return !slices.ContainsFunc([]string{
		"child_process", "execa", "shelljs", "writeFile", "appendFile", "createWriteStream", "mkdir", "copyFile", "cpSync", ".cp(",
		"symlink", "rename", "unlink", "rmSync", ".rm(", "rmdir", "fs-extra", `require('.`, `require(".`, `from '.`, `from ".`, "import(",
	}, func(sign string) bool { return strings.Contains(text, sign) })
}
