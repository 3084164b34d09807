package bunconfig

import (
	"reflect"
	"slices"
	"strings"

	"yarn2bun/internal/base/addr"
	"yarn2bun/internal/bun/release"
	"yarn2bun/internal/graph"
	"yarn2bun/internal/npm/npmjs"
	"yarn2bun/internal/npm/specifier"
	"yarn2bun/internal/yarn/config"
	"yarn2bun/pkg/model"
)

var targets = [...]release.Target{release.V12, release.V13, release.Current}

// Gaps returns the points in which Bun would not get a lockfile's entries as Yarn does, each with the targets that it holds for.
func (s *Settings) Gaps(yarn *config.Config, entries []*graph.Entry) []model.Registry {
	packages, urls := takeSamples(entries, s.namedScopes(yarn))
	var gaps []model.Registry
	var comparisons []*comparison
	for _, route := range yarn.Routes {
		comparisons = append(comparisons, newComparison(yarn, route, packages))
	}
	for _, target := range targets {
		// An edit for one registry may bear on another, so what is left is found after all of them.
		found, edited := s.findEdits(comparisons, target)
		for _, c := range comparisons {
			found = append(found, c.gaps(edited, target)...)
		}
		found = slices.Concat(found, edited.urlGaps(yarn, urls, target), edited.networkGaps(yarn, comparisons, target))
		for _, gap := range found {
			gaps = addGap(gaps, gap, target)
		}
	}
	for i := range gaps {
		if len(gaps[i].Bun) == len(targets) {
			gaps[i].Bun = nil
		}
	}
	return gaps
}

// findEdits returns the edits for a target, and the settings after them. A second round finds those that a later
// edit of the first has made worthwhile, which the next run would ask for otherwise.
func (s *Settings) findEdits(comparisons []*comparison, target release.Target) (edits []model.Registry, edited *Settings) {
	edited = s
	for round := 0; round == 0 || round == 1 && len(edits) > 0; round++ {
		for _, c := range comparisons {
			if edit, after := c.bestEdit(edited, target); edit != nil {
				edits, edited = append(edits, *edit), after
			}
		}
	}
	return edits, edited
}

// urlGaps finds the dependencies on a URL that Yarn v1 fetches with a login. Berry never does, nor do Bun 1.2 and 1.3.
func (s *Settings) urlGaps(yarn *config.Config, urls []sample, target release.Target) (gaps []model.Registry) {
	for _, p := range urls {
		u := addr.Parse(p.address)
		if yarn.Dialect == model.Berry || u.Login != "" {
			continue
		}
		login := yarn.Login(u, p.name)
		if login == nil || login.IsWithheld || login.Authorization == "" || npmjs.Hosts(p.address) {
			continue
		}
		if target.IsOld() || s.Download(target, p.name, "", p.address).Authorization == "" {
			gaps = append(gaps, model.Registry{Gap: model.GapTarball, EditIn: NoFile, URL: u.Origin(), Source: login.Source})
		}
	}
	return gaps
}

// addGap merges a gap with an equal one.
func addGap(gaps []model.Registry, gap model.Registry, target release.Target) []model.Registry {
	for i, known := range gaps {
		if known.Bun = nil; reflect.DeepEqual(known, gap) {
			gaps[i].Bun = slices.Compact(append(gaps[i].Bun, string(target)))
			return gaps
		}
	}
	gap.Bun = []string{string(target)}
	return append(gaps, gap)
}

// A comparison is about one of Yarn's routes.
type comparison struct {
	yarn *config.Config
	// asked is the route that Yarn uses here, and route the one that the project's files may name.
	asked, route *config.Route
	samples      []sample
	// isUsed is false if the lockfile has nothing from the route, and the one sample is made up.
	isUsed bool
	// verdicts are those given so far. An edit makes new Settings, so they stay true.
	verdicts map[question]verdict
}

// A question asks how one release of Bun fares with some settings.
type question struct {
	settings *Settings
	target   release.Target
}

func newComparison(yarn *config.Config, route *config.Route, samples []sample) *comparison {
	c := &comparison{yarn: yarn, asked: route, route: route.Committed(), verdicts: map[question]verdict{}}
	for _, p := range samples {
		if yarn.Route(p.name) == route {
			c.samples = append(c.samples, p)
		}
	}
	if c.isUsed = len(c.samples) > 0; !c.isUsed {
		c.samples = []sample{{name: strings.TrimPrefix(route.Scope+"/any", "/"), version: "1.0.0"}}
	}
	return c
}

// inLockfile returns the address that bun.lock will have for a sample.
func (c *comparison) inLockfile(p sample, target release.Target) string {
	address, _ := c.yarn.Reveal(target.EntryURL(p.name, p.version, p.address, c.route.Shown))
	return address
}

