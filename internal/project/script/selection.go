package script

import (
	"cmp"
	"slices"
	"strings"

	"yarn2bun/internal/base/glob"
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
			return flags, nil, refuse("takes its workspaces from a variable", "write `bun run --filter PATTERN SCRIPT`")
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

func matchesAny(patterns []string, w *Workspace) bool {
	return slices.ContainsFunc(patterns, func(text string) bool {
		pattern := glob.Picomatch.Parse(text)
		return pattern.Matches(w.Name) != pattern.Negated || pattern.Matches(w.Path) != pattern.Negated
	})
}

// candidates returns the workspaces that the flags choose, in Yarn's order. current is nil if it is not known.
func (p *Project) candidates(flags foreach, current *Workspace) ([]*Workspace, bool) {
	chosen := []*Workspace{current}
	switch {
	case len(flags.from) > 0:
		chosen = slices.DeleteFunc(p.active(), func(w *Workspace) bool { return !matchesAny(flags.from, w) })
	case flags.all:
		chosen = p.active()
	case current == nil:
		return nil, false
	}
	if flags.recursive {
		chosen = p.withDependencies(chosen, true)
	} else if !flags.all {
		chosen = p.withChildren(chosen)
	}
	chosen = slices.DeleteFunc(chosen, func(w *Workspace) bool {
		isIncluded := len(flags.include) == 0 || matchesAny(flags.include, w)
		return !isIncluded || matchesAny(flags.exclude, w) || flags.noPrivate && w.IsPrivate
	})
	switch {
	case !p.isBeforeYarn4():
		slices.SortStableFunc(chosen, func(a, b *Workspace) int { return localeCompare(a.Name, b.Name) })
	case !flags.recursive:
		slices.SortStableFunc(chosen, func(a, b *Workspace) int { return cmp.Compare(a.Path, b.Path) })
	}
	return chosen, true
}

// withChildren returns the workspaces and those that their "workspaces" fields lead to.
func (p *Project) withChildren(parents []*Workspace) []*Workspace {
	return slices.DeleteFunc(p.active(), func(w *Workspace) bool {
		return !slices.ContainsFunc(parents, func(parent *Workspace) bool {
			isBelow := len(parent.Globs) > 0 && strings.HasPrefix(w.Path, parent.Path+"/")
			return parent == w || parent.Path == "." || isBelow
		})
	})
}

// withDependencies returns the workspaces and all that they depend on.
func (p *Project) withDependencies(start []*Workspace, withDev bool) []*Workspace {
	all := slices.Clone(start)
	for i := 0; i < len(all); i++ {
		for _, dependency := range p.dependenciesOf(all[i], withDev) {
			if !slices.Contains(all, dependency) {
				all = append(all, dependency)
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
	awaited := map[*Workspace][]*Workspace{}
	for _, w := range workspaces {
		awaited[w] = waitsFor(w)
	}
	isPending := func(w *Workspace) bool {
		_, ok := awaited[w]
		return ok
	}
	var ordered []*Workspace
	for range workspaces {
		next := slices.IndexFunc(workspaces, func(w *Workspace) bool {
			return isPending(w) && !slices.ContainsFunc(awaited[w], isPending)
		})
		if next < 0 {
			return nil, false
		}
		ordered = append(ordered, workspaces[next])
		delete(awaited, workspaces[next])
	}
	return ordered, true
}

// classicOrder returns the members as Yarn v1 lists them: by the first pattern that matches, and then by path.
func (p *Project) classicOrder() []*Workspace {
	root := p.WorkspaceAt(".")
	members := slices.DeleteFunc(p.active(), func(w *Workspace) bool { return w == root })
	slices.SortStableFunc(members, func(a, b *Workspace) int {
		byPattern := cmp.Compare(patternsOf(root, a)[0], patternsOf(root, b)[0])
		return cmp.Or(byPattern, localeCompare(a.Path+"/", b.Path+"/"))
	})
	return members
}

// patternsOf returns the indexes of the root's patterns that match a member, and then -1.
func patternsOf(root, member *Workspace) []int {
	var indexes []int
	for i, text := range root.Globs {
		if pattern := glob.Parse(text); !pattern.Negated && pattern.Matches(member.Path) {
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
