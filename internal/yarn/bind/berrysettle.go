package bind

import (
	"slices"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/stream"
	"yarn2bun/pkg/model"
)

func (d *berry) settle() {
	d.warnOfOrphans()
	var bundlers []string
	for _, p := range d.retrace() {
		if p.Workspace != nil {
			continue
		}
		peers, _ := d.peers(p)
		bundled := p.Bundled()
		edges := d.nodes[p.Index].edges
		for i := range edges {
			if _, isPeer := peers.Get(edges[i].Name); isPeer {
				d.preferSupplied(p, &edges[i])
			}
		}
		if len(bundled) > 0 && slices.ContainsFunc(edges, func(e edge) bool { return slices.Contains(bundled, e.Name) }) {
			bundlers = append(bundlers, p.ID)
		}
	}
	if len(bundlers) > 0 {
		d.Warnings.Addf(diag.BundledCopy, model.Source{}, "Berry replaces bundled dependencies with the locked versions, and Bun keeps the copies inside the tarball, which may be older: %s", diag.Some(bundlers))
	}
}

// preferSupplied binds a dependency that is also a peer: Berry uses the dependent's copy if there is one.
func (d *berry) preferSupplied(p *stream.Package, e *edge) {
	var copies []*stream.Package
	seen := map[*stream.Package]bool{p: true}
	var climb func(*stream.Package)
	climb = func(child *stream.Package) {
		for _, parent := range d.nodes[child.Index].dependents {
			found := d.dependency(parent, e.Name)
			peers, _ := d.peers(parent)
			if _, passesOn := peers.Get(e.Name); found == nil && parent.Name == e.Name {
				// Whether a workspace serves as the peer of its own dependency turns on Berry's linker.
				if found = parent; parent.Workspace != nil && !slices.Contains(copies, e.to) {
					copies = append(copies, e.to)
				}
			} else if found == nil && passesOn && parent.Workspace == nil {
				if !seen[parent] {
					seen[parent] = true
					climb(parent)
				}
				continue
			} else if found == nil {
				found = e.to
			}
			if !slices.Contains(copies, found) {
				copies = append(copies, found)
			}
		}
	}
	climb(p)
	if len(copies) == 1 && copies[0] != e.to {
		e.to, e.Resolution = copies[0], ""
	} else if len(copies) > 1 {
		d.Warnings.Addf(diag.OneEdgeSet, p.Source(), "%s takes %s from its dependents, which have different versions of it; Bun gives it %s everywhere. Bring them to one version to keep it shared", p.ID, e.Name, e.to.Label())
	}
}

// warnOfOrphans reports entries that nothing explains. Berry prunes its lockfile,
// so a plugin or an extension that we do not know has added them to some package.
func (d *berry) warnOfOrphans() {
	referred := make([]bool, len(d.nodes))
	refer := func(p *stream.Package, list []edge) {
		for _, e := range list {
			if t, err := d.bind(p, e.Name, e.wanted); err == nil {
				referred[t.pkg.Index] = true
			}
		}
	}
	for _, p := range d.index.All {
		if reached := d.nodes[p.Index].reached; p.Entry != nil && (!reached || p.Workspace != nil || d.needsMeta(p)) {
			refer(p, d.extend(appendGroups(nil, p, &p.Entry.Manifest), p))
		}
	}
	for _, p := range d.index.All {
		leadsToWorkspace := p.Dir() != "" && d.workspaceAt(p.Dir()) != nil // a path to a member is bound to the member
		if !d.nodes[p.Index].reached && !referred[p.Index] && !leadsToWorkspace && p.Workspace == nil {
			d.Warnings.Addf(diag.UnreferencedEntry, p.Source(), "nothing depends on %s, so it is left out; if a plugin or a packageExtensions rule added it, name it in the packageExtensions of the project's .yarnrc.yml", p.ID)
		}
	}
}
