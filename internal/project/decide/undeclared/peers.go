package undeclared

import (
	"cmp"
	"slices"

	"yarn2bun/internal/npm/semver"
	"yarn2bun/internal/project/finding"
	"yarn2bun/pkg/model"
)

// Peer is a peer that Bun does not meet.
type Peer struct {
	// Dependent is the package that has the peer, and Folder is its name in node_modules.
	Dependent Package
	Folder    string
	Name      string
	Range     semver.Range
	// MetInYarn is true if the lockfile shows that Yarn met it. Otherwise only node_modules can tell.
	MetInYarn bool
	// Found is the version that Bun gives it, or "" for none.
	Found string
	// Workspace is the one in whose node_modules the dependent is.
	Workspace *model.Workspace
	// Dev means that only devDependencies lead to the dependent.
	Dev bool
}

// maxPeerTrials bounds the work for peers that no declaration mends, since each trial places the whole project.
const maxPeerTrials = 50

// mendPeers declares packages with which fewer peers are lost, and reports whether it found any. The root's come first
// and one at a time, since each may serve the members too.
func (s *declarer) mendPeers() bool {
	lost := s.lostPeers(s.layout)
	wasLost := map[peerKey]bool{}
	for _, peer := range lost {
		wasLost[peer.key()] = true
	}
	count := len(lost)
	try := func(added []Declaration) bool {
		left := 0
		isBetter := s.peerTrials < maxPeerTrials && s.try(added, func(layout Layout) bool {
			peers := s.lostPeers(layout)
			left = len(peers)
			return left <= count-len(added) && !slices.ContainsFunc(peers, func(p Peer) bool { return !wasLost[p.key()] })
		})
		if isBetter {
			count = left
		} else {
			s.peerTrials++
		}
		return isBetter
	}
	wanted := map[slot]Package{}
	for _, n := range s.open {
		wanted[n.slot()] = n.yarn
	}
	var ofMembers []Declaration
	isTaken := map[slot]bool{}
	for _, peer := range lost {
		switch d, ok := s.declarationForPeer(peer, wanted); {
		case !ok || isTaken[d.slot()]:
		case d.Workspace != s.Workspaces[0]:
			isTaken[d.slot()], ofMembers = true, append(ofMembers, d)
		case try([]Declaration{d}):
			return true
		}
	}
	inParts(ofMembers, try)
	return count < len(lost)
}

// A peerKey names a peer of one package in any layout.
type peerKey struct{ dependent, name string }

func (p Peer) key() peerKey { return peerKey{p.Dependent.String(), p.Name} }

func (p Peer) accepts(pkg Package) bool {
	return p.Range == nil || p.Range.Contains(semver.ParseLoose(pkg.Version))
}

// lostPeers returns the peers that Yarn met and a layout does not.
func (s *declarer) lostPeers(layout Layout) []Peer {
	return slices.DeleteFunc(layout.UnmetPeers(), func(peer Peer) bool {
		_, isMet := s.yarnsCopy(peer)
		return !peer.MetInYarn && !isMet
	})
}

// yarnsCopy returns what the dependent finds for a peer in Yarn's node_modules, if that is within the range.
func (s *declarer) yarnsCopy(peer Peer) (Package, bool) {
	if s.Skipped != "" || peer.Folder == "" {
		return Package{}, false
	}
	if dependent, _ := s.modules.find(peer.Workspace.Path, peer.Folder); !dependent.is(peer.Dependent) {
		return Package{}, false
	}
	found, isFound := s.modules.find(s.modules.nearest(peer.Workspace.Path, peer.Folder), peer.Name)
	return found, isFound && peer.accepts(found)
}

// reportLostPeers lists those that no declaration mends, and that have no warning of their own.
func (s *declarer) reportLostPeers() {
	for _, peer := range s.lostPeers(s.layout) {
		if yarn, _ := s.yarnsCopy(peer); !peer.MetInYarn {
			item := finding.PeerChanges.With(peer.Dependent.String(), peer.Name, yarn.Version, cmp.Or(peer.Found, "none"))
			s.Todos = append(s.Todos, item.At(model.Source{File: peer.Workspace.File}))
		}
	}
}

// declarationForPeer returns the copy that Yarn gave a peer: the one in its node_modules,
// or else the only one within the range. wanted has the versions that the workspaces' own code takes.
func (s *declarer) declarationForPeer(peer Peer, wanted map[slot]Package) (Declaration, bool) {
	w := peer.Workspace
	if s.isDeclared(w, peer.Name) {
		return Declaration{}, false
	}
	copies := slices.DeleteFunc(s.layout.Copies(peer.Name), func(p Package) bool { return !peer.accepts(p) })
	if yarn, isKnown := s.yarnsCopy(peer); isKnown {
		copies = slices.DeleteFunc(copies, func(p Package) bool { return !p.is(yarn) })
	}
	if own, isUsed := wanted[slot{w, peer.Name}]; len(copies) != 1 || isUsed && !own.is(copies[0]) {
		return Declaration{}, false
	}
	rng, ok := s.rangeFor(peer.Name, copies[0])
	return Declaration{
		Workspace: w, Name: peer.Name, Range: rng, Dev: s.isDev(w, peer.Name, peer.Dev),
		Version: copies[0].Version, Instead: peer.Found, Cause: peer.Dependent.String() + " has it as a peer",
	}, ok
}
