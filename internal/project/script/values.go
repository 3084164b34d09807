package script

import (
	"slices"
	"strings"

	"yarn2bun/internal/base/wordlist"

	"mvdan.cc/sh/v3/syntax"
)

// A shellVariable is what the whole text does with a variable.
type shellVariable struct {
	// values are all that the text gives it. One that is not fixed is unknownValue.
	values     []string
	isExported bool
	// getsArguments means that words follow it where it is a command.
	getsArguments bool
	// uses counts its expansions, and usesAsCommand those of them that are the first word of a command.
	uses, usesAsCommand int
}

func (v *shellVariable) add(value string) {
	const most = 100
	if len(v.values) >= most {
		value = unknownValue
	}
	if !slices.Contains(v.values, value) {
		v.values = append(v.values, value)
	}
}

// findVariables learns the variables of the text.
func (t *translator) findVariables(file *syntax.File) {
	t.variables = map[string]*shellVariable{}
	named := func(name string) *shellVariable {
		if t.variables[name] == nil {
			t.variables[name] = &shellVariable{}
		}
		return t.variables[name]
	}
	syntax.Walk(file, func(node syntax.Node) bool {
		switch node := node.(type) {
		case *syntax.Assign:
			if node.Name != nil && !node.Naked {
				v, value := named(node.Name.Value), t.assignedValue(node)
				v.add(value)
				return value == unknownValue // otherwise all that it expands is itself
			}
		case *syntax.DeclClause:
			for _, argument := range node.Args {
				if argument.Name != nil && node.Variant.Value == "export" {
					named(argument.Name.Value).isExported = true
				}
			}
		case *syntax.WordIter:
			v := named(node.Name.Value)
			for _, item := range node.Items {
				v.add(fixedValue(t.readWord(item)))
			}
			if len(node.Items) == 0 {
				v.add(unknownValue)
			}
		case *syntax.ParamExp:
			if node.Param != nil {
				named(node.Param.Value).uses++
			}
		case *syntax.CallExpr:
			for _, assignment := range node.Assigns {
				if len(node.Args) > 0 && assignment.Name != nil {
					named(assignment.Name.Value).isExported = true
				}
			}
			if len(node.Args) > 0 {
				v := named(variableName(t.readWord(node.Args[0])))
				v.usesAsCommand, v.getsArguments = v.usesAsCommand+1, v.getsArguments || len(node.Args) > 1
			}
			for i := 1; i < len(node.Args) && wordlist.Among(node.Args[0].Lit(), "read getopts"); i++ {
				v := named(node.Args[i].Lit())
				v.add(unknownValue)
			}
		}
		return true
	})
}

func fixedValue(w word) string {
	if !w.isFixed || strings.ContainsAny(w.value, "*?{") {
		return unknownValue
	}
	return w.value
}

func (t *translator) assignedValue(assignment *syntax.Assign) string {
	if assignment.Value == nil || assignment.Append || assignment.Index != nil {
		return unknownValue
	}
	value, name := t.readWord(assignment.Value), assignment.Name.Value
	if value.value == "${"+name+":-yarn}" && strings.Contains(strings.ToLower(name), "yarn") {
		return "yarn" // the caller may only name another copy of it
	}
	return fixedValue(value)
}

// variableName returns the name in a word that is only $NAME or ${NAME}, and otherwise "".
func variableName(w word) string {
	name, isVariable := strings.CutPrefix(w.value, "$")
	if inside, ok := strings.CutPrefix(name, "{"); ok {
		name = strings.TrimSuffix(inside, "}")
	}
	if w.isFixed || !isVariable || needsQuotes(name) || strings.ContainsAny(name, "-+=./:@,%") {
		return ""
	}
	return name
}

// valuesOf returns all the values that a word which is one variable can have, or nil if they are not known.
func (t *translator) valuesOf(w word) []string {
	name := variableName(w)
	if name == "" {
		return nil
	}
	var all []string
	if value, ok := t.at.Variables[name]; ok {
		all = append(all, value)
	}
	if v := t.variables[name]; v != nil {
		all = append(all, v.values...)
	}
	if slices.ContainsFunc(all, func(value string) bool { return strings.Contains(value, unknownValue) }) {
		return nil
	}
	return slices.Compact(all)
}

// callInVariable returns the words of the call of Yarn that a word such as $YARN always stands for, or nil.
func (t *translator) callInVariable(w word) []word {
	all := t.valuesOf(w)
	if len(all) != 1 {
		return nil
	}
	fields := strings.Fields(all[0])
	isOdd := func(field string) bool { return needsQuotes(field) || isYarn(field) }
	if len(fields) == 0 || !isYarn(fields[0]) || slices.ContainsFunc(fields[1:], isOdd) {
		return nil
	}
	return made(fields...)
}

// onlyCallsYarn reports whether a variable of the text has no other job than to start calls of Yarn.
func (t *translator) onlyCallsYarn(name string) bool {
	v := t.variables[name]
	return v != nil && !v.isExported && v.uses > 0 && v.uses == v.usesAsCommand && t.callInVariable(spelled("$"+name)) != nil
}
