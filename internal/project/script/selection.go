package script

import (
	"cmp"
	"slices"
	"strings"

	"yarn2bun/internal/base/glob"
	"yarn2bun/internal/project/finding"
	"yarn2bun/pkg/model"
)

// foreach has the flags of `yarn workspaces foreach`. Its zero value is what Yarn v1's `workspaces run` does.
type foreach struct {
	all, recursive, noPrivate   bool
	parallel                    bool
	topological, topologicalDev bool
	from, include, exclude      []string
}

// cutForeachFlags reads the flags, and returns the command after them.
func cutForeachFlags(words []word) (flags foreach, rest []word, refused *refusal) {
	isOneJob := false
	for len(words) > 0 && words[0].isFlag() {
		words = slices.Concat(splitLetters(words[0]), words[1:])
		var f flag
		f, words = cutFlag(words, "--from", "--include", "--exclude", "-j", "--jobs")
		if f.argument != nil && !f.argument.isFixed && f.name != "-j" && f.name != "--jobs" {
			return flags, nil, refuse(finding.CallFromVariable, "its workspaces", "write `bun run --filter PATTERN SCRIPT`")
		}
		switch f.name {
		case "-A", "--all":
			flags.all = true
		case "-R", "--recursive":
			flags.recursive = true
		case "--no-private":
			flags.noPrivate = true
		case "-p", "--parallel":
			flags.parallel = true
		case "-t", "--topological":
			flags.topological = true
		case "--topological-dev":
			flags.topological, flags.topologicalDev = true, true
		case "-j", "--jobs":
			isOneJob = f.argument != nil && f.argument.is("1")
		case "-W", "--worktree", "-v", "--verbose", "--no-verbose", "-i", "--interlaced", "--":
		default:
			if !flags.addPattern(f) {
				return flags, nil, refuseFlag(f.word)
			}
		}
	}
	flags.parallel = flags.parallel && !isOneJob
	return flags, words, nil
}

// splitLetters returns the flags in a word such as -Apt, or -j4.
func splitLetters(w word) []word {
	if !w.isFixed || len(w.value) <= 2 || w.value[1] == '-' {
		return []word{w}
	}
	letters, jobs, hasJobs := strings.Cut(w.value[1:], "j")
	var flags []string
	for _, letter := range letters {
		flags = append(flags, "-"+string(letter))
	}
	if hasJobs {
		flags = append(flags, strings.TrimSuffix("-j="+strings.TrimPrefix(jobs, "="), "="))
	}
	return made(flags...)
}

func (f *foreach) addPattern(from flag) bool {
	if from.argument == nil {
		return false
	}
	switch pattern := from.argument.value; from.name {
	case "--from":
		f.from = append(f.from, pattern)
	case "--include":
		f.include = append(f.include, pattern)
	case "--exclude":
		f.exclude = append(f.exclude, pattern)
	default:
		return false
	}
	return true
}

func (p *Project) matchesAny(patterns []string, w *Workspace) bool {
	return slices.ContainsFunc(patterns, func(text string) bool {
		pattern := glob.Picomatch.Parse(text)
		return pattern.Matches(w.Name) != pattern.Negated || pattern.Matches(p.inside(w)) != pattern.Negated
	})
}

// candidates returns the workspaces that the flags choose, in Yarn's order. current is nil if it is not known.
func (p *Project) candidates(flags foreach, current *Workspace) ([]*Workspace, bool) {
	chosen := []*Workspace{current}
	switch {
	case len(flags.from) > 0:
		chosen = where(p.active(), func(w *Workspace) bool { return p.matchesAny(flags.from, w) })
	case flags.all:
		chosen = slices.Clone(p.active())
	case current == nil:
		return nil, false
	}
	if flags.recursive {
		chosen = p.withDependencies(chosen, true)
	} else if !flags.all {
		chosen = p.withChildren(chosen)
	}
	chosen = slices.DeleteFunc(chosen, func(w *Workspace) bool {
		isIncluded := len(flags.include) == 0 || p.matchesAny(flags.include, w)
		return !isIncluded || p.matchesAny(flags.exclude, w) || flags.noPrivate && w.IsPrivate
	})
	switch {
	case !p.isBeforeYarn4():
		slices.SortStableFunc(chosen, func(a, b *Workspace) int { return localeCompare(a.Name, b.Name) })
	case !flags.recursive:
		slices.SortStableFunc(chosen, func(a, b *Workspace) int { return cmp.Compare(p.inside(a), p.inside(b)) })
	}
	return chosen, true
}

