package script

import (
	"slices"
	"strings"

	"yarn2bun/internal/base/wordlist"
	"yarn2bun/internal/project/finding"
)

// A call is one call of Yarn, as far as its words have been read.
type call struct {
	*translator
	// Project is the one that the call is read for. It is moved.
	*Project
	site
	// start is the offset of the call in the text.
	start    int
	where    location
	isSilent bool
	// isRepeated means that the call is one of several that share their arguments, each in another workspace.
	isRepeated bool
	// saysRun means that the call has `run`, so that a name after it is none of Yarn's commands.
	saysRun bool
}

// A location is the folder that Yarn or a command works in.
type location struct {
	// folder is "" if it is not known.
	folder string
	// isHere means that it is the shell's own.
	isHere bool
	// written, if set, is the word that names it.
	written *word
}

// A plan is the commands that replace a call. They run one after the other, and have the same arguments.
type plan struct {
	steps    []step
	installs bool
	reason   string
	// onlyTidies means that the steps after the first need none of the call's variables.
	onlyTidies bool
}

// isPlain reports whether the plan is one command that any shell, or none, reads alike.
func (p plan) isPlain() bool {
	isSpecial := func(w word) bool { return w.spelling != "" || w.isMade() && needsQuotes(w.value) }
	first := p.steps[0].words()
	needsUnix := slices.ContainsFunc(p.steps[0].command, func(w word) bool {
		return w.isMade() && wordlist.Among(w.value, "env sh which rm mkdir")
	})
	return len(p.steps) == 1 && !needsUnix && !slices.ContainsFunc(first, isSpecial)
}

// A step is one command of a plan.
type step struct {
	command []word
	// arguments are those that Yarn passed on.
	arguments []word
}

func (s step) words() []word { return slices.Concat(s.command, s.arguments) }

func planOf(command, arguments []word) (plan, *refusal) {
	return plan{steps: []step{{command, arguments}}}, nil
}

// A refusal says why a call stays as it is.
type refusal = finding.Item

func refuse(cause *finding.Cause, details ...string) *refusal { return new(cause.With(details...)) }

// refuseForm refuses a call for a reason that continues "a call of yarn".
func refuseForm(why, advice string) *refusal { return refuse(finding.CallForm, why, advice) }

func refuseFlag(flag word) *refusal {
	name, _, _ := strings.Cut(flag.value, "=")
	return refuse(finding.YarnFlag, shorten(name))
}

func refuseVariable() *refusal {
	return refuse(finding.CallFromVariable, "a name", "if that is always a script or a command, write `bun run` before it")
}

func refuseUnknownFolder() *refusal {
	return refuse(finding.CallInUnknownFolder, "write `bun run --cwd FOLDER` for the workspace that it means")
}

func (c call) read(words []word) (plan, *refusal) {
	if c.isBerry() {
		return c.readBerry(words)
	}
	return c.readClassic(words)
}

// in returns the call as it is when Yarn works in a folder.
func (c call) in(folder string) call {
	if folder != c.where.folder {
		c.where = location{folder: folder, isHere: folder == c.folder}
	}
	return c
}

// under returns the call as it is after --cwd.
func (c call) under(folder word) (call, *refusal) {
	switch {
	case c.where.isHere:
		c.where = location{folder: c.folderOf(folder), written: &folder}
		c.where.isHere = c.where.folder != "" && c.where.folder == c.folder
	case folder.isFixed && joinFolder(c.where.folder, folder.value) != "":
		c = c.in(joinFolder(c.where.folder, folder.value))
	default:
		return c, refuseUnknownFolder()
	}
	return c, nil
}

