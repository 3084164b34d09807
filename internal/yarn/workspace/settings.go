package workspace

import (
	"slices"
	"strings"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/yarn/config"
	"yarn2bun/pkg/model"
)

// Settings returns the settings record, and adds warnings for what Bun has nothing like.
func (p *Project) Settings(c *config.Config) *model.Settings {
	root := p.manifests["."]
	s := &model.Settings{
		Registry:              c.Registry(),
		Resolutions:           root.Resolutions,
		HasOverrides:          root.HasOverrides,
		Overrides:             root.Overrides,
		Catalogs:              c.Berry.Catalogs,
		BunCatalogs:           root.Catalogs,
		Extensions:            c.Berry.Extensions,
		BunExtensions:         root.Extensions,
		PatchedDependencies:   root.PatchedDependencies,
		WorkspacesForm:        root.WorkspacesForm,
		BunIgnoresWorkspaces:  c.Bun.IgnoresWorkspaces,
		YarnIgnoresWorkspaces: c.Berry.IgnoresWorkspaces,
		UnknownToBun:          c.UnknownToBun(),
	}
	for i, route := range c.Routes {
		if route.Scope != "" && c.Route(route.Scope) == &c.Routes[i] {
			s.Scopes = append(s.Scopes, model.Pair{Name: route.Scope, Value: route.URL})
		}
	}
	slices.SortFunc(s.Scopes, func(a, b model.Pair) int { return strings.Compare(a.Name, b.Name) })
	for _, w := range p.Workspaces {
		m := p.manifests[w.Path]
		s.HasTrustedDependencies = s.HasTrustedDependencies || m.HasTrusted && w.Skipped == ""
		if m.LimitsHoisting && w.Skipped == "" {
			p.Warnings.Addf(diag.NoEquivalent, w.Source, "nohoist and hoistingLimits leave no trace in bun.lock; if a tool needs packages in its own workspace, try `bun install --linker isolated`")
		}
	}
	if p.dialect == model.Berry {
		p.warnOfBerry(c.Berry)
	}
	return s
}

func (p *Project) warnOfBerry(berry config.Berry) {
	at := model.Source{File: ".yarnrc.yml"}
	if berry.NodeLinker == "" || berry.NodeLinker == "pnp" {
		p.Warnings.Addf(diag.NoEquivalent, at, "Bun has no Plug'n'Play and installs into node_modules; remove .pnp.cjs and the editor SDKs")
	}
	if berry.LimitsHoisting {
		p.Warnings.Addf(diag.NoEquivalent, at, "nmHoistingLimits leaves no trace in bun.lock; if a tool needs packages in its own workspace, try `bun install --linker isolated`")
	}
	if len(berry.Plugins) > 0 {
		p.Warnings.Addf(diag.NoEquivalent, at, "Bun does not run Yarn's plugins: %s", diag.Some(berry.Plugins))
	}
}
