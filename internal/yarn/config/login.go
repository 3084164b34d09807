package config

import (
	"net/url"
	"slices"
	"strings"

	"yarn2bun/internal/base/addr"
	"yarn2bun/internal/npm/npmrc"
	"yarn2bun/pkg/model"
)

// Login is the credentials for a request.
type Login struct {
	// Authorization is the header's value. It is "" if the login's variable is empty, or is the one that Unset names.
	Authorization, Unset string
	// IsWithheld means that Yarn has the login for this address, but does not send it with this request.
	IsWithheld bool
	// IsDeliberate means that it is set for this scope or for every request. Another may be meant only for publishing.
	IsDeliberate bool
	// Variables is empty unless the login can be written down without its secret.
	Variables model.LoginVariables
	model.Source
	InRepository bool
}

// Login returns the credentials for a request about the named package, or nil.
// They go unencrypted only to this machine, or to a registry that is itself set with http.
func (c *Config) Login(u addr.Address, name string) *Login {
	if u.Scheme != "https" && !c.allowsHTTP(u) {
		return nil
	}
	return c.reader.login(c.Route(name), u, name)
}

// CommittedLogin is Login for a request to the registry that the repository has, in place of one person's mirror.
func (c *Config) CommittedLogin(u addr.Address, name string) *Login {
	return c.reader.login(c.Route(name).Committed(), u, name)
}

func (c *Config) allowsHTTP(u addr.Address) bool {
	isSetWithHTTP := func(r *Route) bool { return strings.HasPrefix(r.URL, "http://") && r.hosts(u) }
	return u.IsLoopback() || slices.ContainsFunc(c.Routes, isSetWithHTTP)
}

func newLogin(authorization string, secret value) *Login {
	login := &Login{Unset: secret.unset, Source: secret.Source, InRepository: secret.inRepository}
	if secret.text != "" && secret.unset == "" {
		login.Authorization = authorization
	} else if login.Unset == "" {
		login.Unset = variable(secret.template)
	}
	return login
}

// holder returns the variable that holds all of a value, or "".
func (v value) holder() string {
	if name := variable(v.template); name != "" || !v.isVariable() {
		return name
	}
	return strings.TrimPrefix(v.File, "$")
}

func tokenLogin(token value) *Login {
	login := newLogin("Bearer "+token.text, token)
	login.Variables.TokenVariable = token.holder()
	return login
}

// encodedLogin takes "user:password" in base64.
func encodedLogin(auth value) *Login {
	login := newLogin("Basic "+auth.text, auth)
	login.Variables.AuthVariable = auth.holder()
	return login
}

// passwordLogin takes "user:password" as it is.
func passwordLogin(pair value) *Login {
	login := newLogin(npmrc.Basic(pair.text), pair)
	user, password, _ := strings.Cut(pair.template, ":")
	if name := variable(password); name != "" && isShareable(value{template: user, origin: pair.origin}) {
		login.Variables.Username, login.Variables.PasswordVariable = user, name
	}
	return login
}

// isShareable reports whether a user's name may be copied to a file of the project.
func isShareable(user value) bool {
	return variable(user.template) != "" || user.inRepository && !strings.Contains(user.template, "$")
}

// loginInURL returns the login that is part of the registry's address, or nil.
func (r *Route) loginInURL() *Login {
	u, err := url.Parse(r.set.text)
	if err != nil || u.User == nil {
		return nil
	}
	password, _ := u.User.Password()
	pair := value{text: u.User.Username() + ":" + password, origin: r.set.origin}
	if _, rest, ok := strings.Cut(r.set.template, "://"); ok {
		pair.template, _, _ = strings.Cut(rest, "@")
	}
	return passwordLogin(pair).deliberate(true)
}

func (l *Login) isSet() bool { return l.Authorization != "" }

func (l *Login) deliberate(isDeliberate bool) *Login {
	l.IsDeliberate = isDeliberate
	return l
}

func (l *Login) withheld() *Login {
	if l != nil {
		l.IsWithheld = true
	}
	return l
}
