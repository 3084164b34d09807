// Package differential converts random projects and compares what real Yarn and real Bun install.
package differential

import (
	"crypto/sha256"
	"encoding/json"
	"flag"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"yarn2bun/internal/npm/semver"
	. "yarn2bun/internal/testbed"
	"yarn2bun/internal/testbed/launch"
)

var (
	first     = flag.Uint64("first", 1, "the first seed")
	count     = flag.Uint64("projects", 12, "how many projects to generate")
	kept      = flag.String("keep", "", "keep Yarn's results in this folder, for later runs")
	shrinking = flag.Bool("shrink", true, "shrink a failure, and write it to testdata")
)

func TestMain(m *testing.M) { launch.Main(m) }

// An outcome is a class of result, and for a fault its evidence.
type outcome struct{ class, fault string }

func TestRandomProjects(t *testing.T) {
	var mu sync.Mutex
	classes := map[string]int{}
	t.Cleanup(func() {
		for _, class := range slices.Sorted(maps.Keys(classes)) {
			t.Logf("%5d  %s", classes[class], class)
		}
	})
	for seed := *first; seed < *first+*count; seed++ {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			t.Parallel()
			c := generate(seed)
			got := try(t, c)
			mu.Lock()
			classes[got.class]++
			mu.Unlock()
			if got.fault == "" {
				return
			}
			if *shrinking {
				c = shrink(c, func(smaller Case) bool { return try(t, smaller).class == got.class })
				got = try(t, c)
				text, _ := json.MarshalIndent(c, "", "  ")
				if err := os.WriteFile(filepath.Join("testdata", fmt.Sprintf("seed-%d.json", seed)), append(text, '\n'), 0o666); err != nil {
					t.Error(err)
				}
			}
			t.Errorf("%s, %s: %s\n%s", c.Yarn, got.class, c.Root, got.fault)
		})
	}
}

// TestFixtures replays the shrunk failures.
func TestFixtures(t *testing.T) {
	files, _ := filepath.Glob("testdata/*.json")
	if len(files) == 0 {
		t.Fatal("no fixtures")
	}
	for _, file := range files {
		t.Run(filepath.Base(file), func(t *testing.T) {
			t.Parallel()
			var c Case
			text, _ := os.ReadFile(file)
			if err := json.Unmarshal(text, &c); err != nil {
				t.Fatal(err)
			}
			if got := try(t, c); got.fault != "" || got.class == yarnFails {
				t.Errorf("%s: %s", got.class, got.fault)
			}
		})
	}
}

const yarnFails = "Yarn cannot install it"

// bundledVersion marks the copies inside tarballs, of which no lockfile knows the version.
const bundledVersion = "0.0.1"

func (c Case) layOut(t *testing.T) (p *Project, dirs []string) {
	registry := NewRegistry(t)
	for _, name := range names {
		for _, version := range versions {
			m := Manifest{Name: name, Version: version}
			if i := slices.IndexFunc(c.Packages, func(p Manifest) bool { return p.ID() == m.ID() }); i >= 0 {
				m = c.Packages[i]
			}
			var bundle []string
			for _, dep := range m.BundleDependencies {
				bundle = append(bundle, "node_modules/"+dep+"/package.json", Manifest{Name: dep, Version: bundledVersion}.String())
			}
			registry.Publish(m.String(), bundle...)
		}
	}
	p = NewProject(t, registry)
	return p, c.writeManifests(p)
}

func (c Case) writeManifests(p *Project) (dirs []string) {
	for i, m := range c.Members {
		dirs = append(dirs, fmt.Sprint("p/", i))
		p.Write(dirs[i]+"/package.json", m.String())
		c.Root.Workspaces = []string{"p/*"}
	}
	p.Write("package.json", c.Root.String())
	return dirs
}

// lock has Yarn write yarn.lock, and returns what it installs, or nil if it cannot.
func (c Case) lock(p *Project, dirs []string) []Link {
	var result struct {
		Lockfile string
		Links    []Link
	}
	install := "timeout 20 " + p.Configure(c.Yarn)
	c.OldBun = ""
	text, _ := json.Marshal(c)
	file := filepath.Join(*kept, fmt.Sprintf("%x.json", sha256.Sum256(text)))
	if text, err := os.ReadFile(file); err == nil && json.Unmarshal(text, &result) == nil {
		p.Write("yarn.lock", result.Lockfile)
		return result.Links
	}
	if c.Yarn == Yarn1 && c.Root.Resolutions != nil { // what counts is what Yarn makes of its own lockfile
		install += "; " + Uninstall + "; " + install + " --pure-lockfile"
	}
	if p.Run(install).Code == 0 {
		result.Lockfile, result.Links = strings.ReplaceAll(p.Read("yarn.lock"), p.Registry.URL, "$REGISTRY"), append([]Link{}, p.Tree(dirs...)...)
	}
	c.writeManifests(p) // Berry tidies them, which a kept result would not repeat
	if text, _ := json.Marshal(result); *kept != "" {
		if err := os.WriteFile(file, text, 0o666); err != nil {
			p.T.Error(err)
		}
	}
	return result.Links
}

