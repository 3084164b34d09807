package makefile

import (
	"strings"

	"yarn2bun/internal/text/span"
)

// Just reads any text as a justfile. A recipe that starts with "#!" is one string, unless it is for no shell.
func Just(text string, renamings ...Renaming) *File {
	f, known := &File{}, values{known: map[string]string{}, renamings: renamings}
	bodies := map[*Rule][]line{}
	var rule *Rule
	next, folder := Rule{}, ""
	for _, l := range logicalLines(text) {
		content := text[l.start:l.end]
		head, value, isAssignment := strings.Cut(content, ":=")
		switch {
		case strings.TrimSpace(content) == "":
		case span.Indent(content) != "":
			bodies[rule] = append(bodies[rule], l)
		case content[0] == '#':
		case content[0] == '[':
			next.IsAnywhere = next.IsAnywhere || strings.Contains(content, "no-cd")
			if _, argument, ok := strings.Cut(content, "working-directory"); ok {
				next.Folder = strings.Trim(argument, `:()]'" `)
			}
		case strings.HasPrefix(content, "import ") || strings.HasPrefix(content, "import? "):
			f.Includes, rule = append(f.Includes, strings.Trim(content[len("import "):], `'" `)), nil
		case isAssignment && strings.HasPrefix(head, "set working-directory"):
			folder, rule = strings.Trim(value, `'" `), nil
		case isAssignment && !strings.Contains(head, ":"):
			f.readAssignment(text, line{l.start, l.start + len(strings.TrimRight(head, " \t"))}, line{l.end - len(value), l.end}, known)
			rule = nil
		default:
			if rule = readRecipeHead(text, l, next); rule != nil {
				f.Rules, next = append(f.Rules, rule), Rule{}
			}
		}
	}
	for _, rule := range f.Rules {
		if rule.Folder == "" {
			rule.Folder = folder
		}
		rule.Recipe = readBody(text, bodies[rule], known)
	}
	return f
}

func (f *File) readAssignment(text string, left, right line, known values) {
	name := trimmed(text, left.start+strings.LastIndexAny(text[left.start:left.end], " \t")+1, left.end)
	value := trimmed(text, right.start, right.end)
	inner := strings.Trim(value.Value, `'"`)
	isPlain := len(inner)+2 == len(value.Value) && !strings.ContainsAny(inner, "'\"\\")
	if isPlain {
		value = span.Plain(text, value.Start+1, value.End-1)
	}
	f.Variables = append(f.Variables, &Variable{Name: name, Value: value})
	known.set(name.Value, inner, isPlain)
}

func readRecipeHead(text string, l line, rule Rule) *Rule {
	var quote byte
	for at := l.start; at < l.end; at++ {
		switch c := text[at]; {
		case c == quote:
			quote = 0
		case quote == 0 && (c == '"' || c == '\''):
			quote = c
		case quote == 0 && c == ':' && at > l.start:
			rule.Targets = strings.Fields(strings.TrimPrefix(text[l.start:at], "@") + " _")[:1]
			rule.Head = trimmed(text, l.start, at)
			dependencies, _, _ := strings.Cut(text[at+1:l.end], "#")
			rule.Prerequisites = trimmed(text, at+1, at+1+len(dependencies))
			rule.Needs = strings.Fields(strings.NewReplacer("(", " ", ")", " ").Replace(dependencies))
			return &rule
		}
	}
	return nil
}

func readBody(text string, body []line, known values) (commands []span.String) {
	if len(body) > 0 && strings.HasPrefix(strings.TrimSpace(text[body[0].start:body[0].end]), "#!") {
		if first := text[body[0].start:body[0].end]; !strings.Contains(first, "sh") {
			return nil
		}
		body = []line{{body[0].start, body[len(body)-1].end}}
	}
	for _, l := range body {
		start := l.end - len(strings.TrimLeft(text[l.start:l.end], "@- \t"))
		b := span.NewBuilder(text, start)
		for at := start; at < l.end; {
			inner, _, isClosed := "", "", false
			if strings.HasPrefix(text[at:l.end], "{{") {
				inner, _, isClosed = strings.Cut(text[at+len("{{"):l.end], "}}")
			}
			end := at + 1
			if isClosed {
				end = at + len("{{"+inner+"}}")
				b.Refer(known.reference(text, strings.TrimSpace(inner), at, end))
			} else {
				b.Copy(at, end)
			}
			at = end
		}
		commands = append(commands, b.String(func(added string) (string, bool) { return added, !strings.Contains(added, "{{") }))
	}
	return commands
}
