package manifest

import (
	"reflect"
	"strings"
	"testing"
	"unicode/utf8"
)

// The cache holds Brief, so reading that back must lose nothing more.
func FuzzManifest(f *testing.F) {
	f.Add(`{"name":"a","bin":{"a":"b"},"os":"linux","peerDependencies":{"b":"1"},"peerDependenciesMeta":{"c":{"optional":true}},"scripts":{"install":"x"},"dist":{"shasum":"00"}}`)
	f.Add(`{"dependencies":{"node-gyp":"1"},"bundleDependencies":true,"directories":{"bin":"d"},"workspaces":{"packages":["a"],"catalog":{"a":"1"}},"overrides":{"a":{".":"1"}},}// c`)
	f.Fuzz(func(t *testing.T, text string) {
		if !utf8.ValidString(text) {
			return
		}
		project, projectErr := ParseProject(text)
		if projectErr == nil && project.Lines == nil {
			t.Error("a project without lines")
		}
		p, err := ParsePackage(text)
		if err != nil {
			return
		}
		back, err := ParsePackage(p.Brief())
		if err != nil || back.Brief() != p.Brief() || !reflect.DeepEqual(back.OS, p.OS) || strings.Contains(p.Brief(), "\n") {
			t.Errorf("%v\n%s\n%s", err, p.Brief(), back.Brief())
		}
	})
}
