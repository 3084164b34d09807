package bunconfig

import (
	"cmp"
	"strings"

	"yarn2bun/internal/base/addr"
	"yarn2bun/internal/bun/release"
	"yarn2bun/internal/npm/npmjs"
	"yarn2bun/internal/npm/specifier"
	"yarn2bun/internal/yarn/config"
	"yarn2bun/pkg/model"
)

// A verdict says how some settings of Bun serve one of Yarn's routes.
type verdict struct {
	lacksAddress bool
	// misled is a package with a concealed address that Bun on this machine would ask of another registry.
	misled *sample
	// lacksLogin also holds for a login whose variable is empty at present. loginGap is for one that Yarn does send.
	lacksLogin bool
	loginGap   *model.Registry
}

// faults weighs a verdict. A missing login fails the install, and a missing address mostly only a later `bun add`.
func (v verdict) faults() (n int) {
	if v.lacksAddress {
		n++
	}
	if v.misled != nil {
		n++
	}
	if v.lacksLogin {
		n += 2
	}
	return n
}

func (c *comparison) judge(s *Settings, target release.Target) verdict {
	asked := question{s, target}
	if v, isKnown := c.verdicts[asked]; isKnown {
		return v
	}
	v := verdict{lacksAddress: !c.hasAddress(s, target)}
	for _, p := range c.samples {
		request := c.download(s, p, target)
		isFromSettings := c.inLockfile(p, target) == "" && target != release.V12
		if isFromSettings && c.route.IsConcealed() && c.asked == c.route && !c.isRoute(s.registry(target, specifier.Scope(p.name))) {
			v.misled = &p
		}
		// Until Bun has the address, it asks another registry, and what matters is the login for the right one.
		if (v.lacksAddress || v.misled != nil) && isFromSettings {
			request = Request{URL: specifier.TarballURL(npmjs.OrDefault(c.route.URL), p.name, p.version)}
		}
		// A login that the user has chosen for Bun's general registry says nothing about a scope that has its own.
		if _, hasOwnEntry := s.configured(target, c.route.Scope); c.route.Scope != "" && !hasOwnEntry {
			request.login.isBunsOwn = false
		}
		wanted := c.loginFor(request.URL, p.name)
		if wanted == nil || isMet(wanted, request) {
			continue
		}
		gap := c.loginGap(wanted, request, p)
		v.lacksLogin = v.lacksLogin || gap.Gap != model.GapUnsharedLogin
		if wanted.Authorization != "" && v.loginGap == nil {
			hasAddress := s.registry(target, specifier.Scope(p.name)).is(c.asked.URL)
			gap.OnlyLogin = gap.OnlyLogin || hasAddress && gap.Gap != model.GapOtherHost
			v.loginGap = &gap
		}
	}
	c.verdicts[asked] = v
	return v
}

// hasAddress reports whether Bun has the route's registry, as far as it needs it. What the repository tells Yarn it
// should tell Bun too, so one person's files count only for a registry that is set outside of it.
func (c *comparison) hasAddress(s *Settings, target release.Target) bool {
	switch {
	case c.route.InRepository():
		s = s.projectOnly()
	case !c.route.IsConcealed() && !c.route.IsRelocated() || !c.isUsed:
		return true
	}
	return c.isRoute(s.registry(target, c.route.Scope))
}

// isRoute reports whether a registry of Bun is the route's. One with the same variables is, even while Bun lacks them.
func (c *comparison) isRoute(r registry) bool {
	hasSameVariables := c.route.IsConcealed() && strings.TrimRight(r.address.template, "/") == c.route.Shown
	return hasSameVariables || r.is(c.route.URL)
}

// loginFor returns the login that Yarn sends to an address, or nil.
func (c *comparison) loginFor(address, name string) *config.Login {
	u := addr.Parse(address)
	login := c.yarn.Login(u, name)
	if login == nil && c.asked != c.route {
		login = c.yarn.CommittedLogin(u, name)
	}
	if login == nil || login.IsWithheld || login.Authorization == "" && login.Variables == (model.LoginVariables{}) {
		return nil
	}
	return login
}

