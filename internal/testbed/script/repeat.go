package script

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

func init() { Define("loop-value", loopValue) }

// variants returns every combination of the values in a script's "each" comments, as lists of NAME=VALUE.
func variants(script string) [][]string {
	combinations := [][]string{nil}
	for _, match := range regexp.MustCompile(`(?m)^# each ([A-Z_]+): (.+)$`).FindAllStringSubmatch(script, -1) {
		var longer [][]string
		for _, combination := range combinations {
			for value := range strings.FieldsSeq(match[2]) {
				longer = append(longer, append(slices.Clone(combination), match[1]+"="+value))
			}
		}
		combinations = longer
	}
	return combinations
}

// unrollLoops writes out each "for" loop of a script, since testscript has none. Loops do not nest.
func unrollLoops(archive string) string {
	script, files, hasFiles := strings.Cut(archive, "\n-- ")
	loop := regexp.MustCompile(`(?ms)^for ([A-Z_]+) ([^\n]+)\n(.*?)^done$`)
	word := regexp.MustCompile(`(?:'[^']*'|[^\s'])+`)
	script = loop.ReplaceAllStringFunc(script, func(text string) string {
		parts := loop.FindStringSubmatch(text)
		name, values, body := parts[1], parts[2], parts[3]
		var unrolled strings.Builder
		for _, value := range word.FindAllString(values, -1) {
			fmt.Fprintf(&unrolled, "loop-value %s %s\n%s", name, value, body)
		}
		return unrolled.String()
	})
	if hasFiles {
		return script + "\n-- " + files
	}
	return script
}

// loopValue starts one turn of an unrolled loop.
func loopValue(s *State, args []string) {
	s.Usage(len(args) == 2, "for NAME VALUE...")
	s.Setenv(args[0], args[1])
	s.variables = append(s.variables, args[0]+"="+args[1])
}

// holds answers a condition of the form NAME=VALUE.
func (s *State) holds(condition string) (bool, error) {
	name, _, _ := strings.Cut(condition, "=")
	for _, variable := range slices.Backward(s.variables) {
		if strings.HasPrefix(variable, name+"=") {
			return variable == condition, nil
		}
	}
	return false, fmt.Errorf(`neither "each" nor "for" gives %s`, name)
}
