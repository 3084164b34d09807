package script

import (
	"cmp"
	goflag "flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"yarn2bun/internal/bun/release"
	"yarn2bun/pkg/model"
)

var update = goflag.Bool("update", false, "write what Translate gives into the files in testdata")

func pairs(items ...string) (list model.Pairs) {
	for pair := range slices.Chunk(items, 2) {
		list = append(list, model.Pair{Name: pair[0], Value: pair[1]})
	}
	return list
}

// sample returns the project that the files in testdata are about. In it, app depends on core, and core on util.
func sample(dialect model.Dialect, target release.Target) *Repository {
	tools := pairs("tell", "1", "webpack", "1", "concurrently", "9", "cross-env", "7", "eslint", "9")
	workspace := func(folder, name string, dependencies model.Pairs, scripts ...string) *Workspace {
		manifest := model.Manifest{Dependencies: dependencies, DevDependencies: tools}
		record := &model.Workspace{Path: folder, Name: name, Version: "1.0.0", Manifest: manifest}
		return &Workspace{Workspace: record, Scripts: pairs(scripts...)}
	}
	p := &Project{
		Root: ".", IsMoved: true, Dialect: dialect, Locked: map[string][]*model.Entry{},
		Workspaces: []*Workspace{
			workspace(".", "root", nil, "build", "tell", "test", "tell", "test:unit", "tell", "lint", "tell", "prelint", "tell",
				"up", "tell", "check", "tell", "g:here", "cd $INIT_CWD", "empty", "", "postinstall", "yarn setup", "setup", "tell",
				"all", "yarn workspaces run build", "each", "yarn workspaces foreach -At run build"),
			workspace("w/app", "@s/app", pairs("@s/core", "workspace:*"), "build", "tell", "test", "tell", "dev", "tell --watch"),
			workspace("w/core", "@s/core", pairs("util", "^1.0.0"), "build", "tell", "test", "tell", "dev", "tell", "core:gen", "tell",
				"named", "tell $npm_package_name"),
			workspace("w/it's", "util", nil, "build", "tell"),
		},
	}
	r := &Repository{
		Projects: []*Project{p, {Root: "docs"}}, Target: target,
		Paths: []string{
			"docs/package.json", "docs/yarn.lock", "my src/a b.ts", "package.json", "src/a.ts", "tools/package.json",
			"tools/with.sh",
			"w/app/src/a.ts", "webpack.js",
		},
		ReadScripts:    func(string) model.Pairs { return pairs("build", "tell", "again", "yarn build") },
		ReadFile:       func(file string) string { return map[string]string{"tools/with.sh": "cd w\nexec \"$@\""}[file] },
		MayHoldPackage: func(string) bool { return true },
		IsObsolete:     func(c Command) bool { return c.Name == "patch-package" },
	}
	p.Workspaces[0].Globs = []string{"w/*"}
	p.Workspaces[1].IsPrivate = true
	for _, tool := range tools {
		p.Locked[tool.Name] = []*model.Entry{{Version: tool.Value + ".0.0", Manifest: model.Manifest{Bin: model.Bin{Path: "cli.js"}}}}
	}
	return r
}

