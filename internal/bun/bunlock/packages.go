package bunlock

import (
	"cmp"
	"strings"

	"yarn2bun/internal/bun/release"
	"yarn2bun/internal/npm/npmjs"
	"yarn2bun/internal/npm/specifier"
	"yarn2bun/internal/stream"
	"yarn2bun/pkg/model"
)

func (p *printer) packages() {
	p.key("packages")
	p.raw("{")
	p.depth++
	for _, at := range p.Tree.Places {
		p.raw("\n")
		p.key(at.Key)
		p.tuple(at.Held)
		p.raw(",\n")
	}
	if p.depth--; len(p.Tree.Places) > 0 {
		p.indent()
	}
	p.raw("}\n")
}

func (p *printer) tuple(held stream.Held) {
	pkg := held.Package
	slot := func(value string) {
		p.raw(", ")
		p.text(value)
	}
	p.raw("[")
	p.text(p.target.Resolution(pkg, held.Path))
	if pkg.Kind == model.KindRegistry {
		slot(tarballURL(pkg, p.settings))
	}
	if pkg.Workspace == nil || pkg.ID == model.RootID {
		p.raw(", ")
		p.info(held)
	}
	switch pkg.Kind {
	case model.KindRegistry:
		slot(pkg.Integrity())
	case model.KindGit:
		slot(release.Tag(pkg))
	case model.KindGitHub:
		slot(release.Tag(pkg))
		fallthrough
	case model.KindTarball, model.KindLocalTarball:
		if hash := pkg.Integrity(); hash != "" && p.target != release.V12 {
			slot(hash)
		}
	}
	p.raw("]")
}

// tarballURL returns a registry package's URL, or "" for the usual one at the default registry.
func tarballURL(pkg *stream.Package, settings *model.Settings) string {
	address := cmp.Or(pkg.Entry.Resolved, pkg.Meta.Tarball)
	if address == "" {
		registry, isScoped := settings.Scopes.Get(specifier.Scope(pkg.Name))
		if !isScoped {
			registry = settings.Registry
		}
		if registry == "" {
			return ""
		}
		return specifier.TarballURL(registry, pkg.Name, pkg.Version)
	}
	if npmjs.Hosts(address) {
		if url, _ := specifier.ParseTarballURL(address); npmjs.Is(url.Registry) && url.Name == pkg.Name && url.Version == pkg.Version {
			return ""
		}
	}
	return address
}

// info prints the object with a package's dependencies and metadata.
func (p *printer) info(held stream.Held) {
	pkg, m := held.Package, held.Manifest()
	p.raw("{")
	start := len(p.b)
	member := func(name string) {
		if len(p.b) > start {
			p.raw(",")
		}
		p.raw(` "`)
		p.raw(name)
		p.raw(`": `)
	}
	if pkg.Workspace == nil {
		p.dependencies(pkg, member)
	}
	if held.Bundled {
		member("bundled")
		p.raw("true")
	}
	if pkg.Kind == model.KindRegistry {
		p.platform("os", operatingSystems.narrow(m.OS), member)
		p.platform("cpu", architectures.narrow(m.CPU), member)
		if !p.target.IsOld() {
			p.platform("libc", libc(m.Libc), member)
		}
	}
	if m.HasInstallScript && !p.target.IsOld() && pkg.Workspace == nil {
		member("hasInstallScript")
		p.raw("true")
	}
	switch {
	case m.Bin.Path != "":
		member("bin")
		p.text(m.Bin.Path)
	case len(m.Bin.Commands) > 0:
		member("bin")
		p.inline(len(m.Bin.Commands), func(i int) (string, string) { return m.Bin.Commands[i].Name, m.Bin.Commands[i].Value })
	case m.BinDir != "":
		member("binDir")
		p.text(m.BinDir)
	}
	if len(p.b) > start {
		p.raw(" ")
	}
	p.raw("}")
}

func (p *printer) dependencies(pkg *stream.Package, member func(name string)) {
	optionalPeers := p.eachSection(pkg, func(name string, edges []*model.Edge) {
		member(name)
		p.inline(len(edges), func(i int) (string, string) { return edges[i].Name, edges[i].Range })
	})
	for i, name := range optionalPeers {
		if i == 0 {
			member("optionalPeers")
			p.raw("[")
		} else {
			p.raw(", ")
		}
		p.text(name)
	}
	if len(optionalPeers) > 0 {
		p.raw("]")
	}
}

// inline prints an object of n strings on one line.
func (p *printer) inline(n int, pair func(i int) (name, value string)) {
	separator := "{ "
	for i := range n {
		name, value := pair(i)
		p.raw(separator)
		p.text(name)
		p.raw(": ")
		p.text(value)
		separator = ", "
	}
	p.raw(" }")
}

func (p *printer) platform(name string, values []string, member func(name string)) {
	if len(values) == 0 {
		return
	}
	if member(name); len(values) == 1 {
		p.text(values[0])
	} else {
		p.raw(`[ "` + strings.Join(values, `", "`) + `", ]`)
	}
}
