package ci

import (
	"cmp"
	"path"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"yarn2bun/internal/project/finding"
	"yarn2bun/internal/project/script"
	"yarn2bun/internal/project/usage"
	"yarn2bun/internal/project/usage/automation"
	"yarn2bun/internal/text/span"
	"yarn2bun/pkg/model"
)

const setupBun = "oven-sh/setup-bun"

func (d *document) readWorkflow(root *yaml.Node) {
	walk(get(root, "on"), func(key string, value *yaml.Node) {
		if key == "paths" || key == "paths-ignore" {
			d.renameFiles(value)
		}
	})
	for _, node := range members(get(root, "jobs")) {
		byDefault := func(key string) string {
			return cmp.Or(text(node, "defaults", "run", key), text(root, "defaults", "run", key))
		}
		j := &job{document: d, node: node, shell: byDefault("shell"), directory: byDefault("working-directory")}
		j.readSteps(get(node, "steps"))
		j.rewrite()
	}
	d.renameHashedFiles(root)
}

func (d *document) readAction(root *yaml.Node) {
	j := &job{document: d, callers: []string{d.Path}}
	j.readSteps(get(root, "runs", "steps"))
	j.rewrite()
	d.renameHashedFiles(root)
}

// renameHashedFiles covers hashFiles() outside of cache keys, as in a condition or a variable.
func (d *document) renameHashedFiles(root *yaml.Node) {
	walk(root, func(_ string, value *yaml.Node) {
		if strings.Contains(value.Value, "hashFiles(") {
			d.renameFiles(value)
		}
	})
}

// A job is the steps of a workflow's job or of a composite action.
type job struct {
	*document
	// node is nil for an action.
	node             *yaml.Node
	shell, directory string // the defaults
	// callers are the files of the actions that are being read, since one action may use another.
	callers []string

	list  *yaml.Node
	steps []*step
	// checkout is the folder of the project on the runner. foreign has those of other repositories.
	checkout string
	foreign  []string
}

// A step is one of a job's steps, and what it means for Bun.
type step struct {
	node  *yaml.Node
	index int
	// action is what it uses, in lower case and without the version.
	action   string
	commands []*command
	// providesBun holds if the step gives the job Bun once all files are rewritten.
	needsBun, providesBun bool
	isRemoved             bool
}

// A command is shell text that a step runs: its "run", or an input of its action.
type command struct {
	*automation.Shell
	node *yaml.Node
	// start is the offset of the text in the node's value, which may have several commands.
	start int
	// obstacle, if not "", says why the text must stay as it is.
	obstacle string
}

// readSteps finds what each step runs and needs. It reports nothing yet.
func (j *job) readSteps(list *yaml.Node) {
	j.list, j.checkout = list, "."
	for i, node := range items(list) {
		action, _, _ := strings.Cut(text(node, "uses"), "@")
		s := &step{node: node, index: i, action: strings.ToLower(action)}
		j.steps = append(j.steps, s)
		switch {
		case s.action == "actions/checkout":
			j.readCheckout(s)
		case s.action == setupBun:
			s.providesBun = get(node, "if") == nil
		case strings.HasPrefix(action, "./"):
			s.providesBun = get(node, "if") == nil && j.localActionHasBun(j.folderOf(action))
		case s.action == "":
			j.readRun(s)
		default:
			j.readAction(s)
		}
		for _, c := range s.commands {
			s.needsBun = s.needsBun || c.NeedsBun() && c.obstacle != inOtherRepository
			s.providesBun = s.providesBun || c.ProvidesBun()
		}
	}
}

const inOtherRepository = "it runs in the checkout of another repository"

func (j *job) newCommand(node *yaml.Node, start, end int, directory string) *command {
	place := j.place(j.folderOf(directory), script.Template{Open: "${{", Close: "}}"})
	c := &command{Shell: automation.Translate(j.Project, node.Value[start:end], place), node: node, start: start}
	j.translateThroughMatrix(c, node.Value[start:end], place)
	if j.isForeign(directory, c.Result) {
		c.obstacle = inOtherRepository
	}
	return c
}

