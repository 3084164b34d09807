package release

import (
	"yarn2bun/internal/npm/semver"
	"yarn2bun/internal/npm/specifier"
	"yarn2bun/internal/stream"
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
func (o Overrides) Match(t Target, from *stream.Package, name, rng string) (best *model.Rule) {
	rules := o[name]
	if _, _, isAlias := specifier.Alias(rng); isAlias {
		return nil
	}
	bestRank := -1
	for i, rule := range rules {
		parent, parentRange, hasParentRange := specifier.Split(rule.Parent)
		_, selected, hasRange := specifier.Split(rule.Selector)
		if parent != "" && parent != from.Name ||
			hasParentRange && !semver.ParseRange(parentRange).Contains(from.Semver()) ||
			hasRange && (t.IsOld() || !semver.ParseRange(selected).Intersects(semver.ParseRange(specifier.Plain(rng)))) {
			continue
		}
		if rank := 4*min(len(parent), 1) + 2*min(len(parentRange), 1) + min(len(selected), 1); rank > bestRank {
			best, bestRank = &rules[i], rank
		}
	}
	return best
}
