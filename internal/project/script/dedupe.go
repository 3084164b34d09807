package script

import (
	"maps"
	"slices"
	"strings"

	"yarn2bun/internal/base/wordlist"
	"yarn2bun/internal/project/finding"
	"yarn2bun/pkg/model"
)

// deduplicate is the command of yarn-deduplicate, whose job Bun 1.5 does itself.
func (t *translator) deduplicate(words []word) ([]word, bool) {
	if packageName(commandName(words[0].value)) != "yarn-deduplicate" {
		return nil, false
	}
	command := made("bun", "dedupe")
	for i, w := range words[1:] {
		switch {
		case wordlist.Among(w.value, "-f --fail -l --list"):
			command = made("bun", "dedupe", "--check")
		case !wordlist.Among(w.value, "yarn.lock ./yarn.lock -s --strategy") && !wordlist.Among(words[i].value, "-s --strategy"):
			return nil, false
		}
	}
	isInInstall := t.runsAtInstall[t.script()] || t.isFileOfInstall()
	if t.Target.IsOld() || isInInstall || !areAllMoved(t.projectsHere()) {
		return nil, false
	}
	t.checkDuplicates(t.projectHere(), words[0].start)
	return command, true
}

// checkDuplicates lists a call of `bun dedupe` that will find work. Yarn only moves a range up to another locked
// version, and Bun also moves it down.
func (t *translator) checkDuplicates(p *Project, at int) {
	if name := p.duplicate(); name != "" && !t.at.IsDocument {
		t.leave(at, finding.DedupeDiffers, name)
	}
}

// duplicate returns the first name that is locked in a version without which each of its ranges still has one.
func (p *Project) duplicate() string {
	p.duplicateOnce.Do(func() {
		ranges := p.rangesByName()
		for _, name := range slices.Sorted(maps.Keys(p.Locked)) {
			entries := p.Locked[name]
			isNeeded := func(e *model.Entry) bool {
				return slices.ContainsFunc(ranges[name], func(versions string) bool {
					fitsToo := func(other *model.Entry) bool { return other.Version != e.Version && isInRange(other.Version, versions) }
					return isInRange(e.Version, versions) && !slices.ContainsFunc(entries, fitsToo)
				})
			}
			isSpare := func(e *model.Entry) bool {
				isWanted := slices.ContainsFunc(ranges[name], func(versions string) bool { return isInRange(e.Version, versions) })
				return isWanted && !isNeeded(e)
			}
			if len(entries) > 1 && slices.ContainsFunc(entries, isSpare) {
				p.firstDuplicate = name
				return
			}
		}
	})
	return p.firstDuplicate
}

// rangesByName returns the ranges that the workspaces and the locked packages have for each name, without repeats.
func (p *Project) rangesByName() map[string][]string {
	ranges := map[string][]string{}
	add := func(dependencies model.Pairs) {
		for _, d := range dependencies {
			if versions := strings.TrimPrefix(d.Value, "npm:"); len(p.Locked[d.Name]) > 1 && !slices.Contains(ranges[d.Name], versions) {
				ranges[d.Name] = append(ranges[d.Name], versions)
			}
		}
	}
	for _, w := range p.active() {
		add(w.declared())
	}
	for _, entries := range p.Locked {
		for _, e := range entries {
			add(slices.Concat(e.Dependencies, e.OptionalDependencies))
		}
	}
	return ranges
}
