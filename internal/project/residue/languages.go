package residue

import (
	"path"
	"slices"
	"strings"

	"yarn2bun/internal/base/wordlist"
	"yarn2bun/internal/text/doc"
	"yarn2bun/internal/text/javascript"
	"yarn2bun/internal/text/span"
)

// Keys of settings, in lower case and separated by spaces.
const (
	// proseKeys have text for people, or the name of something in the file.
	proseKeys = "name run-name displayname description id needs requires stage title body commit commit-message message label " +
		"labels summary detail desc dependson keywords comment comments words ignorewords groupname"
	// packageKeys have the names of packages, which are installed whatever they are called, or of what may be run.
	packageKeys = "dependencies devdependencies peerdependencies optionaldependencies peerdependenciesmeta dependenciesmeta " +
		"resolutions overrides patcheddependencies trusteddependencies ignores ignore ignoredeps ignoredependencies patterns " +
		"matchpackagenames matchpackagepatterns matchdepnames permissions"
	// commandKeys have commands, wherever they stand.
	commandKeys = "command commands cmd args run script entrypoint"
	// labelKeys have members whose names are the file's own.
	labelKeys = "jobs scripts tasks volumes services commands outputs inputs executors workflows targets groups filters"
)

// inTree reads settings. If they do not parse, it knows only their comments.
func inTree(format doc.Format, commentMark string) func(*judge) func(int) bool {
	return func(j *judge) func(int) bool {
		d, err := format(j.text)
		if err != nil {
			return inCode(commentMark)(j)
		}
		for _, root := range d.Roots {
			root.Walk(func(n *doc.Node) {
				if n.Parent != nil && wordlist.Among(n.Parent.Key, labelKeys) {
					j.addLabel(n.Key)
				} else if n.Key == "id" {
					j.addLabel(n.Text())
				}
			})
		}
		shells := map[*doc.Node]func(int) bool{}
		return func(at int) bool {
			scalar, isKey := d.At(at)
			if scalar == nil { // a comment or an anchor
				return true
			}
			keys := strings.Fields(strings.ToLower(strings.Join(scalar.Path(), " ")))
			if isKey {
				keys = keys[:max(len(keys)-1, 0)]
			}
			last, context := keys[max(len(keys)-1, 0):], strings.Join(keys, " ")
			if scalar.Parent.Is(doc.Sequence) && scalar.Index() > 0 { // a flag may stand before its value
				context += " " + scalar.Parent.Children()[scalar.Index()-1].Text()
			}
			// In a task of Ansible and its like, the name may be that of a package to install.
			mayBePackage := scalar.Value() == "yarn" && !strings.Contains(j.name, "/workflows/")
			switch isAmongKeys := func(keys []string, list string) bool {
				return slices.ContainsFunc(keys, func(key string) bool { return wordlist.Among(key, list) })
			}; {
			case isAmongKeys(keys, packageKeys) && !isAmongKeys(last, commandKeys) && !looksRun(scalar.Value()), j.isExcluded(at, context):
				return true
			case isAmongKeys(last, "caches volumes") && strings.HasPrefix(scalar.Value()+":", "yarn:") && scalar.IndexOf(at) == 0: // the name of one
				return true
			case isKey:
				return isData(j.text, at)
			case isAmongKeys(last, proseKeys) && (!mayBePackage || last[0] != "name"), isSentence(scalar.Value(), scalar.IndexOf(at)):
				return true
			case isAmongKeys(last, "key restore-keys") && !wordlist.AnyIn(scalar.Value(), "yarn.lock .yarn $("): // a cache's label
				return true
			case len(last) > 0 && (strings.HasPrefix(last[0], "//") || strings.HasSuffix(last[0], "comment")):
				return true
			}
			if shells[scalar] == nil {
				shells[scalar] = inShell(&judge{text: scalar.Value(), labels: j.labels})
			}
			return shells[scalar](scalar.IndexOf(at))
		}
	}
}

func looksRun(value string) bool {
	return wordlist.AnyIn(value, "&& ; $(") || strings.Contains(" "+value, " yarn ")
}

// isData reports whether an offset is in a line so long that a program wrote it.
func isData(text string, at int) bool {
	const longest = 5000
	return !strings.Contains(text[max(at-longest, 0):min(at+longest, len(text))], "\n") && len(text) > longest
}

// inShell reads shell text by its lines, which also serves for the files that have such text in them.
func inShell(j *judge) func(int) bool {
	var printed []span.Change // the here-documents that only go to the screen
	end := ""
	for start, line := range span.EachLine(j.text) {
		content := strings.TrimSpace(line)
		switch command, name, isOpened := strings.Cut(content, "<<"); {
		case end != "" && content == end:
			printed[len(printed)-1].End, end = start, ""
		case end != "":
		case isOpened && wordlist.Among(strings.TrimSuffix(strings.TrimSpace(command), " >&2"), "cat") && !goesElsewhere(name):
			name, _, _ = strings.Cut(strings.TrimLeft(name, "- "), " ")
			printed, end = append(printed, span.Change{Start: start}), strings.Trim(name, `'"`)
		default:
			content = strings.TrimPrefix(strings.TrimPrefix(strings.TrimPrefix(content, "function "), "local "), "export ")
			// The name of a target, a variable or a function has one of these marks after it.
			const marks = ":=(?+"
			at := strings.IndexAny(content, marks+" ")
			if at > 0 && strings.IndexAny(strings.TrimLeft(content[at:], " "), marks) == 0 {
				j.addLabel(content[:at])
			}
		}
	}
	return func(at int) bool {
		start := span.LineStart(j.text, at)
		before, after := j.text[start:at], j.text[at:span.NextLine(j.text, at)]
		command, isComment := commandAtEnd(before)
		switch {
		case isComment:
			return start > 0 || !strings.HasPrefix(before, "#!")
		case slices.ContainsFunc(printed, func(c span.Change) bool { return c.Start < start && at < c.End }):
			return !strings.Contains(before, "$(")
		}
		return wordlist.Among(command, "echo printf log info warn warning error die fail LABEL") && !goesElsewhere(after)
	}
}

