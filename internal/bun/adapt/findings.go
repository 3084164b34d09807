package adapt

import (
	"slices"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/base/jsonio"
	"yarn2bun/internal/graph"
	"yarn2bun/pkg/model"
)

// findings are what one rule returns.
type findings struct {
	edits          []*model.Edit
	changed        []edgeChange
	added, removed []graph.Edge
	warnings       diag.Warnings
	faults         diag.Errors
	// tooNew says why Bun 1.2 or 1.3 cannot take the result. It counts only for a later target.
	tooNew []string
}

type edgeChange struct {
	edge    *graph.Edge
	becomes graph.Edge
}

// set asks for a value, which is JSON text, at a path in a file.
func (f *findings) set(file string, path []string, value, reason string) {
	f.edits = append(f.edits, &model.Edit{File: file, Path: path, Value: value, Reason: reason})
}

// write asks for a file with this text.
func (f *findings) write(file, text, reason string) { f.set(file, nil, jsonio.Quote(text), reason) }

// changeRange gives an edge another range. editRanges later asks for that in package.json.
func (f *findings) changeRange(e *graph.Edge, rng string) {
	if rng != e.Range {
		becomes := *e
		becomes.Range = rng
		f.changed = append(f.changed, edgeChange{e, becomes})
	}
}

// refuse notes a problem that no edit can repair. plural follows the count if there are many of its cause.
func (f *findings) refuse(problem *diag.Error, plural string) {
	problem.Plural = plural
	f.faults = append(f.faults, problem)
}

func (f *findings) noteTooNew(reason string) { f.tooNew = append(f.tooNew, reason) }

// A jsonMember is one name and value of a JSON object, the value as JSON text.
type jsonMember = model.Pair

func jsonObject(members []jsonMember) string {
	return string(jsonio.AppendList(nil, "{}", members, func(b []byte, m jsonMember) []byte {
		return append(append(jsonio.AppendText(b, m.Name), ':'), m.Value...)
	}))
}

func jsonPairs(pairs model.Pairs) string { return string(jsonio.AppendPairs(nil, pairs)) }

// with returns a copy of pairs that has entry in place of any of its name.
func with(pairs model.Pairs, entry model.Pair) model.Pairs {
	others := slices.DeleteFunc(slices.Clone(pairs), func(old model.Pair) bool { return old.Name == entry.Name })
	return append(others, entry)
}
