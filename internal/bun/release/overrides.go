package release

import (
	"yarn2bun/internal/graph"
	"yarn2bun/internal/npm/semver"
	"yarn2bun/internal/npm/specifier"
	"yarn2bun/pkg/model"
)

// Overrides finds the rule that Bun applies to a dependency. It has the rules by the name that they override.
type Overrides map[string][]model.Rule

// NewOverrides indexes a layout's rules.
func NewOverrides(rules []model.Rule) Overrides {
	o := Overrides{}
	for _, rule := range rules {
		name, _, _ := specifier.Split(rule.Selector)
		o[name] = append(o[name], rule)
	}
	return o
}

// IsScoped reports whether a rule has a parent or a range, which only lockfileVersion 3 can hold.
func (t Target) IsScoped(rule model.Rule) bool {
	_, _, hasRange := specifier.Split(rule.Selector)
	return !t.IsOld() && (hasRange || rule.Parent != "")
}

// Match returns the most specific rule for a dependency, or nil. No rule applies to an alias.
func (o Overrides) Match(t Target, from *graph.Package, name, rng string) (best *model.Rule) {
	if _, _, isAlias := specifier.Alias(rng); isAlias {
		return nil
	}
	rules := o[name]
	for i, rule := range rules {
		applies := selectsParent(rule, from) && t.selectsRange(rule, rng)
		if applies && (best == nil || specificity(rule) > specificity(*best)) {
			best = &rules[i]
		}
	}
	return best
}

func selectsParent(rule model.Rule, from *graph.Package) bool {
	name, rng, hasRange := specifier.Split(rule.Parent)
	if name != "" && name != from.Name {
		return false
	}
	return !hasRange || semver.ParseRange(rng).Contains(from.Semver())
}

// selectsRange reports whether a rule is for any range, or for one that overlaps rng. Old Bun knows only the former.
func (t Target) selectsRange(rule model.Rule, rng string) bool {
	_, selected, hasRange := specifier.Split(rule.Selector)
	if !hasRange {
		return true
	}
	return !t.IsOld() && semver.ParseRange(selected).Intersects(semver.ParseRange(specifier.Plain(rng)))
}

// specificity ranks rules: a parent counts most, then the parent's range, then the dependency's range.
func specificity(rule model.Rule) (rank int) {
	parent, parentRange, _ := specifier.Split(rule.Parent)
	_, selected, _ := specifier.Split(rule.Selector)
	for _, part := range []string{parent, parentRange, selected} {
		rank *= 2
		if part != "" {
			rank++
		}
	}
	return rank
}
