package script

import (
	"cmp"
	"slices"
	"strings"

	"yarn2bun/internal/base/glob"
	"yarn2bun/internal/base/wordlist"
	"yarn2bun/internal/bun/release"
	"yarn2bun/internal/project/finding"
)

// foreach reads the words after `yarn workspaces foreach`.
func (c call) foreach(words []word) (plan, *refusal) {
	flags, words, refused := cutForeachFlags(words)
	if refused != nil {
		return plan{}, refused
	}
	current := c.packageAround(c.where.folder)
	if len(words) == 0 || current != nil && !c.isWorkspace(current) {
		return plan{}, refuseForeach("is not known to run in this project")
	}
	chosen, ok := c.candidates(flags, current)
	if !ok {
		return plan{}, refuseUnknownFolder()
	}
	switch words[0].value {
	case "run":
		if chosen, refused = c.ableToRun(chosen, current, words[1:]); refused != nil {
			return plan{}, refused
		}
	case "exec", "node", "dlx", "pack":
	default:
		if len(words) < 2 || !words[0].is("npm") || !words[1].is("publish") {
			return plan{}, c.refuseCommand(words)
		}
	}
	if flags.topological {
		chosen, ok = inOrder(chosen, func(w *Workspace) []*Workspace { return c.dependenciesOf(w, flags.topologicalDev) })
		if !ok {
			return plan{}, refuseForeach("meets workspaces that depend on each other")
		}
	}
	return c.inEach(chosen, words, flags)
}

func refuseForeach(why string) *refusal {
	return refuse(finding.WorkspaceLoop, why, "write it with `bun run --filter PATTERN SCRIPT`")
}

// ableToRun drops the workspaces that Berry skips: those without the script, and the one whose script is calling.
func (c call) ableToRun(chosen []*Workspace, current *Workspace, words []word) ([]*Workspace, *refusal) {
	_, words, refused := c.cutRunFlags(words)
	if refused != nil || len(words) == 0 || !words[0].isFixed {
		return nil, cmp.Or(refused, refuseVariable())
	}
	name := words[0].value
	isGlobal := strings.Contains(name, ":") && len(c.owners(name)) == 1
	return slices.DeleteFunc(chosen, func(w *Workspace) bool {
		isCalling := w == current && name == c.at.Script
		hasCommand := !c.isBeforeYarn4() && c.hasCommand(w, name)
		return isCalling || !w.hasScript(name) && !isGlobal && !hasCommand
	}), nil
}

// inEach runs a command of Yarn in each of the workspaces, which are in an order that Yarn might have taken.
//
// Bun's own ways to run a script in many workspaces each differ from Yarn's in order, in arguments or in variables.
// One of them is chosen only where the difference cannot show. Otherwise the workspaces are named one by one.
func (c call) inEach(workspaces []*Workspace, words []word, flags foreach) (plan, *refusal) {
	if len(workspaces) == 0 {
		return plan{}, refuse(finding.WorkspaceLoop, "finds none to run in", "remove it, or write `bun run --workspaces --if-present SCRIPT`")
	}
	c.isRepeated = len(workspaces) > 1
	chain := plan{reason: "the workspaces are named to keep Yarn's choice and order; add any new one here"}
	var refused *refusal
	for _, w := range workspaces {
		one, refusedHere := c.in(w.Path).read(words)
		if refused = cmp.Or(refused, refusedHere); refusedHere == nil {
			chain.steps = append(chain.steps, one.steps...)
		}
	}
	if refused != nil {
		return plan{}, refused
	}
	// Berry runs a script such as build:all, which only one workspace has, once for each of them.
	isSame := func(a, b step) bool { return slices.Equal(values(a.words()), values(b.words())) }
	if once := slices.CompactFunc(slices.Clone(chain.steps), isSame); len(once) == 1 {
		return plan{steps: once}, nil
	}
	if command, ok := c.publishAtOnce(workspaces, chain.steps); ok {
		return planOf(command, nil)
	}
	if command, ok := c.atOnce(workspaces, words, flags, chain.steps[0].arguments); ok {
		return planOf(command, chain.steps[0].arguments)
	}
	isOrderFree := c.isRepeated && flags.parallel && !flags.topological
	if isOrderFree && mayNeverEnd(workspaces, words) {
		const why = "starts commands side by side in a way that this Bun cannot"
		return plan{}, refuse(finding.WorkspaceLoop, why, "run them with a tool such as concurrently")
	}
	if i := slices.Index(workspaces, c.root()); i >= 0 && len(chain.steps) == len(workspaces) {
		chain = c.besideRoot(chain, i, workspaces, words, flags)
	}
	if c.isRepeated && c.isLast {
		c.trace.dropsArguments = true
	}
	return chain, nil
}

