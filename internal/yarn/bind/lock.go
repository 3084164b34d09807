package bind

import (
	"slices"
	"strings"

	"yarn2bun/internal/npm/specifier"
	"yarn2bun/internal/stream"
	"yarn2bun/pkg/model"
)

// A pattern is a dependency as the lockfile keys it.
type pattern struct{ name, rng string }

// A lock finds entries by pattern. An entry for a path is also under its
// protocol and its path from the root, however the pattern spells that.
type lock map[pattern]target

func newLock(entries []*model.Entry, index *stream.Packages, key func(text string, e *model.Entry) pattern) lock {
	l := make(lock, len(entries)*3/2)
	for _, e := range entries {
		t := target{pkg: index.Get(e.ID), entry: e}
		for _, text := range e.Patterns {
			p := key(text, e)
			l[p] = t
			// Our edit of a patch: range drops Berry's parameters from the version.
			if version, _, ok := strings.Cut(p.rng, "::__archiveUrl="); ok && len(e.Patches) == 0 && l[pattern{p.name, version}].entry == nil {
				l[pattern{p.name, version}] = t
			}
			if protocol, _, isPath := specifier.Path(p.rng); isPath && e.Resolved != "" && !specifier.IsHTTP(e.Resolved) {
				l[pathPattern(p.name, protocol, e.Resolved)] = t
			}
		}
	}
	return l
}

func pathPattern(name, protocol, fromRoot string) pattern {
	return pattern{name, protocol + "\x00" + fromRoot}
}

// locked returns the target of a pattern's entry.
func (b *Binder) locked(p pattern) (target, error) {
	t := b.lock[p]
	e, pkg := t.entry, t.pkg
	if e == nil {
		return target{}, errNoEntry
	}
	if e.Kind == model.KindFolder || e.Kind == model.KindLink {
		if w := b.workspaceAt(e.Resolved); w != nil {
			return target{pkg: w}, nil
		}
	}
	if pkg == nil || pkg.Workspace != nil && pkg.Workspace.Skipped != "" {
		return target{}, outdated("is locked to the workspace in " + e.Resolved + ", which the project does not have")
	}
	return t, nil
}

// pinned binds an exact version that has no key but is locked, where one of our edits gives a
// workspace such a range: for a member's name, and in a project with a member that unsettles old Bun.
func (b *Binder) pinned(from *stream.Package, name, rng string) (target, error) {
	id := name + "@" + rng
	if _, _, isAlias := specifier.Alias(rng); isAlias {
		id = rng[len("npm:"):]
	}
	unsettles := func(m *stream.Package) bool { return m.UnsettlesOldBun(b.members, nil) }
	pkg := b.index.Get(id)
	if pkg != nil && pkg.Kind == model.KindRegistry && hasUnboundedKey(pkg.Entry) {
		return target{pkg: pkg, entry: pkg.Entry}, nil
	}
	if pkg != nil && pkg.Kind == model.KindRegistry && (b.members[name] != nil || from.ID != model.RootID && slices.ContainsFunc(b.Members, unsettles)) {
		return target{pkg: pkg, entry: pkg.Entry}, nil
	}
	return target{}, errNoEntry
}

// lockedPath returns the target of a path from the root. Our edits change the protocol, so any will do.
func (b *Binder) lockedPath(name, protocol, fromRoot string) (target, error) {
	if w := b.workspaceAt(fromRoot); w != nil {
		return target{pkg: w}, nil
	}
	for _, other := range []string{protocol, "portal", "link", "file"} {
		if p := pathPattern(name, other, fromRoot); b.lock[p].entry != nil {
			return b.locked(p)
		}
	}
	return target{}, errNoEntry
}

func (b *Binder) workspaceAt(dir string) *stream.Package {
	if w := b.index.Get("workspace:" + dir); w != nil && w.Workspace.Skipped == "" {
		return w
	}
	return nil
}

// workspaceRange binds "workspace:…" by name or else by path.
func (b *Binder) workspaceRange(from *stream.Package, name, selector string) (target, error) {
	root := b.index.Root()
	for _, w := range []*stream.Package{b.members[name], b.workspaceAt(specifier.Join(".", selector)), b.workspaceAt(specifier.Join(from.Dir(), selector))} {
		if w != nil && (w != root || selector != "" || name == root.Name) {
			return target{pkg: w}, nil
		}
	}
	if name == root.Name {
		return target{pkg: root}, nil
	}
	return target{}, &refusal{cause: "names no workspace of the project", remedy: "correct the dependency or the \"workspaces\" list"}
}