// withChildren returns the workspaces and those that their "workspaces" fields lead to.
func (p *Project) withChildren(parents []*Workspace) []*Workspace {
	isParent := setOf(parents)
	withMembers := where(parents, func(w *Workspace) bool { return len(w.Globs) > 0 })
	return where(p.active(), func(w *Workspace) bool {
		isAbove := func(parent *Workspace) bool { return strings.HasPrefix(w.Path, parent.Path+"/") }
		return isParent[w] || isParent[p.root()] || slices.ContainsFunc(withMembers, isAbove)
	})
}

// withDependencies returns the workspaces and all that they depend on.
func (p *Project) withDependencies(start []*Workspace, withDev bool) []*Workspace {
	all, isIn := slices.Clone(start), setOf(start)
	for i := 0; i < len(all); i++ {
		for _, dependency := range p.dependenciesOf(all[i], withDev) {
			if !isIn[dependency] {
				all, isIn[dependency] = append(all, dependency), true
			}
		}
	}
	return all
}

// dependenciesOf returns the workspaces that Yarn links for the dependencies of one.
func (p *Project) dependenciesOf(w *Workspace, withDev bool) []*Workspace {
	declared := slices.Concat(w.Dependencies, w.OptionalDependencies)
	if withDev {
		declared = w.declared()
	}
	var members []*Workspace
	for _, dependency := range declared {
		if member := p.workspaceNamed(dependency.Name); member != nil && isLinked(dependency, member) {
			members = append(members, member)
		}
	}
	return members
}

func isLinked(dependency model.Pair, member *Workspace) bool {
	return strings.HasPrefix(dependency.Value, "workspace:") || dependency.Value == "*" ||
		isInRange(member.Version, strings.TrimPrefix(dependency.Value, "npm:"))
}

// inOrder returns the workspaces as Berry runs them one at a time: each time the first that waits for no other.
// It reports false if they wait for each other.
func inOrder(workspaces []*Workspace, waitsFor func(*Workspace) []*Workspace) ([]*Workspace, bool) {
	isAmongThem, waiting := setOf(workspaces), map[*Workspace][]int{}
	awaited := make([]int, len(workspaces))
	var ready []int // indexes, in order
	for i, w := range workspaces {
		for _, other := range waitsFor(w) {
			if isAmongThem[other] {
				waiting[other] = append(waiting[other], i)
				awaited[i]++
			}
		}
		if awaited[i] == 0 {
			ready = append(ready, i)
		}
	}
	var ordered []*Workspace
	for len(ready) > 0 {
		next := workspaces[ready[0]]
		ordered, ready = append(ordered, next), ready[1:]
		for _, i := range waiting[next] {
			if awaited[i]--; awaited[i] == 0 {
				at, _ := slices.BinarySearch(ready, i)
				ready = slices.Insert(ready, at, i)
			}
		}
	}
	return ordered, len(ordered) == len(workspaces)
}

// classicOrder returns the members as Yarn v1 lists them: by the first pattern that matches, and then by path.
func (p *Project) classicOrder() []*Workspace {
	members := where(p.active(), func(w *Workspace) bool { return !p.isRoot(w) })
	first := make(map[*Workspace]int, len(members))
	for _, w := range members {
		first[w] = p.patternsOf(w)[0]
	}
	slices.SortStableFunc(members, func(a, b *Workspace) int {
		return cmp.Or(cmp.Compare(first[a], first[b]), localeCompare(a.Path+"/", b.Path+"/"))
	})
	return members
}

// patternsOf returns the indexes of the root's patterns that match a member, and then -1.
func (p *Project) patternsOf(member *Workspace) []int {
	var indexes []int
	folder := p.inside(member)
	for i, pattern := range p.names().patterns {
		if !pattern.Negated && pattern.Matches(folder) {
			indexes = append(indexes, i)
		}
	}
	return append(indexes, -1)
}

// localeCompare orders ASCII names as JavaScript's method of that name does: marks, digits, letters of either case.
func localeCompare(a, b string) int {
	const marks = " _-,;:!?.'\"()[]{}@*/\\&#%`^+<=>|~$"
	rank := func(r rune) rune {
		if i := strings.IndexRune(marks, r); i >= 0 {
			return rune(i + 1)
		}
		return r
	}
	return cmp.Or(cmp.Compare(strings.Map(rank, strings.ToLower(a)), strings.Map(rank, strings.ToLower(b))), cmp.Compare(b, a))
}