func (j *job) readRun(s *step) {
	run := get(s.node, "run")
	if run == nil || run.Kind != yaml.ScalarNode {
		return
	}
	// A step may take its whole command from the matrix.
	for _, node := range append(j.matrixValues(strings.TrimSpace(run.Value)), run) {
		j.readScript(s, node)
	}
}

func (j *job) readScript(s *step, run *yaml.Node) {
	c := j.newCommand(run, 0, len(run.Value), cmp.Or(text(s.node, "working-directory"), j.directory))
	s.commands = append(s.commands, c)
	shell, _, _ := strings.Cut(cmp.Or(text(s.node, "shell"), j.shell), " ")
	switch {
	case c.obstacle != "":
	case shell == "" && j.runsOnWindows() && !c.staysSimple():
		c.obstacle = "it may run in PowerShell"
	case shell != "" && !slices.Contains([]string{"bash", "sh", "zsh", "dash"}, path.Base(shell)):
		c.obstacle = "its shell is " + shell
	}
	if c.obstacle != "" && c.obstacle != inOtherRepository && automation.HasWord(run.Value, "yarn") {
		s.needsBun = true
	}
}

// runsOnWindows reports whether the job names a Windows runner, also in its matrix.
func (j *job) runsOnWindows() (found bool) {
	check := func(_ string, node *yaml.Node) {
		for _, item := range scalars(node) {
			found = found || strings.HasPrefix(strings.ToLower(item.Value), "windows")
		}
	}
	check("", get(j.node, "runs-on"))
	if strings.Contains(text(j.node, "runs-on"), "matrix") {
		walk(get(j.node, "strategy"), check)
	}
	return found
}

// staysSimple reports whether the translation only puts words in place of words, so that it needs no certain shell.
func (c *command) staysSimple() bool {
	value := c.node.Value[c.start:]
	return !slices.ContainsFunc(c.Changes, func(change script.Change) bool {
		narrow := change.Narrow(value)
		return !automation.IsSimple(narrow.Text) && syntaxOf(narrow.Text) != syntaxOf(value[narrow.Start:narrow.End])
	})
}

// syntaxOf returns the characters of text that mean something to a shell.
func syntaxOf(text string) string {
	return strings.Map(func(r rune) rune {
		if automation.IsSimple(string(r)) {
			return -1
		}
		return r
	}, text)
}

// localActionHasBun reports whether the composite action in a folder sets up Bun, once it is rewritten.
func (j *job) localActionHasBun(folder string) bool {
	for _, name := range []string{"action.yml", "action.yaml"} {
		name = path.Join(folder, name)
		if folder == "" || !j.Project.Has(name) || slices.Contains(j.callers, name) || automation.NestedProject(j.Project, folder) {
			continue
		}
		if f := j.Project.Open(name); f != nil {
			return hasBun(f, append(slices.Clip(j.callers), name))
		}
	}
	return false
}

func hasBun(f *usage.File, callers []string) bool {
	roots, ok := parse(f.Text)
	if !ok || len(roots) == 0 {
		return false
	}
	action := &job{document: &document{File: f}, callers: callers}
	action.readSteps(get(roots[0], "runs", "steps"))
	return slices.ContainsFunc(action.steps, func(s *step) bool { return s.needsBun || s.providesBun })
}

// rewrite reports the job's changes.
func (j *job) rewrite() {
	canDropYarn := !j.stillNeedsYarn()
	for _, s := range j.steps {
		s.isRemoved = canDropYarn && j.removeYarnSetup(s)
	}
	j.setUpBun() // It goes before any step that rewriteAction adds at the same place.
	for _, s := range j.steps {
		if !s.isRemoved {
			j.reportCommands(s, canDropYarn)
			j.rewriteAction(s)
		}
	}
}

// stillNeedsYarn reports whether Yarn or Corepack may have work in the job after the move.
func (j *job) stillNeedsYarn() bool {
	for _, s := range j.steps {
		for _, c := range s.commands {
			if c.KeepsYarn() || c.obstacle != "" && automation.HasWord(c.node.Value, "yarn") {
				return true
			}
		}
	}
	return automation.HasWord(j.Text, "pnpm")
}

