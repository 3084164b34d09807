package hoist

import (
	"cmp"
	"slices"
	"strings"

	"yarn2bun/internal/bun/release"
	"yarn2bun/internal/keytree"
	"yarn2bun/pkg/model"
)

// A tree is the node_modules folders of one pass over the graph.
type tree struct {
	*graph
	top *folder
	// folders are those with rows, in the order they were filled; sorted has them in the order of bun.lock.
	folders, sorted []*folder
	rows            int
	// lateBound means that a peer changed its copy during the pass, so that the next may differ.
	lateBound bool
	// bundlerCycle is a package that what it bundles depends on, which old Bun nests for ever.
	bundlerCycle *node
}

// A folder is one node_modules.
type folder struct {
	parent       *folder
	owner        *row // nil at the top
	key          string
	depth        int
	rows, sorted []*row
	all          []*row        // by name, at the top
	byName       map[name]*row // once there are too many rows to search
	// unlinked are the members whose row a dependency of the root has taken.
	unlinked []*row
}

// A row is a name in a folder. It holds whatever its dependency is bound to, which for a peer may be nothing.
type row struct {
	*dep
	own        *folder // nil unless something stays below it
	isUnlinked bool
}

// A place is a row in its folder. The root has no row.
type place struct {
	in *folder
	*row
}

// folder returns where the package at the place starts looking.
func (p place) folder() *folder {
	if p.row != nil && p.own != nil {
		return p.own
	}
	return p.in
}

func (p place) key() string {
	switch {
	case p.row == nil:
		return ""
	case p.isUnlinked:
		return keytree.Unlinked + p.Name
	case p.in.parent == nil:
		return p.Name
	}
	return p.in.key + "/" + p.Name
}

func (f *folder) row(id name) *row {
	if f.all != nil {
		return f.all[id]
	} else if f.byName != nil {
		return f.byName[id]
	}
	for _, r := range f.rows {
		if r.name == id {
			return r
		}
	}
	return nil
}

func (f *folder) add(r *row) {
	const searchable = 16
	switch f.rows = append(f.rows, r); {
	case f.all != nil:
		f.all[r.name] = r
	case f.byName != nil:
		f.byName[r.name] = r
	case len(f.rows) > searchable:
		f.byName = map[name]*row{}
		for _, r := range f.rows {
			f.byName[r.name] = r
		}
	}
}

// find returns the nearest package with a name, or nil.
func (f *folder) find(id name) *node {
	for ; f != nil; f = f.parent {
		if r := f.row(id); r != nil && r.to != nil {
			return r.to
		}
	}
	return nil
}

// sort puts the folders, and the rows that hold a package, in the order of bun.lock.
func (t *tree) sort() {
	if t.sorted != nil {
		return
	}
	for _, f := range t.folders {
		f.key = place{f.parent, f.owner}.key()
		f.sorted = slices.DeleteFunc(slices.Clone(f.rows), func(r *row) bool { return r.to == nil })
		slices.SortFunc(f.sorted, func(a, b *row) int { return strings.Compare(a.Name, b.Name) })
	}
	t.sorted = slices.SortedFunc(slices.Values(t.folders), func(a, b *folder) int {
		return cmp.Or(a.depth-b.depth, strings.Compare(a.key, b.key))
	})
}

func (t *tree) keys() []*model.Key {
	t.sort()
	store, keys := make([]model.Key, 0, t.rows), make([]*model.Key, 0, t.rows)
	for _, f := range t.sorted {
		for _, r := range f.sorted {
			store = append(store, model.Key{Key: place{f, r}.key(), ID: r.to.ID, Path: r.to.path, Bundled: r.Bundled})
			keys = append(keys, &store[len(store)-1])
		}
	}
	return keys
}

// orderLists leaves the trusted and patched packages that are placed, in the order that Bun prints them.
func (t *tree) orderLists(layout *model.Layout, target release.Target) {
	declared := layout.PatchedDependencies
	if len(layout.TrustedDependencies)+len(declared) == 0 {
		return
	}
	var trusted, patched []string
	for _, f := range t.folders {
		for _, r := range f.rows {
			if r.to == nil {
				continue
			}
			if name := target.TrustedName(r.to.Package, r.Name); slices.Contains(layout.TrustedDependencies, name) {
				trusted = append(trusted, name)
			}
			resolution := target.Resolution(r.to.Package, r.to.path)
			if _, ok := declared.Get(resolution); ok {
				patched = append(patched, resolution)
			}
		}
	}
	layout.TrustedDependencies, layout.PatchedDependencies = release.TableOrder(trusted, len(layout.TrustedDependencies)), nil
	for _, resolution := range release.TableOrder(patched, len(declared)) {
		file, _ := declared.Get(resolution)
		layout.PatchedDependencies = append(layout.PatchedDependencies, model.Pair{Name: resolution, Value: file})
	}
}
