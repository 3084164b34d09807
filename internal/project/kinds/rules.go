package kinds

import (
	"cmp"
	"path"
	"slices"
	"strings"

	"yarn2bun/internal/base/wordlist"
	"yarn2bun/internal/project/decide/tools"
	"yarn2bun/internal/project/finding"
	"yarn2bun/internal/project/repo"
	"yarn2bun/internal/project/scan"
	"yarn2bun/internal/project/script"
	"yarn2bun/internal/text/doc"
	"yarn2bun/internal/text/span"
	"yarn2bun/pkg/model"
)

// The fields named At, here and in jobs.go, are selectors of package doc.

func selectAll(f *scan.File, selector string) (nodes []*doc.Node) {
	for _, root := range f.Doc.Roots {
		nodes = append(nodes, root.Select(selector)...)
	}
	return nodes
}

// governs reports whether the settings in a folder are only for projects that are moved.
func governs(f *scan.File, base string) bool {
	return f.Project != nil || len(f.ProjectsUnder(base)) > 0 && !f.StaysOnYarn(base)
}

// namesOtherProject reports whether a text has, as a word, the folder of a project that is not moved.
func namesOtherProject(f *scan.File, text string) bool {
	isBetween := func(r rune) bool { return strings.ContainsRune(" \t\r\n`'\"*/,.:()", r) }
	return slices.ContainsFunc(f.Repo.Projects, func(p *repo.Project) bool {
		name := strings.ToLower(path.Base(p.Root))
		return !p.IsMoved && !p.IsData && slices.Contains(strings.FieldsFunc(strings.ToLower(text), isBetween), name)
	})
}

// Commands are strings that are run.
type Commands struct {
	At string
	// Folder leads from a command to the name of its folder, which is relative to the base. The first that exists counts.
	Folder string
	// Start is where they start, if not in the base.
	Start func(f *scan.File, base string) string
	Form  Form
	// Arguments leads from a command to a list of more words.
	Arguments string
	// TakesArguments means that the tool appends names of files.
	TakesArguments bool
	// Template has the marks around a placeholder.
	Template script.Template
}

// Form says how a command is written.
type Form int

// The forms.
const (
	// Shell is text for a POSIX shell. Each item of a list is a command.
	Shell Form = iota
	// AnyShell is Shell for a tool that has no shell, or that of Windows.
	AnyShell
	// ShellOrWords is Shell, but a list has the words of one command.
	ShellOrWords
	// Words is ShellOrWords for a tool that splits a text into words itself.
	Words
)

// Apply implements Rule.
func (c Commands) Apply(f *scan.File, base string) {
	for _, node := range selectAll(f, c.At) {
		for _, shell := range c.read(f, node, f.Place(c.folderOf(f, node, base))) {
			shell.Report()
			f.Runs(shell.Run)
		}
	}
}

// Does implements Rule.
func (Commands) Does() string { return "commands are translated" }

func (c Commands) folderOf(f *scan.File, node *doc.Node, base string) string {
	if c.Start != nil {
		base = c.Start(f, base)
	}
	folder := node.First(c.Folder).Text()
	for _, variable := range []string{"${workspaceFolder}", "${workspaceRoot}", "{{.ROOT_DIR}}", "{{.TASKFILE_DIR}}", "{workspaceRoot}"} {
		if rest, ok := strings.CutPrefix(folder, variable); ok {
			folder = "." + rest
		}
	}
	return below(base, folder)
}

// below returns a folder inside another, or "" if that is not known.
func below(folder, relative string) string {
	isFixed := !path.IsAbs(relative) && !strings.ContainsAny(relative, "${~<")
	if joined := path.Join(folder, relative); folder != "" && isFixed && !repo.IsAbove(joined) {
		return joined
	}
	return ""
}

func (c Commands) read(f *scan.File, node *doc.Node, at script.Place) (shells []*scan.Shell) {
	at = f.Near(at, node.First(c.Folder).Text())
	at.TakesArguments, at.NoPOSIX = c.TakesArguments, at.NoPOSIX || c.Form == AnyShell || c.Form == Words
	if c.Template.Open != "" {
		at.Templates = []script.Template{c.Template}
	}
	words, arguments := node.Scalars(), node.First(c.Arguments).Scalars()
	switch {
	case len(words) == 0:
		return nil
	case node.Is(doc.Sequence) && (c.Form == ShellOrWords || c.Form == Words):
		return []*scan.Shell{f.ReadWords(words, at)}
	case len(arguments) > 0 && len(words) == 1 && !strings.Contains(node.Value(), " "):
		return []*scan.Shell{f.ReadWords(append(words, arguments...), at)}
	}
	at.TakesArguments = at.TakesArguments || len(arguments) > 0
	for _, command := range words {
		shells = append(shells, f.Read(command, at))
	}
	return shells
}

