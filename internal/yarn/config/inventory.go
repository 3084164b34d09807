package config

import (
	"cmp"
	"path"
	"slices"
	"strings"

	"yarn2bun/internal/base/secret"
	"yarn2bun/pkg/model"
)

// Entry is a setting that a file of the repository has.
type Entry struct {
	// Key has no leading dashes. That of a flag for another command than install starts with the command, as "add.exact" does.
	Key string
	Setting
	// IsFlag marks a line of .yarnrc that stands for a flag, and IsInNpmrc a line of .npmrc.
	IsFlag, IsInNpmrc bool
}

// Entries returns each setting in the files of the repository that the project's Yarn reads, in the order of the lines.
// Of a key that several files have, the one that counts is returned.
func (c *Config) Entries() (entries []Entry) {
	switch s := c.reader.(type) {
	case *berry:
		committed := s.committed()
		for _, key := range committed.keys() {
			setting, _ := committed.setting([]string{key})
			entries = append(entries, Entry{Key: key, Setting: setting})
		}
	case *v1:
		entries = slices.Concat(s.flags.entries(Entry{IsFlag: true}), s.yarn.entries(Entry{}), s.npm.entries(Entry{IsInNpmrc: true}))
	}
	slices.SortStableFunc(entries, func(a, b Entry) int { return cmp.Or(cmp.Compare(a.File, b.File), cmp.Compare(a.Line, b.Line)) })
	return entries
}

// committed returns the settings that the repository's files have.
func (s section) committed() section {
	isOutside := func(l layer) bool { return !l.inRepository }
	return section{slices.DeleteFunc(slices.Clone(s.layers), isOutside), s.env}
}

func (t table) entries(kind Entry) (entries []Entry) {
	seen := map[string]bool{}
	for _, r := range t {
		if r.inRepository && !seen[r.key] {
			kind.Key, kind.Setting = r.key, r.setting()
			seen[r.key], entries = true, append(entries, kind)
		}
	}
	return entries
}

// StoredLogin is a login in a .yarnrc.yml or .yarnrc of the repository.
type StoredLogin struct {
	// Key is the setting that has it.
	Key string
	// Registry is the address that it is for, as Route.Shown has it. It is "" for the default registry.
	Registry string
	// Written is the value as the file has it, and so may be a secret.
	Written string
	IsToken bool
	model.Source
}

// StoredLogins returns the logins that would be lost with Yarn's own files, whether or not an install needs them.
func (c *Config) StoredLogins() (logins []StoredLogin) {
	switch s := c.reader.(type) {
	case *berry:
		logins = s.committed().storedLogins()
	case *v1:
		logins = slices.Concat(s.flags, s.yarn).storedLogins()
	}
	slices.SortStableFunc(logins, func(a, b StoredLogin) int { return cmp.Or(cmp.Compare(a.File, b.File), cmp.Compare(a.Line, b.Line)) })
	return logins
}

func (s section) storedLogins() []StoredLogin {
	logins := s.loginsFor(s.registriesOfLogin(value{})...)
	scopes, registries := s.child("npmScopes"), s.child("npmRegistries")
	for _, name := range scopes.keys() {
		scope := scopes.child(name)
		logins = append(logins, scope.loginsFor(scope.registriesOfLogin(s.get("npmPublishRegistry"))...)...)
	}
	for _, address := range registries.keys() {
		whole := address
		if strings.HasPrefix(address, "//") {
			whole = "https:" + address
		}
		logins = append(logins, registries.child(address).loginsFor(literal(whole, origin{}))...)
	}
	hosts := s.child("networkSettings")
	for _, pattern := range hosts.keys() {
		logins = append(logins, hosts.child(pattern).loginsFor()...)
	}
	return logins
}

// registriesOfLogin returns where the login of a section goes. inherited is the registry for publishing above it.
func (s section) registriesOfLogin(inherited value) []value {
	server, publishing := s.get(serverKey), cmp.Or(s.get("npmPublishRegistry"), inherited)
	switch {
	case publishing.template == "" || Bare(publishing.template) == Bare(server.template):
		return []value{server}
	case Bare(server.template) == "":
		return []value{publishing}
	}
	return []value{server, publishing}
}

// loginsFor returns the section's own login once for each registry, and the logins within its addresses.
func (s section) loginsFor(registries ...value) (logins []StoredLogin) {
	for _, key := range s.keys() {
		for _, l := range s.values(key) {
			login := StoredLogin{Key: key, Written: l.node.Value, IsToken: key == "npmAuthToken", Source: l.Source}
			switch {
			case l.node.Tag == "!!null" || login.Written == "":
			case login.IsToken || key == "npmAuthIdent":
				for _, registry := range registries {
					login.Registry = newRoute("", registry).Shown
					logins = append(logins, login)
				}
			default:
				logins = append(logins, login.inAddress()...)
			}
		}
	}
	return logins
}

// inAddress returns the login that is part of the address which Written has, if there is one.
func (l StoredLogin) inAddress() []StoredLogin {
	if !secret.HasCredential(l.Written) {
		return nil
	}
	l.Registry = newRoute("", literal(l.Written, origin{})).Shown
	_, rest, _ := strings.Cut(l.Written, "//")
	l.Written = rest[:max(strings.LastIndexByte(rest, '@'), 0)]
	return []StoredLogin{l}
}

func (t table) storedLogins() (logins []StoredLogin) {
	for _, r := range t {
		if !r.inRepository || r.text == "" || path.Base(r.File) != ".yarnrc" {
			continue
		}
		cut := strings.LastIndexByte(r.key, ':')
		login := StoredLogin{Key: r.key[cut+1:], Written: r.text, Source: r.Source}
		if login.Key != "_authToken" && login.Key != "_auth" && login.Key != "_password" {
			logins = append(logins, login.inAddress()...)
			continue
		}
		registry := t.get("registry")
		if strings.HasPrefix(r.key, "//") {
			registry = literal("https:"+r.key[:cut], origin{})
		}
		login.Registry = newRoute("", registry).Shown
		logins = append(logins, login)
	}
	return logins
}