func (c *comparison) download(s *Settings, p sample, target release.Target) Request {
	return s.Download(target, p.name, p.version, c.inLockfile(p, target))
}

// record returns a gap about the route.
func (c *comparison) record(gap model.Gap) model.Registry {
	return model.Registry{Gap: gap, Scope: c.route.Scope, URL: c.route.Shown, Source: c.route.Source(), EditIn: NoFile}
}

// gaps returns what is wrong with the route for a target. Nothing is, if the lockfile has no package from there.
func (c *comparison) gaps(s *Settings, target release.Target) (gaps []model.Registry) {
	if !c.isUsed {
		return nil
	}
	switch v := c.judge(s, target); {
	case v.misled != nil:
		gap := c.record(model.GapRegistry)
		gap.Scope = specifier.Scope(v.misled.name)
		gaps = append(gaps, gap)
	case v.loginGap != nil:
		gaps = append(gaps, *v.loginGap)
	case v.lacksAddress:
		gaps = append(gaps, c.record(model.GapRegistry))
	}
	return slices.Concat(gaps, c.variableGaps(s, target), c.addressGaps(s, target), c.strayLoginGaps(s, target))
}

// addressGaps returns what follows from the addresses that bun.lock leaves out.
func (c *comparison) addressGaps(s *Settings, target release.Target) (gaps []model.Registry) {
	hasNoAddress := func(p sample) bool { return c.inLockfile(p, target) == "" }
	i := slices.IndexFunc(c.samples, hasNoAddress)
	switch {
	case c.asked.URL != c.route.URL:
		isElsewhere := func(p sample) bool {
			return c.download(s, p, target).URL != specifier.TarballURL(npmjs.OrDefault(c.asked.URL), p.name, p.version)
		}
		if slices.ContainsFunc(c.samples, func(p sample) bool { return p.address == "" && isElsewhere(p) }) {
			mirror := c.record(model.GapMirror)
			mirror.URL, mirror.Source, mirror.Detail = c.asked.Shown, c.asked.Source(), c.route.Shown
			gaps = append(gaps, mirror)
		}
	case i < 0 || c.route.IsForced():
	case c.route.URL == "" && target != release.V12:
		// Berry reads no .npmrc, and what Yarn had from the default registry would come from the one there.
		for _, p := range c.samples {
			if shared := s.projectOnly().registry(target, specifier.Scope(p.name)); hasNoAddress(p) && shared.url() != npmjs.URL() {
				other := model.Registry{Gap: model.GapOtherRegistry, EditIn: NoFile, Detail: addr.Parse(shared.url()).Host}
				gaps = append(gaps, other)
			}
		}
	}
	switch {
	case i < 0 || !c.route.IsConcealed():
	case target == release.V12 && c.samples[i].address == "":
		gaps = append(gaps, c.record(model.GapConcealed))
	case target != release.V12 && c.route.HasToken():
		gaps = append(gaps, c.record(model.GapToken))
	}
	return gaps
}

// strayLoginGaps finds the other hosts to which Bun 1.2 and 1.3 would take a registry's login. Berry does that too.
func (c *comparison) strayLoginGaps(s *Settings, target release.Target) (gaps []model.Registry) {
	if c.yarn.Dialect == model.Berry {
		return nil
	}
	for _, p := range c.samples {
		request, registry := c.download(s, p, target), addr.Parse(s.registry(target, specifier.Scope(p.name)).url())
		to := addr.Parse(request.URL)
		if request.Authorization != "" && to.Host != registry.Host && c.loginFor(request.URL, p.name) == nil {
			gaps = append(gaps, model.Registry{Gap: model.GapStrayLogin, EditIn: NoFile, URL: to.Origin(), Detail: registry.Host})
		}
	}
	return gaps
}

// variableGaps finds the variables that Berry takes from a file such as .env.yarn, which Bun does not read.
func (c *comparison) variableGaps(s *Settings, target release.Target) (gaps []model.Registry) {
	for _, p := range c.samples {
		r := s.registry(target, specifier.Scope(p.name))
		templates := r.address.template + r.login.secret().template + r.login.username.template
		for _, after := range strings.Split(templates, "${")[1:] {
			name, _, _ := strings.Cut(after, "}")
			name = strings.TrimSuffix(name, "?")
			yarns, file := c.yarn.Injected(name)
			if buns, _ := s.lookUp(name); file != "" && buns != yarns {
				gaps = append(gaps, model.Registry{Gap: model.GapVariable, EditIn: NoFile, Detail: name, Source: model.Source{File: file}})
			}
		}
	}
	return gaps
}
