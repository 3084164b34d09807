package adapt

import (
	"yarn2bun/internal/base/jsonio"
	"yarn2bun/internal/npm/specifier"
)

// editRanges asks for each range that the earlier rules have changed, and for each dependency that an extension added.
func editRanges(p *project, pinned pins) (f findings) {
	for _, d := range p.declared {
		w := d.from.Workspace
		old, isDeclared := d.Group.In(&w.Manifest).Get(d.name)
		var reason string
		switch {
		case pinned[*d.Edge] && old != d.Range:
			reason = "Bun " + string(p.Target) + " chooses versions again in these workspaces, " +
				"and would take a higher one; Bun 1.5 does not"
		case isDeclared && old != d.Range:
			reason = reasonForRange(old)
		case !isDeclared && !d.Group.IsPeer():
			reason = "Bun does not apply packageExtensions to a workspace"
		default:
			continue
		}
		f.set(w.File, []string{d.Group.Field(), d.name}, jsonio.Quote(d.Range), reason)
	}
	return f
}

// reasonForRange says why a range gives way to another. It names no package, so that edits with one cause share it.
func reasonForRange(old string) string {
	protocol := specifier.Protocol(old)
	_, _, isPath := specifier.Path(old)
	switch {
	case protocol == "patch" || protocol == "portal" || protocol == "jsr" || specifier.IsPluginProtocol(old):
		return "Bun has no " + protocol + ": protocol"
	case protocol == "workspace":
		return "Bun would not find the workspace by the range as it was"
	case isPath:
		return "Bun would read the path otherwise than Yarn did"
	}
	return "Bun would not get what Yarn did from the range as it was"
}
