// Package scan is what every kind of file works with: the repository and its projects, one file with its edits and
// findings, and shell text with its translation. It changes nothing on disk. Its paths are those of package repo.
package scan

import (
	"cmp"
	"os"
	"path"
	"slices"
	"sync"

	"yarn2bun/internal/base/limit"
	"yarn2bun/internal/base/textfile"
	"yarn2bun/internal/bun/release"
	"yarn2bun/internal/project/reach"
	"yarn2bun/internal/project/repo"
	"yarn2bun/internal/project/script"
	"yarn2bun/internal/text/doc"
	"yarn2bun/internal/yarn/config"
	"yarn2bun/internal/yarn/yarnlock"
	"yarn2bun/pkg/model"
)

// Input is a project that is moved, as wsscan has read it.
type Input struct {
	// Dir is its folder on disk, to which the paths of Members are relative.
	Dir     string
	Dialect model.Dialect
	// Members has the root too.
	Members  []*model.Workspace
	Settings *model.Settings
	Config   *config.Config
}

// Project is a project that is moved.
type Project struct {
	*script.Project
	Input Input
	// Manifest is the root's package.json. Only its values may be read, since the files share it.
	Manifest *doc.Node
	// Folders has the folder of each workspace, by its name.
	Folders map[string]string
	// NewFiles returns the files and folders beside bun.lock that an install needs after the move.
	NewFiles func() NewFiles
}

// Scan is the work on one repository.
type Scan struct {
	Repo *repo.Repository
	// Projects are those that are moved.
	Projects []*Project
	Scripts  *script.Repository
	Graph    *reach.Graph
	Target   release.Target
	// BunVersion is the release of Bun to write where a file must name one.
	BunVersion string

	withoutSetup func() *script.Repository
	filesByName  func() map[string][]string
	// skipsPrepare has the roots of the projects that some text installs for production.
	skipsPrepare sync.Map
	// getsArguments has the script.ScriptName of each script that needs to know that it is given arguments.
	getsArguments sync.Map
	byRoot        map[string]*Project
}

// New reads the scripts of the projects, and marks them as moved. pin is the release of Bun that the user named, or "".
func New(r *repo.Repository, inputs []Input, target release.Target, pin string) *Scan {
	s := &Scan{Repo: r, Graph: reach.New(), Target: target, BunVersion: cmp.Or(pin, target.Version()), byRoot: map[string]*Project{}}
	for _, in := range inputs {
		r.Move(r.Rel(in.Dir), in.Members)
	}
	s.Scripts = &script.Repository{
		Paths: r.Files, Target: target, BunVersion: s.BunVersion, MayHoldPackage: s.mayHoldPackage,
		ReadScripts: func(folder string) model.Pairs { return scriptsOf(s.ReadManifest(folder)) },
		ReadFile: func(file string) string {
			text, _ := r.Read(file) // a call that it would have explained is listed
			return text
		},
	}
	for _, in := range inputs {
		p := s.readProject(in)
		s.Projects, s.Scripts.Projects, s.byRoot[p.Root] = append(s.Projects, p), append(s.Scripts.Projects, p.Project), p
	}
	for _, other := range r.Projects {
		if !other.IsMoved {
			s.Scripts.Projects = append(s.Scripts.Projects, &script.Project{Root: other.Root})
		}
	}
	s.withoutSetup = sync.OnceValue(func() *script.Repository { return s.Scripts.Without(script.ProvidesYarn) })
	s.filesByName = sync.OnceValue(func() map[string][]string {
		byName := map[string][]string{}
		for _, file := range r.Files {
			byName[path.Base(file)] = append(byName[path.Base(file)], file)
		}
		return byName
	})
	return s
}

func (s *Scan) readProject(in Input) *Project {
	root := s.Repo.Rel(in.Dir)
	p := &Project{Project: &script.Project{Root: root, IsMoved: true, Dialect: in.Dialect}, Input: in, Manifest: s.ReadManifest(root)}
	p.Folders = map[string]string{}
	for _, member := range in.Members {
		w := *member
		w.Path, w.File = path.Join(root, w.Path), path.Join(root, w.File)
		p.Folders[w.Name] = w.Path
		p.Workspaces = append(p.Workspaces, newWorkspace(&w, s.ReadManifest(w.Path)))
	}
	// The file is read, and not the stream, so that the findings are the same with and without ylparse.
	if lockfile, err := ReadLockfile(in.Dir); err == nil {
		p.LockfileFormat, p.Locked = lockfile.Format, map[string][]*model.Entry{}
		for _, e := range lockfile.Entries {
			entry := &model.Entry{Kind: e.Kind, Name: e.Name, Version: e.Version, Manifest: e.Manifest()}
			p.Locked[e.Name] = append(p.Locked[e.Name], entry)
		}
	}
	for _, route := range in.Config.Routes {
		// `bun x` reads only the .npmrc of the user's home.
		if route.URL != "" && (route.InRepository() || path.Base(route.Source().File) != ".npmrc") && !route.IsForced() {
			p.OwnRegistries = append(p.OwnRegistries, route.Scope)
		}
	}
	p.HasNoPlugins = !slices.ContainsFunc(in.Config.Berry.Plugins, func(plugin config.Plugin) bool { return !plugin.IsStock })
	p.NewFiles = sync.OnceValue(func() NewFiles { return s.newFilesOf(p) })
	return p
}

