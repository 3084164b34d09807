package adapt

import (
	"slices"
	"strings"

	"yarn2bun/internal/base/jsonio"
	"yarn2bun/internal/bun/release"
	"yarn2bun/internal/npm/specifier"
	"yarn2bun/internal/stream"
	"yarn2bun/pkg/model"
)

const noPatchProtocol = "Bun has no patch: protocol"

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
func (a *adapter) spell(from *stream.Package, name, rng string, to *stream.Package) string {
	rng = portable(name, rng)
	protocol, written, isPath := specifier.Path(rng)
	switch {
	case to == nil:
	case to == a.root && a.Target.IsOld():
		return "file:" + specifier.Rel(from.Dir(), ".")
	case to == a.root && protocol != "file" && !strings.HasPrefix(rng, "workspace:."), to.Workspace != nil && isPath && protocol != "file":
		return workspaceRange(from, name, to)
	case to.Workspace != nil && to != a.root && strings.HasPrefix(rng, "workspace:"):
		return a.spellWorkspace(from, name, rng, to)
	case to.Kind == model.KindRegistry && specifier.IsPluginProtocol(rng):
		return to.PluginRange(name)
	case isPath && (to.Dir() != "" || to.Kind == model.KindLocalTarball):
		target, wantedProtocol := to.Dir(), "file"
		if to.Kind == model.KindLocalTarball {
			target = to.Entry.Resolved
		} else if a.Target.Kind(to.Kind) == model.KindLink {
			wantedProtocol = "link"
		}
		if protocol != wantedProtocol || specifier.Join(from.Dir(), written) != target || protocol == "link" && written != release.Dotted(written) {
			return wantedProtocol + ":" + release.Dotted(specifier.Rel(from.Dir(), target))
		}
	}
	return rng
}

// spellPeer returns the range of a workspace's peer without what Bun would fail on.
func (a *adapter) spellPeer(d dependency) string {
	member := a.byName[d.Name]
	switch {
	case member != nil && strings.HasPrefix(d.Range, "workspace:"):
		return a.spellWorkspace(d.from, d.Name, d.Range, member)
	case d.to != nil && d.to.Kind == model.KindRegistry && specifier.IsPluginProtocol(d.Range):
		return d.to.PluginRange(d.Name)
	}
	return portable(d.Name, d.Range)
}

// respell gives the workspaces' dependencies ranges that Bun reads as Yarn did.
func (a *adapter) respell() {
	tarballs := map[string]*stream.Package{} // Bun takes two with the same path as written for one
	for _, d := range a.declared {
		if d.Group.IsPeer() {
			d.Range = a.spellPeer(d)
			continue
		} else if d.Resolution != "" { // the range does not lead to the package
			d.Range = portable(d.Name, d.Range)
			continue
		}
		d.Range = a.spell(d.from, d.Name, d.Range, d.to)
		if _, written, isPath := specifier.Path(d.Range); isPath && d.to.Kind == model.KindLocalTarball {
			if other := tarballs[written]; other != nil && other != d.to {
				d.Range = "file:" + specifier.Rel(d.from.Dir(), ".") + "/" + d.to.Entry.Resolved
			} else {
				tarballs[written] = d.to
			}
		}
	}
}

// section returns the field of package.json that has a group, and its content.
func section(m *model.Manifest, group model.Group) (string, model.Pairs) {
	switch group {
	case model.Dev:
		return "devDependencies", m.DevDependencies
	case model.Optional:
		return "optionalDependencies", m.OptionalDependencies
	case model.Peer, model.OptionalPeer:
		return "peerDependencies", m.PeerDependencies
	}
	return "dependencies", m.Dependencies
}

// editRanges asks for each range that is no longer as declared.
func (a *adapter) editRanges() {
	for _, d := range a.declared {
		field, pairs := section(&d.from.Workspace.Manifest, d.Group)
		old, isDeclared := pairs.Get(d.Name)
		switch {
		case a.pinned[d.Edge] && old != d.Range:
			reason := "Bun " + string(a.Target) + " chooses versions again in these workspaces, and would take a higher one; Bun 1.5 does not"
			a.edit(d.from.Workspace.File, jsonio.Quote(d.Range), reason, field, d.Name)
		case isDeclared && old != d.Range:
			a.edit(d.from.Workspace.File, jsonio.Quote(d.Range), reasonForRange(old), field, d.Name)
		case !isDeclared && !d.Group.IsPeer():
			a.edit(d.from.Workspace.File, jsonio.Quote(d.Range), "Bun does not apply packageExtensions to a workspace", field, d.Name)
		}
	}
}

// reasonForRange says why a range gives way to another. It names no package, so that edits with one cause share it.
func reasonForRange(old string) string {
	protocol := specifier.Protocol(old)
	_, _, isPath := specifier.Path(old)
	switch {
	case protocol == "patch" || protocol == "portal" || protocol == "jsr" || specifier.IsPluginProtocol(old):
		return "Bun has no " + protocol + ": protocol"
	case protocol == "workspace":
		return "Bun would not find the workspace by the range as it was"
	case isPath:
		return "Bun would read the path otherwise than Yarn did"
	}
	return "Bun would not get what Yarn did from the range as it was"
}

// dropImpliedPeers leaves out, for Bun 1.2, the names that only peerDependenciesMeta has.
func (a *adapter) dropImpliedPeers() {
	if a.Target != release.V12 {
		return
	}
	a.Edges = slices.DeleteFunc(a.Edges, func(e *model.Edge) bool {
		if e.Group != model.OptionalPeer || e.Range != "*" {
			return false
		}
		peers, _ := a.Packages.Get(e.From).Peers()
		_, isDeclared := peers.Get(e.Name)
		return !isDeclared
	})
}

// excusePeers marks a workspace's unmet peer as optional for old Bun, which cannot load it otherwise.
func (a *adapter) excusePeers() {
	for _, d := range a.declared {
		if d.Unmet && a.Target.IsOld() {
			d.Group, d.Unmet = model.OptionalPeer, false
			a.edit(d.from.Workspace.File, "true", "Bun "+string(a.Target)+" would install a peer that Yarn did not", "peerDependenciesMeta", d.Name, "optional")
		}
	}
}
