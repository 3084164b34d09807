package e2e

import (
	"testing"

	. "yarn2bun/internal/testbed"
)

// The root needs a and b. Then a needs x ^1.0.0, and b needs c, which needs x ~1.0.0.
func TestResolutions(t *testing.T) {
	t.Parallel()
	cases := []struct {
		name string
		yarn Yarn
		// fields are added to the root's package.json.
		fields string
		wants  []string
	}{
		{"v1 flat", Yarn1, `"resolutions":{"**/x":"2.0.0"}`, []string{`"x": "2.0.0"`}},
		{"v1 parent", Yarn1, `"resolutions":{"a/x":"2.0.0"}`, []string{`"lockfileVersion": 3`}},
		{"v1 deep path", Yarn1, `"resolutions":{"b/c/x":"2.0.0"}`, []string{`!"overrides"`, "[deep-resolution]"}},
		{"v1 to an alias", Yarn1, `"resolutions":{"x":"npm:y@1.0.0"}`, []string{`"x": ["y@1.0.0"`}},
		{
			"v1 exempts the root", Yarn1,
			`"devDependencies":{"x":"^3.0.0"},"resolutions":{"x":"2.0.0"}`,
			[]string{"\"a\": {\n      \"x\": \"2.0.0\""},
		},
		{
			"overrides that Yarn ignores", Yarn1,
			`"overrides":{"x":"3.0.0"},"resolutions":{"x":"2.0.0"}`,
			[]string{`"x": "2.0.0"`},
		},
		{"Berry range", Yarn4, `"resolutions":{"x@npm:~1.0.0":"2.0.0"}`, []string{`"x@2.0.0"`}},
		{"Berry parent with version", Yarn3, `"resolutions":{"a@npm:1.0.0/x":"2.0.0"}`, []string{`"a@1.0.0": {`}},
		{"Berry ignores what Bun applies", Yarn4, `"resolutions":{"**/x":"2.0.0"}`, []string{`!"x@2.0.0"`}},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			p := start(t)
			p.Registry.Add("x@1.0.0", "x@1.1.0", "x@2.0.0", "x@3.0.0", "y@1.0.0")
			p.Registry.Publish(`{"name":"a","version":"1.0.0","dependencies":{"x":"^1.0.0"}}`)
			p.Registry.Publish(`{"name":"b","version":"1.0.0","dependencies":{"c":"1.0.0"}}`)
			p.Registry.Publish(`{"name":"c","version":"1.0.0","dependencies":{"x":"~1.0.0"}}`)
			p.Write("package.json", `{"name":"root","dependencies":{"a":"1.0.0","b":"1.0.0"},`+c.fields+`}`)
			p.Install(c.yarn)
			underYarn := Edges(p.Tree())

			p.OK(headline, c.wants...)
			migrateAll(p, func(bun Bun) {
				p.OK(bun.Command() + " install") // A plain install keeps the versions too.
				Equal(t, "the tree", Edges(p.Tree()), underYarn)
			})
		})
	}
}
