package summary

import (
	"slices"
	"strings"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/project/finding"
)

// Explanation is an entry of the catalogue that --explain and docs/warnings.md come from.
type Explanation struct {
	ID     string `json:"id"`
	Kind   Kind   `json:"kind"`
	Cause  string `json:"cause"`
	Remedy string `json:"remedy"`
}

// Kind says where the user meets an id.
type Kind string

// The kinds. A warning that leaves something to do is an item of "Left for you" too, under the same id.
const (
	OfWarning Kind = "warning"
	OfItem    Kind = "item"
)

// Catalogue returns the warnings and then the items, each in the order of their ids.
func Catalogue() (all []Explanation) {
	for _, e := range diag.Explanations() {
		all = append(all, Explanation{string(e.ID), OfWarning, e.Why, e.Remedy})
	}
	for _, c := range finding.Causes() {
		all = append(all, Explanation{c.ID, OfItem, c.Why, c.Remedy})
	}
	return all
}

// Explain returns the entry for an id, which may be written as "warning[ID]". If there is none, it returns the ids
// that share a word with it.
func Explain(id string) (found *Explanation, similar []string) {
	id = strings.Trim(strings.TrimPrefix(id, "warning["), "[]")
	words := strings.Split(strings.ToLower(id), "-")
	for _, e := range Catalogue() {
		if e.ID == id {
			return &e, nil
		}
		if slices.ContainsFunc(strings.Split(e.ID, "-"), func(word string) bool { return len(word) > 3 && slices.Contains(words, word) }) {
			similar = append(similar, e.ID)
		}
	}
	return nil, similar
}

// JSON returns the entry on one line.
func (e *Explanation) JSON() (string, error) { return oneLine(e) }

// Text returns the entry for a person. It has no diff.
func (e *Explanation) Text(_ string, paint Painter) string {
	kind := `an item of "Left for you"`
	if e.Kind == OfWarning {
		kind = "a warning"
	}
	return paint.Bold(e.ID) + ", " + kind + "\n\n" + e.Cause + "\n\n" + paint.Bold("What to do:") + " " + e.Remedy + "\n"
}
