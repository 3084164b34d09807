// Package patches turns the patches of patch-package into patchedDependencies.
//
// patch-package edits the files in node_modules. Bun links those from its cache, so left alone it would change the
// packages for every project on the machine.
package patches

import (
	"cmp"
	"errors"
	"fmt"
	"net/url"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/base/jsonio"
	"yarn2bun/internal/bun/bunpatch"
	"yarn2bun/internal/npm/manifest"
	"yarn2bun/internal/npm/patch"
	"yarn2bun/internal/npm/specifier"
	"yarn2bun/internal/project/finding"
	"yarn2bun/pkg/model"
)

const sharedCache = "patch-package changes Bun's cache for every project on the machine"

// Project is what the conversion must know of a project.
type Project struct {
	Root  string
	Edges []*model.Edge
	// Package describes the package with an id.
	Package func(id string) Package
	// Declared is patchedDependencies, with Berry's patches.
	Declared model.Pairs
	// Read returns the bytes of a patch in the project.
	Read func(file string) (string, error)
	// Fit returns Bun's patch for a package. With an error, which says why the package's files could not be read,
	// the result is not fitted. It is called from several goroutines at once.
	Fit func(id string, sources bunpatch.Sources) (bunpatch.Result, error)
}

// Package is a locked package.
type Package struct {
	Name, Version string
	// Resolution is its key in patchedDependencies.
	Resolution string
	IsFolder   bool
}

// Result is what the patches ask of the project.
type Result struct {
	// Added are the new members of patchedDependencies.
	Added    model.Pairs
	Edits    []*model.Edit
	Todos    []*model.Todo
	Warnings diag.Warnings
}

// A target is a package with the patches for it.
type target struct {
	id string
	Package
	// place is the folder in node_modules that sources were made for.
	place   string
	sources bunpatch.Sources
	// isOutdated means that a patch was made for another version.
	isOutdated bool
	fitted     bunpatch.Result
	unread     error
}

type converter struct {
	Project
	Result
	targets []*target
}

// Convert returns Bun's form of the patches. Each that has none is a todo.
func (p Project) Convert(patches []*model.Patch) Result {
	c := &converter{Project: p}
	for _, group := range byPlace(patches) {
		if err := c.addTarget(group); err != nil {
			for _, record := range group {
				c.leave(record.File, err.Error())
			}
		}
	}
	var fitting sync.WaitGroup
	for _, t := range c.targets {
		fitting.Go(func() { t.fitted, t.unread = p.Fit(t.id, t.sources) })
	}
	fitting.Wait()
	for _, t := range c.targets {
		c.declare(t)
	}
	c.warnOfUnread()
	return c.Result
}

// byPlace groups the patches for one folder in node_modules.
func byPlace(patches []*model.Patch) (groups [][]*model.Patch) {
	for _, record := range patches {
		i := slices.IndexFunc(groups, func(group []*model.Patch) bool { return placeOf(group[0]) == placeOf(record) })
		if i < 0 {
			i, groups = len(groups), append(groups, nil)
		}
		groups[i] = append(groups[i], record)
	}
	return groups
}

// inModules returns the package's folder as the patch's paths have it.
func inModules(record *model.Patch) string {
	return "node_modules/" + strings.Join(record.Names, "/node_modules/")
}

func placeOf(record *model.Patch) string { return path.Join(record.Folder, inModules(record)) }

func (c *converter) leave(file, why string) {
	c.Todos = append(c.Todos, finding.PatchNotConverted.With(why).At(model.Source{File: file}))
}

func (c *converter) addTarget(group []*model.Patch) error {
	id, err := c.locate(group)
	if err != nil {
		return err
	}
	t := &target{id: id, Package: c.Package(id), place: placeOf(group[0])}
	if t.IsFolder {
		return errors.New("the package is a folder, and Bun patches none")
	}
	isCurrent := func(record *model.Patch) bool { return specifier.SameRelease(record.Version, t.Version) }
	hasCurrent := slices.ContainsFunc(group, isCurrent)
	var leftovers bunpatch.Sources
	for _, record := range group {
		source, err := c.read(record)
		if err != nil {
			return err
		}
		// A patch for an older version often stays beside its successor, whose changes it repeats.
		if source.IsOptional = hasCurrent && !isCurrent(record) && !isInSequence(record); source.IsOptional {
			leftovers = append(leftovers, source)
		} else {
			t.sources = append(t.sources, source)
		}
		t.isOutdated = t.isOutdated || !isCurrent(record)
	}
	t.sources = append(t.sources, leftovers...)

	i := slices.IndexFunc(c.targets, func(other *target) bool { return other.id == id })
	if i < 0 {
		c.targets = append(c.targets, t)
	} else if c.targets[i].sources.Unfitted() != t.sources.Unfitted() {
		return fmt.Errorf("%s has another patch in %s, and Bun has one for a version", id, c.targets[i].place)
	}
	return nil
}

func isInSequence(record *model.Patch) bool {
	name, _ := ParseName(path.Base(record.File))
	return name.Sequence > 0
}

