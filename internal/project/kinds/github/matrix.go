package github

import (
	"slices"
	"strings"

	"yarn2bun/internal/project/scan"
	"yarn2bun/internal/project/script"
	"yarn2bun/internal/text/doc"
	"yarn2bun/internal/text/span"
	"yarn2bun/pkg/model"
)

// matrixValues returns all that an expression such as ${{ matrix.a.b }} can stand for, or nil if that is not known.
func (j *job) matrixValues(expression string) (all []*doc.Node) {
	inner, isOpen := strings.CutPrefix(expression, "${{")
	inner, isClosed := strings.CutSuffix(inner, "}}")
	keys := strings.Split(strings.TrimSpace(inner), ".")
	matrix := j.node.Get("strategy", "matrix")
	if !isOpen || !isClosed || len(keys) < 2 || keys[0] != "matrix" {
		return nil
	}
	listed, included := matrix.Get(keys[1]), matrix.Get("include")
	if listed != nil && !listed.Is(doc.Sequence) || included != nil && !included.Is(doc.Sequence) { // an expression makes it
		return nil
	}
	for _, item := range listed.Children() {
		all = append(all, item.Get(keys[2:]...))
	}
	for _, item := range included.Children() {
		all = append(all, item.Get(keys[1:]...))
	}
	all = slices.DeleteFunc(all, func(node *doc.Node) bool { return node == nil })
	if slices.ContainsFunc(all, func(node *doc.Node) bool { return !node.Is(doc.Scalar) }) {
		return nil
	}
	return all
}

// choices returns a replacer for each combination of the values of the matrix and the variables that a text refers to.
// It returns none if there are too many.
func (j *job) choices(text string, variables map[string]string) (choices []*strings.Replacer) {
	const most = 64
	combinations := [][]string{nil}
	for _, after := range strings.Split(text, "${{")[1:] {
		inner, _, _ := strings.Cut(after, "}}")
		expression := "${{" + inner + "}}"
		values := j.matrixValues(expression)
		if name, ok := strings.CutPrefix(strings.TrimSpace(inner), "env."); ok && variables[name] != "" {
			values = []*doc.Node{doc.Text(variables[name])}
		} else if ok {
			values = j.matrixValues(j.node.Get("env", name).Text())
		}
		if len(values) == 0 || slices.Contains(combinations[0], expression) {
			continue
		}
		var longer [][]string
		for _, combination := range combinations {
			for _, node := range values {
				longer = append(longer, append(slices.Clip(combination), expression, node.Value()))
			}
		}
		if combinations = longer; len(combinations) > most {
			return nil
		}
	}
	for _, combination := range combinations {
		if combination != nil {
			choices = append(choices, strings.NewReplacer(combination...))
		}
	}
	return choices
}

// expand returns each text that one with expressions can stand for, or else itself.
func (j *job) expand(text string, variables map[string]string) (all []string) {
	for _, choice := range j.choices(text, variables) {
		all = append(all, choice.Replace(text))
	}
	if len(all) == 0 {
		return []string{text}
	}
	return all
}

// translateThroughMatrix settles `yarn ${{ matrix.script }}`, which alone has no sure meaning.
// It becomes `bun run` if that is the translation for each of the matrix's values.
func (j *job) translateThroughMatrix(shell *scan.Shell) {
	added, guess := guessRuns(shell), shell.Result
	guess.Changes = slices.Concat(guess.Changes, added)
	isSure := len(added) > 0
	choices := j.choices(shell.Text, shell.At.Variables)
	for _, choice := range choices {
		one := j.ReadText(choice.Replace(shell.Text), shell.At)
		isSure = isSure && len(one.Problems) == 0 && one.Apply(one.Text) == choice.Replace(guess.Apply(shell.Text))
		shell.Scripts = append(shell.Scripts, one.Scripts...)
	}
	if isSure && len(choices) > 0 {
		shell.Settle(added)
	} else if len(choices) > 0 {
		shell.Take(shell.Result)
	}
}

// guessRuns returns the changes that make `bun run` of each call that stayed, or none if they do not fit the others.
func guessRuns(shell *scan.Shell) (added []script.Change) {
	for _, call := range shell.Commands {
		isInCall := func(p script.Problem) bool { return call.Start <= p.Offset && p.Offset < call.End }
		if call.Name != "yarn" || !slices.ContainsFunc(shell.Problems, isInCall) || !strings.HasPrefix(shell.Text[call.Start:], "yarn ") {
			continue
		}
		old := "yarn"
		if strings.HasPrefix(shell.Text[call.Start:], "yarn run ") {
			old = "yarn run"
		}
		change := span.Change{Start: call.Start, End: call.Start + len(old), Text: "bun run"}
		overlaps := func(other script.Change) bool { return other.Start < change.End && change.Start < other.End }
		if slices.ContainsFunc(shell.Changes, overlaps) {
			return nil
		}
		added = append(added, script.Change{Change: change, Kind: model.UseCall})
	}
	return added
}
