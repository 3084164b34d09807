package check

import (
	"yarn2bun/internal/bun/bunlock"
	"yarn2bun/internal/graph"
	"yarn2bun/internal/npm/semver"
	"yarn2bun/internal/npm/specifier"
)

// compareEdges reports each dependency once, at the first key where it goes wrong.
func (c *comparison) compareEdges(p *graph.Package, sites []site) {
	seen := map[string]bool{}
	edges := c.ours.Edges(p)
	for i := range edges {
		e := &edges[i]
		name := c.ours.NameOf(e)
		switch {
		case e.Group == graph.Peer && !e.Unmet && !c.lost[e]:
			c.comparePeer(p, e, sites)
		case !e.Group.IsPeer() && !seen[name]:
			seen[name] = true
			// An optional dependency that Yarn did not lock leads nowhere, so there is nothing to compare.
			if !e.Bundled && e.To != graph.None {
				c.Dependencies++
				c.compareEdge(p, e, sites)
			}
		}
	}
	for _, s := range sites {
		for _, dep := range regular(&s.Manifest) {
			if found := s.at.Find(dep.Name); found != nil && !seen[dep.Name] && !found.Held.Bundled {
				seen[dep.Name] = true
				c.add(p, Difference{Kind: Version, Name: dep.Name, Range: dep.Value, Bun: label(found.Held), Key: s.at.Key()})
			}
		}
	}
}

func (c *comparison) compareEdge(p *graph.Package, e *graph.Edge, sites []site) {
	name, to := c.ours.NameOf(e), c.ours.Package(e.To)
	for _, s := range sites {
		found := s.at.Find(name)
		isInstalled := found != nil && has(regular(&s.Manifest), name)
		if isInstalled && c.theirIdentity(found.Held) == c.identity(to) {
			continue
		}
		d := Difference{Kind: Version, Name: name, Range: e.Range, Yarn: c.Target.Resolution(to, ""), Key: s.at.Key()}
		if isInstalled {
			d.Bun = label(found.Held)
		}
		c.add(p, d)
		return
	}
}

func (c *comparison) comparePeer(p *graph.Package, e *graph.Edge, sites []site) {
	name := c.ours.NameOf(e)
	for _, s := range sites {
		found := s.at.Find(name)
		if found != nil && specifier.MeetsPeer(c.ours.PeerRange(e), "", c.version(found.Held)) {
			continue
		}
		d := Difference{Kind: Peer, Name: name, Range: e.Range, Key: s.at.Key()}
		if to := c.ours.Package(e.To); to != nil {
			d.Yarn = to.RecordID()
		}
		if found != nil {
			d.Bun = label(found.Held)
		}
		c.add(p, d)
		return
	}
}

// version returns the version of one of bun.lock's packages, or nil if the file does not say.
func (c *comparison) version(p *bunlock.Package) *semver.Version {
	if sites := c.sites[p.Source]; len(sites) > 0 {
		return semver.Parse(sites[0].Version)
	}
	return semver.Parse(p.Source)
}
