package image

import (
	"path"
	"slices"
	"strings"

	"yarn2bun/internal/base/jsonio"
	"yarn2bun/internal/base/wordlist"
	"yarn2bun/internal/project/reach"
	"yarn2bun/internal/project/residue"
	"yarn2bun/internal/project/scan"
	"yarn2bun/internal/project/script"
	"yarn2bun/internal/text/dockerfile"
	"yarn2bun/internal/text/span"
	"yarn2bun/pkg/model"
)

// A command is what a RUN, CMD, ENTRYPOINT or HEALTHCHECK runs.
type command struct {
	*scan.Shell
	in *instruction
	// words are those of the exec form. inner is the shell text among them, if there is one.
	words []word
	inner *span.String
	// isUnread means that it stays as it is, since it is for no shell or gets its arguments from elsewhere.
	isUnread bool
}

func (s *stage) readCommand(in *instruction) *command {
	if in.List != nil {
		return s.readExecForm(in)
	}
	part, source := in.Rest, s.parsed.ForShell
	others := slices.DeleteFunc(slices.Clone(in.Arguments), func(w word) bool {
		return dockerfile.StartsHeredoc(s.Text, w) || strings.HasPrefix(w.Text, "-") || w.Text == "pipefail"
	})
	switch {
	case len(in.Heredocs) == 0:
	case len(in.Heredocs) > 1 || len(others) > 1 || len(others) == 1 && !scan.IsShell(others[0].Text):
		part.End = in.End // The here-documents are the input of commands on the first line.
	default:
		part, source = in.Heredocs[0], s.Text
	}
	c := &command{Shell: s.ReadText(source[part.Start:part.End], s.place()), in: in}
	c.Node, c.Start = s.Doc.Root(), part.Start
	if interpreter := residue.Interpreter(c.Text); interpreter != "" && !scan.IsShell(interpreter) {
		c.leaveUnread()
	}
	return c
}

func (c *command) leaveUnread() {
	if c.isUnread = true; c.Run.Facts.Has(reach.NeedsBun) {
		c.Run.Facts |= reach.KeepsYarn
	}
}

func texts(words []word) []string {
	all := make([]string, len(words))
	for i, w := range words {
		all[i] = w.Text
	}
	return all
}

// readExecForm reads ["yarn", "start"], also behind an init process, and ["sh", "-c", "yarn start"].
func (s *stage) readExecForm(in *instruction) *command {
	c := &command{in: in, words: in.List}
	for len(c.words) > 1 && wordlist.Among(path.Base(c.words[0].Text), "dumb-init tini catatonit docker-entrypoint.sh -- -g -s") {
		c.words = c.words[1:]
	}
	at := s.place()
	if i := scan.ShellTextIn(texts(c.words)); i >= 0 {
		if inner, ok := span.JSON(s.Text, c.words[i].Start, c.words[i].End); ok {
			c.Shell, c.inner = s.ReadText(inner.Value, at), &inner
			return c
		}
	}
	at.NoPOSIX = true
	c.Shell = s.ReadText(scan.JoinWords(texts(c.words)), at)
	if in.Name == "ENTRYPOINT" && (c.Text == "yarn" || c.Text == "yarn run") {
		c.leaveUnread()
	}
	return c
}

func (s *stage) report(c *command, dropsYarn bool) {
	switch {
	case c.isUnread:
	case dropsYarn && c.DropYarnSetup() && c.in.Name == "RUN", c.IsEmpty && c.in.Name == "RUN" && len(c.in.Heredocs) == 0:
		s.remove(c.in, "the stage no longer needs Yarn")
	case c.in.List == nil:
		s.keepComments(c)
		c.Report()
	default:
		s.reportExecForm(c)
	}
}

// keepComments sees to the comments between continued lines, in whose place the translation saw blanks.
// A change keeps clear of them if it can. A comment that it must replace moves above the instruction.
func (s *stage) keepComments(c *command) {
	var moved strings.Builder
	for i, change := range c.Changes {
		if s.Text[c.Start+change.Start:c.Start+change.End] == c.Text[change.Start:change.End] {
			continue
		}
		narrow := change.Narrow(c.Text)
		// Blanks are alike, so the narrow change may end within a gap. It must cover each gap whole or not at all.
		for _, gap := range s.parsed.Gaps {
			start, end := gap.Start-c.Start, gap.End-c.Start
			if start >= narrow.End || end <= narrow.Start {
				continue
			}
			narrow.Text = c.Text[min(start, narrow.Start):narrow.Start] + narrow.Text + c.Text[narrow.End:max(end, narrow.End)]
			narrow.Start, narrow.End = min(start, narrow.Start), max(end, narrow.End)
			for line := range strings.Lines(s.Text[gap.Start:gap.End]) {
				if line = strings.TrimSpace(line); strings.HasPrefix(line, "#") {
					moved.WriteString(line + "\n")
				}
			}
		}
		c.Changes[i].Change = narrow
	}
	if moved.Len() > 0 {
		s.change(extent{Start: c.in.Start, End: c.in.Start}, moved.String(), "the comment stood within a call of Yarn")
	}
}

// reportExecForm spells the changes as JSON, and reports them as those of the whole file.
func (s *stage) reportExecForm(c *command) {
	var changes []span.Change
	if c.inner != nil && len(c.Changes) > 0 {
		for _, change := range c.Changes {
			changes = append(changes, change.Change)
		}
		changes, _ = c.inner.Outward(changes) // JSON can hold any text
	} else if len(c.Changes) > 0 {
		changes = []span.Change{s.newList(c)}
	}
	whole := *c.Shell
	whole.Node, whole.Start, whole.Changes = s.Doc.Root(), c.in.Rest.Start, nil
	for _, change := range changes {
		change.Start, change.End = change.Start-whole.Start, change.End-whole.Start
		whole.Changes = append(whole.Changes, script.Change{Change: change, Kind: model.UseCall})
	}
	whole.Report()
}

// newList gives a JSON array other words. Those at its end that stay keep their spelling.
func (s *stage) newList(c *command) span.Change {
	separator := ", "
	if len(c.words) > 1 && s.Text[c.words[0].End:c.words[1].Start] == "," {
		separator = ","
	}
	replaced, words := c.NewWords(texts(c.words))
	for i, text := range words {
		words[i] = jsonio.Quote(text)
	}
	return span.Change{Start: c.words[0].Start, End: c.words[replaced-1].End, Text: strings.Join(words, separator)}
}
