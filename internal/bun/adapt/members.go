package adapt

import (
	"slices"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/base/glob"
	"yarn2bun/internal/base/jsonio"
	"yarn2bun/internal/bun/release"
	"yarn2bun/internal/stream"
	"yarn2bun/pkg/model"
)

// nameMembers gives a nameless member the name that Berry made up for it.
func (a *adapter) nameMembers() {
	for _, m := range a.Members {
		switch {
		case m.Name == "":
			a.faults = append(a.faults, diag.Errorf(m.Source(), "give it a name, then run `yarn install`", "this workspace has no name and no entry in the lockfile"))
		case m.Workspace.Name == "":
			a.out.Layout.Names = append(a.out.Layout.Names, model.Pair{Name: m.ID, Value: m.Name})
			a.edit(m.Workspace.File, jsonio.Quote(m.Name), "Bun skips a workspace without a name", "name")
		}
	}
}

// listMembers makes the root's globs find for Bun the members that Yarn had.
func (a *adapter) listMembers() {
	globs := a.root.Workspace.Globs
	if missing, extra, ok := a.compareMembers(a.Target, globs); !ok {
		// The smallest change first: drop the patterns that do harm, and add what is left by name.
		globs = slices.DeleteFunc(slices.Clone(globs), func(text string) bool {
			pattern := glob.Parse(text)
			if pattern.Negated {
				return slices.ContainsFunc(missing, pattern.Matches)
			}
			return a.isDead(pattern) || pattern.IsLiteral() && slices.Contains(extra, pattern.Text)
		})
		missing, extra, _ = a.compareMembers(a.Target, globs)
		globs = append(globs, missing...)
		for _, dir := range extra {
			globs = append(globs, "!"+dir)
		}
		if _, _, ok := a.compareMembers(a.Target, globs); !ok {
			globs, _, _ = a.compareMembers(a.Target, nil)
		}
		a.edit(rootManifest, string(jsonio.AppendTexts(nil, globs)), "Bun would find other workspaces than Yarn did", a.inWorkspaces("packages", "workspaces")...)
	}
	if _, _, ok := a.compareMembers(release.V12, globs); !ok {
		a.tooNew("they find other workspaces")
	}
}

// inWorkspaces returns the path of a key inside "workspaces" if that is an object, and else the other key.
func (a *adapter) inWorkspaces(key, otherwise string) []string {
	if a.Settings.WorkspacesForm == "object" {
		return []string{"workspaces", key}
	}
	return []string{otherwise}
}

// isDead reports whether a pattern names one folder that has no package.json, which Bun refuses.
func (a *adapter) isDead(pattern glob.Pattern) bool {
	return !pattern.Negated && pattern.IsLiteral() && a.Packages.Get("workspace:"+pattern.Text) == nil
}

// compareMembers returns the members that a Bun would not find with the globs, and the other folders that it would.
func (a *adapter) compareMembers(target release.Target, globs []string) (missing, extra []string, same bool) {
	literal := map[string]bool{}
	var wild []glob.Pattern
	same = true
	for _, text := range globs {
		if pattern := glob.Parse(text); pattern.IsLiteral() && !pattern.Negated {
			literal[pattern.Text], same = true, same && !a.isDead(pattern)
		} else {
			wild = append(wild, pattern)
		}
	}
	for _, p := range a.Packages.All {
		if p.Workspace == nil || p == a.root {
			continue
		}
		found := literal[p.Dir()] || matches(target, wild, p.Dir())
		if isMember := a.isMember(p); isMember && !found {
			missing = append(missing, p.Dir())
		} else if !isMember && found && (p.Name != "" || target.IsOld()) {
			extra = append(extra, p.Dir())
		}
	}
	return missing, extra, same && len(missing)+len(extra) == 0
}

func (a *adapter) isMember(p *stream.Package) bool { return p != nil && a.byName[p.Name] == p }

// matches applies patterns as a Bun does: 1.2 ignores negations, and 1.3 those before the match.
func matches(target release.Target, patterns []glob.Pattern, dir string) (found bool) {
	for _, pattern := range patterns {
		switch {
		case pattern.Extended && target.IsOld(), !pattern.Matches(dir):
		case !pattern.Negated:
			found = true
		case target == release.Current:
			return false
		case target == release.V13:
			found = false
		}
	}
	return found
}
