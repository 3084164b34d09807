package check

import (
	"cmp"
	"path"
	"slices"
	"strings"

	"yarn2bun/internal/bun/bunlock"
	"yarn2bun/internal/bun/release"
	"yarn2bun/internal/graph"
	"yarn2bun/internal/npm/integrity"
	"yarn2bun/pkg/model"
)

// compareFields reports the hash, patch and metadata of the first entry that differs in each.
func (c *comparison) compareFields(p *graph.Package, sites []site) {
	if p.Workspace != nil {
		return // Bun reads a workspace from disk
	}
	reported := map[string]bool{}
	for _, s := range sites {
		for _, d := range append(c.compareHash(p, s), c.compareMetadata(p, s)...) {
			if !reported[d.Name] {
				reported[d.Name] = true
				d.Key = s.at.Key()
				c.add(p, d)
			}
		}
	}
	c.comparePatch(p, sites[0])
}

// comparePatch also looks at package.json, since Bun applies only the patches that it lists.
func (c *comparison) comparePatch(p *graph.Package, s site) {
	id := c.Target.Resolution(p, "")
	ours, _ := c.ours.Layout.PatchedDependencies.Get(id)
	theirs, _ := c.theirs.PatchedDependencies.Get(label(s.Package))
	switch {
	case path.Clean(ours) != path.Clean(theirs):
		c.add(p, Difference{Kind: Patch, Yarn: ours, Bun: theirs})
	case ours != "" && !has(c.project.Settings.PatchedDependencies, id):
		detail := p.Label() + " would be installed without its patch, since package.json does not list " + ours
		c.add(p, Difference{Kind: Patch, Yarn: ours, Detail: detail})
	}
}

// compareHash lets hashes of different algorithms pass, since neither says anything about the other.
func (c *comparison) compareHash(p *graph.Package, s site) []Difference {
	hash := p.Integrity()
	isLost := hash != "" && integrity.Strongest(s.Integrity) == "" && (p.Kind == model.KindRegistry || c.Target != release.V12)
	if isLost || integrity.Contradicts(hash, s.Integrity) || integrity.Contradicts(p.Entry.Integrity, s.Integrity) {
		return []Difference{{Kind: Hash, Yarn: hash, Bun: s.Integrity}}
	}
	return nil
}

func (c *comparison) compareMetadata(p *graph.Package, s site) (differences []Difference) {
	if p.Meta.Missing {
		return nil
	}
	compare := func(field string, ours, theirs []string) {
		if !slices.Equal(ours, theirs) {
			d := Difference{Kind: Metadata, Name: field, Yarn: strings.Join(ours, ", "), Bun: strings.Join(theirs, ", ")}
			differences = append(differences, d)
		}
	}
	m := p.Manifest()
	compare("bin", commands(p.Name, &m), commands(p.Name, &s.Manifest))
	if p.Kind == model.KindRegistry {
		os, cpu, libc := bunlock.Platforms(&m)
		theirOS, theirCPU, theirLibc := bunlock.Platforms(&s.Manifest)
		compare("os", os, theirOS)
		compare("cpu", cpu, theirCPU)
		if !c.Target.IsOld() {
			compare("libc", libc, theirLibc)
		}
	}
	var peers, kept []string
	for _, e := range c.ours.Edges(p) {
		name := c.ours.NameOf(&e)
		if !e.Group.IsPeer() || !has(m.PeerDependencies, name) {
			continue
		}
		peers = append(peers, name)
		if has(s.PeerDependencies, name) {
			kept = append(kept, name)
		}
	}
	compare("peerDependencies", peers, kept)
	return differences
}

// commands returns each command with its file, however the manifest spells them.
func commands(name string, m *model.Manifest) (list []string) {
	all := m.Bin.Commands
	if file := cmp.Or(m.Bin.Path, m.BinDir); len(all) == 0 && file != "" {
		all = model.Pairs{{Name: name, Value: file}}
	}
	for _, command := range all {
		list = append(list, path.Base(command.Name)+" ("+path.Clean(command.Value)+")")
	}
	slices.Sort(list)
	return list
}