func (c *converter) read(record *model.Patch) (bunpatch.Source, error) {
	text, err := c.Read(record.File)
	if err != nil {
		return bunpatch.Source{}, fmt.Errorf("%s cannot be read", record.File)
	}
	parsed, err := patch.Parse(text, patch.PatchPackage, nil)
	if fault, ok := errors.AsType[*patch.SyntaxError](err); ok {
		return bunpatch.Source{}, errors.New(diag.Locate(model.Source{File: record.File, Line: fault.Line}, fault.Cause))
	}
	return bunpatch.Source{File: record.File, Text: text, Patch: parsed}, parsed.Within(inModules(record))
}

// locate returns the id of the package that Yarn put where the patches apply.
func (c *converter) locate(group []*model.Patch) (string, error) {
	first := group[0]
	if len(first.Names) == 0 {
		return "", errors.New("its record names no package")
	}
	owners, name := []string{"workspace:" + path.Clean(first.Folder)}, ""
	var candidates []string
	for _, name = range first.Names {
		// What a package depends on itself is in its node_modules, if anything of that name is.
		if candidates = c.named(name, owners); len(candidates) == 0 {
			candidates = c.named(name, nil)
		}
		owners = candidates
	}
	if len(candidates) == 0 {
		return "", fmt.Errorf("yarn.lock has no %s", name)
	}
	if len(candidates) == 1 {
		return candidates[0], nil
	}
	var versions []string
	if installed, err := manifest.ReadFolder(filepath.Join(c.Root, placeOf(first))); err == nil {
		versions = append(versions, installed.Version)
	}
	for _, record := range group {
		versions = append(versions, record.Version)
	}
	for _, version := range versions {
		if i := slices.IndexFunc(candidates, func(id string) bool { return specifier.SameRelease(c.Package(id).Version, version) }); i >= 0 {
			return candidates[i], nil
		}
	}
	return "", fmt.Errorf("it may be for any of %s", diag.Some(candidates))
}

// named returns the ids of the packages that one of the owners has under a name. With no owners, any package counts.
func (c *converter) named(name string, owners []string) (ids []string) {
	for _, e := range c.Edges {
		if e.Name == name && e.To != "" && !e.Group.IsPeer() && (owners == nil || slices.Contains(owners, e.From)) {
			ids = append(ids, e.To)
		}
	}
	slices.Sort(ids)
	return slices.Compact(ids)
}

func (t *target) files() (files []string) {
	for _, source := range t.sources {
		files = append(files, source.File)
	}
	return files
}

// declare asks for the target's patch file and its entry in patchedDependencies.
func (c *converter) declare(t *target) {
	first := t.sources[0].File
	if declared, ok := c.Declared.Get(t.Resolution); ok {
		// Unless the files could be read, an earlier run may have written a better patch.
		if text, err := c.Read(declared); err != nil || text != t.fitted.Text && t.unread == nil {
			c.leave(first, t.id+" has the patch "+declared+", and Bun has one for a version")
		}
		t.unread = nil
		return
	}
	if t.fitted.Problem != "" {
		c.leave(first, "in "+t.id+", "+t.fitted.Problem)
	}
	if t.fitted.Problem != "" || t.fitted.Text == "" {
		return
	}
	file, exists := c.freeName(t)
	if !exists {
		reason := "Bun's form of " + strings.Join(t.files(), " and ")
		c.Edits = append(c.Edits, &model.Edit{File: file, Value: jsonio.Quote(t.fitted.Text), Reason: reason})
	}
	c.Added = append(c.Added, model.Pair{Name: t.Resolution, Value: file})
	c.Edits = append(c.Edits, &model.Edit{
		File: "package.json", Path: []string{"patchedDependencies", t.Resolution}, Value: jsonio.Quote(file), Reason: sharedCache,
	})
	if t.unread != nil && t.isOutdated {
		c.Todos = append(c.Todos, finding.PatchUnchecked.With(t.id).At(model.Source{File: file}))
	}
}

// freeName returns the name that `bun patch` would choose, or another if a file with other content has that.
func (c *converter) freeName(t *target) (file string, exists bool) {
	stem := "patches/" + url.PathEscape(t.Name+"@"+t.Version)
	for n := 1; ; n++ {
		if file = stem + ".patch"; n > 1 {
			file = fmt.Sprintf("%s.bun%d.patch", stem, n)
		}
		isNamed := slices.ContainsFunc(slices.Concat(c.Declared, c.Added), func(p model.Pair) bool { return p.Value == file })
		if text, err := c.Read(file); !isNamed && (err != nil || text == t.fitted.Text) {
			return file, err == nil
		}
	}
}

func (c *converter) warnOfUnread() {
	const message = "could not check %s against the package's files: %s. Bun 1.2 and 1.3 damage a file if a patch names the wrong lines"
	var files []string
	var cause error
	for _, t := range c.targets {
		if t.unread != nil {
			files, cause = append(files, t.files()...), cmp.Or(cause, t.unread)
		}
	}
	if cause != nil {
		c.Warnings.Addf(diag.UnverifiedPatch, model.Source{}, message, diag.Some(files), cause)
	}
}
