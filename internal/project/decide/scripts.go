package decide

import (
	"path/filepath"
	"slices"
	"strings"

	"yarn2bun/internal/graph"
	"yarn2bun/internal/npm/specifier"
	"yarn2bun/internal/project/decide/settings"
	"yarn2bun/internal/project/decide/undeclared"
	"yarn2bun/internal/project/finding"
	"yarn2bun/internal/text/doc"
	"yarn2bun/pkg/model"
)

// This file is about what install scripts find when they run. It relies on Move.Trusted.

// runsScripts reports whether an install runs the workspaces' own scripts.
func (m *Move) runsScripts() bool {
	turnsOff := func(o *model.Option) bool { return o.Name == "ignoreScripts" && o.Value == "true" }
	return !slices.ContainsFunc(m.Findings.Options, turnsOff) && m.bunSetting("install", "ignoreScripts").Value() != "true"
}

// isRun is false for fsevents, which ships its binary. Only the registry's metadata claims that it has a script.
func isRun(name string) bool { return name != "fsevents" }

func (m *Move) isTrusted(name string) bool {
	_, isFound := slices.BinarySearch(m.Trusted, name)
	return isFound
}

// installScript returns a workspace's first script that Yarn runs in each install, or nil.
func (m *Move) installScript(w *model.Workspace) *doc.Node {
	if !w.HasLifecycleScript {
		return nil
	}
	root := m.manifest(w)
	if len(m.uses[w.File]) > 0 {
		root = doc.ParseJSON(m.textAfterUses(w.File))
	}
	if script := root.First("scripts/preinstall|install|postinstall"); script != nil {
		return m.manifest(w).Get("scripts", script.Key)
	}
	return nil
}

// listMemberOrder lists the install script of each member that Yarn held back for that of another member. Bun starts
// them side by side, and with concurrentScripts = 1 in an order that has nothing to do with their dependencies.
func (m *Move) listMemberOrder() {
	g := m.before
	scripts := map[*graph.Package]*doc.Node{}
	dependents := map[*graph.Package][]*graph.Package{}
	var queue []*graph.Package
	for _, member := range g.Members {
		if script := m.installScript(member.Workspace); script != nil {
			scripts[member], queue = script, append(queue, member)
		}
		for _, e := range g.Edges(member) {
			if to := g.Package(e.To); to != nil && to.Workspace != nil && to != member && !e.Group.IsPeer() {
				dependents[to] = append(dependents[to], member)
			}
		}
	}
	if len(scripts) < 2 || !m.runsScripts() {
		return
	}
	waits := map[*graph.Package]bool{}
	for ; len(queue) > 0; queue = queue[1:] {
		for _, member := range dependents[queue[0]] {
			if waits[member] {
				continue
			}
			waits[member], queue = true, append(queue, member)
			if script := scripts[member]; script != nil {
				m.Todos = append(m.Todos, finding.MembersOutOfOrder.With().At(sourceOf(member.Workspace, script)))
			}
		}
	}
}

// hideEnvironmentFiles keeps the project's .env files from the install scripts of dependencies. Such files are seldom
// committed, so a sample of one is reason enough for the setting.
func (m *Move) hideEnvironmentFiles() {
	if !slices.ContainsFunc(m.Trusted, isRun) || m.bunSetting("env") != nil {
		return
	}
	injected, _ := m.Config.Setting("injectEnvironmentFiles")
	isInjected := func(file string) bool {
		return slices.ContainsFunc(injected.Items, func(item string) bool { return filepath.Base(strings.TrimSuffix(item, "?")) == file })
	}
	read := slices.DeleteFunc([]string{".env", ".env.local", ".env.production", ".env.production.local"}, func(file string) bool {
		return !m.has(file) || isInjected(file)
	})
	samples := strings.Fields(".env.example .env.sample .env.template .env.dist .env.local.example .env.production.example")
	switch {
	case len(read) == 0 && !slices.ContainsFunc(samples, m.has):
	case !m.Target.IsOld() && len(injected.Items) == 0 && !m.needsEnvironmentFiles():
		m.set(bunfig, []string{"env"}, "false", "Bun would give the variables in .env files to the install scripts of dependencies")
	default:
		for _, file := range read {
			m.Todos = append(m.Todos, finding.EnvReachesDependencies.With().At(model.Source{File: file}))
		}
	}
}

// needsEnvironmentFiles reports whether Bun must go on reading .env files: the project runs code with Bun already,
// or such a file has a variable that a registry's login needs.
func (m *Move) needsEnvironmentFiles() bool {
	if slices.ContainsFunc([]string{"bun", "bun-types", "@types/bun"}, func(name string) bool {
		p, _ := m.tool(name, false)
		return p != nil
	}) {
		return true
	}
	for _, w := range Workspaces(m.before) {
		for _, script := range m.manifest(w).Get("scripts").Members() {
			if slices.Contains(strings.Fields(script.Text()), "bun") {
				return true
			}
		}
	}
	defined := "\n" + m.read(".env") + "\n" + m.read(".env.local") + "\n" + m.read(".env.production")
	isDefined := func(name string) bool { return strings.Contains(defined, "\n"+name+"=") }
	return m.has(".env.yarn") || slices.ContainsFunc(variablesIn(m.read(bunfig)+m.read(npmrc)), isDefined)
}

