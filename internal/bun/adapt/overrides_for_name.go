package adapt

import (
	"slices"
	"strings"

	"yarn2bun/internal/bun/release"
	"yarn2bun/internal/graph"
	"yarn2bun/internal/npm/semver"
	"yarn2bun/internal/npm/specifier"
	"yarn2bun/pkg/model"
)

// keepsPackages reports whether the rules leave each use of a name with the package that Yarn gave it.
func (o *overrider) keepsPackages(rules []model.Rule, name string, uses []use) bool {
	overrides := release.NewOverrides(rules)
	for _, rule := range overrides[name] {
		if strings.HasPrefix(rule.Value, "portal:") { // Bun takes it for a git address
			return false
		}
	}
	for _, u := range uses {
		rule := overrides.Match(o.Target, u.from, name, u.Range)
		if rule != nil && !o.admits(u.dependency, rule.Value) {
			return false
		}
		if rule == nil && !isAlias(u.Range) && o.useNeedsRule(u, uses) {
			return false
		}
	}
	return true
}

// rulesFor returns one rule for the name if that keeps all its packages, and else one for each dependent that needs it.
// Where no rule will do, it gives the use another range.
func (o *overrider) rulesFor(name string, uses []use) (rules []model.Rule) {
	var forced []use
	for _, u := range uses {
		needsRule := o.useNeedsRule(u, uses)
		switch {
		case isAlias(u.Range) && needsRule: // no rule reaches an alias
			u.Range = o.spell(&o.found, u.from, name, o.ruleValue(u.dependency), u.to)
		case !isAlias(u.Range) && (needsRule || u.Resolution != ""):
			forced = append(forced, u)
		}
	}
	for _, u := range forced {
		if flat := []model.Rule{{Selector: name, Value: o.ruleValue(u.dependency)}}; o.keepsPackages(flat, name, uses) {
			return flat
		}
	}
	if o.Target.IsOld() {
		return nil // it has no rule for a parent
	}
	for _, u := range forced {
		if !o.useNeedsRule(u, uses) && o.admits(u.dependency, u.Range) {
			continue
		}
		if rule, ok := o.ruleForDependent(u, uses); ok {
			rules = release.SetRule(rules, rule)
		} else if u.from.Workspace != nil {
			u.Range = o.spell(&o.found, u.from, name, rule.Value, u.to)
		}
	}
	return rules
}

// ruleForDependent returns a rule with u's dependent for its parent. ok is false if that would change another use.
func (o *overrider) ruleForDependent(u use, uses []use) (rule model.Rule, ok bool) {
	rule = model.Rule{Parent: u.from.Name, Selector: u.name, Value: o.ruleValue(u.dependency)}
	isChanged := func(other use) bool {
		applies := release.NewOverrides([]model.Rule{rule}).Match(o.Target, other.from, u.name, other.Range) != nil
		return applies && !o.admits(other.dependency, rule.Value)
	}
	if slices.ContainsFunc(uses, isChanged) && u.from.Semver() != nil {
		rule.Parent += "@" + u.from.Semver().String()
	}
	return rule, rule.Parent != "" && !slices.ContainsFunc(uses, isChanged)
}

func (o *overrider) useNeedsRule(u use, uses []use) bool {
	var siblings []graph.Edge
	if u.from.Workspace != nil {
		for _, other := range uses {
			if other.from == u.from {
				siblings = append(siblings, *other.Edge)
			}
		}
	}
	return o.needsRule(u.dependency, siblings)
}

// needsRule reports whether Bun would not keep a dependency's package by the keys alone.
// siblings has at least the dependent's edges of the same name.
func (o *overrider) needsRule(d dependency, siblings []graph.Edge) bool {
	if d.Resolution != "" && d.to.IsAtPath() && d.to.Workspace == nil {
		return true // it finds a path from the root only through a rule
	}
	isCheckedByBun := d.from.Workspace != nil && !o.Target.IsOld()
	isLinkedAnyway := d.to.Workspace != nil && d.Resolution == ""
	if !isCheckedByBun || isLinkedAnyway || o.admits(d, d.Range) {
		return false
	}
	// Of a name in two groups, one range is enough.
	return !slices.ContainsFunc(siblings, func(e graph.Edge) bool {
		return e.Name == d.Name && !e.Group.IsPeer() && o.admits(d, e.Range)
	})
}

// admits reports whether Bun could arrive at a dependency's package from the range.
func (o *overrider) admits(d dependency, rng string) bool {
	rng, _ = specifier.Catalog(o.catalogs, d.name, rng)
	name, rng := specifier.Unalias(d.name, rng)
	rng = release.ReadRange(specifier.Plain(rng))
	hasVersions := d.to.Name == name && (d.to.Kind == model.KindRegistry || d.to.Workspace != nil)
	if contains, decided := semver.Quick(rng, d.to.Version); decided {
		return hasVersions && contains
	}
	if parsed := o.Graph.Ranges.Get(rng); parsed != nil {
		return hasVersions && (parsed.IsAny() || parsed.Contains(d.to.Semver()))
	}
	if isTag(rng) {
		return hasVersions
	}
	if d.to.Kind == model.KindRegistry {
		return false
	}
	return d.Resolution == "" && rng == d.Range || rng == o.ruleValue(d)
}

// ruleValue returns the value of an override that gives the dependency its package.
func (o *overrider) ruleValue(d dependency) string {
	if d.Resolution == "" && d.to.Kind == model.KindRegistry {
		return exactRange(d)
	}
	value := d.Resolution
	if value == "" {
		value = d.Range
	}
	return o.spell(&o.found, o.root, d.name, value, d.to)
}

func isAlias(rng string) bool {
	_, _, ok := specifier.Alias(rng)
	return ok
}