func newWorkspace(w *model.Workspace, manifest *doc.Node) *script.Workspace {
	workspace := &script.Workspace{Workspace: w, Scripts: scriptsOf(manifest), IsPrivate: manifest.Get("private").Raw() == "true"}
	for _, field := range manifest.Select("config|publishConfig/* files") {
		name, value := field.Key, field.Text()
		if field.Parent != manifest {
			name = field.Parent.Key + "." + name
		}
		if raw := field.Raw(); raw[0] != '"' {
			value, workspace.NonStrings = raw, append(workspace.NonStrings, name)
		}
		workspace.Fields = append(workspace.Fields, model.Pair{Name: name, Value: value})
	}
	return workspace
}

func scriptsOf(manifest *doc.Node) (scripts model.Pairs) {
	all := manifest.Get("scripts")
	for _, member := range all.Members() {
		if all.Get(member.Key) == member {
			scripts = append(scripts, model.Pair{Name: member.Key, Value: member.Text()})
		}
	}
	return scripts
}

// ReadManifest returns the package.json in a folder, or nil. It is wsscan that reports faults.
func (s *Scan) ReadManifest(folder string) *doc.Node {
	text, _ := s.Repo.Read(path.Join(folder, "package.json"))
	return doc.ParseJSON(text)
}

// ReadLockfile reads the yarn.lock in a folder on disk.
func ReadLockfile(dir string) (*yarnlock.Lockfile, error) {
	text, err := textfile.ReadFileLenient(path.Join(dir, YarnLock), YarnLock, limit.Lockfile)
	if err != nil {
		return nil, err
	}
	return yarnlock.Parse(text, YarnLock)
}

func (s *Scan) mayHoldPackage(folder string) bool {
	entries, err := os.ReadDir(s.Repo.OnDisk(folder))
	isManifest := func(entry os.DirEntry) bool { return entry.Name() == "package.json" }
	return err != nil || slices.ContainsFunc(entries, isManifest) || len(entries) == 0 && s.Repo.Has(".gitmodules")
}

// ProjectAt returns the moved project that a folder is in, or nil.
func (s *Scan) ProjectAt(folder string) *Project {
	if owner := s.Repo.OwnerOfFolder(folder); owner.Project != nil && folder != "" {
		return s.byRoot[owner.Project.Root]
	}
	return nil
}

// ProjectsUnder returns the moved projects that are at or below a folder, or else the one that the folder is in.
func (s *Scan) ProjectsUnder(folder string) []*Project {
	below := slices.DeleteFunc(slices.Clone(s.Projects), func(p *Project) bool { return !repo.IsWithin(p.Root, folder) })
	if around := s.ProjectAt(folder); around != nil && !slices.Contains(below, around) {
		return append(below, around)
	}
	return below
}

// StaysOnYarn reports whether a project at or below a folder is not moved. Test data does not count.
func (s *Scan) StaysOnYarn(folder string) bool {
	return slices.ContainsFunc(s.Repo.Projects, func(p *repo.Project) bool {
		return !p.IsMoved && !p.IsData && repo.IsWithin(p.Root, folder) && !s.Repo.Exists(path.Join(p.Root, BunLock))
	})
}

// LockedVersions returns the versions of a package in the project's yarn.lock.
func (p *Project) LockedVersions(name string) (versions []string) {
	for _, entry := range p.Locked[name] {
		versions = append(versions, entry.Version)
	}
	return versions
}

// Setting returns the value of one of Yarn's settings, or "".
func (p *Project) Setting(key string) string {
	setting, _ := p.Input.Config.Setting(key)
	return setting.Text
}

// UsesPlugAndPlay reports whether the project had no node_modules.
func (p *Project) UsesPlugAndPlay() bool {
	return p.Dialect == model.Berry && cmp.Or(p.Setting("nodeLinker"), "pnp") == "pnp"
}

// HasZeroInstalls reports whether a checkout worked without an install, since git has the packages.
func (s *Scan) HasZeroInstalls(p *Project) bool {
	isCommitted := func(name string) bool {
		return s.Repo.Exists(path.Join(p.Root, name)) && !s.Repo.IsIgnored(path.Join(p.Root, name))
	}
	return p.UsesPlugAndPlay() && (isCommitted(".pnp.cjs") || isCommitted(".pnp.js")) && isCommitted(".yarn/cache")
}

// IsAboveProject reports whether a folder is the root of a moved project, or is above one.
func (s *Scan) IsAboveProject(folder string) bool {
	return slices.ContainsFunc(s.Projects, func(p *Project) bool { return repo.IsWithin(p.Root, path.Clean(folder)) })
}