func atTop(*scan.File, string) string { return "." }

func inProjectRoot(f *scan.File, _ string) string { return f.Place("").Project }

// Manager is a setting that names the package manager.
type Manager struct {
	At string
	// Tool, if set, is the package that reads it. It stays if the locked version does not know Bun.
	Tool string
}

// Apply implements Rule.
func (m Manager) Apply(f *scan.File, base string) {
	if !governs(f, base) || m.Tool != "" && f.Project != nil && !tools.KnowsBun(m.Tool, f.Project.LockedVersions(m.Tool)) {
		return
	}
	for _, node := range selectAll(f, m.At) {
		if node.Text() == "yarn" || node.Text() == "yarn-berry" {
			f.Edit(model.UseSetting, namesYarn, node.Set("bun"))
		}
	}
}

// Does implements Rule.
func (Manager) Does() string { return "the package manager becomes `bun`" }

const namesYarn = "it names Yarn as the package manager"

// Paths are strings with paths or globs, in which Yarn's lockfile and settings become Bun's.
type Paths struct{ At string }

// Apply implements Rule.
func (p Paths) Apply(f *scan.File, base string) {
	for _, node := range selectAll(f, p.At) {
		if node.Is(doc.Sequence) || !strings.Contains(node.Value(), " ") {
			f.RenameFiles(model.UseSetting, node, base)
		}
	}
}

// Does implements Rule.
func (Paths) Does() string { return "paths follow the files" }

// renamedLockfiles is RenamedFiles for places where a file must exist, which bunfig.toml may not.
func renamedLockfiles(f *scan.File, text, base string) []span.Change {
	return slices.DeleteFunc(f.RenamedFiles(text, base), func(c span.Change) bool { return c.Text != scan.BunLock })
}

// Caches are the keys and the folders of a service's caches.
type Caches struct {
	Keys, Folders string
	// Home is how the service spells the user's home.
	Home string
}

// Apply implements Rule.
func (c Caches) Apply(f *scan.File, base string) {
	for _, node := range selectAll(f, c.Keys) {
		f.RenameCacheKeys(node, base)
	}
	for _, node := range selectAll(f, c.Folders) {
		if governs(f, base) {
			f.MoveCachedFolders(node, base, cmp.Or(c.Home, "~")+"/"+scan.BunCache)
		}
	}
}

// Does implements Rule.
func (Caches) Does() string { return "caches become Bun's" }

// Variables are mappings of environment variables.
type Variables struct{ At string }

// Apply implements Rule.
func (v Variables) Apply(f *scan.File, base string) {
	f.Later(func() {
		for _, node := range selectAll(f, v.At) {
			f.MoveVariables(node, !governs(f, base) || f.StaysOnYarn(base))
		}
	})
}

// Does implements Rule.
func (Variables) Does() string { return "Yarn's variables go" }

// Obsolete are settings that have no job under Bun.
type Obsolete struct {
	At string
	// With, if set, has texts of which the value or the key must contain one, separated by spaces.
	With   string
	Reason string
}

// Apply implements Rule.
func (o Obsolete) Apply(f *scan.File, base string) {
	var nodes []*doc.Node
	for _, node := range selectAll(f, o.At) {
		if o.With == "" || wordlist.AnyIn(node.Key+" "+node.Text(), o.With) {
			nodes = append(nodes, node)
		}
	}
	if governs(f, base) {
		f.Edit(model.UseSetting, o.Reason, doc.Prune(nodes...))
	}
}

// Does implements Rule.
func (Obsolete) Does() string { return "settings for Yarn go" }

// Listed is something that cannot work with Bun.
type Listed struct {
	// At is "" for the file as a whole.
	At string
	// With is as in Obsolete.
	With  string
	Cause *finding.Cause
}

// Apply implements Rule.
func (l Listed) Apply(f *scan.File, base string) {
	if len(f.ProjectsUnder(base)) == 0 {
		return
	}
	if l.At == "" {
		f.Leave(0, l.Cause.With())
	}
	for _, node := range selectAll(f, l.At) {
		if l.With == "" || wordlist.AnyIn(node.Text(), l.With) {
			f.Leave(node.KeyStart(), l.Cause.With())
		}
	}
}

// Does implements Rule.
func (l Listed) Does() string { return "may be listed as `" + l.Cause.ID + "`" }

// Code is a rule that a row cannot express.
type Code struct {
	Read func(f *scan.File, base string)
	What string
}

// Apply implements Rule.
func (c Code) Apply(f *scan.File, base string) { c.Read(f, base) }

// Does implements Rule.
func (c Code) Does() string { return c.What }
