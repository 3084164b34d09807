package kinds

import (
	"cmp"
	"path"
	"slices"
	"strings"

	"yarn2bun/internal/base/wordlist"
	"yarn2bun/internal/project/repo"
	"yarn2bun/internal/project/scan"
	"yarn2bun/internal/text/doc"
	"yarn2bun/pkg/model"
)

func rootOf(n *doc.Node) *doc.Node {
	for n.Parent != nil {
		n = n.Parent
	}
	return n
}

// inGitLab returns what a job has, or else the last job that it extends, or else the defaults.
func inGitLab(job *doc.Node, selector string) []*doc.Node {
	root, seen := rootOf(job), map[*doc.Node]bool{}
	var find func(*doc.Node) []*doc.Node
	find = func(job *doc.Node) []*doc.Node {
		if found := job.Select(selector); len(found) > 0 || seen[job] {
			return found
		}
		seen[job] = true
		for _, parent := range slices.Backward(job.Get("extends").Scalars()) {
			if found := find(root.Get(parent.Value())); len(found) > 0 {
				return found
			}
		}
		return nil
	}
	for _, holder := range []*doc.Node{job, root.Get("default"), root} {
		if found := find(holder); len(found) > 0 {
			return found
		}
	}
	return nil
}

// stepsOfGitLab also follows !reference. A hidden key may hold only lines, which jobs take in.
func stepsOfGitLab(job *doc.Node) (lists []*doc.Node) {
	switch {
	case strings.HasPrefix(job.Key, ".") && job.Is(doc.Sequence):
		return []*doc.Node{job}
	case !job.Is(doc.Mapping) || wordlist.Among(job.Key, "variables workflow include cache image"):
		return nil
	}
	for _, key := range []string{"before_script", "script", "after_script"} {
		for _, list := range inGitLab(job, key) {
			items := list.Items()
			if list.Tag != "" || !slices.ContainsFunc(items, func(item *doc.Node) bool { return item.Tag != "" }) {
				items = []*doc.Node{list}
			}
			for _, item := range items {
				if item.Tag == "!reference" {
					var keys []string
					for _, part := range item.Children() {
						keys = append(keys, part.Value())
					}
					item = rootOf(job).Get(keys...)
				}
				if item != nil {
					lists = append(lists, item)
				}
			}
		}
	}
	return lists
}

// inCircleCI returns what a job has, or else its executor.
func inCircleCI(job *doc.Node, selector string) []*doc.Node {
	executor := rootOf(job).Get("executors", cmp.Or(job.Get("executor").Text(), job.Get("executor", "name").Text()))
	return append(job.Select(selector), executor.Select(selector)...)
}

// startOfCircleCI is the job's working directory, within the folder to which it checks the repository out.
func startOfCircleCI(job *doc.Node) string {
	checkout := job.First("steps/*/checkout/path").Text()
	for _, directory := range inCircleCI(job, "working_directory") {
		if checkout != "" && repo.IsWithin(path.Clean(directory.Text()), path.Clean(checkout)) {
			return repo.Relative(checkout, directory.Text())
		}
	}
	return "."
}

// stepsOfCircleCI follows the commands that the file defines.
func stepsOfCircleCI(job *doc.Node) (commands []*doc.Node) {
	root, seen := rootOf(job), map[*doc.Node]bool{}
	var read func(holder *doc.Node)
	read = func(holder *doc.Node) {
		if seen[holder] {
			return
		}
		seen[holder] = true
		for _, step := range holder.Select("pre-steps|steps|post-steps/*") {
			read(root.Get("commands", step.Text()))
			if run := step.First("run|deploy/command run|deploy"); run.Is(doc.Scalar) {
				commands = append(commands, run)
			}
			for _, member := range step.Members() {
				read(cmp.Or(root.Get("commands", member.Key), member))
			}
		}
	}
	read(job)
	return commands
}

// readTravis writes out the install and the script that Travis chose by yarn.lock, and moves its cache.
func readTravis(f *scan.File, base string) {
	root := f.Doc.Root()
	if !governs(f, base) {
		return
	}
	for _, cache := range root.Select("cache jobs|matrix/include/*/cache") {
		folders := doc.List(doc.Text("$HOME/" + scan.BunCache)).Named("directories")
		switch {
		case cache.Text() == "yarn":
			f.Edit(model.UseCI, namesYarn, cache.Replace(doc.Map(folders)))
		case cache.Get("yarn") != nil && cache.Get("directories") == nil:
			f.Edit(model.UseCI, namesYarn, cache.Get("yarn").Rename("directories"))
			f.Edit(model.UseCI, namesYarn, cache.Get("yarn").Set("$HOME/"+scan.BunCache))
		default:
			others := func(n *doc.Node) bool { return n.Key != "yarn" && n.Text() != "yarn" }
			f.Edit(model.UseCI, namesYarn, doc.Prune(slices.DeleteFunc(slices.Clone(cache.Children()), others)...))
		}
	}
	steps := Jobs{At: ". jobs|matrix/include/*", List: stepsOfTravis, Variables: "env/global", SharesShell: true}
	if root.Get("language").Text() != "node_js" || root.Get("install") != nil || f.ProjectAt(base) == nil {
		steps.Apply(f, base)
	} else {
		install := doc.List(doc.Text("npm install -g bun@"+f.BunVersion), doc.Text("bun install --frozen-lockfile"))
		index := cmp.Or(root.First("before_script|script"), root.Children()[len(root.Children())-1]).Index()
		f.Edit(model.UseCI, "Travis installs with Yarn only if it finds yarn.lock", root.Insert(index, install.Named("install")))
		steps.Inherited = func(*doc.Node, string) []*doc.Node { return []*doc.Node{doc.Text("bun")} }
		steps.Apply(f, base)
	}
	if root.Get("language").Text() == "node_js" && root.Get("script") == nil && f.HasScript(path.Clean(base), "test") {
		f.Edit(model.UseCI, "Travis would run the tests with npm", root.Append(doc.Text("bun run test").Named("script")))
	}
}

func stepsOfTravis(job *doc.Node) (lists []*doc.Node) {
	const phases = "before_install install before_script script after_success after_failure before_deploy after_deploy after_script"
	for phase := range strings.FieldsSeq(phases) {
		if list := cmp.Or(job.Get(phase), rootOf(job).Get(phase)); list != nil {
			lists = append(lists, list)
		}
	}
	return append(lists, job.Select("deploy/script deploy/*/script")...)
}
