package graph

import (
	"slices"
	"strings"

	"yarn2bun/internal/npm/semver"
	"yarn2bun/internal/npm/specifier"
	"yarn2bun/pkg/model"
)

// This file has the facts behind our own edits of ranges. Adapting makes the edits,
// and binding must recognise them when the project is converted again.

// PluginRange returns the range that stands for a plugin's protocol, where the registry package is installed as name.
// For "backstage:^" that is the range which Backstage's plugin publishes, and otherwise the exact version.
func (p *Package) PluginRange(name string) string {
	if name != p.Name {
		return "npm:" + p.RecordID()
	}
	for _, key := range p.Entry.Patterns {
		_, params, isBackstage := strings.Cut(key, "@backstage:^::")
		rng := "^" + specifier.Param(params, "npm")
		if isBackstage && semver.ParseRange(rng).Contains(p.Semver()) {
			return rng
		}
	}
	return p.Version
}

// TimesListed returns in how many groups of dependencies a workspace has a name.
func (p *Package) TimesListed(name string) (times int) {
	for _, group := range []Group{Prod, Dev, Optional, Peer} {
		if _, isListed := group.In(&p.Workspace.Manifest).Get(name); isListed {
			times++
		}
	}
	return times
}

// LooksChangedToOldBun reports whether Bun 1.2 and 1.3 take a member for changed whatever bun.lock says. They do if
// it has a script that an install runs, lists another member twice, or has one for a peer outside its range.
// removed are the names that an edit takes out of its devDependencies.
func (p *Package) LooksChangedToOldBun(members map[string]*Package, removed []string) bool {
	w := p.Workspace
	if w.HasLifecycleScript {
		return true
	}
	isListedTwice := func(dep model.Pair) bool {
		if members[dep.Name] == nil {
			return false
		}
		if slices.Contains(removed, dep.Name) {
			return p.TimesListed(dep.Name) > 2
		}
		return p.TimesListed(dep.Name) > 1
	}
	isOutOfRange := func(peer model.Pair) bool {
		member := members[peer.Name]
		return member != nil && !member.MeetsPeer(semver.ParseRange(peer.Value))
	}
	for _, group := range []Group{Prod, Dev, Optional} {
		if slices.ContainsFunc(group.In(&w.Manifest), isListedTwice) {
			return true
		}
	}
	return slices.ContainsFunc(w.PeerDependencies, isOutOfRange)
}
