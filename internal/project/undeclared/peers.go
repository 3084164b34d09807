package undeclared

import (
	"slices"

	"yarn2bun/internal/npm/semver"
	"yarn2bun/pkg/model"
)

// Peer is a required peer that Yarn met and Bun does not.
type Peer struct {
	// Dependent names the package that has the peer.
	Dependent string
	Name      string
	Range     semver.Range
	// Found is the version that Bun gives it, or "" for none.
	Found string
	// Workspace is the one in whose node_modules the dependent is.
	Workspace *model.Workspace
	// Dev means that only devDependencies lead to the dependent.
	Dev bool
}

// maxPeerTrials bounds the work for peers that no declaration mends, since each trial places the whole project.
const maxPeerTrials = 50

// mendPeer declares one package with which fewer peers are lost, and reports whether it found one.
func (s *settler) mendPeer() bool {
	lost := s.layout.LostPeers()
	losesFewer := func(layout Layout) bool {
		left := layout.LostPeers()
		isNew := func(p Peer) bool { return !slices.ContainsFunc(lost, p.is) }
		return len(left) < len(lost) && !slices.ContainsFunc(left, isNew)
	}
	for _, peer := range lost {
		d, ok := s.declarationForPeer(peer)
		if !ok || s.peerTrials == maxPeerTrials {
			continue
		}
		if s.try([]Declaration{d}, losesFewer) {
			return true
		}
		s.peerTrials++
	}
	return false
}

func (p Peer) is(other Peer) bool { return p.Dependent == other.Dependent && p.Name == other.Name }

// declarationForPeer returns the copy that Yarn gave a peer: the one that it put where the dependent's workspace
// finds it, or else the only one within the range.
func (s *settler) declarationForPeer(peer Peer) (Declaration, bool) {
	w := peer.Workspace
	if s.isDeclared(w, peer.Name) {
		return Declaration{}, false
	}
	copies := slices.DeleteFunc(s.layout.Copies(peer.Name), func(p Package) bool {
		return peer.Range != nil && !peer.Range.Contains(semver.ParseLoose(p.Version))
	})
	if yarn, _ := newModules(s.Root).find(w.Path, peer.Name); s.Skipped == "" && slices.ContainsFunc(copies, yarn.is) {
		copies = slices.DeleteFunc(copies, func(p Package) bool { return !p.is(yarn) })
	}
	if len(copies) != 1 || s.wouldChangeNeed(w, peer.Name, copies[0]) {
		return Declaration{}, false
	}
	rng, ok := s.rangeFor(peer.Name, copies[0])
	return Declaration{
		Workspace: w, Name: peer.Name, Range: rng, Dev: s.isDev(w, peer.Name, peer.Dev),
		Version: copies[0].Version, Instead: peer.Found, Cause: peer.Dependent + " has it as a peer",
	}, ok
}

// wouldChangeNeed reports whether the workspace's own code takes another version of the name.
func (s *settler) wouldChangeNeed(w *model.Workspace, name string, p Package) bool {
	return slices.ContainsFunc(s.open, func(n *need) bool { return n.workspace == w && n.name == name && !n.yarn.is(p) })
}
