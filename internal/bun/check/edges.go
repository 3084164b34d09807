package check

import (
	"yarn2bun/internal/bun/bunlock"
	"yarn2bun/internal/npm/semver"
	"yarn2bun/internal/npm/specifier"
	"yarn2bun/internal/stream"
	"yarn2bun/pkg/model"
)

// compareEdges reports each dependency once, at the first key where it goes wrong.
func (c *comparison) compareEdges(p *stream.Package, sites []site) {
	seen := map[string]bool{}
	for _, e := range c.ours.Edges[p.Index] {
		switch {
		case e.Group == model.Peer && !e.Unmet && !c.lost[e]:
			c.comparePeer(p, e, sites)
		case !e.Group.IsPeer() && !seen[e.Name]:
			// An optional dependency that Yarn did not lock leads nowhere, so there is nothing to compare.
			if seen[e.Name] = true; !e.Bundled && e.To != "" {
				c.Dependencies++
				c.compareEdge(p, e, sites)
			}
		}
	}
	for _, s := range sites {
		for _, dep := range regular(&s.Manifest) {
			if found := s.at.Find(dep.Name); found != nil && !seen[dep.Name] && !found.Held.Bundled {
				seen[dep.Name] = true
				c.add(p, Difference{Kind: Version, Name: dep.Name, Range: dep.Value, Bun: label(found.Held), Key: s.at.Key})
			}
		}
	}
}

func (c *comparison) compareEdge(p *stream.Package, e *model.Edge, sites []site) {
	to := c.ours.Get(e.To)
	for _, s := range sites {
		d := Difference{Kind: Version, Name: e.Name, Range: e.Range, Yarn: c.Target.Resolution(to, ""), Key: s.at.Key}
		if _, isListed := regular(&s.Manifest).Get(e.Name); isListed && s.at.Find(e.Name) != nil {
			held := s.at.Find(e.Name).Held
			if d.Bun = label(held); c.theirIdentity(held) == c.identity(to) {
				continue
			}
		}
		c.add(p, d)
		return
	}
}

func (c *comparison) comparePeer(p *stream.Package, e *model.Edge, sites []site) {
	for _, s := range sites {
		d := Difference{Kind: Peer, Name: e.Name, Range: e.Range, Yarn: e.To, Key: s.at.Key}
		if found := s.at.Find(e.Name); found != nil {
			if d.Bun = label(found.Held); specifier.MeetsPeer(c.ours.PeerRange(e), "", c.version(found.Held)) {
				continue
			}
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
