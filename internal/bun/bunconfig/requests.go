package bunconfig

import (
	"cmp"
	"net/url"
	"slices"
	"strings"

	"yarn2bun/internal/base/addr"
	"yarn2bun/internal/bun/release"
	"yarn2bun/internal/npm/npmjs"
	"yarn2bun/internal/npm/npmrc"
	"yarn2bun/internal/npm/specifier"
	"yarn2bun/internal/yarn/config"
)

// A registry is where Bun looks for the packages of a scope, and how it logs in there.
type registry struct {
	address value
	login   login
	// inBunfig means that the address comes from a bunfig.toml.
	inBunfig bool
}

// url returns the address without a login and a final slash.
func (r registry) url() string { return npmjs.OrDefault(config.Bare(r.address.text)) }

// is reports whether the registry is at an address, or for "" whether it is the default one.
func (r registry) is(address string) bool {
	own := config.Bare(r.address.text)
	rest, isUnder := addr.Under(own, address)
	return own == address || isUnder && rest == ""
}

type login struct {
	token, username, password value
	// isBunsOwn means that it is set where only Bun looks.
	isBunsOwn bool
}

// secret returns the part of the login that counts.
func (l login) secret() value {
	if l.token != (value{}) {
		return l.token
	}
	return l.password
}

func (l login) exists() bool { return l.secret() != value{} }

func (l login) authorization() string {
	switch {
	case l.token.text != "":
		return "Bearer " + l.token.text
	case l.username.text != "" && l.password.text != "":
		return npmrc.Basic(l.username.text + ":" + l.password.text)
	}
	return ""
}

// Request is the download of one package.
type Request struct {
	URL, Authorization string
	login              login
}

// Download returns the request that a target makes for a registry's package. address is that in bun.lock, and may be "".
func (s *Settings) Download(target release.Target, name, version, address string) Request {
	from := s.registry(target, specifier.Scope(name))
	switch {
	case address != "":
	case target == release.V12:
		address = specifier.TarballURL(npmjs.URL(), name, version)
	default:
		address = specifier.TarballURL(from.url(), name, version)
	}
	// The old ones send the registry's login to any host.
	if !target.IsOld() && !addr.Parse(address).HasOriginOf(addr.Parse(from.url())) {
		return Request{URL: address}
	}
	return Request{URL: address, Authorization: from.login.authorization(), login: from.login}
}

// registry returns the registry of a scope, which is the general one unless it has its own.
func (s *Settings) registry(target release.Target, scope string) registry {
	r, isSet := s.configured(target, scope)
	switch {
	case scope == "":
		return s.withVariables(target, s.withNpmrcLogin(target, r))
	case !isSet:
		return s.registry(target, "")
	case r.address.text == "":
		general, _ := s.configured(target, "")
		r.address = general.address
	}
	return s.withNpmrcLogin(target, r)
}

// configured returns what the files say of exactly this scope. Bun 1.2 and 1.3 let any .npmrc win over any
// bunfig.toml, and later ones the reverse. The one that wins replaces the other's login too.
func (s *Settings) configured(target release.Target, scope string) (found registry, isSet bool) {
	var inBunfig, inNpmrc *registry
	for _, folder := range s.folders(target) {
		if e, ok := folder.bunfig.registries[scope]; ok {
			inBunfig = &registry{address: s.fromBunfig(e.url), inBunfig: true, login: s.loginOfEntry(e)}
		}
		for _, line := range folder.npmrc {
			if line.Key == RegistryKey(scope) {
				inNpmrc = &registry{address: s.fromNpmrc(line, target)}
			}
		}
	}
	winner := cmp.Or(inBunfig, inNpmrc)
	if target.IsOld() {
		winner = cmp.Or(inNpmrc, inBunfig)
	}
	if winner == nil {
		return registry{}, false
	}
	if u, err := url.Parse(winner.address.text); err == nil && u.User != nil && !winner.login.exists() {
		password, _ := u.User.Password()
		winner.login = login{username: literal(u.User.Username()), password: literal(password)}
	}
	return *winner, true
}

// RegistryKey returns the key of .npmrc for a scope's registry, or for the general one.
func RegistryKey(scope string) string { return strings.TrimPrefix(scope+":registry", ":") }

