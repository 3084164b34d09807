package adapt

import (
	"cmp"
	"slices"

	"yarn2bun/internal/base/diag"
	"yarn2bun/pkg/model"
)

const noExtensions = "Bun %s has no packageExtensions; bun.lock has their effect, but `bun update` will not keep it"

// copyExtensions keeps packageExtensions in force for later updates. The lockfile has their effect already.
func copyExtensions(p *project) (f findings) {
	for _, e := range p.settings.Extensions {
		source := cmp.Or(e.Source, model.Source{File: ".yarnrc.yml"}) // older streams do not say
		if p.Target.IsOld() {
			f.warnings.Addf(diag.NoEquivalent, source, noExtensions, p.Target)
			break
		}
		isCopied := slices.ContainsFunc(p.settings.BunExtensions, func(old model.Extension) bool { return old.Selector == e.Selector })
		if !isCopied {
			reason := "Bun reads packageExtensions from package.json, not from " + source.File
			f.set(rootManifest, []string{"packageExtensions", e.Selector}, extensionJSON(e), reason)
		}
	}
	return f
}

func extensionJSON(e model.Extension) string {
	var marks []jsonMember
	for _, name := range e.OptionalPeers {
		marks = append(marks, jsonMember{Name: name, Value: `{"optional":true}`})
	}
	fields := []jsonMember{
		{Name: "dependencies", Value: jsonPairs(e.Dependencies)},
		{Name: "peerDependencies", Value: jsonPairs(e.PeerDependencies)},
		{Name: "peerDependenciesMeta", Value: jsonObject(marks)},
	}
	return jsonObject(slices.DeleteFunc(fields, func(field jsonMember) bool { return field.Value == "{}" }))
}
