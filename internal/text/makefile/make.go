package makefile

import (
	"slices"
	"strings"

	"yarn2bun/internal/text/span"
)

// Make reads any text as GNU Make does, but takes both branches of each condition.
func Make(text string, renamings ...Renaming) *File {
	r := &makeReader{File: &File{}, text: text, values: values{known: map[string]string{}, renamings: renamings}}
	recipes := map[*Rule][]line{}
	var rule *Rule
	inDefinition := false
	for _, l := range logicalLines(text) {
		content := text[l.start:l.end]
		first, rest, _ := strings.Cut(strings.TrimSpace(content), " ")
		switch {
		case inDefinition || first == "define":
			inDefinition, rule = first != "endef", nil
		case strings.HasPrefix(content, "\t") && rule != nil:
			recipes[rule] = append(recipes[rule], l)
		case first == "" || first[0] == '#' || slices.Contains([]string{"ifeq", "ifneq", "ifdef", "ifndef", "else", "endif"}, first):
		case slices.Contains([]string{"include", "-include", "sinclude"}, first):
			r.Includes, rule = append(r.Includes, strings.Fields(r.expand(rest))...), nil
		default:
			var inline []line
			rule, inline = r.readStatement(l)
			recipes[rule] = inline
		}
	}
	for _, rule := range r.Rules { // A recipe sees the variables as they are at the end of the file.
		for _, l := range recipes[rule] {
			rule.Recipe = append(rule.Recipe, r.readCommand(l))
		}
	}
	return r.File
}

type makeReader struct {
	*File
	text string
	values
	// onlyFolders leaves a reference as it is written, unless a slash follows it.
	onlyFolders bool
}

// indexOutside returns the first of the characters that is outside references, or the end.
func (r *makeReader) indexOutside(start, end int, characters string) int {
	for at := start; at < end; at++ {
		if r.text[at] == '$' {
			at = referenceEnd(r.text[:end], at) - 1
		} else if strings.IndexByte(characters, r.text[at]) >= 0 {
			return at
		}
	}
	return end
}

// referenceEnd returns the offset after the reference whose "$" is at an offset.
func referenceEnd(text string, at int) int {
	if at+1 == len(text) || text[at+1] != '(' && text[at+1] != '{' {
		return min(at+2, len(text))
	}
	depth := 0
	for at++; at < len(text); at++ {
		switch text[at] {
		case '(', '{':
			depth++
		case ')', '}':
			if depth--; depth == 0 {
				return at + 1
			}
		}
	}
	return len(text)
}

// readStatement reads an assignment or the first line of a rule, which may have a command after a semicolon.
func (r *makeReader) readStatement(l line) (*Rule, []line) {
	mark := r.indexOutside(l.start, l.end, ":=#")
	after := r.text[mark:l.end]
	if operator := strings.TrimLeft(after, ":"); strings.HasPrefix(operator, "=") {
		r.readAssignment(line{l.start, mark}, line{l.end - len(operator) + 1, l.end})
		return nil, nil
	} else if !strings.HasPrefix(after, ":") {
		return nil, nil
	}
	start := l.end - len(strings.TrimLeft(after, ":"))
	end := r.indexOutside(start, l.end, ";#=")
	if strings.HasPrefix(r.text[end:l.end], "=") { // a variable for these targets
		return nil, nil
	}
	folders := makeReader{text: r.text, values: r.values, onlyFolders: true}
	rule := &Rule{
		Targets:       strings.Fields(r.expand(r.text[l.start:mark])),
		Head:          folders.read(trimmed(r.text, l.start, mark), " "),
		Prerequisites: folders.read(trimmed(r.text, start, end), " "),
		Needs:         strings.Fields(strings.ReplaceAll(r.expand(r.text[start:end]), "|", " ")),
	}
	r.Rules, r.IsOneShell = append(r.Rules, rule), r.IsOneShell || slices.Contains(rule.Targets, ".ONESHELL")
	if strings.HasPrefix(r.text[end:l.end], ";") {
		return rule, []line{{end + 1, l.end}}
	}
	return rule, nil
}

func (r *makeReader) readAssignment(left, right line) {
	head := strings.TrimRight(r.text[left.start:left.end], "?+! \t")
	name := trimmed(r.text, left.start+strings.LastIndexAny(head, " \t")+1, left.start+len(head))
	value := trimmed(r.text, right.start, r.indexOutside(right.start, right.end, "#"))
	r.Variables = append(r.Variables, &Variable{Name: name, Value: value})
	expanded := r.expand(value.Value)
	r.set(name.Value, expanded, !strings.ContainsAny(r.text[name.End:left.end], "+!") && !strings.Contains(expanded, "${v_"))
}

// expand returns a text with the values of its variables.
func (r *makeReader) expand(text string) string {
	inner := makeReader{text: text, values: r.values}
	return inner.read(span.Plain(text, 0, len(text)), " ").Value
}

// readCommand reads a line of a recipe without the marks that Make reads at its start.
func (r *makeReader) readCommand(l line) span.String {
	start := l.end - len(strings.TrimLeft(r.text[l.start:l.end], "@-+ \t"))
	return r.read(span.Plain(r.text, start, l.end), "")
}

// read resolves the references in a part of the text. continuation, if not "", stands for each continued line end.
func (r *makeReader) read(part span.String, continuation string) span.String {
	const longest = 4096 // A value that grows with each assignment must not fill the memory.
	b := span.NewBuilder(r.text, part.Start)
	for at := part.Start; at < part.End; {
		rest, end := r.text[at:part.End], at+1
		switch {
		case strings.HasPrefix(rest, "$$"):
			end++
			b.Add("$", at, end)
		case rest[0] == '$':
			end = referenceEnd(r.text[:part.End], at)
			switch name := strings.Trim(r.text[at:end], "$(){}"); {
			case r.onlyFolders && !strings.HasPrefix(r.text[end:], "/"):
				b.Copy(at, end)
			case name == "MAKE":
				b.Refer(span.Reference{Start: at, End: end, Value: "make"})
			case name == "CURDIR" || name == "PWD" || name == "shell pwd":
				b.Refer(span.Reference{Start: at, End: end, Value: "${PWD}"})
			case len(r.known[name]) > longest:
				b.Refer(span.Unknown(r.text, at, end))
			default:
				b.Refer(r.reference(r.text, name, at, end))
			}
		case continuation != "" && (strings.HasPrefix(rest, "\\\n") || strings.HasPrefix(rest, "\\\r\n")):
			end = span.NextLine(r.text, at)
			b.Add(continuation, at, end)
		default:
			b.Copy(at, end)
		}
		at = end
	}
	return b.String(func(added string) (string, bool) {
		continued := strings.Count(added, "\\\n") + strings.Count(added, "\\\r\n")
		return strings.ReplaceAll(added, "$", "$$"), strings.Count(added, "\n") == continued
	})
}