// try locks a case with Yarn, and installs our conversions with current Bun and then an old one.
func try(t *testing.T, c Case) outcome {
	p, dirs := c.layOut(t)
	yarn := c.lock(p, dirs)
	if yarn == nil {
		return outcome{class: yarnFails}
	}
	p.OK(Uninstall + "; cp -r . ../pristine")
	class := "the same"
	for _, bun := range []Bun{Bun15, c.OldBun} {
		if bun == "" {
			continue
		}
		got := compare(p, bun, yarn, dirs)
		if got.fault != "" {
			got.class = "FAULT with Bun " + string(bun) + ": " + got.class
			return got
		} else if class == "the same" && got.class != "" {
			class = got.class
		}
		p.OK("find . -mindepth 1 -delete; cp -r ../pristine/. .")
	}
	return outcome{class: class}
}

// compare returns no class if Bun installs just what Yarn did.
func compare(p *Project, bun Bun, yarn []Link, dirs []string) outcome {
	convert := "yarn2bun --fix --bun " + string(bun)
	run, refused := p.Run(convert), "refused: "
	if bun != Bun15 {
		refused = "the same, but refused for old Bun: "
	}
	switch {
	case run.Code != 0 && strings.Contains(run.Err, "needs ever deeper copies"):
		return outcome{class: refused + "a cycle that nests for ever"}
	case run.Code != 0 && strings.Contains(run.Err, "cannot lock") && bun != Bun15:
		return outcome{class: refused + "the root takes a member's name, or lists it twice"}
	case run.Code != 0 && strings.Contains(run.Err, "Bun cannot lay out"):
		return outcome{class: refused + "a bundle hides a package from one that needs it"}
	case run.Code != 0 && strings.Contains(run.Err, "a workspace that the root replaces"):
		return outcome{class: refused + "Yarn v1 did not lock a member that the root replaces"}
	case run.Code != 0:
		return outcome{"refused", run.Err}
	}
	if again := p.Run(convert + " --json"); !strings.Contains(again.Out, `"status":"unchanged"`) || !strings.Contains(again.Out, `"edits":[]`) {
		return outcome{"a second run changes something", again.Out + again.Err}
	}
	if check := p.Run("yarn2bun --check --bun " + string(bun)); check.Code != 0 {
		return outcome{"buncheck disagrees", check.Out + check.Err}
	}
	if err := p.BunInstall(bun); err != nil {
		class, _, _ := strings.Cut(err.Error(), ":")
		return outcome{"the lockfile is " + class + " by Bun", run.Out + err.Error()}
	}
	installed := p.Tree(dirs...)
	if got, want := Edges(installed), Edges(yarn); got != want {
		if strings.Contains(run.Err, "[one-edge-set]") {
			return outcome{class: "warned: a dependency that is also a peer differs by dependent"}
		}
		if strings.Contains(run.Err, "[nested-link]") {
			return outcome{class: "warned: Bun installs through a nested link to a workspace"}
		}
		if strings.Contains(run.Err, "[hidden-by-bundle]") && strings.Contains(got, "@"+bundledVersion) {
			return outcome{class: "the same, but warned for old Bun: a bundled copy hides a locked one"}
		}
		if readVersions(p.Read("yarn.lock")).sideWith(installed, yarn) {
			return outcome{class: "the same as yarn.lock, which Yarn's own node_modules is not"}
		}
		p.Write("../yarn.txt", want, "../bun.txt", got)
		return outcome{"other edges", p.Run("diff ../yarn.txt ../bun.txt || cat yarn.lock bun.lock").Out + run.Out + run.Err}
	}
	for _, peer := range installed {
		if !peer.IsPeer || isMet(peer) || strings.HasSuffix(peer.To, bundledVersion) || slices.ContainsFunc(yarn, func(l Link) bool { return l.From == peer.From && l.Name == peer.Name && !isMet(l) }) {
			continue
		}
		name, _, _ := strings.Cut(peer.From, " ")
		if !strings.Contains(p.Run(convert+" --json").Out, fmt.Sprintf(`%s","name":%q`, strings.TrimSuffix(name, workspaceVersion(peer)), peer.Name)) {
			return outcome{"a peer is lost in silence", fmt.Sprintln(peer, run.Out, p.Read("bun.lock"))}
		}
		return outcome{class: "reported: Bun's hoisting loses a peer"}
	}
	return outcome{}
}

// workspaceVersion returns what a workspace's id has and its name lacks.
func workspaceVersion(l Link) string {
	if id, isWorkspace := strings.CutSuffix(l.From, " (workspace)"); isWorkspace {
		return id[strings.LastIndexByte(id, '@'):]
	}
	return ""
}

func isMet(peer Link) bool {
	version, _, _ := strings.Cut(peer.To[strings.LastIndexByte(peer.To, '@')+1:], " ")
	return semver.ParseRange(peer.Range).Contains(semver.Parse(version))
}
