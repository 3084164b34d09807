package bind

import (
	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/graph"
)

const unreferenced = "nothing depends on %s, so it is left out; if a plugin or a packageExtensions rule added it, " +
	"name it in the packageExtensions of the project's .yarnrc.yml"

// warnOfUnreferenced reports entries that nothing explains. Berry prunes its lockfile,
// so a plugin or an extension that we do not know has added them to some package.
func (y *berry) warnOfUnreferenced() {
	isReferenced := y.referencedOutsideTheWalk()
	for i := range y.g.Packages {
		p := &y.g.Packages[i]
		if y.isReached[i] || isReferenced[i] || p.Workspace != nil {
			continue
		}
		leadsToWorkspace := p.Dir() != "" && y.workspaceAt(p.Dir()) != nil // a path to a member is bound to the member
		if !leadsToWorkspace {
			y.warnings.Addf(diag.UnreferencedEntry, p.Source(), unreferenced, p.RecordID())
		}
	}
}

// referencedOutsideTheWalk marks what is needed by the entries whose lists the walk did not follow as they are:
// those that it did not reach, those of workspaces, and those with an injected node-gyp.
func (y *berry) referencedOutsideTheWalk() []bool {
	isReferenced := make([]bool, len(y.g.Packages))
	for i := range y.g.Packages {
		p := &y.g.Packages[i]
		wasFollowed := y.isReached[i] && p.Workspace == nil && !y.needsMeta(p)
		if p.Entry == nil || wasFollowed {
			continue
		}
		for _, d := range y.extend(listedInEntry(p), p) {
			if t, err := y.bind(p, d.name, d.wanted); err == nil {
				isReferenced[t.pkg.ID.Index()] = true
			}
		}
	}
	return isReferenced
}

func listedInEntry(p *graph.Package) []dependency {
	if p.Workspace == nil {
		return appendLocked(nil, p.Entry)
	}
	m := p.Entry.Manifest()
	return appendOfWorkspace(nil, &m)
}
