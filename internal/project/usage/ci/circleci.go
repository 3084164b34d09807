package ci

import (
	"cmp"
	"path"
	"strings"

	"go.yaml.in/yaml/v3"

	"yarn2bun/internal/project/script"
	"yarn2bun/internal/project/usage/automation"
)

func (d *document) readCircleCI(root *yaml.Node) {
	walk(root, func(key string, value *yaml.Node) {
		switch {
		case key == "save_cache" || key == "restore_cache":
			d.renameCacheKeys(get(value, "key"))
			d.renameCacheKeys(get(value, "keys"))
			d.moveCachedFolders(get(value, "paths"))
		case key == "pkg-manager" && strings.HasPrefix(value.Value, "yarn") && d.take(value):
			d.leave(value, "an orb installs with Yarn", "run `bun install --frozen-lockfile` in a step of your own")
		}
	})
	for _, job := range members(get(root, "jobs")) {
		executor := get(root, "executors", cmp.Or(text(job, "executor"), text(job, "executor", "name")))
		run := &circleRun{shellRun: shellRun{document: d}, root: root, seen: map[*yaml.Node]bool{}}
		run.checkout = cmp.Or(text(job, "working_directory"), text(executor, "working_directory"), "~/project")
		run.shell = cmp.Or(text(job, "shell"), text(executor, "shell"))
		run.readSteps(get(job, "steps"))
		if run.firstNeed != nil {
			var image *yaml.Node
			if containers := items(cmp.Or(get(job, "docker"), get(executor, "docker"))); len(containers) > 0 {
				image = get(containers[0], "image")
			}
			d.checkImage(image, run.firstNeed)
		}
	}
	// Steps also stand in commands that no job here uses, and before and after the jobs of orbs.
	walk(root, func(key string, value *yaml.Node) {
		if strings.HasSuffix(key, "steps") {
			run := &circleRun{shellRun: shellRun{document: d}, root: root, seen: map[*yaml.Node]bool{}, checkout: "~/project"}
			run.readSteps(value)
		}
	})
}

// A circleRun is the steps of one job of CircleCI.
type circleRun struct {
	shellRun
	root *yaml.Node
	// checkout is the job's working directory, and shell its default shell.
	checkout, shell string
	// seen has the lists of steps that were read, since commands may use each other.
	seen map[*yaml.Node]bool
}

func (r *circleRun) readSteps(steps *yaml.Node) {
	if r.seen[steps] {
		return
	}
	r.seen[steps] = true
	for _, step := range items(steps) {
		r.readSteps(get(r.root, "commands", text(step), "steps"))
		for name, value := range members(step) {
			switch name {
			case "run", "deploy":
				r.readRun(value)
			case "<<":
				r.readRun(get(step, "run"))
			case "when", "unless":
				r.readSteps(get(value, "steps"))
			default:
				r.readSteps(get(r.root, "commands", name, "steps"))
			}
		}
	}
}

func (r *circleRun) readRun(run *yaml.Node) {
	command := cmp.Or(get(run, "command"), resolve(run))
	if text(command) == "" {
		return
	}
	if shell := cmp.Or(text(run, "shell"), r.shell); strings.Contains(shell, "powershell") || strings.Contains(shell, "cmd") {
		if automation.HasWord(command.Value, "yarn") && r.take(command) {
			r.leave(command, "this step calls Yarn, and its shell is "+shell, "change the call by hand")
		}
		return
	}
	switch directory := path.Clean(text(run, "working_directory")); {
	case strings.ContainsAny(directory, "$<"):
		r.folder = ""
	case directory[0] == '~' || directory[0] == '/':
		r.folder = below(path.Clean(r.checkout), directory)
	default:
		r.folder = below(".", directory)
	}
	var templates []script.Template
	if strings.Contains(command.Value, "parameters.") || strings.Contains(command.Value, "pipeline.") {
		templates = []script.Template{{Open: "<<", Close: ">>"}}
	}
	r.translate(command, templates...)
}
