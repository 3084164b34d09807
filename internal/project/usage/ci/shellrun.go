package ci

import (
	"iter"
	"slices"
	"strings"
	"unicode"

	"go.yaml.in/yaml/v3"

	"yarn2bun/internal/project/script"
	"yarn2bun/internal/project/usage/automation"
	"yarn2bun/pkg/model"
)

// A shellRun is shell steps of GitLab or CircleCI that run on one machine.
type shellRun struct {
	*document
	// folder is where the next step starts, or "" if that is not known.
	folder string
	// firstNeed is the first step that needs Bun.
	firstNeed *yaml.Node
}

func (r *shellRun) translate(node *yaml.Node, templates ...script.Template) {
	shell := automation.Translate(r.Project, node.Value, r.place(r.folder, templates...))
	r.folder = shell.Folder
	if r.firstNeed == nil && (shell.NeedsBun() || shell.CallsBun()) {
		r.firstNeed = node
	}
	if s, ok := r.scalar(node); ok {
		r.Report(s, shell.Result, model.StopsCI)
	}
}

// checkImage lists an image that lacks Bun, unless the file installs Bun somewhere. image is nil if the file names none.
func (d *document) checkImage(image, firstNeed *yaml.Node) {
	for _, sign := range []string{"bun.sh/install", "bun.com/install", "-g bun", "--global bun", "install-bun", "bun/install"} {
		if strings.Contains(strings.ReplaceAll(d.Text, automation.BunCache, ""), sign) {
			return
		}
	}
	advice := "run `npm install -g bun@" + d.Project.BunVersion() + "` first, or use an image that has Bun"
	switch name := text(image); {
	case slices.Contains(strings.FieldsFunc(name, func(r rune) bool { return !unicode.IsLetter(r) }), "bun"):
	case name != "":
		d.leave(image, "the image "+name+" lacks Bun", advice)
	case !d.hasListedRunner:
		d.hasListedRunner = true
		d.leave(firstNeed, "the machine that runs this needs Bun", advice)
	}
}

// values yields the values of a mapping.
func values(mapping *yaml.Node) iter.Seq[*yaml.Node] {
	return func(yield func(*yaml.Node) bool) {
		for _, value := range members(mapping) {
			if !yield(value) {
				return
			}
		}
	}
}
