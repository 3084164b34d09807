package script

import (
	"cmp"
	"slices"

	"yarn2bun/internal/base/wordlist"
	"yarn2bun/internal/project/finding"
	"yarn2bun/pkg/model"
)

// projectsAt returns the projects that a command in a folder, which may not be known, can belong to.
func (t *translator) projectsAt(folder string) []*Project {
	if folder == "" {
		return t.likelyProjects()
	}
	if p := t.ProjectAround(folder); p != nil {
		return []*Project{p}
	}
	return nil
}

func (t *translator) projectsHere() []*Project { return t.projectsAt(t.folder) }

// projectHere returns the project of the shell's folder, or an empty one if that is not known.
func (t *translator) projectHere() *Project {
	if projects := t.projectsHere(); len(projects) == 1 {
		return projects[0]
	}
	return &Project{}
}

func (t *translator) isInOtherProject() bool {
	p := t.projectHere()
	return p.Root != "" && !p.IsMoved
}

// ownersHere returns the workspaces with a script, in the projects that the shell's folder can belong to.
func (t *translator) ownersHere(script string) (owners []*Workspace) {
	for _, p := range t.projectsHere() {
		owners = append(owners, p.owners(script)...)
	}
	return owners
}

// translateCall chooses the project of a call, and translates its words for that. It reports whether the call installs.
func (c call) translateCall(words, arguments []word) (installs bool, refused *refusal) {
	folder := c.workingFolder(arguments)
	defer func(likely string) { c.likely = likely }(c.likely)
	if i := slices.IndexFunc(arguments, func(w word) bool { return w.is("--cwd") }); folder == "" && i >= 0 && i+1 < len(arguments) {
		c.likely = c.likelyFolder(arguments[i+1])
	}
	projects := c.projectsAt(folder)
	if len(projects) > 1 {
		projects = c.meantFor(projects, arguments)
	}
	if loose := c.withoutProject(arguments); len(projects) == 0 && loose != nil {
		projects = []*Project{loose}
	}
	isMoved := func(p *Project) bool { return p.IsMoved }
	c.result.NeedsBun = c.result.NeedsBun || slices.ContainsFunc(projects, isMoved)
	switch {
	case len(projects) == 0:
		return false, refuse(finding.CallOutsideProjects)
	case len(projects) == 1 && !projects[0].IsMoved:
		return false, refuse(finding.OtherProject, finding.NameOfRoot(projects[0].Root))
	case len(projects) > 1 && !c.agree(projects, words, arguments):
		return false, refuse(finding.CallInUnknownFolder, "write the call for Bun, if the project that it means was moved")
	}
	return c.translateFor(projects[0], words, arguments)
}

func (c call) translateFor(p *Project, words, arguments []word) (installs bool, refused *refusal) {
	defer func(project, likely string) { c.at.Project, c.likely = project, likely }(c.at.Project, c.likely)
	c.Project, c.at.Project, c.likely = p, p.Root, ""
	plan, refused := c.read(arguments)
	if refused != nil {
		c.mayRunNamed(arguments)
		return false, refused
	}
	if plan.installs {
		c.mayInstall(p, false)
	}
	return plan.installs, c.write(words, plan, c.site)
}

// agree reports whether all the projects are moved and make the same of a call. It changes nothing.
func (c call) agree(projects []*Project, words, arguments []word) bool {
	type answer struct {
		text    string
		refused refusal
	}
	var answers []answer
	for _, p := range projects {
		if !p.IsMoved {
			return false
		}
		before, unsettled := c.result, slices.Clone(c.result.Changes[c.settled:])
		_, refused := c.translateFor(p, words, arguments)
		answers = append(answers, answer{c.current(words[0].start, words[len(words)-1].end), *cmp.Or(refused, &refusal{})})
		c.result = before
		copy(c.result.Changes[c.settled:], unsettled)
	}
	return len(slices.Compact(answers)) == 1
}

// workingFolder returns the folder that a call's words make either Yarn work in, or "" if that is not known.
func (c call) workingFolder(words []word) string {
	for isInstall := false; len(words) > 0; {
		var folder *word
		switch first := words[0]; {
		case first.isFlag():
			var f flag
			if f, words = cutClassicFlag(words); f.name == "--cwd" {
				folder = f.argument
			}
		case first.is("install") && !isInstall:
			isInstall, words = true, words[1:]
		case isPath(first) && c.ProjectAround(c.folderOf(first)).isBerry():
			folder, words = &first, words[1:]
		default:
			return c.where.folder
		}
		if folder != nil {
			var refused *refusal
			if c, refused = c.under(*folder); refused != nil {
				return ""
			}
		}
	}
	return c.where.folder
}

// meantFor returns the projects that have the script or the workspace that a call names, or else all of them.
func (c call) meantFor(projects []*Project, words []word) []*Project {
	for len(words) > 0 && (words[0].isFlag() || words[0].is("run")) {
		_, words = cutClassicFlag(words)
	}
	if len(words) == 0 || wordlist.Among(words[0].value, "install add remove") {
		return projects
	}
	has := func(p *Project) bool {
		switch {
		case !p.IsMoved:
			root := c.packageAround(p.Root)
			return root != nil && root.hasScript(words[0].value)
		case words[0].is("workspace") && len(words) > 1:
			return p.workspaceNamed(words[1].value) != nil
		}
		return len(p.owners(words[0].value)) > 0
	}
	if named := slices.DeleteFunc(slices.Clone(projects), func(p *Project) bool { return !has(p) }); len(named) > 0 {
		return named
	}
	return projects
}

// withoutProject returns an empty project in which to read a call that needs none, or nil for any other call.
func (r *Repository) withoutProject(words []word) *Project {
	if len(words) == 0 || !wordlist.Among(words[0].value, "dlx global create cache --version -v") {
		return nil
	}
	p := &Project{IsMoved: true, Dialect: model.V1}
	for _, other := range r.Projects {
		p.OwnRegistries = append(p.OwnRegistries, other.OwnRegistries...) // which may come from above them all
	}
	if words[0].is("dlx") {
		p.Dialect = model.Berry
	}
	return p
}
