// Package ci finds the use of Yarn in the files of CI services: GitHub's workflows and composite actions, and the
// shell steps of GitLab and CircleCI.
package ci

import (
	"errors"
	"io"
	"iter"
	"path"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"yarn2bun/internal/project/script"
	"yarn2bun/internal/project/usage"
	"yarn2bun/internal/project/usage/automation"
	"yarn2bun/internal/text/span"
	"yarn2bun/pkg/model"
)

// Finder is the usage.Finder for the files of CI services.
type Finder struct{}

// Wants implements usage.Finder.
func (Finder) Wants(file string) bool { return readerOf(file) != nil }

// readerOf returns the function that knows a file's service, or nil.
func readerOf(file string) func(*document, *yaml.Node) {
	if ext := path.Ext(file); ext != ".yml" && ext != ".yaml" {
		return nil
	}
	switch name := strings.TrimSuffix(path.Base(file), path.Ext(file)); {
	case path.Dir(file) == ".github/workflows":
		return (*document).readWorkflow
	case name == "action":
		return (*document).readAction
	case strings.HasPrefix(file, ".circleci/"):
		return (*document).readCircleCI
	case strings.HasSuffix(name, ".gitlab-ci"), strings.HasPrefix(file, ".gitlab/ci/"), strings.HasPrefix(file, ".gitlab-ci/"):
		return (*document).readGitLab
	}
	return nil
}

// Find implements usage.Finder. A file that is not YAML stays unclaimed, so its calls are listed.
func (Finder) Find(f *usage.File) {
	roots, ok := parse(f.Text)
	if !ok {
		return
	}
	f.Claimed = true
	if automation.NestedProject(f.Project, path.Dir(f.Path)) {
		return
	}
	d := &document{File: f, done: map[*yaml.Node]bool{}, isImmutable: isImmutable(f)}
	for _, root := range roots {
		readerOf(f.Path)(d, root)
		d.listTheRest(root, "")
	}
}

// parse returns the top node of each document in a YAML file.
func parse(text string) (roots []*yaml.Node, ok bool) {
	for decoder := yaml.NewDecoder(strings.NewReader(text)); ; {
		var document yaml.Node
		if err := decoder.Decode(&document); err != nil {
			return roots, errors.Is(err, io.EOF)
		}
		roots = append(roots, document.Content...)
	}
}

// A document is a YAML file in which the finder is at work.
type document struct {
	*usage.File
	// done has the nodes that are accounted for. An anchor lets several places share one, which must change only once.
	done map[*yaml.Node]bool
	// hasListedRunner means that a todo says that machines without an image need Bun.
	hasListedRunner bool
	isImmutable     bool
}

// take marks a node as accounted for, and reports whether it was not before.
func (d *document) take(node *yaml.Node) bool {
	node = resolve(node)
	if node == nil || d.done[node] {
		return false
	}
	d.done[node] = true
	return true
}

// scalar takes a node and returns its string. It reports false for a node that is taken or is not a string.
func (d *document) scalar(node *yaml.Node) (span.String, bool) {
	if node == nil {
		return span.String{}, false
	}
	s, ok := span.YAML(d.Text, node)
	return s, ok && d.take(node)
}

// place describes shell text in this file.
func (d *document) place(folder string, templates ...script.Template) script.Place {
	return script.Place{Folder: folder, Templates: templates, ImmutableInstalls: d.isImmutable}
}

// isImmutable reports whether a plain `yarn` refuses to change the lockfile, as Berry does in CI unless it is told not to.
func isImmutable(f *usage.File) bool {
	if f.Project.Dialect != model.Berry || strings.Contains(f.Text, "YARN_ENABLE_IMMUTABLE_INSTALLS") {
		return false
	}
	if settings := f.Project.Open(".yarnrc.yml"); settings != nil {
		roots, _ := parse(settings.Text)
		return len(roots) == 0 || text(roots[0], "enableImmutableInstalls") != "false"
	}
	return true
}

func (d *document) offset(node *yaml.Node) int { return span.YAMLOffset(d.Text, node) }

func (d *document) leave(node *yaml.Node, what, advice string) {
	d.Leave(model.StopsCI, d.offset(node), what, advice)
}

