package bind

import (
	"slices"
	"strings"

	"yarn2bun/internal/base/glob"
	"yarn2bun/internal/graph"
	"yarn2bun/internal/npm/semver"
	"yarn2bun/internal/npm/specifier"
	"yarn2bun/pkg/model"
)

// A v1Resolution has a glob over the chain of names from the root.
//
// Yarn gives a pattern one result, that of the chain which it happened to visit first. It writes that down by adding
// the pattern to the keys of the resolution's entry, so that the two share an entry. So the lockfile, not the chain,
// says whether a resolution with parents applied. The resolution outranks the lockfile only where every chain would match.
type v1Resolution struct {
	// parents are the parts of the glob before the name, cut at each slash. One for every copy of the name has none.
	parents []string
	value   string
}

func (r v1Resolution) isGlobal() bool { return len(r.parents) == 0 }

func parseV1Resolutions(rules []model.Rule) map[string][]v1Resolution {
	byName := map[string][]v1Resolution{}
	for _, rule := range rules {
		levels := specifier.Levels(rule.Selector)
		isTag := semver.ParseLooseRange(rule.Value) == nil && !strings.ContainsAny(rule.Value, ":/")
		if len(levels) == 0 || isTag || !isValidPath(rule.Selector) {
			continue // as Yarn ignores it
		}
		name := levels[len(levels)-1]
		parents := strings.Split(strings.TrimSuffix(rule.Selector, name), "/")
		parents = parents[:len(parents)-1]
		if len(namedParts(parents)) == 0 {
			parents = nil
		}
		byName[name] = append(byName[name], v1Resolution{parents, rule.Value})
	}
	return byName
}

// isValidPath reports whether Yarn takes a resolution's key.
func isValidPath(selector string) bool {
	return !strings.HasSuffix(selector, "/") && !strings.HasSuffix(selector, "*") && !strings.Contains(selector, "//")
}

// namedParts returns the parts of a glob that match exactly one name.
func namedParts(parts []string) []string {
	return slices.DeleteFunc(slices.Clone(parts), func(part string) bool { return part == "**" })
}

// applyResolutions binds a dependency by the resolutions for its name. decided is false if none has a say.
func (y *v1) applyResolutions(all []v1Resolution, from *graph.Package, p pattern) (t target, decided bool, err error) {
	keyed, _ := y.locked(p)
	plain, _ := y.bindRange(from, p.name, p.rng)
	usesKey := plain.pkg == keyed.pkg
	linksWithoutKey := keyed.entry == nil && plain.pkg != nil && plain.pkg.Workspace != nil
	isResolved := y.isEntryOfAny(all, p.name, keyed)
	isExempt := slices.Contains(y.exempt, p)
	for _, r := range all {
		t, err := y.bindRange(y.root, p.name, r.value)
		t.resolution = r.value
		mayMatch := y.mayMatch(r, from)
		if err == nil && linksWithoutKey && y.matchesChain(r, from) {
			return t, true, nil
		}
		// Outside its range, only a resolution explains why the pattern has this entry.
		if err == nil && sharesEntry(t, keyed) && (mayMatch || usesKey && !y.fits(t.pkg, p.rng)) {
			return t, true, nil
		}
		switch {
		case !mayMatch:
		case isExempt && (from == y.root || err == nil):
		case r.isGlobal() && isResolved:
		case !r.isGlobal() && !y.mustMatch(r, from, p):
		case err != nil:
			return t, true, inResolution(r.value, err)
		default:
			return t, true, nil
		}
	}
	// Another dependent of the same pattern may have brought a resolution upon it.
	if usesKey && isResolved {
		return keyed, true, nil
	}
	return target{}, false, nil
}

// sharesEntry reports whether a pattern's entry is that of a resolution. One that links a workspace pins nothing.
func sharesEntry(resolved, keyed target) bool {
	if resolved.pkg == keyed.pkg {
		return true
	}
	return resolved.pkg.Workspace != nil && keyed.entry != nil && keyed.entry.Kind == model.KindUnpinned
}

// isEntryOfAny reports whether an entry is that of a resolution which can take effect.
func (y *v1) isEntryOfAny(all []v1Resolution, name string, keyed target) bool {
	for _, r := range all {
		if t, err := y.bindRange(y.root, name, r.value); err == nil && t.pkg == keyed.pkg {
			return true
		}
		if r.isGlobal() {
			break // it hides the later ones
		}
	}
	return false
}

// matchEnd matches the end of the parents with a dependent's name, of which a scope is a part of its own.
// It returns the parents that are left for the chain above that dependent.
func (r v1Resolution) matchEnd(dependent string) (rest []string, ok bool) {
	rest = r.parents
	for _, part := range slices.Backward(strings.Split(dependent, "/")) {
		if len(rest) == 0 {
			return nil, false
		}
		last := rest[len(rest)-1]
		if last == "**" {
			return rest, true
		}
		if last != part && !glob.Parse(last).Matches(part) {
			return nil, false
		}
		rest = rest[:len(rest)-1]
	}
	return rest, true
}

// mayMatch reports whether some chain that ends in from could match the resolution.
func (y *v1) mayMatch(r v1Resolution, from *graph.Package) bool {
	if r.isGlobal() {
		return true
	}
	if from == y.root {
		// With workspaces, the root's dependencies have one made-up parent, which only a wildcard matches.
		return y.g.Settings.WorkspacesForm != "" && slices.Equal(namedParts(r.parents), []string{"*"})
	}
	_, ok := r.matchEnd(from.Name)
	return ok
}

// matchesChain reports whether a resolution with parents matches the chain by which from was first reached.
// That has to decide for a pattern that a member satisfies, since Yarn writes no key for one.
func (y *v1) matchesChain(r v1Resolution, from *graph.Package) bool {
	if r.isGlobal() || from.Workspace != nil {
		return false
	}
	var chain []string
	for from.Workspace == nil {
		by := y.reachedBy[from.ID.Index()]
		chain = append(chain, y.g.Names.Text(by.name))
		from = y.g.Package(by.from)
	}
	if from != y.root {
		chain = append(chain, from.Name, "workspace-aggregator")
	}
	slices.Reverse(chain)
	return glob.Parse(strings.Join(r.parents, "/")).Matches(strings.Join(chain, "/"))
}

// mustMatch reports whether the resolution matches every chain that ends in from,
// and only packages of that name have the pattern.
func (y *v1) mustMatch(r v1Resolution, from *graph.Package, p pattern) bool {
	above, ok := r.matchEnd(from.Name)
	if !ok || !slices.Equal(above, []string{"**"}) || from == y.root {
		return false
	}
	for i := range y.g.Packages {
		other := &y.g.Packages[i]
		if other.Name == from.Name && hasAlias(other) || other.Name != from.Name && declares(other, p) {
			return false
		}
	}
	return true
}

// hasAlias reports whether a package is also installed under another name, which a chain then has.
func hasAlias(p *graph.Package) bool {
	isAlias := func(key string) bool { return !strings.HasPrefix(key, p.Name+"@") }
	return p.Entry != nil && slices.ContainsFunc(p.Entry.Patterns, isAlias)
}

func declares(p *graph.Package, wanted pattern) bool {
	m, dep := p.Manifest(), model.Pair{Name: wanted.name, Value: wanted.rng}
	return slices.Contains(m.Dependencies, dep) || slices.Contains(m.OptionalDependencies, dep) || slices.Contains(m.DevDependencies, dep)
}
