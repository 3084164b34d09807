package config

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/base/textfile"
	"yarn2bun/pkg/model"
)

// berry is the settings of Yarn 2 and later. It reads no .npmrc and no .yarnrc.
type berry struct {
	section
	root string
	// mergesItems means that one item of npmScopes, npmRegistries or networkSettings may come from several files.
	mergesItems bool
}

// A section is one mapping of Berry's settings, in each file that has it, the nearest first.
type section struct {
	layers []layer
	env    environment
}

type layer struct {
	node *yaml.Node
	origin
}

// firstFormatOfYarn4 is the lockfile's format from which Berry merges its files key by key, and reads .env.yarn.
const firstFormatOfYarn4 = 7

func loadBerry(files finder, lockfileFormat int) (*berry, error) {
	isYarn4 := lockfileFormat == 0 || lockfileFormat >= firstFormatOfYarn4
	s := &berry{root: files.root, mergesItems: isYarn4}
	s.layers = berryVariables(files)
	paths := inEach(files.parents, cmp.Or(s.get("rcFilename").text, ".yarnrc.yml"))
	if files.home != "" {
		paths = append(paths, filepath.Join(files.home, ".yarnrc.yml"))
	}
	err := files.readEach(paths, func(text string, from origin) error {
		mapping, err := parseYAML(text, from.Source)
		if mapping != nil {
			s.layers = append(s.layers, layer{mapping, from})
		}
		return err
	})
	if err == nil && isYarn4 {
		s.env, err = s.readEnvironmentFiles(files)
	}
	return s, err
}

// berryVariables returns a layer for each variable such as YARN_NPM_AUTH_TOKEN, which stands for npmAuthToken.
func berryVariables(files finder) (layers []layer) {
	const prefix = "yarn_"
	for _, assignment := range os.Environ() {
		name, text, _ := strings.Cut(assignment, "=")
		if len(name) <= len(prefix) || !strings.EqualFold(name[:len(prefix)], prefix) {
			continue
		}
		key := camelCase(name[len(prefix):])
		if text == "" && !strings.HasPrefix(key, "npmAuth") { // an empty login turns off that of a file
			continue
		}
		pair := []*yaml.Node{{Kind: yaml.ScalarNode, Value: key}, {Kind: yaml.ScalarNode, Value: text}}
		layers = append(layers, layer{&yaml.Node{Kind: yaml.MappingNode, Content: pair}, files.ofVariable(name)})
	}
	slices.Reverse(layers)
	return layers
}

func camelCase(name string) string {
	words := strings.FieldsFunc(strings.ToLower(name), func(r rune) bool { return r == '_' || r == '-' })
	for i := 1; i < len(words); i++ {
		words[i] = strings.ToUpper(words[i][:1]) + words[i][1:]
	}
	return strings.Join(words, "")
}

func parseYAML(text string, at model.Source) (*yaml.Node, error) {
	var document yaml.Node
	if err := yaml.Unmarshal([]byte(textfile.ReplaceLegacy(text)), &document); err != nil {
		reason := strings.TrimPrefix(err.Error(), "yaml: ")
		if n, _ := fmt.Sscanf(reason, "line %d:", &at.Line); n == 1 {
			_, reason, _ = strings.Cut(reason, ": ")
		}
		if strings.HasPrefix(reason, "unknown anchor") { // it quotes the value, which may be a password that starts with "*"
			reason = "a value starts with * and names no anchor"
		}
		return nil, diag.Errorf(at, "correct the file", "not valid YAML: %s", reason)
	}
	if len(document.Content) == 0 || document.Content[0].Tag == "!!null" {
		return nil, nil
	}
	if document.Content[0].Kind != yaml.MappingNode {
		at.Line = document.Content[0].Line
		return nil, diag.Errorf(at, "correct the file", "expected settings of the form `name: value`")
	}
	return document.Content[0], nil
}

// member returns a mapping's last value for a key, and the key's line.
func member(mapping *yaml.Node, key string) (node *yaml.Node, line int) {
	if mapping.Kind != yaml.MappingNode {
		return nil, 0
	}
	for i := len(mapping.Content) - 2; i >= 0; i -= 2 {
		if name, node := mapping.Content[i], mapping.Content[i+1]; name.Value == key {
			return cmp.Or(node.Alias, node), name.Line
		}
	}
	return nil, 0
}

// conflictKey marks a value that says how it is merged with those of the files further away.
const conflictKey = "onConflict"

// values returns a key's value in each layer that counts, with the key's line.
func (s section) values(key string) (found []layer) {
	for _, l := range s.layers {
		node, line := member(l.node, key)
		if node == nil {
			continue
		}
		rule, _ := member(node, conflictKey)
		if wrapped, _ := member(node, "value"); rule != nil && wrapped != nil {
			node = wrapped
		}
		if len(found) > 0 && node.Kind != found[0].node.Kind {
			break
		}
		l.node, l.Line = node, line
		found = append(found, l)
		if node.Kind == yaml.ScalarNode || rule != nil && rule.Value != "extend" {
			break
		}
	}
	return found
}

func (s section) child(key string) section { return section{s.values(key), s.env} }

func (s section) exists() bool { return len(s.layers) > 0 }

// item returns one item of a setting such as npmScopes. Before Yarn 4, the nearest file that has it hides the others.
func (s *berry) item(setting, key string) section {
	item := s.child(setting).child(key)
	if !s.mergesItems && item.exists() {
		item.layers = item.layers[:1]
	}
	return item
}

func (s section) get(key string) value {
	for _, l := range s.values(key) {
		if l.node.Tag != "!!null" {
			return s.env.expand(l.node.Value, l.origin)
		}
	}
	return value{}
}

// list returns the items of a list, which a variable gives with commas between them.
func (s section) list(key string) (items []value) {
	for _, l := range slices.Backward(s.values(key)) {
		if l.node.Kind == yaml.ScalarNode && l.node.Value != "" {
			for item := range strings.SplitSeq(l.node.Value, ",") {
				items = append(items, s.env.expand(item, l.origin))
			}
		}
		for _, item := range l.node.Content {
			items = append(items, s.env.expand(item.Value, l.origin))
		}
	}
	return items
}

func (s section) keys() (keys []string) {
	seen := map[string]bool{conflictKey: true}
	for _, l := range s.layers {
		for i := 0; l.node.Kind == yaml.MappingNode && i+1 < len(l.node.Content); i += 2 {
			if key := l.node.Content[i].Value; !seen[key] {
				keys, seen[key] = append(keys, key), true
			}
		}
	}
	return keys
}

func (s section) setting(keys []string) (Setting, bool) {
	if len(keys) > 1 {
		return s.child(keys[0]).setting(keys[1:])
	}
	layers := s.values(keys[0])
	if len(layers) == 0 {
		return Setting{}, false
	}
	v := s.get(keys[0])
	v.origin = layers[0].origin
	found := v.setting()
	if layers[0].node.Kind == yaml.SequenceNode {
		for _, item := range s.list(keys[0]) {
			found.Items = append(found.Items, item.text)
		}
	}
	return found, true
}

func (v value) isOn() bool  { return v.text == "true" || v.text == "1" }
func (v value) isOff() bool { return v.text == "false" || v.text == "0" }

// path returns a value that Berry takes for a path, from the folder of the file that has it.
func (v value) path() Setting { return v.asPath(resolve(v.dir, v.text)) }
