package shipping

import (
	"encoding/json"
	"maps"
	"slices"
	"strings"
	"testing"

	"yarn2bun/internal/cli/command"
	"yarn2bun/internal/testbed"
)

const gitURL = "git+file://$HOME/repository"

// withRepository returns a project whose home has a git repository of the checkout's present files.
func withRepository(t *testing.T) *testbed.Project {
	t.Helper()
	t.Parallel()
	p := newProject(t, testbed.NewRegistry(t))
	shareGoCaches(p)
	p.OK(`mkdir ~/repository; cd $CHECKOUT
		cp -R .gitignore package.json npm go.mod go.sum cmd internal pkg README.md LICENSE ~/repository
		cd ~/repository; git init -q; git add --all; git commit -q -m source`)
	return p
}

// withoutGo starts a line whose PATH has what npm needs for a git URL, and no Go.
const withoutGo = `mkdir -p ~/no-go
	ln -sf "$(node -p process.execPath)" $(for tool in git sh dirname basename sed uname; do type -P $tool; done) ~/no-go
	PATH=~/no-go:$TOOLS/bin; `

func TestNpmInstallFromGit(t *testing.T) {
	p := withRepository(t)
	p.OK("mkdir ~/npm; npm11 install --prefix ~/npm " + gitURL + "; rm -rf ~/repository")
	p.OK(withoutGo + "~/npm/node_modules/.bin/yarn2bun --version")
	hasEveryCommand(p, "~/npm/node_modules/.bin", command.Version)
}

func TestGlobalNpmInstallFromGit(t *testing.T) {
	p := withRepository(t)
	p.OK("npm11 install --global " + gitURL)
	converts(p, withoutGo+"$PREFIX/bin/yarn2bun")
}

func TestNpxFromGit(t *testing.T) {
	converts(withRepository(t), "npm11 exec --yes -- "+gitURL+" --fix")
}

func TestGitURLWithoutGo(t *testing.T) {
	p := withRepository(t)
	wants := []string{"there is no `go` on the PATH", "fix: install Go 1.", "!    at "}
	p.Exits(1, withoutGo+"npm11 exec --yes -- "+gitURL, wants...)
	p.Exits(1, withoutGo+"npm11 install --prefix ~/npm "+gitURL, wants...)
	p.Exits(1, withoutGo+"node ~/repository/npm/bin/yarn2bun.js", wants...)
}

// Bun, and npm with --ignore-scripts, install the package without building it.
func TestFirstRunBuildsWhatWasNotBuilt(t *testing.T) {
	p := withRepository(t)
	p.Write("../home/go.work", "go 1.26\n")
	p.OK("cd ~; npm11 pack --ignore-scripts ./repository; tar -xzf yarn2bun-*.tgz; rm -rf package/npm/built")
	converts(p, `run() { GOOS=plan9 node ~/package/npm/bin/$1.js "${@:2}"; }; run ylparse yarn.lock | run hoist | run bunemit >bun.lock`)
	testbed.Equal(t, "what was built", p.OK("ls ~/package/npm/built").Out, "yarn2bun\n")
}

func TestGoInstall(t *testing.T) {
	p := withRepository(t)
	// With these flags Go finds the packages that the other tests have compiled, and links quickly.
	p.OK("cd ~/repository; CGO_ENABLED=0 GOBIN=~/bin go install -trimpath -tags urfave_cli_no_docs -ldflags=-w ./cmd/...")
	p.OK("rm -rf ~/repository")
	hasEveryCommand(p, "~/bin", command.Version)
}

func TestPackageJSONAgreesWithTheSource(t *testing.T) {
	var manifest struct {
		Version string
		Bin     map[string]string
	}
	if err := json.Unmarshal([]byte(source(t, "package.json")), &manifest); err != nil {
		t.Fatal(err)
	}
	testbed.Equal(t, "the version", manifest.Version, command.Version)
	bins := slices.Sorted(maps.Keys(manifest.Bin))
	testbed.Equal(t, "the commands", strings.Join(bins, " "), strings.Join(commandNames(t), " "))
	for name, file := range manifest.Bin {
		testbed.Equal(t, file, source(t, file), "#!/usr/bin/env node\nrequire(\"../launch.js\")(\""+name+"\");\n")
	}
}
