package bind

import (
	"strings"

	"yarn2bun/internal/graph"
	"yarn2bun/internal/npm/specifier"
	"yarn2bun/pkg/model"
)

// A pattern is a dependency as the lockfile keys it.
type pattern struct{ name, rng string }

// pathPattern keys a path by its protocol and its way from the root, however the lockfile spells that.
func pathPattern(name, protocol, fromRoot string) pattern {
	return pattern{name, protocol + "\x00" + fromRoot}
}

// keys finds the lockfile's entries by pattern.
type keys map[pattern]*graph.Entry

// newKeys indexes the entries. parse turns one of an entry's keys into its pattern.
func newKeys(entries []*graph.Entry, parse func(key string, e *graph.Entry) pattern) keys {
	count := 0
	for _, e := range entries {
		count += len(e.Patterns)
	}
	k := make(keys, count)
	for _, e := range entries {
		for _, key := range e.Patterns {
			k.add(parse(key, e), e)
		}
	}
	return k
}

func (k keys) add(p pattern, e *graph.Entry) {
	k[p] = e
	// Our edit of a patch: range drops Berry's parameters from the version.
	if version, _, hasURL := strings.Cut(p.rng, "::__archiveUrl="); hasURL && len(e.Patches) == 0 {
		k.addIfAbsent(pattern{p.name, version}, e)
	}
	if protocol, _, isPath := specifier.Path(p.rng); isPath && e.Resolved != "" && !specifier.IsHTTP(e.Resolved) {
		k[pathPattern(p.name, protocol, e.Resolved)] = e
	}
}

func (k keys) addIfAbsent(p pattern, e *graph.Entry) {
	if k[p] == nil {
		k[p] = e
	}
}

// locked returns the target of a pattern's entry.
func (b *Binder) locked(p pattern) (target, error) {
	e := b.keys[p]
	if e == nil {
		return target{}, errNoEntry
	}
	if e.Kind == model.KindFolder || e.Kind == model.KindLink {
		if w := b.workspaceAt(e.Resolved); w != nil {
			return target{pkg: w}, nil
		}
	}
	pkg := b.g.Package(e.Package)
	if pkg == nil || pkg.Workspace != nil && pkg.Workspace.Skipped != "" {
		return target{}, outdated("is locked to the workspace in " + e.Resolved + ", which the project does not have")
	}
	return target{pkg: pkg, entry: e}, nil
}

// lockedPath returns the target of a path from the root. Our edits change the protocol, so any will do.
func (b *Binder) lockedPath(name, protocol, fromRoot string) (target, error) {
	if w := b.workspaceAt(fromRoot); w != nil {
		return target{pkg: w}, nil
	}
	for _, other := range []string{protocol, "portal", "link", "file"} {
		if p := pathPattern(name, other, fromRoot); b.keys[p] != nil {
			return b.locked(p)
		}
	}
	return target{}, errNoEntry
}

// workspaceAt returns the workspace in a folder, or nil if there is none or Yarn skips it.
func (b *Binder) workspaceAt(dir string) *graph.Package {
	if w := b.g.WorkspaceAt(dir); w != nil && w.Workspace.Skipped == "" {
		return w
	}
	return nil
}

// workspaceRange binds "workspace:SELECTOR" by name, or else by its path from the root or from the dependent.
func (b *Binder) workspaceRange(from *graph.Package, name, selector string) (target, error) {
	if member := b.members[name]; member != nil {
		return target{pkg: member}, nil
	}
	for _, dir := range []string{".", from.Dir()} {
		w := b.workspaceAt(specifier.Join(dir, selector))
		if w != nil && (w != b.root || selector != "" || name == w.Name) { // an empty selector is no path
			return target{pkg: w}, nil
		}
	}
	if name == b.root.Name {
		return target{pkg: b.root}, nil
	}
	return target{}, errNoWorkspace
}
