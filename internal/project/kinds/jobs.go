package kinds

import (
	"cmp"
	"strings"

	"yarn2bun/internal/base/wordlist"
	"yarn2bun/internal/project/finding"
	"yarn2bun/internal/project/reach"
	"yarn2bun/internal/project/scan"
	"yarn2bun/internal/text/doc"
	"yarn2bun/internal/text/span"
	"yarn2bun/pkg/model"
)

// Jobs are machines that a service starts afresh. One that needs Bun installs it with npm, which comes with Node.js
// wherever Yarn ran, and works on Alpine and without unzip.
type Jobs struct {
	At string
	// Steps has the commands of a job, in the order in which they run. Its At leads from the job.
	Steps Commands
	// List, if set, finds the commands in place of Steps.At, for a service whose jobs inherit them.
	List func(job *doc.Node) []*doc.Node
	// Start, if set, returns the folder in which a job starts, relative to the base.
	Start func(job *doc.Node) string
	// Image and Variables lead from the job to its image and to its mappings of variables.
	Image, Variables string
	// Inherited, if set, finds what Image and Variables lead to, for a service whose jobs inherit it.
	Inherited func(job *doc.Node, selector string) []*doc.Node
	// SharesShell means that a `cd` in one step holds for the next.
	SharesShell bool
	// IsForPeople means that the machine does not say that it is CI, where Berry's plain install is frozen.
	IsForPeople bool
	// Key is that of the command in a new step. Without one, a new step is a string.
	Key string
}

// Does implements Rule.
func (Jobs) Does() string { return "commands are translated, and each job gets Bun" }

// A job is one machine of Jobs.
type job struct {
	image  string
	shells []*scan.Shell
}

func (j job) machine() (m reach.Machine) {
	for _, shell := range j.shells {
		m = append(m, shell.Run)
	}
	return m
}

// Apply implements Rule.
func (r Jobs) Apply(f *scan.File, base string) {
	var jobs []job
	for _, node := range selectAll(f, r.At) {
		jobs = append(jobs, r.read(f, node, base))
	}
	f.Later(func() { r.rewrite(f, jobs) })
}

func (r Jobs) lookUp(node *doc.Node, selector string) []*doc.Node {
	if r.Inherited != nil {
		return r.Inherited(node, selector)
	}
	return node.Select(selector)
}

func (r Jobs) read(f *scan.File, node *doc.Node, base string) (j job) {
	for _, image := range r.lookUp(node, r.Image) {
		j.image = cmp.Or(j.image, image.Text())
	}
	commands := node.Select(r.Steps.At)
	if r.List != nil {
		commands = r.List(node)
	}
	if r.Start != nil {
		base = below(base, r.Start(node))
	}
	variables, folder, isInstalled := scan.Environment(nil, r.lookUp(node, r.Variables)...), base, false
	for _, list := range commands {
		if !r.SharesShell || list.Key == "after_script" {
			folder = base
		}
		for _, command := range list.Scalars() {
			at := f.PlaceInCI(r.Steps.folderOf(f, command, folder))
			at.Variables, at.IsInstalled = variables, isInstalled
			at.ImmutableInstalls = at.ImmutableInstalls && !r.IsForPeople
			at.NoPOSIX = wordlist.AnyIn(command.Key+" "+command.First("../shell").Text(), "powershell pwsh cmd")
			for _, shell := range r.Steps.read(f, command, at) {
				j.shells, isInstalled = append(j.shells, shell), isInstalled || shell.Run.Facts.Has(reach.Installs)
				if f.Runs(shell.Run); r.SharesShell {
					folder = shell.Folder
				}
			}
		}
	}
	return j
}