// commandAtEnd returns the name of the command that the start of a line ends in, or whether it ends in a comment.
func commandAtEnd(line string) (name string, isComment bool) {
	var quote byte
	start := 0
	for at := 0; at < len(line); at++ {
		switch c := line[at]; {
		case c == '\\' && quote != '\'':
			at++
		case c == quote:
			quote = 0
		case quote != '\'' && (c == '`' || strings.HasPrefix(line[at:], "$(")):
			return "", false // What a substitution prints may be run, and its end is not known here.
		case quote != 0:
		case c == '"' || c == '\'':
			quote = c
		case c == '#' && (at == 0 || line[at-1] == ' ' || line[at-1] == '\t'):
			return "", true
		case strings.IndexByte(";&|({)", c) >= 0 && (at == 0 || line[at-1] != '$' && line[at-1] != '>'):
			start = at + 1
		}
	}
	for word := range strings.FieldsSeq(line[start:]) {
		if !wordlist.Among(word, "then else do RUN") {
			return strings.TrimLeft(word, "@-"), false
		}
	}
	return "", false
}

// goesElsewhere reports whether the rest of a line may send its output to a file or a command.
func goesElsewhere(rest string) bool {
	if last := strings.LastIndexAny(rest, `"'`); last >= 0 && !strings.ContainsAny(rest[:last], `"'`) {
		rest = rest[last:]
	}
	rest = strings.NewReplacer(">&2", "", "||", "", "=>", "", "->", "", "$GITHUB_STEP_SUMMARY", "\x00").Replace(rest)
	return strings.ContainsAny(rest, ">|") && !strings.Contains(rest, "\x00") || strings.HasSuffix(strings.TrimSpace(rest), `\`)
}

// printers are the functions, in lower case, whose strings are for people.
const printers = "log info warn warning error debug trace print println printf puts raise throw abort fail errorf fatalf fatal " +
	"describe it test context success succeed typeerror d"

func inJavaScript(j *judge) func(int) bool {
	pieces := javascript.Pieces(j.text, !strings.HasSuffix(path.Ext(j.name), "ts"))
	return func(at int) bool {
		i, _ := slices.BinarySearchFunc(pieces, at+1, func(p javascript.Piece, after int) int { return p.Start - after })
		const nested = 20 // pieces in a template that may start before the offset, and have ended
		for first := max(i-nested, 0); i > first && pieces[i-1].End <= at; {
			i--
		}
		if i == 0 || pieces[i-1].End <= at {
			return false
		}
		piece := pieces[i-1]
		switch piece.Kind {
		case javascript.Comment, javascript.ElementText:
			return true
		case javascript.Regexp:
			return j.isExcluded(at, j.text[max(piece.Start-200, 0):piece.Start])
		}
		line := strings.TrimLeft(j.text[max(span.LineStart(j.text, at), piece.Start+1):at], " \t")
		if first, _, _ := strings.Cut(line, " "); wordlist.Among(first, "* # //") && !strings.Contains(line, `\n`) {
			return true // It is a comment in the text that the program writes.
		}
		callee, _ := javascript.Callee(j.text, pieces, piece.Start)
		callee = strings.ToLower(callee)
		method := callee[strings.LastIndexByte(callee, '.')+1:]
		isPrinted := wordlist.Among(method, printers) || wordlist.AnyIn(callee, "console. chalk. logger. .skip .each")
		isDirect := strings.HasSuffix(strings.TrimSpace(j.text[:piece.Start]), "(")
		if strings.HasSuffix(callee, ".test") || wordlist.Among(callee, "describe it test") && !isDirect {
			isPrinted = false
		}
		label := strings.ToLower(javascript.Label(j.text, piece.Start))
		return isPrinted || wordlist.Among(label, "title message description label text hint") ||
			isSentence(j.text[piece.Start+1:piece.End], at-piece.Start-1) || j.isExcluded(at, j.text[max(piece.Start-200, 0):piece.Start])
	}
}

// inCode reads any other language by its lines. marks start its comments, and are separated by spaces.
func inCode(marks string) func(*judge) func(int) bool {
	return func(j *judge) func(int) bool {
		return func(at int) bool {
			before := j.text[span.LineStart(j.text, at):at]
			first, _, _ := strings.Cut(strings.TrimSpace(before), " ")
			quote := strings.IndexAny(before, `"'`)
			for mark := range strings.FieldsSeq(marks) {
				if strings.HasPrefix(first, mark) && (mark != "--" && mark != "*" || first == mark) {
					return !strings.HasPrefix(first, "#!")
				}
				// One that follows code counts if all quotes before it are closed.
				code, _, follows := strings.Cut(before, " "+mark)
				if follows && wordlist.Among(mark, "# //") && strings.Count(code, `"`)%2 == 0 && strings.Count(code, "'")%2 == 0 {
					return true
				}
			}
			if quote < 0 {
				return false
			}
			names := strings.FieldsFunc(strings.ToLower(before[:quote]), func(r rune) bool { return r < 'a' || r > 'z' })
			return len(names) > 0 && wordlist.Among(names[len(names)-1], printers+" desc") && !strings.ContainsAny(before[quote+1:], "\"`")
		}
	}
}
