package check

import (
	"path"
	"slices"
	"strings"

	"yarn2bun/internal/base/addr"
	"yarn2bun/internal/bun/bunlock"
	"yarn2bun/internal/graph"
	"yarn2bun/internal/npm/specifier"
	"yarn2bun/pkg/model"
)

// identity reduces a resolution to what decides the installed content, since
// Bun's releases and its migration spell the same source in different ways.
func identity(name, source string) string {
	address, fragment, _ := strings.Cut(source, "#")
	if _, commit, ok := specifier.HostedArchive(address); ok {
		fragment, address = commit, "github:"
	}
	_, target, isPath := specifier.Path(address)
	switch protocol := specifier.Protocol(address); {
	case source == "root:":
		return model.RootID
	case protocol == "workspace":
		return source
	case protocol == "github" || specifier.IsGit(address):
		return "commit " + fragment[:min(len(fragment), 7)]
	case specifier.IsHTTP(address):
		return addr.Escape(address)
	case specifier.IsArchive(address): // its path is relative to whichever workspace declares it
		return name + "@" + path.Base(strings.TrimPrefix(address, "file:"))
	case isPath:
		return "folder " + path.Clean(target)
	}
	return name + "@" + source
}

func (c *comparison) identity(p *graph.Package) string {
	if p.Workspace != nil {
		return p.RecordID()
	}
	if p.Kind == model.KindLocalTarball && c.sites[p.Integrity()] != nil {
		return p.Integrity()
	}
	return identity(p.Name, strings.TrimPrefix(c.Target.Resolution(p, ""), p.Name+"@"))
}

// theirIdentity knows a local tarball by its hash if it can, since two may have one file name.
func (c *comparison) theirIdentity(p *bunlock.Package) string {
	isOurs := func(ours graph.Package) bool {
		return ours.Kind == model.KindLocalTarball && ours.Integrity() == p.Integrity
	}
	isLocalTarball := specifier.IsArchive(p.Source) && !specifier.IsHTTP(p.Source)
	if isLocalTarball && p.Integrity != "" && slices.ContainsFunc(c.ours.Packages, isOurs) {
		return p.Integrity
	}
	return identity(p.Name, p.Source)
}

func label(p *bunlock.Package) string { return p.Name + "@" + p.Source }

// describe names a package of bun.lock in a sentence.
func describe(p *bunlock.Package) string {
	switch {
	case p.Source == model.RootID:
		return "the root"
	case p.Kind == model.KindWorkspace:
		return "the workspace " + p.Name
	}
	return label(p)
}