// besideRoot shortens a chain in which the root has the step at an index. No filter matches the root, so it runs before
// or after the members.
func (c call) besideRoot(chain plan, i int, workspaces []*Workspace, words []word, flags foreach) plan {
	root, members := chain.steps[i], slices.Delete(slices.Clone(workspaces), i, i+1)
	isOrderFree, isFirst := flags.parallel && !flags.topological, i == 0
	needsRoot := func(w *Workspace) bool { return slices.Contains(c.dependenciesOf(w, true), c.root()) }
	mayBeLast := isOrderFree || i == len(members) || c.isLong(members) && !slices.ContainsFunc(members, needsRoot)
	if !isFirst && !mayBeLast {
		return chain
	}
	command, ok := c.atOnce(members, words, flags, root.arguments)
	switch {
	case !ok:
		return chain
	case isFirst && !isOrderFree:
		return plan{steps: []step{root, {command, root.arguments}}}
	}
	return plan{steps: []step{{command, root.arguments}, root}}
}

// longestChain is how many commands are joined with &&, if there is another way.
const longestChain = 3

// isLong reports whether a chain for the workspaces would be harder to read and to keep up than a filter, even one
// that takes another order among those that the dependencies allow.
func (c call) isLong(workspaces []*Workspace) bool {
	return len(workspaces) > longestChain || c.at.IsDocument
}

// isOrderKept reports whether the order of the names keeps each workspace after those of its dependencies that were
// before it.
func isOrderKept(workspaces []*Workspace, waitsFor func(*Workspace) []*Workspace) bool {
	isDone := map[*Workspace]bool{}
	for _, w := range workspaces {
		if slices.ContainsFunc(waitsFor(w), func(other *Workspace) bool { return isDone[other] && other.Name > w.Name }) {
			return false
		}
		isDone[w] = true
	}
	return true
}

// atOnce returns one command of Bun that runs a script in the workspaces, if there is one that does as Yarn did.
func (c call) atOnce(workspaces []*Workspace, words []word, flags foreach, arguments []word) ([]word, bool) {
	if len(words) < 2 || !words[0].is("run") || len(workspaces) < 2 || c.isRead {
		return nil, false
	}
	name := words[1]
	hasArguments := len(arguments) > 0 || c.translator.getsArguments(c.site)
	if slices.ContainsFunc(workspaces, func(w *Workspace) bool { return !c.suitsFilter(w, name.value, hasArguments) }) {
		return nil, false
	}
	filters, isByName := c.filters(workspaces, name.value, flags)
	chosen := setOf(workspaces)
	waits := func(w *Workspace) []*Workspace { return c.declaredAmong(w, chosen) }
	areIndependent := !slices.ContainsFunc(workspaces, func(w *Workspace) bool { return len(waits(w)) > 0 })
	_, haveOrder := inOrder(workspaces, waits)
	// --parallel and --sequential came with Bun 1.3, pass no arguments, and ignore dependencies.
	hasModes := c.Target != release.V12 && !hasArguments
	isSorted := slices.IsSortedFunc(workspaces, func(a, b *Workspace) int { return cmp.Compare(a.Name, b.Name) })

	// A list of folders in Yarn v1's "workspaces" may be there to give the order.
	isListedInOrder := !c.isBerry() && len(c.root().Globs) > 1 && slices.ContainsFunc(c.root().Globs, func(text string) bool {
		return !strings.Contains(text, "*")
	})
	mayReorder := c.isLong(workspaces) && (!isListedInOrder || !areIndependent)

	var mode []word
	switch {
	case flags.parallel && flags.topological && (areIndependent || haveOrder && !c.Target.IsOld()):
	case flags.parallel && !flags.topological && hasModes:
		mode = made("--parallel", "--no-exit-on-error")
	case flags.parallel && !flags.topological && (areIndependent || !mayNeverEnd(workspaces, words)):
	case !flags.parallel && hasModes && isSorted && (!isByName || c.isLong(workspaces)):
		mode = made("--sequential")
	case !flags.parallel && hasModes && mayReorder && isOrderKept(workspaces, waits):
		mode = made("--sequential")
	case !flags.parallel && mayReorder && haveOrder && !c.Target.IsOld() && isBuild(name.value), c.at.IsDocument:
	default:
		return nil, false
	}
	if len(mode) > 0 && c.isLast {
		c.trace.dropsArguments = true
	}
	return keepDashes(slices.Concat(made("bun", "run"), mode, filters, []word{name}), arguments), true
}

