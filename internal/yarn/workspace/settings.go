package workspace

import (
	"fmt"
	"slices"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/yarn/config"
	"yarn2bun/pkg/model"
)

// Settings returns the settings record without what comes from Bun's own files,
// and adds warnings for what Bun has nothing like.
func (p *Project) Settings(c *config.Config) *model.Settings {
	root := p.manifests["."]
	s := &model.Settings{
		Registry:              c.Routes[0].Committed().Shown,
		Resolutions:           root.Resolutions,
		HasOverrides:          root.HasOverrides,
		Overrides:             root.Overrides,
		Catalogs:              c.Berry.Catalogs,
		BunCatalogs:           root.Catalogs,
		Extensions:            c.Berry.Extensions,
		BunExtensions:         root.Extensions,
		PatchedDependencies:   root.PatchedDependencies,
		WorkspacesForm:        root.WorkspacesForm,
		YarnIgnoresWorkspaces: c.Berry.IgnoresWorkspaces,
	}
	for _, route := range c.Routes[1:] {
		s.Scopes = append(s.Scopes, model.Pair{Name: route.Scope, Value: route.Shown})
	}
	for _, w := range p.Workspaces {
		m := p.manifests[w.Path]
		s.HasTrustedDependencies = s.HasTrustedDependencies || m.HasTrusted && w.Skipped == ""
	}
	p.warnOfHoistingLimits(c)
	if p.dialect == model.Berry {
		p.warnOfBerry(c.Berry)
	}
	return s
}

const containedAdvice = "for Bun 1.5, `yarn2bun --switch` names such members in workspaces.selfContained"

// warnOfHoistingLimits gives one warning for all the places that limit hoisting.
func (p *Project) warnOfHoistingLimits(c *config.Config) {
	if c.Berry.LimitsHoisting {
		setting, _ := c.Setting("nmHoistingLimits")
		p.Warnings.Addf(diag.NoEquivalent, setting.Source, "nmHoistingLimits leaves no trace in bun.lock; %s", containedAdvice)
		p.Warnings[len(p.Warnings)-1].Feature = model.HoistingLimits
		return
	}
	var files []string
	for _, w := range p.Workspaces {
		if w.Skipped == "" && p.manifests[w.Path].LimitsHoisting {
			files = append(files, w.File)
		}
	}
	if len(files) == 0 {
		return
	}
	where := ""
	if len(files) > 1 {
		where = fmt.Sprintf(" (in %s: %s)", diag.Count(len(files), "workspace"), diag.Some(files))
	}
	at := model.Source{File: files[0]}
	p.Warnings.Addf(diag.NoEquivalent, at, "nohoist and hoistingLimits leave no trace in bun.lock%s; %s", where, containedAdvice)
	p.Warnings[len(p.Warnings)-1].Feature = model.HoistingLimits
}

func (p *Project) warnOfBerry(berry config.Berry) {
	if berry.NodeLinker == "" || berry.NodeLinker == "pnp" {
		const message = "Bun has no Plug'n'Play and installs into node_modules; remove .pnp.cjs and the editor SDKs"
		p.Warnings.Addf(diag.NoEquivalent, model.Source{File: ".yarnrc.yml"}, message)
		p.Warnings[len(p.Warnings)-1].Feature = model.PlugAndPlay
	}
	// Yarn's own plugins add commands and protocols. Where those matter, they get an edit or a message of their own,
	// and so does the protocol of Backstage's plugin.
	lost := slices.DeleteFunc(slices.Clone(berry.Plugins), func(plugin config.Plugin) bool {
		return plugin.IsStock || plugin.Name == "plugin-backstage"
	})
	if len(lost) == 0 {
		return
	}
	var names []string
	for _, plugin := range lost {
		names = append(names, plugin.Name)
	}
	p.Warnings.Addf(diag.NoEquivalent, lost[0].Source, "Bun does not run Yarn's plugins: %s", diag.Some(names))
	if len(lost) == 1 && lost[0].AllowsScripts() {
		p.Warnings[len(p.Warnings)-1].Feature = model.AllowScripts
	}
}
