// Package manifest reads package.json files, and registries' copies of them.
//
// A Package is somebody else's manifest, and is read as leniently as npm reads it. A Project is the user's own.
// It has more fields, knows its lines, and is refused where a guess could lose a dependency.
package manifest

import (
	"path/filepath"
	"slices"

	"yarn2bun/internal/base/jsonio"
	"yarn2bun/internal/base/limit"
	"yarn2bun/internal/base/textfile"
	"yarn2bun/internal/npm/integrity"
	"yarn2bun/internal/npm/specifier"
	"yarn2bun/pkg/model"
)

// Package is the manifest of a package that gets installed.
type Package struct {
	Name, Version string
	model.Manifest
	// HasBuildScript means that Yarn builds the package when it comes from git.
	HasBuildScript bool
	// HasLifecycleScript means that Bun runs a script of it at each install, if it is a workspace.
	HasLifecycleScript bool
	// Tarball and Hashes, a space-separated list, come from a registry's "dist".
	Tarball, Hashes string
	// Tag is the top folder of its archive.
	Tag string
	// Certainty says whether there is more to find out about a published package.
	Certainty Certainty
	// IsPrivate means that GitHub's API has the package's repository only for a token.
	IsPrivate bool
	// Comments are the keys such as "//" among dependencies and, in a Project, resolutions and overrides.
	Comments []model.Comment

	bundlesAll     bool // "bundleDependencies" is true
	hidesBinFolder bool // "bin" is there, and is not ""
}

// ParsePackage reads a published manifest. Like npm, it ignores fields of the wrong type.
func ParsePackage(text string) (*Package, error) {
	p := new(Package)
	return p, p.Parse(text)
}

// Parse is ParsePackage into p, whose old content is dropped. The slices that p had stay valid.
func (p *Package) Parse(text string) error {
	var l jsonio.Lexer
	l.Reset(text)
	*p = Package{}
	p.read(&l)
	return l.Finish()
}

// ParseUnpublished reads a package's own package.json, in which a "dist" means nothing.
func ParseUnpublished(text string) (*Package, error) {
	p, err := ParsePackage(text)
	p.Tarball, p.Hashes, p.Tag, p.Certainty, p.IsPrivate = "", "", "", Unknown, false
	return p, err
}

// ReadFolder reads the package.json of an installed package.
func ReadFolder(dir string) (*Package, error) {
	path := filepath.Join(dir, "package.json")
	text, err := textfile.ReadFileLenient(path, path, limit.Manifest)
	if err != nil {
		return nil, err
	}
	return ParseUnpublished(text)
}

// ReadPackage is ParsePackage for the lexer's next value.
func ReadPackage(l *jsonio.Lexer) *Package {
	p := new(Package)
	p.read(l)
	return p
}

// DependsOn reports whether installing the package brings in the name.
func (p *Package) DependsOn(name string) bool {
	_, regular := p.Dependencies.Get(name)
	_, optional := p.OptionalDependencies.Get(name)
	return regular || optional
}

func (p *Package) read(l *jsonio.Lexer) {
	l.Object(func(field string) { p.readField(l, field) })
	p.finish()
}

// finish settles what depends on several fields, since they may come in any order.
func (p *Package) finish() {
	if p.hidesBinFolder {
		p.BinDir = ""
	}
	if p.bundlesAll {
		for _, dep := range slices.Concat(p.Dependencies, p.OptionalDependencies) {
			p.Bundled = append(p.Bundled, dep.Name)
		}
	}
}

// readField consumes the value of a top-level field.
func (p *Package) readField(l *jsonio.Lexer, field string) {
	switch field {
	case "name":
		p.Name = text(l)
	case "version":
		p.Version = text(l)
	case "dependencies", "devDependencies", "optionalDependencies", "peerDependencies":
		*p.group(field) = p.readDependencies(l, field)
	case "peerDependenciesMeta":
		p.OptionalPeers = optionalPeers(l)
	case "bundleDependencies", "bundledDependencies":
		if l.IsBool() {
			p.bundlesAll = l.Bool()
		} else {
			p.Bundled = texts(l)
		}
	case "bin":
		p.readBin(l)
	case "directories":
		p.BinDir, _ = pairs(l).Get("bin")
	case "os":
		p.OS = texts(l)
	case "cpu":
		p.CPU = texts(l)
	case "libc":
		p.Libc = texts(l)
	case "hasInstallScript":
		p.HasInstallScript = flag(l) || p.HasInstallScript
	case "scripts":
		object(l, func(name string) { p.readScript(l, name) })
	case "dist":
		object(l, func(key string) { p.readDist(l, key) })
	default:
		l.SkipRecursive()
	}
}

// group returns the place for a field such as "devDependencies", and nil for any other field.
func (p *Package) group(field string) *model.Pairs {
	switch field {
	case "dependencies":
		return &p.Dependencies
	case "devDependencies":
		return &p.DevDependencies
	case "optionalDependencies":
		return &p.OptionalDependencies
	case "peerDependencies":
		return &p.PeerDependencies
	}
	return nil
}

// readDependencies reads one group, and sets its comments aside.
func (p *Package) readDependencies(l *jsonio.Lexer, field string) model.Pairs {
	list := make(model.Pairs, 0, usualPairs)
	object(l, func(name string) {
		switch {
		case specifier.IsComment(name):
			p.addComment(model.Comment{Field: field, Key: name})
			l.SkipRecursive()
		case l.IsText():
			list = set(list, name, text(l))
		default:
			l.SkipRecursive()
		}
	})
	return keep(list)
}

// addComment notes a comment, unless its field already has one with the same key.
func (p *Package) addComment(comment model.Comment) {
	isRepeat := func(old model.Comment) bool { return old.Field == comment.Field && old.Key == comment.Key }
	if !slices.ContainsFunc(p.Comments, isRepeat) {
		p.Comments = append(p.Comments, comment)
	}
}

func (p *Package) readBin(l *jsonio.Lexer) {
	if l.IsText() {
		p.Bin = model.Bin{Path: l.Text()}
		p.hidesBinFolder = p.Bin.Path != ""
	} else {
		p.Bin = model.Bin{Commands: pairs(l)}
		p.hidesBinFolder = true
	}
}

func (p *Package) readScript(l *jsonio.Lexer, name string) {
	isCommand := l.IsText()
	if value := l.Raw(); !isCommand || value == `""` {
		return
	}
	switch name {
	case "preinstall", "install", "postinstall":
		p.HasInstallScript, p.HasLifecycleScript = true, true
	case "prepare":
		p.HasBuildScript, p.HasLifecycleScript = true, true
	case "preprepare", "postprepare":
		p.HasLifecycleScript = true
	case "prepack":
		p.HasBuildScript = true
	}
}

func (p *Package) readDist(l *jsonio.Lexer, key string) {
	switch key {
	case "tarball":
		p.Tarball = text(l)
	case "tag":
		p.Tag = text(l)
	case "certainty":
		p.Certainty = Certainty(text(l))
	case "access":
		p.IsPrivate = text(l) == private
	case "shasum":
		p.addHash(integrity.FromHex(text(l)))
	case "integrity":
		p.addHash(text(l))
	default:
		l.SkipRecursive()
	}
}

func (p *Package) addHash(hash string) {
	if p.Hashes == "" {
		p.Hashes = hash
	} else {
		p.Hashes += " " + hash
	}
}