// removeYarnSetup removes a step that only enables Corepack or installs Yarn.
func (j *job) removeYarnSetup(s *step) bool {
	isSetup := s.action == "" && len(s.commands) == 1 && s.commands[0].OnlyProvidesYarn()
	hasOtherSteps := slices.ContainsFunc(j.steps, func(other *step) bool { return other.action != "" || other.needsBun })
	if id := text(s.node, "id"); !isSetup || !hasOtherSteps || id != "" && strings.Contains(j.Text, "steps."+id) {
		return false
	}
	return j.removeStep(j.list, s.index, "the job no longer needs Yarn")
}

func (j *job) reportCommands(s *step, canDropYarn bool) {
	results := map[*yaml.Node]*script.Result{}
	for _, c := range s.commands {
		if results[c.node] == nil {
			results[c.node] = &script.Result{}
		}
		if canDropYarn && c.obstacle == "" && !c.OnlyProvidesYarn() {
			c.DropYarnSetup()
		}
		c.addTo(results[c.node])
	}
	for _, c := range s.commands {
		if value, ok := j.scalar(c.node); ok {
			j.Report(value, j.withHashedFiles(value, *results[c.node]), model.StopsCI)
		}
	}
}

// withHashedFiles adds the changes to hashFiles() in shell text, unless they would collide with others.
func (j *job) withHashedFiles(value span.String, result script.Result) script.Result {
	if len(result.Changes) == 0 && strings.Contains(value.Value, "hashFiles(") {
		result.Changes = j.renamedFiles(value.Value)
	}
	return result
}

// addTo adds the command's translation to that of the whole value that it is a part of.
func (c *command) addTo(whole *script.Result) {
	if c.obstacle != "" {
		if at := automation.IndexWord(c.node.Value[c.start:], "yarn"); at >= 0 {
			problem := script.Problem{Offset: c.start + at, Item: finding.Item{What: "this step calls Yarn, and " + c.obstacle}}
			if problem.Advice = "change the call by hand"; c.obstacle == inOtherRepository {
				problem.Advice = "keep Yarn if that repository uses it"
			}
			whole.Problems = append(whole.Problems, problem)
		}
		return
	}
	for _, change := range c.Changes {
		change.Start, change.End = change.Start+c.start, change.End+c.start
		whole.Changes = append(whole.Changes, change)
	}
	for _, problem := range c.Problems {
		problem.Offset += c.start
		whole.Problems = append(whole.Problems, problem)
	}
	for _, run := range c.Commands {
		run.Start += c.start
		whole.Commands = append(whole.Commands, run)
	}
}

// setUpBun adds the step that installs Bun: after Node's, or else before the first step that needs it.
func (j *job) setUpBun() {
	first := slices.IndexFunc(j.steps, func(s *step) bool { return s.needsBun })
	image := cmp.Or(text(j.node, "container"), text(j.node, "container", "image"))
	if first < 0 || strings.Contains(image, "oven/bun") {
		return
	}
	if slices.ContainsFunc(j.steps[:first+1], func(s *step) bool { return s.providesBun }) {
		return
	}
	at := first
	if node := slices.IndexFunc(j.steps[:first], func(s *step) bool { return s.action == "actions/setup-node" }); node >= 0 {
		at = node + 1
	}
	for at > 0 && j.steps[at-1].isRemoved { // The end of a removed step may be gone with the empty line after it.
		at--
	}
	setup := newStep{key: "uses", value: setupBun + "@v2", with: model.Pairs{{Name: "bun-version", Value: j.Project.BunVersion()}}}
	if !j.insertStep(j.list, at, setup, "the job calls Bun") {
		j.leave(j.steps[first].node, "this step needs Bun", "add a step that uses "+setup.value+" before it")
	} else if strings.Contains(image, "slim") || strings.Contains(image, "alpine") {
		j.leave(get(j.node, "container"), setupBun+" needs unzip, which "+image+" may lack", "use an image that has unzip or Bun")
	}
}
