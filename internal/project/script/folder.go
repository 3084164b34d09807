package script

import (
	"cmp"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"yarn2bun/internal/base/glob"

	"mvdan.cc/sh/v3/syntax"
)

// A position is the shell's working folder at one point of the text.
type position struct {
	// folder is relative to the top, and "" if it is not known.
	folder string
	// likely is the folder that it is most likely in, if that is not known. It is "" before any cd, and may be anywhere.
	likely string
	// hasMoved means that it may not be the one where the text started.
	hasMoved bool
	// previous is where `cd -` leads, and pushed where popd does.
	previous string
	pushed   *position
	// isUnreachable means that the shell does not get here, as after exit.
	isUnreachable bool
	environment
}

// or returns what is known if the shell is at one of two positions.
func (p position) or(other position) position {
	switch {
	case p.isUnreachable:
		return other
	case other.isUnreachable || p == other:
		return p
	}
	p.environment = p.environment.or(other.environment)
	if other.environment = p.environment; p == other {
		return p
	}
	if p.folder == other.folder && p.likely == other.likely {
		return position{folder: p.folder, likely: p.likely, hasMoved: p.hasMoved || other.hasMoved, environment: p.environment}
	}
	return position{likely: anywhere, hasMoved: true, environment: p.environment}
}

func (t *translator) moveTo(folder string) {
	t.previous, t.folder, t.hasMoved = t.folder, folder, true
}

// builtin follows the commands that change the position, and reports whether this is one.
func (t *translator) builtin(nodes []*syntax.Word, words []word) (outcome, bool) {
	never := position{isUnreachable: true}
	switch name := cmp.Or(t.folderCommand(words[0].value), words[0].value); name {
	case "cd", "pushd":
		if before := t.position; name == "pushd" {
			t.pushed = &before
		}
		likely := t.likelyFolder(words[len(words)-1])
		if t.moveTo(t.destination(nodes[1:])); t.folder != "" {
			likely = ""
		}
		t.likely = likely
	case "popd":
		if t.pushed != nil && len(words) == 1 {
			back := *t.pushed
			back.environment = t.environment
			t.position = back
		} else {
			t.moveTo("")
		}
	case "unset":
		for _, w := range words[1:] {
			t.setVariable(w.value, "")
		}
	case "exit", "return":
		return outcome{never, never}, true
	default:
		f, isFunction := t.functions[name]
		if isFunction && !isYarn(name) {
			t.callFunction(f, words)
		}
		return t.stays(), isFunction
	}
	return outcome{t.position, never}, true
}

// destination returns where the arguments of cd lead.
func (t *translator) destination(arguments []*syntax.Word) string {
	for len(arguments) > 1 && slices.Contains([]string{"--", "-P", "-L", "/d", "-Path"}, arguments[0].Lit()) {
		arguments = arguments[1:]
	}
	switch {
	case len(arguments) != 1:
		return ""
	case arguments[0].Lit() == "-":
		return t.previous
	}
	return t.folderOf(t.readWord(arguments[0]))
}

// folderOf returns the folder that a word names, or "" if that is not known or is outside the repository.
func (t *translator) folderOf(w word) string {
	if w.isFixed {
		if t.at.NoPOSIX && !w.isMade() && strings.Contains(t.text[w.start:w.end], `\`) {
			return joinFolder(t.folder, strings.ReplaceAll(strings.Trim(t.text[w.start:w.end], `"'`), `\`, "/"))
		}
		if strings.ContainsAny(w.value, "~*?") {
			return ""
		}
		if path.IsAbs(w.value) && t.at.Locate != nil {
			return t.at.Locate(w.value)
		}
		return joinFolder(t.folder, w.value)
	}
	end := slices.IndexFunc(w.bytes, func(b writtenByte) bool { return !b.isExpansion })
	if end < 0 {
		end = len(w.value)
	}
	rest := w.from(end)
	if rest.fixedPrefix() != rest.value || rest.value != "" && rest.value[0] != '/' {
		return ""
	}
	return joinFolder(t.expandFolder(w.value[:end]), "."+rest.value)
}

