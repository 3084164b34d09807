package summary

import (
	"slices"
	"strings"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/project/finding"
	"yarn2bun/internal/project/decide/undeclared"
	"yarn2bun/pkg/model"
)

// Move has the fields that only --switch adds to the summary.
type Move struct {
	Declared []Declared `json:"declared"`
	// DeclaringSkipped says why undeclared packages were not compared.
	DeclaringSkipped string    `json:"declaringSkipped,omitempty"`
	Trusted          []string  `json:"trusted"`
	Uses             []Use     `json:"uses"`
	LeftForYou       []Todo    `json:"leftForYou"`
	Mentions         []Mention `json:"mentions"`
	Cleanup          []string  `json:"cleanup"`

	// folder is the project's root, as a word of the shell.
	folder string
}

// Declared is a dependency that was added so that it keeps Yarn's version.
type Declared struct {
	File    string `json:"file"`
	Group   string `json:"group"`
	Name    string `json:"name"`
	Range   string `json:"range"`
	Version string `json:"version"`
	Reason  string `json:"reason"`
}

// Use is a use record.
type Use struct {
	Kind        model.UseKind `json:"kind"`
	File        string        `json:"file"`
	Line        int           `json:"line"`
	Text        string        `json:"text"`
	Replacement string        `json:"replacement"`
	Reason      string        `json:"reason,omitempty"`
}

// Todo is an item of "Left for you".
type Todo struct {
	Stops  model.Stops `json:"stops"`
	File   string      `json:"file,omitempty"`
	Line   int         `json:"line,omitempty"`
	What   string      `json:"what"`
	Advice string      `json:"advice,omitempty"`
}

// Mention is a mention record.
type Mention struct {
	File  string `json:"file"`
	Line  int    `json:"line"`
	Count int    `json:"count"`
}

// MoveInput is what --switch found and decided.
type MoveInput struct {
	Findings *finding.Set
	// Todos are those that the findings lack.
	Todos    []*model.Todo
	Declared undeclared.Result
	Trusted  []string
	Cleanup  []string
	// Folder is the project's root, as a word of the shell.
	Folder string
}

// AddMove makes the summary that of --switch.
func (sum *Summary) AddMove(in MoveInput) {
	m := &Move{
		Declared: []Declared{}, Uses: []Use{}, LeftForYou: []Todo{}, Mentions: []Mention{},
		DeclaringSkipped: in.Declared.Skipped, folder: in.Folder,
		Trusted: append([]string{}, in.Trusted...), Cleanup: append([]string{}, in.Cleanup...),
	}
	for _, d := range in.Declared.Declarations {
		m.Declared = append(m.Declared, Declared{
			File: d.Workspace.File, Group: d.Field(), Name: d.Name, Range: d.Range, Version: d.Version, Reason: d.Reason(),
		})
	}
	for _, u := range in.Findings.Uses {
		m.Uses = append(m.Uses, Use{
			Kind: u.Kind, File: u.File, Line: u.Line, Text: u.Text, Replacement: u.Replacement, Reason: u.Reason,
		})
	}
	todos := slices.Concat(in.Findings.Todos, in.Todos, sum.todosOfWarnings(), sum.todosOfDependabot(in.Findings.Uses))
	finding.SortTodos(todos)
	for _, t := range todos {
		m.LeftForYou = append(m.LeftForYou, Todo{Stops: t.Stops, File: t.File, Line: t.Line, What: t.What, Advice: t.Advice})
	}
	for _, mention := range in.Findings.Mentions {
		m.Mentions = append(m.Mentions, Mention{File: mention.File, Line: mention.Line, Count: mention.Count})
	}
	sum.Move = m
}

// todosOfDependabot says so if Dependabot is set up for a lockfile that it cannot read.
func (sum *Summary) todosOfDependabot(uses []*model.Use) []*model.Todo {
	i := slices.IndexFunc(uses, func(u *model.Use) bool { return strings.HasPrefix(u.File, ".github/dependabot.") })
	if i < 0 || len(sum.scoped) == 0 {
		return nil
	}
	return []*model.Todo{{
		Stops:  model.StopsNothing,
		What:   "Dependabot cannot read lockfileVersion 3, which these overrides need: " + diag.Some(sum.scoped),
		Advice: "give each a plain name, or update the dependencies in another way",
		Source: uses[i].Source,
	}}
}

// StopsInstall reports whether something on the list must be done before `bun install` can work.
func (m *Move) StopsInstall() bool {
	return slices.ContainsFunc(m.LeftForYou, func(t Todo) bool { return t.Stops == model.StopsInstall })
}

// String returns the item as one line.
func (t Todo) String() string {
	text := t.What
	if t.Advice != "" {
		text += "; " + t.Advice
	}
	return diag.Locate(model.Source{File: t.File, Line: t.Line}, text)
}

// Objections counts what --strict refuses, as in "2 warnings". It returns "" if there is nothing.
func (sum *Summary) Objections() string {
	var counts []string
	if len(sum.Warnings) > 0 {
		counts = append(counts, diag.Count(len(sum.Warnings), "warning"))
	}
	if sum.Move != nil && len(sum.LeftForYou) > 0 {
		counts = append(counts, diag.Count(len(sum.LeftForYou), "item")+" left for you")
	}
	return strings.Join(counts, " and ")
}
