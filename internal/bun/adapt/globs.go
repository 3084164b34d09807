package adapt

import (
	"os"
	"path/filepath"
	"slices"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/base/glob"
	"yarn2bun/internal/base/jsonio"
	"yarn2bun/internal/bun/release"
)

// listMembers makes the root's globs find for Bun the members that Yarn had.
func listMembers(p *project) (f findings) {
	globs := p.root.Workspace.Globs
	if !p.findsMembers(p.Target, globs) {
		repaired := p.repairGlobs(globs)
		reason := "Bun would find other workspaces than Yarn did, or fail on a folder that is not there" + describeGlobs(globs, repaired)
		globs = repaired
		f.set(rootManifest, p.inWorkspaces("packages", "workspaces"), string(jsonio.AppendTexts(nil, globs)), reason)
	}
	if !p.findsMembers(release.V12, globs) {
		f.noteTooNew("they find other workspaces")
	}
	return f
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
func (p *project) repairGlobs(globs []string) []string {
	missing, extra := p.compareMembers(p.Target, globs)
	globs = slices.DeleteFunc(slices.Clone(globs), func(text string) bool {
		switch pattern := glob.Parse(text); {
		case p.misreads(p.Target, text):
			return true
		case pattern.Negated:
			return slices.ContainsFunc(missing, pattern.Matches)
		default:
			return pattern.IsLiteral() && slices.Contains(extra, pattern.Text)
		}
	})
	missing, extra = p.compareMembers(p.Target, globs)
	globs = append(globs, missing...)
	for _, dir := range extra {
		globs = append(globs, "!"+dir)
	}
	if !p.findsMembers(p.Target, globs) {
		globs, _ = p.compareMembers(p.Target, nil)
	}
	return globs
}

// findsMembers reports whether a Bun finds exactly the members with the globs.
func (p *project) findsMembers(target release.Target, globs []string) bool {
	if slices.ContainsFunc(globs, func(text string) bool { return p.misreads(target, text) }) {
		return false
	}
	missing, extra := p.compareMembers(target, globs)
	return len(missing) == 0 && len(extra) == 0
}

// misreads reports whether a pattern makes a Bun fail, or find folders that compareMembers does not see.
func (p *project) misreads(target release.Target, text string) bool {
	switch pattern := glob.Parse(text); {
	case pattern.IsLiteral() && !pattern.Negated: // Bun refuses a name without a package.json
		return p.Graph.WorkspaceAt(pattern.Text) == nil
	case !target.ReadsGlob(text):
		return true
	case pattern.Negated && target.IsOld():
		return slices.ContainsFunc(release.StrayGlob(pattern).Expand(p.Dir), p.isStray)
	}
	return false
}

// isStray reports whether a folder has a package.json and is not a member.
func (p *project) isStray(dir string) bool {
	_, err := os.Stat(filepath.Join(p.Dir, dir, "package.json"))
	return err == nil && !p.isMember(p.Graph.WorkspaceAt(dir))
}

// compareMembers returns the members that a Bun would not find with the globs, and the other folders that it would.
func (p *project) compareMembers(target release.Target, globs []string) (missing, extra []string) {
	finds := target.WorkspaceMatcher(globs)
	for i := range p.Graph.Workspaces {
		w := &p.Graph.Packages[i]
		if w == p.root {
			continue
		}
		// Bun 1.5 passes over a package.json without a name. An excluded one may be invalid instead.
		isPassedOver := w.Name == "" && !target.IsOld() && w.Workspace.Skipped != "excluded"
		switch isMember, isFound := p.isMember(w), finds(w.Dir()); {
		case isMember && !isFound:
			missing = append(missing, w.Dir())
		case !isMember && isFound && !isPassedOver:
			extra = append(extra, w.Dir())
		}
	}
	return missing, extra
}
