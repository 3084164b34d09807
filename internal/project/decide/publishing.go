package decide

import (
	"cmp"
	"slices"
	"strings"

	"yarn2bun/internal/base/jsonio"
	"yarn2bun/internal/graph"
	"yarn2bun/internal/npm/npmjs"
	"yarn2bun/internal/npm/semver"
	"yarn2bun/internal/npm/specifier"
	"yarn2bun/internal/project/decide/tools"
	"yarn2bun/internal/project/finding"
	"yarn2bun/internal/text/doc"
	"yarn2bun/internal/yarn/config"
	"yarn2bun/pkg/model"
)

// keepReleases sees that each workspace which can be published goes where it went, and lists what it would hold otherwise.
func (m *Move) keepReleases() {
	isBerry := m.before.Dialect == model.Berry
	changesets, _ := m.tool(tools.Changesets, false)
	_, callsChangesets := m.callOf(tools.ChangesetsPublish)
	_, callsYarn := m.callOf(tools.BerryPublish)
	usesNpm := changesets != nil && (callsChangesets || !callsYarn)
	// Earlier releases of Changesets published through npm under Yarn too.
	usedNpm := usesNpm && (!isBerry || !semver.ParseRange(tools.ChangesetsWithBerry).Spans(changesets.Semver()))
	for _, p := range m.before.RootAndMembers() {
		root := m.manifest(p.Workspace)
		if p.Name == "" || p.Version == "" || root.Get("private").Value() == "true" {
			continue
		}
		m.listUnpublishableRanges(p, usesNpm, usedNpm)
		if !isBerry || usedNpm && callsChangesets && !callsYarn {
			continue
		}
		m.listPublishConfig(p.Workspace, root)
		m.carryPublishSettings(p.Workspace, root.Get("publishConfig"))
		if provenance := root.Get("publishConfig", "provenance"); callsYarn && provenance.Value() == "true" {
			m.Todos = append(m.Todos, finding.NoProvenance.With().At(sourceOf(p.Workspace, provenance)))
		}
	}
}

// listUnpublishableRanges lists the ranges that would be published as they are, and mean nothing outside the project.
func (m *Move) listUnpublishableRanges(p *graph.Package, usesNpm, usedNpm bool) {
	isLocal := func(rng string) bool {
		return strings.HasPrefix(rng, "workspace:") || strings.HasPrefix(rng, "catalog:")
	}
	isPath := func(rng string) bool {
		_, _, isPath := specifier.Path(rng)
		return isPath
	}
	var kept []model.Source
	for _, e := range m.before.Edges(p) {
		name := m.before.NameOf(&e)
		declared, isDeclared := e.Group.In(&p.Workspace.Manifest).Get(name)
		switch {
		case e.Group == graph.Dev || !isDeclared:
		case e.To == m.before.Root().ID && e.Range != declared && !isPath(declared):
			m.Todos = append(m.Todos, finding.PathIsPublished.With(name).At(p.SourceOf(name)))
		case usesNpm && isLocal(e.Range) && (!usedNpm || !isLocal(declared)):
			kept = append(kept, p.SourceOf(name))
		}
	}
	if len(kept) > 0 {
		first := slices.MinFunc(kept, func(a, b model.Source) int { return cmp.Compare(a.Line, b.Line) })
		m.Todos = append(m.Todos, finding.ChangesetsKeepsRanges.With().At(first))
	}
}

// listPublishConfig lists a publishConfig with which Berry packs other fields than Bun and npm do.
func (m *Move) listPublishConfig(w *model.Workspace, root *doc.Node) {
	for _, field := range root.Select("publishConfig/type|main|module|browser|exports|imports|bin|types|typings|executableFiles") {
		plain := func(n *doc.Node) string {
			return strings.ReplaceAll(strings.Join(strings.Fields(n.Raw()), ""), `"./`, `"`)
		}
		isMet := plain(field) == plain(root.Get(field.Key))
		if field.Key == "executableFiles" { // Bun makes the commands executable, and keeps the mode of any other file
			isMet = !slices.ContainsFunc(field.Children(), func(file *doc.Node) bool {
				return !strings.Contains(plain(root.Get("bin")), plain(file)) && !m.isExecutable(w.Path+"/"+file.Text())
			})
		}
		if !isMet {
			m.Todos = append(m.Todos, finding.PublishConfigIgnored.With().At(sourceOf(w, field)))
			return
		}
	}
}

// carryPublishSettings writes into publishConfig what .yarnrc.yml says of where and how a workspace is published.
func (m *Move) carryPublishSettings(w *model.Workspace, own *doc.Node) {
	scope := specifier.Scope(w.Name)
	access, _ := m.Config.Setting("npmPublishAccess")
	if access.InRepository && access.Text == "public" && scope != "" && own.Get("access") == nil {
		m.set(w.File, []string{"publishConfig", "access"}, `"public"`, "Bun does not read npmPublishAccess")
	}
	registry, isSet := m.Config.Setting("npmScopes", strings.TrimPrefix(scope, "@"), "npmPublishRegistry")
	if !isSet {
		registry, _ = m.Config.Setting("npmPublishRegistry")
	}
	route, key := m.Config.Route(w.Name).Committed(), "registry"
	if route.Scope != "" { // the scope's own registry would win over the plain key
		key = route.Scope + ":registry"
	}
	address, ownAddress := registry.Text, own.Get("registry").Text()
	switch {
	case ownAddress != "":
		address = ownAddress
	case !registry.InRepository || address == "" && !registry.HasVariable:
		return
	}
	if config.Bare(address) == route.URL && !registry.HasVariable || own.Get(key) != nil {
		return
	}
	if ownAddress == "" && (registry.HasVariable || m.Target.IsOld() || strings.Contains(address, "@")) {
		item := finding.SettingLacking.With("npmPublishRegistry", "pass that address to `bun publish` with `--registry`")
		if todo := item.Stopping(model.StopsCI).At(registry.Source); !m.isListed(todo) {
			m.Todos = append(m.Todos, todo)
		}
		return
	}
	reason := "Bun would publish to the registry that it installs from"
	m.set(w.File, []string{"publishConfig", key}, jsonio.Quote(npmjs.OrDefault(config.Bare(address))+"/"), reason)
}

func (m *Move) isListed(todo *model.Todo) bool {
	return slices.ContainsFunc(m.Todos, func(other *model.Todo) bool { return *other == *todo })
}