// readSetting reads a line such as "@ berry 1.2 folder=w/app script=test".
func readSetting(t *testing.T, line string) (*Repository, Place) {
	words := strings.Fields(line)
	r, at := sample(model.Dialect(words[1]), release.Target(words[2])), Place{Project: "."}
	p := r.Projects[0]
	for _, word := range words[3:] {
		switch key, value, _ := strings.Cut(word, "="); key {
		case "folder":
			at.Folder = value
		case "script":
			at.Script = value
		case "file":
			at.File = value
		case "arguments":
			at.TakesArguments = true
		case "ci":
			at.ImmutableInstalls, at.Templates = true, []Template{{"${{", "}}"}}
		case "projects":
			r, at.Project = projectsBelowTop(r.Target), value
		case "other-shell":
			at.NoPOSIX = true
		case "document":
			at.IsDocument = true
		case "all-moved":
			r.Projects = r.Projects[:1]
		case "keeps-setup":
			at.KeepsSetup = true
		case "without-setup":
			r = r.Without(ProvidesYarn)
		case "installed":
			at.IsInstalled = true
		case "skipped-in-production":
			at.IsSkippedInProduction = true
		case "env":
			name, text, _ := strings.Cut(value, "=")
			at.Variables = map[string]string{name: text}
		case "registry":
			p.OwnRegistries = append(p.OwnRegistries, value)
		case "has": // a script of the root
			name, text, _ := strings.Cut(value, "=")
			p.root().Scripts = append(p.root().Scripts, pairs(name, strings.ReplaceAll(cmp.Or(text, "tell"), "_", " "))...)
		case "field": // of the root
			name, text, _ := strings.Cut(value, "=")
			p.root().Fields, p.root().NonStrings = append(p.root().Fields, pairs(name, text)...), append(p.root().NonStrings, name)
		case "many": // two more members, which come after the others by name but not by path
			for _, digit := range []string{"1", "2"} {
				p.Workspaces = append(p.Workspaces, workspaceWith("w/a"+digit, "z"+digit, "build", "tell", "test", "tell"))
			}
		case "no-plugins":
			p.HasNoPlugins = true
		case "private":
			p.root().IsPrivate = true
		case "spare": // tell 1.1.0, which no range needs
			p.Locked["tell"] = append(p.Locked["tell"], &model.Entry{Version: "1.1.0"})
		case "alone":
			p.Workspaces = p.Workspaces[:1]
		case "yarn3":
			p.LockfileFormat = 6
		case "locked":
			name, version, _ := strings.Cut(value, "@")
			p.Locked[name] = []*model.Entry{{Version: version}}
		default:
			t.Fatalf("unknown setting %q", word)
		}
	}
	return r, at
}

// TestTranslate runs the files in testdata. In them a line that starts with @ chooses the project and the place, and
// one that starts with $ is shell text, in which ⏎ is a line end. After it come the new text, if it changes, and a
// line for each problem: "!" if something may fail, and "?" if not.
func TestTranslate(t *testing.T) {
	files, _ := filepath.Glob("testdata/*.txt")
	if len(files) == 0 {
		t.Fatal("no cases")
	}
	for _, file := range files {
		t.Run(filepath.Base(file), func(t *testing.T) {
			want, err := os.ReadFile(file)
			if err != nil {
				t.Fatal(err)
			}
			got := translateCases(t, string(want))
			if *update {
				if err := os.WriteFile(file, []byte(got), 0o644); err != nil {
					t.Fatal(err)
				}
				return
			}
			wanted := strings.Split(string(want), "\n$ ")
			for i, answer := range strings.Split(got, "\n$ ") {
				if answer != wanted[i] {
					t.Errorf("got:\n$ %s\nwant:\n$ %s", answer, wanted[i])
				}
			}
		})
	}
}

func translateCases(t *testing.T, cases string) string {
	var out strings.Builder
	var p *Repository
	var at Place
	for line := range strings.Lines(cases) {
		if strings.ContainsAny(line[:1], ">!?") {
			continue
		}
		out.WriteString(line)
		if line[0] == '@' {
			p, at = readSetting(t, line)
		}
		text, isCase := strings.CutPrefix(strings.TrimSuffix(line, "\n"), "$ ")
		if !isCase {
			continue
		}
		text = strings.ReplaceAll(text, "⏎", "\n")
		result := p.Translate(text, at)
		after := result.Apply(text)
		if after != text {
			fmt.Fprintf(&out, "> %s\n", strings.ReplaceAll(after, "\n", "⏎"))
		}
		for _, problem := range result.Problems {
			fmt.Fprintf(&out, "%s %s\n", map[bool]string{false: "!", true: "?"}[problem.Stops == model.StopsNothing], problem.What)
		}
		if again := p.Translate(after, at).Apply(after); again != after {
			t.Errorf("%q changes again, to %q", after, again)
		}
	}
	return out.String()
}

func TestCommandsHaveTheirFolders(t *testing.T) {
	const text = `cross-env A=1 node_modules/.bin/tsc -b && cd w && yarn --cwd app tell "a b" && sh -c 'yarn install'; cd "$X"; sass`
	var got []string
	for _, c := range sample(model.V1, release.Current).Translate(text, Place{Folder: "."}).Commands {
		got = append(got, fmt.Sprintf("%s in %q at %q, installs: %t", c.Name, c.Folder, text[c.Start:c.Start+4], c.Installs))
	}
	want := []string{
		`cross-env in "." at "cros", installs: false`,
		`tsc in "." at "node", installs: false`,
		`yarn in "w" at "yarn", installs: false`,
		`tell in "w/app" at "tell", installs: false`,
		`sh in "w" at "sh -", installs: false`,
		`yarn in "w" at "yarn", installs: true`,
		`sass in "" at "sass", installs: false`,
	}
	if !slices.Equal(got, want) {
		t.Errorf("got:\n%s", strings.Join(got, "\n"))
	}
}

