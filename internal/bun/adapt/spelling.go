package adapt

import (
	"strings"

	"yarn2bun/internal/bun/release"
	"yarn2bun/internal/graph"
	"yarn2bun/internal/npm/semver"
	"yarn2bun/internal/npm/specifier"
	"yarn2bun/internal/yarn/bind"
	"yarn2bun/pkg/model"
)

const noPatchProtocol = "Bun has no patch: protocol"

// respellRanges gives the workspaces' dependencies ranges that Bun reads as Yarn did.
func respellRanges(p *project) (f findings) {
	tarballs := map[string]*graph.Package{} // by their path as it is written
	for _, d := range p.declared {
		switch {
		case d.Group.IsPeer():
			f.changeRange(d.Edge, p.spellPeer(&f, d))
		case d.Resolution != "": // the range does not lead to the package
			f.changeRange(d.Edge, portable(d.name, d.Range))
		default:
			rng := p.spell(&f, d.from, d.name, d.Range, d.to)
			f.changeRange(d.Edge, keepTarballsApart(tarballs, d, rng))
		}
	}
	return f
}

// keepTarballsApart returns a range with another path if a different local tarball is written with the same one.
// Bun would take the two for one package.
func keepTarballsApart(tarballs map[string]*graph.Package, d dependency, rng string) string {
	_, written, isPath := specifier.Path(rng)
	if !isPath || d.to.Kind != model.KindLocalTarball {
		return rng
	}
	if other := tarballs[written]; other != nil && other != d.to {
		return "file:" + specifier.Rel(d.from.Dir(), ".") + "/" + d.to.Entry.Resolved
	}
	tarballs[written] = d.to
	return rng
}

// portable returns a range without the protocols that only Yarn has for registry packages.
func portable(name, rng string) string {
	if alias, isJSR := specifier.JSR(name, rng); isJSR {
		return alias
	}
	if strings.HasPrefix(rng, "patch:") {
		rng, _, _ = strings.Cut(specifier.Unpatched(name, rng), "::")
	}
	return rng
}

// spell returns a range, declared by from, in the form in which Bun finds the package to with it.
// It notes in f if that form is too new for old Bun.
func (p *project) spell(f *findings, from *graph.Package, name, rng string, to *graph.Package) string {
	rng = portable(name, rng)
	protocol, _, isPath := specifier.Path(rng)
	switch {
	case to == p.root && p.Target.IsOld():
		return "file:" + specifier.Rel(from.Dir(), ".")
	case to == p.root && protocol != "file" && !strings.HasPrefix(rng, "workspace:."):
		return workspaceRange(from, name, to)
	case to.Workspace != nil && isPath && protocol != "file":
		return workspaceRange(from, name, to)
	case to.Workspace != nil && to != p.root && strings.HasPrefix(rng, "workspace:"):
		return p.spellWorkspace(f, from, name, rng, to)
	case to.Kind == model.KindRegistry && specifier.IsPluginProtocol(rng):
		return bind.PluginRange(to, name)
	case isPath && to.IsAtPath():
		return p.spellPath(from, rng, to)
	}
	return rng
}

// spellPeer returns the range of a workspace's peer without what Bun would fail on.
func (p *project) spellPeer(f *findings, d dependency) string {
	member := p.members[d.name]
	switch {
	case member != nil && strings.HasPrefix(d.Range, "workspace:"):
		return p.spellWorkspace(f, d.from, d.name, d.Range, member)
	case strings.HasPrefix(d.Range, "workspace:") && d.name != p.root.Name:
		return p.withoutWorkspace(d.Range)
	case d.to != nil && d.to.Kind == model.KindRegistry && specifier.IsPluginProtocol(d.Range):
		return bind.PluginRange(d.to, d.name)
	}
	return portable(d.name, d.Range)
}

// withoutWorkspace returns the version range in a workspace: range that names no member, on which every Bun fails.
// Yarn does not mind one in a peer.
func (p *project) withoutWorkspace(rng string) string {
	if versions := strings.TrimPrefix(rng, "workspace:"); versions != "" && p.Graph.Ranges.Get(versions) != nil {
		return versions
	}
	return "*"
}

// spellPath returns a range with the protocol that Bun has for the package, and the path from the dependent.
func (p *project) spellPath(from *graph.Package, rng string, to *graph.Package) string {
	path, wantedProtocol := to.Dir(), "file"
	if to.Kind == model.KindLocalTarball {
		path = to.Entry.Resolved
	} else if p.Target.Kind(to.Kind) == model.KindLink {
		wantedProtocol = "link"
	}
	protocol, written, _ := specifier.Path(rng)
	isGlobalLink := protocol == "link" && written != release.Dotted(written)
	if protocol == wantedProtocol && specifier.Join(from.Dir(), written) == path && !isGlobalLink {
		return rng
	}
	return wantedProtocol + ":" + release.Dotted(specifier.Rel(from.Dir(), path))
}

// spellWorkspace returns a workspace: range by which Bun finds the member that Berry found by rng.
func (p *project) spellWorkspace(f *findings, from *graph.Package, name, rng string, to *graph.Package) string {
	selector := strings.TrimPrefix(rng, "workspace:")
	version := semver.Parse(to.Version)
	versions := p.Graph.Ranges.Get(selector)
	isFound := true
	switch {
	case name != to.Name: // Berry's path starts at the root, and Bun's at the dependent
		isFound = specifier.Join(from.Dir(), selector) == to.Dir()
	case selector == "^" || selector == "~" || versions.IsAny():
	case versions != nil:
		isFound = versions.Contains(version)
	case version == nil || version.Prerelease() != "": // old Bun reads a path as a range that any release meets
		isFound = !p.Target.IsOld()
		f.noteTooNew("a workspace: path leads to a member whose version is a prerelease or missing")
	}
	if isFound {
		return rng
	}
	return workspaceRange(from, name, to)
}

// workspaceRange returns a range that always links to the workspace.
func workspaceRange(from *graph.Package, name string, to *graph.Package) string {
	if name == to.Name && !to.IsRoot() {
		return "workspace:*"
	}
	return "workspace:" + release.Dotted(specifier.Rel(from.Dir(), to.Dir()))
}

// exactRange returns the range that only a dependency's registry package meets.
func exactRange(d dependency) string {
	if d.name == d.to.Name {
		return d.to.Version
	}
	return "npm:" + d.to.RecordID()
}

// isTag reports whether what is no version range is a dist-tag, and not a path or an address.
func isTag(rng string) bool { return !strings.ContainsAny(rng, ":/") && rng != "." && rng != ".." }
