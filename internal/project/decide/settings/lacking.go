package settings

import (
	"os"
	"path/filepath"

	"yarn2bun/pkg/model"
)

// A lacking setting is one of Yarn's that nothing in bunfig.toml does quite the same as.
type lacking struct {
	key string
	// usual is the value that needs no equivalent, if there is one.
	usual  string
	stops  model.Stops
	advice string
}

const freeze = "pass --frozen-lockfile to `bun install`, or set frozenLockfile in bunfig.toml, which also stops `bun add`"

func lackingOfV1() []lacking {
	return []lacking{
		{"yarn-offline-mirror", "false", model.StopsCI, "Bun installs from the registry or its own cache; keep that cache instead"},
		{"modules-folder", "node_modules", model.StopsScript, "Bun installs into node_modules; change what reads the other folder"},
		{"script-shell", "", model.StopsScript, "Bun runs scripts with bash, sh or zsh; check that yours work there"},
		{"frozen-lockfile", "false", model.StopsNothing, freeze},
		{"production", "false", model.StopsNothing, "pass --production to `bun install` where it matters"},
		{"ignore-platform", "false", model.StopsNothing, "to install for other platforms, pass --os and --cpu to `bun install`"},
		{"env", "", model.StopsScript, "set these variables in the scripts that need them"},
	}
}

func lackingOfBerry() []lacking {
	return []lacking{
		{"supportedArchitectures", "", model.StopsCI, "to install for other platforms, pass --os and --cpu to `bun install`"},
		{"injectEnvironmentFiles", "", model.StopsScript, "load these files in the scripts that need them"},
		{"enableImmutableInstalls", "false", model.StopsNothing, freeze},
		{"enableHardenedMode", "false", model.StopsNothing, "review changes to bun.lock in pull requests from outside"},
		{"npmPublishRegistry", "", model.StopsNothing, "set publishConfig.registry in each package that you publish"},
		{"npmPublishAccess", "", model.StopsNothing, "set publishConfig.access in each package that you publish"},
	}
}

func (c carrier) listLacking(list []lacking) {
	for _, l := range list {
		if s, ok := c.setting(l.key); ok && (l.usual == "" || s.Text != l.usual) {
			c.leave(l.stops, s.Source, l.key, l.advice)
		}
	}
	const variables = ".env.yarn"
	if _, err := os.Stat(filepath.Join(c.Root, variables)); err == nil && c.Dialect == model.Berry {
		c.leave(model.StopsScript, model.Source{File: variables}, variables, "load the file in the scripts that need them")
	}
}
