package script

import (
	"maps"
	"slices"

	"yarn2bun/internal/base/wordlist"

	"mvdan.cc/sh/v3/syntax"
)

// A site is the place of a command in the text, as far as it limits what may replace the command.
type site struct {
	// takesList means that `a && b` may stand here without parentheses.
	takesList bool
	// isWrapped means that only one simple command may stand here: after variables, or among another's arguments.
	isWrapped bool
	// hasOnlyVariables means that it is wrapped only in that variables stand before it.
	hasOnlyVariables bool
	// isLast means that arguments appended to the text go to this command.
	isLast bool
	// isRead means that something reads the output.
	isRead bool
	// getsArguments means that a wrapper such as xargs appends arguments.
	getsArguments bool
	// isHashed means that the output goes to a command that makes a checksum.
	isHashed bool
	// takesNext means that `&& b` may follow, even if a wrapper runs the command. isSudo means that sudo does.
	takesNext, isSudo bool
}

// An outcome is where a statement leaves the shell, by its exit code.
type outcome struct{ success, failure position }

func (o outcome) either() position { return o.success.or(o.failure) }

func (t *translator) stays() outcome { return outcome{t.position, t.position} }

func (t *translator) statements(list []*syntax.Stmt, at site) outcome {
	end := t.stays()
	defer func(hadBun bool) { t.hasBun = hadBun }(t.hasBun) // another branch may not have it
	var obsolete []*syntax.Stmt
	for i, statement := range list {
		here := site{takesList: true, isLast: at.isLast && i == len(list)-1, isRead: at.isRead}
		if t.isObsoleteList(statement) {
			obsolete = append(obsolete, statement)
			t.noteRemoved(statement)
			continue
		}
		end = t.statement(statement, here)
		t.position = end.either()
	}
	t.removeStatements(list, obsolete, at)
	return end
}

func (t *translator) statement(statement *syntax.Stmt, at site) outcome {
	before := t.position
	if len(statement.Redirs) > 0 || statement.Negated {
		at.takesList = false
	}
	for _, redirect := range statement.Redirs {
		t.expansions(redirect.Word)
		t.checkRedirect(statement, redirect)
		if redirect.Hdoc != nil {
			t.expansions(redirect.Hdoc)
		}
		at.isRead = at.isRead || writesToFile(redirect)
	}
	t.checkHeredocs(statement, at)
	end := t.compound(statement.Cmd, at)
	switch {
	case statement.Background:
		return outcome{before, before}
	case statement.Negated:
		return outcome{end.failure, end.success}
	}
	return end
}

func writesToFile(redirect *syntax.Redirect) bool {
	return (redirect.Op == syntax.RdrOut || redirect.Op == syntax.AppOut) && redirect.Word.Lit() != "/dev/null"
}

func (t *translator) compound(command syntax.Command, at site) outcome {
	before, inner := t.position, site{isRead: at.isRead}
	switch command := command.(type) {
	case nil:
	case *syntax.CallExpr:
		return t.simple(command, at)
	case *syntax.BinaryCmd:
		return t.binary(command, at)
	case *syntax.Block:
		return t.statements(command.Stmts, inner)
	case *syntax.Subshell:
		inner.isLast = at.isLast && t.usesBerryShell
		t.statements(command.Stmts, inner)
	case *syntax.IfClause:
		return t.ifClause(command, inner)
	case *syntax.WhileClause:
		return t.loop(command, slices.Concat(command.Cond, command.Do), inner)
	case *syntax.ForClause:
		t.expansions(command.Loop)
		return t.loop(command, command.Do, inner)
	case *syntax.CaseClause:
		return t.caseClause(command, inner)
	case *syntax.FuncDecl:
		t.functionBody(command)
	case *syntax.TimeClause:
		if command.Stmt != nil {
			at.takesList, at.isWrapped = false, true // where time is a program, it takes no parentheses
			return t.statement(command.Stmt, at)
		}
	case *syntax.CoprocClause:
		t.statement(command.Stmt, inner)
	case *syntax.DeclClause:
		t.assignments(command.Args, true)
		return t.stays()
	case *syntax.TestClause:
		t.expansions(command)
		t.checkWords("[[", command)
	default:
		t.expansions(command)
	}
	t.position = before
	return t.stays()
}

func (t *translator) binary(command *syntax.BinaryCmd, at site) outcome {
	before := t.position
	switch command.Op {
	case syntax.AndStmt:
		return t.andList(command, at)
	case syntax.OrStmt:
		hadBun := t.hasBun
		left := t.operand(command.X, site{takesList: true, isRead: at.isRead})
		t.position, t.hasBun = left.failure, hadBun
		right := t.operand(command.Y, site{isLast: at.isLast, isRead: at.isRead})
		return outcome{left.success.or(right.success), right.failure}
	}
	t.operand(command.X, site{isRead: true, isHashed: makesChecksum(command.Y)})
	t.position = before
	t.operand(command.Y, site{isLast: at.isLast, isRead: at.isRead})
	t.position = before
	return t.stays()
}

