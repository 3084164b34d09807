package e2e

import (
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"testing"

	. "yarn2bun/internal/testbed"
)

// outside runs a line in the checkout with the caller's own environment, in which Go has its caches.
func outside(t *testing.T, line string) {
	t.Helper()
	cmd := exec.Command("bash", "-e", "-c", line)
	cmd.Dir = Checkout()
	if out, err := cmd.CombinedOutput(); err != nil {
		t.Fatalf("%s: %v\n%s", line, err, out)
	}
}

func TestPackagedRelease(t *testing.T) {
	p := small(start(t))
	want, dist := p.OK(headline).Out, filepath.Join(p.Home, "dist")
	outside(t, "VERSION=9.8.7 PLATFORMS='"+runtime.GOOS+"/"+runtime.GOARCH+" windows/arm64' scripts/package "+dist)
	p.OK("cd ~/dist; sha256sum -c SHA256SUMS; grep -c yarn2bun.exe *.zip", "yarn2bun-9.8.7-windows-arm64.zip: OK", "yarn2bun-9.8.7.tgz: OK")

	const convert = "yarn2bun --version >&2; rm -f bun.lock; yarn2bun >&2; " + headline + " | cmp - bun.lock; cat bun.lock"
	Equal(t, "from the archive", p.OK("tar -C ~ -xzf ~/dist/*.tar.gz; PATH=$(echo ~/yarn2bun-9*):$PATH; "+convert, "9.8.7").Out, want)

	p.OK("mkdir ~/bare; npm11 install --prefix ~/bare --omit=optional ~/dist/yarn2bun-9.8.7.tgz")
	p.Exits(1, "~/bare/node_modules/.bin/yarn2bun", "is not installed")
	tarballs, _ := filepath.Glob(filepath.Join(dist, "*.tgz"))
	for _, file := range tarballs {
		tarball, _ := os.ReadFile(file)
		p.Registry.PublishTarball(p.OK("tar -xOf "+file+" package/package.json").Out, tarball)
	}
	p.OK("mkdir ~/npm; npm11 install --prefix ~/npm yarn2bun; ls ~/npm/node_modules", "yarn2bun-"+runtime.GOOS, "!win32")
	Equal(t, "from npm", p.OK("PATH=~/npm/node_modules/.bin:$PATH; "+convert, "9.8.7").Out, want)
	p.Exits(2, "~/npm/node_modules/.bin/hoist --nonsense")
	// Without a version, bunx would run the build that is on the PATH.
	p.OK("cd ~; bun x yarn2bun@9.8.7 --version", "9.8.7")
}

func TestInstallFromAClone(t *testing.T) {
	p := small(start(t))
	if _, err := os.Stat(filepath.Join(Checkout(), ".git")); err != nil {
		t.Skip("this is no git checkout")
	}
	outside(t, `git clone -q "file://$PWD" `+p.Home+"/clone; cd "+p.Home+"/clone; GOFLAGS=-trimpath GOBIN="+p.Home+"/bin go install ./cmd/...")
	p.OK("rm -rf ~/clone; ~/bin/yarn2bun; ~/bin/yarn2bun --check", "agrees")
}
