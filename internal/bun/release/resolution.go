package release

import (
	"cmp"
	"path"
	"strings"

	"yarn2bun/internal/stream"
	"yarn2bun/pkg/model"
)

// Resolution returns how bun.lock identifies a package: its own name, "@", and
// where it comes from. spelled is a local tarball's path in a key record.
func (t Target) Resolution(p *stream.Package, spelled string) string {
	switch t.Kind(p.Kind) {
	case model.KindWorkspace:
		if p.ID == model.RootID {
			return p.Name + "@root:"
		}
		return p.Name + "@" + p.ID
	case model.KindTarball:
		return p.Name + "@" + p.Entry.Resolved
	case model.KindLocalTarball:
		return p.Name + "@" + cmp.Or(spelled, Dotted(p.Entry.Resolved))
	case model.KindFolder:
		return p.Name + "@file:" + p.Entry.Resolved
	case model.KindLink:
		return p.Name + "@link:" + Dotted(p.Entry.Resolved)
	case model.KindGit:
		return p.Name + "@" + t.GitAddress(p.Entry.Resolved) + "#" + p.Entry.Commit
	case model.KindGitHub:
		return p.Name + "@github:" + p.Entry.Resolved + "#" + p.Entry.Commit[:shortCommit]
	}
	return p.ID
}

const shortCommit = 7

// Tag returns what stands after a repository's info object. For GitHub that is the archive's top folder.
func Tag(p *stream.Package) string {
	switch {
	case p.Kind == model.KindGit:
		return p.Entry.Commit
	case p.Meta != nil && p.Meta.Tag != "":
		return p.Meta.Tag
	}
	return strings.Replace(p.Entry.Resolved, "/", "-", 1) + "-" + p.Entry.Commit[:shortCommit]
}

// TrustedName returns the name that trustedDependencies must have for a package that is installed as alias.
func (t Target) TrustedName(p *stream.Package, alias string) string {
	if t.IsOld() || p.Kind != model.KindRegistry {
		return alias
	}
	return p.Name
}

// ExcusesUnmetPeer reports whether bun.lock can list a package's unmet peer as optional. It cannot where Bun reads
// the package.json again: for a workspace, and from Bun 1.4 on for a folder.
func (t Target) ExcusesUnmetPeer(p *stream.Package) bool {
	return p.Workspace == nil && (p.Kind != model.KindFolder || t.IsOld())
}

// Dotted starts a relative path with "./" or "../", without which Bun takes it for a name.
func Dotted(target string) string {
	if path.IsAbs(target) || strings.HasPrefix(target+"/", "./") || strings.HasPrefix(target+"/", "../") || strings.Contains(target, ":") {
		return target
	}
	return "./" + target
}
