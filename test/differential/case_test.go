package differential

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"hash/crc32"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	. "yarn2bun/internal/testbed"
)

// A Case is a registry, a project, and the tools to try it with.
type Case struct {
	Yarn   Yarn     `json:"yarn"`
	OldBun Bun      `json:"oldBun,omitempty"`
	Root   Manifest `json:"root"`
	// Members are in p/0, p/1 and so on.
	Members []Manifest `json:"members,omitempty"`
	// Folders are in vendor/NAME, for link:, portal: and file: ranges.
	Folders []Manifest `json:"folders,omitempty"`
	// Packages are what the registry has. It also has every other name and version, without dependencies.
	Packages []Manifest `json:"packages"`
	// LeadingZeros are the names whose tarball spells plainVersion as paddedVersion, as old packages do.
	LeadingZeros []string `json:"leadingZeros,omitempty"`
	// ScriptSeed, if it is not 0, gives the workspaces scripts that call yarn, and sends the case through the whole move.
	ScriptSeed uint64 `json:"scriptSeed,omitempty"`
}

const (
	prerelease    = "2.1.0-beta.1"
	plainVersion  = "1.1.0"
	paddedVersion = "1.01.0"
	// bundledVersion marks the copies inside tarballs, of which no lockfile knows the version.
	bundledVersion = "0.0.1"
)

// patchedFile is in every package, with this text.
const patchedFile, unpatchedText = "lib.txt", "one\ntwo\nthree\nfour\nfive\nsix\nseven\neight\n"

// addedFile is in a package only after the patch that adds it.
const addedFile = "extra/new.txt"

const patchHeader = "diff --git a/lib.txt b/lib.txt\n--- a/lib.txt\n+++ b/lib.txt\n"

// patches are the files that a patch: range can name.
var patches = map[string]string{
	"exact.patch":               patchHeader + "@@ -1,3 +1,3 @@\n one\n-two\n+exact\n three\n",
	".yarn/patches/moved.patch": patchHeader + "@@ -2,3 +2,4 @@\n five\n-six\n+moved\n+and longer\n seven\n",
	"patches/folder.patch": "diff --git a/extra/new.txt b/extra/new.txt\nnew file mode 100644\n" +
		"--- /dev/null\n+++ b/extra/new.txt\n@@ -0,0 +1 @@\n+new\n",
}

func memberDir(i int) string       { return fmt.Sprint("p/", i) }
func folderDir(name string) string { return "vendor/" + name }

func (c Case) json() string {
	text, err := json.MarshalIndent(c, "", "  ")
	if err != nil {
		panic(err)
	}
	return strings.NewReplacer(`\u003e`, ">", `\u003c`, "<", `\u0026`, "&").Replace(string(text)) + "\n"
}

// workspaces returns the manifests that are in the project itself, one a line.
func (c Case) workspaces() string {
	var lines []string
	for _, m := range slices.Concat([]Manifest{c.Root}, c.Members, c.Folders) {
		lines = append(lines, m.String())
	}
	return strings.Join(lines, "\n")
}

// layOut starts the registry, and writes the project without a lockfile.
func (c Case) layOut(t *testing.T) *Project {
	registry := NewRegistry(t)
	registry.TarballPath = func(name, version string) string { return UsualPath(name, c.spelling(name, version)) }
	for _, name := range names {
		for _, version := range append([]string{prerelease}, versions...) { // the last one is the latest
			c.publish(registry, c.manifestOf(name, version))
		}
	}
	p := NewProject(t, registry)
	c.writeManifests(p)
	text := c.json()
	for file, patch := range patches {
		if strings.Contains(text, file) {
			p.Write(file, patch)
		}
	}
	return p
}

func (c Case) manifestOf(name, version string) Manifest {
	for _, m := range c.Packages {
		if m.Name == name && m.Version == version {
			return m
		}
	}
	return Manifest{Name: name, Version: version}
}

// spelling returns a version as its tarball has it.
func (c Case) spelling(name, version string) string {
	if version == plainVersion && slices.Contains(c.LeadingZeros, name) {
		return paddedVersion
	}
	return version
}

