package bind

import (
	"cmp"
	"slices"
	"strings"

	"yarn2bun/internal/npm/specifier"
	"yarn2bun/internal/stream"
	"yarn2bun/pkg/model"
)

// A peerBinder finds, among the packages that Yarn installed, the copy for each peer.
type peerBinder struct {
	*Binder
	// installed has the packages under each name that some package has for a peer.
	installed map[string][]*stream.Package
	visited   []int // by Index: the last search that passed the package
	searches  int
}

func newPeerBinder(b *Binder, reached []*stream.Package) *peerBinder {
	pb := &peerBinder{Binder: b, installed: map[string][]*stream.Package{}, visited: make([]int, len(b.nodes))}
	for _, p := range reached {
		peers, optional := b.dialect.peers(p)
		for _, peer := range peers {
			pb.installed[peer.Name] = nil
		}
		for _, name := range optional {
			pb.installed[name] = nil
		}
	}
	note := func(name string, p *stream.Package) {
		if list, isPeer := pb.installed[name]; isPeer && !slices.Contains(list, p) {
			pb.installed[name] = append(list, p)
		}
	}
	for _, member := range b.Members {
		note(member.Name, member)
	}
	for _, p := range reached {
		for i := range b.nodes[p.Index].edges {
			note(b.nodes[p.Index].edges[i].Name, b.nodes[p.Index].edges[i].to)
		}
	}
	return pb
}

// append appends the package's peer edges. A name that is only marked optional is a peer for any version.
func (pb *peerBinder) append(edges []*model.Edge, p *stream.Package) []*model.Edge {
	peers, optional := pb.dialect.peers(p)
	for _, name := range optional {
		if _, listed := peers.Get(name); !listed {
			peers = append(slices.Clip(peers), model.Pair{Name: name, Value: "*"})
		}
	}
	for _, peer := range peers {
		// Bun drops a registry package's peer that is also its dependency.
		if !specifier.ValidName(peer.Name) || p.Kind == model.KindRegistry && pb.dependency(p, peer.Name) != nil {
			continue
		}
		e := &model.Edge{From: p.ID, Name: peer.Name, Range: peer.Value, Group: model.Peer}
		if slices.Contains(optional, peer.Name) {
			e.Group = model.OptionalPeer
		}
		pb.bindPeer(e, p)
		edges = append(edges, e)
	}
	return edges
}

func (pb *peerBinder) bindPeer(e *model.Edge, p *stream.Package) {
	required := e.Group == model.Peer
	outOfRange := func(held *stream.Package) bool { return !pb.accepts(e, held) }
	if own := pb.dependency(p, e.Name); own != nil {
		e.To, e.MetInYarn = own.ID, required && !outOfRange(own)
		return
	}
	all := pb.installed[e.Name]
	candidates, met := all, len(all) > 0
	if slices.ContainsFunc(all, outOfRange) || len(all) > 1 {
		supplied, always := pb.suppliers(p, e.Name)
		// Where no dependent supplies it, Yarn's hoisting decides, and any copy may be the one.
		if always || !required || !slices.ContainsFunc(all, outOfRange) && len(supplied) > 0 {
			candidates = supplied
		}
		met = !slices.ContainsFunc(candidates, outOfRange)
	}
	candidates = slices.DeleteFunc(slices.Clone(candidates), outOfRange)
	if len(candidates) == 0 {
		e.Unmet = required
		return
	}
	e.To, e.MetInYarn = slices.MaxFunc(candidates, stream.Compare).ID, required && met
}

// accepts reports whether a copy is within a peer's range.
func (pb *peerBinder) accepts(e *model.Edge, held *stream.Package) bool {
	rng, _ := specifier.Catalog(pb.settings.Catalogs, e.Name, e.Range)
	if strings.HasPrefix(rng, "workspace:") {
		return held.Workspace != nil
	}
	return specifier.MeetsPeer(pb.ranges.Get(specifier.Plain(rng)), held.Kind, held.Semver())
}

// suppliers returns the copies of a name that are nearest to p on the paths from
// the workspaces. always is false if some path has none.
func (pb *peerBinder) suppliers(p *stream.Package, name string) (copies []*stream.Package, always bool) {
	pb.searches++
	always = true
	for pending := []*stream.Package{p}; len(pending) > 0; {
		at := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		found := pb.dependency(at, name)
		switch {
		case found != nil:
		case at.Name == name && at != p && at.ID != model.RootID:
			found = at
		case at.Workspace != nil:
			found = cmp.Or(pb.dependency(pb.index.Root(), name), pb.members[name])
			always = always && found != nil
		default:
			for _, dependent := range pb.nodes[at.Index].dependents {
				if pb.visited[dependent.Index] != pb.searches {
					pb.visited[dependent.Index], pending = pb.searches, append(pending, dependent)
				}
			}
		}
		if found != nil && !slices.Contains(copies, found) {
			copies = append(copies, found)
		}
	}
	return copies, always
}
