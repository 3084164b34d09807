package kinds

import (
	"path"
	"strings"

	"yarn2bun/internal/base/wordlist"
	"yarn2bun/internal/project/residue"
	"yarn2bun/internal/project/scan"
	"yarn2bun/internal/project/script"
	"yarn2bun/internal/text/span"
	"yarn2bun/pkg/model"
)

// readGuard sees to code that asks which package manager runs it. A short program that guards the install, and only
// looks for Yarn's name in the user agent, now looks for Bun's. Any other is listed.
func readGuard(f *scan.File) {
	const longest = 1000
	isSimple := (f.Scripts.FileRunsAtInstall(f.Path) || strings.Contains(path.Base(f.Path), "yarn")) && len(f.Text) <= longest &&
		!wordlist.AnyIn(strings.ToLower(f.Text), "npm_execpath version split slice match( pnpm http child_process")
	var changes []span.Change
	for start, line := range span.EachLine(f.Text) {
		hits := residue.Hits(line)
		isName := hasPhrase(line, `/yarn/`, `/^yarn/`, `yarn\//`, `'yarn'`, `"yarn"`, `'yarn/'`, `"yarn/"`)
		switch reworded := f.Reworded(line); {
		case len(hits) == 1 && isName:
			changes = append(changes, span.Change{Start: start + hits[0], End: start + hits[0] + len("yarn"), Text: "bun"})
		case len(hits) == 0:
		case len(hits) == len(reworded) && wordlist.AnyIn(line, "Error( console. //"):
			for _, c := range reworded {
				changes = append(changes, span.Change{Start: start + c.Start, End: start + c.End, Text: c.Text})
			}
		default:
			isSimple = false
		}
	}
	if isSimple {
		f.Edit(model.UseCall, "it lets only Yarn install", f.Doc.Root().Change(changes...))
		return
	}
	at := max(strings.Index(f.Text, "npm_execpath"), strings.Index(f.Text, "npm_config_user_agent"))
	f.Leave(at, script.GuardItem())
}
