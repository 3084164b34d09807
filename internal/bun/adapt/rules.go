package adapt

import (
	"cmp"
	"slices"
	"strings"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/base/jsonio"
	"yarn2bun/internal/npm/specifier"
	"yarn2bun/pkg/model"
)

// readRules returns the overrides that Bun takes from package.json as it is.
func (a *adapter) readRules() (rules []model.Rule) {
	add := func(rule model.Rule) {
		if name, isReference := strings.CutPrefix(rule.Value, "$"); isReference {
			m := &a.root.Workspace.Manifest
			rule.Value, _ = slices.Concat(m.DevDependencies, m.OptionalDependencies, m.Dependencies, m.PeerDependencies).Get(name)
		}
		if rule.Value == "" || strings.HasPrefix(rule.Value, "patch:") || rule.Parent != "" && a.Target.IsOld() {
			return
		}
		if !a.Target.IsOld() {
			rule.Parent, rule.Selector = plainSelector(rule.Parent), plainSelector(rule.Selector)
		}
		rules = setRule(rules, rule)
	}
	if a.Settings.HasOverrides {
		for _, rule := range a.Settings.Overrides {
			add(rule)
		}
		return rules
	}
	for _, rule := range a.Settings.Resolutions {
		levels := specifier.Levels(rule.Selector)
		names := slices.DeleteFunc(slices.Clone(levels), func(level string) bool { return level == "**" })
		isGlob := func(level string) bool { name, _, _ := specifier.Split(level); return strings.Contains(name, "*") }
		switch {
		case len(names) == 0 || len(names) > 2 || slices.ContainsFunc(names, isGlob) || levels[len(levels)-1] == "**":
		case len(names) == 1:
			add(model.Rule{Selector: names[0], Value: rule.Value})
		default:
			add(model.Rule{Parent: names[0], Selector: names[1], Value: rule.Value})
		}
	}
	return rules
}

func plainSelector(selector string) string {
	if name, rng, hasRange := specifier.Split(selector); hasRange {
		return name + "@" + strings.TrimPrefix(rng, "npm:")
	}
	return selector
}

// setRule adds a rule, in place of one for the same dependencies.
func setRule(rules []model.Rule, rule model.Rule) []model.Rule {
	rule.Line = 0
	if i := slices.IndexFunc(rules, func(old model.Rule) bool { return old.Parent == rule.Parent && old.Selector == rule.Selector }); i >= 0 {
		rules[i] = rule
		return rules
	}
	return append(rules, rule)
}

// rulesJSON returns rules as the "overrides" of a package.json.
func rulesJSON(rules []model.Rule) string {
	var keys []string
	nested := map[string][]member{}
	for _, rule := range rules {
		key, child := cmp.Or(rule.Parent, rule.Selector), member{Name: rule.Selector, Value: jsonio.Quote(rule.Value)}
		if rule.Parent == "" {
			child.Name = "."
		}
		if nested[key] == nil {
			keys = append(keys, key)
		}
		nested[key] = append(nested[key], child)
	}
	members := make([]member, len(keys))
	for i, key := range keys {
		if members[i] = (member{Name: key, Value: object(nested[key])}); len(nested[key]) == 1 && nested[key][0].Name == "." {
			members[i].Value = nested[key][0].Value
		}
	}
	return object(members)
}

// warnOfLooseResolutions names the resolutions that hold only for as long as bun.lock keeps its keys.
func (a *adapter) warnOfLooseResolutions(loose []dependency) {
	for _, rule := range a.Settings.Resolutions {
		levels := specifier.Levels(rule.Selector)
		if len(levels) == 0 {
			continue
		}
		name, _, _ := specifier.Split(levels[len(levels)-1])
		if slices.ContainsFunc(loose, func(d dependency) bool { return d.Name == name && d.Resolution == rule.Value }) {
			a.out.Warnings.Addf(diag.DeepResolution, model.Source{File: rootManifest, Line: rule.Line},
				"Bun %s has no override like the resolution %q; bun.lock has its versions, but `bun update` will not keep them", a.Target, rule.Selector)
		}
	}
}
