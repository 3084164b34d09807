package bind

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/graph"
	"yarn2bun/internal/npm/specifier"
	"yarn2bun/pkg/model"
)

// v1 binds as Yarn 1.22 does: by a resolution, then to a workspace, then by the exact pattern.
type v1 struct {
	*Binder
	resolutions map[string][]v1Resolution // by the name that they override
	// exempt are the root's own patterns in a project without workspaces. No resolution applies to them.
	exempt []pattern
}

// noRange stands for the range of a key that is only a name.
const noRange = "\x00"

const (
	skippedAndKept    = "Yarn skips this workspace (%s); Bun counts it, and gives it the versions that the others have"
	skippedAndLeftOut = "Yarn skips this workspace (%s), so bun.lock leaves it out too; " +
		"to keep it, give it a name and a version and run `yarn install`"
)

func v1Pattern(key string, _ *graph.Entry) pattern {
	name, rng, hasRange := specifier.Split(key)
	if !hasRange {
		rng = noRange
	}
	return pattern{name, rng}
}

func newV1(b *Binder) *v1 {
	b.keys = newKeys(b.g, v1Pattern)
	y := &v1{Binder: b, resolutions: parseV1Resolutions(b.g.Settings.Resolutions)}
	for i := range b.g.Workspaces {
		if p := &b.g.Packages[i]; p.Workspace.Skipped != "" {
			y.considerSkipped(p)
		}
	}
	if b.g.Settings.WorkspacesForm == "" {
		for _, d := range y.declared(nil, b.root) {
			y.exempt = append(y.exempt, pattern{d.name, d.wanted})
		}
	}
	return y
}

// considerSkipped makes a member of a folder that Yarn skips and Bun would not, if that changes no version.
func (y *v1) considerSkipped(p *graph.Package) {
	message := skippedAndLeftOut
	if y.hasOwnName(p) && y.isAllLocked(p) {
		y.g.Members = append(y.g.Members, p)
		message = skippedAndKept
	}
	y.warnings.Addf(diag.SkippedMember, p.Source(), message, p.Workspace.Skipped)
}

func (y *v1) hasOwnName(p *graph.Package) bool {
	for i := range y.g.Packages {
		if other := &y.g.Packages[i]; other != p && other.Name == p.Name {
			return false
		}
	}
	return specifier.ValidName(p.Name)
}

func (y *v1) isAllLocked(p *graph.Package) bool {
	return !slices.ContainsFunc(y.declared(nil, p), func(d dependency) bool {
		t, err := y.bind(p, d.name, d.wanted)
		return err != nil || t.pkg.Kind == model.KindUnpinned
	})
}

// needsMeta holds for a folder or link, since Yarn reads their dependencies from disk.
func (y *v1) needsMeta(p *graph.Package) bool { return p.Workspace == nil && p.Dir() != "" }

func (y *v1) declared(list []dependency, p *graph.Package) []dependency {
	switch {
	case p.Workspace != nil:
		return appendOfV1Workspace(list, p)
	case y.needsMeta(p) && !p.Meta.Missing:
		return appendOfPackage(list, p.Meta.Dependencies, p.Meta.OptionalDependencies)
	}
	return appendLocked(list, p.Entry)
}

// appendOfV1Workspace lets the first group with a real range decide, where several have a name.
func appendOfV1Workspace(list []dependency, p *graph.Package) []dependency {
	m := &p.Workspace.Manifest
	list = appendOfWorkspace(list, m)
	for i := range list {
		for _, group := range []model.Pairs{m.OptionalDependencies, m.Dependencies, m.DevDependencies} {
			rng, ok := group.Get(list[i].name)
			if !ok {
				continue
			}
			list[i].wanted = rng
			if rng != "" && rng != "*" {
				break
			}
		}
	}
	return list
}

func (y *v1) peers(p *graph.Package) (model.Pairs, []string) { return p.Peers() }

// finish has nothing to do, since Yarn v1 never binds a dependency again.
func (y *v1) finish() {}

func (y *v1) bind(from *graph.Package, name, rng string) (target, error) {
	if resolutions := y.resolutions[name]; resolutions != nil {
		if t, decided, err := y.applyResolutions(resolutions, from, pattern{name, rng}); decided {
			return t, err
		}
	}
	if bare := (pattern{name, noRange}); from == y.root && y.keys.get(bare) != nil && y.member(name, rng) == nil {
		return y.locked(bare)
	}
	t, err := y.bindRange(from, name, rng)
	switch {
	case err == nil && y.isOutOfRange(t, rng):
		return t, outdated(fmt.Sprintf("is locked to %s, outside its range, so Yarn would choose again", t.pkg.Version))
	case err != nil && errors.Is(err, errNoEntry) && y.members[from.Name] == from:
		return t, y.explainMissingEntry(from, name)
	}
	return t, err
}

// explainMissingEntry knows the cases in which Yarn never locks a member's dependency, so that `yarn install` cannot help.
func (y *v1) explainMissingEntry(member *graph.Package, name string) error {
	w := member.Workspace
	switch {
	case y.isReplacedByRoot(member):
		return &refusal{
			cause:  "has no entry: Yarn locks nothing for a workspace that the root replaces",
			remedy: "remove the root's resolution or optional dependency for " + member.Name + ", then run `yarn install`",
		}
	case has(w.DevDependencies, name) && !has(w.Dependencies, name) && y.isLockedByPath(member):
		return &refusal{
			cause:  "has no entry: Yarn does not lock the devDependencies of a workspace that another has by its path",
			remedy: "depend on " + member.Name + " by its version, then run `yarn install`",
		}
	}
	return errNoEntry
}

// isLockedByPath reports whether the lockfile has a member as a link: or file: dependency.
func (y *v1) isLockedByPath(member *graph.Package) bool {
	return slices.ContainsFunc(y.g.Packages, func(p graph.Package) bool { return p.Workspace == nil && p.Dir() == member.Dir() })
}

// isOutOfRange reports whether Yarn would discard the entry. It checks no tag and no "*".
func (y *v1) isOutOfRange(t target, rng string) bool {
	if t.entry == nil || t.pkg.Kind != model.KindRegistry || y.fits(t.pkg, rng) {
		return false
	}
	parsed := y.g.Ranges.Get(rng)
	return parsed != nil && !parsed.IsAny()
}

func (y *v1) isReplacedByRoot(p *graph.Package) bool {
	rng, isOptional := y.root.Workspace.OptionalDependencies.Get(p.Name)
	return y.resolutions[p.Name] != nil || isOptional && y.member(p.Name, rng) == nil
}

// member returns the workspace that a range links to, or nil.
func (y *v1) member(name, rng string) *graph.Package {
	if w := y.members[name]; w != nil && y.fits(w, rng) {
		return w
	}
	return nil
}

// bindRange binds a range without regard to resolutions.
func (y *v1) bindRange(from *graph.Package, name, rng string) (target, error) {
	if w := y.member(name, rng); w != nil {
		return target{pkg: w}, nil
	}
	if selector, ok := strings.CutPrefix(rng, "workspace:"); ok { // only Bun reads these, so they come from an edit
		return y.workspaceRange(from, name, selector)
	}
	if protocol, path, isPath := specifier.Path(rng); isPath && from.Dir() != "" {
		if specifier.Protocol(rng) != "" { // a bare path starts at the root
			path = specifier.Join(from.Dir(), path)
		}
		t, err := y.lockedPath(name, protocol, specifier.Join(".", path))
		if isMember := from.Workspace != nil && from != y.root; err == nil || isMember {
			return t, err
		}
	}
	return y.locked(pattern{name, rng})
}
