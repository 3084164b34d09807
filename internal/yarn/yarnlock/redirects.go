package yarnlock

import (
	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/graph"
	"yarn2bun/pkg/model"
)

// A redirect is a top-level key whose value is another key.
type redirect struct {
	patterns []string
	to       string
	at       model.Source
}

// followRedirects adds the patterns of each redirect to the entry that it names.
func (r *reader) followRedirects() {
	if len(r.redirects) == 0 {
		return
	}
	byPattern := map[string]*graph.Entry{}
	for _, e := range r.Entries {
		for _, pattern := range e.Patterns {
			byPattern[pattern] = e
		}
	}
	for _, link := range r.redirects {
		if e := byPattern[link.to]; e != nil {
			e.Patterns = append(e.Patterns, link.patterns...)
		} else {
			const cause = "%s is followed by %q, which is neither an entry's fields nor another key"
			r.faults = append(r.faults, diag.Errorf(link.at, restore, cause, link.patterns[0], link.to))
		}
	}
}
