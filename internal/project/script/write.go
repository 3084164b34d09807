package script

import (
	"slices"
	"strings"

	"yarn2bun/internal/project/finding"
	"yarn2bun/pkg/model"
)

// write puts the commands of a plan in place of the words of a call.
func (t *translator) write(old []word, p plan, at site) *refusal {
	if t.at.NoPOSIX && !p.isPlain() {
		return refuse(finding.UnchangeableCall, "without a POSIX shell")
	}
	if p.onlyTidies && at.hasOnlyVariables && at.takesList {
		at.isWrapped = false
	}
	words, text := p.steps[0].words(), ""
	if len(p.steps) > 1 {
		hasVariable := func(s step) bool {
			return slices.ContainsFunc(s.command, func(w word) bool { return !w.isFixed && !w.isMade() })
		}
		if (at.isWrapped || t.getsArguments(at)) && slices.ContainsFunc(p.steps, hasVariable) { // sh -c would not see it
			return refuse(finding.UnchangeableCall, "into several commands here")
		}
		words, text = t.chain(p, at)
	}
	// The arguments that end both stay in the text, with any changes inside them.
	kept := 0
	for kept < min(len(words), len(old))-1 && kept < len(p.steps[0].arguments) {
		last := words[len(words)-1-kept]
		if last.isMade() || last.start != old[len(old)-1-kept].start {
			break
		}
		kept++
	}
	replaced := old[:len(old)-kept]
	for i := 1; i < len(replaced); i++ {
		if !t.areAdjacent(replaced[i-1], replaced[i]) {
			return refuse(finding.UnchangeableCall, "with something else between its words")
		}
	}
	if text == "" {
		text = t.spell(words[:len(words)-kept])
	}
	t.replaceAll(model.UseCall, replaced[0].start, replaced[len(replaced)-1].end, text, p.reason)
	return nil
}

// chain joins the steps of a plan so that they run one after the other. It returns either one command, or text.
func (t *translator) chain(p plan, at site) ([]word, string) {
	arguments := p.steps[0].arguments
	areRepeatable := !slices.ContainsFunc(arguments, func(w word) bool { return strings.ContainsAny(w.value, "(`") && !w.isFixed })
	commands := make([]string, len(p.steps))
	if !at.isWrapped && !t.getsArguments(at) && areRepeatable {
		// Bun's shell on Windows has no loops, so a script keeps its chain.
		if loop, ok := t.loopOf(p.steps, t.spell(arguments)); ok && !t.isScript() && len(p.steps) > longestChain+1 {
			return nil, "( " + loop + " )"
		}
		for i, s := range p.steps {
			commands[i] = t.spell(s.words())
		}
		if at.takesList {
			return nil, strings.Join(commands, " && ")
		}
		return nil, "( " + strings.Join(commands, " && ") + " )"
	}
	inner := *t
	inner.isInSingleQuotes = !t.isInSingleQuotes
	passesArguments := len(arguments) > 0 || t.getsArguments(at)
	for i, s := range p.steps {
		if commands[i] = inner.spell(s.command); passesArguments {
			commands[i] += ` "$@"`
		}
	}
	text := strings.Join(commands, " && ")
	if loop, ok := inner.loopOf(p.steps, `"$@"`); ok && passesArguments {
		text = loop
	}
	words := made("sh", "-c", text)
	if passesArguments {
		words = slices.Concat(words, made("sh"), arguments)
	}
	return words, ""
}

// loopOf returns a loop for many steps that differ only in their folders.
func (t *translator) loopOf(steps []step, arguments string) (string, bool) {
	var folders, rest []word
	for i, s := range steps {
		command := slices.Clone(s.command)
		folder, isElsewhere := valueOf(&command, "--cwd")
		if !isElsewhere {
			folder = made(".")[0]
		}
		if len(command) < 3 || !command[1].is("run") || i > 0 && !slices.Equal(values(command[2:]), values(rest)) {
			return "", false
		}
		folders, rest = append(folders, folder), command[2:]
	}
	body := strings.TrimSpace(`bun run --cwd "$dir" ` + t.spell(rest) + " " + arguments)
	isDirFree := !strings.Contains(arguments, "$dir") && !strings.Contains(arguments, "${dir")
	return "for dir in " + t.spell(folders) + "; do " + body + " || exit; done", len(steps) > longestChain && isDirFree
}

// getsArguments reports whether something is known to append arguments to the command at a site.
func (t *translator) getsArguments(at site) bool {
	return at.getsArguments || at.isLast && (t.at.TakesArguments || t.takesArguments[t.script()])
}

func (t *translator) areAdjacent(a, b word) bool {
	return !a.isMade() && !b.isMade() && a.end <= b.start && strings.Trim(t.text[a.end:b.start], " \t\\\r\n") == ""
}

// spell returns the text of a command. Words from the text keep their spelling.
func (t *translator) spell(words []word) string {
	var parts []string
	for i := 0; i < len(words); i++ {
		switch w := words[i]; {
		case w.spelling != "":
			parts = append(parts, w.spelling)
		case w.isMade():
			parts = append(parts, t.quote(w.value))
		default:
			// A change may span several words.
			for i+1 < len(words) && t.areAdjacent(words[i], words[i+1]) && t.isChangedAt(words[i].end) {
				i++
			}
			parts = append(parts, t.current(w.start, words[i].end))
		}
	}
	return strings.Join(parts, " ")
}

func (t *translator) isChangedAt(at int) bool {
	return slices.ContainsFunc(t.result.Changes[t.settled:], func(c Change) bool { return c.Start <= at && at < c.End })
}
