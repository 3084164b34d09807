package graph

import "yarn2bun/pkg/model"

// Meta is what a package's manifest says and its entry does not. docs/records.md explains the fields.
type Meta struct {
	Name      string
	Tarball   string
	Integrity string
	Tag       string
	// Manifest is never nil. Most packages have no such field and share an empty one, so it must not be changed.
	*model.Manifest
	Comments         []model.Comment
	DependsOnNodeGyp bool
	Missing          bool
	Private          bool
}

var noFields model.Manifest

func orEmpty(m *model.Manifest) *model.Manifest {
	if m == nil {
		return &noFields
	}
	return m
}

var noMeta = Meta{Manifest: &noFields}

// KeepMeta returns a copy of m, and allocates none if m says nothing. So a package's Meta must not be changed.
func KeepMeta(m Meta) *Meta {
	hasText := m.Name != "" || m.Tarball != "" || m.Integrity != "" || m.Tag != ""
	if m.Manifest == &noFields && !hasText && len(m.Comments) == 0 && !m.DependsOnNodeGyp && !m.Missing && !m.Private {
		return &noMeta
	}
	return new(m)
}

// KeepManifest returns a copy of m for a Meta, and allocates none if m is empty.
func KeepManifest(m *model.Manifest) *model.Manifest { return orEmpty(KeepFields(m)) }

// KeepFields returns a copy of m for an Entry, or nil if m is empty.
func KeepFields(m *model.Manifest) *model.Manifest {
	dependencies := len(m.Dependencies) + len(m.DevDependencies) + len(m.OptionalDependencies) + len(m.Bundled)
	peers := len(m.PeerDependencies) + len(m.OptionalPeers)
	platforms := len(m.OS) + len(m.CPU) + len(m.Libc)
	if dependencies+peers+platforms == 0 && m.Bin.IsZero() && m.BinDir == "" && !m.HasInstallScript {
		return nil
	}
	kept := *m
	return &kept
}
