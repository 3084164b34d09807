package bind

import (
	"cmp"
	"slices"
	"strings"

	"yarn2bun/internal/graph"
	"yarn2bun/internal/npm/specifier"
	"yarn2bun/pkg/model"
)

// A peerBinder finds, among the packages that Yarn installed, the copy for each peer.
type peerBinder struct {
	*Binder
	// installed has the packages under each name that some package has for a peer.
	installed map[graph.Name][]*graph.Package
	// lastSearch has, by package, the number of the last search for suppliers that passed it.
	lastSearch []int32
	searches   int32
}

// bindPeers returns the peer edges of the packages.
func (b *Binder) bindPeers(reached []*graph.Package) []graph.Edge {
	count := 0
	for _, p := range reached {
		peers, optional := p.Peers()
		count += len(peers) + len(optional)
	}
	edges := make([]graph.Edge, 0, count)
	for _, p := range reached {
		edges = b.appendPeers(edges, p)
	}
	pb := &peerBinder{Binder: b, lastSearch: make([]int32, len(b.g.Packages))}
	pb.listInstalled(edges, reached)
	for i := range edges {
		pb.bind(&edges[i])
	}
	return edges
}

// appendPeers appends a package's peer edges, unbound. A name that is only marked optional is a peer for any version.
func (b *Binder) appendPeers(edges []graph.Edge, p *graph.Package) []graph.Edge {
	peers, optional := b.dialect.peers(p)
	for _, name := range optional {
		if !has(peers, name) {
			peers = append(slices.Clip(peers), model.Pair{Name: name, Value: "*"})
		}
	}
	for _, peer := range peers {
		if !specifier.ValidName(peer.Name) {
			continue
		}
		e := graph.Edge{From: p.ID, Name: b.g.Names.Number(peer.Name), Range: peer.Value, Group: graph.Peer}
		if slices.Contains(optional, peer.Name) {
			e.Group = graph.OptionalPeer
		}
		edges = append(edges, e)
	}
	return edges
}

func (pb *peerBinder) listInstalled(peers []graph.Edge, reached []*graph.Package) {
	isPeerName := make([]bool, pb.g.Names.Len())
	for i := range peers {
		isPeerName[peers[i].Name] = true
	}
	pb.installed = map[graph.Name][]*graph.Package{}
	note := func(name graph.Name, p *graph.Package) {
		if isPeerName[name] && !slices.Contains(pb.installed[name], p) {
			pb.installed[name] = append(pb.installed[name], p)
		}
	}
	for _, member := range pb.g.Members {
		if name, ok := pb.g.Names.Lookup(member.Name); ok {
			note(name, member)
		}
	}
	for _, p := range reached {
		for _, e := range pb.g.Edges(p) {
			note(e.Name, pb.g.Package(e.To))
		}
	}
}

// bind gives a peer the highest copy within its range that Yarn may have given it.
func (pb *peerBinder) bind(e *graph.Edge) {
	p, isRequired := pb.g.Package(e.From), e.Group == graph.Peer
	isOutOfRange := func(held *graph.Package) bool { return !pb.accepts(e, held) }
	if own := pb.dependency(p, e.Name); own != nil {
		e.To, e.MetInYarn = own.ID, isRequired && !isOutOfRange(own)
		return
	}
	candidates := pb.installed[e.Name]
	if anyOutOfRange := slices.ContainsFunc(candidates, isOutOfRange); anyOutOfRange || len(candidates) > 1 {
		supplied, always := pb.suppliers(p, e.Name)
		// Where no dependent supplies it, Yarn's hoisting decides, and any copy may be the one.
		if always || !isRequired || !anyOutOfRange && len(supplied) > 0 {
			candidates = supplied
		}
	}
	var highest *graph.Package
	allInRange := true
	for _, held := range candidates {
		if isOutOfRange(held) {
			allInRange = false
		} else if highest == nil || graph.Compare(held, highest) > 0 {
			highest = held
		}
	}
	if highest == nil {
		e.Unmet = isRequired
		return
	}
	e.To, e.MetInYarn = highest.ID, isRequired && allInRange
}

// accepts reports whether a copy is within a peer's range.
func (pb *peerBinder) accepts(e *graph.Edge, held *graph.Package) bool {
	rng, _ := specifier.Catalog(pb.g.Settings.Catalogs, pb.g.NameOf(e), e.Range)
	if strings.HasPrefix(rng, "workspace:") {
		return held.Workspace != nil
	}
	return held.MeetsPeer(pb.g.Ranges.Get(specifier.Plain(rng)))
}

// suppliers returns the copies of a name that are nearest to p on the paths from
// the workspaces. always is false if some path has none.
func (pb *peerBinder) suppliers(p *graph.Package, name graph.Name) (copies []*graph.Package, always bool) {
	pb.searches++
	always = true
	text := pb.g.Names.Text(name)
	pending := pb.queue[:0]
	pending = append(pending, p.ID)
	for len(pending) > 0 {
		at := pb.g.Package(pending[len(pending)-1])
		pending = pending[:len(pending)-1]
		found := pb.dependency(at, name)
		switch {
		case found != nil:
		case at.Name == text && at != p && at != pb.root:
			found = at
		case at.Workspace != nil:
			found = cmp.Or(pb.dependency(pb.root, name), pb.members[text])
			always = always && found != nil
		default:
			pending = pb.appendUnseen(pending, pb.dependents.of(at))
		}
		if found != nil && !slices.Contains(copies, found) {
			copies = append(copies, found)
		}
	}
	return copies, always
}

// appendUnseen appends the packages that the current search has not passed yet.
func (pb *peerBinder) appendUnseen(pending, packages []graph.ID) []graph.ID {
	for _, id := range packages {
		if pb.lastSearch[id.Index()] != pb.searches {
			pb.lastSearch[id.Index()] = pb.searches
			pending = append(pending, id)
		}
	}
	return pending
}
