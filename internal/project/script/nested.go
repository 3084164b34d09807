package script

import (
	"slices"
	"strings"

	"yarn2bun/internal/project/finding"
	"yarn2bun/internal/text/span"
)

// deepestText bounds how often shell text may stand inside shell text, and a command among the arguments of another.
const deepestText = 10

// shellText translates words that a command joins with spaces and hands to a shell.
func (t *translator) shellText(words []word, at site) {
	if len(words) == 0 {
		return
	}
	joined := joinWords(words)
	if t.depth >= deepestText {
		t.checkArguments(words, at)
		return
	}
	t.takeOver(joined, t.translateInner(joined, withoutExpansions(joined), at))
}

func joinWords(words []word) word {
	joined := words[0]
	for _, w := range words[1:] {
		joined.bytes = slices.Concat(joined.bytes, []writtenByte{{start: joined.end, end: w.start}}, w.bytes)
		joined.value, joined.end = joined.value+" "+w.value, w.end
	}
	return joined
}

// withoutExpansions returns a word's value with a variable in place of each expansion, which the outer shell makes.
func withoutExpansions(w word) string {
	var text strings.Builder
	for i := 0; i < len(w.bytes); {
		end := i
		for end < len(w.bytes) && w.bytes[end].isExpansion {
			end++
		}
		if end == i {
			text.WriteByte(w.value[i])
			i++
			continue
		}
		text.WriteString(variableOfLength(end - i))
		i = end
	}
	return text.String()
}

func (t *translator) translateInner(around word, text string, at site) Result {
	inner := t.inner(text)
	inner.isInSingleQuotes = slices.ContainsFunc(around.bytes, func(b writtenByte) bool { return b.quote == '\'' })
	inner.at.TakesArguments = at.getsArguments
	inner.translate()
	t.trace.add(inner.trace)
	t.result.addNeeds(inner.result)
	t.result.KeepsYarn = t.result.KeepsYarn || inner.result.KeepsYarn
	t.result.ProvidesBun = t.result.ProvidesBun || inner.result.ProvidesBun
	return inner.result
}

// takeOver adds the result for a word's value to the result for the text around it.
func (t *translator) takeOver(w word, inner Result) {
	outward := func(at int) int {
		if at < len(w.bytes) {
			return w.bytes[at].start
		}
		return w.end
	}
	for _, problem := range inner.Problems {
		problem.Offset = outward(problem.Offset)
		t.result.Problems = append(t.result.Problems, problem)
	}
	for _, command := range inner.Commands {
		command.Start, command.End = outward(command.Start), outward(command.End)
		t.result.Commands = append(t.result.Commands, command)
	}
	masked := withoutExpansions(w)
	for _, c := range inner.Changes {
		if outer, ok := t.inWord(w, masked, c.Change); ok {
			t.replace(c.Kind, outer.Start, outer.End, outer.Text, c.Reason)
		} else {
			t.leave(outward(c.Start), finding.UnchangeableCall, "inside its quotes")
			t.result.KeepsYarn = true
		}
	}
}

// inWord turns a change of a word's value into a change of the text.
func (t *translator) inWord(w word, value string, c span.Change) (span.Change, bool) {
	wide := c
	c = c.Narrow(value)
	for c.Start > wide.Start && c.Start < len(value) && value[c.Start]&0xC0 == 0x80 { // inside a character
		c.Start, c.Text = c.Start-1, value[c.Start-1:c.Start]+c.Text
	}
	if len(w.bytes) == 0 {
		return c, false
	}
	first := w.bytes[min(c.Start, len(w.bytes)-1)]
	start, end := first.start, first.start
	if c.Start == len(w.bytes) {
		start, end = first.end, first.end
	}
	for _, b := range w.bytes[c.Start:c.End] {
		if b.quote != first.quote || b.isExpansion {
			return c, false
		}
		end = b.end
	}
	if strings.Contains(c.Text, "${_") || strings.Contains(c.Text, "$_") { // it would copy what stands for an expansion
		return c, false
	}
	isBare := !slices.ContainsFunc(w.bytes, func(b writtenByte) bool { return b.quote != 0 || b.isExpansion })
	switch {
	case isBare && !strings.Contains(t.text[w.start:w.end], `\`) && strings.Contains(w.value, " "):
		return span.Change{Start: start, End: end, Text: escapeBetweenWords(c.Text)}, true
	case isBare && start == w.bytes[0].start && needsQuotes(c.Text):
		whole := span.Apply(w.value, []span.Change{c})
		return span.Change{Start: start, End: w.end, Text: `"` + escape(whole, '"') + `"`}, true
	}
	text := escape(c.Text, first.quote)
	// The change is shown with what it leaves at either end, as far as that is plain.
	for i := c.End; i < wide.End && w.bytes[i].start == end && !w.bytes[i].isExpansion; i++ {
		text, end = text+t.text[end:w.bytes[i].end], w.bytes[i].end
	}
	return span.Change{Start: start, End: end, Text: text}, true
}

// escapeBetweenWords spells text for a command that joins its arguments with spaces again.
func escapeBetweenWords(text string) string {
	return strings.ReplaceAll(escape(text, 0), `\ `, " ")
}
