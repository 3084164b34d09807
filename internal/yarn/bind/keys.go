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
type keys struct {
	names   *graph.Names
	entries graph.Table[*graph.Entry]
	// last is the name that was last looked up. It is the very string of the dependency, so it compares at once.
	last       string
	lastNumber graph.Name
}

// number returns the number of a name.
func (k *keys) number(name string) graph.Name {
	if name != k.last || name == "" {
		k.last, k.lastNumber = name, k.names.Number(name)
	}
	return k.lastNumber
}

func (k *keys) get(p pattern) *graph.Entry    { return k.entries.Get(k.number(p.name), p.rng) }
func (k *keys) set(p pattern, e *graph.Entry) { k.entries.Set(k.number(p.name), p.rng, e) }

// newKeys indexes the entries. parse turns one of an entry's keys into its pattern.
func newKeys(g *graph.Graph, parse func(key string, e *graph.Entry) pattern) *keys {
	count := 0
	for _, e := range g.Entries {
		count += len(e.Patterns)
	}
	k := &keys{names: &g.Names, entries: graph.NewTable[*graph.Entry](g.Names.Len(), count)}
	for _, e := range g.Entries {
		for _, key := range e.Patterns {
			k.add(parse(key, e), e)
		}
	}
	return k
}

func (k *keys) add(p pattern, e *graph.Entry) {
	k.set(p, e)
	// Our edit of a patch: range drops Berry's parameters from the version.
	if version, _, hasURL := strings.Cut(p.rng, "::__archiveUrl="); hasURL && len(e.Patches) == 0 {
		k.addIfAbsent(pattern{p.name, version}, e)
	}
	if protocol, _, isPath := specifier.Path(p.rng); isPath && e.Resolved != "" && !specifier.IsHTTP(e.Resolved) {
		k.set(pathPattern(p.name, protocol, e.Resolved), e)
	}
}

func (k *keys) addIfAbsent(p pattern, e *graph.Entry) {
	if k.get(p) == nil {
		k.set(p, e)
	}
}

// locked returns the target of a pattern's entry.
func (b *Binder) locked(p pattern) (target, error) {
	e := b.keys.get(p)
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
		if p := pathPattern(name, other, fromRoot); b.keys.get(p) != nil {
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
