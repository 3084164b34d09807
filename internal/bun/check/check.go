// Package check compares the meaning of a bun.lock with what Yarn locks. Layout does not count.
package check

import (
	"cmp"
	"slices"

	"yarn2bun/internal/bun/bunlock"
	"yarn2bun/internal/bun/release"
	"yarn2bun/internal/keytree"
	"yarn2bun/internal/stream"
	"yarn2bun/pkg/model"
)

// Kind is a sort of difference.
type Kind string

// The kinds.
const (
	Version  Kind = "version"
	Missing  Kind = "missing"
	Added    Kind = "added"
	Hash     Kind = "hash"
	Patch    Kind = "patch"
	Metadata Kind = "metadata"
	Peer     Kind = "peer"
)

// kinds is the order of a report.
var kinds = []Kind{Version, Missing, Added, Hash, Patch, Metadata, Peer}

// Difference is one way in which bun.lock is not what Yarn locks. docs/commands.md has the fields.
type Difference struct {
	Kind    Kind     `json:"kind"`
	Package string   `json:"package"`
	Name    string   `json:"name,omitempty"`
	Range   string   `json:"range,omitempty"`
	Yarn    string   `json:"yarn,omitempty"`
	Bun     string   `json:"bun,omitempty"`
	Key     string   `json:"key,omitempty"`
	Path    []string `json:"path,omitempty"`
}

// Report is the result of a comparison.
type Report struct {
	Differences            []Difference
	Packages, Dependencies int
}

type place = keytree.Place[*bunlock.Package]

// A site is a package of bun.lock, and a place from which it looks for dependencies.
type site struct {
	*bunlock.Package
	at *place
}

type comparison struct {
	Report
	ours   *stream.Placed
	theirs *bunlock.Lockfile
	target release.Target
	// sites has what Bun would install, by identity.
	sites map[string][]site
	// via has, for each package that Yarn installs, its dependent on a shortest path from a workspace.
	via map[*stream.Package]*stream.Package
	// lost has the peers that our own keys do not meet, for which no bun.lock is to blame.
	lost map[*model.Edge]bool
}

// Compare reports how theirs differs from ours.
func Compare(ours *stream.Placed, theirs *bunlock.Lockfile) *Report {
	c := &comparison{ours: ours, theirs: theirs, target: release.Target(ours.Layout.Bun)}
	c.findSites()
	c.lost = map[*model.Edge]bool{}
	for _, peer := range ours.UnmetPeers() {
		c.lost[peer.Edge] = true
	}
	known := map[string]bool{}
	ours.Each(func(p *stream.Package, _ *stream.Place) { known[c.identity(p)] = true })
	for _, p := range c.installed() {
		c.Packages++
		if sites := c.sites[c.identity(p)]; len(sites) == 0 {
			c.add(p, Difference{Kind: Missing})
		} else {
			c.compareEdges(p, sites)
			c.compareFields(p, sites)
		}
	}
	for id, sites := range c.sites {
		if !known[id] {
			c.Differences = append(c.Differences, Difference{Kind: Added, Package: label(sites[0].Package), Key: sites[0].at.Key})
		}
	}
	slices.SortStableFunc(c.Differences, func(a, b Difference) int {
		return cmp.Or(slices.Index(kinds, a.Kind)-slices.Index(kinds, b.Kind), cmp.Compare(a.Package, b.Package), cmp.Compare(a.Name, b.Name))
	})
	return &c.Report
}

// installed returns Yarn's packages breadth first. What comes inside another's tarball is left out.
func (c *comparison) installed() []*stream.Package {
	queue := slices.Clone(c.ours.Workspaces)
	c.via = map[*stream.Package]*stream.Package{}
	for i := 0; i < len(queue); i++ {
		for _, e := range c.ours.Edges[queue[i].Index] {
			if to := c.ours.Get(e.To); !e.Group.IsPeer() && !e.Bundled && to.Workspace == nil && c.via[to] == nil {
				c.via[to], queue = queue[i], append(queue, to)
			}
		}
	}
	return queue
}

// findSites walks bun.lock from its workspaces, since Bun installs no entry that nothing reaches.
func (c *comparison) findSites() {
	queue := []site{{c.theirs.Workspaces[0], c.theirs.Tree.Top}}
	for _, w := range c.theirs.Workspaces[1:] {
		queue = append(queue, site{w, c.theirs.Tree.Member(w.Name, func(held *bunlock.Package) bool { return held.Source == w.Source })})
	}
	c.sites = map[string][]site{}
	seen := map[*place]bool{}
	for i := 0; i < len(queue); i++ {
		s := queue[i]
		id := c.theirIdentity(s.Package)
		c.sites[id] = append(c.sites[id], s)
		for _, dep := range slices.Concat(s.Dependencies, s.DevDependencies, s.OptionalDependencies, s.PeerDependencies) {
			if found := s.at.Find(dep.Name); found != nil && !seen[found] && !found.Held.Bundled && !isWorkspace(found.Held) {
				seen[found], queue = true, append(queue, site{found.Held, found})
			}
		}
	}
}

func (c *comparison) add(p *stream.Package, d Difference) {
	d.Package = p.Label()
	for ; p != nil; p = c.via[p] {
		d.Path = append(d.Path, p.Label())
	}
	slices.Reverse(d.Path)
	c.Differences = append(c.Differences, d)
}
