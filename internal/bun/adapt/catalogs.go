package adapt

import (
	"slices"

	"yarn2bun/pkg/model"
)

// copyCatalogs copies Yarn's catalogs to package.json, where Bun reads them. It returns those that Bun then has.
func copyCatalogs(p *project) (catalogs []model.Catalog, f findings) {
	catalogs, isChanged := mergeCatalogs(p.settings.BunCatalogs, p.settings.Catalogs)
	hasWorkspaces := p.settings.WorkspacesForm != ""
	switch {
	case !isChanged && !hasWorkspaces:
		return nil, f // without workspaces, Bun ignores catalogs
	case !isChanged:
		return catalogs, f
	case !hasWorkspaces:
		f.set(rootManifest, []string{"workspaces"}, "[]", "Bun reads catalogs only in a project with workspaces")
	}
	for _, c := range catalogs {
		path := p.inWorkspaces("catalog", "catalog")
		if c.Name != "" {
			path = append(p.inWorkspaces("catalogs", "catalogs"), c.Name)
		}
		f.set(rootManifest, path, jsonPairs(c.Ranges), "Bun reads catalogs from package.json, not from .yarnrc.yml")
	}
	return catalogs, f
}

// mergeCatalogs returns Bun's catalogs with Yarn's ranges, and whether any of those was new.
func mergeCatalogs(bun, yarn []model.Catalog) (merged []model.Catalog, isChanged bool) {
	merged = slices.Clone(bun)
	for _, catalog := range yarn {
		i := slices.IndexFunc(merged, func(c model.Catalog) bool { return c.Name == catalog.Name })
		if i < 0 {
			i = len(merged)
			merged = append(merged, model.Catalog{Name: catalog.Name})
		}
		for _, entry := range catalog.Ranges {
			entry.Value = portable(entry.Name, entry.Value)
			if !slices.Contains(merged[i].Ranges, entry) {
				merged[i].Ranges = with(merged[i].Ranges, entry)
				isChanged = true
			}
		}
	}
	return merged, isChanged
}
