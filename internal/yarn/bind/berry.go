package bind

import (
	"cmp"
	"slices"
	"strings"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/graph"
	"yarn2bun/internal/npm/specifier"
	"yarn2bun/pkg/model"
)

// berry binds as Yarn 2 and later do. An entry lists its dependencies as
// declared, and the keys have them after extensions, resolutions and catalogs.
type berry struct {
	*Binder
	resolutions map[string][]berryResolution // by the name that they override
	extensions  map[string][]extension       // by the name of the package that they extend
	catalogs    []model.Catalog
}

// A berryResolution has the key [parent[@reference]/]name[@range].
type berryResolution struct{ parent, reference, rng, value string }

// lastStrictFormat is the last lockfile format of the Yarns that tell "npm:^1.0.0" in a resolution's key from "^1.0.0".
const lastStrictFormat = 6

const missingWorkspace = `the project has no workspace in %s, so it is left out; check "workspaces", and that the checkout is whole`

func newBerry(b *Binder) *berry {
	b.keys = newKeys(b.g, berryPattern)
	for _, e := range b.g.Entries {
		b.addPluginKeys(e)
		if e.Kind == model.KindWorkspace && b.workspaceAt(e.Resolved) == nil {
			b.warnings.Addf(diag.UnreferencedEntry, e.Source, missingWorkspace, e.Resolved)
		}
	}
	settings := b.g.Settings
	return &berry{
		Binder:      b,
		resolutions: parseBerryResolutions(settings.Resolutions),
		extensions:  indexExtensions(settings.Extensions),
		catalogs:    slices.Concat(settings.Catalogs, settings.BunCatalogs),
	}
}

func parseBerryResolutions(rules []model.Rule) map[string][]berryResolution {
	byName := map[string][]berryResolution{}
	for _, rule := range rules {
		levels := specifier.Levels(rule.Selector)
		if len(levels) == 0 || len(levels) > 2 || strings.HasPrefix(levels[0], "*") {
			continue // as Berry drops it
		}
		name, rng, _ := specifier.Split(levels[len(levels)-1])
		r := berryResolution{rng: rng, value: rule.Value}
		if len(levels) == 2 {
			r.parent, r.reference, _ = specifier.Split(levels[0])
		}
		byName[name] = append(byName[name], r)
	}
	return byName
}

func berryPattern(key string, e *graph.Entry) pattern {
	name, rng, _ := specifier.Split(key)
	if strings.HasPrefix(rng, "patch:") {
		return patchPattern(name, rng, e.Patches)
	}
	return pattern{name, specifier.Plain(rng)}
}

// mayBeInjected reports whether a dependency may be the node-gyp that Berry adds to packages with native code.
func mayBeInjected(p *graph.Package, name, rng string) bool {
	return name == "node-gyp" && specifier.Plain(rng) == "latest" && p.Kind == model.KindRegistry
}

func (y *berry) needsMeta(p *graph.Package) bool {
	if p.Workspace != nil {
		return false
	}
	return slices.ContainsFunc(p.Entry.Dependencies, func(dep model.Pair) bool { return mayBeInjected(p, dep.Name, dep.Value) })
}

func (y *berry) declared(list []dependency, p *graph.Package) []dependency {
	if p.Workspace != nil {
		return y.extend(appendOfBerryWorkspace(list, p), p)
	}
	list = appendLocked(list, p.Entry)
	for i := range list {
		list[i].declared = specifier.Plain(list[i].declared)
	}
	if p.Meta != nil && !p.Meta.DependsOnNodeGyp {
		list = slices.DeleteFunc(list, func(d dependency) bool { return mayBeInjected(p, d.name, d.wanted) })
	}
	return y.extend(list, p)
}

// appendOfBerryWorkspace lets the dev range win where several groups have a name, and then the optional one.
func appendOfBerryWorkspace(list []dependency, p *graph.Package) []dependency {
	m := &p.Workspace.Manifest
	list = appendOfWorkspace(list, m)
	for i := range list {
		for _, group := range []model.Pairs{m.OptionalDependencies, m.DevDependencies} {
			if rng, ok := group.Get(list[i].name); ok {
				list[i].wanted = rng
			}
		}
	}
	return list
}

