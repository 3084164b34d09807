package config

import (
	"cmp"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"yarn2bun/internal/base/addr"
	"yarn2bun/pkg/model"
)

// option returns a setting other than a registry or a login.
func (s *v1) option(key string) (value, bool) {
	tables := []table{s.flags, s.yarn, s.npm}
	// For these Yarn has a default of its own, which hides what npm's table says.
	if slices.Contains([]string{"bin-links", "ignore-optional", "ignore-scripts", "save-prefix", "strict-ssl"}, key) {
		tables = tables[:2]
	}
	for _, t := range tables {
		if v, ok := t.lookUp(key); ok {
			return v, true
		}
	}
	return value{}, false
}

// truthy returns an option, or the zero value if JavaScript would take it for false.
func (s *v1) truthy(key string) value {
	if v, _ := s.option(key); v.isTruthy() {
		return v
	}
	return value{}
}

// isTruthy also holds for a value that only lacks its variable. Yarn reads "false" before it replaces variables.
func (v value) isTruthy() bool {
	return v.unset != "" || v.text != "" && v.template != "false" && v.template != "null"
}

func (s *v1) setting(keys []string) (Setting, bool) {
	v, ok := s.option(keys[0])
	if !ok || len(keys) > 1 {
		return Setting{}, false
	}
	return v.setting(), true
}

func (s *v1) routes() []*Route {
	general := s.flags.get("registry")
	if !general.isTruthy() {
		general = s.registry("registry")
	}
	routes := []*Route{newRoute("", general)}
	for _, r := range slices.Concat(s.npm, s.yarn) {
		scope, ok := strings.CutSuffix(r.key, ":registry")
		isKnown := slices.ContainsFunc(routes, func(route *Route) bool { return route.Scope == scope })
		if set := s.registry(r.key); ok && strings.HasPrefix(scope, "@") && !isKnown && set.isTruthy() {
			routes = append(routes, newRoute(scope, set))
		}
	}
	return routes
}

// registry returns a key that names a registry. Here, unlike elsewhere, npm's table comes first.
func (s *v1) registry(key string) value {
	for _, t := range []table{s.npm, s.yarn} {
		if v := t.get(key); v.isTruthy() {
			return v
		}
	}
	return value{}
}

func (s *v1) network(u addr.Address) Network {
	n := Network{Headers: s.headers(u)}
	proxy, _ := s.option("proxy")
	if secure, _ := s.option("https-proxy"); u.Scheme == "https" && secure.text != "" {
		proxy = secure
	}
	if n.IsDirect = proxy.template == "false"; proxy.isTruthy() {
		n.Proxy = proxy.setting()
	}
	n.NoProxy = cmp.Or(s.truthy("noproxy").text, s.truthy("no-proxy").text)

	// Yarn takes the path from the folder in which it runs, and goes on without a file that it cannot read.
	file := s.truthy("cafile")
	n.CAFile, n.MayLackCAFile = file.asPath(s.expandHome(s.root, file.text)), true
	n.CA = s.authorities()
	n.Certificate, n.Key = s.truthy("cert").setting(), s.truthy("key").setting()
	if strict, isSet := s.option("strict-ssl"); isSet && !strict.isTruthy() {
		n.Insecure = strict.setting()
	}
	return n
}

// authorities returns `ca`, or all the lines `ca[]` of the strongest file that has any.
func (s *v1) authorities() Setting {
	found := s.truthy("ca").setting()
	for _, r := range s.npm {
		if r.key == "ca[]" && (found.File == "" || found.File == r.File) {
			found.Text, found.Source = found.Text+"\n"+r.text, r.Source
		}
	}
	return found
}

// headers returns the settings "//host/path/:_header:NAME" of .yarnrc that apply to a URL.
func (s *v1) headers(u addr.Address) (headers model.Pairs) {
	for _, r := range s.yarn {
		address, name, ok := strings.Cut(r.key, ":_header:")
		if _, isKnown := headers.Get(name); ok && !isKnown && startsLike(u, address) {
			headers = append(headers, model.Pair{Name: name, Value: r.text})
		}
	}
	return headers
}

func (s *v1) expandHome(dir, path string) string {
	if rest, ok := strings.CutPrefix(filepath.ToSlash(path), "~/"); ok {
		return filepath.Join(s.home, rest)
	}
	return resolve(dir, path)
}

func (s *v1) patience() Patience {
	p := Patience{Timeout: 30 * time.Second, UsualConcurrency: 8}
	if milliseconds, _ := strconv.ParseUint(s.truthy("network-timeout").text, 10, 40); milliseconds > 0 {
		p.Timeout = time.Duration(milliseconds) * time.Millisecond
	}
	p.Concurrency = count(s.truthy("network-concurrency").text)
	return p
}

// count returns 0 for a text that is no whole number.
func count(text string) int {
	n, err := strconv.ParseUint(text, 10, 16)
	if err != nil {
		return 0
	}
	return int(n)
}

func (s *v1) folders(m machine) Folders {
	path := func(key string) string {
		v := s.truthy(key)
		return s.expandHome(v.dir, v.text)
	}
	folders := Folders{Dialect: model.V1, Mirror: path("yarn-offline-mirror")}
	if only := path("cache-folder"); only != "" {
		folders.Caches = []string{only}
		return folders
	}
	if preferred := path("preferred-cache-folder"); preferred != "" {
		folders.Caches = []string{preferred}
	}
	folders.Caches = append(folders.Caches, m.v1Caches()...)
	return folders
}
