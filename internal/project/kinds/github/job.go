package github

import (
	"cmp"
	"path"
	"slices"
	"strings"

	"yarn2bun/internal/base/wordlist"
	"yarn2bun/internal/project/finding"
	"yarn2bun/internal/project/reach"
	"yarn2bun/internal/project/residue"
	"yarn2bun/internal/project/scan"
	"yarn2bun/internal/project/script"
	"yarn2bun/internal/text/doc"
	"yarn2bun/internal/text/span"
	"yarn2bun/pkg/model"
)

// A job is the steps of a workflow's job or of a composite action.
type job struct {
	*file
	// node is nil for an action.
	node             *doc.Node
	shell, directory string // the defaults
	variables        map[string]string

	list  *doc.Node
	steps []*step
	// checkout is the folder of the repository on the runner. foreign has those of other repositories.
	checkout    string
	foreign     []string
	hasCheckout bool
	isOnWindows bool
	isInstalled bool
}

// A step is one of a job's steps.
type step struct {
	node *doc.Node
	// action is what it uses, in lower case and without the version.
	action string
	shells []*scan.Shell
	run    reach.Run
	// hasCheckout means that the repository is there before the step.
	hasCheckout, isRemoved bool
	// isForeign means that it calls Yarn in the checkout of another repository.
	isForeign bool
}

// read finds what each step runs. It reports nothing yet.
func (j *job) read(list *doc.Node) {
	j.jobs, j.list, j.checkout, j.isOnWindows = append(j.jobs, j), list, ".", j.runsOnWindows()
	for _, node := range list.Children() {
		action, _, _ := strings.Cut(node.Get("uses").Text(), "@")
		s := &step{node: node, action: strings.ToLower(action), hasCheckout: j.hasCheckout}
		j.steps = append(j.steps, s)
		switch s.action {
		case "actions/checkout":
			j.readCheckout(s)
		case "":
			j.readRun(s)
		default:
			j.readAction(s, action)
		}
		for _, shell := range s.shells {
			s.run = s.run.And(shell.Run)
		}
		s.run.ProvidesBun = s.run.ProvidesBun && node.Get("if") == nil
		j.isInstalled = j.isInstalled || s.run.Facts.Has(reach.Installs)
		if j.Runs(s.run); j.isOnWindows {
			j.Graph.Add(reach.Key{Name: scan.Windows}, s.run)
		}
	}
}

func (j *job) readRun(s *step) {
	run := s.node.Get("run")
	shell, _, _ := strings.Cut(cmp.Or(s.node.Get("shell").Text(), j.shell), " ")
	isPOSIX := scan.IsShell(shell) || shell == "" && !j.isOnWindows || strings.HasPrefix(shell, "$")
	if !run.Is(doc.Scalar) || !isPOSIX && shell != "" && !wordlist.Among(shell, "pwsh powershell cmd") {
		if len(residue.Hits(run.Value())) > 0 {
			s.run.Facts |= reach.NeedsBun | reach.KeepsYarn
		}
		return
	}
	// A step may take its whole command from the matrix.
	for _, node := range append(j.matrixValues(strings.TrimSpace(run.Value())), run) {
		j.readCommand(s, node, 0, len(node.Value()), cmp.Or(s.node.Get("working-directory").Text(), j.directory), isPOSIX)
	}
}

// readCommand translates a part of a string for each folder that its working directory may be.
func (j *job) readCommand(s *step, node *doc.Node, start, end int, directory string, isPOSIX bool) {
	variables := scan.Environment(j.variables, s.node.Get("env"))
	variables["GITHUB_WORKSPACE"] = workspace
	var shells []*scan.Shell
	for _, choice := range j.expand(directory, variables) {
		at := j.Near(j.PlaceInCI(j.folderOf(choice)), choice)
		at.Templates, at.Variables, at.Locate = []script.Template{{Open: "${{", Close: "}}"}}, variables, j.locate
		at.NoPOSIX, at.IsInstalled = !isPOSIX, j.isInstalled
		if strings.Contains(onRunner(choice), "${{") && j.StaysOnYarn(".") { // the caller may choose any project
			at.Project = ""
		}
		shell := j.ReadPart(node, start, end, at)
		j.translateThroughMatrix(shell)
		if j.isForeign(choice, shell.Result) && len(residue.Hits(shell.Text)) > 0 {
			s.isForeign, s.run.Facts = true, s.run.Facts|reach.KeepsYarn
			j.Leave(node.Offset(start+residue.Hits(shell.Text)[0]), finding.ForeignCheckout.With())
			return
		}
		shells, s.run = append(shells, shell), s.run.And(shell.Run)
	}
	// The text can only change if it means the same in each folder.
	chosen := shells[max(slices.IndexFunc(shells, func(shell *scan.Shell) bool { return len(shell.Problems) > 0 }), 0)]
	if slices.ContainsFunc(shells, func(other *scan.Shell) bool { return other.Apply(other.Text) != chosen.Apply(chosen.Text) }) {
		chosen.Changes, s.run.Facts = nil, s.run.Facts|reach.KeepsYarn
	}
	s.shells = append(s.shells, chosen)
}

