package bind

import (
	"path"
	"slices"
	"strings"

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
	parents []string // empty for a rule on every copy of the name
	value   string
}

func parseV1Rules(resolutions []model.Rule) map[string][]v1Rule {
	rules := map[string][]v1Rule{}
	for _, rule := range resolutions {
		levels := specifier.Levels(rule.Selector)
		isTag := semver.ParseLooseRange(rule.Value) == nil && !strings.ContainsAny(rule.Value, ":/")
		if len(levels) == 0 || isTag || strings.HasSuffix(rule.Selector, "/") {
			continue // as Yarn ignores it
		}
		name, parents := levels[len(levels)-1], levels[:len(levels)-1]
		if !slices.ContainsFunc(parents, func(level string) bool { return level != "**" }) {
			parents = nil
		}
		rules[name] = append(rules[name], v1Rule{parents, rule.Value})
	}
	return rules
}

// mayMatch reports whether some chain that ends in from could match the rule.
func (r v1Rule) mayMatch(from *stream.Package) bool {
	if len(r.parents) == 0 {
		return true
	}
	last := r.parents[len(r.parents)-1]
	matches, _ := path.Match(last, from.Name)
	return matches || last == "**" && from.ID != model.RootID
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
		case isJoined && (rule.mayMatch(from) || own.pkg == joined.pkg && !d.fits(t.pkg, rng)):
			return t, true, nil
		case exempt && (from == root || err == nil) || !rule.mayMatch(from):
		case len(rule.parents) == 0 && d.joinedByAny(rules, name, joined):
		case err != nil && (len(rule.parents) == 0 || d.mustMatch(rule, from, name, rng)):
			return t, true, outdated("has the resolution " + rule.value + ", which " + err.Error())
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

// mustMatch reports whether the rule is "**/parent/name" and only packages of that name have the pattern.
func (d *v1) mustMatch(rule v1Rule, from *stream.Package, name, rng string) bool {
	if !slices.Equal(rule.parents, []string{"**", from.Name}) || from.ID == model.RootID {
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
