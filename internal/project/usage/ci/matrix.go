package ci

import (
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"yarn2bun/internal/project/script"
	"yarn2bun/internal/project/usage/automation"
	"yarn2bun/pkg/model"
)

// matrixValues returns all that an expression such as ${{ matrix.a.b }} can stand for, or nil if that is not known.
func (j *job) matrixValues(expression string) (all []*yaml.Node) {
	inner, isOpen := strings.CutPrefix(expression, "${{")
	inner, isClosed := strings.CutSuffix(inner, "}}")
	keys := strings.Split(strings.TrimSpace(inner), ".")
	matrix := get(j.node, "strategy", "matrix")
	if !isOpen || !isClosed || len(keys) < 2 || keys[0] != "matrix" {
		return nil
	}
	listed, included := get(matrix, keys[1]), get(matrix, "include")
	for _, list := range []*yaml.Node{listed, included} {
		if list != nil && list.Kind != yaml.SequenceNode { // an expression makes it
			return nil
		}
	}
	for _, item := range items(listed) {
		all = append(all, get(item, keys[2:]...))
	}
	for _, item := range items(included) {
		all = append(all, get(item, keys[1:]...))
	}
	all = slices.DeleteFunc(all, func(node *yaml.Node) bool { return node == nil })
	if slices.ContainsFunc(all, func(node *yaml.Node) bool { return node.Kind != yaml.ScalarNode }) {
		return nil
	}
	return all
}

// matrixChoices returns a replacer for each combination of the matrix's values that the text refers to.
// It returns none if there are too many.
func (j *job) matrixChoices(value string) (choices []*strings.Replacer) {
	const most = 64
	combinations := [][]string{nil}
	for _, after := range strings.Split(value, "${{")[1:] {
		inner, _, _ := strings.Cut(after, "}}")
		expression := "${{" + inner + "}}"
		values := j.matrixValues(expression)
		if len(values) == 0 || slices.Contains(combinations[0], expression) {
			continue
		}
		var longer [][]string
		for _, combination := range combinations {
			for _, node := range values {
				longer = append(longer, append(slices.Clip(combination), expression, node.Value))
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

// translateThroughMatrix settles `yarn ${{ matrix.script }}`, which alone has no sure meaning.
// It becomes `bun run` if that is the translation for each of the matrix's values.
func (j *job) translateThroughMatrix(c *command, value string, place script.Place) {
	if !c.KeepsYarn() {
		return
	}
	guess := c.Result
	guess.Changes, guess.Problems = slices.Clone(guess.Changes), nil
	for _, call := range c.Commands {
		isOpen := slices.ContainsFunc(c.Problems, func(p script.Problem) bool { return call.Start <= p.Offset && p.Offset < call.End })
		if at := automation.IndexWord(value[call.Start:call.End], "yarn"); call.Name == "yarn" && isOpen && at >= 0 {
			change := ciChange(call.Start+at, call.Start+at+len("yarn"), "bun run")
			change.Kind = model.UseCall
			if slices.ContainsFunc(guess.Changes, func(other script.Change) bool { return other.Start < change.End && change.Start < other.End }) {
				return
			}
			guess.Changes = append(guess.Changes, change)
		}
	}
	choices := j.matrixChoices(value)
	isWrongFor := func(choice *strings.Replacer) bool {
		filled := choice.Replace(value)
		sure := automation.Translate(j.Project, filled, place)
		return len(sure.Problems) > 0 || sure.Apply(filled) != choice.Replace(guess.Apply(value))
	}
	if len(choices) > 0 && !slices.ContainsFunc(choices, isWrongFor) {
		c.Result = guess
	}
}
