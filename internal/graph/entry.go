package graph

import (
	"errors"
	"fmt"
	"strings"

	"yarn2bun/internal/npm/integrity"
	"yarn2bun/internal/npm/specifier"
	"yarn2bun/pkg/model"
)

// Entry is one entry of a yarn.lock. docs/records.md explains the fields that it shares with the entry record.
type Entry struct {
	// Binding reads the first three fields for each edge, so they lie together.
	Kind model.Kind
	// Package is set by New. It is None for a workspace that the project does not have.
	Package ID
	Patches []string

	Name, Version string
	// Locator is the text id of an entry that is not from a registry.
	Locator   string
	Patterns  []string
	Resolved  string
	Commit    string
	Integrity string

	Dependencies, OptionalDependencies model.Pairs
	// Fields are the other manifest fields that the lockfile records, or nil if it has none.
	Fields *model.Manifest
	model.Source
}

// RecordID returns the entry's id in the stream.
func (e *Entry) RecordID() string {
	if e.Kind == model.KindRegistry {
		return e.Name + "@" + e.Version
	}
	return e.Locator
}

// Manifest returns all that the entry records of its package.json.
func (e *Entry) Manifest() model.Manifest {
	m := *orEmpty(e.Fields)
	m.Dependencies, m.OptionalDependencies = e.Dependencies, e.OptionalDependencies
	return m
}

// Check reports what makes an entry unusable, as the rest of a sentence about it.
func (e *Entry) Check() error {
	if e.Kind == model.KindWorkspace || e.Kind == model.KindUnpinned || e.Kind == model.KindUnsupported {
		return nil
	}
	if err := e.checkOrigin(); err != nil {
		return err
	}
	if !specifier.ValidName(e.Name) {
		return fmt.Errorf("has the invalid package name %q", e.Name)
	}
	return CheckHash(e.Integrity)
}

// checkOrigin checks the fields that say where an installable package comes from.
func (e *Entry) checkOrigin() error {
	switch e.Kind {
	case model.KindRegistry:
		if !specifier.ValidVersion(e.Version) {
			return fmt.Errorf("has the invalid version %q", e.Version)
		}
		startsWithVariable := strings.HasPrefix(e.Resolved, "${")
		if e.Resolved != "" && !specifier.IsHTTP(e.Resolved) && !startsWithVariable {
			return fmt.Errorf("is resolved to %q, which is not an http or https URL", e.Resolved)
		}
		return nil
	case model.KindGit, model.KindGitHub:
		if !specifier.IsCommit(e.Commit) {
			return fmt.Errorf("has the invalid commit %q", e.Commit)
		}
	case model.KindTarball, model.KindLocalTarball, model.KindFolder, model.KindLink:
	default:
		return fmt.Errorf("has the unknown kind %q", e.Kind)
	}
	if e.Resolved == "" {
		return errors.New(`needs "resolved"`)
	}
	return nil
}

// CheckHash accepts one well-formed hash, or none. Its error is the rest of a sentence about what has the hash.
func CheckHash(hash string) error {
	if hash != "" && !integrity.Valid(hash) {
		return fmt.Errorf("has the integrity %q, which is not one well-formed hash", hash)
	}
	return nil
}
