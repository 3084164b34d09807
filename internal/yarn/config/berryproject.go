package config

import (
	"slices"

	"yarn2bun/internal/base/secret"
	"yarn2bun/internal/base/textfile"
	"yarn2bun/pkg/model"
)

// Berry is what .yarnrc.yml says about the project's dependencies.
type Berry struct {
	IgnoresWorkspaces bool
	Catalogs          []model.Catalog
	Extensions        []model.Extension
	// NodeLinker is "" for Berry's default, Plug'n'Play.
	NodeLinker     string
	LimitsHoisting bool
	Plugins        []Plugin
}

func (s *berry) project() Berry {
	limits := s.get("nmHoistingLimits").text
	b := Berry{
		IgnoresWorkspaces: s.get("enableTransparentWorkspaces").isOff(),
		NodeLinker:        s.get("nodeLinker").text,
		LimitsHoisting:    limits != "" && limits != "none",
		Plugins:           s.plugins(),
	}
	if ranges := s.child("catalog").pairs(); len(ranges) > 0 {
		b.Catalogs = append(b.Catalogs, model.Catalog{Ranges: ranges})
	}
	catalogs, extensions := s.child("catalogs"), s.child("packageExtensions")
	for _, name := range catalogs.keys() {
		b.Catalogs = append(b.Catalogs, model.Catalog{Name: name, Ranges: catalogs.child(name).pairs()})
	}
	for _, selector := range extensions.keys() {
		b.Extensions = append(b.Extensions, extensions.child(selector).extension(selector))
	}
	return b
}

func (s section) pairs() (list model.Pairs) {
	for _, key := range s.keys() {
		list = append(list, model.Pair{Name: key, Value: secret.Hide(s.get(key).text)})
	}
	return list
}

func (s section) extension(selector string) model.Extension {
	e := model.Extension{Selector: selector, Source: s.layers[0].Source}
	e.Dependencies = s.child("dependencies").pairs()
	e.PeerDependencies = s.child("peerDependencies").pairs()
	marks := s.child("peerDependenciesMeta")
	for _, name := range marks.keys() {
		if marks.child(name).get("optional").isOn() {
			e.OptionalPeers = append(e.OptionalPeers, name)
		}
	}
	return e
}

// checkText refuses unreadable bytes in what gets copied to package.json.
func (b Berry) checkText() error {
	isUnreadable := func(p model.Pair) bool { return textfile.HasLegacy(p.Name + p.Value) }
	for _, e := range b.Extensions {
		if slices.ContainsFunc(slices.Concat(e.Dependencies, e.PeerDependencies, model.Pairs{{Name: e.Selector}}), isUnreadable) {
			return textfile.LegacyError(e.Source, "an item of packageExtensions")
		}
	}
	for _, c := range b.Catalogs {
		if slices.ContainsFunc(c.Ranges, isUnreadable) || textfile.HasLegacy(c.Name) {
			return textfile.LegacyError(model.Source{File: ".yarnrc.yml"}, "a catalog")
		}
	}
	return nil
}
