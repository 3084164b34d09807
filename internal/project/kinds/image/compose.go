package image

import (
	"cmp"
	"path"
	"slices"
	"strings"

	"yarn2bun/internal/base/wordlist"
	"yarn2bun/internal/project/finding"
	"yarn2bun/internal/project/reach"
	"yarn2bun/internal/project/repo"
	"yarn2bun/internal/project/scan"
	"yarn2bun/internal/text/doc"
	"yarn2bun/internal/text/span"
	"yarn2bun/pkg/model"
)

// ReadCompose reads the services of a Compose file. One that is built has its Dockerfile provide Bun.
func ReadCompose(f *scan.File, base string) {
	for _, node := range f.Doc.Root().Select("services/*") {
		s := &service{File: f, node: node, base: base, folders: mounts{}}
		s.readVolumes()
		s.readCommands()
	}
}

type service struct {
	*scan.File
	node    *doc.Node
	base    string
	folders mounts
	// project is the one whose files it mounts or is built from, or nil.
	project *repo.Project
}

// projectAround returns the project of a folder, moved or not, or nil.
func (s *service) projectAround(folder string) *repo.Project {
	if folder == "" {
		return nil
	}
	return s.Repo.OwnerOfFolder(folder).Project
}

func (s *service) readVolumes() {
	var obsolete []*doc.Node
	for _, volume := range s.node.Get("volumes").Children() {
		source, target, _ := strings.Cut(volume.Text(), ":")
		target, _, _ = strings.Cut(cmp.Or(volume.Get("target").Text(), target), ":")
		source = cmp.Or(volume.Get("source").Text(), source)
		name := path.Join(s.base, source)
		switch p := s.ProjectAt(path.Dir(name)); {
		case scan.IsYarnCache(target) && !strings.HasPrefix(source, ".") && !s.StaysOnYarn("."):
			text := cmp.Or(volume.Get("target"), volume)
			at := strings.LastIndex(text.Text(), target)
			change := span.Change{Start: at, End: at + len(target), Text: homeOf(target) + "/" + scan.BunCache}
			s.Edit(model.UseImage, "Bun has a cache of its own", text.Change(change))
		case !strings.HasPrefix(source, ".") || repo.IsAbove(name):
		case p != nil && path.Base(name) == scan.YarnLock:
			for _, text := range volume.Select(". source target") {
				s.Edit(model.UseImage, "", text.Set(strings.ReplaceAll(text.Text(), scan.YarnLock, scan.BunLock)))
			}
		case p != nil && (scan.IsYarnSettings(name) || scan.IsYarnFolder(name)):
			obsolete = append(obsolete, volume)
		case len(s.Repo.Below(name)) > 0:
			s.folders[path.Clean(target)], s.project = name, cmp.Or(s.project, s.projectAround(name))
		}
	}
	s.Edit(model.UseImage, yarnsFiles, doc.Prune(obsolete...))
}

// build returns the folder that the service is built from and its Dockerfile. A file that only adds to another's
// services names neither an image nor a build, and then the Dockerfile beside it is meant.
func (s *service) build() (context, dockerfile string) {
	build := s.node.Get("build")
	context = path.Join(s.base, build.Text()+build.Get("context").Text())
	dockerfile = path.Join(context, cmp.Or(build.Get("dockerfile").Text(), "Dockerfile"))
	if build == nil && s.node.Get("image") != nil || !s.Repo.Has(dockerfile) {
		return "", ""
	}
	return context, dockerfile
}

func (s *service) readCommands() {
	context, dockerfile := s.build()
	at := s.Place(s.folders.locate(s.node.Get("working_dir").Text()))
	if p := cmp.Or(s.project, s.projectAround(context)); p != nil {
		at.Project = p.Root
	}
	at = s.Near(at, s.node.Get("working_dir").Text())
	at.Locate, at.Variables, at.NoPOSIX = s.folders.locate, scan.Environment(nil, s.node.Get("environment")), true
	var shells []*scan.Shell
	for _, node := range s.node.Select("entrypoint command healthcheck/test") {
		words := slices.DeleteFunc(node.Scalars(), func(word *doc.Node) bool { return wordlist.Among(word.Text(), "CMD CMD-SHELL") })
		isOnlyProgram := node.Key == "entrypoint" && len(words) == 1 && words[0].Text() == "yarn"
		switch {
		case len(words) == 0 || isOnlyProgram:
		case node.Is(doc.Scalar) || len(words) == 1 && (node.Key == "test" || s.node.Get("entrypoint") != nil):
			shells = append(shells, s.Read(words[0], at))
		default:
			shells = append(shells, s.ReadWords(words, at))
		}
	}
	var run reach.Run
	for _, shell := range shells {
		shell.Report()
		run = run.And(shell.Run)
	}
	if s.Runs(run); dockerfile != "" {
		s.Graph.Add(ContainerKey(dockerfile, strings.ToLower(s.node.Get("build", "target").Text())), run)
		return
	}
	s.Later(func() {
		if s.Graph.FirstNeed(reach.Machine{run}) >= 0 && !strings.Contains(s.node.Get("image").Text(), "bun") {
			s.addBun()
		}
	})
}

// addBun has npx put Bun on the PATH of a stock image of Node.js. That needs no root, and no shell.
func (s *service) addBun() {
	name, _, _ := strings.Cut(path.Base(s.node.Get("image").Text()), ":")
	command := s.node.First("entrypoint command")
	if name != "node" || command == nil || len(command.Items()) == 0 {
		s.Leave(s.node.KeyStart(), finding.NoBun.With("build it from a Dockerfile that copies Bun from oven/bun"))
		return
	}
	words := []string{"npx", "--yes", "--package=bun@" + s.BunVersion, "--"}
	var edits []doc.Edit
	switch {
	case strings.HasPrefix(command.Items()[0].Text(), "npx") && strings.Contains(command.Raw(), "=bun@"):
	case command.Is(doc.Scalar):
		edits = append(edits, command.Change(span.Change{Text: strings.Join(words, " ") + " "}))
	default:
		for _, word := range words {
			edits = append(edits, command.Insert(0, doc.Text(word)))
		}
	}
	s.Edit(model.UseImage, "the image has Node.js, and no Bun", edits...)
}
