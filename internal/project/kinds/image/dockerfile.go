// Package image reads Dockerfiles and Compose's services. Each stage is a machine, and keeps its base image. One that
// needs Bun copies the binary from Bun's own image, and copies Bun's files where it copied Yarn's.
package image

import (
	"cmp"
	"os"
	"path"
	"slices"
	"strconv"
	"strings"

	"yarn2bun/internal/base/wordlist"
	"yarn2bun/internal/project/scan"
	"yarn2bun/internal/text/dockerfile"
	"yarn2bun/internal/text/span"
	"yarn2bun/pkg/model"
)

type (
	instruction = dockerfile.Instruction
	word        = dockerfile.Word
	extent      = dockerfile.Extent
)

// IsDockerfile tells Dockerfile.dev from a program or a document about Dockerfiles.
func IsDockerfile(f *scan.File) bool {
	return !wordlist.Among(path.Ext(f.Path), ".md .js .ts .json .go .sh .yml .yaml .txt .py .rb .dockerignore")
}

// A file is a Dockerfile.
type file struct {
	*scan.File
	// bunStages has the names of the stages that are added for Bun, by their platform and image.
	bunStages map[string]string
	parsed    *dockerfile.File
	stages    []*stage
	// context is the folder that it is most likely built from. isSure means that its sources show that.
	context string
	isSure  bool
	// arguments has the defaults of the ARGs before the first stage.
	arguments map[string]string
}

// Read reads a Dockerfile.
func Read(f *scan.File, _ string) {
	d := &file{File: f, bunStages: map[string]string{}, parsed: dockerfile.Parse(f.Text), arguments: map[string]string{}}
	f.Holds = func(changes []span.Change) bool { return dockerfile.Holds(f.Text, changes) }
	d.findContext()
	var s *stage
	for _, in := range d.parsed.Instructions {
		switch {
		case in.Name == "FROM" && len(in.Arguments) > 0:
			s = d.newStage(in)
			d.stages = append(d.stages, s)
		case s != nil:
			s.read(in)
		case in.Name == "ARG":
			for _, v := range variablesOf(in) {
				d.arguments[v.name] = expand(v.value, d.arguments)
			}
		}
	}
	f.Later(func() {
		for _, s := range d.stages {
			s.rewrite()
		}
	})
}

// findContext takes the folder, at or above the file, in which most of its sources exist. Of equals it takes the
// nearest that is no member, since a Dockerfile in a member may be built from the root or from that member.
func (d *file) findContext() {
	best := -1
	for folder := path.Dir(d.Path); ; folder = path.Dir(folder) {
		count := 0
		for _, in := range d.parsed.Instructions {
			for _, source := range sourcesOf(in) {
				name := path.Join(folder, strings.TrimRight(source.Text, "*"))
				if in.Flag("--from") == "" && name != folder && d.Repo.Exists(name) {
					count += 2
				}
			}
		}
		if p := d.Repo.OwnerOfFolder(folder).Project; p != nil && p.Root == folder || p == nil && folder == "." {
			count++
		}
		if count > best {
			best, d.context = count, folder
		}
		if folder == "." {
			break
		}
	}
	d.isSure = best > 1 || d.Owner.Project == nil || d.Owner.Workspace == d.Owner.Project.Root
}

// expand fills in the values of variables. One without a value stays.
func expand(text string, variables map[string]string) string {
	return os.Expand(text, func(reference string) string {
		name, fallback, _ := strings.Cut(reference, ":-")
		return cmp.Or(variables[name], fallback, "${"+reference+"}")
	})
}

// stageNamed returns the stage with a name or a number, or nil.
func (d *file) stageNamed(name string) *stage {
	i := slices.IndexFunc(d.stages, func(s *stage) bool { return s.name != "" && s.name == strings.ToLower(name) })
	if number, err := strconv.Atoi(name); err == nil && number < len(d.stages) {
		i = number
	}
	if i < 0 {
		return nil
	}
	return d.stages[i]
}

func (d *file) change(at extent, text, reason string) {
	change := span.Change{Start: at.Start, End: at.End, Text: strings.ReplaceAll(text, "\n", span.LineEnd(d.Text))}
	d.Edit(model.UseImage, reason, d.Doc.Root().Change(change))
}

// remove takes out an instruction, and the empty line after it if there is one before it and its comments too.
func (d *file) remove(in *instruction, reason string) {
	isEmpty := func(start int) bool {
		return start < len(d.Text) && strings.TrimSpace(d.Text[start:span.NextLine(d.Text, start)]) == ""
	}
	end, above := in.End, d.aboveComments(in.Start)
	hasOwnComments := above == in.Start || strings.Contains(strings.ToLower(d.Text[above:in.Start]), "yarn")
	if above > 0 && hasOwnComments && isEmpty(span.LineStart(d.Text, above-1)) && isEmpty(end) {
		end = span.NextLine(d.Text, end)
	}
	d.change(extent{Start: in.Start, End: end}, "", reason)
}

func (d *file) aboveComments(at int) int {
	for at > d.parsed.DirectivesEnd && d.Text[span.LineStart(d.Text, at-1)] == '#' {
		at = span.LineStart(d.Text, at-1)
	}
	return at
}

// insertAfter puts whole lines after an instruction.
func (d *file) insertAfter(in *instruction, lines, reason string) {
	if !strings.HasSuffix(d.Text[:in.End], "\n") {
		lines = "\n" + strings.TrimSuffix(lines, "\n")
	}
	d.change(extent{Start: in.End, End: in.End}, lines, reason)
}

// replaceIn replaces the last place at which a word has old.
func (d *file) replaceIn(w word, old, text, reason string) {
	if at := strings.LastIndex(d.Text[w.Start:w.End], old); at >= 0 {
		d.change(extent{Start: w.Start + at, End: w.Start + at + len(old)}, text, reason)
	}
}
