package release

import (
	"cmp"
	"path"
	"strings"

	"yarn2bun/internal/base/addr"
	"yarn2bun/internal/graph"
	"yarn2bun/pkg/model"
)

// Resolution returns how bun.lock identifies a package: its own name, "@", and
// where it comes from. spelled is a local tarball's path in a key record.
func (t Target) Resolution(p *graph.Package, spelled string) string {
	switch t.Kind(EntryKind(p)) {
	case model.KindWorkspace:
		if p.IsRoot() {
			return p.Name + "@root:"
		}
		return p.Name + "@" + p.RecordID()
	case model.KindTarball:
		return p.Name + "@" + addr.Escape(p.Entry.Resolved)
	case model.KindLocalTarball:
		return p.Name + "@" + cmp.Or(spelled, Dotted(p.Entry.Resolved))
	case model.KindFolder:
		return p.Name + "@file:" + p.Entry.Resolved
	case model.KindLink:
		return p.Name + "@link:" + Dotted(p.Entry.Resolved)
	case model.KindGit:
		return p.Name + "@" + t.GitAddress(repositoryOf(p)) + "#" + p.Entry.Commit
	case model.KindGitHub:
		return p.Name + "@github:" + p.Entry.Resolved + "#" + p.Entry.Commit[:shortCommit]
	}
	return p.RecordID()
}

const shortCommit = 7

// EntryKind returns the kind of entry that a package gets. Bun asks GitHub's API without a token, so a private
// repository there gets the entry of any other repository, for which Bun runs git.
func EntryKind(p *graph.Package) model.Kind {
	if p.Kind == model.KindGitHub && p.Meta != nil && p.Meta.Private {
		return model.KindGit
	}
	return p.Kind
}

// repositoryOf returns the address for an entry of the kind git. Bun would take an https address on GitHub to the API
// again. For an ssh address it has git try https first, so either login will do.
func repositoryOf(p *graph.Package) string {
	if p.Kind == model.KindGitHub {
		return "git+ssh://git@github.com/" + p.Entry.Resolved + ".git"
	}
	return p.Entry.Resolved
}

// Tag returns what stands after a repository's info object. For GitHub that is the archive's top folder.
func Tag(p *graph.Package) string {
	switch {
	case EntryKind(p) == model.KindGit:
		return p.Entry.Commit
	case p.Meta != nil && p.Meta.Tag != "":
		return p.Meta.Tag
	}
	return strings.Replace(p.Entry.Resolved, "/", "-", 1) + "-" + p.Entry.Commit[:shortCommit]
}

// TrustedName returns the name that trustedDependencies must have for a package that is installed as alias.
func (t Target) TrustedName(p *graph.Package, alias string) string {
	if t.IsOld() || p.Kind != model.KindRegistry {
		return alias
	}
	return p.Name
}

// ListsAsOptional reports whether bun.lock has a package's peer among its optionalPeers. It has an unmet one there,
// so that old Bun loads the file and no Bun installs it. That does not hold where Bun reads the package.json again:
// for a workspace, and from Bun 1.4 on for a folder.
func (t Target) ListsAsOptional(p *graph.Package, peer *graph.Edge) bool {
	isReadAgain := p.Workspace != nil || p.Kind == model.KindFolder && !t.IsOld()
	return peer.Group == graph.OptionalPeer || peer.Unmet && !isReadAgain
}

// Dotted starts a relative path with "./" or "../", without which Bun takes it for a name.
func Dotted(target string) string {
	if path.IsAbs(target) || strings.HasPrefix(target+"/", "./") || strings.HasPrefix(target+"/", "../") || strings.Contains(target, ":") {
		return target
	}
	return "./" + target
}
