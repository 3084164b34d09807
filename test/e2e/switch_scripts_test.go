package e2e

import (
	"encoding/json"
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	. "yarn2bun/internal/testbed"
)

var scriptSeeds = flag.Int("script-seeds", 1, "how many projects TestGeneratedScripts makes for each Yarn")

// tell notes its folder, its arguments and one variable.
const tell = `#!/usr/bin/env node
const line = JSON.stringify([process.cwd(), process.argv.slice(2), process.env.MARK]);
require("fs").appendFileSync(process.env.HOME + "/told", line + "\n");
`

// TestGeneratedScripts finds the same commands, folders and arguments under Yarn before --switch and under Bun after.
func TestGeneratedScripts(t *testing.T) {
	for _, yarn := range []Yarn{Yarn1, Yarn4} {
		for seed := range *scriptSeeds {
			t.Run(fmt.Sprintf("%s/%d", yarn, seed), func(t *testing.T) {
				t.Parallel()
				compareScripts(t, yarn, &scriptMaker{Rand: rand.New(rand.NewPCG(uint64(seed), 12)), isBerry: yarn != Yarn1})
			})
		}
	}
}

func compareScripts(t *testing.T, yarn Yarn, maker *scriptMaker) {
	registry := NewRegistry(t)
	registry.Publish(`{"name": "tell", "version": "1.0.0", "bin": {"tell": "tell.js"}}`, "tell.js", tell)
	p := NewProject(t, registry)
	files, scripts := maker.project()
	p.Write(files...)
	p.Install(yarn)

	run := func(command string, s generatedScript) string {
		p.OK(fmt.Sprintf(`: > ~/told; cd '%s'; %s run %s`, s.folder, command, s.name))
		lines := strings.Split(p.Read("../home/told"), "\n")
		if s.isParallel {
			slices.Sort(lines)
		}
		return strings.Join(lines, "\n")
	}
	want := map[generatedScript]string{}
	for _, s := range scripts {
		if want[s] = run(string(yarn), s); strings.TrimSpace(want[s]) == "" {
			t.Fatalf("under Yarn, %s runs nothing", s.text)
		}
	}
	for _, bun := range []Bun{Bun15, Bun13, Bun12} {
		p.Write(files...)
		p.OK("rm -f bun.lock; yarn2bun --switch --json --bun " + string(bun) + " > ~/summary")
		p.OK(`! grep -E '"(yarn|run) |yarn"' package.json w/*/package.json`)
		p.OK(`mkdir -p ~/path; ln -sf "$(realpath "$(command -v ` + bun.Command() + `)")" ~/path/bun`)
		for _, s := range scripts {
			if got := run(`PATH=~/path:$PATH bun`, s); got != want[s] {
				after := p.OK(fmt.Sprintf(`jq -r '.scripts["%s"]' '%s/package.json'`, s.name, s.folder)).Out
				t.Errorf("in %s: %s\nbecame for Bun %s: %sand ran:\n%s\nin place of:\n%s", s.folder, s.text, bun, after, got, want[s])
			}
		}
	}
}

type generatedScript struct {
	folder, name, text string
	isParallel         bool
}

// A scriptMaker writes scripts that succeed under its Yarn.
type scriptMaker struct {
	*rand.Rand
	isBerry bool
	// names has the name of each workspace by its folder.
	names      map[string]string
	isParallel bool
}

func (m *scriptMaker) pick(choices ...string) string { return choices[m.IntN(len(choices))] }

func (m *scriptMaker) members() []string { return slices.Sorted(maps.Keys(m.names))[1:] }

