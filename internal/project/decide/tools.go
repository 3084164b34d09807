package decide

import (
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"yarn2bun/internal/base/glob"

	"yarn2bun/internal/base/jsonio"
	"yarn2bun/internal/graph"
	"yarn2bun/internal/npm/specifier"
	"yarn2bun/internal/project/decide/tools"
	"yarn2bun/internal/project/finding"
	"yarn2bun/internal/text/doc"
	"yarn2bun/pkg/model"
)

// listTools lists the tools and services that fail in the moved project. It must follow all edits to bunfig.toml.
func (m *Move) listTools() {
	var listed []string
	forcing := m.resolutionsOfNewFormat()
	for _, row := range tools.Rows() {
		if slices.Contains(listed, row.Tool) || row.IsAboutFormat() && len(forcing) == 0 {
			continue
		}
		name, at, applies := m.findTool(row)
		if !applies || !m.holds(row, &at) {
			continue
		}
		item := finding.ToolFails.With(name, row.Fails, row.Advice)
		if row.IsAboutFormat() {
			item = finding.LockfileTooNew.With(name, row.Fails, row.Advice, strings.Join(forcing, ", "))
		}
		listed, m.Todos = append(listed, row.Tool), append(m.Todos, item.Stopping(row.Stops).At(at))
	}
}

// findTool returns the tool of a row with its version, and where the project uses it.
func (m *Move) findTool(row tools.Row) (name string, at model.Source, isUsed bool) {
	name = row.Tool
	if row.Package != "" {
		// A tool that only another brings along counts if it is sure to run, as Lerna's Nx does.
		p, where := m.tool(row.Package, row.IsAboutFormat())
		if p == nil || !row.Affects(p.Version) {
			return "", at, false
		}
		name, at = name+" "+p.Version, where
	}
	switch {
	case row.Subcommand != "":
		at, isUsed = m.callOf(row.Subcommand)
		return name, at, isUsed
	case row.Files != "":
		at = model.Source{File: m.findFile(strings.Fields(row.Files), row.Package == "")}
		return name, at, at.File != ""
	}
	return name, at, true
}

// tool returns the package that the first workspace which declares a name has under it, and that declaration.
func (m *Move) tool(name string, mayBeUndeclared bool) (*graph.Package, model.Source) {
	g := m.before
	for _, w := range g.RootAndMembers() {
		for _, e := range g.Edges(w) {
			if e.To != graph.None && !e.Group.IsPeer() && g.NameOf(&e) == name {
				return g.Package(e.To), w.SourceOf(name)
			}
		}
	}
	if top := g.Keys.Top.Find(name); top != nil && mayBeUndeclared {
		return top.Held.Package, model.Source{File: rootManifest}
	}
	return nil, model.Source{}
}

// callOf returns where the project calls a subcommand.
func (m *Move) callOf(subcommand string) (model.Source, bool) {
	for _, need := range m.Findings.Needs {
		if need.Kind == model.NeedSubcommand && need.Name == subcommand {
			return need.Source, true
		}
	}
	return model.Source{}, false
}

// findFile returns the first of some files that a workspace has, or "". Those of a service may be above the project.
func (m *Move) findFile(names []string, isOfService bool) string {
	var folders []string
	for _, w := range Workspaces(m.before) {
		folders = append(folders, w.Path)
	}
	if isOfService {
		folders = append(folders, m.foldersAbove()...)
	}
	for _, folder := range folders {
		for _, name := range names {
			if file := path.Join(folder, name); m.has(file) {
				return file
			}
		}
	}
	return ""
}

// foldersAbove returns "..", "../.." and so on, up to the top of the repository.
func (m *Move) foldersAbove() (folders []string) {
	dir, _ := filepath.Abs(m.Root)
	for folder := "."; dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if _, err := os.Lstat(filepath.Join(dir, ".git")); err == nil {
			return folders
		}
		folder = path.Join(folder, "..")
		folders = append(folders, folder)
	}
	return nil
}

