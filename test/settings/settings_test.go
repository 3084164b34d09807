// Package settings tests how we treat the settings for registries: random ones against real Yarn and real Bun, the
// recipes of the manual, and secrets.
package settings

import (
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"yarn2bun/internal/testbed"
	"yarn2bun/internal/testbed/launch"
)

var (
	first = flag.Uint64("first", 1, "the first seed")
	count = flag.Uint64("cases", 6, "how many sets of settings to generate")
)

func TestMain(m *testing.M) { launch.Main(m) }

// TestRandomSettings gives the odd seeds to Yarn 1 and the even ones to Yarn 4.
func TestRandomSettings(t *testing.T) {
	for seed := *first; seed < *first+*count; seed++ {
		t.Run(fmt.Sprint(seed), func(t *testing.T) { compare(t, seed) })
	}
}

func compare(t *testing.T, seed uint64) {
	p, h := testbed.NewProject(t, testbed.NewRegistry(t)), startHosts(t)
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 0)), registries: h.registries, files: map[string]string{}}
	var install string
	if seed%2 == 1 {
		g.v1()
		install = useProxy(p, h.proxy, testbed.Yarn1)
	} else {
		g.berry()
		install = useProxy(p, h.proxy, testbed.Yarn4)
	}
	p.Env = append(p.Env, g.variables...)
	root := testbed.Manifest{Dependencies: testbed.Ranges{}}
	for _, name := range packages {
		root.Dependencies[name] = "1.0.0"
	}
	p.Write("package.json", root.String())
	var settings strings.Builder
	for _, file := range slices.Sorted(maps.Keys(g.files)) {
		p.Write(file, g.files[file])
		fmt.Fprintf(&settings, "-- %s --\n%s", file, g.files[file])
	}
	defer func() {
		if t.Failed() {
			t.Logf("the settings:\n%s\n%s", strings.Join(g.variables, "\n"), settings.String())
		}
	}()

	if r := p.Run(install); strings.Contains(r.Out, "No authentication configured") {
		t.Skip("Berry refuses npmAlwaysAuth without a login")
	} else if r.Code != 0 {
		t.Fatalf("%s%s", r.Out, r.Err)
	}
	yarn := h.take()
	bun := []testbed.Bun{testbed.Bun15, testbed.Bun13, testbed.Bun12}[seed/2%3]
	conversion := p.OK("yarn2bun --fix --bun " + string(bun))
	ours := h.take()
	for _, name := range packages {
		if got, want := ours.metadata[name], yarn.metadata[name]; got != want || want.registry == "" {
			t.Errorf("for %s we send %q, and Yarn %q", name, got, want)
		}
	}
	checkSecrets(p, g, conversion)
	checkBun(p, h, bun, yarn, conversion)
}

// checkSecrets looks for a login in what we print, and in what we write.
func checkSecrets(p *testbed.Project, g *generator, conversion testbed.Result) {
	added := strings.Replace(p.Read(".npmrc"), g.files[".npmrc"], "", 1)
	if added == p.Read(".npmrc") && g.files[".npmrc"] != "" { // a line was replaced
		added = ""
	}
	testbed.Contains(p.T, conversion.Out+conversion.Err+p.Read("bun.lock")+p.Read("bunfig.toml")+added, "!=secret", "!:secret", `!"secret`)
}

// checkBun demands that Bun sends each login that Yarn sent, unless we have said that it lacks one.
func checkBun(p *testbed.Project, h *hosts, bun testbed.Bun, yarn requests, conversion testbed.Result) {
	p.OK("yarn2bun --fix --json --bun "+string(bun), `"status":"unchanged"`, `"edits":[]`)
	install := p.Run(testbed.Uninstall + "; " + bun.Command() + " install --frozen-lockfile")
	saysLogin := strings.Contains(conversion.Err, "[registry-login]")
	saysAddress := strings.Contains(conversion.Err, "[registry-address]") || strings.Contains(conversion.Err, "mirror")
	if install.Code != 0 && !saysLogin && !saysAddress {
		p.T.Errorf("Bun %s fails without a warning:\n%s%s", bun, conversion.Err, install.Err)
	}
	lacksAny := install.Code != 0
	for name, got := range h.take().tarballs {
		want := yarn.tarballs[name]
		lacksLogin := want.authorization != "" && got.authorization != want.authorization
		lacksAny = lacksAny || lacksLogin || got.registry != want.registry || yarn.metadata[name] != want
		if want.registry == defaultRegistry || saysAddress { // Bun may use a mirror of the first
			continue
		}
		if (lacksLogin || got.registry != want.registry) && !saysLogin {
			p.T.Errorf("for %s Bun %s sends %q, and Yarn %q:\n%s%s", name, bun, got, want, conversion.Out, conversion.Err)
		}
	}
	if saysLogin && !lacksAny && !saysAddress {
		p.T.Errorf("Bun %s lacks no login:\n%s%s", bun, conversion.Out, conversion.Err)
	}
}
