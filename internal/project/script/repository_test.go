package script

import (
	"fmt"
	"strings"
	"testing"

	"yarn2bun/internal/base/limit"
	"yarn2bun/internal/bun/release"
	"yarn2bun/pkg/model"
)

func workspaceWith(folder, name string, scripts ...string) *Workspace {
	return &Workspace{Workspace: &model.Workspace{Path: folder, Name: name, Version: "1.0.0"}, Scripts: pairs(scripts...)}
}

// projectsBelowTop returns a repository with no project at its top. It moves shop and admin, and not old.
func projectsBelowTop(target release.Target) *Repository {
	shop := &Project{Root: "shop", IsMoved: true, Dialect: model.V1, Workspaces: []*Workspace{
		workspaceWith("shop", "shop", "build", "tell", "prebuild", "tell", "up", "tell", "prepare", "tell", "prepack", "tell"),
		workspaceWith("shop/w/cart", "cart", "build", "tell", "postinstall", "tell", "prepare", "tell"),
	}}
	admin := &Project{Root: "admin", IsMoved: true, Dialect: model.Berry, Workspaces: []*Workspace{
		workspaceWith("admin", "admin", "build", "tell", "prebuild", "tell", "seed", "tell"),
		workspaceWith("admin/w/a", "a", "test", "tell"),
		workspaceWith("admin/w/b", "b", "test", "tell"),
	}}
	shop.root().Globs, admin.root().Globs = []string{"w/*"}, []string{"w/*"}
	return &Repository{
		Projects: []*Project{admin, {Root: "old"}, shop}, Target: target,
		Paths:       []string{"admin/package.json", "old/package.json", "shop/package.json"},
		ReadScripts: func(string) model.Pairs { return pairs("seed", "tell") },
	}
}

func TestWhatTextReaches(t *testing.T) {
	r := projectsBelowTop(release.Current)
	for text, want := range map[string]string{
		"cd shop && yarn build":                 "needs [{shop prebuild} {shop build}]",
		"cd admin && yarn build":                "needs [{admin build}]",
		"cd shop && yarn":                       "needs [{shop/w/cart postinstall} {shop prepare}]",
		"cd shop && npm ci":                     "[{shop/w/cart postinstall} {shop prepare} {shop/w/cart prepare}]",
		"cd shop && npm publish":                "[{shop prepack} {shop prepare}]",
		"cd shop && sh -c 'node --run up'":      "[{shop up}]",
		"cd shop && run-s 'u*'":                 "[{shop up}]",
		"cd admin/w/a && npm test":              "[{admin/w/a test}]",
		"cd admin && npx turbo run a#test":      "needs [{admin/w/a test} {admin/w/b test}]",
		"cd admin && npm -w a test":             "[{admin/w/a test} {admin/w/b test}]",
		"cd $X && npm run seed":                 "[{admin seed}]",
		"cd old && yarn && turbo build":         "keeps []",
		"cd shop && yarn --ignore-scripts up":   "needs keeps [{shop up}]",
		"cd shop && concurrently 'yarn import'": "needs keeps []",
		"echo yarn":                             "[]",
	} {
		result, got := r.Translate(text, Place{Folder: "."}), ""
		if result.NeedsBun {
			got += "needs "
		}
		if result.KeepsYarn {
			got += "keeps "
		}
		if got += fmt.Sprint(result.Scripts); got != want {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
}

func TestLongTextIsRefused(t *testing.T) {
	result := projectsBelowTop(release.Current).Translate("yarn\n"+strings.Repeat("a\n", limit.Script/2), Place{Folder: "shop"})
	if len(result.Changes) != 0 || !result.KeepsYarn || !strings.Contains(result.Problems[0].What, "limit of 1 MiB") {
		t.Errorf("got %+v", result)
	}
}

// BenchmarkMembers translates every script of a project in which each member depends on the next and calls it.
func BenchmarkMembers(b *testing.B) {
	for _, size := range []int{200, 2000} {
		b.Run(fmt.Sprint(size), func(b *testing.B) {
			for b.Loop() {
				root := workspaceWith(".", "root",
					"build", "yarn workspaces foreach -Apt run build", "test", "yarn workspaces foreach -Rt --from m0 run test")
				p := &Project{Root: ".", IsMoved: true, Dialect: model.Berry, Workspaces: []*Workspace{root}}
				for i := range size {
					next := fmt.Sprint("m", i+1)
					w := workspaceWith(fmt.Sprint("w/", i), fmt.Sprint("m", i), "build", "yarn workspace "+next+" build", "test", "yarn build")
					w.Dependencies = pairs(next, "workspace:*")
					p.Workspaces = append(p.Workspaces, w)
				}
				r := &Repository{Projects: []*Project{p}, Target: release.Current}
				for _, w := range p.Workspaces {
					for _, script := range w.Scripts {
						r.Translate(script.Value, Place{Folder: w.Path, Script: script.Name})
					}
				}
			}
		})
	}
}
