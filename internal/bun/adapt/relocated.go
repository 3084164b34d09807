package adapt

import (
	"path"
	"strings"

	"yarn2bun/internal/npm/specifier"
	"yarn2bun/pkg/model"
)

// followRelocatedURLs gives a dependency on a URL the address that --relocate has moved its file or repository to.
// Bun would write that range itself, and go back to the old host at the next update.
func followRelocatedURLs(p *project) (f findings) {
	for _, e := range p.Graph.AllEdges() {
		to := p.Graph.Package(e.To)
		if to == nil || to.Kind != model.KindTarball && to.Kind != model.KindGit || e.Resolution != "" || e.Group.IsPeer() {
			continue
		}
		old, fragment, hasFragment := strings.Cut(e.Range, "#")
		if !isMoved(strings.TrimPrefix(old, "git+"), strings.TrimPrefix(to.Entry.Resolved, "git+")) {
			continue
		}
		if hasFragment {
			fragment = "#" + fragment
		}
		f.changeRange(e, to.Entry.Resolved+fragment)
	}
	return f
}

// isMoved reports whether two URLs name a file of one name in different places.
func isMoved(old, current string) bool {
	return specifier.IsHTTP(old) && specifier.IsHTTP(current) && path.Base(old) == path.Base(current) && old != current
}
