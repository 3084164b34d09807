package script

import (
	"path"
	"slices"
	"strings"

	"mvdan.cc/sh/v3/syntax"

	"yarn2bun/internal/base/wordlist"
	"yarn2bun/internal/project/finding"
)

// ProblemsOnWindows returns what a script of a workspace has, after the move, that worked on Windows under Yarn and
// does not under Bun. Yarn v1 ran scripts with cmd.exe there, Berry with its own shell, and Bun does with its own.
// takesArguments is as in Place. The offsets are zero.
func (r *Repository) ProblemsOnWindows(script ScriptName, takesArguments bool) []Problem {
	w := r.WorkspaceAt(script.Folder)
	if w == nil || !w.hasScript(script.Name) {
		return nil
	}
	p, before := r.ProjectAround(w.Path), w.scriptText(script.Name)
	at := Place{Folder: w.Path, Project: p.Root, Script: script.Name, TakesArguments: takesArguments}
	after := r.Translate(before, at).Apply(before)
	lacking, old := lackingInBunShell(after), lackingInBunShell(before)
	if p.isBerry() {
		// Berry started the same programs.
		lacking = slices.DeleteFunc(lacking, func(form string) bool { return isProgramForm(form) && slices.Contains(old, form) })
	} else {
		// What cmd.exe could not read either, such as ${A}, is no difference.
		worked := func(form string) bool { return form == backgroundForm || form == redirectsForm || form == toStderrForm }
		lacking = slices.DeleteFunc(lacking, func(form string) bool { return !worked(form) && slices.Contains(old, form) })
		lacking = append(onlyForCmd(before), lacking...)
	}
	if len(lacking) == 0 {
		return nil
	}
	return []Problem{{Item: finding.WindowsShell.With(lacking[0])}}
}

// Forms that cmd.exe has too.
const (
	backgroundForm = "&"
	redirectsForm  = "two redirections of one command"
	toStderrForm   = ">&2"
)

func isProgramForm(form string) bool { return strings.HasPrefix(form, "the command ") }

// lackingInBunShell returns the forms in shell text that Bun's own shell does not have.
func lackingInBunShell(text string) (forms []string) {
	file, err := parse(text, nil)
	if err != nil {
		return nil
	}
	syntax.Walk(file, func(node syntax.Node) bool {
		if form := lackingForm(node); form != "" {
			forms = append(forms, form)
		}
		return true
	})
	return forms
}

func lackingForm(node syntax.Node) string {
	switch node := node.(type) {
	case *syntax.ParamExp:
		if !node.Short {
			return "${…}"
		} else if node.Param != nil && (isArgument(node.Param.Value) || node.Param.Value == "?") {
			return "$" + node.Param.Value
		}
	case *syntax.FuncDecl:
		return "functions"
	case *syntax.ForClause, *syntax.WhileClause, *syntax.CaseClause:
		return "loops and `case`"
	case *syntax.Block:
		return "{ … }"
	case *syntax.ArithmExp:
		return "$((…))"
	case *syntax.Redirect:
		if isHeredoc(node) || node.Op == syntax.WordHdoc {
			return "<<"
		} else if node.Op == syntax.DplOut && node.N == nil {
			return toStderrForm
		}
	case *syntax.Stmt:
		switch {
		case node.Background:
			return backgroundForm
		case node.Negated:
			return "!"
		case len(node.Redirs) > 1:
			return redirectsForm
		}
	case *syntax.CallExpr:
		for i, w := range node.Args {
			isShell := w.Lit() == "sh" && i+1 < len(node.Args) && node.Args[i+1].Lit() == "-c" // also behind a wrapper
			if isShell || i == 0 && wordlist.Among(w.Lit(), "test [ sh env tr shopt trap set unset") {
				return "the command " + w.Lit()
			}
		}
	}
	return ""
}

// onlyForCmd returns the forms in a script that only cmd.exe has.
func onlyForCmd(text string) (forms []string) {
	const builtins = "set if for call start copy del erase dir md rd rmdir move ren rename type mklink cls pushd popd"
	for command := range strings.FieldsFuncSeq(text, func(r rune) bool { return strings.ContainsRune("&|(", r) }) {
		words := strings.Fields(command)
		isPOSIX := strings.Contains(command, ";") || len(words) > 1 && strings.HasPrefix(words[1], "-")
		if len(words) > 0 && wordlist.Among(strings.ToLower(words[0]), builtins) && !isPOSIX {
			forms = append(forms, "cmd.exe's command "+words[0])
		}
		for _, w := range words {
			parts := strings.Split(w, "%")
			switch {
			case len(parts) > 2 && len(parts[1]) > 1 && variableName(spelled("$"+parts[1])) != "":
				forms = append(forms, "%"+parts[1]+"%")
			case strings.Contains(w, `\`) && !strings.ContainsAny(w, `"'`) && !needsQuotes(path.Clean(strings.ReplaceAll(w, `\`, "/"))):
				forms = append(forms, "paths with backslashes")
			}
		}
	}
	return forms
}

// readableLines returns text for PowerShell or cmd without the lines that bash cannot read, such as `if (…) {`. The
// offsets stay. A line that may hide a call is listed, and one that may change the folder makes it unknown.
func (t *translator) readableLines() string {
	var out strings.Builder
	for line := range strings.Lines(t.text) {
		if _, err := parse(line, t.at.Templates); err == nil {
			out.WriteString(line)
			continue
		}
		if at := IndexOfYarn(line); at >= 0 {
			t.result.KeepsYarn, t.result.NeedsBun = true, true
			t.leave(out.Len()+at, finding.UnchangeableCall, "without a POSIX shell")
		}
		content := strings.TrimRight(line, "\r\n")
		if slices.ContainsFunc(strings.Fields(content), func(name string) bool { return t.folderCommand(name) != "" }) {
			t.folder, t.hasMoved = "", true
		}
		out.WriteString(strings.Repeat(" ", len(content)) + line[len(content):])
	}
	return out.String()
}

// folderCommand returns "cd", "pushd" or "popd" for a command that does their job, and otherwise "".
func (t *translator) folderCommand(name string) string {
	if t.at.NoPOSIX {
		name = strings.ToLower(name)
	}
	switch name {
	case "cd", "chdir", "set-location":
		return "cd"
	case "pushd", "push-location":
		return "pushd"
	case "popd", "pop-location":
		return "popd"
	}
	return ""
}

// setOnWindows follows `set A=b` of cmd, and `$env:A = "b"` of PowerShell.
func (t *translator) setOnWindows(words []word) {
	line := strings.Join(values(words), "")
	for _, prefix := range []string{"set", "$env:"} {
		if len(line) > len(prefix) && strings.EqualFold(line[:len(prefix)], prefix) {
			name, value, _ := strings.Cut(line[len(prefix):], "=")
			t.setVariable(name, value)
		}
	}
}
