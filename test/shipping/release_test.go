package shipping

import (
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"yarn2bun/internal/testbed"
)

const version = "9.8.7"

func TestRelease(t *testing.T) {
	t.Parallel()
	registry := testbed.NewRegistry(t)
	builder := newProject(t, registry)
	shareGoCaches(builder)
	dist := filepath.Join(builder.Home, "dist")
	platforms := runtime.GOOS + "/" + runtime.GOARCH + " windows/amd64"
	// A first build for Windows compiles the standard library, which may take longer than Project.Run waits.
	build := builder.Command(t.Context(), "VERSION="+version+" PLATFORMS='"+platforms+"' $CHECKOUT/scripts/package ~/dist")
	if out, err := build.CombinedOutput(); err != nil {
		t.Fatalf("scripts/package: %v\n%s", err, out)
	}
	builder.OK("cd ~/dist; sha256sum -c SHA256SUMS", "yarn2bun-9.8.7-windows-amd64.zip: OK", "yarn2bun-9.8.7.tgz: OK")
	publish(builder, dist)

	tests := map[string]func(*testbed.Project){
		"archive":                   testArchive,
		"archive for Windows":       testWindowsArchive,
		"notices":                   testNotices,
		"npm install":               testNpmInstall,
		"without optional packages": testWithoutOptionalPackages,
		"npx":                       func(p *testbed.Project) { converts(p, "npm11 exec --yes -- yarn2bun") },
		"bunx":                      func(p *testbed.Project) { converts(p, "bun x yarn2bun") },
		"bunx without Node":         func(p *testbed.Project) { converts(p, "bun x --bun yarn2bun") },
		"yarn dlx":                  testYarnDlx,
	}
	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			p := newProject(t, registry)
			p.Env = append(p.Env, "DIST="+dist)
			test(p)
		})
	}
}

// publish puts the npm packages of a release on the project's registry.
func publish(p *testbed.Project, dist string) {
	files, _ := filepath.Glob(filepath.Join(dist, "*.tgz"))
	for _, file := range files {
		tarball, err := os.ReadFile(file)
		if err != nil {
			p.T.Fatal(err)
		}
		p.Registry.PublishTarball(p.OK("tar -xOf "+file+" package/package.json").Out, tarball)
	}
}

func testArchive(p *testbed.Project) {
	p.OK("tar -C ~ -xzf $DIST/*.tar.gz; mv ~/yarn2bun-9* ~/unpacked")
	hasEveryCommand(p, "~/unpacked", version)
	p.OK("tar -C ~ -xzf $DIST/*.tar.gz $(basename $DIST/*.tar.gz .tar.gz)/yarn2bun; ~/yarn2bun-9*/yarn2bun --version", version)
}

// testWindowsArchive reads the batch files, and runs the scripts for Git Bash with this system's binary.
func testWindowsArchive(p *testbed.Project) {
	files := unzip(p.T, filepath.Join(strings.TrimSpace(p.OK("echo $DIST").Out), "yarn2bun-9.8.7-windows-amd64.zip"))
	if !strings.HasPrefix(files["yarn2bun.exe"], "MZ") {
		p.T.Fatal("yarn2bun.exe is no program for Windows")
	}
	for _, name := range commandNames(p.T) {
		if name != "yarn2bun" {
			testbed.Equal(p.T, name+".cmd", files[name+".cmd"], `@"%~dp0yarn2bun.exe" --as=`+name+" %*\r\n")
			p.Write("../home/windows/"+name, files[name])
		}
	}
	p.OK("tar -C ~ -xzf $DIST/*.tar.gz; cd ~/windows; cp ~/yarn2bun-9*/yarn2bun yarn2bun.exe; ln yarn2bun.exe yarn2bun")
	hasEveryCommand(p, "~/windows", version)
}

// testNotices compares the notices with the modules that Go has recorded in the binary.
func testNotices(p *testbed.Project) {
	p.OK("tar -C ~ -xzf $DIST/*.tar.gz; mv ~/yarn2bun-9* ~/unpacked")
	notices := p.Read("../home/unpacked/THIRD-PARTY-NOTICES")
	testbed.Contains(p.T, notices, "The Go standard library", "Redistribution and use", "zstd/internal/xxhash/LICENSE", "!go-internal")
	for _, module := range linkedModules(p.T, filepath.Join(p.Home, "unpacked", "yarn2bun")) {
		testbed.Contains(p.T, notices, module+": ")
	}
	inPackage := p.OK("tar -xOf $DIST/yarn2bun-" + runtime.GOOS + "-*.tgz package/THIRD-PARTY-NOTICES").Out
	testbed.Equal(p.T, "the notices of the npm package", inPackage, notices)
}

func testNpmInstall(p *testbed.Project) {
	p.OK("mkdir ~/npm; npm11 install --prefix ~/npm yarn2bun; ls ~/npm/node_modules", "yarn2bun-"+runtime.GOOS, "!win32")
	hasEveryCommand(p, "~/npm/node_modules/.bin", version)
}

func testWithoutOptionalPackages(p *testbed.Project) {
	p.OK("mkdir ~/npm; npm11 install --prefix ~/npm --omit=optional yarn2bun")
	p.Exits(1, "~/npm/node_modules/.bin/yarn2bun", "is not installed", "install again with optional dependencies")
	p.Exits(2, "~/npm/node_modules/.bin/yarn2bun --check", "is not installed")
}

func testYarnDlx(p *testbed.Project) {
	p.Write("yarn.lock", "", "package.json", `{"name": "root", "dependencies": {"a": "1.0.0"}}`)
	p.Install(testbed.Yarn4)
	converts(p, "yarn4 dlx yarn2bun")
}
