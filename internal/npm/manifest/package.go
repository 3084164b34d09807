// Package manifest reads package.json files, and registries' copies of them.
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
	// Comments are the keys such as "//" among dependencies and, in a Project, resolutions and overrides.
	Comments []model.Comment

	bundlesAll, hasBin bool
}

// ParsePackage reads a published manifest. Like npm, it ignores fields of the wrong type.
func ParsePackage(text string) (*Package, error) {
	var l jsonio.Lexer
	l.Reset(text)
	p := ReadPackage(&l)
	return p, l.Finish()
}

// ParseUnpublished reads a package's own package.json, in which a "dist" means nothing.
func ParseUnpublished(text string) (*Package, error) {
	p, err := ParsePackage(text)
	p.Tarball, p.Hashes, p.Tag = "", "", ""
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
	l.Object(func(key string) { p.member(l, key) })
	p.finish()
	return p
}

func (p *Package) member(l *jsonio.Lexer, key string) {
	if group := p.group(key); group != nil {
		*group = p.dependencies(l, key)
		return
	}
	switch key {
	case "name":
		p.Name = text(l)
	case "version":
		p.Version = text(l)
	case "peerDependenciesMeta":
		p.OptionalPeers = optionalPeers(l)
	case "bundleDependencies", "bundledDependencies":
		if l.IsBool() {
			p.bundlesAll = l.Bool()
		} else {
			p.Bundled = texts(l)
		}
	case "bin":
		if p.hasBin = !l.IsText(); p.hasBin {
			p.Bin = model.Bin{Commands: pairs(l)}
		} else {
			p.Bin = model.Bin{Path: l.Text()}
		}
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
		object(l, func(name string) {
			if text(l) != "" {
				p.noteScript(name)
			}
		})
	case "dist":
		object(l, func(key string) { p.readDist(key, text(l)) })
	default:
		l.SkipRecursive()
	}
}

// dependencies reads one group, and sets its comments aside.
func (p *Package) dependencies(l *jsonio.Lexer, field string) (list model.Pairs) {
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
	return list
}

// addComment notes a comment, unless its field already has one with the same key.
func (p *Package) addComment(comment model.Comment) {
	isRepeat := func(old model.Comment) bool { return old.Field == comment.Field && old.Key == comment.Key }
	if !slices.ContainsFunc(p.Comments, isRepeat) {
		p.Comments = append(p.Comments, comment)
	}
}

func (p *Package) noteScript(name string) {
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

func (p *Package) group(key string) *model.Pairs {
	switch key {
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

func (p *Package) readDist(key, value string) {
	switch key {
	case "tarball":
		p.Tarball = value
	case "tag":
		p.Tag = value
	case "shasum":
		value = integrity.FromHex(value)
		fallthrough
	case "integrity":
		if p.Hashes != "" {
			p.Hashes += " "
		}
		p.Hashes += value
	}
}

func (p *Package) finish() {
	if p.hasBin || p.Bin.Path != "" {
		p.BinDir = "" // any "bin" but "" hides directories.bin
	}
	if p.bundlesAll {
		for _, dep := range slices.Concat(p.Dependencies, p.OptionalDependencies) {
			p.Bundled = append(p.Bundled, dep.Name)
		}
	}
}

// DependsOn reports whether installing the package brings in the name.
func (p *Package) DependsOn(name string) bool {
	_, regular := p.Dependencies.Get(name)
	_, optional := p.OptionalDependencies.Get(name)
	return regular || optional
}
