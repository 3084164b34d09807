package adapt

import (
	"slices"
	"strings"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/bun/release"
	"yarn2bun/internal/graph"
	"yarn2bun/pkg/model"
)

const (
	folderCycle = "the folders %s depend on each other in a cycle, on which Bun %s never finishes an install"
	breakCycle  = "use a later Bun, or make the folders workspaces and run `yarn install`"
)

// refuseFolderCycles finds folder packages that depend on each other. Old Bun gives each a copy of the next without end.
func refuseFolderCycles(p *project) (f findings) {
	search := cycleSearch{graph: p.Graph, isSeen: map[*graph.Package]bool{}}
	for pkg := range p.described {
		cycle := search.from(pkg)
		if cycle == nil {
			continue
		}
		if !p.Target.IsOld() {
			f.noteTooNew("folders depend on each other in a cycle")
			break
		}
		var dirs []string
		for _, folder := range cycle {
			dirs = append(dirs, folder.Dir())
		}
		f.faults = append(f.faults, diag.Errorf(cycle[0].Source(), breakCycle, folderCycle, strings.Join(dirs, " > "), p.Target))
		break
	}
	return f
}

// A cycleSearch goes depth first through the packages that old Bun copies as folders.
type cycleSearch struct {
	graph  *graph.Graph
	isSeen map[*graph.Package]bool
	path   []*graph.Package
}

// from returns a cycle that can be reached from a package, with its first folder again at the end, or nil.
func (s *cycleSearch) from(pkg *graph.Package) []*graph.Package {
	if pkg == nil || release.V13.Kind(pkg.Kind) != model.KindFolder {
		return nil
	}
	if start := slices.Index(s.path, pkg); start >= 0 {
		return append(s.path[start:], pkg)
	}
	if s.isSeen[pkg] {
		return nil
	}
	s.isSeen[pkg], s.path = true, append(s.path, pkg)
	for _, e := range s.graph.Edges(pkg) {
		if e.Group.IsPeer() {
			continue
		}
		if cycle := s.from(s.graph.Package(e.To)); cycle != nil {
			return cycle
		}
	}
	s.path = s.path[:len(s.path)-1]
	return nil
}
