// Package dockerfile finds the use of Yarn in Dockerfiles and in .dockerignore. Each stage keeps its base image.
// One that needs Bun copies the binary from Bun's own image, and copies Bun's files where it copied Yarn's.
package dockerfile

import (
	"path"
	"slices"
	"strings"

	"yarn2bun/internal/project/usage"
	"yarn2bun/internal/project/usage/automation"
	"yarn2bun/internal/text/span"
	"yarn2bun/pkg/model"
)

// Finder is the usage.Finder for Dockerfiles.
type Finder struct{}

// Wants implements usage.Finder.
func (Finder) Wants(file string) bool { return isIgnoreFile(file) || isDockerfile(file) }

func isIgnoreFile(file string) bool {
	return path.Ext(file) == ".dockerignore" || path.Ext(file) == ".containerignore"
}

// isDockerfile accepts Dockerfile, Dockerfile.dev, Dockerfile-dev, api.Dockerfile and the same for Containerfile.
func isDockerfile(file string) bool {
	name := strings.ToLower(path.Base(file))
	if slices.Contains([]string{".md", ".js", ".ts", ".json", ".go", ".sh", ".yml", ".yaml", ".txt"}, path.Ext(name)) {
		return false
	}
	return slices.ContainsFunc([]string{"dockerfile", "containerfile"}, func(kind string) bool {
		return strings.HasPrefix(name, kind) || strings.HasSuffix(name, kind)
	})
}

// Find implements usage.Finder.
func (Finder) Find(f *usage.File) {
	if automation.NestedProject(f.Project, path.Dir(f.Path)) {
		f.Claimed = true
		return
	}
	if isIgnoreFile(f.Path) {
		f.Claimed = true
		letBunsFilesIn(f)
		return
	}
	parsed, instructions := parse(f.Text)
	d := &dockerfile{File: f, parser: parsed, variables: map[string]string{}}
	d.readStages(instructions)
	f.Claimed = len(d.stages) > 0
	for _, s := range d.stages {
		s.rewrite()
	}
}

// A dockerfile is a file in which the finder is at work.
type dockerfile struct {
	*usage.File
	*parser
	stages []*stage
	// variables has the defaults of the ARGs before the first stage.
	variables map[string]string
}

func (d *dockerfile) change(s extent, text, reason string) {
	text = strings.ReplaceAll(text, "\n", d.LineEnd())
	d.Replace(model.UseImage, span.Change{Start: s.start, End: s.end, Text: text}, reason)
}

func (d *dockerfile) leave(offset int, what, advice string) {
	d.Leave(model.StopsCI, offset, what, advice)
}

// insertAfter puts whole lines after an instruction.
func (d *dockerfile) insertAfter(in *instruction, lines, reason string) {
	if !strings.HasSuffix(d.Text[:in.end], "\n") {
		lines = "\n" + strings.TrimSuffix(lines, "\n")
	}
	d.change(extent{in.end, in.end}, lines, reason)
}

// replaceIn replaces the last place at which a word has old.
func (d *dockerfile) replaceIn(w word, old, text, reason string) {
	if at := strings.LastIndex(d.Text[w.start:w.end], old); at >= 0 {
		d.change(extent{w.start + at, w.start + at + len(old)}, text, reason)
	}
}

// letBunsFilesIn makes the exceptions for Bun's files that a .dockerignore makes for Yarn's.
func letBunsFilesIn(f *usage.File) {
	start := 0
	for line := range strings.Lines(f.Text) {
		pattern := strings.TrimSpace(line)
		if prefix, ok := strings.CutSuffix(pattern, automation.YarnLock); ok && slices.Contains([]string{"!", "!/", "!./", "!**/"}, prefix) {
			names := []string{automation.BunLock, "bunfig.toml"}
			if patchesOf(f.Project) != noPatches {
				names = append(names, "patches")
			}
			names = slices.DeleteFunc(names, func(name string) bool {
				return slices.Contains(strings.Fields(f.Text), prefix+name)
			})
			at := start + strings.Index(line, pattern)
			if len(names) > 0 {
				change := span.Change{Start: at, End: at + len(pattern), Text: prefix + strings.Join(names, f.LineEnd()+prefix)}
				f.Replace(model.UseImage, change, "the install needs Bun's files")
			}
		}
		start += len(line)
	}
}

// A patchState says whether the install will need the folder patches.
type patchState int

const (
	noPatches patchState = iota
	// Whether Bun needs another form of a patch shows only when it is fitted.
	perhapsPatches
	surelyPatches
)

func patchesOf(p *usage.Project) (state patchState) {
	for _, file := range p.Files {
		if path.Ext(file) == ".patch" && strings.Contains(path.Base(file), "+") {
			if strings.HasPrefix(file, "patches/") {
				return surelyPatches
			}
			state = perhapsPatches
		}
	}
	for _, w := range p.Workspaces {
		manifest := p.Open(path.Join(w.Path, "package.json"))
		switch {
		case manifest == nil:
		case strings.Contains(manifest.Text, `"patchedDependencies"`) && strings.Contains(manifest.Text, `"patches/`):
			return surelyPatches // --fix has put them there
		case !strings.Contains(manifest.Text, `"patch:`):
		case strings.Contains(manifest.Text, ".yarn/patches/"):
			return surelyPatches
		default:
			state = perhapsPatches
		}
	}
	return state
}
