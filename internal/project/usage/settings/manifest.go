package settings

import (
	"path"
	"strings"

	"yarn2bun/internal/base/jsonio"
	"yarn2bun/internal/npm/semver"
	"yarn2bun/internal/project/jsontree"
	"yarn2bun/internal/project/usage"
	"yarn2bun/internal/text/span"
	"yarn2bun/pkg/model"
)

const namesYarn = "it names Yarn as the package manager"

// findManifest reads the package.json of a workspace.
func findManifest(f *usage.File) {
	mayMatter := strings.Contains(f.Text, "yarn") || strings.Contains(f.Text, `"installConfig"`)
	if !mayMatter || !isWorkspace(f.Project, path.Dir(f.Path)) {
		return
	}
	root := jsontree.Parse(f.Text)
	if field := root.Get("packageManager"); strings.HasPrefix(field.Text(), "yarn@") {
		set(f, field, "bun@"+f.Project.BunVersion(), namesYarn)
	}
	findEngines(f, root.Get("engines"))
	for _, manager := range root.Get("devEngines", "packageManager").Items() {
		if manager.Get("name").Text() != "yarn" {
			continue
		}
		set(f, manager.Get("name"), "bun", namesYarn)
		if version := manager.Get("version"); version.Exists() {
			set(f, version, wantedBun(f), namesYarn)
		}
	}
	remove(f, root.Get("volta"), "Volta would install Yarn, and cannot pin Bun", hasKey("yarn"))
	remove(f, root.Get("installConfig"), "Bun has no Plug'n'Play", hasKey("pnp"))
}

// wantedBun returns the range of the releases from the minor version of the pinned one on.
func wantedBun(f *usage.File) string {
	numbers := strings.Split(f.Project.BunVersion(), ".")
	return ">=" + numbers[0] + "." + numbers[1] + ".0"
}

func findEngines(f *usage.File, engines jsontree.Node) {
	for _, engine := range engines.Members() {
		isRange := semver.ParseLooseRange(engine.Text()) != nil
		switch {
		case engine.Key == "yarn" && isRange && engines.Get("bun").Exists():
			remove(f, engines, namesYarn, hasKey("yarn"))
		case engine.Key == "yarn" && isRange:
			colon := f.Text[engine.KeyStart():engine.Start()]
			colon = colon[strings.LastIndexByte(colon, '"')+1:]
			member := `"bun"` + colon + jsonio.Quote(wantedBun(f))
			f.Replace(model.UseSetting, span.Change{Start: engine.KeyStart(), End: engine.End(), Text: member}, namesYarn)
		case engine.Key == "npm" || engine.Key == "pnpm": // a message in place of a range, such as "please-use-yarn"
			if message := strings.NewReplacer("yarn", "bun", "Yarn", "Bun").Replace(engine.Text()); message != engine.Text() {
				set(f, engine, message, namesYarn)
			}
		}
	}
}
