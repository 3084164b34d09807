package bind

import (
	"slices"
	"strings"

	"yarn2bun/internal/base/glob"
	"yarn2bun/internal/npm/semver"
	"yarn2bun/internal/npm/specifier"
	"yarn2bun/internal/stream"
	"yarn2bun/pkg/model"
)

// A v1Rule is a resolution: a glob over the chain of names from the root.
//
// Yarn gives a pattern one result, that of the chain which it happened to visit
// first, and writes it down by joining the pattern to the rule's entry. So the
// lockfile, not the chain, says whether a rule with parents applied. The rule
// outranks the lockfile only where every chain would match.
type v1Rule struct {
	// parents are the parts of the glob before the name, cut at each slash. A rule on every copy of the name has none.
	parents []string
	value   string
}

func parseV1Rules(resolutions []model.Rule) map[string][]v1Rule {
	rules := map[string][]v1Rule{}
	for _, rule := range resolutions {
		levels := specifier.Levels(rule.Selector)
		isTag := semver.ParseLooseRange(rule.Value) == nil && !strings.ContainsAny(rule.Value, ":/")
		if len(levels) == 0 || isTag || !isValidPath(rule.Selector) {
			continue // as Yarn ignores it
		}
		name := levels[len(levels)-1]
		parents := strings.Split(strings.TrimSuffix(rule.Selector, name), "/")
		parents = parents[:len(parents)-1]
		if !slices.ContainsFunc(parents, func(level string) bool { return level != "**" }) {
			parents = nil
		}
		rules[name] = append(rules[name], v1Rule{parents, rule.Value})
	}
	return rules
}

// isValidPath reports whether Yarn takes a resolution's key.
func isValidPath(selector string) bool {
	return !strings.HasSuffix(selector, "/") && !strings.HasSuffix(selector, "*") && !strings.Contains(selector, "//")
}

// matchEnd matches the end of the rule's parents with a dependent's name, of which a scope is a part of its own.
// It returns the parents that are left for the chain above that dependent.
func (r v1Rule) matchEnd(dependent string) (rest []string, ok bool) {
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

// mayMatch reports whether some chain that ends in from could match the rule.
func (d *v1) mayMatch(rule v1Rule, from *stream.Package) bool {
	if len(rule.parents) == 0 {
		return true
	}
	if from.ID == model.RootID {
		// With workspaces, the root's dependencies have one made-up parent, which only a wildcard matches.
		named := slices.DeleteFunc(slices.Clone(rule.parents), func(part string) bool { return part == "**" })
		return d.settings.WorkspacesForm != "" && slices.Equal(named, []string{"*"})
	}
	_, ok := rule.matchEnd(from.Name)
	return ok
}

// matchesChain reports whether a rule with parents matches the chain by which from was first reached. That has to
// decide for a pattern that a member satisfies, since Yarn writes no key for one.
func (d *v1) matchesChain(rule v1Rule, from *stream.Package) bool {
	if len(rule.parents) == 0 || from.Workspace != nil {
		return false
	}
	var chain []string
	for ; from.Workspace == nil; from = d.nodes[from.Index].parent {
		chain = append(chain, d.nodes[from.Index].name)
	}
	if from.ID != model.RootID {
		chain = append(chain, from.Name, "workspace-aggregator")
	}
	slices.Reverse(chain)
	return glob.Parse(strings.Join(rule.parents, "/")).Matches(strings.Join(chain, "/"))
}

// resolve applies the rules for a name. decided is false if none has a say.
func (d *v1) resolve(rules []v1Rule, from *stream.Package, name, rng string) (t target, decided bool, err error) {
	root := d.index.Root()
	own, _ := d.find(from, name, rng)
	joined, _ := d.locked(pattern{name, rng})
	// Without workspaces the root's own patterns are exempt, whoever else has them.
	exempt := d.settings.WorkspacesForm == "" && slices.ContainsFunc(d.nodes[root.Index].edges, func(e edge) bool { return e.Name == name && e.wanted == rng })
	for _, rule := range rules {
		t, err := d.find(root, name, rule.value)
		t.resolution = rule.value
		isJoined := err == nil && (t.pkg == joined.pkg || t.pkg.Workspace != nil && joined.entry != nil && joined.entry.Kind == model.KindUnpinned)
		switch {
		case err == nil && joined.entry == nil && own.pkg != nil && own.pkg.Workspace != nil && d.matchesChain(rule, from):
			return t, true, nil
		case isJoined && (d.mayMatch(rule, from) || own.pkg == joined.pkg && !d.fits(t.pkg, rng)):
			return t, true, nil
		case exempt && (from == root || err == nil) || !d.mayMatch(rule, from):
		case len(rule.parents) == 0 && d.joinedByAny(rules, name, joined):
		case err != nil && (len(rule.parents) == 0 || d.mustMatch(rule, from, name, rng)):
			return t, true, inResolution(rule.value, err)
		case len(rule.parents) == 0 || d.mustMatch(rule, from, name, rng):
			return t, true, nil
		}
	}
	// Another dependent of the same pattern may have brought a rule upon it.
	if own.pkg == joined.pkg && d.joinedByAny(rules, name, joined) {
		return joined, true, nil
	}
	return target{}, false, nil
}

// joinedByAny reports whether an entry is that of a rule which can take effect.
func (d *v1) joinedByAny(rules []v1Rule, name string, joined target) bool {
	for _, rule := range rules {
		if t, err := d.find(d.index.Root(), name, rule.value); err == nil && t.pkg == joined.pkg {
			return true
		} else if len(rule.parents) == 0 {
			break // it hides the later ones
		}
	}
	return false
}

// mustMatch reports whether the rule matches every chain that ends in from, and only packages of that name have the pattern.
func (d *v1) mustMatch(rule v1Rule, from *stream.Package, name, rng string) bool {
	if above, ok := rule.matchEnd(from.Name); !ok || !slices.Equal(above, []string{"**"}) || from.ID == model.RootID {
		return false
	}
	return !slices.ContainsFunc(d.index.All, func(p *stream.Package) bool {
		m, dep := p.Manifest(), model.Pair{Name: name, Value: rng}
		if p.Name == from.Name { // under an alias, the chain has another name
			return p.Entry != nil && slices.ContainsFunc(p.Entry.Patterns, func(text string) bool { return !strings.HasPrefix(text, from.Name+"@") })
		}
		return slices.Contains(m.Dependencies, dep) || slices.Contains(m.OptionalDependencies, dep) || slices.Contains(m.DevDependencies, dep)
	})
}
