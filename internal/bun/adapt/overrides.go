package adapt

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/base/jsonio"
	"yarn2bun/internal/bun/release"
	"yarn2bun/internal/graph"
	"yarn2bun/internal/npm/specifier"
	"yarn2bun/pkg/model"
)

const noOverrideLike = "no override of Bun %s reaches every dependency that the resolution %q did; " +
	"bun.lock has their versions, but `bun update` will not keep them"

// chooseOverrides returns the overrides of bun.lock. Bun's own reading of "resolutions" stands unless it would
// change a version or cannot be resolved. Then the project gets "overrides", which Bun prefers and Yarn ignores.
func chooseOverrides(p *project, catalogs []model.Catalog) ([]model.Rule, findings) {
	o := &overrider{project: p, catalogs: catalogs}
	read, misread := o.readRules()
	rules := slices.Clone(read)
	changed := maps.Clone(misread)
	usesByName := o.usesOfAffectedNames(read)
	for _, name := range slices.Sorted(maps.Keys(usesByName)) {
		uses := usesByName[name]
		if !misread[name] && o.keepsPackages(rules, name, uses) {
			continue
		}
		rules = slices.DeleteFunc(rules, func(rule model.Rule) bool { return overriddenName(rule) == name })
		rules = append(rules, o.rulesFor(name, uses)...)
		changed[name] = true
		for _, use := range uses {
			o.found.changeRange(use.original, use.Range)
		}
	}
	if len(misread) > 0 || !slices.Equal(rules, read) {
		names := diag.Some(slices.Sorted(maps.Keys(changed)))
		reason := "Bun would misread the resolutions for " + names + ", or need lockfileVersion 3 for them"
		if len(p.settings.Resolutions) == 0 {
			reason = "without other overrides, Bun would not keep Yarn's versions of " + names
		}
		o.found.set(rootManifest, []string{"overrides"}, overridesJSON(rules), reason)
	}
	if slices.ContainsFunc(rules, p.Target.IsScoped) {
		o.found.noteTooNew("it has overrides for a parent or a range, which need lockfileVersion 3")
	}
	o.warnOfUnkeptResolutions(rules, usesByName)
	return rules, o.found
}

// An overrider works out the overrides for a project.
type overrider struct {
	*project
	catalogs []model.Catalog
	found    findings
}

// A use is a dependency on a name that has or needs an override. Its edge is a copy, whose range may change.
type use struct {
	dependency
	original *graph.Edge
}

func overriddenName(rule model.Rule) string {
	name, _, _ := specifier.Split(rule.Selector)
	return name
}

// readRules returns what Bun takes from package.json once the resolutions have portable values.
// misread has the names for which package.json has a rule that must give way to ours.
func (o *overrider) readRules() (rules []model.Rule, misread map[string]bool) {
	misread = map[string]bool{}
	declared := o.settings.Resolutions
	if o.settings.HasOverrides {
		declared = o.settings.Overrides
	}
	for _, written := range declared {
		rule, how := o.Target.ReadRule(written, o.settings.HasOverrides, &o.root.Workspace.Manifest)
		isPatch := strings.HasPrefix(rule.Value, "patch:")
		if how == release.Skipped || isPatch && o.settings.HasOverrides {
			continue
		}
		name := overriddenName(rule)
		if isPatch {
			rule.Value = portable(name, rule.Value)
		}
		// `yarn patch-commit` writes a rule for one range, which would need lockfileVersion 3.
		if how == release.Misread || isPatch && o.Target.IsScoped(rule) {
			misread[name] = true
		} else {
			rules = release.SetRule(rules, rule)
		}
	}
	return rules, misread
}

// usesOfAffectedNames returns, by name, all the dependencies on the names that have or need an override.
func (o *overrider) usesOfAffectedNames(rules []model.Rule) map[string][]use {
	g := o.Graph
	uses := map[string][]use{}
	isAffected := make([]bool, g.Names.Len())
	affect := func(name string) {
		uses[name] = nil
		if number, ok := g.Names.Lookup(name); ok {
			isAffected[number] = true
		}
	}
	for _, rule := range rules {
		affect(overriddenName(rule))
	}
	for _, e := range g.AllEdges() {
		if e.Resolution != "" {
			affect(g.NameOf(e))
		}
	}
	for _, d := range o.declared {
		if !d.Group.IsPeer() && o.needsRule(d, g.Edges(d.from)) {
			affect(d.name)
		}
	}
	for _, e := range g.AllEdges() {
		if isAffected[e.Name] && !e.Group.IsPeer() {
			changeable := *e
			uses[g.NameOf(e)] = append(uses[g.NameOf(e)], use{o.dependency(&changeable), e})
		}
	}
	return uses
}

// warnOfUnkeptResolutions names the resolutions that hold only for as long as bun.lock keeps its keys.
func (o *overrider) warnOfUnkeptResolutions(rules []model.Rule, usesByName map[string][]use) {
	overrides := release.NewOverrides(rules)
	for _, resolution := range o.settings.Resolutions {
		name, _ := resolvedName(resolution)
		isUnkept := func(u use) bool {
			if u.Resolution == "" || u.Resolution != resolution.Value {
				return false
			}
			return !o.admits(u.dependency, u.Range) && overrides.Match(o.Target, u.from, name, u.Range) == nil
		}
		if slices.ContainsFunc(usesByName[name], isUnkept) {
			at := model.Source{File: rootManifest, Line: resolution.Line}
			o.found.warnings.Addf(diag.DeepResolution, at, noOverrideLike, o.Target, resolution.Selector)
		}
	}
}

// overridesJSON returns rules as the "overrides" of a package.json.
func overridesJSON(rules []model.Rule) string {
	var keys []string
	nested := map[string][]jsonMember{}
	for _, rule := range rules {
		key := cmp.Or(rule.Parent, rule.Selector)
		child := jsonMember{Name: rule.Selector, Value: jsonio.Quote(rule.Value)}
		if rule.Parent == "" {
			child.Name = "."
		}
		if nested[key] == nil {
			keys = append(keys, key)
		}
		nested[key] = append(nested[key], child)
	}
	var members []jsonMember
	for _, key := range keys {
		children := nested[key]
		if len(children) == 1 && children[0].Name == "." {
			members = append(members, jsonMember{Name: key, Value: children[0].Value})
		} else {
			members = append(members, jsonMember{Name: key, Value: jsonObject(children)})
		}
	}
	return jsonObject(members)
}
