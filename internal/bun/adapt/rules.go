package adapt

import (
	"cmp"
	"slices"
	"strings"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/base/jsonio"
	"yarn2bun/internal/bun/release"
	"yarn2bun/internal/npm/specifier"
	"yarn2bun/pkg/model"
)

// A reading is the overrides that Bun takes from package.json.
type reading struct {
	rules []model.Rule
	// replaced has the names for which package.json has a rule that must give way to ours.
	replaced map[string]bool
}

// readRules returns what Bun takes from package.json once the resolutions have portable values.
func (a *adapter) readRules() reading {
	read := reading{replaced: map[string]bool{}}
	declared := a.Settings.Resolutions
	if a.Settings.HasOverrides {
		declared = a.Settings.Overrides
	}
	for _, written := range declared {
		rule, how := a.Target.ReadRule(written, a.Settings.HasOverrides, &a.root.Workspace.Manifest)
		if how == release.Skipped {
			continue
		}
		name, _, _ := specifier.Split(rule.Selector)
		if strings.HasPrefix(rule.Value, "patch:") {
			if a.Settings.HasOverrides {
				continue
			}
			rule.Value = portable(name, rule.Value)
			// `yarn patch-commit` writes a rule for one range, which would need lockfileVersion 3.
			if a.Target.IsScoped(rule) {
				how = release.Misread
			}
		}
		if how == release.Misread {
			read.replaced[name] = true
		} else {
			read.rules = release.SetRule(read.rules, rule)
		}
	}
	return read
}

// unpatchResolutions takes the patches out of "resolutions". Bun warns of them at every install, and they point into .yarn.
func (a *adapter) unpatchResolutions() {
	for _, rule := range a.Settings.Resolutions {
		levels := specifier.Levels(rule.Selector)
		if len(levels) > 0 && strings.HasPrefix(rule.Value, "patch:") {
			name, _, _ := specifier.Split(levels[len(levels)-1])
			a.edit(rootManifest, jsonio.Quote(portable(name, rule.Value)), noPatchProtocol, "resolutions", rule.Selector)
		}
	}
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
