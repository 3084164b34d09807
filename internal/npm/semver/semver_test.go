package semver_test

import (
	"math/rand/v2"
	"testing"

	"yarn2bun/internal/npm/semver"
	"yarn2bun/internal/testbed"
)

var versions = []string{
	"0.0.0", "0.0.1", "0.0.3-a", "0.1.0", "0.1.5", "1.0.0-0", "1.0.0", "1.2.0",
	"1.2.3-rc.1", "1.2.3-rc.2", "1.2.3-rc.10", "1.2.3", "1.2.3+b", "1.2.4",
	"1.3.0-rc.1", "1.3.0", "2.0.0-0", "2.0.0", "3.3.3",
	"v1.2.3", "=1.2.3", "1", "1.2", "01.2.3", "1.2.3beta", "", "banana",
	"1.2.3-rc.01", "1.2.3-01", "1.2.3.4", "= v1.2.3",
}

// ranges returns the cases on which Masterminds/semver and npm differ, and seeded random ones.
func ranges() []string {
	list := []string{
		"^1.2.3-rc.1", ">=0.0.0-0", "<2.0.0-0", "~0.0.0", "^*", "1.2.3 - *", ">*", "", "  ",
		"^1 ||", "|| ^1", "~=1.2", "^=1.2.3",
		">=1.0.0, <2.0.0", "!=1.2.3", "=>1.2.3", "=<1.2.3", "01.2.3", "1.2-rc",
		"^1.x-0", "1.x.3", "latest", "npm:a@1", ">= 1.1 < 2", "~> 1.2", "1 - 2",
	}
	random := rand.New(rand.NewPCG(1, 2))
	pick := func(from ...string) string { return from[random.IntN(len(from))] }
	version := func() string {
		return pick("*", "0", "0.0", "0.0.3", "0.1", "0.1.2", "0.x", "1", "1.x", "1.2", "1.2.x",
			"1.2.3", "v1.2.3", "1.2.3-rc.2", "1.3.0-0", "2", "2.0.0", "2.0.0+b")
	}
	comparison := func() string {
		return pick("", "=", "^", "~", ">", ">=", "<", "<=") + pick("", "", " ") + version()
	}
	for range 3000 {
		list = append(list, pick(
			comparison(),
			comparison()+" "+comparison(),
			comparison()+pick("||", " || ")+comparison(),
			version()+" - "+version(),
		))
	}
	return list
}

func TestRangesAgreeWithNpm(t *testing.T) {
	all := ranges()
	answers := testbed.Node[[][]bool](t, `([ranges, versions]) => { const semver = require("semver");
		return ranges.map(r => [semver.validRange(r) !== null, ...versions.map(v => semver.satisfies(v, r))]) }`,
		[][]string{all, versions})
	for i, text := range all {
		r := semver.ParseRange(text)
		if (r != nil) != answers[i][0] {
			t.Errorf("%q: npm says valid is %v", text, answers[i][0])
		}
		for j, version := range versions {
			quick, decided := semver.Quick(text, version)
			if r.Contains(semver.Parse(version)) != answers[i][j+1] || decided && quick != answers[i][j+1] {
				t.Errorf("%q in %q: npm says %v", version, text, answers[i][j+1])
			}
		}
	}
}

func TestVersionsAgreeWithNpm(t *testing.T) {
	answers := testbed.Node[[][2]bool](t, `versions => versions.map(v =>
		[false, true].map(loose => require("semver").valid(v, {loose}) !== null))`, versions)
	for i, text := range versions {
		if got := [2]bool{semver.Parse(text) != nil, semver.ParseLoose(text) != nil}; got != answers[i] {
			t.Errorf("%q: valid, and loosely valid: %v, npm says %v", text, got, answers[i])
		}
	}
}

func FuzzRange(f *testing.F) {
	for _, text := range ranges()[:40] {
		f.Add(text, "1.2.3")
	}
	f.Fuzz(func(t *testing.T, text, version string) {
		r, v := semver.ParseRange(text), semver.ParseLoose(version)
		if r.Contains(v) && (!r.Spans(v) || semver.ParseLooseRange(text) == nil) {
			t.Errorf("%q has %q only when read strictly", text, version)
		}
	})
}
