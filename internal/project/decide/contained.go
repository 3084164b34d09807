package decide

import (
	"slices"
	"strings"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/base/glob"
	"yarn2bun/internal/base/jsonio"
	"yarn2bun/internal/graph"
	"yarn2bun/internal/project/finding"
	"yarn2bun/internal/text/doc"
	"yarn2bun/pkg/model"
)

// containMembers keeps the packages of a member in its own node_modules wherever Yarn did, by Bun's selfContained.
func (m *Move) containMembers() {
	root := m.before.Root().Workspace
	listed := m.manifest(root).Get("workspaces", "selfContained")
	var paths []string
	isListed := map[string]bool{}
	for _, item := range listed.Children() {
		paths, isListed[strings.TrimPrefix(item.Text(), "./")] = append(paths, item.Text()), true
	}
	known := len(paths)
	var places []model.Source
	m.layout.contained = map[string]bool{}
	for _, member := range m.before.Members {
		w := member.Workspace
		isForBun := isListed[w.Path] || isListed[w.Name] || m.manifest(w).Get("installConfig", "hoistingLimits").Text() == "workspaces"
		at, isLimited := m.limitOf(member)
		if isLimited {
			places = append(places, at)
		}
		if isLimited && !isForBun {
			paths = append(paths, w.Path)
		}
		if !m.Target.IsOld() && (isLimited || isForBun) {
			m.layout.contained[w.ID] = true
		}
	}
	switch {
	case m.Target.IsOld():
		for _, at := range slices.Compact(places) {
			m.Todos = append(m.Todos, finding.HoistingNotLimited.With().At(at))
		}
	case len(paths) > known:
		m.setSelfContained(paths)
	}
}

func (m *Move) setSelfContained(paths []string) {
	const reason = "Yarn kept packages of these members in their own node_modules"
	list := string(jsonio.AppendTexts(nil, paths))
	if m.Moved.Settings.WorkspacesForm == "object" {
		m.set(rootManifest, []string{"workspaces", "selfContained"}, list, reason)
		return
	}
	globs := string(jsonio.AppendTexts(nil, m.before.Root().Workspace.Globs))
	m.set(rootManifest, []string{"workspaces"}, `{"packages":`+globs+`,"selfContained":`+list+`}`, reason)
	m.Moved.Settings.WorkspacesForm = "object"
}

// limitOf reports whether Yarn keeps a package of a member from the top of node_modules, and where that is set.
func (m *Move) limitOf(member *graph.Package) (model.Source, bool) {
	w := member.Workspace
	isOwn := func(e graph.Edge) bool { return e.To != graph.None && !e.Group.IsPeer() }
	switch {
	case !slices.ContainsFunc(m.before.Edges(member), isOwn):
		return model.Source{}, false
	case m.before.Dialect != model.Berry:
		return m.nohoistOf(member)
	case m.Config.Berry.NodeLinker != "node-modules":
		return model.Source{}, false
	}
	if own := m.manifest(w).Get("installConfig", "hoistingLimits"); own != nil {
		return sourceOf(w, own), own.Text() != "none"
	}
	general, _ := m.Config.Setting("nmHoistingLimits")
	return general.Source, m.Config.Berry.LimitsHoisting
}

// nohoistOf is limitOf for Yarn v1. It matches a pattern against the names that lead from the root to a package.
// A member's own patterns start below the member, and only those of a private package count.
func (m *Move) nohoistOf(member *graph.Package) (at model.Source, isLimited bool) {
	var patterns []glob.Pattern
	var sources []model.Source
	for prefix, w := range []*model.Workspace{m.before.Root().Workspace, member.Workspace} {
		for _, item := range nohoistList(m.manifest(w)) {
			patterns = append(patterns, glob.Parse(strings.Repeat(member.Name+"/", prefix)+item.Text()))
			sources = append(sources, sourceOf(w, item.Parent))
		}
	}
	if len(patterns) == 0 {
		return at, false
	}
	indexOf := func(way string) int {
		return slices.IndexFunc(patterns, func(p glob.Pattern) bool { return p.Matches(way) })
	}
	g := m.before
	ways := map[*graph.Package]string{member: member.Name}
	for queue := []*graph.Package{member}; len(queue) > 0; queue = queue[1:] {
		for _, e := range g.Edges(queue[0]) {
			to := g.Package(e.To)
			if _, isSeen := ways[to]; to == nil || isSeen || e.Group.IsPeer() {
				continue
			}
			ways[to] = ways[queue[0]] + "/" + g.NameOf(&e)
			if i := indexOf(ways[to]); i >= 0 {
				m.listSecondCopies(member, sources[i], func(name string) bool { return indexOf(member.Name+"/"+name) < 0 })
				return sources[i], true
			}
			if to.Workspace == nil {
				queue = append(queue, to)
			}
		}
	}
	return at, false
}

func nohoistList(manifest *doc.Node) []*doc.Node {
	if manifest.Get("private").Value() != "true" {
		return nil
	}
	return manifest.Get("workspaces", "nohoist").Children()
}

// listSecondCopies lists the packages that a member shared with the members that it depends on, and of which it gets
// its own copy. nohoist kept only some packages down, and selfContained keeps all. A second copy does harm where it has
// state that both need, which a peer dependency says, and which the well-known frameworks have.
func (m *Move) listSecondCopies(member *graph.Package, at model.Source, wasHoisted func(name string) bool) {
	g := m.before
	own := map[string]graph.ID{}
	for _, e := range g.Edges(member) {
		own[g.NameOf(&e)] = e.To
	}
	var names []string
	for _, toSibling := range g.Edges(member) {
		sibling := g.Package(toSibling.To)
		if sibling == nil || sibling.Workspace == nil || toSibling.Group.IsPeer() {
			continue
		}
		for _, e := range g.Edges(sibling) {
			name := g.NameOf(&e)
			hasState := e.Group.IsPeer() || slices.Contains([]string{"react", "vue", "svelte", "@angular/core", "graphql"}, name)
			if top := g.Keys.Top.Find(name); hasState && top != nil && top.Held.ID == own[name] && top.Held.Workspace == nil && wasHoisted(name) {
				names = append(names, name)
			}
		}
	}
	if slices.Sort(names); len(names) > 0 && !m.Target.IsOld() {
		m.Todos = append(m.Todos, finding.SecondCopy.With(member.Name, diag.Some(slices.Compact(names))).At(at))
	}
}

// listSelfImport lists an import of the root package by its own name. Plug'n'Play allows that, and Node only with exports.
func (m *Move) listSelfImport() {
	root := m.before.Root().Workspace
	linker := m.Config.Berry.NodeLinker
	if m.before.Dialect != model.Berry || linker != "" && linker != "pnp" || root.Name == "" || m.before.Keys.Top.Find(root.Name) != nil {
		return
	}
	isMapped := strings.Contains(m.read("tsconfig.json"), `"`+root.Name+`"`)
	if isMapped || m.manifest(root).Get("exports") != nil {
		return
	}
	for _, need := range m.Findings.Needs {
		if need.Kind == model.NeedImport && need.Name == root.Name && need.Folder == "." {
			m.Todos = append(m.Todos, finding.ImportsItself.With(root.Name).At(need.Source))
			return
		}
	}
}