func makesChecksum(statement *syntax.Stmt) bool {
	call, isCall := statement.Cmd.(*syntax.CallExpr)
	return isCall && len(call.Args) > 0 && wordlist.Among(call.Args[0].Lit(), checksums)
}

// operand walks a statement whose place must not be left empty.
func (t *translator) operand(statement *syntax.Stmt, at site) outcome {
	if t.isObsoleteList(statement) {
		t.removeSpan(offset(statement.Pos()), t.endOf(statement), "true")
		t.noteRemoved(statement)
		return t.stays()
	}
	return t.statement(statement, at)
}

func (t *translator) andList(command *syntax.BinaryCmd, at site) outcome {
	list := andOperands(command)
	end := outcome{success: t.position, failure: position{isUnreachable: true}}
	var obsolete []*syntax.Stmt
	for i, statement := range list {
		if t.isObsoleteList(statement) {
			obsolete = append(obsolete, statement)
			t.noteRemoved(statement)
			continue
		}
		t.position = end.success
		next := t.statement(statement, site{takesList: true, isLast: at.isLast && i == len(list)-1, isRead: at.isRead})
		end = outcome{next.success, end.failure.or(next.failure)}
	}
	t.removeOperands(list, obsolete)
	return end
}

// andOperands returns the statements of `a && b && c`.
func andOperands(command *syntax.BinaryCmd) []*syntax.Stmt {
	if left, ok := command.X.Cmd.(*syntax.BinaryCmd); ok && left.Op == syntax.AndStmt && !command.X.Negated {
		return append(andOperands(left), command.Y)
	}
	return []*syntax.Stmt{command.X, command.Y}
}

func (t *translator) ifClause(clause *syntax.IfClause, at site) outcome {
	end := position{isUnreachable: true}
	for ; clause != nil; clause = clause.Else {
		condition := t.statements(clause.Cond, at)
		if len(clause.Cond) == 0 { // else
			condition.failure.isUnreachable = true
		}
		t.position = condition.success
		end = end.or(t.statements(clause.Then, at).either())
		t.position = condition.failure
	}
	t.position = end.or(t.position)
	return t.stays()
}

func (t *translator) caseClause(clause *syntax.CaseClause, at site) outcome {
	t.expansions(clause.Word)
	before, end := t.position, t.position
	for _, item := range clause.Items {
		for _, pattern := range item.Patterns {
			t.checkWords("case", pattern)
		}
		t.position = before
		end = end.or(t.statements(item.Stmts, at).either())
	}
	t.position = end
	return t.stays()
}

// loop walks a body that may run again, from wherever it has ended.
func (t *translator) loop(node syntax.Node, body []*syntax.Stmt, at site) outcome {
	if t.changesFolder(node) {
		t.moveTo("")
	}
	before := t.position
	t.position = before.or(t.statements(body, at).either())
	return t.stays()
}

// functionBody walks a body that may be called from anywhere in the text.
func (t *translator) functionBody(declaration *syntax.FuncDecl) {
	folders := maps.Clone(t.folderVariables)
	if t.moves {
		t.moveTo("")
	}
	t.statement(declaration.Body, site{})
	t.folderVariables = folders
}

// expansions walks the commands and variables inside a node.
func (t *translator) expansions(node syntax.Node) {
	before := t.position
	syntax.Walk(node, func(node syntax.Node) bool {
		switch node := node.(type) {
		case *syntax.CmdSubst:
			t.statements(node.Stmts, site{isRead: true})
		case *syntax.ProcSubst:
			t.statements(node.Stmts, site{isRead: true})
		case *syntax.ParamExp:
			return t.variable(node)
		default:
			return true
		}
		t.position = before
		return false
	})
}

func (t *translator) simple(call *syntax.CallExpr, at site) outcome {
	defer func(settled int) { t.settled = settled }(t.settled)
	t.settled = len(t.result.Changes)
	outer := t.environment
	t.assignments(call.Assigns, len(call.Args) == 0)
	if len(call.Args) == 0 {
		t.exportAsBerry(call)
		return t.stays()
	}
	words := make([]word, len(call.Args))
	for i, node := range call.Args {
		words[i] = t.readWord(node)
		if at.isRead || !wordlist.Among(words[0].value, "echo printf") || !t.printsVersion(words[i]) {
			t.expansions(node)
		}
	}
	t.expandAsBerry(call.Args, words)
	t.expandAsDash(words)
	if end, ok := t.builtin(call.Args, words); ok {
		return end
	}
	at.takesNext = at.takesList
	hasVariables := t.dropSettings(call, words) > 0
	at.isWrapped, at.hasOnlyVariables = at.isWrapped || hasVariables, hasVariables && !at.isWrapped
	t.command(words, at)
	if t.environment = outer; t.at.NoPOSIX {
		t.setOnWindows(words)
	}
	return t.stays()
}
