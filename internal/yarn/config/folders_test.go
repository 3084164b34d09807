package config

import (
	"path/filepath"
	"testing"

	"yarn2bun/pkg/model"
)

func TestDefaultCachesOfEachSystem(t *testing.T) {
	for _, name := range []string{"XDG_CACHE_HOME", "XDG_DATA_HOME", "LOCALAPPDATA", "FAKEROOTKEY"} {
		t.Setenv(name, "")
	}
	for m, want := range map[machine][2]string{
		{"linux", "/u", 1000}: {"/u/.cache/yarn", "/u/.yarn/berry"},
		{"linux", "/root", 0}: {"/usr/local/share/.cache/yarn", "/root/.yarn/berry"},
		{"darwin", "/u", 501}: {"/u/Library/Caches/Yarn", "/u/.yarn/berry"},
		{"windows", "/u", -1}: {"/u/AppData/Local/Yarn/Cache", "/u/AppData/Local/Yarn/Berry"},
	} {
		if got := [2]string{filepath.ToSlash(m.v1Caches()[0]), filepath.ToSlash(m.berryGlobalFolder())}; got != want {
			t.Errorf("%v has %v, want %v", m, got, want)
		}
	}
}

func TestConfiguredCacheIsTheOnlyOne(t *testing.T) {
	c := loadTree(t, model.V1, map[string]string{"repo/.yarnrc": "cache-folder ./own\n"})
	if caches := c.Caches; len(caches) != 1 || filepath.Base(caches[0]) != "own" {
		t.Errorf("the caches are %v", caches)
	}
}
