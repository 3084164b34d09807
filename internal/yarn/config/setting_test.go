package config

import (
	"reflect"
	"testing"

	"yarn2bun/pkg/model"
)

func TestSettingOfEachDialect(t *testing.T) {
	files := map[string]string{
		".yarnrc.yml":          "enableScripts: false\n",
		"repo/app/.yarnrc.yml": "\nnpmPreapprovedPackages:\n  - a\n  - '@s/*'\n",
		"repo/app/.yarnrc":     "save-prefix \"~\"\n",
	}
	for _, test := range []struct {
		dialect model.Dialect
		key     string
		want    Setting
	}{
		{model.Berry, "enableScripts", Setting{Text: "false", Source: model.Source{File: "~/.yarnrc.yml", Line: 1}}},
		{model.Berry, "npmPreapprovedPackages", Setting{
			Items: []string{"a", "@s/*"}, Source: model.Source{File: ".yarnrc.yml", Line: 2}, InProject: true, InRepository: true,
		}},
		{model.Berry, "save-prefix", Setting{}},
		{model.V1, "save-prefix", Setting{Text: "~", Source: model.Source{File: ".yarnrc", Line: 1}, InProject: true, InRepository: true}},
		{model.V1, "enableScripts", Setting{}},
	} {
		got, isSet := loadTree(t, test.dialect, files).Setting(test.key)
		if !reflect.DeepEqual(got, test.want) || isSet != (test.want.File != "") {
			t.Errorf("%s of %s is %+v, want %+v", test.key, test.dialect, got, test.want)
		}
	}
}

func TestInheritedExtensionNamesItsFile(t *testing.T) {
	c := loadTree(t, model.Berry, map[string]string{"repo/.yarnrc.yml": "packageExtensions:\n  a@*:\n    dependencies: {b: '1'}\n"})
	if got, want := c.Berry.Extensions[0].Source, (model.Source{File: "../.yarnrc.yml", Line: 2}); got != want {
		t.Errorf("the source is %+v, want %+v", got, want)
	}
}

func TestOldLineEndsAndCodePages(t *testing.T) {
	files := map[string]string{
		"repo/app/.npmrc":      "; f\xfcr alle\rinit-author-name=Ren\xe9\rregistry=https://example.com/\r",
		"repo/app/.yarnrc":     "# f\xfcr alle\n",
		"repo/app/.yarnrc.yml": "# f\xfcr alle\nnpmRegistryServer: https://example.com\n",
		"repo/app/bunfig.toml": "# f\xfcr alle\n",
	}
	for _, dialect := range []model.Dialect{model.V1, model.Berry} {
		if got := loadTree(t, dialect, files).Route("a").URL; got != "https://example.com" {
			t.Errorf("the registry of %s is %q", dialect, got)
		}
	}
}

func TestYarnsDefaultsHideNpmSettings(t *testing.T) {
	c := loadTree(t, model.V1, map[string]string{"repo/app/.npmrc": "ignore-scripts=true\n"})
	if got, isSet := c.Setting("ignore-scripts"); isSet {
		t.Errorf("Yarn has %+v", got)
	}
	if got, _ := c.NpmSetting("ignore-scripts"); got.Text != "true" {
		t.Errorf("Bun has %+v", got)
	}
}
