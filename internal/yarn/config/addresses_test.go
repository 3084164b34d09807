package config

import (
	"testing"

	"yarn2bun/internal/npm/npmjs"
	"yarn2bun/internal/testbed"
	"yarn2bun/pkg/model"
)

func TestConcealAndReveal(t *testing.T) {
	const token, address = "s3cretT0ken", "https://example.com/s3cretT0ken/acme"
	const template = "https://example.com/${T}/acme"
	for name, test := range map[string]struct {
		files tree
		shown string
	}{
		"a variable in the path": {tree{berryFile: "npmRegistryServer: " + template, "$T": token}, template},
		"a variable for all":     {tree{berryFile: "npmRegistryServer: ${R}", "$R": address + "/"}, "${R}"},
		"with the default":       {tree{berryFile: "npmRegistryServer: ${R:-" + npmjs.URL() + "}", "$R": address}, "${R?}"},
		"Yarn's variable":        {tree{"$YARN_NPM_REGISTRY_SERVER": address}, "${YARN_NPM_REGISTRY_SERVER}"},
		"in the home folder":     {tree{".yarnrc.yml": "npmRegistryServer: " + address}, "https://example.com/***/acme"},
	} {
		t.Run(name, func(t *testing.T) {
			c := loadTree(t, model.Berry, test.files)
			for address, want := range map[string]string{
				address + "/a/-/a-1.0.0.tgz":             test.shown + "/a/-/a-1.0.0.tgz",
				"https://example.com/" + token + "/file": "https://example.com/***/file",
				"https://example.com/open/a.tgz":         "https://example.com/open/a.tgz",
			} {
				testbed.Equal(t, "concealed", c.Conceal(address, "a"), want)
				revealed, _ := c.Reveal(want)
				testbed.Equal(t, "revealed", revealed, address)
			}
		})
	}
}

func TestRelocation(t *testing.T) {
	var list Relocations
	for _, text := range []string{"https://old.example/=https://new.example/npm/", "https://old.example/public=default"} {
		r, err := ParseRelocation(text)
		if err != nil {
			t.Fatal(err)
		}
		list = append(list, r)
	}
	const usual = "/@s/a/-/a-1.0.0.tgz"
	for address, want := range map[string]string{
		"https://old.example" + usual:                             "https://new.example/npm" + usual,
		"https://***@old.example" + usual:                         "https://new.example/npm" + usual,
		"https://old.example/@s/a/download/@s/a-1.0.0.tgz?sync=1": "https://new.example/npm" + usual,
		"https://old.example/public/@s/a/-/@s/a-1.0.0.tgz":        npmjs.URL() + usual,
		"https://old.example.com" + usual:                         "https://old.example.com" + usual,
	} {
		testbed.Equal(t, address, list.ApplyToPackage(address, "@s/a", "1.0.0"), want)
	}
	files := tree{"repo/app/.npmrc": "registry=https://old.example\n_authToken=t"}
	c := loadTreeWith(t, Options{Dialect: model.V1, Relocations: list}, files)
	testbed.Equal(t, "the registry", c.Route("a").URL, "https://new.example/npm")
	testbed.Equal(t, "the old login there", sent(t, c, "https://new.example/npm/@s%2fa", "@s/a"), "")

	for _, text := range []string{"", "https://a.example", "a=default", "https://a.example=b", "http://a=http://me:word@b"} {
		if _, err := ParseRelocation(text); err == nil {
			t.Errorf("%q is accepted", text)
		}
	}
}
