package config

import (
	"slices"
	"strings"

	"yarn2bun/internal/graph"
	"yarn2bun/internal/npm/specifier"
	"yarn2bun/pkg/model"
)

// ConcealEntries conceals what is private in the addresses of a lockfile's entries.
func (c *Config) ConcealEntries(entries []*graph.Entry) {
	if !slices.ContainsFunc(c.Routes, (*Route).IsConcealed) {
		return
	}
	for _, e := range entries {
		if e.Kind == model.KindRegistry {
			e.Resolved = c.Conceal(e.Resolved, e.Name)
		}
	}
}

// ApplyToEntries relocates the entries of a lockfile. Hashes and commits stay.
func (list Relocations) ApplyToEntries(entries []*graph.Entry) {
	if len(list) == 0 {
		return
	}
	for _, e := range entries {
		e.Resolved, e.Locator = list.applyToKind(e.Kind, e.Resolved, e.Name, e.Version), list.applyToID(e.Locator)
		e.Patterns = list.withMovedPatterns(e.Patterns)
	}
}

// ApplyToRecord relocates a record that an earlier stage has written, and reports whether it has changed.
func (list Relocations) ApplyToRecord(record model.Record) (isChanged bool) {
	if len(list) == 0 {
		return false
	}
	set := func(field *string, value string) {
		isChanged = isChanged || *field != value
		*field = value
	}
	switch r := record.(type) {
	case *model.Entry:
		set(&r.Resolved, list.applyToKind(r.Kind, r.Resolved, r.Name, r.Version))
		set(&r.ID, list.applyToID(r.ID))
		r.Patterns = list.withMovedPatterns(r.Patterns)
	case *model.Meta:
		name, version, _ := specifier.Split(r.ID)
		set(&r.Tarball, list.ApplyToPackage(r.Tarball, name, version))
		set(&r.ID, list.applyToID(r.ID))
	}
	return isChanged
}

// withMovedPatterns adds the new address of each dependency on a URL, which package.json has once it is edited.
func (list Relocations) withMovedPatterns(patterns []string) []string {
	for _, pattern := range patterns {
		if moved := list.applyToID(pattern); !slices.Contains(patterns, moved) {
			patterns = append(slices.Clip(patterns), moved)
		}
	}
	return patterns
}

func (list Relocations) applyToKind(kind model.Kind, address, name, version string) string {
	if kind == model.KindRegistry {
		return list.ApplyToPackage(address, name, version)
	}
	return list.applyToSource(address)
}

// applyToID relocates the NAME@ADDRESS of a tarball or a repository.
func (list Relocations) applyToID(id string) string {
	if name, source, ok := specifier.Split(id); ok {
		return name + "@" + list.applyToSource(source)
	}
	return id
}

func (list Relocations) applyToSource(source string) string {
	if address, isGit := strings.CutPrefix(source, "git+"); isGit {
		return "git+" + list.Apply(address)
	}
	return list.Apply(source)
}
