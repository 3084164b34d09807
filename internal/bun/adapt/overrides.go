package adapt

import (
	"maps"
	"slices"
	"strings"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/bun/release"
	"yarn2bun/internal/npm/semver"
	"yarn2bun/internal/npm/specifier"
	"yarn2bun/pkg/model"
)

// override settles the layout's overrides. Bun's own reading of "resolutions"
// stands unless it would change a version or cannot be resolved. Then the
// project gets "overrides", which Bun prefers and Yarn ignores.
func (a *adapter) override() {
	read := a.readRules()
	rules := slices.Clone(read.rules)
	affected := a.affected(read.rules)
	changed := maps.Clone(read.replaced)
	for _, name := range slices.Sorted(maps.Keys(affected)) {
		if uses := affected[name]; read.replaced[name] || !a.serves(rules, name, uses) {
			rules = slices.DeleteFunc(rules, func(rule model.Rule) bool { target, _, _ := specifier.Split(rule.Selector); return target == name })
			rules = append(rules, a.rulesFor(name, uses)...)
			changed[name] = true
		}
	}
	if len(read.replaced) > 0 || !slices.Equal(rules, read.rules) {
		a.edit(rootManifest, rulesJSON(rules), "Bun would misread the resolutions for "+diag.Some(slices.Sorted(maps.Keys(changed)))+", or need lockfileVersion 3 for them", "overrides")
	}
	a.out.Layout.Overrides = rules
	if slices.ContainsFunc(rules, a.Target.IsScoped) {
		a.tooNew("it has overrides for a parent or a range, which need lockfileVersion 3")
	}
	var loose []dependency
	overrides := release.NewOverrides(rules)
	for _, uses := range affected {
		for _, d := range uses {
			if d.Resolution != "" && !a.admits(d, d.Range) && overrides.Match(a.Target, d.from, d.Name, d.Range) == nil {
				loose = append(loose, d)
			}
		}
	}
	a.warnOfLooseResolutions(loose)
}

// affected returns, by name, all the dependencies on the names that have or need a rule.
func (a *adapter) affected(rules []model.Rule) map[string][]dependency {
	uses := map[string][]dependency{}
	for name := range release.NewOverrides(rules) {
		uses[name] = nil
	}
	for _, e := range a.Edges {
		if e.Resolution != "" {
			uses[e.Name] = nil
		}
	}
	for _, d := range a.declared {
		if !d.Group.IsPeer() && a.needsRule(d) {
			uses[d.Name] = nil
		}
	}
	for _, e := range a.Edges {
		if list, isAffected := uses[e.Name]; isAffected && !e.Group.IsPeer() {
			uses[e.Name] = append(list, a.dependency(e))
		}
	}
	return uses
}

// needsRule reports whether Bun would not keep a dependency's package by the keys alone.
func (a *adapter) needsRule(d dependency) bool {
	if d.Resolution != "" && (d.to.Dir() != "" && d.to.Workspace == nil || d.to.Kind == model.KindLocalTarball) {
		return true // it finds a path from the root only through a rule
	}
	if d.from.Workspace == nil || a.Target.IsOld() || a.admits(d, d.Range) || d.to.Workspace != nil && d.Resolution == "" {
		return false
	}
	// Of a name in two groups, one range is enough.
	return !slices.ContainsFunc(a.declared, func(twin dependency) bool {
		return twin.from == d.from && twin.Name == d.Name && !twin.Group.IsPeer() && a.admits(d, twin.Range)
	})
}

// admits reports whether Bun could arrive at a dependency's package from the range.
func (a *adapter) admits(d dependency, rng string) bool {
	rng, _ = specifier.Catalog(a.out.Layout.Catalogs, d.Name, rng)
	name, rng := specifier.Unalias(d.Name, rng)
	rng = specifier.Plain(rng)
	hasVersions := d.to.Name == name && (d.to.Kind == model.KindRegistry || d.to.Workspace != nil)
	if contains, decided := semver.Quick(rng, d.to.Version); decided {
		return hasVersions && contains
	} else if r := a.ranges.Get(rng); r != nil {
		return hasVersions && (r.IsAny() || r.Contains(d.to.Semver()))
	} else if isTag(rng) {
		return hasVersions
	}
	return d.to.Kind != model.KindRegistry && (d.Resolution == "" && rng == d.Range || rng == a.ruleValue(d))
}

// ruleValue returns the value of an override that gives the dependency its package.
func (a *adapter) ruleValue(d dependency) string {
	switch {
	case d.Resolution != "":
		return a.spell(a.root, d.Name, d.Resolution, d.to)
	case d.to.Kind != model.KindRegistry:
		return a.spell(a.root, d.Name, d.Range, d.to)
	case d.to.Name != d.Name:
		return "npm:" + d.to.ID
	}
	return d.to.Version
}

// serves reports whether the rules leave each use of a name with the package that Yarn gave it.
func (a *adapter) serves(rules []model.Rule, name string, uses []dependency) bool {
	overrides := release.NewOverrides(rules)
	if slices.ContainsFunc(overrides[name], func(rule model.Rule) bool { return strings.HasPrefix(rule.Value, "portal:") }) {
		return false
	}
	return !slices.ContainsFunc(uses, func(d dependency) bool {
		if rule := overrides.Match(a.Target, d.from, name, d.Range); rule != nil {
			return !a.admits(d, rule.Value)
		}
		_, _, isAlias := specifier.Alias(d.Range)
		return !isAlias && a.needsRule(d)
	})
}

// rulesFor returns one rule for the name if that serves, and else one for each dependent that needs it.
func (a *adapter) rulesFor(name string, uses []dependency) (rules []model.Rule) {
	var forced []dependency
	for _, d := range uses {
		if _, _, isAlias := specifier.Alias(d.Range); isAlias {
			if a.needsRule(d) { // no rule reaches an alias
				d.Range = a.spell(d.from, name, a.ruleValue(d), d.to)
			}
		} else if a.needsRule(d) || d.Resolution != "" {
			forced = append(forced, d)
		}
	}
	for _, d := range forced {
		if flat := []model.Rule{{Selector: name, Value: a.ruleValue(d)}}; a.serves(flat, name, uses) {
			return flat
		}
	}
	for _, d := range forced {
		if a.Target.IsOld() || !a.needsRule(d) && a.admits(d, d.Range) {
			continue
		}
		rule := model.Rule{Parent: d.from.Name, Selector: name, Value: a.ruleValue(d)}
		harms := func(other dependency) bool {
			return release.NewOverrides([]model.Rule{rule}).Match(a.Target, other.from, name, other.Range) != nil && !a.admits(other, rule.Value)
		}
		if slices.ContainsFunc(uses, harms) && d.from.Semver() != nil {
			rule.Parent += "@" + d.from.Semver().String()
		}
		if rule.Parent != "" && !slices.ContainsFunc(uses, harms) {
			rules = release.SetRule(rules, rule)
		} else if d.from.Workspace != nil {
			d.Range = a.spell(d.from, name, rule.Value, d.to)
		}
	}
	return rules
}
