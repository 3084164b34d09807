package dockerfile

import (
	"fmt"
	"path"
	"slices"
	"strings"

	"yarn2bun/internal/base/jsonio"
	"yarn2bun/internal/project/script"
	"yarn2bun/internal/project/usage/automation"
	"yarn2bun/internal/text/span"
	"yarn2bun/pkg/model"
)

// A command is what a RUN, CMD, ENTRYPOINT or HEALTHCHECK runs.
type command struct {
	*automation.Shell
	in *instruction
	// value is the shell text. For the exec form it is made from words, and has no place in the file.
	value span.String
	words []word
	// obstacle, if not "", says why the text must stay as it is.
	obstacle string
}

// keepsYarn reports whether the command may still call Yarn after the move.
func (c *command) keepsYarn() bool {
	return c.KeepsYarn() || c.obstacle != "" && c.hasCallOfYarn()
}

func (s *stage) newCommand(in *instruction, value span.String) *command {
	c := &command{Shell: automation.Translate(s.Project, value.Value, script.Place{Folder: s.folder()}), in: in, value: value}
	if s.shell != "" {
		c.obstacle = "its shell is " + s.shell
	}
	return c
}

func isShell(program string) bool {
	return slices.Contains([]string{"sh", "bash", "ash", "dash", "zsh"}, path.Base(program))
}

func (s *stage) readCommands(in *instruction) []*command {
	switch {
	case in.list != nil:
		return []*command{s.readExecForm(in)}
	case len(in.heredocs) == 0:
		return []*command{s.newCommand(in, span.Plain(string(s.forShell), in.rest.start, in.rest.end))}
	}
	others := slices.DeleteFunc(slices.Clone(in.arguments), s.startsHeredoc)
	isFlag := func(w word) bool { return strings.HasPrefix(w.text, "-") || w.text == "pipefail" }
	others = slices.DeleteFunc(others, isFlag)
	if len(in.heredocs) > 1 || len(others) > 1 || len(others) == 1 && !isShell(others[0].text) {
		// The here-documents are the input of commands on the first line.
		return []*command{s.newCommand(in, span.Plain(string(s.forShell), in.rest.start, in.end))}
	}
	c := s.newCommand(in, span.Plain(s.Text, in.heredocs[0].start, in.heredocs[0].end))
	firstLine, _, _ := strings.Cut(c.value.Value, "\n")
	if program, ok := strings.CutPrefix(firstLine, "#!"); ok && !slices.ContainsFunc(strings.Fields(program), isShell) {
		c.obstacle = "it is not a shell script"
	}
	return []*command{c}
}

// readExecForm reads ["yarn", "start"], also behind an init process, and ["sh", "-c", "yarn start"].
func (s *stage) readExecForm(in *instruction) *command {
	words := in.list
	inits := []string{"dumb-init", "tini", "catatonit", "docker-entrypoint.sh", "--", "-g", "-s"}
	for len(words) > 1 && slices.Contains(inits, path.Base(words[0].text)) {
		words = words[1:]
	}
	if len(words) > 2 && isShell(words[0].text) && strings.HasPrefix(words[1].text, "-") && strings.HasSuffix(words[1].text, "c") {
		if value, ok := span.JSON(s.Text, words[2].start, words[2].end); ok {
			return s.newCommand(in, value)
		}
	}
	spelled := make([]string, len(words))
	for i, w := range words {
		spelled[i] = standIn(i, w.text)
	}
	line := strings.Join(spelled, " ")
	c := s.newCommand(in, span.Plain(line, 0, len(line)))
	c.words = words
	if in.name == "ENTRYPOINT" && (line == "yarn" || line == "yarn run") {
		c.obstacle = "its arguments come from elsewhere"
	}
	return c
}

// standIn returns a word that a shell takes as it is, in place of an argument of the exec form.
func standIn(index int, argument string) string {
	if argument == "" || !automation.IsSimple(argument) || strings.ContainsAny(argument, " \t\r") {
		return fmt.Sprintf("argument-%d-of-the-list", index)
	}
	return argument
}

