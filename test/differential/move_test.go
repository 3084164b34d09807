package differential

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	. "yarn2bun/internal/testbed"
)

// tell notes its workspace, its arguments and a variable.
const tell = `const fs = require("fs"), own = require(process.cwd() + "/package.json");
fs.appendFileSync(process.env.HOME + "/told", JSON.stringify([own.name, process.argv.slice(2), process.env.MARK]) + "\n");
`

// withScripts returns the case with scripts that follow from ScriptSeed, and that fit whichever members a shrunk case has left.
// The root's script "all" runs the others.
func (c Case) withScripts() Case {
	if c.ScriptSeed == 0 {
		return c
	}
	g := &generator{Rand: rand.New(rand.NewPCG(c.ScriptSeed, 1)), Case: c}
	c.Members = slices.Clone(c.Members)
	for i := range c.Members {
		c.Members[i].Scripts = map[string]string{
			"tell": "node ../../tell.js", "build": pick(g, "yarn tell build", "yarn run tell build", "yarn node ../../tell.js build"),
			"pretell": "node ../../tell.js before",
		}
	}
	c.Root.Scripts = map[string]string{"tell": "node tell.js", "build": "yarn tell build", "postbuild": "yarn tell after"}
	var all []string
	for i := range 3 {
		name := fmt.Sprint("s", i)
		c.Root.Scripts[name], all = g.script(), append(all, pick(g, "yarn ", "yarn run ")+name)
	}
	c.Root.Scripts["all"] = strings.Join(all, " && ")
	return c
}

func (g *generator) script() string {
	return fmt.Sprintf(pick(g, "%s && %s", "%s; %s", "(%s) && MARK=1 %s", "%s || exit 1; %s", "false || %s && %s"), g.call(), g.call())
}

func (g *generator) call() string {
	task := pick(g, "build", "tell", "tell a 'b c'", "tell --flag=1 -x")
	calls := []string{"yarn " + task, "yarn run " + task, "yarn node tell.js direct", "yarn exec node tell.js executed"}
	if len(g.Members) == 0 {
		return pick(g, calls...)
	}
	i := g.IntN(len(g.Members))
	calls = append(calls, "yarn workspace "+g.Members[i].Name+" "+task, "yarn workspace "+g.Members[i].Name+" run "+task)
	if g.Yarn != Yarn3 { // within a script, it applies a relative folder twice
		calls = append(calls, "yarn --cwd "+memberDir(i)+" "+task)
	}
	if g.Yarn == Yarn1 {
		return pick(g, append(calls, "yarn workspaces run build")...)
	}
	if g.Yarn == Yarn4 { // Yarn 3 needs a plugin for it
		calls = append(calls, "yarn workspaces foreach -A run build", "yarn workspaces foreach -A --exclude root run build")
	}
	return pick(g, calls...)
}

// A moveTrial is a trial of `--switch --install`.
type moveTrial struct {
	trial
	// told is what the scripts noted under Yarn, and files are the project's as Yarn left them.
	told, files string
}

// listFiles prints the mode and the hash of each file that is not installed.
const listFiles = `find . \( -name node_modules -o -name install-state.gz -o -name cache \) -prune` +
	` -o -type f -printf '%m ' -exec sha1sum {} \; | sort`

// prepareMove has Yarn install the project and run its scripts. It returns the trial for a Bun, or nil if Yarn fails.
func (t trial) prepareMove() func(Bun) outcome {
	p := t.project
	p.Write("tell.js", tell, "../home/none/yarn", "#!/bin/sh\necho yarn was called >&2\nexit 1\n")
	if t.yarn = t.runYarn(p, p.Configure(t.Yarn)).Links; t.yarn == nil {
		return nil
	}
	if run := p.Run(string(t.Yarn) + " run all"); run.Code != 0 {
		p.T.Logf("under Yarn the scripts exit with %d: %.600s", run.Code, run.Err+run.Out)
		return nil
	}
	m := moveTrial{trial: t, told: p.Read("../home/told"), files: p.OK(listFiles).Out}
	return func(bun Bun) outcome {
		m.bun = bun
		return m.run()
	}
}

// withBun runs a line with the trial's Bun as `bun`, and with no Yarn.
func (m moveTrial) withBun(line string) Result {
	link := `ln -sf "$(realpath "$(command -v ` + m.bun.Command() + `)")" ~/none/bun; chmod +x ~/none/yarn`
	return m.project.Run(link + "; export PATH=~/none:$PATH; " + line)
}

func (m moveTrial) run() outcome {
	move := m.withBun("yarn2bun --switch --install")
	messages := move.Out + move.Err
	if move.Code != 0 {
		return m.failure(messages)
	}
	result := outcome{class: theSame}
	// The move may declare a package, which is then a link that Yarn's tree lacks.
	installed := slices.DeleteFunc(m.installed(m.project), func(link Link) bool {
		return isWorkspace(link.From) && !slices.ContainsFunc(m.yarn, func(old Link) bool {
			return old.From == link.From && old.Name == link.Name && old.IsPeer == link.IsPeer
		})
	})
	scripts := m.withBun(": > ~/told; bun run all")
	if told := m.project.Read("../home/told"); scripts.Code != 0 || told != m.told {
		const evidence = "%s%s%s\nunder Yarn:\n%s\nunder Bun:\n%s\n%s"
		manifest := m.project.Read("package.json")
		return outcome{"the scripts do otherwise", fmt.Sprintf(evidence, messages, scripts.Out, scripts.Err, m.told, told, manifest)}
	}
	if undo := m.project.Run("yarn2bun --undo"); undo.Code != 0 || m.project.OK(listFiles).Out != m.files {
		return outcome{"--undo does not bring all back", undo.Out + undo.Err + m.project.Run("diff -r -x node_modules . ../pristine").Out}
	}
	if Edges(installed) != Edges(m.yarn) { // this needs yarn.lock, which is back now
		result = m.difference(installed, messages)
	}
	return result
}

// failure judges a move that was refused, or whose install did not agree with bun.lock. Either must leave no trace.
func (m moveTrial) failure(messages string) outcome {
	if diff := m.project.Run("diff -r --no-dereference . ../pristine"); diff.Code != 0 {
		return outcome{"a failed move changes the project", messages + diff.Out + diff.Err}
	}
	warned := slices.Concat(expectedDifferences, []explanation{{"[hidden-by-bundle]", "a bundled copy hides a locked one"}})
	if class := explain(messages, warned); class != "" && strings.Contains(messages, "from bun.lock") {
		return outcome{class: "warned, and put back: " + class}
	}
	return m.refusal(messages)
}
