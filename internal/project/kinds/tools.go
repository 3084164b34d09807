package kinds

import (
	"strings"

	"yarn2bun/internal/project/finding"
	"yarn2bun/internal/project/scan"
)

// readTaskNames lists the tasks that are scripts with a new name.
func readTaskNames(f *scan.File, _ string) {
	for _, name := range f.Scripts.RenamedScripts() {
		for _, before := range []string{`"`, "^", "#"} {
			if at := strings.Index(f.Text, before+name+`"`); at >= 0 {
				f.Leave(at, finding.RenamedScript.With(name))
				break
			}
		}
	}
}

func readLernaArguments(f *scan.File, base string) {
	for _, arguments := range f.Doc.Root().Select("npmClientArgs command/*/npmClientArgs") {
		if len(arguments.Items()) > 0 && f.Doc.Root().Get("npmClient").Text() == "yarn" && governs(f, base) {
			f.Leave(arguments.KeyStart(), finding.LernaArguments.With())
		}
	}
}