// expandFolder knows the usual ways in which a script finds its own folder or the root.
func (t *translator) expandFolder(expansion string) string {
	plain := strings.NewReplacer(`"`, "", "{", "", "}", "", "[0]", "", " --", " ").Replace(expansion)
	plain = strings.Join(strings.Fields(plain), " ")
	if inside, ok := strings.CutPrefix(plain, "`"); ok {
		plain = "$(" + strings.TrimSuffix(inside, "`") + ")"
	}
	switch plain {
	case "$PWD", "$(pwd)":
		return t.folder
	case "$PROJECT_CWD":
		if t.home.isBerry() && t.isScript() {
			return t.home.Root
		}
	case "$(git rev-parse show-toplevel)":
		return "."
	case "$(dirname $0)", "$(dirname $BASH_SOURCE)", "$0%/*", "$BASH_SOURCE%/*":
		if t.at.File != "" {
			return path.Dir(t.at.File)
		}
	}
	if value := t.at.Variables[strings.TrimPrefix(plain, "$")]; path.IsAbs(value) && t.at.Locate != nil {
		return t.at.Locate(value)
	}
	if file, err := parse(expansion, nil); err == nil && strings.HasSuffix(plain, "pwd)") {
		return t.folderPrinted(expansion, file)
	}
	return t.folderVariables[strings.TrimPrefix(plain, "$")]
}

// folderPrinted returns the folder of `$(cd FOLDER && pwd)`.
func (t *translator) folderPrinted(text string, file *syntax.File) string {
	var calls []*syntax.CallExpr
	syntax.Walk(file, func(node syntax.Node) bool {
		call, isCall := node.(*syntax.CallExpr)
		if isCall && len(call.Args) > 0 && call.Args[0].Lit() != "" {
			calls = append(calls, call)
			return false
		}
		return true
	})
	if len(calls) != 2 || calls[0].Args[0].Lit() != "cd" {
		return ""
	}
	inner := *t
	inner.text = text
	return inner.destination(calls[0].Args[1:])
}

func joinFolder(base, relative string) string {
	if base == "" || path.IsAbs(relative) {
		return ""
	}
	joined := path.Join(base, relative)
	if joined == ".." || strings.HasPrefix(joined, "../") {
		return ""
	}
	return joined
}

// globMatches reports whether a pattern of the shell matches a folder.
func globMatches(pattern, folder string) bool { return glob.Parse(pattern).Matches(folder) }

func relativeFolder(from, to string) string {
	relative, _ := filepath.Rel(filepath.FromSlash(from), filepath.FromSlash(to)) // both are below the top
	if strings.HasPrefix(relative, "-") {
		relative = "./" + relative
	}
	return filepath.ToSlash(relative)
}

// pathTo returns a word that names a folder from the current position.
func (t *translator) pathTo(folder string) (word, bool) {
	switch {
	case t.folder != "":
		return made(relativeFolder(t.folder, folder))[0], true
	case t.at.File != "" && !t.hasMoved:
		return spelled(`"$(dirname "$0")/` + escape(relativeFolder(path.Dir(t.at.File), folder), '"') + `"`), true
	}
	return word{}, false
}

// changesFolder reports whether the commands in a node may move the shell that runs them.
func (t *translator) changesFolder(node syntax.Node) (changes bool) {
	syntax.Walk(node, func(node syntax.Node) bool {
		switch node := node.(type) {
		case *syntax.Subshell, *syntax.CmdSubst:
			return false
		case *syntax.CallExpr:
			if len(node.Args) > 0 {
				name := node.Args[0].Lit()
				changes = changes || t.folderCommand(name) != "" || t.functions[name].moves
			}
		}
		return !changes
	})
	return changes
}