// runsOnWindows reports whether the job names a Windows runner, also in its matrix.
func (j *job) runsOnWindows() bool {
	runners := j.node.Select("runs-on/**")
	if strings.Contains(j.node.Get("runs-on").Text(), "matrix") {
		runners = j.node.Select("strategy/**")
	}
	return slices.ContainsFunc(runners, func(n *doc.Node) bool { return strings.HasPrefix(strings.ToLower(n.Text()), "windows") })
}

func (j *job) machine() reach.Machine {
	m := make(reach.Machine, len(j.steps))
	for i, s := range j.steps {
		m[i] = s.run
		if strings.HasPrefix(s.action, "./") && s.node.Get("if") == nil && len(s.shells) == 0 {
			m[i].ProvidesBun = j.Graph.Of(s.run).Has(reach.NeedsBun | reach.HasBun)
		}
	}
	return m
}

// rewrite reports the job's changes, and whether it still needs Yarn.
func (j *job) rewrite() (keepsYarn bool) {
	facts := j.Graph.OfAll(j.machine())
	keepsYarn = !j.MayDropYarn(facts)
	var removed []*doc.Node
	for _, s := range j.steps {
		if s.isRemoved = !keepsYarn && j.onlyProvidesYarn(s); s.isRemoved {
			removed = append(removed, s.node)
		}
	}
	if len(removed) < len(j.steps) {
		j.Edit(model.UseCI, "the job no longer needs Yarn", doc.Remove(removed...))
	}
	j.setUpBun(facts) // It goes before any step that an action gets at the same place.
	for _, s := range j.steps {
		if !s.isRemoved {
			j.rewriteStep(s, keepsYarn)
		}
	}
	j.MoveVariables(j.node.Get("env"), keepsYarn)
	if !keepsYarn && facts.Has(reach.NeedsBun) {
		j.renameIDs()
	}
	return keepsYarn
}

func (j *job) onlyProvidesYarn(s *step) bool {
	id := s.node.Get("id").Text()
	isSetup := s.action == "" && len(s.shells) == 1 && s.shells[0].OnlyProvidesYarn()
	return isSetup && (id == "" || j.Count("steps."+id) == 0)
}

func (j *job) rewriteStep(s *step, keepsYarn bool) {
	isChanged := false
	for _, shell := range s.shells {
		if node := shell.Node.Resolved(); !j.reported[node] || shell.Start > 0 {
			if j.reported[node] = true; !keepsYarn {
				shell.DropYarnSetup()
			}
			if len(shell.Changes) == 0 && strings.Contains(shell.Text, "hashFiles(") {
				j.reported[node] = false
			}
			shell.Report()
		}
		isChanged = isChanged || len(shell.Changes) > 0 && !shell.KeepsYarn
	}
	j.rewriteAction(s, keepsYarn)
	j.MoveVariables(s.node.Get("env"), keepsYarn)
	switch name := s.node.Get("name"); {
	case len(residue.Hits(name.Text())) == 0 || !isChanged && keepsYarn:
	case s.action == "actions/setup-node": // it has no part in setting up Bun, or in its cache
		j.Tidy(name.Set("Set up Node.js"))
	case isChanged && len(s.shells) == 1:
		s.shells[0].TidyName(name)
	default:
		j.Tidy(name.Change(j.Reworded(name.Text())...))
	}
	if s.isForeign {
		j.letYarnStart(s)
	}
}

// renameIDs has the ids of steps, and the expressions that use them, speak of Bun.
func (j *job) renameIDs() {
	for _, s := range j.steps {
		id := s.node.Get("id")
		renamed := strings.ReplaceAll(id.Text(), "yarn", "bun")
		isTaken := func(other *step) bool { return other.node.Get("id").Text() == renamed }
		if renamed == id.Text() || s.isRemoved || slices.ContainsFunc(j.steps, isTaken) || j.Count("steps[")+j.Count("<<:") > 0 {
			continue
		}
		edits := []doc.Edit{id.Set(renamed)}
		cmp.Or(j.node, j.Doc.Root()).Walk(func(n *doc.Node) {
			for _, change := range stepReferences(n.Value(), 0, id.Text(), renamed) {
				edits = append(edits, n.Change(change))
			}
		})
		comment := j.Text[id.Start():span.NextLine(j.Text, id.Start())]
		for _, change := range stepReferences(comment, id.Start(), id.Text(), renamed) {
			if scalar, _ := j.Doc.At(change.Start); scalar == nil {
				edits = append(edits, j.Doc.Change(change))
			}
		}
		j.Tidy(edits...)
	}
}

// stepReferences returns the changes that give a step another id in the expressions of a text, which starts at an offset.
func stepReferences(text string, offset int, id, renamed string) (changes []span.Change) {
	old := "steps." + id + "."
	for at := range len(text) {
		if strings.HasPrefix(text[at:], old) {
			changes = append(changes, span.Change{Start: offset + at, End: offset + at + len(old), Text: "steps." + renamed + "."})
		}
	}
	return changes
}

// workspace stands for the runner's workspace.
const workspace = "/github/workspace"

func (j *job) locate(absolute string) string {
	if rest, ok := strings.CutPrefix(absolute, workspace); ok {
		return j.folderOf(path.Clean("." + rest))
	}
	return ""
}
