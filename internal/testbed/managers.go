package testbed

import (
	"fmt"
	"strings"
)

// Yarn is the command of one release: yarn1 to yarn4.
type Yarn string

// The Yarns.
const (
	Yarn1 Yarn = "yarn1"
	Yarn2 Yarn = "yarn2"
	Yarn3 Yarn = "yarn3"
	Yarn4 Yarn = "yarn4"
)

// Bun is a version that scripts/tools installs.
type Bun string

// The Buns.
const (
	Bun12 Bun = "1.2"
	Bun13 Bun = "1.3"
	Bun15 Bun = "1.5"
)

// Command returns the name of its binary.
func (b Bun) Command() string { return "bun" + strings.ReplaceAll(string(b), ".", "") }

const yarn1Settings = `registry "$REGISTRY/"
disable-self-update-check true
cache-folder "../home/.cache/yarn"
`

const berrySettings = `npmRegistryServer: "$REGISTRY"
unsafeHttpWhitelist: [127.0.0.1]
nodeLinker: node-modules
enableTelemetry: false
enableImmutableInstalls: false
`

// yarn4Settings are unknown to the earlier releases, which refuse them.
const yarn4Settings = `npmMinimalAgeGate: 0
enableHardenedMode: false
approvedGitRepositories: ["**"]
`

// Configure adds to the project what a Yarn needs to work on loopback, and returns its install command.
// A setting that .yarnrc.yml already has stays as it is.
func (p *Project) Configure(yarn Yarn) string {
	if yarn == Yarn1 {
		p.Write(".yarnrc", p.Read(".yarnrc")+yarn1Settings)
		return "yarn1 install --non-interactive --no-progress --ignore-engines"
	}
	needed := berrySettings
	if yarn == Yarn4 {
		needed += yarn4Settings
	}
	settings := p.Read(".yarnrc.yml")
	for line := range strings.Lines(needed) {
		name, _, _ := strings.Cut(line, ":")
		if !strings.Contains("\n"+settings, "\n"+name+":") {
			settings += line
		}
	}
	p.Write(".yarnrc.yml", settings)
	p.Write("yarn.lock", p.Read("yarn.lock")) // Even an empty one tells Berry where the project is.
	return string(yarn) + " install"
}

// Install has a Yarn lock and install the project.
func (p *Project) Install(yarn Yarn) {
	p.T.Helper()
	p.OK(p.Configure(yarn))
}

// Uninstall is a command that removes every node_modules of the project.
const Uninstall = "find . -name node_modules -prune -exec rm -rf {} +"

// BunInstall has a Bun install bun.lock, frozen, in place of Yarn's packages. It
// returns what is wrong if Bun refuses the file or does not write the same bytes back.
func (p *Project) BunInstall(bun Bun) error {
	p.T.Helper()
	ours := p.Read("bun.lock")
	install := "timeout -s KILL 120 " + bun.Command() + " install "
	for _, line := range []string{Uninstall + "; " + install + "--frozen-lockfile", install + "--lockfile-only"} {
		if r := p.Run(line); r.Code != 0 || strings.Contains(r.Err, "Ignoring lockfile") {
			return fmt.Errorf("refused: %s\n%s%s\n%s", line, r.Out, r.Err, ours)
		}
	}
	if p.Read("bun.lock") != ours {
		p.Write("../ours.lock", ours)
		return fmt.Errorf("rewritten: by Bun %s\n%s\n%s", bun, p.Run("diff ../ours.lock bun.lock").Out, ours)
	}
	return nil
}

// Migrate converts the project for a Bun, checks that a second run has nothing to do and that --check agrees,
// and has that Bun install it. It returns the output of the conversion.
func (p *Project) Migrate(bun Bun) Result {
	p.T.Helper()
	target := " --bun " + string(bun)
	conversion := p.OK("yarn2bun --fix --force" + target)
	p.OK("yarn2bun --fix --json"+target, `"status":"unchanged"`, `"edits":[]`)
	p.OK("yarn2bun --check" + target)
	if err := p.BunInstall(bun); err != nil {
		p.T.Fatal(err)
	}
	return conversion
}

// RequireLine returns a line of bash that prints what a module exports when it is required from a folder.
func RequireLine(dir, module string) string {
	return fmt.Sprintf(`cd %q; node -p "require('%s')"`, dir, module)
}

// Requires returns what a module exports when it is required from a folder of the project.
func (p *Project) Requires(dir, module string) string {
	p.T.Helper()
	return strings.TrimSpace(p.OK(RequireLine(dir, module)).Out)
}

// NameRegistryForBerry points a project with a hand-written Berry lockfile at the registry, unless a .yarnrc.yml names
// one. Berry does not read the .npmrc that every project has.
func (p *Project) NameRegistryForBerry() {
	settings := p.Read(".yarnrc.yml")
	isNamed := strings.Contains("\n"+settings+"\n"+p.Read("../home/.yarnrc.yml"), "\nnpmRegistryServer:")
	if strings.Contains(p.Read("yarn.lock"), "__metadata") && !isNamed {
		p.Write(".yarnrc.yml", settings+"npmRegistryServer: $REGISTRY\n")
	}
}
