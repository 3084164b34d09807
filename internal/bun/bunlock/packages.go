package bunlock

import (
	"cmp"
	"strings"

	"yarn2bun/internal/bun/release"
	"yarn2bun/internal/graph"
	"yarn2bun/internal/npm/specifier"
	"yarn2bun/pkg/model"
)

func (p *printer) entries(places []*graph.Place) {
	for _, at := range places {
		p.raw("\n")
		p.indent()
		p.joined(at.Prefix(), at.Name)
		p.raw(": ")
		p.tuple(at.Held)
		p.raw(",\n")
	}
}

// tuple prints an entry: the resolution, and then the slots that its kind has.
func (p *printer) tuple(held graph.Held) {
	pkg := held.Package
	p.raw("[")
	if pkg.Kind == model.KindRegistry {
		p.joined(pkg.Name, "@", pkg.Version)
		p.slot(tarballURL(pkg, p.graph.Settings, p.target))
	} else {
		p.text(p.target.Resolution(pkg, held.Path))
	}
	if pkg.Workspace == nil || pkg.IsRoot() {
		p.raw(", ")
		p.info(held)
	}
	switch release.EntryKind(pkg) {
	case model.KindRegistry:
		p.slot(pkg.Integrity())
	case model.KindGit:
		p.slot(release.Tag(pkg))
	case model.KindGitHub:
		p.slot(release.Tag(pkg))
		p.archiveHash(pkg)
	case model.KindTarball, model.KindLocalTarball:
		p.archiveHash(pkg)
	}
	p.raw("]")
}

func (p *printer) slot(value string) {
	p.raw(", ")
	p.text(value)
}

func (p *printer) archiveHash(pkg *graph.Package) {
	if hash := pkg.Integrity(); hash != "" && p.target != release.V12 {
		p.slot(hash)
	}
}

// tarballURL returns what stands in the URL slot of a registry package.
func tarballURL(pkg *graph.Package, settings *model.Settings, target release.Target) string {
	registry, isScoped := settings.Scopes.Get(specifier.Scope(pkg.Name))
	if !isScoped {
		registry = settings.Registry
	}
	return target.EntryURL(pkg.Name, pkg.Version, cmp.Or(pkg.Entry.Resolved, pkg.Meta.Tarball), registry)
}

// info prints the object with a package's dependencies and metadata.
func (p *printer) info(held graph.Held) {
	pkg, m := held.Package, held.Manifest()
	p.raw("{")
	start := len(p.b)
	if pkg.Workspace == nil {
		p.dependencies(pkg)
	}
	if held.Bundled {
		p.member("bundled")
		p.raw("true")
	}
	if pkg.Kind == model.KindRegistry {
		p.platforms(&m)
	}
	if m.HasInstallScript && !p.target.IsOld() && pkg.Workspace == nil {
		p.member("hasInstallScript")
		p.raw("true")
	}
	p.commands(&m)
	if len(p.b) > start {
		p.raw(" ")
	}
	p.raw("}")
}

// member starts a member of the info object.
func (p *printer) member(name string) {
	if isFirst := p.b[len(p.b)-1] == '{'; !isFirst {
		p.raw(",")
	}
	p.raw(` "`)
	p.raw(name)
	p.raw(`": `)
}

func (p *printer) dependencies(pkg *graph.Package) {
	if len(p.graph.Edges(pkg)) == 0 {
		return
	}
	for _, group := range printedGroups {
		if ranges := p.rangesIn(pkg, group); len(ranges) > 0 {
			p.member(group.Field())
			p.inline(ranges)
		}
	}
	names := p.optionalPeersOf(pkg)
	if len(names) == 0 {
		return
	}
	p.member("optionalPeers")
	p.raw("[")
	p.text(names[0])
	for _, name := range names[1:] {
		p.slot(name)
	}
	p.raw("]")
}

func (p *printer) platforms(m *model.Manifest) {
	if len(m.OS)+len(m.CPU)+len(m.Libc) == 0 {
		return
	}
	os, cpu, libc := Platforms(m)
	p.platform("os", os)
	p.platform("cpu", cpu)
	if !p.target.IsOld() {
		p.platform("libc", libc)
	}
}

// platform prints one name as a string, and several as an array.
func (p *printer) platform(field string, names []string) {
	if len(names) == 0 {
		return
	}
	p.member(field)
	if len(names) == 1 {
		p.text(names[0])
	} else {
		p.raw(`[ "` + strings.Join(names, `", "`) + `", ]`)
	}
}

func (p *printer) commands(m *model.Manifest) {
	switch {
	case m.Bin.Path != "":
		p.member("bin")
		p.text(m.Bin.Path)
	case len(m.Bin.Commands) > 0:
		p.member("bin")
		p.inline(m.Bin.Commands)
	case m.BinDir != "":
		p.member("binDir")
		p.text(m.BinDir)
	}
}
