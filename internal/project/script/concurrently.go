package script

import (
	"strings"

	"yarn2bun/internal/project/finding"
	"yarn2bun/internal/text/span"
	"yarn2bun/pkg/model"
)

func (t *translator) concurrently(words []word) {
	options := wrapper{valued: "-m --max-processes -n --names --name-separator -s --success -p --prefix -c --prefix-colors " +
		"-l --prefix-length -t --timestamp-format --hide --restart-tries --restart-after --default-input-target " +
		"--kill-signal --kill-timeout", texts: "--teardown"}
	for rest := words[1:]; len(rest) > 0; {
		switch first := rest[0]; {
		case first.isFlag():
			rest = t.wrapperOption(options, rest, site{})
			continue
		case strings.HasPrefix(first.value, "yarn:"):
			t.shorthand(first, "yarn:")
		case isRunWithPattern(first.value):
			t.shorthand(first, longForm)
		case strings.HasPrefix(first.value, "npm:") || strings.HasPrefix(first.value, "bun:"):
			t.scriptName(first.from(len("npm:")))
		default:
			t.shellText(rest[:1], site{})
		}
		rest = rest[1:]
	}
}

// longForm is what concurrently puts in place of "yarn:".
const longForm = "yarn run "

func isRunWithPattern(text string) bool {
	rest, isRun := strings.CutPrefix(text, longForm)
	name, _, _ := strings.Cut(rest, " ")
	return isRun && strings.Contains(name, "*")
}

func (p *Project) concurrentlyKnowsBun() bool {
	return len(p.Locked["concurrently"]) > 0 && p.locksOnly("concurrently", ">=8.0.0")
}

// shorthand translates concurrently's yarn:NAME, in which the name may have a *.
func (t *translator) shorthand(w word, prefix string) {
	rest := withoutExpansions(w)[len(prefix):]
	name, arguments, _ := strings.Cut(rest, " ")
	knowsBun := t.projectHere().concurrentlyKnowsBun()
	change := span.Change{End: len(prefix), Text: "bun:"}
	var inner Result
	switch hasPattern := strings.Contains(name, "*"); {
	case hasPattern && t.isInOtherProject():
		t.result.KeepsYarn = true
		t.leave(w.start, finding.OtherProject, finding.NameOfRoot(t.projectHere().Root))
		return
	case hasPattern && !knowsBun && arguments != "":
		t.result.KeepsYarn = true
		what := "this concurrently has no bun: for `" + shorten(w.value) + "`"
		t.leave(w.start, finding.ToolNeedsYarn, what, "update it to 8 or later, and write bun:")
		return
	case hasPattern:
		t.scriptName(w.from(len(prefix)))
		t.result.NeedsBun = true
		if !knowsBun {
			change.Text = "npm:"
		}
	default:
		inner = t.translateInner(w, longForm+rest, site{})
		for _, problem := range inner.Problems {
			t.list(w.start, problem.Item)
		}
		text := inner.Apply(longForm + rest)
		if short, isPlain := strings.CutPrefix(text, "bun run "); isPlain && knowsBun && !strings.HasPrefix(short, "-") {
			text = "bun:" + short
		}
		change = span.Change{End: len(w.value), Text: text}
	}
	if len(inner.Problems) == 0 {
		t.takeOver(w, Result{Changes: []Change{{Change: change, Kind: model.UseCall}}})
	}
}
