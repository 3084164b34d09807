package adapt

import (
	"os"
	"path/filepath"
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
	if !a.findsMembers(a.Target, globs) {
		repaired := a.repairGlobs(globs)
		reason := "Bun would find other workspaces than Yarn did, or fail on a folder that is not there" + describeGlobs(globs, repaired)
		globs = repaired
		a.edit(rootManifest, string(jsonio.AppendTexts(nil, globs)), reason, a.inWorkspaces("packages", "workspaces")...)
	}
	if !a.findsMembers(release.V12, globs) {
		a.tooNew("they find other workspaces")
	}
}

// describeGlobs names the patterns that were removed and added, as the end of a sentence.
func describeGlobs(before, after []string) (text string) {
	without := func(list, others []string) []string {
		return slices.DeleteFunc(slices.Clone(list), func(pattern string) bool { return slices.Contains(others, pattern) })
	}
	if removed := without(before, after); len(removed) > 0 {
		text += "; removed " + diag.Some(removed)
	}
	if added := without(after, before); len(added) > 0 {
		text += "; added " + diag.Some(added)
	}
	return text
}

// repairGlobs tries the smallest change first: it drops the patterns that do harm, and then adds
// or excludes folders by name. If that is not enough, it lists every member by name.
func (a *adapter) repairGlobs(globs []string) []string {
	missing, extra := a.compareMembers(a.Target, globs)
	globs = slices.DeleteFunc(slices.Clone(globs), func(text string) bool {
		switch pattern := glob.Parse(text); {
		case a.misreads(a.Target, text):
			return true
		case pattern.Negated:
			return slices.ContainsFunc(missing, pattern.Matches)
		default:
			return pattern.IsLiteral() && slices.Contains(extra, pattern.Text)
		}
	})
	missing, extra = a.compareMembers(a.Target, globs)
	globs = append(globs, missing...)
	for _, dir := range extra {
		globs = append(globs, "!"+dir)
	}
	if !a.findsMembers(a.Target, globs) {
		globs, _ = a.compareMembers(a.Target, nil)
	}
	return globs
}

// inWorkspaces returns the path of a key inside "workspaces" if that is an object, and else the other key.
func (a *adapter) inWorkspaces(key, otherwise string) []string {
	if a.Settings.WorkspacesForm == "object" {
		return []string{"workspaces", key}
	}
	return []string{otherwise}
}

// findsMembers reports whether a Bun finds exactly the members with the globs.
func (a *adapter) findsMembers(target release.Target, globs []string) bool {
	if slices.ContainsFunc(globs, func(text string) bool { return a.misreads(target, text) }) {
		return false
	}
	missing, extra := a.compareMembers(target, globs)
	return len(missing) == 0 && len(extra) == 0
}

// misreads reports whether a pattern makes a Bun fail, or find folders that compareMembers does not see.
func (a *adapter) misreads(target release.Target, text string) bool {
	switch pattern := glob.Parse(text); {
	case pattern.IsLiteral() && !pattern.Negated: // Bun refuses a name without a package.json
		return a.Packages.Get("workspace:"+pattern.Text) == nil
	case !target.ReadsGlob(text):
		return true
	case pattern.Negated && target.IsOld():
		return slices.ContainsFunc(release.StrayGlob(pattern).Expand(a.Root), a.isStray)
	}
	return false
}

// isStray reports whether a folder has a package.json and is not a member.
func (a *adapter) isStray(dir string) bool {
	_, err := os.Stat(filepath.Join(a.Root, dir, "package.json"))
	return err == nil && !a.isMember(a.Packages.Get("workspace:"+dir))
}

// compareMembers returns the members that a Bun would not find with the globs, and the other folders that it would.
func (a *adapter) compareMembers(target release.Target, globs []string) (missing, extra []string) {
	finds := target.WorkspaceMatcher(globs)
	for _, p := range a.Packages.All {
		if p.Workspace == nil || p == a.root {
			continue
		}
		// Bun 1.5 passes over a package.json without a name. An excluded one may be invalid instead.
		isPassedOver := p.Name == "" && !target.IsOld() && p.Workspace.Skipped != "excluded"
		switch isMember, isFound := a.isMember(p), finds(p.Dir()); {
		case isMember && !isFound:
			missing = append(missing, p.Dir())
		case !isMember && isFound && !isPassedOver:
			extra = append(extra, p.Dir())
		}
	}
	return missing, extra
}

func (a *adapter) isMember(p *stream.Package) bool { return p != nil && a.byName[p.Name] == p }
