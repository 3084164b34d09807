package adapt

import (
	"strings"
	"testing"

	"yarn2bun/internal/bun/release"
	"yarn2bun/pkg/model"
)

func TestRegistryGaps(t *testing.T) {
	const address = "https://example.com/npm"
	for _, test := range []struct {
		gap  model.Registry
		want string
	}{
		{model.Registry{URL: address, EditIn: "bunfig.toml"}, `bunfig.toml install.registry "https://example.com/npm/"`},
		{model.Registry{URL: address, EditIn: "bunfig.toml", Bun: []string{"1.2"}}, ""},
		{
			model.Registry{Scope: "@s", URL: "${R}", EditIn: "bunfig.toml", HasLogin: true, Username: "me", PasswordVariable: "P"},
			`bunfig.toml install.scopes.@s {"url":"$R","username":"me","password":"$P"}`,
		},
		{
			model.Registry{URL: address, EditIn: ".npmrc", HasLogin: true, OnlyLogin: true, AuthVariable: "A"},
			`.npmrc //example.com/npm/:_auth "${A}"`,
		},
		{model.Registry{URL: address, EditIn: "none", HasLogin: true}, "registry-login"},
		{model.Registry{URL: address, EditIn: "none"}, "registry-settings"},
		{model.Registry{URL: "${R}", EditIn: "none"}, "registry-address"},
		{model.Registry{URL: "${R}", EditIn: "none", Gap: model.GapConcealed, Bun: []string{"1.2"}}, "too new"},
		// As streams from before editIn have them.
		{model.Registry{URL: address, HasLogin: true}, `bunfig.toml install.registry "https://example.com/npm/"; registry-login`},
		{model.Registry{URL: address, HasLogin: true, OnlyLogin: true}, "registry-login"},
	} {
		out := closeRegistryGaps([]model.Registry{test.gap}, release.Current)
		var got []string
		for _, e := range out.edits {
			got = append(got, e.File+" "+strings.Join(e.Path, ".")+" "+e.Value)
		}
		for _, w := range out.warnings {
			if got = append(got, w.ID); strings.Contains(w.Message, "%!") {
				t.Errorf("a broken message: %s", w.Message)
			}
		}
		if len(out.tooNew) > 0 {
			got = append(got, "too new")
		}
		if strings.Join(got, "; ") != test.want {
			t.Errorf("%+v gives %q, want %q", test.gap, got, test.want)
		}
	}
}
