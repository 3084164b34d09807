package adapt

// dropBundledWorkspaces leaves out a bundled dependency that Yarn links to a workspace.
// bun.lock cannot mark a workspace as bundled, and the tarball has its own copy.
func dropBundledWorkspaces(p *project) (f findings) {
	for _, e := range p.Graph.AllEdges() {
		if e.Bundled && p.Graph.Package(e.To).Workspace != nil {
			f.removed = append(f.removed, *e)
		}
	}
	return f
}
