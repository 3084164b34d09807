package summary

import (
	"cmp"
	"slices"
	"strings"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/project/decide/undeclared"
	"yarn2bun/internal/project/finding"
	"yarn2bun/internal/project/verify"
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
	// Kept are the files of Yarn that stay for a project which is not moved.
	Kept []Kept `json:"kept,omitempty"`
	// Verify and Install are nil unless that step has run.
	Verify  *verify.Report `json:"verify,omitempty"`
	Install *verify.Report `json:"install,omitempty"`
	// Undo is the command that takes the move back. UndoSkipped says why there is none.
	Undo        string `json:"undo,omitempty"`
	UndoSkipped string `json:"undoSkipped,omitempty"`

	// Closing are the commands that a person is told to type after the move, each in the folder of the one before.
	Closing []string `json:"-"`
}

// Kept is a file of Yarn that the project in the folder For inherits.
type Kept struct {
	File string `json:"file"`
	For  string `json:"for"`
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

// Todo is one place of an item of "Left for you".
type Todo struct {
	ID     string      `json:"id"`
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

// AddMove makes the summary that of --switch. The caller adds the list.
func (sum *Summary) AddMove(uses []*model.Use, declared undeclared.Result, trusted []string) {
	m := &Move{Declared: []Declared{}, Uses: []Use{}, DeclaringSkipped: declared.Skipped, Trusted: append([]string{}, trusted...)}
	for _, d := range declared.Declarations {
		m.Declared = append(m.Declared, Declared{
			File: d.Workspace.File, Group: d.Field(), Name: d.Name, Range: d.Range, Version: d.Version, Reason: d.Reason(),
		})
	}
	for _, u := range uses {
		m.Uses = append(m.Uses, Use{
			Kind: u.Kind, File: u.File, Line: u.Line, Text: u.Text, Replacement: u.Replacement, Reason: u.Reason,
		})
	}
	sum.Move = m
}

// SetList sets what is left for the user, and the mentions. place gives each the file and line that the user is told.
func (m *Move) SetList(todos []*model.Todo, mentions []*model.Mention, place func(model.Source) model.Source) {
	m.LeftForYou, m.Mentions = []Todo{}, []Mention{}
	todos = slices.Clone(todos)
	finding.SortTodos(todos)
	isListed := map[Todo]bool{}
	for _, t := range todos {
		at := place(t.Source)
		todo := Todo{ID: cmp.Or(t.ID, finding.Unnamed.ID), Stops: t.Stops, File: at.File, Line: at.Line, What: t.What, Advice: t.Advice}
		if !isListed[todo] {
			m.LeftForYou, isListed[todo] = append(m.LeftForYou, todo), true
		}
	}
	for _, mention := range mentions {
		at := place(mention.Source)
		m.Mentions = append(m.Mentions, Mention{File: at.File, Line: at.Line, Count: mention.Count})
	}
}

// items returns the places of each cause, in the order of the list. Warnings with one id have one cause, whatever
// packages they name, unless they are about features.
func (sum *Summary) items() (items [][]Todo) {
	isWarning := map[string]bool{}
	for _, w := range sum.Warnings {
		isWarning[w.ID] = diag.ID(w.ID) != diag.NoEquivalent
	}
	indexes := map[Todo]int{}
	for _, todo := range sum.LeftForYou {
		cause := Todo{ID: todo.ID, What: todo.What, Advice: todo.Advice}
		if isWarning[todo.ID] {
			cause.What = ""
		}
		if _, isKnown := indexes[cause]; !isKnown {
			indexes[cause], items = len(items), append(items, nil)
		}
		items[indexes[cause]] = append(items[indexes[cause]], todo)
	}
	return items
}

// StopsInstall reports whether something on the list must be done before `bun install` can work.
func (m *Move) StopsInstall() bool {
	return slices.ContainsFunc(m.LeftForYou, func(t Todo) bool { return t.Stops == model.StopsInstall })
}

// String returns the item as one line, which ends with the id that --explain takes.
func (t Todo) String() string {
	text := t.What
	if t.Advice != "" {
		text += "; " + t.Advice
	}
	if t.ID != finding.Unnamed.ID && !strings.HasSuffix(text, "["+t.ID+"]") {
		text += " [" + t.ID + "]"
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
		counts = append(counts, diag.Count(len(sum.items()), "item")+" left for you")
	}
	return strings.Join(counts, " and ")
}
