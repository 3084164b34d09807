package adapt

import (
	"yarn2bun/internal/bun/release"
	"yarn2bun/internal/graph"
)

// dropImpliedPeers leaves out the names that only peerDependenciesMeta has, since Bun 1.2 does not take them for peers.
func dropImpliedPeers(p *project) (f findings) {
	if p.Target != release.V12 {
		return f
	}
	for from, e := range p.Graph.AllEdges() {
		if e.Group != graph.OptionalPeer || e.Range != "*" {
			continue
		}
		peers, _ := from.Peers()
		if _, isDeclared := peers.Get(p.Graph.NameOf(e)); !isDeclared {
			f.removed = append(f.removed, *e)
		}
	}
	return f
}

// markUnmetPeersOptional keeps old Bun from installing a workspace's peer that Yarn did not.
// It cannot load a lockfile in which a required one has no key.
func markUnmetPeersOptional(p *project) (f findings) {
	if !p.Target.IsOld() {
		return f
	}
	reason := "Bun " + string(p.Target) + " would install a peer that Yarn did not"
	for _, d := range p.declared {
		if !d.Unmet {
			continue
		}
		optional := *d.Edge
		optional.Group, optional.Unmet = graph.OptionalPeer, false
		f.changed = append(f.changed, edgeChange{d.Edge, optional})
		f.set(d.from.Workspace.File, []string{"peerDependenciesMeta", d.name, "optional"}, "true", reason)
	}
	return f
}