func (y *berry) bind(from *graph.Package, name, rng string) (target, error) {
	for _, r := range y.resolutions[name] {
		if !y.matches(r, from, rng) {
			continue
		}
		t, err := y.bindRange(y.root, name, r.value)
		if err != nil {
			return t, inResolution(r.value, err)
		}
		t.resolution = r.value
		return t, nil
	}
	return y.bindRange(from, name, rng)
}

// matches compares ranges as text, as Berry does.
func (y *berry) matches(r berryResolution, from *graph.Package, rng string) bool {
	if r.parent != "" && r.parent != from.Name {
		return false
	}
	reference := "npm:" + from.Version
	if from.Workspace != nil {
		reference = from.RecordID()
	}
	return y.selects(r.reference, reference) && y.selects(r.rng, rng)
}

// selects reports whether one part of a resolution's key is absent or the same as the text.
func (y *berry) selects(part, text string) bool {
	if part == "" || part == text {
		return true
	}
	return y.g.LockfileFormat > lastStrictFormat && specifier.Plain(part) == specifier.Plain(text)
}

// bindRange binds a range without regard to resolutions. Berry trusts a key without checking its range.
func (y *berry) bindRange(from *graph.Package, name, rng string) (target, error) {
	rng, ok := specifier.Catalog(y.catalogs, name, rng)
	if !ok {
		return target{}, errNoCatalog
	}
	protocol, path, isPath := specifier.Path(rng)
	switch {
	case isPath && from.Dir() != "":
		return y.lockedPath(name, protocol, specifier.Join(from.Dir(), path))
	case isPath:
		return y.lockedUnsupported(name, protocol+":"+path)
	case strings.HasPrefix(rng, "exec:"):
		return y.lockedUnsupported(name, rng)
	case strings.HasPrefix(rng, "workspace:"):
		return y.workspaceRange(from, name, strings.TrimPrefix(rng, "workspace:"))
	}
	key := pattern{name, specifier.Plain(rng)}
	if strings.HasPrefix(rng, "patch:") {
		key = patchPattern(name, rng, patchFiles(rng, cmp.Or(from.Dir(), ".")))
	}
	t, err := y.locked(key)
	if err != nil && specifier.Protocol(specifier.Plain(rng)) != "" {
		return y.lockedUnsupported(name, rng)
	}
	return t, err
}

// lockedUnsupported finds an entry that Bun cannot install, whose key may also name a dependent.
func (y *berry) lockedUnsupported(name, rng string) (target, error) {
	isKey := func(key string) bool { return strings.HasPrefix(key+"::", name+"@"+rng+"::") }
	for i := range y.g.Packages {
		if p := &y.g.Packages[i]; p.Kind == model.KindUnsupported && slices.ContainsFunc(p.Entry.Patterns, isKey) {
			return target{pkg: p}, nil
		}
	}
	if specifier.IsPluginProtocol(rng) {
		return target{}, unknownProtocol(specifier.Protocol(rng))
	}
	return target{}, errNoEntry
}

const bundledCopies = "Berry replaces bundled dependencies with the locked versions, " +
	"and Bun keeps the copies inside the tarball, which may be older: %s"

func (y *berry) finish() {
	y.warnOfUnreferenced()
	var bundlers []string
	for _, p := range y.retrace() {
		if p.Workspace != nil {
			continue
		}
		y.preferSupplied(p)
		isBundled := func(e graph.Edge) bool { return slices.Contains(p.Bundled(), y.g.NameOf(&e)) }
		if len(p.Bundled()) > 0 && slices.ContainsFunc(y.g.Edges(p), isBundled) {
			bundlers = append(bundlers, p.RecordID())
		}
	}
	if len(bundlers) > 0 {
		y.warnings.Addf(diag.BundledCopy, model.Source{}, bundledCopies, diag.Some(bundlers))
	}
}