// listTheRest lists what still names Yarn where it may matter. key is that of the nearest mapping.
func (d *document) listTheRest(node *yaml.Node, key string) {
	labels := []string{
		"name", "run-name", "description", "id", "needs", "if", "title", "body", "commit", "commit-message", "requires", "stage",
	}
	if d.done[node] || slices.Contains(labels, key) {
		return
	}
	switch node.Kind {
	case yaml.MappingNode:
		for pair := range slices.Chunk(node.Content, 2) {
			d.listTheRest(pair[1], pair[0].Value)
		}
	case yaml.SequenceNode:
		for _, item := range node.Content {
			d.listTheRest(item, key)
		}
	case yaml.ScalarNode:
		if advice := automation.ReplacementOf(key, node.Value); advice != "" {
			d.leave(node, "Bun does not read "+key, advice)
		} else if automation.HasWord(node.Value, "yarn") || node.Value == "yarn-berry" {
			d.leave(node, "the value of "+key+" names Yarn", "write Bun's command there, and see that the job has Bun")
		} else if d.namesRootLockfile(node.Value) {
			d.leave(node, "the value of "+key+" names yarn.lock", "name bun.lock, if what reads it understands that file")
		}
	}
}

func resolve(node *yaml.Node) *yaml.Node {
	if node != nil && node.Kind == yaml.AliasNode {
		return node.Alias
	}
	return node
}

// get follows keys through mappings, aliases and merges with "<<". It returns nil if one is missing.
func get(node *yaml.Node, keys ...string) *yaml.Node {
	for _, key := range keys {
		node = lookUp(node, key, map[*yaml.Node]bool{})
	}
	return resolve(node)
}

func lookUp(mapping *yaml.Node, key string, seen map[*yaml.Node]bool) *yaml.Node {
	if mapping = resolve(mapping); seen[mapping] {
		return nil
	}
	seen[mapping] = true
	var merged []*yaml.Node
	for name, value := range members(mapping) {
		switch name {
		case key:
			return value
		case "<<":
			merged = append(append(merged, value), items(value)...)
		}
	}
	for _, other := range merged {
		if value := lookUp(other, key, seen); value != nil {
			return value
		}
	}
	return nil
}

// text returns the string at the keys, or "".
func text(node *yaml.Node, keys ...string) string {
	if node = get(node, keys...); node != nil && node.Kind == yaml.ScalarNode {
		return node.Value
	}
	return ""
}

// members yields a mapping's own keys and values, and nothing for another node.
func members(node *yaml.Node) iter.Seq2[string, *yaml.Node] {
	return func(yield func(string, *yaml.Node) bool) {
		if node = resolve(node); node == nil || node.Kind != yaml.MappingNode {
			return
		}
		for pair := range slices.Chunk(node.Content, 2) {
			if !yield(pair[0].Value, pair[1]) {
				return
			}
		}
	}
}

// items returns a sequence's items, and nothing for another node.
func items(node *yaml.Node) []*yaml.Node {
	if node = resolve(node); node != nil && node.Kind == yaml.SequenceNode {
		return node.Content
	}
	return nil
}

// walk calls visit for each member of each mapping at or below node. It follows no alias.
func walk(node *yaml.Node, visit func(key string, value *yaml.Node)) {
	if node == nil {
		return
	}
	for i, child := range node.Content {
		if node.Kind == yaml.MappingNode && i%2 == 1 {
			visit(node.Content[i-1].Value, child)
		}
		walk(child, visit)
	}
}

// scalars returns a scalar, or those in a sequence and the sequences within it, in order.
func scalars(node *yaml.Node) (all []*yaml.Node) {
	seen := map[*yaml.Node]bool{}
	var collect func(*yaml.Node)
	collect = func(node *yaml.Node) {
		if node = resolve(node); node == nil || seen[node] || node.Tag == "!reference" {
			return
		}
		if seen[node] = true; node.Kind == yaml.ScalarNode {
			all = append(all, node)
		}
		for _, item := range items(node) {
			collect(item)
		}
	}
	collect(node)
	return all
}