func (s *stage) report(c *command, canDropYarn bool) {
	switch {
	case c.obstacle != "":
		if automation.HasWord(c.value.Value, "yarn") {
			s.leave(c.in.start, "this instruction calls Yarn, and "+c.obstacle, "change the call by hand, and see that the stage has Bun")
		}
	case canDropYarn && c.in.name == "RUN" && c.OnlyProvidesYarn() && len(c.in.flags) == 0:
		s.change(extent{c.in.start, c.in.end}, "", "the stage no longer needs Yarn")
	case c.words != nil:
		s.reportExecForm(c)
	default:
		if canDropYarn && !c.OnlyProvidesYarn() {
			c.DropYarnSetup()
		}
		s.Report(c.value, s.keepComments(c), model.StopsCI)
	}
}

// keepComments returns the command's translation, which saw blanks in place of the comments between continued lines.
// A change keeps clear of them if it can. A comment that it must replace moves above the instruction.
func (s *stage) keepComments(c *command) script.Result {
	result := c.Result
	result.Changes = slices.Clone(result.Changes)
	var moved strings.Builder
	for i, change := range result.Changes {
		written := func(part span.Change) string { return s.Text[c.value.Offset(part.Start):c.value.Offset(part.End)] }
		if c.in.list != nil || written(change.Change) == c.value.Value[change.Start:change.End] {
			continue
		}
		narrow := change.Narrow(c.value.Value)
		// Blanks are alike, so the narrow change may end within a gap. It must cover each gap whole or not at all.
		for _, gap := range s.gaps {
			start, end := gap.start-c.value.Start, gap.end-c.value.Start
			if start >= narrow.End || end <= narrow.Start {
				continue
			}
			narrow.Text = c.value.Value[min(start, narrow.Start):narrow.Start] + narrow.Text + c.value.Value[narrow.End:max(end, narrow.End)]
			narrow.Start, narrow.End = min(start, narrow.Start), max(end, narrow.End)
			for line := range strings.Lines(s.Text[gap.start:gap.end]) {
				if line = strings.TrimSpace(line); strings.HasPrefix(line, "#") {
					moved.WriteString(line + "\n")
				}
			}
		}
		result.Changes[i].Change = narrow
	}
	s.change(extent{c.in.start, c.in.start}, moved.String(), "the comment stood within a call of Yarn")
	return result
}

func (s *stage) reportExecForm(c *command) {
	for _, problem := range c.Problems {
		s.leave(c.in.start, problem.What, problem.Advice)
	}
	isYarn := func(run script.Command) bool { return run.Name == "yarn" }
	namesYarn := func(w word) bool { return automation.HasWord(w.text, "yarn") }
	line := c.Apply(c.value.Value)
	switch {
	case len(c.Problems) == 0 && !slices.ContainsFunc(c.Commands, isYarn) && slices.ContainsFunc(c.words, namesYarn):
		s.leave(c.in.start, "this instruction passes yarn to another program", "change the call by hand, and see that the stage has Bun")
	case len(c.Changes) == 0:
	case strings.TrimSpace(line) == "" && c.in.name == "RUN":
		s.change(extent{c.in.start, c.in.end}, "", "the command has no job under Bun")
	case strings.TrimSpace(line) == "" || !automation.IsSimple(line) || strings.Contains(strings.Fields(line)[0], "="):
		s.leave(c.in.start, "Bun's form of this call needs a shell", "use the shell form, with `"+line+"`")
	default:
		s.replaceWords(c.words, strings.Fields(line))
	}
}

// replaceWords gives a JSON array other words. Those at its end that stay keep their spelling.
func (s *stage) replaceWords(old []word, spelled []string) {
	separator := ", "
	if len(old) > 1 && s.Text[old[0].end:old[1].start] == "," {
		separator = ","
	}
	originals := map[string]string{}
	for i, w := range old {
		originals[standIn(i, w.text)] = w.text
	}
	for len(old) > 1 && len(spelled) > 1 && spelled[len(spelled)-1] == standIn(len(old)-1, old[len(old)-1].text) {
		old, spelled = old[:len(old)-1], spelled[:len(spelled)-1]
	}
	for i, text := range spelled {
		if original, ok := originals[text]; ok {
			text = original
		}
		spelled[i] = jsonio.Quote(text)
	}
	change := span.Change{Start: old[0].start, End: old[len(old)-1].end, Text: strings.Join(spelled, separator)}
	s.Replace(model.UseCall, change, "")
}