func (s *Settings) loginOfEntry(e entry) login {
	return login{token: s.fromBunfig(e.token), username: s.fromBunfig(e.username), password: s.fromBunfig(e.password), isBunsOwn: true}
}

// withVariables applies the variables that override the general registry and its token.
func (s *Settings) withVariables(target release.Target, r registry) registry {
	if address := s.firstVariable("BUN_CONFIG_REGISTRY", "NPM_CONFIG_REGISTRY", "npm_config_registry"); specifier.IsHTTP(address) {
		moved := registry{address: literal(address)}
		switch {
		case target.IsOld():
			moved.login.token = r.login.token
		case moved.url() == r.url():
			moved.login = r.login
		default:
			moved = s.withNpmrcLogin(target, moved)
		}
		r = moved
	}
	if token := s.firstVariable("BUN_CONFIG_TOKEN", "NPM_CONFIG_TOKEN", "npm_config_token"); token != "" {
		r.login = login{token: literal(token), isBunsOwn: true}
	}
	return r
}

// withNpmrcLogin applies the lines "//host/path/:KEY". Bun reads no login without an address.
func (s *Settings) withNpmrcLogin(target release.Target, r registry) registry {
	// A login of bunfig.toml whose variable is not set gives way to one of .npmrc.
	if !target.IsOld() && r.login.isBunsOwn && r.login.exists() && !r.login.secret().isIncomplete {
		return r
	}
	address := r.url()
	if target.IsOld() && r.inBunfig && strings.HasPrefix(r.address.template, "$") {
		return r // they compare the addresses before they replace the variable
	}
	var lines []npmrc.Line
	for _, folder := range s.folders(target) {
		for _, line := range folder.npmrc {
			if isLoginFor(target, line.Key, address) {
				lines = append(lines, line)
			}
		}
	}
	if !target.IsOld() && len(lines) > 0 {
		depth := func(line npmrc.Line) int { return len(placeOf(line.Key)) }
		deepest := depth(slices.MaxFunc(lines, func(a, b npmrc.Line) int { return depth(a) - depth(b) }))
		lines = slices.DeleteFunc(lines, func(line npmrc.Line) bool { return depth(line) < deepest })
	}
	for _, line := range lines {
		r.login = r.login.with(optionOf(line.Key), s.fromNpmrc(line, target))
	}
	return r
}

// placeOf returns the "//host/path" of a login's key, without a final slash.
func placeOf(key string) string {
	return strings.TrimRight(key[:max(strings.LastIndexByte(key, ':'), 0)], "/")
}

func optionOf(key string) string { return key[strings.LastIndexByte(key, ':')+1:] }

// isLoginFor reports whether a key of .npmrc is part of the login for a registry.
// Bun 1.2 compares only the hosts, 1.3 wants the same path too, and 1.5 also takes an address above the registry's.
// Only 1.5 overlooks a default port, and it escapes the registry's path but not the key's.
func isLoginFor(target release.Target, key, registry string) bool {
	if !strings.HasPrefix(key, "//") || !slices.Contains([]string{"_authToken", "_auth", "username", "_password"}, optionOf(key)) {
		return false
	}
	scheme, wanted, _ := strings.Cut(registry, ":")
	switch place := placeOf(key); target {
	case release.V12:
		hostAsWritten := func(place string) string { return strings.TrimSuffix(place, addr.Parse(place).Rest) }
		return strings.EqualFold(hostAsWritten(place), hostAsWritten(wanted))
	case release.V13:
		return place == wanted
	default:
		own, above := addr.Parse(addr.Escape(registry)), addr.Parse(scheme+":"+place)
		return own.HasOriginOf(above) && strings.HasPrefix(own.Rest+"/", above.Rest+"/")
	}
}

func (l login) with(option string, v value) login {
	l.isBunsOwn = false
	switch option {
	case "_authToken":
		l.token = v
	case "username":
		l.username = v
	case "_password":
		l.password = v
		l.password.text = npmrc.DecodePassword(v.text)
	case "_auth":
		l.username, l.password = v, v
		l.username.text, l.password.text, _ = strings.Cut(npmrc.DecodePassword(v.text), ":")
	}
	return l
}