func TestArgumentsFromOutsideAreReported(t *testing.T) {
	r := sample(model.V1, release.Current)
	root := r.Projects[0].root()
	root.Scripts = append(root.Scripts, pairs("outer", "tell && yarn all")...)
	got := r.Translate("yarn build --flag; yarn outer --flag", Place{Folder: "."}).GivesArguments
	if want := []ScriptName{{".", "outer"}, {".", "all"}}; !slices.Equal(got, want) || !r.DependsOnArguments(root, "all") {
		t.Errorf("got %v", got)
	}
}

func TestArgumentsOfCallersReachEveryWorkspace(t *testing.T) {
	p := sample(model.V1, release.Current)
	root := p.Projects[0].root()
	root.Scripts = append(root.Scripts, pairs("outer", "yarn inner --flag", "inner", "yarn all")...)
	text := root.scriptText("all")
	got := p.Translate(text, Place{Folder: ".", Script: "all"}).Apply(text)
	if !strings.HasPrefix(got, "sh -c") || strings.Count(got, `"$@"`) != 3 {
		t.Errorf("got %s", got)
	}
}

// The second caller is what --switch makes of the first, so a second run must leave the script alone too.
func TestArgumentsCountWhoeverPassesThem(t *testing.T) {
	const text = "yarn --cwd tools"
	for caller, isLeft := range map[string]bool{
		"yarn site add a":                        true,
		"bun run site add a":                     true,
		"bun run --silent --cwd w/.. site add a": true,
		"npm run site -- add a":                  true,
		"npm run site --silent":                  false,
		"bun run site":                           false,
		"bun run --cwd w/app site add a":         false,
	} {
		p := sample(model.V1, release.Current)
		root := p.Projects[0].root()
		root.Scripts = append(root.Scripts, pairs("caller", caller, "site", text)...)
		if got := p.Translate(text, Place{Folder: ".", Script: "site"}).Apply(text); (got == text) != isLeft {
			t.Errorf("with the caller %q, the script becomes %q", caller, got)
		}
	}
}

// An edit gives the root a pattern for each nested member, so the result must not depend on whether it has one yet.
func TestNestedMembersAreRunLikeOthers(t *testing.T) {
	const text = "yarn workspaces foreach -Ap run dev"
	for _, globs := range [][]string{{"w/app"}, {"w/app", "w/core"}} {
		p := sample(model.Berry, release.Current)
		p.Projects[0].root().Globs = globs
		got := p.Translate(text, Place{Folder: ".", Script: "watch"}).Apply(text)
		if want := "bun run --parallel --no-exit-on-error --workspaces --if-present dev"; got != want {
			t.Errorf("with the patterns %q, got %q", globs, got)
		}
	}
}

func TestScriptsOfTheInstall(t *testing.T) {
	p := sample(model.V1, release.Current)
	root := p.Projects[0].root()
	root.Scripts = append(root.Scripts, pairs("preinstall", "node ./scripts/guard", "other", "node scripts/other.js")...)
	if !p.RunsAtInstall(root, "setup") || p.RunsAtInstall(root, "build") {
		t.Error("only `setup` is called by an install script")
	}
	if !p.FileRunsAtInstall("scripts/guard.js") || p.FileRunsAtInstall("scripts/other.js") || !p.FileIsRun("scripts/other.js") {
		t.Error("only guard.js runs during the install")
	}
}

func TestDeepNestingIsListed(t *testing.T) {
	text := strings.Repeat("( ", 100_000) + "yarn" + strings.Repeat(" )", 100_000)
	if result := sample(model.V1, release.Current).Translate(text, Place{}); len(result.Problems) != 1 || len(result.Changes) != 0 {
		t.Errorf("got %d problems and %d changes", len(result.Problems), len(result.Changes))
	}
}

func BenchmarkLongScript(b *testing.B) {
	text, p := strings.Repeat("yarn build && yarn workspace util tell a\n", 25_000), sample(model.V1, release.Current)
	for b.Loop() {
		if result := p.Translate(text, Place{Folder: "."}); len(result.Changes) != 50_000 {
			b.Fatal(len(result.Changes))
		}
	}
}
