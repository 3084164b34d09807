package bunlock

import (
	"errors"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/base/jsonio"
	"yarn2bun/internal/base/jsonio/relaxed"
	"yarn2bun/internal/base/limit"
	"yarn2bun/internal/base/secret"
	"yarn2bun/internal/base/textfile"
	"yarn2bun/internal/keytree"
	"yarn2bun/internal/npm/specifier"
	"yarn2bun/pkg/model"
)

// Lockfile is a parsed bun.lock.
type Lockfile struct {
	// Workspaces has the root first, with the path ".".
	Workspaces          []*Package
	PatchedDependencies model.Pairs
	Tree                *keytree.Tree[*Package]
}

// Package is a workspace, or the entry at one key.
type Package struct {
	// Source is what follows the name in its resolution.
	Name, Source string
	// Version is set for a workspace.
	Version   string
	Integrity string
	Bundled   bool
	model.Manifest
}

const newestVersion = 3

// Read parses the bun.lock at path.
func Read(path string) (*Lockfile, error) {
	text, err := textfile.ReadFile(path, path, limit.Lockfile)
	if errors.Is(err, textfile.ErrAbsent) {
		return nil, diag.Errorf(model.Source{File: path}, "name the bun.lock to compare; `yarn2bun` writes one", "%v", err)
	} else if err != nil {
		return nil, err
	}
	return Parse(text, path)
}

// Parse reads the text of a bun.lock. file is its name in messages.
func Parse(text, file string) (*Lockfile, error) {
	lock, err := parse(secret.Hide(text))
	if err != nil {
		at := model.Source{File: file}
		if fault, ok := errors.AsType[*jsonio.SyntaxError](err); ok {
			at.Line = fault.Line
		}
		return nil, diag.Errorf(at, "give a bun.lock as Bun 1.2 to 1.5 write it", "not a valid bun.lock: %v", err)
	}
	return lock, nil
}

func parse(text string) (*Lockfile, error) {
	text, err := relaxed.Standard(text)
	if err != nil {
		return nil, err
	}
	lock, l := &Lockfile{Workspaces: []*Package{nil}}, jsonio.NewLexer(text)
	var items []keytree.Item[*Package]
	l.Object(func(key string) {
		switch key {
		case "lockfileVersion":
			if version := l.Int(); version > newestVersion {
				l.Failf("lockfileVersion %d is newer than this release knows", version)
			}
		case "workspaces":
			l.Object(func(dir string) {
				w := &Package{Source: "workspace:" + specifier.Join(".", dir)}
				if w.readInfo(l); w.Source == model.RootID {
					lock.Workspaces[0] = w
				} else {
					lock.Workspaces = append(lock.Workspaces, w)
				}
			})
		case "patchedDependencies":
			lock.PatchedDependencies = l.Pairs()
		case "packages":
			l.Object(func(key string) { items = append(items, keytree.Item[*Package]{Key: key, Held: readTuple(l)}) })
		default:
			l.SkipRecursive()
		}
	})
	if err := l.Finish(); err != nil {
		return nil, err
	} else if lock.Workspaces[0] == nil {
		return nil, errors.New("it has no root workspace")
	}
	lock.Tree, err = keytree.New(items)
	return lock, err
}

func readTuple(l *jsonio.Lexer) *Package {
	p, slots, hasInfo := &Package{}, 0, false
	l.Array(func() {
		switch slots++; {
		case slots == 1:
			resolution := l.Text()
			if p.Name, p.Source, _ = specifier.Split(resolution); p.Source == "" && len(resolution) > 1 && resolution[0] == '@' {
				p.Name, p.Source = "", resolution[1:]
			}
		case l.IsObject():
			hasInfo = true
			p.readInfo(l)
		case hasInfo:
			p.Integrity = l.Text() // a repository's tag is no hash, and compares with none
		default:
			l.SkipRecursive()
		}
	})
	if p.Source == "" {
		l.Failf("an entry of packages has no resolution")
	}
	return p
}

func (p *Package) readInfo(l *jsonio.Lexer) {
	groups := map[string]*model.Pairs{
		"dependencies": &p.Dependencies, "devDependencies": &p.DevDependencies,
		"optionalDependencies": &p.OptionalDependencies, "peerDependencies": &p.PeerDependencies,
	}
	lists := map[string]*[]string{"optionalPeers": &p.OptionalPeers, "os": &p.OS, "cpu": &p.CPU, "libc": &p.Libc}
	texts := map[string]*string{"name": &p.Name, "version": &p.Version, "binDir": &p.BinDir}
	l.Object(func(key string) {
		switch {
		case groups[key] != nil:
			*groups[key] = l.Pairs()
		case lists[key] != nil && l.IsText():
			*lists[key] = []string{l.Text()}
		case lists[key] != nil:
			*lists[key] = l.Texts()
		case texts[key] != nil:
			*texts[key] = l.Text()
		case key == "bin":
			p.Bin = l.Bin()
		case key == "bundled":
			p.Bundled = l.Bool()
		default:
			l.SkipRecursive()
		}
	})
}