// inWorkspace reads the words after `yarn workspace`.
func (c call) inWorkspace(words []word) (plan, *refusal) {
	switch {
	case len(words) == 1 && c.isScript() && c.isLast && c.depth == 0 && c.workspaceNamed(words[0].value) != nil:
		// As in "example": "yarn workspace example". Its callers complete it.
		c.trace.completes = c.workspaceNamed(words[0].value)
		command, refused := c.in(c.trace.completes.Path).bunRun()
		return plan{steps: []step{{command: command}}, reason: "a script or a command may follow, but none of Bun's own"}, refused
	case len(words) < 2:
		return plan{}, refuse(finding.CallFromVariable, "its command", "if that is always a script, write `bun run --cwd FOLDER`")
	case !words[0].isFixed:
		return c.inAnyWorkspace(words[0], words[1:])
	}
	member := c.workspaceNamed(words[0].value)
	if member == nil {
		return plan{}, refuseForm("names no workspace of this project", "write `bun run --cwd FOLDER` with the workspace's folder")
	}
	return c.in(member.Path).read(words[1:])
}

// inAnyWorkspace is `yarn workspace $NAME SCRIPT`, for a script that --filter runs as Yarn did wherever it is.
func (c call) inAnyWorkspace(member word, words []word) (plan, *refusal) {
	if words[0].is("run") && len(words) > 1 {
		words = words[1:]
	} else if c.isOwnCommand(words[0].value) {
		words = []word{{}}
	}
	name, arguments := words[0], words[1:]
	owners := where(c.owners(name.value), func(w *Workspace) bool { return !c.isRoot(w) })
	hasArguments := len(arguments) > 0 || c.translator.getsArguments(c.site)
	isUnsuited := func(w *Workspace) bool { return !c.suitsFilter(w, name.value, hasArguments) }
	if len(owners) == 0 || c.isRead || slices.ContainsFunc(owners, isUnsuited) || slices.ContainsFunc(arguments, namesYarn) {
		return plan{}, refuse(finding.CallFromVariable, "its workspace", "write `bun run --filter NAME SCRIPT`")
	}
	for _, w := range owners {
		c.noteCall(ScriptName{w.Path, name.value}, hasArguments, c.site, c.start)
	}
	return planOf(keepDashes(append(made("bun", "run", "--filter"), member, name), arguments), arguments)
}

// isOwnCommand reports whether Yarn takes a first word for one of its commands.
func (c call) isOwnCommand(name string) bool {
	if c.isBerry() {
		return wordlist.Among(name, berryCommands+" install run workspace workspaces exec node dlx add remove")
	}
	return wordlist.Among(name, classicCommands+" install run workspace workspaces exec node add remove")
}

// cwdFlag returns the words that make Bun work where Yarn did.
func (c call) cwdFlag() ([]word, *refusal) {
	switch {
	case c.where.isHere:
		return nil, nil
	case c.where.written != nil:
		return append(made("--cwd"), *c.where.written), nil
	}
	if folder, ok := c.pathTo(c.where.folder); ok {
		return append(made("--cwd"), folder), nil
	}
	return nil, refuseUnknownFolder()
}

// bun returns `bun COMMAND`, in the folder of the call.
func (c call) bun(command string, rest ...word) ([]word, *refusal) {
	cwd, refused := c.cwdFlag()
	return slices.Concat(made("bun", command), cwd, rest), refused
}

// A flag is an option of Yarn with its value.
type flag struct {
	word
	name     string
	argument *word
}

// cutFlag takes the flag that words start with. Those in valued have their value in the next word, or after "=".
func cutFlag(words []word, valued ...string) (flag, []word) {
	first := words[0]
	name, _, hasValue := strings.Cut(first.fixedPrefix(), "=")
	f := flag{word: first, name: name}
	switch {
	case hasValue:
		value := valueAfter(first, len(name)+1)
		f.argument = &value
	case !first.isFixed:
		f.name = first.value
	case slices.Contains(valued, name) && len(words) > 1:
		f.argument = &words[1]
		return f, words[2:]
	}
	return f, words[1:]
}

// valueAfter returns the rest of a word as a word of its own.
func valueAfter(w word, at int) word {
	rest := w.from(at)
	if w.isFixed {
		return made(rest.value)[0]
	}
	if before := w.bytes[at-1]; before.quote == 0 {
		rest.start = before.end
	} else {
		rest.spelling = `"` + rest.value + `"`
	}
	return rest
}
