package bind

import (
	"cmp"
	"slices"
	"strings"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/npm/specifier"
	"yarn2bun/internal/stream"
	"yarn2bun/pkg/model"
)

// berry binds as Yarn 2 and later do. An entry lists its dependencies as
// declared, and the keys have them after extensions, resolutions and catalogs.
type berry struct {
	*Binder
	rules      map[string][]berryRule // by the name that they override
	extensions map[string][]extension // by the name of the package that they extend
	catalogs   []model.Catalog
	// prefixes is true where "npm:" in a resolution's key is optional, as in Yarn 4.
	prefixes bool
}

// A berryRule is a resolution: [parent[@reference]/]name[@range].
type berryRule struct{ parent, reference, rng, value string }

func newBerry(b *Binder, format int, entries []*model.Entry) *berry {
	for _, e := range entries {
		b.lock.addPluginKeys(target{pkg: b.index.Get(e.ID), entry: e})
		if e.Kind == model.KindWorkspace && b.workspaceAt(e.Resolved) == nil {
			b.Warnings.Addf(diag.UnreferencedEntry, e.Source, "the project has no workspace in %s, so it is left out; check \"workspaces\", and that the checkout is whole", e.Resolved)
		}
	}
	d := &berry{
		Binder: b, rules: map[string][]berryRule{}, extensions: indexExtensions(b.settings.Extensions),
		catalogs: slices.Concat(b.settings.Catalogs, b.settings.BunCatalogs), prefixes: format > 6,
	}
	for _, resolution := range b.settings.Resolutions {
		levels := specifier.Levels(resolution.Selector)
		if len(levels) == 0 || len(levels) > 2 || strings.HasPrefix(levels[0], "*") {
			continue // as Berry drops it
		}
		rule := berryRule{value: resolution.Value}
		if len(levels) == 2 {
			rule.parent, rule.reference, _ = specifier.Split(levels[0])
		}
		name, rng, _ := specifier.Split(levels[len(levels)-1])
		rule.rng = rng
		d.rules[name] = append(d.rules[name], rule)
	}
	return d
}

func berryKey(text string, e *model.Entry) pattern {
	name, rng, _ := specifier.Split(text)
	if strings.HasPrefix(rng, "patch:") {
		return patchPattern(name, rng, e.Patches)
	}
	return pattern{name, specifier.Plain(rng)}
}

// patchPattern keys a patched dependency by its files' paths from the root.
func patchPattern(name, rng string, files []string) pattern {
	inner, _, _ := strings.Cut(specifier.Unpatched(name, rng), "::")
	return pattern{name, "patch\x00" + inner + "\x00" + strings.Join(files, "\x00")}
}

// patchFiles returns the files of a patch: range that is declared in dir, innermost first.
func patchFiles(rng, dir string) []string {
	source, files, ok := specifier.Patch(rng)
	if !ok {
		return nil
	}
	for i, file := range files {
		if rest, inRoot := strings.CutPrefix(file, "~/"); inRoot {
			files[i] = specifier.Join(".", rest)
		} else {
			files[i] = specifier.Join(dir, file)
		}
	}
	_, inner, _ := specifier.Split(source)
	return append(patchFiles(inner, dir), files...)
}

// isInjected reports whether a dependency may be the node-gyp that Berry adds to packages with native code.
func isInjected(p *stream.Package, name, rng string) bool {
	return name == "node-gyp" && specifier.Plain(rng) == "latest" && p.Kind == model.KindRegistry
}

func (d *berry) needsMeta(p *stream.Package) bool {
	return p.Workspace == nil && slices.ContainsFunc(p.Entry.Dependencies, func(dep model.Pair) bool { return isInjected(p, dep.Name, dep.Value) })
}

func (d *berry) declared(list []edge, p *stream.Package) []edge {
	if p.Workspace != nil {
		m := &p.Workspace.Manifest
		list = appendGroups(list, p, m)
		for i := range list {
			for _, group := range []model.Pairs{m.OptionalDependencies, m.DevDependencies} { // unlike in v1, dev wins
				if rng, ok := group.Get(list[i].Name); ok {
					list[i].wanted = rng
				}
			}
		}
		return d.extend(list, p)
	}
	list = appendGroups(list, p, &p.Entry.Manifest)
	for i := range list {
		list[i].Range = specifier.Plain(list[i].Range)
	}
	if p.Meta != nil && !p.Meta.DependsOnNodeGyp {
		list = slices.DeleteFunc(list, func(e edge) bool { return isInjected(p, e.Name, e.wanted) })
	}
	return d.extend(list, p)
}

func (d *berry) bind(from *stream.Package, name, rng string) (target, error) {
	for _, rule := range d.rules[name] {
		if d.matches(rule, from, rng) {
			t, err := d.find(d.index.Root(), name, rule.value)
			if t.resolution = rule.value; err != nil {
				err = inResolution(rule.value, err)
			}
			return t, err
		}
	}
	return d.find(from, name, rng)
}

// matches compares ranges as text, as Berry does.
func (d *berry) matches(rule berryRule, from *stream.Package, rng string) bool {
	reference := "npm:" + from.Version
	if from.Workspace != nil {
		reference = from.ID
	}
	same := func(a, b string) bool { return a == b || d.prefixes && specifier.Plain(a) == specifier.Plain(b) }
	return (rule.parent == "" || rule.parent == from.Name) &&
		(rule.reference == "" || same(rule.reference, reference)) &&
		(rule.rng == "" || same(rule.rng, rng))
}

// find binds a range without regard to resolutions. Berry trusts a key without checking its range.
func (d *berry) find(from *stream.Package, name, rng string) (target, error) {
	rng, ok := specifier.Catalog(d.catalogs, name, rng)
	if !ok {
		return target{}, &refusal{cause: "is in no catalog of .yarnrc.yml", remedy: "add it to the catalog, then run `yarn install`"}
	}
	dir := cmp.Or(from.Dir(), ".")
	switch protocol, to, isPath := specifier.Path(rng); {
	case isPath && from.Dir() != "":
		return d.lockedPath(name, protocol, specifier.Join(dir, to))
	case isPath:
		return d.lockedBelow(name, protocol+":"+to)
	case strings.HasPrefix(rng, "exec:"):
		return d.lockedBelow(name, rng)
	case strings.HasPrefix(rng, "workspace:"):
		return d.workspaceRange(from, name, rng[len("workspace:"):])
	case strings.HasPrefix(rng, "patch:"):
		if t, err := d.locked(patchPattern(name, rng, patchFiles(rng, dir))); err == nil {
			return t, nil
		}
		return d.lockedBelow(name, rng)
	}
	t, err := d.locked(pattern{name, specifier.Plain(rng)})
	if err != nil && specifier.Protocol(specifier.Plain(rng)) != "" {
		return d.lockedBelow(name, rng)
	}
	return t, err
}

// lockedBelow finds an entry that Bun cannot install, whose key also names a dependent.
func (d *berry) lockedBelow(name, rng string) (target, error) {
	for _, p := range d.index.All {
		if p.Kind == model.KindUnsupported && slices.ContainsFunc(p.Entry.Patterns, func(text string) bool { return strings.HasPrefix(text+"::", name+"@"+rng+"::") }) {
			return target{pkg: p}, nil
		}
	}
	if specifier.IsPluginProtocol(rng) {
		return target{}, unknownProtocol(specifier.Protocol(rng))
	}
	return target{}, errNoEntry
}
