package config

import (
	"cmp"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"yarn2bun/internal/npm/npmjs"
	"yarn2bun/internal/npm/npmrc"
	"yarn2bun/internal/npm/specifier"
)

// v1 is the settings of Yarn v1, which keeps them in separate tables and consults those in an order that depends on the key.
type v1 struct {
	root, home string
	// flags are the lines of .yarnrc that stand for an option of `yarn install`.
	flags table
	// yarn has YARN_* and .yarnrc. npm has npm_config_*, YARN_* too, and .npmrc.
	yarn, npm table
}

// A table is flat settings, the strongest first.
type table []row

type row struct {
	key string
	value
}

func (t table) lookUp(key string) (value, bool) {
	for i := range t {
		if t[i].key == key {
			return t[i].value, true
		}
	}
	return value{}, false
}

func (t table) get(key string) value {
	v, _ := t.lookUp(key)
	return v
}

func loadV1(files finder, m machine) (*v1, error) {
	s := &v1{root: files.root, home: m.v1Home()}
	s.yarn = readVariables(files, "yarn_")
	own, exported := splitExported(readVariables(files, "npm_config_"))
	s.npm = slices.Concat(own, s.yarn)

	prefix := globalPrefix(m)
	paths := func(name string, settings table) []string {
		user := cmp.Or(resolve(files.root, settings.get("userconfig").text), filepath.Join(s.home, "."+name))
		first := []string{filepath.Join(files.root, "."+name), user, filepath.Join(prefix, "etc", name)}
		if m.home != s.home {
			first = append(first, filepath.Join(m.home, "."+name))
		}
		belowTop := files.parents[:len(files.parents)-1]
		return append(first, inEach(belowTop, "."+name)...)
	}
	if err := files.readEach(paths("npmrc", s.npm), s.npm.addNpmrc); err != nil {
		return nil, err
	}
	s.npm = append(s.npm, exported...)
	return s, files.readEach(paths("yarnrc", s.yarn), s.addYarnrc)
}

// globalPrefix returns the folder whose etc/npmrc Yarn reads: the one in which Node is installed.
func globalPrefix(m machine) string {
	if prefix := os.Getenv("PREFIX"); prefix != "" {
		return prefix
	}
	node, err := exec.LookPath("node")
	if err == nil {
		node, err = filepath.EvalSymlinks(node)
	}
	switch {
	case err != nil:
		return "/usr/local"
	case m.os == "windows":
		return filepath.Dir(node)
	}
	return filepath.Join(os.Getenv("DESTDIR"), filepath.Dir(filepath.Dir(node)))
}

// readVariables returns the settings in the variables with a prefix, which may be in either case.
func readVariables(files finder, prefix string) (t table) {
	for _, assignment := range os.Environ() {
		name, text, _ := strings.Cut(assignment, "=")
		if len(name) <= len(prefix) || !strings.EqualFold(name[:len(prefix)], prefix) || text == "" {
			continue
		}
		key := strings.ToLower(name[len(prefix):])
		key = key[:1] + strings.ReplaceAll(key[1:], "_", "-")
		if !strings.Contains(key, ".") { // Yarn takes a dot for the start of a nested setting
			t = append(t, row{key, literal(text, files.ofVariable(name))})
		}
	}
	slices.Reverse(t)
	return t
}

// splitExported separates the user's npm_config_* variables from the copies of its settings that `yarn run` passes to a script.
// The copied registry is dropped. It is that of .yarnrc or the default, even where Yarn itself follows .npmrc.
func splitExported(variables table) (own, exported table) {
	for _, r := range variables {
		switch {
		case !IsFromYarnRun(strings.TrimPrefix(r.File, "$")):
			own = append(own, r)
		case r.key != "registry":
			exported = append(exported, r)
		}
	}
	return own, exported
}

// IsFromYarnRun reports whether an environment variable is one that Yarn v1 has set for the script that runs us.
func IsFromYarnRun(name string) bool {
	if name == "npm_config_registry" && isYarnsAlias(os.Getenv(name)) {
		return true // also below npx, which sets another user agent
	}
	return strings.HasPrefix(name, "npm_config_") && strings.HasPrefix(os.Getenv("npm_config_user_agent"), "yarn/1.")
}

func isYarnsAlias(registry string) bool {
	return npmjs.Is(registry) && strings.Contains(registry, yarnsDomain)
}

func withLF(text string) string { return strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text) }

// addNpmrc adds a file's settings. Within a file the last of a key wins.
func (t *table) addNpmrc(text string, from origin) error {
	for _, line := range slices.Backward(npmrc.Parse(withLF(text))) {
		from.Line = line.Number
		*t = append(*t, row{canonical(line.Key), expandV1(withWholePassword(line), from)})
	}
	return nil
}

// withWholePassword returns a line's value, but does not cut a URL short at a "#" or ";" in its password.
// The start of the password would pass for a host and a path, and get printed.
func withWholePassword(line npmrc.Line) string {
	word, _, _ := strings.Cut(line.Raw, " ")
	if specifier.IsHTTP(word) && strings.Contains(word, "@") && !strings.Contains(line.Value, "@") {
		return word
	}
	return line.Value
}

// expandV1 replaces ${NAME}, unless an odd number of backslashes precedes it. Yarn v1 knows no defaults.
func expandV1(raw string, from origin) value {
	v := value{origin: from}
	for rest := raw; ; {
		before, after, _ := strings.Cut(rest, "${")
		name, tail, isClosed := strings.Cut(after, "}")
		if !isClosed || name == "" {
			v.text, v.template = v.text+rest, v.template+rest
			break
		}
		plain := strings.TrimRight(before, `\`)
		if (len(before)-len(plain))%2 == 1 {
			kept := rest[:len(rest)-len(tail)]
			v.text, v.template, rest = v.text+kept, v.template+kept, tail
			continue
		}
		text, isSet := os.LookupEnv(name)
		if !isSet && v.unset == "" {
			v.unset = name
		}
		v.text, v.template, rest = v.text+plain+text, v.template+plain+"${"+name+"}", tail
	}
	if v.unset != "" {
		v.text = ""
	}
	return v
}

// addYarnrc adds a file in the syntax of yarn.lock. Yarn replaces no variables in it.
func (s *v1) addYarnrc(text string, from origin) error {
	for i, line := range slices.Backward(strings.Split(withLF(text), "\n")) {
		if line == "" || strings.ContainsRune("# \t", rune(line[0])) {
			continue
		}
		from.Line = i + 1
		key, rest := cutWord(line)
		text, _ := cutWord(strings.TrimLeft(rest, ": \t"))
		key = strings.TrimSuffix(key, ":")
		if flag, isFlag := strings.CutPrefix(key, "--"); isFlag {
			flag = strings.TrimPrefix(strings.TrimPrefix(flag, "install."), "*.")
			s.flags = append(s.flags, row{flag, literal(text, from)})
		} else {
			s.yarn = append(s.yarn, row{canonical(key), literal(text, from)})
		}
	}
	return nil
}

// cutWord returns the quoted or bare word at the start of text, and what follows it.
func cutWord(text string) (word, rest string) {
	if quoted, err := strconv.QuotedPrefix(text); err == nil && text[0] == '"' {
		word, _ = strconv.Unquote(quoted)
		return word, text[len(quoted):]
	}
	if text != "" && (text[0] == '"' || text[0] == '\'') {
		word, rest, _ = strings.Cut(text[1:], text[:1])
		return word, rest
	}
	if end := strings.IndexAny(text, " \t"); end >= 0 {
		return text[:end], text[end:]
	}
	return text, ""
}
