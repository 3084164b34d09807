package hoist

import (
	"cmp"
	"slices"
	"strings"

	"yarn2bun/internal/bun/release"
	"yarn2bun/internal/graph"
	"yarn2bun/internal/graph/keytree"
	"yarn2bun/pkg/model"
)

// A tree is the node_modules folders of one pass over the graph.
type tree struct {
	*hoister
	top *folder
	// folders are those with children, in the order they were filled. sorted has them in the order of bun.lock.
	folders, sorted []*folder
	// unlinked are the members whose child in the top folder a dependency of the root has taken.
	unlinked []*child
	// size counts the children.
	size int
	// hasReboundPeer means that a peer changed its copy during the pass, so that the next may differ.
	hasReboundPeer bool
	// bundlerInCycle is a package that what it bundles depends on, which old Bun nests for ever.
	bundlerInCycle *node
}

// key returns a place's key. Its folder must have one already.
func (t *tree) key(at place) string {
	switch {
	case at.child == nil:
		return ""
	case at.isUnlinked:
		return keytree.Unlinked + t.nameOf(at.dep)
	case at.in == t.top:
		return t.nameOf(at.dep)
	}
	return at.in.key + "/" + t.nameOf(at.dep)
}

// sort puts the folders, and the children that hold a package, in the order of bun.lock.
func (t *tree) sort() {
	if t.sorted != nil {
		return
	}
	byName := func(a, b *child) int { return t.compareNames(a.dep, b.dep) }
	all := make([]*child, 0, t.size)
	for _, f := range t.folders {
		start := len(all)
		if f == t.top {
			for _, name := range t.byText {
				all = appendIfBound(all, f.byNumber[name])
			}
		} else {
			for _, c := range f.children {
				all = appendIfBound(all, c)
			}
			slices.SortFunc(all[start:], byName)
		}
		f.key, f.sorted = t.key(place{f.parent, f.owner}), all[start:]
	}
	t.sorted = slices.Clone(t.folders)
	slices.SortFunc(t.sorted, func(a, b *folder) int {
		if a.depth != b.depth {
			return cmp.Compare(a.depth, b.depth)
		}
		return strings.Compare(a.key, b.key)
	})
}

func appendIfBound(children []*child, c *child) []*child {
	if c == nil || c.to == nil {
		return children
	}
	return append(children, c)
}

// places yields the places of a sorted tree that hold a package, in the order of bun.lock.
func (t *tree) places(yield func(place) bool) {
	for _, f := range t.sorted {
		for _, c := range f.sorted {
			if !yield(place{f, c}) {
				return
			}
		}
	}
}

// keys returns the tree as the graph keeps it.
func (t *tree) keys() *graph.Keys {
	t.sort()
	keys := keytree.New[graph.Held](t.size)
	t.top.listed = keys.Top
	for _, c := range t.unlinked {
		if c.own != nil {
			c.own.listed = keys.UnlinkedMember(t.nameOf(c.dep))
		}
	}
	for at := range t.places {
		held := graph.Held{Package: at.to.Package, Path: at.to.path, Bundled: at.isBundled}
		listed := keys.Add(at.in.listed, t.nameOf(at.dep), held)
		if at.own != nil {
			at.own.listed = listed
		}
	}
	return keys
}

// orderLists leaves the trusted and patched packages that are placed, in the order that Bun prints them.
func (t *tree) orderLists(layout *model.Layout) {
	declaredTrusted, declaredPatches := layout.TrustedDependencies, layout.PatchedDependencies
	var trusted, patched []string
	if len(declaredTrusted)+len(declaredPatches) == 0 {
		layout.TrustedDependencies, layout.PatchedDependencies = nil, nil
		return
	}
	for _, f := range t.folders {
		for _, c := range f.children {
			if c.to == nil {
				continue
			}
			if name := t.target.TrustedName(c.to.Package, t.nameOf(c.dep)); slices.Contains(declaredTrusted, name) {
				trusted = append(trusted, name)
			}
			if resolution, ok := t.patchedAs(c.to, declaredPatches); ok {
				patched = append(patched, resolution)
			}
		}
	}
	layout.TrustedDependencies = release.TableOrder(trusted, len(declaredTrusted))
	layout.PatchedDependencies = nil
	for _, resolution := range release.TableOrder(patched, len(declaredPatches)) {
		file, _ := declaredPatches.Get(resolution)
		layout.PatchedDependencies = append(layout.PatchedDependencies, model.Pair{Name: resolution, Value: file})
	}
}

// patchedAs returns a package's key in patchedDependencies, if it has one.
func (t *tree) patchedAs(n *node, patches model.Pairs) (resolution string, ok bool) {
	for _, patch := range patches {
		if strings.HasPrefix(patch.Name, n.Name) && patch.Name == t.target.Resolution(n.Package, n.path) {
			return patch.Name, true
		}
	}
	return "", false
}
