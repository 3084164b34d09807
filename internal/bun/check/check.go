// Package check answers two questions about a bun.lock: whether it means what Yarn locks, and whether Bun would
// install it frozen. Layout counts for neither. The files named refusal*.go answer the second question.
package check

import (
	"cmp"
	"slices"

	"yarn2bun/internal/bun/bunlock"
	"yarn2bun/internal/bun/release"
	"yarn2bun/internal/graph"
)

// Kind is a sort of difference.
type Kind string

// The kinds.
const (
	Refused  Kind = "refused"
	Version  Kind = "version"
	Missing  Kind = "missing"
	Added    Kind = "added"
	Hash     Kind = "hash"
	Patch    Kind = "patch"
	Metadata Kind = "metadata"
	Peer     Kind = "peer"
)

// Kinds is the order of a report.
var Kinds = []Kind{Refused, Version, Missing, Added, Hash, Patch, Metadata, Peer}

// Difference is one way in which bun.lock is not what Yarn locks, or one reason for Bun to refuse it.
// docs/commands.md has the fields.
type Difference struct {
	Kind    Kind     `json:"kind"`
	Package string   `json:"package,omitempty"`
	Name    string   `json:"name,omitempty"`
	Range   string   `json:"range,omitempty"`
	Yarn    string   `json:"yarn,omitempty"`
	Bun     string   `json:"bun,omitempty"`
	Key     string   `json:"key,omitempty"`
	Path    []string `json:"path,omitempty"`
	Cause   Cause    `json:"cause,omitempty"`
	Line    int      `json:"line,omitempty"`
	Detail  string   `json:"detail,omitempty"`
}

// Report is the result of a comparison.
type Report struct {
	Differences            []Difference
	Packages, Dependencies int
	Target                 release.Target
	// NeedsEdits means that the project lacks edits which yarn2bun --fix makes.
	NeedsEdits bool
}

type comparison struct {
	Report
	ours    *graph.Graph
	theirs  *bunlock.Lockfile
	project Project
	// sites has what Bun would install, by identity.
	sites map[string][]site
	// via has, for each package that Yarn installs, its dependent on a shortest path from a workspace.
	via map[*graph.Package]*graph.Package
	// lost has the peers that our own keys do not meet, for which no bun.lock is to blame.
	lost map[*graph.Edge]bool
}

// Compare reports why the target would refuse theirs in the project, and how it differs from ours.
func Compare(ours *graph.Graph, theirs *bunlock.Lockfile, project Project, target release.Target) *Report {
	c := &comparison{ours: ours, theirs: theirs, project: project}
	c.Target, c.NeedsEdits = target, len(project.Edits) > 0
	c.findSites()
	c.lost = map[*graph.Edge]bool{}
	for _, peer := range ours.UnmetPeers() {
		c.lost[peer.Edge] = true
	}
	known := map[string]bool{}
	for p := range ours.Places() {
		known[c.identity(p)] = true
	}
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
			c.Differences = append(c.Differences, Difference{Kind: Added, Package: label(sites[0].Package), Key: sites[0].at.Key()})
		}
	}
	slices.SortStableFunc(c.Differences, func(a, b Difference) int {
		byKind := slices.Index(Kinds, a.Kind) - slices.Index(Kinds, b.Kind)
		return cmp.Or(byKind, cmp.Compare(a.Package, b.Package), cmp.Compare(a.Name, b.Name))
	})
	c.Differences = append(findRefusals(project, theirs, target), c.Differences...)
	return &c.Report
}

// installed returns Yarn's packages breadth first. What comes inside another's tarball is left out.
func (c *comparison) installed() []*graph.Package {
	queue := c.ours.RootAndMembers()
	c.via = map[*graph.Package]*graph.Package{}
	for i := 0; i < len(queue); i++ {
		for _, e := range c.ours.Edges(queue[i]) {
			to := c.ours.Package(e.To)
			if to == nil || e.Group.IsPeer() || e.Bundled {
				continue
			}
			if to.Workspace == nil && c.via[to] == nil {
				c.via[to], queue = queue[i], append(queue, to)
			}
		}
	}
	return queue
}

// findSites indexes what Bun would install. What comes inside another's tarball is left out.
func (c *comparison) findSites() {
	c.sites = map[string][]site{}
	isOwn := func(p *bunlock.Package) bool { return !p.Bundled }
	for _, s := range reachWhere(workspaceSites(c.theirs), isOwn) {
		id := c.theirIdentity(s.Package)
		c.sites[id] = append(c.sites[id], s)
	}
}

func (c *comparison) add(p *graph.Package, d Difference) {
	d.Package = p.Label()
	for ; p != nil; p = c.via[p] {
		d.Path = append(d.Path, p.Label())
	}
	slices.Reverse(d.Path)
	c.Differences = append(c.Differences, d)
}
