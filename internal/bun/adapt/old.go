package adapt

import (
	"slices"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/bun/release"
	"yarn2bun/internal/npm/specifier"
	"yarn2bun/internal/stream"
)

// checkOldBun finds the dependencies that 1.2 or 1.3 cannot lock, whatever the edits.
func (a *adapter) checkOldBun() {
	twice := a.root.ListedTwice()
	for _, d := range a.declared {
		member := a.byName[d.Name]
		isOther := member != d.to
		if d.Group.IsPeer() {
			isOther = a.wouldLink(d, d.Range) == nil && specifier.Protocol(d.Range) == ""
		}
		aliased, _, _ := specifier.Alias(d.Range)
		switch {
		case d.to == a.root && !d.Group.IsPeer():
			a.refuseOld(release.V12, d, "is the root package", "move what it provides into a workspace")
		case d.from != a.root:
		case member != nil && isOther:
			a.refuseOld(release.V13, d, "takes the name of the workspace in "+member.Dir(), "give it a range that the workspace meets")
		case member != nil && slices.Contains(twice, d.Name):
			a.refuseOld(release.V13, d, "is a workspace that the root lists twice", "list it once")
		case a.byName[aliased] != nil && d.to != a.byName[aliased]:
			a.refuseOld(release.V12, d, "takes the name of the workspace in "+a.byName[aliased].Dir(), "move the dependency into a workspace")
		}
	}
}

// refuseOld rules out a dependency for the targets up to newest.
func (a *adapter) refuseOld(newest release.Target, d dependency, cause, remedy string) {
	if a.Target > newest {
		a.tooNew("the dependency " + d.Name + " " + cause)
	} else {
		a.faults = append(a.faults, diag.Errorf(d.from.SourceOf(d.Name), "use a later Bun, or "+remedy+" and run `yarn install`",
			"%s@%s %s, which Bun %s cannot lock", d.Name, d.Range, cause, a.Target))
	}
}

// checkTarball refuses a tarball whose URL Bun takes for a git repository. No edit of the range helps.
func (a *adapter) checkTarball(p *stream.Package) {
	if a.Target.TakesForRepository(p.Entry.Resolved) {
		const remedy = "download the tarball, depend on it with file:, then run `yarn install`"
		a.faults = append(a.faults, diag.Errorf(p.Source(), remedy, "Bun %s takes the URL of %s for a git repository", a.Target, p.ID))
	} else if release.V12.TakesForRepository(p.Entry.Resolved) {
		a.tooNew("Bun 1.2 takes the URL of " + p.Name + " for a git repository")
	}
}