// isMet reports whether a request of Bun has Yarn's login, or one that the user has chosen for Bun.
func isMet(wanted *config.Login, request Request) bool {
	v, got := wanted.Variables, request.login.secret()
	variable := cmp.Or(v.TokenVariable, v.AuthVariable, v.PasswordVariable, v.EncodedPasswordVariable)
	switch {
	case variable != "" && strings.Replace(got.template, "?}", "}", 1) == reference(variable):
		return true
	case request.Authorization == "" || got.isIncomplete:
		return false
	}
	// The default registry knows a user by any of their tokens.
	return request.Authorization == wanted.Authorization || request.login.isBunsOwn || npmjs.Hosts(request.URL)
}

func (c *comparison) loginGap(wanted *config.Login, request Request, p sample) model.Registry {
	gap := c.record(model.GapRegistry)
	gap.HasLogin, gap.Source = true, wanted.Source
	if strings.HasPrefix(wanted.Authorization, "Basic ") {
		gap.Detail = "_auth=BASE64_OF_USER:PASSWORD"
	}
	switch to := addr.Parse(request.URL); {
	case npmjs.Hosts(request.URL) && !wanted.IsDeliberate:
		gap.Gap, gap.URL, gap.OnlyLogin = model.GapUnsharedLogin, "", true
	case request.Authorization != "" && !request.login.secret().isIncomplete:
		gap.Gap = model.GapOtherLogin
	case to.HasOriginOf(addr.Parse(npmjs.OrDefault(c.route.URL))):
	case to.HasOriginOf(addr.Parse(c.asked.URL)):
		gap.URL = c.asked.Shown
	default:
		gap.Gap, gap.Scope, gap.URL = model.GapOtherHost, specifier.Scope(p.name), to.Origin()
		if tarball, ok := specifier.ParseTarballURL(c.yarn.Conceal(request.URL, p.name)); ok {
			gap.URL = config.Bare(tarball.Registry)
		}
	}
	return gap
}

// bestEdit returns the edit that serves the target best and the settings after it, or nil if no edit helps.
// Among equals it takes one that serves the other targets too, and then the one in bunfig.toml.
func (c *comparison) bestEdit(s *Settings, target release.Target) (best *model.Registry, after *Settings) {
	before := c.judge(s, target)
	// One person's general registry is not written into the project, nor one from the command line.
	if before.faults() == 0 || c.route.IsForced() || c.route.Scope == "" && !c.route.InRepository() && c.route.URL != "" {
		return nil, s
	}
	const forTarget = 100
	after, least := s, before.faults()*forTarget
	for _, edit := range c.edits(before) {
		edited, ok := s.edited(&edit)
		if !ok {
			continue
		}
		faults := c.judge(edited, target).faults() * forTarget
		for _, other := range targets {
			faults += c.judge(edited, other).faults()
		}
		if faults < least {
			best, after, least = &edit, edited, faults
		}
	}
	return best, after
}

// edits returns the edits that might help, the smaller ones first.
func (c *comparison) edits(before verdict) (edits []model.Registry) {
	address := c.record(model.GapRegistry)
	forms := []model.Registry{address}
	for _, p := range c.samples {
		login := c.loginFor(specifier.TarballURL(npmjs.OrDefault(c.route.URL), p.name, p.version), p.name)
		if login != nil && login.Variables != (model.LoginVariables{}) && (c.route.URL != "" || login.IsDeliberate) {
			both := address
			both.HasLogin = true
			both.SetLogin(login.Variables)
			onlyLogin := both
			onlyLogin.OnlyLogin = true
			forms = append(forms, onlyLogin, both)
			break
		}
	}
	for _, file := range []string{Bunfig, Npmrc} {
		for _, form := range forms {
			if form.EditIn = file; !form.OnlyLogin || !before.lacksAddress && before.misled == nil {
				edits = append(edits, form)
			}
		}
	}
	return edits
}
