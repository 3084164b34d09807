package bunlock

import (
	"slices"
	"strings"

	"github.com/tailscale/hujson"

	"yarn2bun/internal/bun/release"
	"yarn2bun/internal/graph/keytree"
	"yarn2bun/internal/npm/specifier"
	"yarn2bun/pkg/model"
)

// A slot is one value after the resolution in an entry. Its text is what messages call it.
type slot string

const (
	urlSlot  slot = "URL"
	infoSlot slot = "info object"
	tagSlot  slot = "git tag"
	hashSlot slot = "hash"
)

// slotsOf returns the slots that an entry must have. Bun reads one more as a hash, and ignores the rest.
func slotsOf(kind model.Kind) []slot {
	switch kind {
	case model.KindRegistry:
		return []slot{urlSlot, infoSlot, hashSlot}
	case model.KindGit, model.KindGitHub:
		return []slot{infoSlot, tagSlot}
	case model.KindTarball, model.KindLocalTarball, model.KindFolder, model.KindLink:
		return []slot{infoSlot}
	}
	return nil
}

func (r *reader) readPackages(section node) (err error) {
	r.expect(section, '{')
	var items []keytree.Item[*Package]
	byKey := map[string]*Package{}
	for key, n := range section.members() {
		p := &Package{Key: key, Line: r.line(n)}
		r.entry = p
		r.readEntry(p, n)
		if byKey[key] == nil {
			byKey[key] = p
			r.lock.Packages = append(r.lock.Packages, p)
			items = append(items, keytree.Item[*Package]{Key: key, Held: p})
		} else if p.Kind != model.KindWorkspace {
			r.faultf(n, "occurs twice")
		}
		r.entry = nil
	}
	for _, w := range r.lock.Workspaces[1:] {
		switch held := byKey[w.Name]; {
		case held == nil && specifier.ValidName(w.Name): // Bun gives a member its key even if the file does not
			byKey[w.Name] = w
			items = append(items, keytree.Item[*Package]{Key: w.Name, Held: w})
		case held != nil && held.Kind != model.KindWorkspace && r.Target.IsOld():
			detail := "the entry \"" + held.Key + "\" takes the key of a workspace, which needs Bun 1.4 or later"
			r.lock.Faults = append(r.lock.Faults, Fault{Problem: BadEntry, Key: held.Key, Line: held.Line, Detail: detail})
		}
	}
	r.lock.Tree, err = keytree.Parse(items)
	return err
}

func (r *reader) readEntry(p *Package, n node) {
	values := n.items()
	if len(values) == 0 || !values[0].is('"') {
		r.faultf(n, "is not an array that starts with a resolution")
		return
	}
	resolution := values[0].text()
	p.Name, p.Source, _ = specifier.Split(resolution)
	if strings.HasPrefix(resolution, "@root:") && r.Target != release.V12 {
		p.Name, p.Source = "", resolution[1:]
	}
	if p.Source == "" {
		r.faultf(n, "has the resolution %q, which is not NAME@SOURCE", resolution)
		return
	}
	p.Kind = kindOf(p.Source, r.Target)
	slots := slotsOf(p.Kind)
	if path, isMember := strings.CutPrefix(p.Source, "workspace:"); isMember {
		if !slices.ContainsFunc(r.lock.Workspaces[1:], func(w *Package) bool { return w.Path == path }) {
			r.faultf(n, "is for the workspace %s, which \"workspaces\" does not list", path)
		}
	}
	if p.Kind == model.KindWorkspace && (p.Source == "root:" || r.lock.Version == 0) {
		slots = []slot{infoSlot}
	}
	if !r.readSlots(p, n, slots, values[1:]) {
		return
	}
	if objection := r.objection(p.Entry, r.lock.Version); objection != "" {
		r.faultf(n, "%s", objection)
	}
}

// readSlots reports whether the values fit the slots.
func (r *reader) readSlots(p *Package, entry node, slots []slot, values []node) bool {
	for i, slot := range slots {
		kind := hujson.Kind('"')
		if slot == infoSlot {
			kind = '{'
		}
		if i >= len(values) || !values[i].is(kind) {
			r.faultf(entry, "is %s to Bun, and lacks its %s as value %d", describeKind(p.Kind), slot, i+2)
			return false
		}
		switch value := values[i]; slot {
		case urlSlot:
			p.URL = value.text()
		case infoSlot:
			r.readInfo(p, value)
		case tagSlot:
			p.Tag = value.text()
		case hashSlot:
			p.Integrity = value.text()
		}
	}
	hasOptionalHash := slices.Contains([]model.Kind{model.KindTarball, model.KindLocalTarball, model.KindGit, model.KindGitHub}, p.Kind)
	if hasOptionalHash && len(values) > len(slots) {
		p.Integrity = values[len(slots)].text()
	}
	return true
}

// readInfo reads the dependencies and metadata of a workspace or an entry.
func (r *reader) readInfo(p *Package, info node) {
	p.Dependencies = r.readDependencies(info.get("dependencies"))
	p.DevDependencies = r.readDependencies(info.get("devDependencies"))
	p.OptionalDependencies = r.readDependencies(info.get("optionalDependencies"))
	p.PeerDependencies = r.readDependencies(info.get("peerDependencies"))
	p.OptionalPeers = r.strictTexts(info.get("optionalPeers"))

	// Bun passes over any of these that has the wrong type.
	p.OS, p.CPU, p.Libc = info.get("os").texts(), info.get("cpu").texts(), info.get("libc").texts()
	p.Bin = model.Bin{Path: info.get("bin").text(), Commands: info.get("bin").pairs()}
	p.BinDir = info.get("binDir").text()
	p.Bundled = info.get("bundled").is('t')
}

func (r *reader) readDependencies(group node) model.Pairs {
	dependencies := r.strictPairs(group)
	for _, dep := range dependencies {
		switch {
		case isReadableRange(dep.Value, r.Target):
		case r.entry != nil:
			r.faultf(group, "%s", unreadableRange(dep.Name, dep.Value))
		default:
			r.faultf(group, "a workspace %s", unreadableRange(dep.Name, dep.Value))
		}
	}
	return dependencies
}