// idleScripts are well-known packages whose install scripts read no setting of npm.
const idleScripts = "core-js core-js-pure core-js-bundle es5-ext esbuild fsevents husky msw nx protobufjs unrs-resolver vue-demi " +
	"yorkie @swc/core @nestjs/core @scarf/scarf @biomejs/biome lefthook simple-git-hooks nodemon styled-components ejs"

// listHandedSettings lists the settings that Yarn v1 gave to install scripts as npm_config_*, if one may read them.
func (m *Move) listHandedSettings() {
	if m.before.Dialect == model.Berry {
		return
	}
	isIdle := func(name string) bool { return slices.Contains(strings.Fields(idleScripts), name) }
	handed := settings.HandedToScripts(m.Config)
	mayBeRead := len(slices.DeleteFunc(slices.Clone(m.Trusted), isIdle)) > 0 || len(handed) > 0 && m.buildsOwnAddon()
	handed = slices.DeleteFunc(handed, func(h settings.Handed) bool {
		if h.Reader == "" {
			return !mayBeRead
		}
		return isIdle(h.Reader) || len(m.layout.Copies(h.Reader)) == 0
	})
	var variables []string
	for _, h := range handed {
		variables = append(variables, h.Variable())
	}
	item := finding.SettingsNotHanded.With(strings.Join(variables, ", ")).Stopping(model.StopsScript)
	for _, h := range handed {
		m.Todos = append(m.Todos, item.At(h.Source))
	}
}

// buildsOwnAddon reports whether a script of the project itself builds native code.
func (m *Move) buildsOwnAddon() bool {
	return slices.ContainsFunc(Workspaces(m.before), func(w *model.Workspace) bool {
		scripts := m.manifest(w).Get("scripts").Raw()
		builds := func(command string) bool { return strings.Contains(scripts, command) }
		return m.has(w.Path+"/binding.gyp") || slices.ContainsFunc([]string{"-gyp", "electron-rebuild", "install-app-deps", "cmake-js"}, builds)
	})
}

// wantedNodeGyp returns the node-gyp that Berry added to a package whose script runs. Without a declaration Bun would
// fetch the newest, and not from the project's registry.
func (m *Move) wantedNodeGyp() []undeclared.Tool {
	const name = "node-gyp"
	g, root := m.before, m.before.Root().Workspace
	var locked *graph.Entry
	for _, e := range g.Entries {
		if e.Name == name && slices.Contains(e.Patterns, name+"@npm:latest") || slices.Contains(e.Patterns, name+"@latest") {
			locked = e
		}
	}
	if locked == nil || g.Dialect != model.Berry {
		return nil
	}
	var wanted []undeclared.Tool
	inProduction := m.layout.reachedInProduction()
	for _, at := range g.Keys.Places {
		p := at.Held.Package
		if p.Workspace != nil || !isRun(p.Name) || p.Meta.DependsOnNodeGyp || !m.isTrusted(p.Name) && !m.isTrusted(at.Name) {
			continue
		}
		if rng, _ := p.Entry.Dependencies.Get(name); specifier.Plain(rng) != "latest" {
			continue
		}
		// Those who install a published package would get its dependencies too.
		isDev := !inProduction[p.ID.Index()] || m.manifest(root).Get("private").Value() != "true"
		if len(wanted) == 0 || wanted[0].Dev && !isDev {
			wanted = []undeclared.Tool{{
				Package: undeclared.Package{Name: name, Version: locked.Version}, Dev: isDev, Cause: p.Label() + " builds with it",
			}}
		}
	}
	return wanted
}

// listOptionalBuilds lists the dependencies whose failing build Berry puts up with, and Bun does not.
func (m *Move) listOptionalBuilds() {
	if m.before.Dialect != model.Berry || len(m.Trusted) == 0 {
		return
	}
	for _, w := range Workspaces(m.before) {
		for _, meta := range m.manifest(w).Get("dependenciesMeta").Members() {
			_, isOptional := w.OptionalDependencies.Get(meta.Key)
			if meta.Get("optional").Value() == "true" && !isOptional && m.isTrusted(meta.Key) {
				item := finding.SettingLacking.With("dependenciesMeta.optional", "move "+meta.Key+" to optionalDependencies")
				m.Todos = append(m.Todos, item.Stopping(model.StopsNothing).At(sourceOf(w, meta)))
			}
		}
	}
}