// holds reports whether the condition of a row is met. If a line of the tool's file meets it, at gets that line.
func (m *Move) holds(row tools.Row, at *model.Source) bool {
	switch row.If {
	case tools.NamesYarn:
		choice := doc.ParseJSON(m.read(at.File)).Get("cli", "packageManager")
		at.Line = choice.Line()
		return choice.Text() == "yarn"
	case tools.UpdatesNewFormat:
		at.Line = m.entryOfDependabot(at.File).Line()
		return at.Line > 0
	case tools.HasBunfig:
		isEdited := slices.ContainsFunc(m.Edits, func(e *model.Edit) bool { return e.File == bunfig })
		return isEdited || m.has(bunfig) || len(m.registryEdits()) > 0
	case tools.HasHooks:
		files := strings.Fields(".huskyrc .huskyrc.json .huskyrc.yaml .huskyrc.yml .huskyrc.js .huskyrc.cjs husky.config.js husky.config.cjs")
		return m.manifest(m.before.Root().Workspace).Get("husky", "hooks") != nil || m.findFile(files, false) != ""
	}
	return row.If == tools.Always || row.If == tools.NewFormat
}

// entryOfDependabot returns the ecosystem of the entry that updates the project's packages, or nil.
func (m *Move) entryOfDependabot(file string) *doc.Node {
	root, _ := filepath.Abs(m.Root)
	folder, _ := filepath.Rel(filepath.Join(root, file, "..", ".."), root)
	covers := func(n *doc.Node) bool {
		pattern := path.Clean(strings.Trim(n.Text(), "/"))
		return pattern == filepath.ToSlash(folder) || glob.Parse(pattern).Matches(filepath.ToSlash(folder))
	}
	for _, entry := range doc.Format(doc.YAML).Parse(m.read(file)).Select("updates/*") {
		ecosystem := entry.Get("package-ecosystem")
		if name := ecosystem.Text(); (name == "npm" || name == "bun") && slices.ContainsFunc(entry.Select("directory directories/*"), covers) {
			return ecosystem
		}
	}
	return nil
}

// resolutionsOfNewFormat returns the resolutions for which bun.lock has lockfileVersion 3, as package.json spells them.
func (m *Move) resolutionsOfNewFormat() (selectors []string) {
	byValue := map[string][]model.Rule{}
	for _, resolution := range m.Unmoved.Settings.Resolutions {
		byValue[specifier.Plain(resolution.Value)] = append(byValue[specifier.Plain(resolution.Value)], resolution)
	}
	for _, rule := range m.before.Layout.Overrides {
		if !m.Target.IsScoped(rule) {
			continue
		}
		name, _, _ := specifier.Split(rule.Selector)
		selector := strings.TrimPrefix(rule.Parent+"/"+rule.Selector, "/")
		for _, resolution := range byValue[specifier.Plain(rule.Value)] {
			if key := "/" + resolution.Selector; strings.HasSuffix(key, "/"+name) || strings.Contains(key, "/"+name+"@") {
				selector = resolution.Selector
				if parent, _, _ := specifier.Split(rule.Parent); strings.Contains(selector, parent) {
					break
				}
			}
		}
		selectors = append(selectors, selector)
	}
	slices.Sort(selectors)
	return slices.Compact(selectors)
}

// unsetClientOfLerna takes Yarn out of the settings of a Lerna that does not know Bun. It then starts scripts with npm,
// which needs no lockfile of its own for that.
func (m *Move) unsetClientOfLerna() {
	const file = "lerna.json"
	lerna, _ := m.tool("lerna", false)
	if lerna == nil || tools.KnowsBun("lerna", []string{lerna.Version}) {
		return
	}
	for _, client := range doc.ParseJSON(m.read(file)).Select("npmClient command/*/npmClient") {
		if client.Text() == "yarn" && doc.ParseJSON(m.textAfterUses(file)).Get(client.Path()...) != nil {
			reason := "Lerna " + lerna.Version + " does not know Bun, and without this starts scripts with npm"
			m.Edits = append(m.Edits, &model.Edit{File: file, Path: client.Path(), Remove: true, Reason: reason})
		}
	}
}

// nameManagerForTurbo adds packageManager for a Turborepo 1, which finds Yarn by its lockfile but not Bun.
func (m *Move) nameManagerForTurbo() {
	turbo, _ := m.tool("turbo", false)
	if turbo == nil || !m.has("turbo.json") || !tools.KnowsBun("turbo", []string{turbo.Version}) {
		return
	}
	if doc.ParseJSON(m.textAfterUses(rootManifest)).First("packageManager devEngines/packageManager") == nil {
		m.set(rootManifest, []string{"packageManager"}, jsonio.Quote("bun@"+m.BunVersion), "Turborepo finds Bun only by this field")
	}
}
