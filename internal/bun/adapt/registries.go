package adapt

import (
	"cmp"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/base/jsonio"
	"yarn2bun/internal/npm/npmjs"
	"yarn2bun/pkg/model"
)

const loginNotCopied = "Bun does not read Yarn's login for %s, and no secret is copied; put it into the .npmrc of your home folder"

// copyRegistries tells Bun of the registries that only Yarn's files name. A token goes in as its variable, or not at all.
func copyRegistries(p *project) (f findings) {
	for _, r := range p.settings.UnknownToBun {
		address := cmp.Or(r.URL, npmjs.URL()) + "/"
		value, path := jsonio.Quote(address), []string{"install", "registry"}
		if r.Scope != "" {
			path = []string{"install", "scopes", r.Scope}
		}
		if r.HasLogin && r.TokenVariable != "" {
			value = jsonPairs(model.Pairs{{Name: "url", Value: address}, {Name: "token", Value: "$" + r.TokenVariable}})
		} else if r.HasLogin {
			f.warnings.Addf(diag.RegistryLogin, model.Source{}, loginNotCopied, address)
		}
		if !r.OnlyLogin || r.TokenVariable != "" {
			f.set(bunfig, path, value, "Bun does not read Yarn's setting for the registry "+address)
		}
	}
	return f
}
