package kinds

import (
	"cmp"
	"path"
	"slices"
	"strings"

	"yarn2bun/internal/base/wordlist"
	"yarn2bun/internal/project/reach"
	"yarn2bun/internal/project/residue"
	"yarn2bun/internal/project/scan"
	"yarn2bun/internal/project/script"
	"yarn2bun/internal/text/doc"
	"yarn2bun/internal/text/markdown"
	"yarn2bun/internal/text/span"
	"yarn2bun/pkg/model"
)

// The starts of words that tell for whom a document or a section is, separated by spaces.
const (
	historyWords     = "change history release-note releasenote news blog post adr decision rfc migrat upgrad archive versioned"
	contributorWords = "contribut develop dev- hacking agent claude gemini copilot cursor windsurf cline github releasing maintain"
	workWords        = "build test lint format local source setup running release publish debug script command workflow"
)

func hasWordStarting(text, starts string) bool {
	words := strings.FieldsFunc(strings.ToLower(text), func(r rune) bool { return (r < 'a' || r > 'z') && r != '-' })
	return slices.ContainsFunc(strings.Fields(starts), func(start string) bool {
		return slices.ContainsFunc(words, func(word string) bool {
			return strings.HasPrefix(word, start) || strings.Contains(word, "-"+start)
		})
	})
}

// A document is a text for people. Nothing in it is ever listed: what is not sure stays, and is a mention.
type document struct {
	*scan.File
	// isForContributors holds if all of it is about work on this project.
	isForContributors bool
	// folder is where the last command of the block has led.
	folder string
}

func readDocument(f *scan.File, _ string) {
	inner := strings.TrimPrefix(f.Path, f.Owner.Workspace+"/")
	if hasWordStarting(inner, historyWords) || strings.Contains(f.Path, "ISSUE_TEMPLATE") || f.Owner.Project != nil && f.Project == nil {
		return
	}
	code := markdown.Read(f.Text)
	f.Doc, _ = doc.Strings(func(text string) (all []span.String) { // any text is one
		for _, c := range markdown.Read(text) {
			all = append(all, c.String)
		}
		return all
	})(f.Text)
	d := &document{File: f, isForContributors: hasWordStarting(inner, contributorWords) || !isAboutProduct(f)}
	block := -1
	for i, c := range code {
		if c.Block != block || c.Block < 0 {
			block, d.folder = c.Block, ""
		}
		const likeShell = "shell console terminal text txt shellscript"
		isShell := c.Block < 0 || c.Language == "" || scan.IsShell(c.Language) || wordlist.Among(c.Language, likeShell)
		if isShell && d.isAboutWork(c.Section) {
			d.translate(f.Doc.Root().Children()[i], c)
		}
	}
}

// isAboutProduct reports whether a document may be for the users of a package that is published.
func isAboutProduct(f *scan.File) bool {
	isPublished := func(w *script.Workspace) bool { return !w.IsPrivate && w.Name != "" && w.Skipped == "" }
	if w := f.Scripts.WorkspaceAt(path.Dir(f.Path)); w != nil && f.Project != nil && w.Path != f.Project.Root {
		return isPublished(w)
	}
	return slices.ContainsFunc(f.ProjectsUnder(path.Dir(f.Path)), func(p *scan.Project) bool {
		return slices.ContainsFunc(p.Workspaces, isPublished)
	})
}

// isAboutWork reports whether a section tells how to work on this project, and not how to use it in another.
func (d *document) isAboutWork(section *markdown.Section) bool {
	text := d.Text[section.Start:section.End]
	if d.isForContributors || strings.Contains(text, "git clone") {
		return true
	}
	if hasPhrase(text, "yarn add", "yarn create", "yarn global", "npm create", "npm init", "npx create") {
		return false
	}
	isReadme := strings.HasPrefix(strings.ToLower(path.Base(d.Path)), "readme")
	for ; section != nil; section = section.Parent {
		if hasWordStarting(section.Title, "contribut") || isReadme && hasWordStarting(section.Title, contributorWords+" "+workWords) {
			return true
		}
	}
	// A README that never tells anybody to add the package is that of an application.
	return isReadme && !hasPhrase(d.Text, "yarn add", "npm install ", "npm i ", "npx ", "yarn create")
}

func hasPhrase(text string, phrases ...string) bool {
	return slices.ContainsFunc(phrases, func(phrase string) bool { return strings.Contains(text, phrase) })
}

func (d *document) translate(node *doc.Node, c markdown.Code) {
	text := node.Value()
	if len(residue.Hits(text)) == 0 {
		if target, ok := strings.CutPrefix(text, "cd "); ok {
			d.follow(strings.TrimSpace(target))
		} else if strings.HasPrefix(text, "#") {
			d.followComment(text)
		}
		return
	}
	if d.folder == "" && d.speaksOfOtherProject(c) {
		return
	}
	if c.Block < 0 && !strings.Contains(text, " ") {
		d.translateWord(node, c)
		return
	}
	if d.isOneOfSeveral(c) {
		return
	}
	var fallback *scan.Shell
	for _, folder := range d.candidates(text) {
		at := d.Place(folder)
		at.IsDocument, at.Templates = true, []script.Template{{Open: "<", Close: ">"}}
		shell := d.Read(node, at)
		switch {
		case len(shell.Problems) > 0 || len(shell.Changes) == 0 || d.isForUsers(shell):
		case len(shell.Scripts) > 0 || shell.Run.Facts.Has(reach.Installs):
			d.report(shell)
			return
		case fallback == nil:
			fallback = shell
		}
	}
	if fallback != nil {
		d.report(fallback)
	}
}

