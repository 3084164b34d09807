package bind

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/npm/specifier"
	"yarn2bun/internal/stream"
	"yarn2bun/pkg/model"
)

// v1 binds as Yarn 1.22 does: by a resolution, then to a workspace, then by the exact pattern.
type v1 struct {
	*Binder
	rules map[string][]v1Rule // by the name that they override
}

// noRange stands for the range of a key that is only a name.
const noRange = "\x00"

func v1Key(text string, _ *model.Entry) pattern {
	name, rng, hasRange := specifier.Split(text)
	if !hasRange {
		rng = noRange
	}
	return pattern{name, rng}
}

func newV1(b *Binder) *v1 {
	d := &v1{Binder: b, rules: parseV1Rules(b.settings.Resolutions)}
	for _, p := range b.index.All {
		if p.Workspace != nil && p.Workspace.Skipped != "" {
			d.admit(p)
		}
	}
	return d
}

// admit takes in a folder that Yarn skips and Bun would not, if that changes no version.
func (d *v1) admit(p *stream.Package) {
	isLocked := func(e edge) bool {
		t, err := d.bind(p, e.Name, e.wanted)
		return err == nil && t.pkg.Kind != model.KindUnpinned
	}
	hasName := func(other *stream.Package) bool { return other != p && other.Name == p.Name }
	if specifier.ValidName(p.Name) && !slices.ContainsFunc(d.index.All, hasName) && !slices.ContainsFunc(d.declared(nil, p), func(e edge) bool { return !isLocked(e) }) {
		d.Members = append(d.Members, p)
		d.Warnings.Addf(diag.SkippedMember, p.Source(), "Yarn skips this workspace (%s); Bun counts it, and gives it the versions that the others have", p.Workspace.Skipped)
	} else {
		d.Warnings.Addf(diag.SkippedMember, p.Source(), "Yarn skips this workspace (%s), so bun.lock leaves it out too; to keep it, give it a name and a version and run `yarn install`", p.Workspace.Skipped)
	}
}

func (d *v1) needsMeta(p *stream.Package) bool { return p.Workspace == nil && p.Dir() != "" }

func (d *v1) declared(list []edge, p *stream.Package) []edge {
	switch {
	case p.Workspace == nil && (p.Dir() == "" || p.Meta.Missing):
		return appendGroups(list, p, &p.Entry.Manifest)
	case p.Workspace == nil: // Yarn reads a folder's dependencies from disk
		return appendGroups(list, p, &p.Meta.Manifest)
	}
	m := &p.Workspace.Manifest
	list = appendGroups(list, p, m)
	for i := range list {
		// The first group with a real range decides.
		for _, group := range []model.Pairs{m.OptionalDependencies, m.Dependencies, m.DevDependencies} {
			if rng, ok := group.Get(list[i].Name); ok {
				if list[i].wanted = rng; rng != "" && rng != "*" {
					break
				}
			}
		}
	}
	return list
}

func (d *v1) peers(p *stream.Package) (model.Pairs, []string) { return p.Peers() }

func (d *v1) settle() {}

func (d *v1) bind(from *stream.Package, name, rng string) (target, error) {
	if rules := d.rules[name]; rules != nil {
		if t, decided, err := d.resolve(rules, from, name, rng); decided {
			return t, err
		}
	}
	if from.ID == model.RootID && d.lock[pattern{name, noRange}].entry != nil && d.member(name, rng) == nil {
		return d.locked(pattern{name, noRange})
	}
	t, err := d.find(from, name, rng)
	if errors.Is(err, errNoEntry) && d.members[from.Name] == from && d.isReplaced(from) {
		return t, &refusal{cause: "has no entry: Yarn locks nothing for a workspace that the root replaces", remedy: "remove the root's resolution or optional dependency for " + from.Name + ", then run `yarn install`"}
	}
	if errors.Is(err, errNoEntry) && d.members[from.Name] == from && isOnlyDev(from, name) && d.isReachedByPath(from) {
		return t, &refusal{
			cause:  "has no entry: Yarn does not lock the devDependencies of a workspace that another has by its path",
			remedy: "depend on " + from.Name + " by its version, then run `yarn install`",
		}
	}
	if err == nil && t.entry != nil && t.pkg.Kind == model.KindRegistry && !d.fits(t.pkg, rng) {
		if r := d.ranges.Get(rng); r != nil && !r.IsAny() {
			return t, outdated(fmt.Sprintf("is locked to %s, outside its range, so Yarn would choose again", t.pkg.Version))
		}
	}
	return t, err
}

func (d *v1) isReplaced(member *stream.Package) bool {
	rng, isOptional := d.index.Root().Workspace.OptionalDependencies.Get(member.Name)
	return d.rules[member.Name] != nil || isOptional && d.member(member.Name, rng) == nil
}

func isOnlyDev(member *stream.Package, name string) bool {
	_, isDev := member.Workspace.DevDependencies.Get(name)
	_, isProd := member.Workspace.Dependencies.Get(name)
	return isDev && !isProd
}

// isReachedByPath reports whether the lockfile has a member as a link: or file: dependency.
func (d *v1) isReachedByPath(member *stream.Package) bool {
	return slices.ContainsFunc(d.index.All, func(p *stream.Package) bool { return p.Workspace == nil && p.Dir() == member.Dir() })
}

func (d *v1) member(name, rng string) *stream.Package {
	if w := d.members[name]; w != nil && d.fits(w, rng) {
		return w
	}
	return nil
}

// find binds a range without regard to resolutions.
func (d *v1) find(from *stream.Package, name, rng string) (target, error) {
	if w := d.member(name, rng); w != nil {
		return target{pkg: w}, nil
	}
	if selector, ok := strings.CutPrefix(rng, "workspace:"); ok { // only Bun reads these, so they come from an edit
		return d.workspaceRange(from, name, selector)
	}
	if protocol, to, isPath := specifier.Path(rng); isPath && from.Dir() != "" {
		if specifier.Protocol(rng) != "" {
			to = specifier.Join(from.Dir(), to)
		}
		if t, err := d.lockedPath(name, protocol, specifier.Join(".", to)); err == nil || from.Workspace != nil && from.ID != model.RootID {
			return t, err
		}
	}
	return d.locked(pattern{name, rng})
}
