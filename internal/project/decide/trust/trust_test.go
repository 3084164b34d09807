package trust

import (
	"fmt"
	"slices"
	"testing"

	"yarn2bun/internal/bun/release"
	"yarn2bun/internal/text/doc"
	"yarn2bun/pkg/model"
)

func fromRegistry(name, version string) Package {
	return Package{Name: name, Alias: name, Version: version, Kind: model.KindRegistry}
}

func TestDecide(t *testing.T) {
	all, none := &model.Permit{Allowed: true}, &model.Permit{}
	alias := Package{Name: "real", Alias: "alias", Kind: model.KindRegistry}
	tarball := Package{Name: "inner", Alias: "outer", Kind: model.KindLocalTarball}
	for name, c := range map[string]struct {
		project   Project
		listed    []string
		wantLists string
		wantTodos int
	}{
		"nothing is at stake":                {project: Project{Permits: []*model.Permit{all}}, wantLists: "[]"},
		"all are forbidden, also later ones": {project: Project{Permits: []*model.Permit{none}}, wantLists: "[[]]"},
		"Bun 1.5 goes by the real name, except for a tarball": {
			project:   Project{Permits: []*model.Permit{all}, Packages: []Package{alias, tarball}},
			wantLists: "[[outer real]]",
		},
		"old Bun goes by the alias, and Berry does not": {
			project: Project{
				Target: release.V13, Packages: []Package{alias, tarball},
				Permits: []*model.Permit{none, {Name: "real", Allowed: true}, {Name: "inner", Allowed: true}},
			},
			wantLists: "[[alias]]",
		},
		"a link is never built": {
			project:   Project{Permits: []*model.Permit{all}, Packages: []Package{{Alias: "l", Kind: model.KindLink}}},
			wantLists: "[[]]",
		},
		"a list loses only what Yarn forbade": {
			project: Project{
				Permits: []*model.Permit{all, {Name: "a"}}, HasList: true,
				Packages: []Package{fromRegistry("a", "1.0.0"), fromRegistry("b", "1.0.0")},
			},
			listed: []string{"z", "a"}, wantLists: "[[z b]]",
		},
		"a list that is right stays": {
			project: Project{Permits: []*model.Permit{all}, HasList: true, Packages: []Package{fromRegistry("a", "1.0.0")}},
			listed:  []string{"z", "a"}, wantLists: "[]",
		},
		"versions that differ are left to the user": {
			project: Project{
				Permits:  []*model.Permit{{Name: "a", Version: "2.0.0", Allowed: true}, none},
				Packages: []Package{fromRegistry("a", "1.0.0"), fromRegistry("a", "2.0.0")},
			},
			wantLists: "[[]]", wantTodos: 1,
		},
	} {
		if c.project.Target == "" {
			c.project.Target = release.Current
		}
		c.project.Workspaces = []*model.Workspace{{TrustedDependencies: c.listed}}
		decision := c.project.Decide()
		var lists [][]string
		for _, list := range decision.Lists {
			lists = append(lists, list.Names)
		}
		if got := fmt.Sprint(lists); got != c.wantLists || len(decision.Todos) != c.wantTodos {
			t.Errorf("%s: got %s and %d todos, want %s and %d", name, got, len(decision.Todos), c.wantLists, c.wantTodos)
		}
	}
}

func TestForbidden(t *testing.T) {
	p := Project{
		Permits: []*model.Permit{{}, {Name: "sharp", Allowed: true}},
		Packages: []Package{
			fromRegistry("esbuild", "1.0.0"), fromRegistry("sharp", "1.0.0"), fromRegistry("unlisted", "1.0.0"),
			{Name: "bcrypt", Alias: "alias", Kind: model.KindRegistry}, {Alias: "canvas", Kind: model.KindLocalTarball},
		},
	}
	for target, want := range map[release.Target][]string{
		release.Current: {"bcrypt", "esbuild"},
		release.V13:     {"esbuild"},
		release.V12:     {"canvas", "esbuild"},
	} {
		if p.Target = target; !slices.Equal(p.Forbidden(), want) {
			t.Errorf("Bun %s: got %q, want %q", target, p.Forbidden(), want)
		}
	}
}

func TestExceptions(t *testing.T) {
	got := exceptions(doc.ParseJSON("{\"dependenciesMeta\": {\"a\": {\"optional\": true},\n\"@s/b@1.0.0\": {\"built\": false}}}"))
	want := model.Permit{Name: "@s/b", Version: "1.0.0", Source: model.Source{File: "package.json", Line: 2}}
	if len(got) != 1 || *got[0] != want {
		t.Errorf("got %+v, want only %+v", got, want)
	}
}
