package release

import (
	"slices"
	"strings"

	"yarn2bun/internal/npm/semver"
	"yarn2bun/internal/npm/specifier"
	"yarn2bun/pkg/model"
)

// Reading says what Bun makes of a key of "resolutions" or "overrides".
type Reading int

// The readings.
const (
	// Skipped means that Bun leaves the rule out of bun.lock.
	Skipped Reading = iota
	// Applied means that Bun keeps the rule, and that it selects what it seems to.
	Applied
	// Misread means that Bun keeps the rule but takes a glob, or another of Yarn's forms, for a plain name.
	Misread
)

// ReadOverrides returns the rules that the target takes from the root's package.json as it is.
func (t Target) ReadOverrides(settings *model.Settings, root *model.Manifest) (rules []model.Rule) {
	declared := settings.Resolutions
	if settings.HasOverrides {
		declared = settings.Overrides
	}
	for _, written := range declared {
		rule, how := t.ReadRule(written, settings.HasOverrides, root)
		if how != Skipped && !strings.HasPrefix(rule.Value, "patch:") {
			rules = SetRule(rules, rule)
		}
	}
	return rules
}

// ReadRule returns what the target takes from one item of "resolutions" or, with isOverride, of "overrides".
// A patch: value is returned as it is, though Bun skips such a rule.
func (t Target) ReadRule(written model.Rule, isOverride bool, root *model.Manifest) (rule model.Rule, how Reading) {
	switch {
	case t.IsOld() && !isOverride:
		rule, how = readOldKey(written.Selector)
	case t.IsOld() && written.Parent == "":
		rule, how = model.Rule{Selector: written.Selector}, Applied
	case t.IsOld():
		return rule, Skipped
	case written.Parent != "":
		rule, how = readKey(written.Parent + ">" + written.Selector)
	default:
		rule, how = readKey(written.Selector)
	}
	rule.Value = written.Value
	if name, isReference := strings.CutPrefix(rule.Value, "$"); isReference {
		all := slices.Concat(root.DevDependencies, root.OptionalDependencies, root.Dependencies, root.PeerDependencies)
		rule.Value, _ = all.Get(name)
	}
	if rule.Value == "" || rule.Value == "-" && !t.IsOld() {
		return rule, Skipped
	}
	return rule, how
}

// SetRule adds a rule, in place of one for the same dependencies.
func SetRule(rules []model.Rule, rule model.Rule) []model.Rule {
	for i, old := range rules {
		if old.Parent == rule.Parent && old.Selector == rule.Selector {
			rules[i] = rule
			return rules
		}
	}
	return append(rules, rule)
}

// readKey returns the parent and the selector that Bun 1.4 and later take from a key.
func readKey(key string) (model.Rule, Reading) {
	hasEmptyEnd := key == "" || strings.HasPrefix(key, "/") || strings.HasSuffix(key, "/")
	hasEmptyLevel := strings.Contains(key, "//") && !strings.Contains(key, "://")
	if hasEmptyEnd || hasEmptyLevel {
		return model.Rule{}, Skipped
	}
	levels := splitAtArrow(key)
	if levels == nil {
		levels = specifier.Levels(key)
		if levels[len(levels)-1] == "**" {
			return model.Rule{}, Skipped
		}
		levels = slices.DeleteFunc(levels, func(level string) bool { return level == "**" })
	}
	if len(levels) > 2 {
		return model.Rule{}, Skipped
	}
	rule := model.Rule{Selector: plainSelector(levels[len(levels)-1])}
	if len(levels) == 2 {
		rule.Parent = plainSelector(levels[0])
	}
	if !isPlain(rule.Selector) || rule.Parent != "" && !isPlain(rule.Parent) {
		return rule, Misread
	}
	return rule, Applied
}

// readOldKey takes one name, after an optional "**/". Any other text without a slash is kept, and matches nothing.
func readOldKey(key string) (model.Rule, Reading) {
	name := strings.TrimPrefix(key, "**/")
	slashes := 0
	if strings.HasPrefix(name, "@") {
		slashes = 1
	}
	if name == "" || strings.Count(name, "/") != slashes {
		return model.Rule{}, Skipped
	}
	return model.Rule{Selector: name}, Applied
}

// splitAtArrow cuts pnpm's "parent>name", and returns nil for any other key. The ">" of a range is no arrow.
func splitAtArrow(key string) []string {
	for i := 1; i < len(key); i++ {
		if key[i] == '>' && !strings.ContainsRune(" |@:", rune(key[i-1])) {
			return []string{strings.TrimSpace(key[:i]), strings.TrimSpace(key[i+1:])}
		}
	}
	return nil
}

// plainSelector returns name@range without the "npm:" that Berry puts before the range.
func plainSelector(selector string) string {
	if name, rng, hasRange := specifier.Split(selector); hasRange {
		return name + "@" + strings.TrimPrefix(rng, "npm:")
	}
	return selector
}

// isPlain reports whether a selector is a package's name, with or without a version range.
func isPlain(selector string) bool {
	name, rng, hasRange := specifier.Split(selector)
	if !specifier.ValidName(name) || strings.ContainsAny(name, "*?[]{}()!|> ") {
		return false
	}
	return !hasRange || rng != "" && semver.ParseRange(rng) != nil
}