// isBuild reports whether a script's name shows that it only makes files, so that it may run beside others of its kind.
func isBuild(script string) bool {
	first, _, _ := strings.Cut(script, ":")
	return wordlist.Among(first, "build compile bundle clean codegen generate types typecheck lint prepare")
}

// suitsFilter reports whether --filter runs a workspace's script as `bun run` in its folder would.
func (c call) suitsFilter(w *Workspace, script string, hasArguments bool) bool {
	text := w.scriptText(script)
	if c.isRoot(w) || w.Name == "" || text == "" || c.NewName(w, script) != script || strings.ContainsAny(script, "*") {
		return false
	}
	if c.onlyBunRunsAtInstall(w, script) && c.runsAtInstall[c.script()] {
		return false // with the install's variables, the script's guard would skip it
	}
	readsVariables := slices.ContainsFunc([]string{"npm_package_", "npm_lifecycle_", "INIT_CWD"}, func(name string) bool {
		return strings.Contains(text, name)
	})
	hooksGetArguments := hasArguments && !c.isBerry() && (w.hasScript("pre"+script) || w.hasScript("post"+script))
	// Bun runs a script once for each of the root's patterns. An edit adds one for a member that only another member lists.
	isMatchedOnce := len(c.patternsOf(w)) <= 2
	return !readsVariables && !hooksGetArguments && isMatchedOnce
}

// filters returns the flags that make Bun choose exactly these workspaces, and whether they name each one.
func (c call) filters(chosen []*Workspace, script string, flags foreach) (filters []word, isByName bool) {
	// Bun also counts the members that Yarn skipped.
	owners := slices.DeleteFunc(slices.Clone(c.Workspaces), func(w *Workspace) bool {
		return c.isRoot(w) || !w.hasScript(script)
	})
	if len(owners) == len(chosen) {
		if c.isBerry() {
			return made("--workspaces", "--if-present"), false
		}
		return made("--workspaces"), false
	}
	include := flags.include
	if len(include) == 0 {
		include = []string{"*"}
	}
	matched := slices.DeleteFunc(slices.Clone(owners), func(w *Workspace) bool {
		return !bunMatches(include, w.Name) || bunMatches(flags.exclude, w.Name)
	})
	chosenSet := setOf(chosen)
	isChosen := func(w *Workspace) bool { return chosenSet[w] }
	isSame := len(matched) == len(chosen) && len(slices.DeleteFunc(matched, isChosen)) == 0
	areSimple := !strings.ContainsAny(strings.Join(slices.Concat(include, flags.exclude), ""), "{}[]()!?.\\")
	if isSame && areSimple && (len(flags.exclude) == 0 || !c.Target.IsOld()) { // only Bun 1.5 knows "!"
		for _, pattern := range include {
			filters = append(filters, made("--filter", pattern)...)
		}
		for _, pattern := range flags.exclude {
			filters = append(filters, made("--filter", "!"+pattern)...)
		}
		return filters, false
	}
	others := slices.DeleteFunc(owners, isChosen)
	areNamed := !slices.ContainsFunc(others, func(w *Workspace) bool { return w.Name == "" })
	if areNamed && len(others)+1 < len(chosen) && !c.Target.IsOld() {
		filters = made("--filter", "*")
		for _, w := range others {
			filters = append(filters, made("--filter", "!"+w.Name)...)
		}
		return filters, false
	}
	for _, w := range chosen {
		filters = append(filters, made("--filter", w.Name)...)
	}
	return filters, true
}

func bunMatches(patterns []string, name string) bool {
	return slices.ContainsFunc(patterns, func(pattern string) bool {
		return glob.MatchesPlain(pattern, name) || pattern == "*"
	})
}

// declaredAmong returns those of the workspaces that one names in any group, for which Bun may make it wait.
func (p *Project) declaredAmong(w *Workspace, workspaces map[*Workspace]bool) (declared []*Workspace) {
	for _, dependency := range slices.Concat(w.declared(), w.PeerDependencies) {
		if other := p.workspaceNamed(dependency.Name); workspaces[other] {
			declared = append(declared, other)
		}
	}
	return declared
}

// mayNeverEnd reports whether a command looks like a server or a watcher, for which nothing must wait.
func mayNeverEnd(workspaces []*Workspace, words []word) bool {
	texts := values(words)
	for _, w := range workspaces {
		for _, name := range values(words) {
			texts = append(texts, w.scriptText(name))
		}
	}
	isSeparator := func(r rune) bool { return r < 'a' || r > 'z' }
	return slices.ContainsFunc(strings.FieldsFunc(strings.Join(texts, " "), isSeparator), func(part string) bool {
		return slices.Contains([]string{"dev", "develop", "start", "serve", "server", "watch", "w", "nodemon", "preview"}, part)
	})
}
