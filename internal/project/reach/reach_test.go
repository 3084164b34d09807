package reach

import "testing"

func calling(file, name string) Run { return Run{Calls: []Key{{file, name}}} }

func TestFactsPassThroughCyclesAndIncludes(t *testing.T) {
	g := New()
	g.Add(Key{File: "a.sh"}, calling("b.sh", ""))
	g.Add(Key{File: "b.sh"}, calling("a.sh", "").And(calling("Makefile", "web")))
	g.Add(Key{"web.mk", "web"}, Run{Facts: NeedsBun})
	g.Add(Key{"Makefile", "server"}, Run{Facts: Installs})
	g.Include("Makefile", "web.mk")
	g.Close()
	if got := g.Of(calling("a.sh", "")); got != NeedsBun {
		t.Errorf("a.sh has the facts %b", got)
	}
	for want, m := range map[int]Machine{
		1:  {calling("Makefile", "server"), calling("a.sh", ""), {ProvidesBun: true}},
		-1: {{ProvidesBun: true}, calling("a.sh", "")},
	} {
		if got := g.FirstNeed(m); got != want {
			t.Errorf("the first step that lacks Bun is %d, want %d", got, want)
		}
	}
}
