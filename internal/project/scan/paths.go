package scan

import (
	"path"
	"slices"
	"strings"

	"yarn2bun/internal/project/repo"
	"yarn2bun/internal/text/doc"
	"yarn2bun/internal/text/span"
	"yarn2bun/pkg/model"
)

// The names of Yarn's and Bun's files.
const (
	YarnLock = "yarn.lock"
	BunLock  = "bun.lock"
	Bunfig   = "bunfig.toml"
	// BunCache is the folder of Bun's cache in a user's home.
	BunCache = ".bun/install/cache"
)

// IsYarnSettings reports whether a path or a glob names .yarnrc or .yarnrc.yml.
func IsYarnSettings(name string) bool { return strings.HasPrefix(path.Base(name), ".yarnrc") }

// IsYarnFolder reports whether a path or a glob names .yarn, something in it, or a file of Plug'n'Play.
func IsYarnFolder(name string) bool {
	return slices.ContainsFunc(strings.Split(name, "/"), func(part string) bool {
		return part == ".yarn" || part == ".yarn*" || strings.HasPrefix(part, ".pnp.") || part == ".pnp*" || part == ".pnp"
	})
}

// IsYarnCache reports whether a path names a folder in which some Yarn keeps packages by default.
func IsYarnCache(name string) bool {
	name = strings.ToLower(strings.TrimRight(strings.ReplaceAll(name, `\`, "/"), "/*"))
	name = "/" + strings.TrimSuffix(name, "/v6")
	return slices.ContainsFunc([]string{
		"/.cache/yarn", "/caches/yarn", "/yarn/cache", "/.yarn", "/.yarn/cache", "/.yarn/berry", "/.yarn/berry/cache", "/.yarn-cache",
	}, func(ending string) bool { return strings.HasSuffix(name, ending) })
}

// Need says whether the install will need a file.
type Need int

// The needs. Whether Bun needs another form of a patch shows only when it is fitted.
const (
	Never Need = iota
	Perhaps
	Surely
)

// NewFiles says what an install needs after the move, beside bun.lock and bunfig.toml.
type NewFiles struct {
	// Patches is about the folder of that name.
	Patches Need
	// Npmrc means that the move writes to .npmrc.
	Npmrc bool
}

func (s *Scan) newFilesOf(p *Project) (files NewFiles) {
	if p.Input.Settings != nil {
		files.Npmrc = slices.ContainsFunc(p.Input.Settings.UnknownToBun, func(gap model.Registry) bool {
			return gap.EditIn == ".npmrc" && (len(gap.Bun) == 0 || slices.Contains(gap.Bun, string(s.Target)))
		})
	}
	// A login with a fallback variable can only be written there.
	if settings, _ := s.Repo.Read(path.Join(p.Root, ".yarnrc.yml")); strings.Contains(settings, "-${") {
		files.Npmrc = true
	}
	for _, file := range s.Repo.Below(p.Root) {
		if path.Ext(file) != ".patch" || !strings.Contains(path.Base(file), "+") || s.ProjectAt(path.Dir(file)) != p {
			continue
		}
		if files.Patches = max(files.Patches, Perhaps); repo.IsWithin(file, path.Join(p.Root, "patches")) {
			files.Patches = Surely
		}
	}
	for _, w := range p.Workspaces {
		switch text, _ := s.Repo.Read(path.Join(w.Path, "package.json")); {
		case strings.Contains(text, `"patchedDependencies"`) && strings.Contains(text, `"patches/`):
			files.Patches = Surely // --fix has put them there
		case !strings.Contains(text, `"patch:`):
		case strings.Contains(text, ".yarn/patches/"):
			files.Patches = Surely
		default:
			files.Patches = max(files.Patches, Perhaps)
		}
	}
	return files
}

// A Match says whose files a path or a glob may name.
type Match struct{ IsMoved, Stays bool }

// MatchFolder finds the projects that the folder of a path or a glob may stand for. It is relative to base.
func (s *Scan) MatchFolder(base, folder string) (m Match) {
	literal := path.Join(base, folder)
	if !strings.ContainsAny(folder, "*?[{}$%") && len(s.Repo.Below(literal)) > 0 {
		p := s.Repo.OwnerOfFolder(literal).Project
		return Match{IsMoved: p != nil && p.IsMoved && p.Root == literal, Stays: p != nil && !p.IsMoved}
	}
	// What follows a wildcard, a variable or the place of the checkout may still tell the project.
	start, _, _ := strings.Cut(strings.NewReplacer("{", "*", "$", "*", "[", "*", "?", "*").Replace(folder), "*")
	within := path.Join(base, path.Dir(start+"x"))
	if len(s.Repo.Below(within)) == 0 {
		within = base
	}
	for _, p := range s.Repo.Projects {
		if p.Root != "." && strings.HasSuffix(path.Clean("/"+folder), "/"+p.Root) {
			return Match{IsMoved: p.IsMoved, Stays: !p.IsMoved}
		}
	}
	isAnyDepth := strings.Contains(folder, "*") || within != base
	m.IsMoved = slices.ContainsFunc(s.Projects, func(p *Project) bool { return repo.IsWithin(p.Root, within) })
	m.Stays = s.StaysOnYarn(within) && (isAnyDepth || s.ProjectAt(base) == nil)
	return m
}

// RenamedFiles returns the changes that give a text Bun's lockfile and settings in place of those of a moved project.
// Its paths are relative to base. A glob that is also for a project on Yarn gets to match both lockfiles.
func (s *Scan) RenamedFiles(value, base string) (changes []span.Change) {
	const separators = " \t\r\n'\"(),[]!:|"
	for at := 0; at < len(value); at++ {
		size := strings.IndexAny(value[at:], separators)
		if size < 0 {
			size = len(value) - at
		}
		folder, name := path.Split(strings.ReplaceAll(value[at:at+size], `\`, "/"))
		at += size
		old, renamed := strings.TrimLeft(name, "*"), BunLock
		if old == ".yarnrc" || old == ".yarnrc.yml" {
			renamed = Bunfig
		} else if old != YarnLock {
			continue
		}
		switch m := s.MatchFolder(base, folder+strings.TrimSuffix(name, old)); {
		case m.IsMoved && !m.Stays:
			changes = append(changes, span.Change{Start: at - len(old), End: at, Text: renamed})
		case m.IsMoved && old == YarnLock && strings.Contains(folder, "*"):
			changes = append(changes, span.Change{Start: at - len(name), End: at, Text: "*.lock"})
		}
	}
	return changes
}

// RenameFiles applies RenamedFiles to a string, or to those of a sequence. An item that would repeat another goes.
func (f *File) RenameFiles(kind model.UseKind, node *doc.Node, base string) {
	seen := map[string]bool{}
	for _, item := range node.Scalars() {
		seen[item.Value()] = true
	}
	var repeats []*doc.Node
	for _, item := range node.Scalars() {
		changes := f.RenamedFiles(item.Value(), base)
		if renamed := span.Apply(item.Value(), changes); len(changes) > 0 && seen[renamed] {
			repeats = append(repeats, item)
		} else {
			seen[renamed] = true
			f.Edit(kind, "", item.Change(changes...))
		}
	}
	f.Edit(kind, "the list has Bun's file already", doc.Remove(repeats...))
}

// RenameCacheKeys gives cache keys Bun's lockfile, and "bun" for "yarn", so that no cache of Yarn's is restored.
func (f *File) RenameCacheKeys(node *doc.Node, base string) {
	for _, item := range node.Scalars() {
		key := item.Value()
		changes := f.RenamedFiles(key, base)
		if len(changes) == 0 && strings.Contains(key, YarnLock) { // it is for a project that stays on Yarn
			continue
		}
		isBoundary := func(at int) bool { return at < 0 || at >= len(key) || strings.IndexByte("-_\n| ", key[at]) >= 0 }
		for at := range len(key) {
			isLabel := strings.HasPrefix(key[at:], "yarn") && isBoundary(at-1) && isBoundary(at+len("yarn"))
			if isLabel && strings.LastIndex(key[:at], "{{") <= strings.LastIndex(key[:at], "}}") {
				changes = append(changes, span.Change{Start: at, End: at + len("yarn"), Text: "bun"})
			}
		}
		f.Edit(model.UseCI, "", item.Change(changes...))
	}
}

// MoveCachedFolders puts Bun's cache in place of Yarn's, and takes out what else only Yarn writes. A string may have
// several paths, one a line. cache is the path to write.
func (f *File) MoveCachedFolders(node *doc.Node, base, cache string) {
	isObsolete := func(name string) bool { return IsYarnFolder(name) || strings.HasPrefix(path.Base(name), ".yarn-") }
	hasCache := false
	var obsolete []*doc.Node
	for _, item := range node.Scalars() {
		value := item.Value()
		changes := f.RenamedFiles(value, base)
		for start, line := range span.EachLine(value) {
			name := strings.TrimSpace(line)
			at := start + strings.Index(line, name)
			switch {
			case name == "" || name[0] == '#' || !IsYarnCache(name) && !isObsolete(name) || f.isOfOtherProject(base, name):
			case !hasCache && name[0] != '!' && (IsYarnCache(name) || name == strings.TrimSpace(value) && len(node.Items()) == 1):
				changes, hasCache = append(changes, span.Change{Start: at, End: at + len(name), Text: cache}), true
			case name == value:
				obsolete = append(obsolete, item)
			case strings.HasSuffix(line, "\n"):
				changes = append(changes, span.Change{Start: start, End: start + len(line)})
			}
		}
		f.Edit(model.UseCI, "", item.Change(changes...))
	}
	if len(obsolete) < len(node.Items()) {
		f.Edit(model.UseCI, "only Yarn writes this", doc.Remove(obsolete...))
	}
}

func (f *File) isOfOtherProject(base, name string) bool {
	folder, _, isInProject := strings.Cut(name, ".yarn")
	return isInProject && !strings.HasPrefix(name, "~") && !path.IsAbs(name) && f.MatchFolder(base, folder).Stays
}