func (c Case) publish(registry *Registry, m Manifest) {
	packed := m
	packed.Version = c.spelling(m.Name, m.Version)
	files := []string{"package.json", packed.String(), patchedFile, unpatchedText}
	for _, name := range m.BundleDependencies {
		files = append(files, "node_modules/"+name+"/package.json", Manifest{Name: name, Version: bundledVersion}.String())
	}
	registry.PublishTarball(m.String(), Tarball("package", files...))
}

func (c Case) writeManifests(p *Project) {
	c = c.withScripts()
	for i, member := range c.Members {
		p.Write(memberDir(i)+"/package.json", member.String())
		c.Root.Workspaces = []string{"p/*"}
	}
	for _, folder := range c.Folders {
		p.Write(folderDir(folder.Name)+"/package.json", folder.String())
	}
	p.Write("package.json", c.Root.String())
}

// installed returns what node_modules has for each dependency, with a mark on whatever a patch has changed.
func (c Case) installed(p *Project) []Link {
	var dirs []string
	for i := range c.Members {
		dirs = append(dirs, memberDir(i))
	}
	links := p.Tree(dirs...)
	for i := range links {
		link := &links[i]
		link.From = strings.Replace(link.From, paddedVersion, plainVersion, 1)
		link.To = strings.Replace(link.To, paddedVersion, plainVersion, 1) + patchMark(link.Dir)
		link.Dir = ""
	}
	return links
}

func patchMark(dir string) string {
	if dir == "" {
		return ""
	}
	text, _ := os.ReadFile(filepath.Join(dir, patchedFile))
	added, _ := os.ReadFile(filepath.Join(dir, addedFile))
	if all := string(text) + string(added); all != "" && all != unpatchedText {
		return fmt.Sprintf(" (patched to %08x)", crc32.ChecksumIEEE([]byte(all)))
	}
	return ""
}

// yarnResult is what Yarn makes of a case. It is empty if Yarn cannot install it.
type yarnResult struct {
	Lockfile string
	Links    []Link
}

// placeholders returns each form that the registry's address has in a lockfile, with the text that stands for it in a
// kept result, since each run has another port. Berry escapes the address in a locator, and once more inside a patch's.
func placeholders(registry *Registry) map[string]string {
	escaped := url.QueryEscape(registry.URL)
	return map[string]string{
		registry.URL:             "$REGISTRY",
		escaped:                  "$ESCAPED_REGISTRY",
		url.QueryEscape(escaped): "$TWICE_ESCAPED_REGISTRY",
	}
}

// lock gives the project its yarn.lock, and returns what Yarn installs, or nil if it cannot.
func (c Case) lock(p *Project) []Link {
	install := p.Configure(c.Yarn)
	c.OldBun = "" // Yarn's result does not depend on it.
	file := filepath.Join(*keptResults, fmt.Sprintf("%x.json", sha256.Sum256([]byte(c.json()))))

	var result yarnResult
	if text, err := os.ReadFile(file); err == nil && json.Unmarshal(text, &result) == nil {
		for address, placeholder := range placeholders(p.Registry) {
			result.Lockfile = strings.ReplaceAll(result.Lockfile, placeholder, address)
		}
		p.Write("yarn.lock", result.Lockfile)
		return result.Links
	}
	result = c.runYarn(p, install)
	if *keptResults != "" {
		text, _ := json.Marshal(result)
		WriteFiles("", file, string(text))
	}
	return result.Links
}

func (c Case) runYarn(p *Project, install string) yarnResult {
	// On some cycles Yarn v1 computes for ever, and ignores SIGTERM. A limit on CPU time also holds on a busy machine.
	line := "ulimit -t 15; " + install
	if c.Yarn == Yarn1 && c.Root.Resolutions != nil {
		// Yarn v1 may apply resolutions in another way once it has a lockfile, and that is the way that counts.
		line += "; " + Uninstall + "; " + line + " --pure-lockfile"
	}
	run := p.Run(line)
	// Berry tidies the manifests, which a kept result would not repeat.
	defer c.writeManifests(p)
	if run.Code != 0 {
		p.T.Logf("Yarn exits with %d: %.600s", run.Code, run.Err+run.Out)
		return yarnResult{}
	}
	result := yarnResult{Lockfile: p.Read("yarn.lock"), Links: append([]Link{}, c.installed(p)...)}
	for address, placeholder := range placeholders(p.Registry) {
		result.Lockfile = strings.ReplaceAll(result.Lockfile, address, placeholder)
	}
	return result
}
