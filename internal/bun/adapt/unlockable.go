package adapt

import (
	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/bun/release"
	"yarn2bun/internal/npm/specifier"
)

// An obstacle is why old Bun cannot lock a dependency.
type obstacle struct {
	// newest is the last target that has it.
	newest        release.Target
	cause, remedy string
}

// refuseUnlockable finds the dependencies that Bun 1.2 or 1.3 cannot lock, whatever the edits.
func refuseUnlockable(p *project) (f findings) {
	for _, d := range p.declared {
		o, ok := p.obstacleTo(d)
		switch {
		case !ok:
		case p.Target > o.newest:
			f.noteTooNew("the dependency " + d.name + " " + o.cause)
		default:
			remedy := "use a later Bun, or " + o.remedy + " and run `yarn install`"
			const cause = "%s@%s %s, which Bun %s cannot lock"
			problem := diag.Errorf(d.from.SourceOf(d.name), remedy, cause, d.name, d.Range, o.cause, p.Target)
			f.refuse(problem, "dependencies cannot be locked by Bun "+string(p.Target))
		}
	}
	return f
}

func (p *project) obstacleTo(d dependency) (o obstacle, ok bool) {
	if d.to == p.root && !d.Group.IsPeer() {
		return obstacle{release.V12, "is the root package", "move what it provides into a workspace"}, true
	}
	if d.from != p.root {
		return o, false
	}
	const takesName = "takes the name of the workspace in "
	if member := p.members[d.name]; member != nil {
		isOther := d.to != member
		if d.Group.IsPeer() {
			isOther = p.wouldLink(d, d.Range) == nil && specifier.Protocol(d.Range) == ""
		}
		if isOther {
			return obstacle{release.V13, takesName + member.Dir(), "give it a range that the workspace meets"}, true
		}
		if timesListed(p.root, d.name) > 1 {
			return obstacle{release.V13, "is a workspace that the root lists twice", "list it once"}, true
		}
	}
	aliased, _, _ := specifier.Alias(d.Range)
	if member := p.members[aliased]; member != nil && d.to != member {
		o = obstacle{release.V12, takesName + member.Dir(), "move the dependency into a workspace"}
		if member.Version != "" { // Bun 1.3 then takes the member off the root's list too
			o.newest = release.V13
		}
		return o, true
	}
	return o, false
}
