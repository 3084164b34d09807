package config

import (
	"cmp"
	"os"
	"path/filepath"
	"strings"

	"yarn2bun/internal/base/dotenv"
	"yarn2bun/internal/npm/npmjs"
)

// An environment is the variables that Berry adds to those of the process, which they override.
type environment map[string]injected

type injected struct {
	text string
	file string
}

func (env environment) lookUp(name string) (string, bool) {
	if v, ok := env[name]; ok {
		return v.text, true
	}
	return os.LookupEnv(name)
}

// readEnvironmentFiles reads .env.yarn, or the files of injectEnvironmentFiles. A later one wins.
func (s *berry) readEnvironmentFiles(files finder) (environment, error) {
	paths := []string{filepath.Join(s.root, ".env.yarn")}
	if s.child("injectEnvironmentFiles").exists() {
		paths = nil
		for _, item := range s.list("injectEnvironmentFiles") {
			paths = append(paths, resolve(item.dir, strings.TrimSuffix(item.text, "?")))
		}
	}
	env := environment{}
	err := files.readEach(paths, func(text string, from origin) error {
		for _, assignment := range dotenv.Parse(text) {
			env[assignment.Name] = injected{env.expand(assignment.Value, from).text, from.File}
		}
		return nil
	})
	return env, err
}

// expand replaces ${NAME}, ${NAME-default} and ${NAME:-default}. A default may have variables itself.
func (env environment) expand(raw string, from origin) value {
	if !strings.Contains(raw, "${") {
		return literal(raw, from)
	}
	v, _ := env.expandUntil(raw, 0)
	v.origin = from
	if v.unset != "" {
		v.text = ""
	}
	return v
}

// deepestDefault bounds the recursion. Deeper references stay as they are written.
const deepestDefault = 100

// expandUntil expands text to its end or, inside a default, to the closing brace. It returns what follows that.
func (env environment) expandUntil(text string, depth int) (v value, rest string) {
	var plain, template strings.Builder
	for text != "" && (depth == 0 || text[0] != '}') {
		var part value
		switch {
		case len(text) > 1 && text[0] == '\\' && strings.ContainsRune(`\$}`, rune(text[1])):
			part, text = literal(text[1:2], origin{}), text[2:]
		case strings.HasPrefix(text, "${") && depth < deepestDefault:
			part, text = env.expandReference(text[2:], depth)
		default:
			part, text = literal(text[:1], origin{}), text[1:]
		}
		plain.WriteString(part.text)
		template.WriteString(part.template)
		v.unset = cmp.Or(v.unset, part.unset)
	}
	v.text, v.template = plain.String(), template.String()
	return v, strings.TrimPrefix(text, "}")
}

// expandReference expands the reference that text continues after its "${".
func (env environment) expandReference(text string, depth int) (v value, rest string) {
	end := strings.IndexAny(text, ":-}")
	if end < 0 {
		return value{unset: text, template: "${" + text + "}"}, ""
	}
	name, rest := text[:end], text[end:]
	content, isSet := env.lookUp(name)
	v = value{text: content, template: "${" + name + "}"}
	if after, isPlain := strings.CutPrefix(rest, "}"); isPlain {
		if !isSet {
			v.unset = name
		}
		return v, after
	}
	rest, emptyCounts := strings.CutPrefix(rest, ":")
	fallback, rest := env.expandUntil(strings.TrimPrefix(rest, "-"), depth+1)
	switch {
	case isSet && (content != "" || !emptyCounts):
		if npmjs.Is(fallback.text) {
			v.template = "${" + name + "?}" // which in .npmrc falls back to the default registry too
		}
		return v, rest
	case fallback.text == "" && fallback.unset == "":
		return v, rest // nothing has a value, and the first variable is the one to set
	}
	return fallback, rest
}

// Injected returns the value of a variable that Berry takes from a file such as .env.yarn, and the name of that file.
// Both are "" for any other variable.
func (c *Config) Injected(name string) (text, file string) {
	if s, isBerry := c.reader.(*berry); isBerry {
		return s.env[name].text, s.env[name].file
	}
	return "", ""
}
