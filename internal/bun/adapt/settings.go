package adapt

import (
	"cmp"
	"slices"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/base/jsonio"
	"yarn2bun/internal/npm/npmjs"
	"yarn2bun/pkg/model"
)

const bunfig = "bunfig.toml"

// copyCatalogs moves Yarn's catalogs to package.json, where Bun reads them.
func (a *adapter) copyCatalogs() {
	catalogs, changed := slices.Clone(a.Settings.BunCatalogs), false
	for _, yarn := range a.Settings.Catalogs {
		i := slices.IndexFunc(catalogs, func(c model.Catalog) bool { return c.Name == yarn.Name })
		if i < 0 {
			i, catalogs = len(catalogs), append(catalogs, model.Catalog{Name: yarn.Name})
		}
		for _, entry := range yarn.Ranges {
			if entry.Value = portable(entry.Name, entry.Value); !slices.Contains(catalogs[i].Ranges, entry) {
				catalogs[i].Ranges, changed = with(catalogs[i].Ranges, entry), true
			}
		}
	}
	if !changed && a.Settings.WorkspacesForm == "" {
		return // without workspaces, Bun ignores catalogs
	}
	if a.out.Layout.Catalogs = catalogs; !changed {
		return
	}
	const reason = "Bun reads catalogs from package.json, not from .yarnrc.yml"
	if a.Settings.WorkspacesForm == "" {
		a.edit(rootManifest, "[]", "Bun reads catalogs only in a project with workspaces", "workspaces")
	}
	for _, c := range catalogs {
		path := a.inWorkspaces("catalog", "catalog")
		if c.Name != "" {
			path = append(a.inWorkspaces("catalogs", "catalogs"), c.Name)
		}
		a.edit(rootManifest, string(jsonio.AppendPairs(nil, c.Ranges)), reason, path...)
	}
}

// copyExtensions keeps packageExtensions in force for later updates. The lockfile has their effect already.
func (a *adapter) copyExtensions() {
	for _, e := range a.Settings.Extensions {
		if a.Target.IsOld() {
			a.out.Warnings.Addf(diag.NoEquivalent, cmp.Or(e.Source, model.Source{File: ".yarnrc.yml"}), "Bun %s has no packageExtensions; bun.lock has their effect, but `bun update` will not keep it", a.Target)
			return
		}
		if slices.ContainsFunc(a.Settings.BunExtensions, func(old model.Extension) bool { return old.Selector == e.Selector }) {
			continue
		}
		var fields, marks []member
		for _, name := range e.OptionalPeers {
			marks = append(marks, member{Name: name, Value: `{"optional":true}`})
		}
		for _, field := range []member{
			{Name: "dependencies", Value: string(jsonio.AppendPairs(nil, e.Dependencies))},
			{Name: "peerDependencies", Value: string(jsonio.AppendPairs(nil, e.PeerDependencies))},
			{Name: "peerDependenciesMeta", Value: object(marks)},
		} {
			if field.Value != "{}" {
				fields = append(fields, field)
			}
		}
		a.edit(rootManifest, object(fields), "Bun reads packageExtensions from package.json, not from "+cmp.Or(e.File, ".yarnrc.yml"), "packageExtensions", e.Selector)
	}
}

// copyRegistries tells Bun of the registries that only Yarn's files name. A token goes in as its variable, or not at all.
func (a *adapter) copyRegistries() {
	for _, r := range a.Settings.UnknownToBun {
		address := cmp.Or(r.URL, npmjs.URL()) + "/"
		value, path := jsonio.Quote(address), []string{"install", "registry"}
		if r.Scope != "" {
			path = []string{"install", "scopes", r.Scope}
		}
		if r.HasLogin && r.TokenVariable != "" {
			value = object([]member{{Name: "url", Value: value}, {Name: "token", Value: jsonio.Quote("$" + r.TokenVariable)}})
		} else if r.HasLogin {
			a.out.Warnings.Addf(diag.RegistryLogin, model.Source{}, "Bun does not read Yarn's login for %s, and no secret is copied; put it into the .npmrc of your home folder", address)
		}
		if !r.OnlyLogin || r.TokenVariable != "" {
			a.edit(bunfig, value, "Bun does not read Yarn's setting for the registry "+address, path...)
		}
	}
}
