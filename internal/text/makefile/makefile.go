// Package makefile reads the rules and variables of a Makefile or a justfile, and keeps the place of each part.
package makefile

import (
	"slices"
	"strings"

	"yarn2bun/internal/text/span"
)

// File is a Makefile or a justfile.
type File struct {
	Variables []*Variable
	Rules     []*Rule
	// Includes are the other files that it reads.
	Includes []string
	// IsOneShell means that the lines of a recipe share a shell.
	IsOneShell bool
}

// Variable is one assignment.
type Variable struct {
	Name, Value span.String
}

// Rule is some targets with what makes them.
type Rule struct {
	Targets []string
	// Head is the targets of a Makefile's rule, read as Prerequisites is. In a justfile it is the recipe's name and parameters.
	Head span.String
	// Prerequisites has the values of the variables that stand for a folder. In a justfile it has the recipe's dependencies.
	Prerequisites span.String
	// Needs are the names in Prerequisites, with the values of the variables that are known.
	Needs []string
	// Recipe has shell text, with the values of the variables that are known.
	Recipe []span.String
	// Folder is where a recipe of a justfile runs, relative to the file. IsAnywhere means that it is not known.
	Folder     string
	IsAnywhere bool
}

// Strings returns the parts of the file that may be changed, in order.
func (f *File) Strings() (all []span.String) {
	for _, v := range f.Variables {
		all = append(all, v.Name, v.Value)
	}
	for _, r := range f.Rules {
		all = append(append(all, r.Head, r.Prerequisites), r.Recipe...)
	}
	slices.SortStableFunc(all, func(a, b span.String) int { return a.Start - b.Start })
	return all
}

// Renaming says that a variable gets another name and value, which the references to it follow.
type Renaming struct{ Name, NewName, NewValue string }

// A line is one line with those that continue it, without its line end.
type line struct{ start, end int }

func logicalLines(text string) (lines []line) {
	start := 0
	for at, physical := range span.EachLine(text) {
		content := strings.TrimRight(physical, "\r\n")
		if !strings.HasSuffix(content, `\`) || at+len(physical) == len(text) {
			lines, start = append(lines, line{start, at + len(content)}), at+len(physical)
		}
	}
	return lines
}

// trimmed returns a part of the text without the blanks around it.
func trimmed(text string, start, end int) span.String {
	content := strings.TrimRight(text[start:end], " \t")
	start += len(span.Indent(content))
	return span.Plain(text, start, start+len(strings.TrimLeft(content, " \t")))
}

// values has the variables that have one plain value.
type values struct {
	known     map[string]string
	renamings []Renaming
}

// set notes an assignment. A variable with two values is not known.
func (v values) set(name, value string, isPlain bool) {
	if earlier, isSet := v.known[name]; !isPlain || isSet && earlier != value {
		value = ""
	}
	v.known[name] = value
}

// reference returns what the reference to a variable from start up to end stands for.
func (v values) reference(text, name string, start, end int) span.Reference {
	if v.known[name] == "" {
		return span.Unknown(text, start, end)
	}
	r := span.Reference{Start: start, End: end, Value: v.known[name]}
	for _, renaming := range v.renamings {
		if renaming.Name == name {
			r.NewValue, r.Written = renaming.NewValue, strings.Replace(text[start:end], name, renaming.NewName, 1)
		}
	}
	return r
}
