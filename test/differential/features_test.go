package differential

import (
	"maps"
	"path/filepath"
	"slices"
	"strings"

	. "yarn2bun/internal/testbed"
)

// addFeatures gives the case some of the rarer things that a project can have. No case gets all of them,
// since one that is refused would then hide the others.
func (g *generator) addFeatures() {
	if g.chance(30) {
		g.addPrereleases()
	}
	if g.chance(40) {
		g.respellRanges()
	}
	if g.chance(30) {
		g.respellVersions()
	}
	if g.chance(30) {
		g.addFolders()
	}
	if g.chance(10) && len(g.Members) > 0 {
		g.addLinkToMember()
	}
	if g.Yarn == Yarn1 {
		for g.chance(35) {
			g.addResolutionGlob()
		}
		return
	}
	if g.chance(50) && len(g.Members) > 0 {
		g.addWorkspaceRanges()
	}
	for g.chance(30) {
		g.addPatch()
	}
}

// eachRange replaces every range of every manifest, in a fixed order.
func (g *generator) eachRange(change func(name, wanted string) string) {
	for _, m := range g.manifests() {
		for _, group := range groups(m) {
			for _, name := range slices.Sorted(maps.Keys(group)) {
				group[name] = change(name, group[name])
			}
		}
	}
}

func (g *generator) addPrereleases() {
	for i, name := range g.names {
		g.Packages = append(g.Packages, g.published(name, prerelease, g.names[i+1:]))
	}
	g.eachRange(func(name, wanted string) string {
		if !slices.Contains(g.names, name) || !g.chance(20) {
			return wanted
		}
		return pick(g, prerelease, "^2.1.0-beta.0", "~2.1.0-0", ">=2.1.0-alpha", "^1.0.0 || ^2.1.0-beta")
	})
}

// spellings are other ways to write about the same range.
var spellings = map[string][]string{
	"1.0.0":   {"=1.0.0", "v1.0.0", "= 1.0.0", "1.0.0+build", "1.0.0 "},
	"1.1.0":   {"=v1.1.0", "1.1", paddedVersion, ">1.0.0 <2", " 1.1.0"},
	"2.0.0":   {"2.0", "2.0.x", "1.0.0 - 2.0.0"},
	"^1.0.0":  {"1", "1.x", "1.*.*", "^ 1.0.0", "^1", "^v1.0.0", ">= 1.0.0 < 2.0.0", "1.0.0 - 1", "^1.0.0 "},
	"~1.0.0":  {"~>1.0.0", "~1.0", "1.0.X", "<1.1", "~ 1.0.0"},
	"^2.0.0":  {"2", "^3.0.0 || ^2.0.0", "^2.0.0||^0.1.0", ">=2.0.0  <3"},
	">=1.0.0": {">=1.0.0 ", ">= 1", ">0", "^1.0.0 || >=2"},
	"*":       {"", "x", ">=0", "*.*.*"},
}

func (g *generator) respellRanges() {
	g.eachRange(func(name, wanted string) string {
		if spellings[wanted] == nil || !g.chance(30) {
			return wanted
		}
		if g.Yarn != Yarn1 && slices.Contains(g.names, name) && g.chance(10) {
			return "npm:" + wanted
		}
		spelling := pick(g, spellings[wanted]...)
		if spelling == paddedVersion && g.Yarn != Yarn1 {
			return wanted // Berry would take it for a dist-tag.
		}
		return spelling
	})
}

func (g *generator) respellVersions() {
	for _, name := range g.names {
		if g.chance(25) {
			g.LeadingZeros = append(g.LeadingZeros, name)
		}
	}
	for i := range g.Members {
		g.Members[i].Version = pick(g, plainVersion, "v1.1.0", "1.1.0+build.5")
	}
}

// anyWorkspace returns the root or a member, and its folder.
func (g *generator) anyWorkspace() (*Manifest, string) {
	i := g.IntN(len(g.Members) + 1)
	if i == len(g.Members) {
		return &g.Root, "."
	}
	return &g.Members[i], memberDir(i)
}

// redeclare is declare for a name that no other group is to have.
func (g *generator) redeclare(m *Manifest, name, wanted string) {
	delete(m.Dependencies, name)
	delete(m.DevDependencies, name)
	delete(m.OptionalDependencies, name)
	g.declare(m, name, wanted)
}