// speaksOfOtherProject reports whether the line of a code span, or the heading above some code, names the folder of a
// project that stays on Yarn.
func (d *document) speaksOfOtherProject(c markdown.Code) bool {
	around := c.Section.Title
	if c.Block < 0 {
		around += " " + d.Text[span.LineStart(d.Text, c.Start):span.NextLine(d.Text, c.Start)]
	}
	return namesOtherProject(d.File, around)
}

// report leaves out the needs: what a reader may type does not show what the project uses.
func (d *document) report(shell *scan.Shell) {
	if shell.Commands = nil; strings.Contains(shell.Text, "cd ") {
		d.folder = shell.Folder
	}
	shell.Report()
}

func (d *document) follow(target string) {
	for _, from := range []string{d.folder, path.Dir(d.Path), d.Place("").Project, "."} {
		if folder := below(from, target); folder != "" && len(d.Repo.Below(folder)) > 0 {
			d.folder = folder
			return
		}
	}
}

// followComment takes the folder from a comment such as "# From packages/app".
func (d *document) followComment(text string) {
	for word := range strings.FieldsSeq(text) {
		if word = strings.Trim(word, "`():,/"); word == "root" {
			d.folder = ""
		} else if folder := below(d.Place("").Project, word); strings.Contains(word, "/") && d.Scripts.WorkspaceAt(folder) != nil {
			d.folder = folder
		}
	}
}

// candidates returns the folders in which a reader may type a command, the most likely first.
func (d *document) candidates(text string) []string {
	if d.folder != "" {
		return []string{d.folder}
	}
	folders := []string{d.Owner.Package, cmp.Or(d.Place("").Project, ".")}
	for _, p := range d.ProjectsUnder(".") {
		if d.Owner.Project == nil && !d.StaysOnYarn(".") {
			folders = append(folders, p.Root)
		}
	}
	if words := strings.Fields(strings.ReplaceAll(text, " run ", " ")); len(words) > 1 && d.Project != nil {
		if i := slices.IndexFunc(d.Project.Workspaces, func(w *script.Workspace) bool { return d.HasScript(w.Path, words[1]) }); i >= 0 {
			folders = append(folders, d.Project.Workspaces[i].Path)
		}
	}
	return slices.Compact(slices.DeleteFunc(folders, func(folder string) bool { return folder == "" }))
}

// isForUsers reports whether a command adds one of the project's own packages, or any package outside a guide for contributors.
func (d *document) isForUsers(shell *scan.Shell) bool {
	return slices.ContainsFunc(shell.Commands, func(c script.Command) bool {
		if c.Name != "yarn" || len(c.Arguments) == 0 || !wordlist.Among(c.Arguments[0], "add remove dlx create global") {
			return false
		}
		isOwn := func(p *scan.Project) bool {
			return slices.ContainsFunc(p.Workspaces, func(w *script.Workspace) bool {
				return w.Name != "" && strings.Contains(shell.Text, w.Name)
			})
		}
		return !hasWordStarting(d.Path, contributorWords) || slices.ContainsFunc(d.Projects, isOwn)
	})
}

// isOneOfSeveral reports whether a block shows one command for each package manager, and Bun's among them.
func (d *document) isOneOfSeveral(c markdown.Code) bool {
	if c.Block < 0 {
		return false
	}
	rest, _, _ := strings.Cut(d.Text[span.NextLine(d.Text, c.Block):], "```")
	return strings.Contains(rest, "pnpm ") && hasPhrase("\n"+rest, "\nnpm ", "bun ")
}

// translateWord sees to a code span of one word: a file of Yarn, or `yarn` itself as a command or as a name.
func (d *document) translateWord(node *doc.Node, c markdown.Code) {
	if node.Value() != "yarn" {
		changes := renamedLockfiles(d.File, node.Value(), cmp.Or(d.Place("").Project, "."))
		d.Edit(model.UseSetting, "", node.Change(changes...))
		return
	}
	line := d.Text[span.LineStart(d.Text, c.Start):span.NextLine(d.Text, c.Start)]
	before := strings.ToLower(strings.TrimRight(d.Text[span.LineStart(d.Text, c.Start):c.Start], "` "))
	switch {
	case !governs(d.File, path.Dir(d.Path)) || strings.ContainsAny(line, "0123456789[") && !strings.HasSuffix(before, "run"):
	case strings.HasSuffix(before, "run") || strings.HasSuffix(before, "running") || isLabelOfInstall(before):
		d.Edit(model.UseCall, "", node.Set("bun install"))
	case !wordlist.AnyIn(strings.ToLower(line), "berry classic corepack"):
		d.Edit(model.UseSetting, "", node.Set("bun"))
	}
}

// isLabelOfInstall reports whether the start of a line, in lower case, is such as "- Install dependencies:".
func isLabelOfInstall(before string) bool {
	return strings.HasSuffix(strings.TrimRight(before, "*"), ":") && strings.Contains(before, "install")
}
