package decide

import (
	"yarn2bun/internal/base/jsonio"
	"yarn2bun/internal/bun/release"
	"yarn2bun/internal/graph"
	"yarn2bun/internal/project/decide/trust"
	"yarn2bun/internal/yarn/config"
	"yarn2bun/pkg/model"
)

const trustedField = "trustedDependencies"

// decideTrust finds the packages whose scripts must run, unless the user has dropped all the permits.
func (m *Move) decideTrust() []trust.List {
	if len(m.Findings.Permits) == 0 {
		return nil
	}
	workspaces := Workspaces(m.before)
	decision := trust.Project{
		Target: m.Target, Permits: m.Findings.Permits, Workspaces: workspaces,
		Packages: withInstallScripts(m.before, trust.Installed(m.Root, workspaces)),
		HasList:  m.Moved.Settings.HasTrustedDependencies,
	}.Decide()
	m.Trusted, m.Todos = decision.Run, append(m.Todos, decision.Todos...)
	return decision.Lists
}

func (m *Move) setTrust(lists []trust.List) {
	moved := m.Moved.byID()
	for _, list := range lists {
		moved[list.Workspace.ID].TrustedDependencies = list.Names
		m.Moved.Settings.HasTrustedDependencies = true
		m.Edits = append(m.Edits, &model.Edit{
			File: list.Workspace.File, Path: []string{trustedField}, Value: string(jsonio.AppendTexts(nil, list.Names)),
			Reason: "Bun must run the install scripts that Yarn ran, and no others",
		})
	}
}

// ForbiddenScripts returns the packages whose install scripts Bun would run although Yarn does not, in a project
// that is not moved.
func ForbiddenScripts(root string, g *graph.Graph, target release.Target, yarn *config.Config) []string {
	project := trust.Project{
		Target: target, Workspaces: Workspaces(g), HasList: g.Settings.HasTrustedDependencies,
		Packages: withInstallScripts(g, nil),
	}
	if len(project.Packages) == 0 {
		return nil
	}
	if ignore, _ := yarn.NpmSetting("ignore-scripts"); trust.IsOn(ignore.Text) {
		return nil // Bun runs none
	}
	project.Permits = trust.Permits(root, g.Dialect, g.LockfileFormat, yarn)
	return project.Forbidden()
}

// withInstallScripts returns the dependencies that have an install script, or whose name@version is in builds.
func withInstallScripts(g *graph.Graph, builds map[string]bool) (list []trust.Package) {
	seen := map[trust.Package]bool{}
	for _, at := range g.Keys.Places {
		p := at.Held.Package
		if p.Workspace != nil || at.Held.Bundled {
			continue
		}
		pkg := trust.Package{Name: p.Name, Alias: at.Name, Version: p.Version, Kind: p.Kind}
		if (p.Meta.HasInstallScript || len(builds) > 0 && builds[p.Name+"@"+p.Version]) && !seen[pkg] {
			seen[pkg], list = true, append(list, pkg)
		}
	}
	return list
}
