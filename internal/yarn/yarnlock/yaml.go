package yarnlock

import (
	"errors"

	"go.yaml.in/yaml/v3"

	"yarn2bun/internal/base/limit"
)

var errNotLockfile = errors.New("the YAML is not shaped like a lockfile")

// scanYAML is scan for a lockfile that some tool has rewritten with the rest of YAML's syntax.
func scanYAML(text string, visit func(*block) error) error {
	var document yaml.Node
	if len(text) > limit.YAML {
		return &limit.TooLargeError{Max: limit.YAML}
	}
	if err := yaml.Unmarshal([]byte(text), &document); err != nil {
		return err
	}
	if len(document.Content) != 1 || document.Content[0].Kind != yaml.MappingNode {
		return errNotLockfile
	}
	for top := document.Content[0].Content; len(top) > 0; top = top[2:] {
		b := block{keys: []string{top[0].Value}, line: top[0].Line}
		body := top[1]
		if body.Kind == yaml.AliasNode { // how a YAML writer repeats the entry of several patterns
			body = body.Alias
		}
		if body.Kind != yaml.MappingNode {
			return errNotLockfile
		}
		if err := flatten(body, 1, &b); err != nil {
			return err
		}
		if err := visit(&b); err != nil {
			return err
		}
	}
	return nil
}

func flatten(mapping *yaml.Node, depth int, b *block) error {
	const deepest = 3 // dependenciesMeta, a name, "optional"
	for rest := mapping.Content; len(rest) > 0; rest = rest[2:] {
		key, value := rest[0], rest[1]
		if value.Kind == yaml.AliasNode && depth == 1 {
			value = value.Alias
		}
		b.fields = append(b.fields, field{key: key.Value, value: value.Value, depth: depth})
		if value.Kind == yaml.MappingNode && depth < deepest {
			if err := flatten(value, depth+1, b); err != nil {
				return err
			}
		} else if value.Kind != yaml.ScalarNode || len(b.fields) > limit.Entries {
			return errNotLockfile
		}
	}
	return nil
}