// rewrite changes each command once, though anchors and inheritance may give it to several jobs.
func (r Jobs) rewrite(f *scan.File, jobs []job) {
	keepsSetup, getsBun := map[*doc.Node]bool{}, map[*doc.Node]bool{}
	for _, j := range jobs {
		if facts := f.Graph.OfAll(j.machine()); !f.MayDropYarn(facts) {
			for _, shell := range j.shells {
				keepsSetup[shell.Node.Resolved()] = true
			}
		}
	}
	for _, j := range jobs {
		if first := r.firstNeed(f, j, getsBun); first >= 0 {
			getsBun[j.shells[first].Node.Resolved()] = true
			r.addBefore(f, j.shells[first], setUp(f, j, j.shells[first]))
		}
	}
	done := map[*doc.Node]bool{}
	var obsolete []*doc.Node
	for _, j := range jobs {
		for _, shell := range j.shells {
			node := shell.Node.Resolved()
			switch {
			case done[node]:
			case !keepsSetup[node] && shell.DropYarnSetup() && isRemovable(stepOf(node)):
				obsolete = append(obsolete, stepOf(node))
			default:
				shell.Report()
				shell.TidyName(node.First("../name|displayName ../../name"))
			}
			done[node] = true
		}
	}
	f.Edit(model.UseCI, "the job no longer needs Yarn", doc.Prune(obsolete...))
}

func (Jobs) firstNeed(f *scan.File, j job, getsBun map[*doc.Node]bool) int {
	m := j.machine()
	for i, shell := range j.shells {
		m[i].ProvidesBun = m[i].ProvidesBun || getsBun[shell.Node.Resolved()]
	}
	if wordlist.Shares(j.image, "bun") {
		return -1
	}
	return f.Graph.FirstNeed(m)
}

// setUp returns the commands that a job needs before its first call of Bun.
func setUp(f *scan.File, j job, first *scan.Shell) []string {
	install := "npm install -g bun@" + f.BunVersion
	if strings.HasPrefix(j.image, "cimg/") || strings.HasPrefix(j.image, "circleci/") { // their user is not root
		install = "sudo " + install
	}
	if !scan.MayHaveNpm(j.image, j.shells) {
		f.Leave(first.Node.Start(), finding.NoBun.With("see that "+j.image+" has npm for `"+install+"`, or install Bun in another way"))
	}
	p := f.ProjectAt(cmp.Or(first.Folder, first.At.Project))
	switch {
	case p == nil || !f.HasZeroInstalls(p) || f.Graph.OfAll(j.machine()).Has(reach.Installs):
		return []string{install}
	case f.ProjectAt(first.At.Folder) == p:
		return []string{install, "bun install --frozen-lockfile"}
	}
	f.Leave(first.Node.Start(), finding.NoInstall.With())
	return []string{install}
}

// stepOf returns the item of a list that a command is, or is in. It returns nil for a command that stands alone.
func stepOf(command *doc.Node) *doc.Node {
	const deepest = 3 // as in "- run: {command: …}"
	for range deepest {
		if command.Parent.Is(doc.Sequence) {
			return command
		}
		command = command.Parent
		if command == nil || command.Get("script").Is(doc.Sequence) { // that is the job
			break
		}
	}
	return nil
}

func isRemovable(step *doc.Node) bool {
	return step != nil && (step.Is(doc.Scalar) || len(step.Parent.Children()) > 1)
}

// addBefore puts new steps before that of a command, or else puts the commands at its start.
func (r Jobs) addBefore(f *scan.File, shell *scan.Shell, commands []string) {
	const reason = "the job calls Bun"
	step := stepOf(shell.Node)
	if step == nil || r.Key == "" && step != shell.Node {
		text := shell.Node.Value()
		start := len(text) - len(strings.TrimLeft(text, " \n"))
		joint := " && "
		if strings.Contains(strings.TrimSpace(text), "\n") {
			joint = "\n"
		}
		prefix := strings.Join(commands, joint) + joint
		f.Edit(model.UseCI, reason, shell.Node.Change(span.Change{Start: start, End: start, Text: prefix}))
		return
	}
	var edits []doc.Edit
	for _, command := range commands {
		added := doc.Text(command)
		if r.Key != "" {
			added = doc.Map(added.Named(r.Key))
		}
		edits = append(edits, step.Parent.Insert(step.Index(), added))
	}
	f.Edit(model.UseCI, reason, edits...)
}
