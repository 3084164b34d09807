// Package adapt finds where Bun would read a project otherwise than Yarn did,
// and the edits that make it agree. It changes the edges to what they are after
// those edits, and asks for none that the project already has.
package adapt

import (
	"slices"
	"strings"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/base/jsonio"
	"yarn2bun/internal/bun/release"
	"yarn2bun/internal/npm/semver"
	"yarn2bun/internal/stream"
	"yarn2bun/pkg/model"
)

// Input is a bound graph and its project.
type Input struct {
	Root     string
	Target   release.Target
	Settings *model.Settings
	Packages *stream.Packages
	Members  []*stream.Package
	Edges    []*model.Edge
	// Patches has the user's patch files by package id.
	Patches map[string][]string
	// Contents reads the files that the patches change.
	Contents Contents
}

// Result is the project as Bun needs it.
type Result struct {
	Edges    []*model.Edge
	Layout   *model.Layout
	Edits    []*model.Edit
	Warnings diag.Warnings
	// TooNew says what in the result Bun 1.2 or 1.3 cannot take.
	TooNew []string
}

type adapter struct {
	Input
	out    Result
	root   *stream.Package
	byName map[string]*stream.Package // the members
	// declared are the edges of the workspaces.
	declared []dependency
	// pinned are the edges that get an exact version for old Bun.
	pinned map[*model.Edge]bool
	ranges semver.Ranges
	faults diag.Errors
}

// A dependency is an edge with its packages. to is nil for a peer without a copy.
type dependency struct {
	*model.Edge
	from, to *stream.Package
}

const rootManifest = "package.json"

// Adapt returns the edits and the layout, or what no edit can repair.
func Adapt(in Input) (*Result, error) {
	a := &adapter{Input: in, root: in.Packages.Root(), byName: map[string]*stream.Package{}, pinned: map[*model.Edge]bool{}}
	a.out.Layout = &model.Layout{Bun: string(in.Target)}
	a.dropImpliedPeers()
	for _, m := range in.Members {
		a.byName[m.Name] = m
	}
	for _, e := range a.Edges {
		if strings.HasPrefix(e.From, "workspace:") {
			a.declared = append(a.declared, a.dependency(e))
		}
	}
	a.tidyManifests()
	a.nameMembers()
	a.listMembers()
	a.copyCatalogs()
	a.respell()
	a.unpatchResolutions()
	a.override()
	a.linkMembers()
	a.checkOldBun()
	a.refuseFolderOverrides()
	a.steadyMembers()
	a.excusePeers()
	a.editRanges()
	a.fillLinkedFolders()
	a.patch()
	a.copyExtensions()
	a.copyRegistries()
	a.collectTrusted()
	a.warnOfKinds()
	a.out.Edges = a.Edges
	return &a.out, a.faults.Err()
}

func (a *adapter) dependency(e *model.Edge) dependency {
	return dependency{e, a.Packages.Get(e.From), a.Packages.Get(e.To)}
}

// edit asks for a value, which is JSON text, at a path in a file.
func (a *adapter) edit(file, value, reason string, path ...string) {
	isSame := func(e *model.Edit) bool { return e.File == file && e.Value == value && slices.Equal(e.Path, path) }
	if !slices.ContainsFunc(a.out.Edits, isSame) {
		a.out.Edits = append(a.out.Edits, &model.Edit{File: file, Path: path, Value: value, Reason: reason})
	}
}

func (a *adapter) tooNew(reason string) {
	if !a.Target.IsOld() && !slices.Contains(a.out.TooNew, reason) {
		a.out.TooNew = append(a.out.TooNew, reason)
	}
}

// A member is one name and value of a JSON object, the value as JSON text.
type member = model.Pair

func object(members []member) string {
	return string(jsonio.AppendList(nil, "{}", members, func(b []byte, m member) []byte {
		return append(append(jsonio.AppendText(b, m.Name), ':'), m.Value...)
	}))
}

// with returns a copy of pairs that has entry in place of any of its name.
func with(pairs model.Pairs, entry model.Pair) model.Pairs {
	return append(slices.DeleteFunc(slices.Clone(pairs), func(old model.Pair) bool { return old.Name == entry.Name }), entry)
}

func (a *adapter) collectTrusted() {
	var names []string
	for _, w := range append([]*stream.Package{a.root}, a.Members...) {
		names = append(names, w.Workspace.TrustedDependencies...)
	}
	slices.Sort(names)
	a.out.Layout.TrustedDependencies = slices.Compact(names)
}

func (a *adapter) warnOfKinds() {
	for _, p := range a.Packages.All {
		if p.Meta == nil {
			continue
		}
		a.warnOfYarnFolder(p)
		switch {
		case p.Kind == model.KindLink:
			a.tooNew("it links to a folder")
		case strings.HasPrefix(p.Entry.Resolved, "git+file:"):
			a.tooNew("it has a git+file: dependency")
		case strings.HasPrefix(p.Entry.Resolved, "git+git:"):
			a.tooNew("it has a git: dependency")
		case p.Kind == model.KindTarball:
			a.checkTarball(p)
		case len(p.Meta.DevDependencies) > 0 && !a.Target.IsOld():
			a.out.Warnings.Addf(diag.FolderDevDeps, p.Source(), "Yarn did not lock the devDependencies of %s; a `bun install` without --frozen-lockfile adds them", p.ID)
		}
	}
}
