package script

import (
	"slices"

	"mvdan.cc/sh/v3/syntax"

	"yarn2bun/internal/base/wordlist"
	"yarn2bun/internal/project/finding"
)

// A function is what is known of one that the text defines.
type function struct {
	// moves means that it may change the folder.
	moves bool
	// runsArguments means that it has "$@" as a command, as one that retries or logs a command has.
	runsArguments bool
}

func (t *translator) findFunctions(file *syntax.File) {
	syntax.Walk(file, func(node syntax.Node) bool {
		if declaration, ok := node.(*syntax.FuncDecl); ok && declaration.Name != nil {
			t.functions[declaration.Name.Value] = function{t.changesFolder(declaration.Body), t.runsArguments(declaration.Body)}
			if isYarn(declaration.Name.Value) {
				t.leave(offset(declaration.Pos()), finding.IndirectCall, "a function is called yarn")
			}
		}
		return true
	})
	t.moves = t.changesFolder(file)
}

func (t *translator) runsArguments(body syntax.Node) (runs bool) {
	syntax.Walk(body, func(node syntax.Node) bool {
		if call, ok := node.(*syntax.CallExpr); ok && len(call.Args) > 0 {
			words := slices.DeleteFunc(t.readWords(call.Args), func(w word) bool { return wordlist.Among(w.value, "exec env") || isAssignment(w) })
			runs = runs || len(words) == 1 && wordlist.Among(words[0].value, "$@ ${@} $*")
		}
		return !runs
	})
	return runs
}

// callFunction looks at the arguments of a call of a function.
func (t *translator) callFunction(f function, words []word) {
	if f.moves {
		t.moveTo("")
	}
	// The function may take words of its own first, such as a number of tries.
	if i := slices.IndexFunc(words, func(w word) bool { return w.is("yarn") }); i > 0 && f.runsArguments {
		t.command(words[i:], site{isWrapped: true})
		return
	}
	t.checkFiles(words, site{})
	t.checkArguments(words, site{})
}
