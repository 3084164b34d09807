package github

import (
	"cmp"
	"path"
	"slices"
	"strings"

	"yarn2bun/internal/base/wordlist"
	"yarn2bun/internal/project/finding"
	"yarn2bun/internal/project/reach"
	"yarn2bun/internal/project/repo"
	"yarn2bun/internal/project/scan"
	"yarn2bun/internal/text/doc"
	"yarn2bun/pkg/model"
)

// The action that sets Bun up, and the commit of one of its releases.
const (
	setupBun        = "oven-sh/setup-bun"
	setupBunRelease = "v2.2.0"
	setupBunCommit  = "0c5077e51419868618aeaa5fe8019c62421857d6"
)

// setUpBun gives the job Bun and, where a checkout no longer brings them, the packages.
func (j *job) setUpBun(facts reach.Facts) {
	m := j.machine()
	firstCall := slices.IndexFunc(m, func(run reach.Run) bool { return j.Graph.Of(run).Has(reach.NeedsBun) })
	if firstCall < 0 {
		return
	}
	p := j.projectOf(j.steps[firstCall])
	lacksInstall := j.node != nil && !facts.Has(reach.Installs)
	needsInstall := lacksInstall && p != nil && j.HasZeroInstalls(p)
	if needsInstall {
		m[firstCall].ProvidesBun = false
	} else if lacksInstall {
		j.listSharedAction(firstCall)
	}
	image := cmp.Or(j.node.Get("container").Text(), j.node.Get("container", "image").Text())
	if first := j.Graph.FirstNeed(m); first >= 0 && !strings.Contains(image, "oven/bun") {
		at := j.placeOfSetup(first)
		j.Edit(model.UseCI, "the job calls Bun", j.list.Insert(at, j.setupStep(image, p, j.steps[at].hasCheckout)))
	}
	if needsInstall {
		j.Edit(model.UseCI, "the packages are no longer in the repository", j.list.Insert(firstCall, j.installStep(p.Root)))
	}
}

// projectOf returns the moved project that a step most likely works on, or nil.
func (j *job) projectOf(s *step) *scan.Project {
	for _, shell := range s.shells {
		for _, command := range shell.Commands {
			if p := j.ProjectAt(command.Folder); p != nil && command.Name == "yarn" {
				return p
			}
		}
	}
	return cmp.Or(j.Project, j.Projects[0])
}

// placeOfSetup returns the index for the new step: after Node's, or else before the first step that needs Bun.
func (j *job) placeOfSetup(first int) int {
	at := slices.IndexFunc(j.steps[:first], func(s *step) bool { return s.action == "actions/setup-node" }) + 1
	if at == 0 || j.steps[at].hasCheckout != j.steps[first].hasCheckout {
		at = first
	}
	for at > 0 && j.steps[at-1].isRemoved { // The end of a removed step may be gone with the empty line after it.
		at--
	}
	return at
}

// newStep returns a step with the members, and with a name if most of the job's steps have one.
func (j *job) newStep(name string, members ...*doc.Node) *doc.Node {
	if 2*len(j.list.Select("*/name")) > len(j.steps) {
		members = slices.Insert(members, 0, doc.Text(name).Named("name"))
	}
	if j.node == nil && slices.ContainsFunc(members, func(member *doc.Node) bool { return member.Key == "run" }) {
		members = append(members, doc.Text("bash").Named("shell"))
	}
	return doc.Map(members...)
}

func (j *job) installStep(root string) *doc.Node {
	members := []*doc.Node{doc.Text("bun install --frozen-lockfile").Named("run")}
	if folder := path.Join(j.checkout, repo.Relative(j.base, root)); folder != path.Clean(j.directory) {
		members = append(members, doc.Text(folder).Named("working-directory"))
	}
	return j.newStep("Install dependencies", members...)
}

// setupStep uses the action, unless the job's container may lack the unzip or the glibc that it needs. There it uses npm.
func (j *job) setupStep(image string, p *scan.Project, hasCheckout bool) *doc.Node {
	const name = "Set up Bun"
	if image != "" && !suitsAction(image) {
		if strings.Contains(j.node.Get("container", "options").Text(), "--user") || !j.mayHaveNpm(image) {
			j.Leave(j.node.Get("container").KeyStart(), finding.ContainerForBun.With(image))
		}
		return j.newStep(name, doc.Text("npm install -g bun@"+j.BunVersion).Named("run"))
	}
	uses := doc.Text(setupBun + "@v2")
	if j.isPinned {
		uses = doc.Text(setupBun + "@" + setupBunCommit).Commented(setupBunRelease)
	}
	input := doc.Text(j.BunVersion).Named("bun-version")
	switch file := path.Join(j.checkout, repo.Relative(j.base, j.versionFile(p))); {
	case !hasCheckout || j.versionFile(p) == "":
	case file == "package.json": // the action reads it by default
		return j.newStep(name, uses.Named("uses"))
	default:
		input = doc.Text(file).Named("bun-version-file")
	}
	return j.newStep(name, uses.Named("uses"), doc.Map(input).Named("with"))
}

func (j *job) mayHaveNpm(image string) bool {
	var shells []*scan.Shell
	for _, s := range j.steps {
		if shells = append(shells, s.shells...); s.action == "actions/setup-node" || strings.HasPrefix(s.action, "./") {
			return true
		}
	}
	return scan.MayHaveNpm(image, shells)
}

// suitsAction reports whether an image is known to have glibc and unzip.
func suitsAction(image string) bool {
	name, tag, _ := strings.Cut(strings.TrimPrefix(image, "docker.io/"), ":")
	isFull := !strings.Contains(tag, "slim") && !strings.Contains(tag, "alpine")
	owner, _, _ := strings.Cut(name, "/")
	return isFull && wordlist.Among(name, "node python ruby rust") || wordlist.Among(owner, "cypress cimg")
}

// versionFile returns the file that has Bun's version after the move, or "".
func (j *job) versionFile(p *scan.Project) string {
	if strings.HasPrefix(p.Manifest.Get("packageManager").Text(), "yarn@") {
		return path.Join(p.Root, "package.json")
	}
	for _, folder := range []string{p.Root, "."} {
		if file := path.Join(folder, ".tool-versions"); j.Repo.Has(file) && !j.Repo.IsLink(file) {
			return file
		}
	}
	return ""
}

// listSharedAction lists the action that must have installed the packages, since no step of the job does.
func (j *job) listSharedAction(firstCall int) {
	if !slices.ContainsFunc(j.steps[firstCall:], func(s *step) bool { return len(s.run.Calls) > 0 }) {
		return
	}
	unknown := slices.DeleteFunc(slices.Clone(j.steps[:firstCall]), func(s *step) bool {
		owner, _, _ := strings.Cut(s.action, "/")
		const known = ". actions docker aws-actions azure google-github-actions github ruby oven-sh jdx asdf-vm step-security"
		return owner == "" || wordlist.Among(owner, known) || actionNamed(s.action).name != ""
	})
	likely := slices.DeleteFunc(slices.Clone(unknown), func(s *step) bool {
		return !wordlist.AnyIn(s.action, "node install yarn depend bootstrap prepare checkout")
	})
	if len(likely) == 0 {
		likely = unknown
	}
	for _, s := range likely {
		j.Leave(s.node.Get("uses").Start(), finding.SharedCI.With(s.action))
	}
}