// project returns the files of a project whose members' names, paths and dependencies each have another order.
func (m *scriptMaker) project() (files []string, scripts []generatedScript) {
	names := []string{"@s/one", "@s/two", "three"}
	m.Shuffle(len(names), func(i, j int) { names[i], names[j] = names[j], names[i] })
	m.names = map[string]string{".": "root", "w/a": names[0], "w/b c": names[1], "w/d": names[2]}
	for i := range 8 {
		m.isParallel = false
		s := generatedScript{folder: m.pick(".", ".", m.pick(m.members()...)), name: fmt.Sprint("s", i)}
		s.text = m.list(s.folder, 2)
		s.isParallel = m.isParallel
		scripts = append(scripts, s)
	}
	previous := ""
	members := m.members()
	m.Shuffle(len(members), func(i, j int) { members[i], members[j] = members[j], members[i] })
	for _, folder := range append(members, ".") {
		manifest := struct {
			Name         string            `json:"name"`
			Version      string            `json:"version"`
			Private      bool              `json:"private"`
			Workspaces   []string          `json:"workspaces,omitempty"`
			Dependencies map[string]string `json:"dependencies"`
			Scripts      map[string]string `json:"scripts"`
		}{
			Name: m.names[folder], Version: "1.0.0", Private: true, Dependencies: map[string]string{"tell": "1.0.0"},
			Scripts: map[string]string{"build": "tell build", "test": "tell test", "pretest": "tell pretest"},
		}
		if folder == "." {
			manifest.Workspaces = []string{"w/*"}
			manifest.Scripts["only:root"] = "tell root $INIT_CWD"
			delete(manifest.Scripts, "build")
		} else if previous != "" && m.IntN(3) > 0 {
			manifest.Dependencies[previous] = "1.0.0"
		}
		previous = m.names[folder]
		for _, s := range scripts {
			if s.folder == folder {
				manifest.Scripts[s.name] = s.text
			}
		}
		text, _ := json.MarshalIndent(manifest, "", "  ")
		files = append(files, path.Join(folder, "package.json"), string(text), path.Join(folder, "src/deep/only.txt"), "")
	}
	return append(files, "say.js", tell), scripts
}

func (m *scriptMaker) pathTo(from, to string) string {
	relative, _ := filepath.Rel(from, to)
	return `"` + relative + `"`
}

// list returns commands that start in a workspace's folder.
func (m *scriptMaker) list(folder string, depth int) string {
	if depth == 0 {
		return m.call(folder)
	}
	switch other := m.pick(m.members()...); m.IntN(9) {
	case 0:
		return m.call(folder) + m.pick(" && ", "; ") + m.list(folder, depth-1)
	case 1:
		return "(cd " + m.pathTo(folder, other) + " && " + m.list(other, depth-1) + ") && " + m.call(folder)
	case 2:
		return "cd " + m.pathTo(folder, other) + " && " + m.list(other, depth-1)
	case 3:
		return "false || " + m.call(folder) + m.pick("", " | cat", " > /dev/null")
	case 4:
		return m.pick("MARK=1 ", "env MARK=2 ", "echo extra | xargs ") + m.call(folder)
	case 5:
		return "sh -c '" + m.call(folder) + "'"
	case 6:
		return `sh -c "` + strings.ReplaceAll(m.call(folder), `"`, `\"`) + `"`
	case 7:
		return "cd src && yarn " + m.pick("tell", "test") + m.arguments()
	}
	if m.isBerry {
		return m.pick("tell src/**/*.txt $PROJECT_CWD", "MARK=3 && tell", "run test") + " && " + m.call(folder)
	}
	return m.call(folder)
}

func (m *scriptMaker) arguments() string {
	return m.pick("", "", " a", ` "b c" --flag`, " -- --flag", " a -- b", " --cwd x --silent")
}

// call returns one call of Yarn in a workspace's folder.
func (m *scriptMaker) call(folder string) string {
	other, task := m.pick(m.members()...), m.pick("build", "test", "tell", "run test", "run pretest")
	forms := []string{
		m.pick("test", "run test", "tell", "run --silent tell") + m.arguments(),
		"--cwd " + m.pathTo(folder, other) + " " + task + m.arguments(),
		"workspace " + m.names[other] + " " + task + m.arguments(),
		"--cwd " + m.pathTo(folder, ".") + " only:root",
		"exec tell e",
		"node " + m.pathTo(folder, "say.js") + " n",
	}
	if !m.isBerry {
		forms = append(forms, "-s test"+m.arguments(), "workspaces run "+m.pick("build", "test", "tell")+m.pick("", " a --flag"))
		return "yarn " + m.pick(forms...)
	}
	flags := m.pick("-A", "-At", "-A --exclude three", `-At --include "@s/*"`, "-Rt --from "+m.names[other], "-Ap", "-Apt")
	each := "workspaces foreach " + flags + " " + m.pick("run build", "run test", "run tell", "exec tell") + m.pick("", "", " a --flag")
	form := m.pick(append(forms, "run -T test"+m.arguments(), "only:root", each, each, each)...)
	m.isParallel = m.isParallel || strings.Contains(form, "-Ap")
	return "yarn " + form
}
