package ci

import (
	"cmp"
	"slices"

	"go.yaml.in/yaml/v3"

	"yarn2bun/internal/project/script"
)

func (d *document) readGitLab(root *yaml.Node) {
	walk(root, func(key string, value *yaml.Node) {
		switch key {
		case "changes", "exists":
			d.renameFiles(value)
			d.renameFiles(get(value, "paths"))
		case "key":
			d.renameFiles(get(value, "files"))
			d.renameCacheKeys(value)
			d.renameCacheKeys(get(value, "prefix"))
		}
	})
	// What the top level and "default" have, every job inherits.
	for _, job := range append([]*yaml.Node{root}, slices.Collect(values(root))...) {
		inherited := func(key string) *yaml.Node {
			return cmp.Or(inGitLabJob(root, job, key, map[*yaml.Node]bool{}), get(root, "default", key), get(root, key))
		}
		run := shellRun{document: d, folder: "."}
		run.translateLines(get(job, "before_script"))
		run.translateLines(get(job, "script"))
		run.folder = "." // after_script has a shell of its own
		run.translateLines(get(job, "after_script"))
		if image := inherited("image"); run.firstNeed != nil {
			d.checkImage(cmp.Or(get(image, "name"), image), run.firstNeed)
		}
	}
	// A hidden key may hold lines that jobs take in with !reference.
	for name, value := range members(root) {
		if name != "" && name[0] == '.' {
			(&shellRun{document: d}).translateLines(value)
		}
	}
}

// inGitLabJob returns a job's value for a key, or that of the last job that it extends and that has one.
func inGitLabJob(root, job *yaml.Node, key string, seen map[*yaml.Node]bool) *yaml.Node {
	if value := get(job, key); value != nil || seen[job] {
		return value
	}
	seen[job] = true
	for _, parent := range slices.Backward(scalars(get(job, "extends"))) {
		if value := inGitLabJob(root, get(root, parent.Value), key, seen); value != nil {
			return value
		}
	}
	return nil
}

// translateLines translates a script of GitLab, whose lines run in one shell.
func (r *shellRun) translateLines(lines *yaml.Node) {
	for _, line := range scalars(lines) {
		r.translate(line, script.Template{Open: "$[[", Close: "]]"})
	}
}