// path spells the way from one folder of the project to another.
func (g *generator) path(from, to string) string {
	path, _ := filepath.Rel(from, to)
	if !strings.HasPrefix(path, ".") && g.chance(70) {
		return "./" + path
	}
	return path
}

// addFolders has workspaces and resolutions name folders that are no workspaces.
func (g *generator) addFolders() {
	// Yarn installs nothing for a link, and would fail on this dependency if it did.
	linked := Manifest{Name: "linked", Version: "1.0.0"}
	if g.Yarn != Yarn1 {
		linked.Dependencies = Ranges{"unpublished": "1.0.0"}
	}
	g.Folders = []Manifest{linked, g.published("local", "1.0.0", g.names)}
	g.Folders[1].BundleDependencies = nil

	localProtocol := "file:"
	if g.Yarn != Yarn1 && g.chance(70) {
		localProtocol = "portal:"
	}
	for range 1 + g.IntN(2) {
		protocol, folder := localProtocol, "local"
		if g.chance(45) {
			protocol, folder = "link:", pick(g, "linked", "linked", "nowhere")
		}
		if g.chance(20) {
			g.resolve(pick(g, g.names...), protocol+g.path(".", folderDir(folder)))
			continue
		}
		m, dir := g.anyWorkspace()
		g.redeclare(m, folder, protocol+g.path(dir, folderDir(folder)))
	}
}

func (g *generator) addLinkToMember() {
	protocol := "link:"
	if g.Yarn != Yarn1 && g.chance(60) {
		protocol = "portal:"
	}
	m, dir := g.anyWorkspace()
	if i := g.IntN(len(g.Members)); m != &g.Members[i] {
		g.redeclare(m, g.Members[i].Name, protocol+g.path(dir, memberDir(i)))
	}
}

// addResolutionGlob adds a resolution of Yarn v1 whose path has more wildcards than "**".
func (g *generator) addResolutionGlob() {
	parent := pick(g, g.names...)
	path := pick(g,
		"*", "*/*", "**/*", "*/**", "*/"+parent, parent+"/*", "@s/*", "@s/**", "**/@s/*", "**/@*/d",
		"?", "**/?", "**/[a-c]", "{a,b}", "**/{c,e}", "w*", "**/w?/**", "**/!(a)", "**/+(a|b)",
	)
	g.resolve(path+"/"+pick(g, g.names...), pick(g, boundedRanges...))
}

// addWorkspaceRanges has workspaces name members through workspace:, and gives some members a prerelease or no version.
func (g *generator) addWorkspaceRanges() {
	for i := range g.Members {
		member := &g.Members[i]
		forms := []string{"*", "^", "~", memberDir(i), memberDir(i), "./" + memberDir(i)}
		if g.chance(40) {
			member.Version = pick(g, "1.2.0-rc.1", "1.2.0-1", "")
		} else {
			forms = append(forms, "^1.0.0", plainVersion)
		}
		// A plain range would send Yarn to the registry for a prerelease, so every dependent gets the new form.
		for _, m := range g.manifests()[:1+len(g.Members)] {
			if m != member && (declares(m, member.Name) || g.chance(30)) {
				g.redeclare(m, member.Name, "workspace:"+pick(g, forms...))
			}
		}
	}
}

func declares(m *Manifest, name string) bool {
	return slices.ContainsFunc([]Ranges{m.Dependencies, m.DevDependencies, m.OptionalDependencies}, func(group Ranges) bool {
		_, found := group[name]
		return found
	})
}

// addPatch patches one version, for one workspace or through a resolution.
func (g *generator) addPatch() {
	name, version := pick(g, g.names...), pick(g, versions...)
	file := pick(g, slices.Sorted(maps.Keys(patches))...)
	source := "patch:" + name + "@" + pick(g, "npm%3A", "npm:", "") + version + "#"
	m, dir := g.anyWorkspace()
	switch {
	case g.chance(50):
		g.resolve(name+pick(g, "", "", "@"+version, "@^1.0.0"), source+"./"+file)
	case m.Name == name:
	case g.Yarn == Yarn4 && g.chance(50):
		g.redeclare(m, name, source+"~/"+file)
	default:
		g.redeclare(m, name, source+g.path(dir, file))
	}
}
