// Package reach is the graph of who runs what. A node is a file, a script of a package.json, or a target of a file
// such as a Makefile. It answers what a machine needs, through any number of steps.
package reach

import (
	"maps"
	"slices"
	"sync"
)

// Key names a node: a whole file, or a script or target in it.
type Key struct{ File, Name string }

// Facts are what holds for a text, or for anything that it runs.
type Facts uint8

// The facts.
const (
	NeedsBun  Facts = 1 << iota // it calls Bun where it called Yarn
	KeepsYarn                   // a call of Yarn stays
	Installs                    // it installs the packages of a project
	HasBun                      // it is an action of CI that sets Bun up
)

// Has reports whether any of the facts holds.
func (f Facts) Has(wanted Facts) bool { return f&wanted != 0 }

// Run is what one text does by itself.
type Run struct {
	Facts Facts
	// Calls are what it runs, and Imports the modules that it loads.
	Calls, Imports []Key
	// ProvidesBun means that the text itself gives its machine Bun. What it calls may do so only on some machines.
	ProvidesBun bool
}

// And returns what two texts do together.
func (r Run) And(other Run) Run {
	return Run{
		Facts: r.Facts | other.Facts, ProvidesBun: r.ProvidesBun || other.ProvidesBun,
		Calls: append(r.Calls, other.Calls...), Imports: append(r.Imports, other.Imports...),
	}
}

// Graph is filled by Add and Include, which are safe for concurrent use. Then Close makes it ready for questions.
type Graph struct {
	mutex    sync.Mutex
	nodes    map[Key]Run
	includes map[string][]string
	isRun    map[string]bool
}

// New returns an empty graph.
func New() *Graph {
	return &Graph{nodes: map[Key]Run{}, includes: map[string][]string{}, isRun: map[string]bool{}}
}

// Add notes one more thing that a node does.
func (g *Graph) Add(key Key, run Run) {
	if run.Facts == 0 && len(run.Calls)+len(run.Imports) == 0 {
		return
	}
	g.mutex.Lock()
	defer g.mutex.Unlock()
	g.nodes[key] = g.nodes[key].And(run)
}

// Include notes that two files share their targets.
func (g *Graph) Include(file, included string) {
	g.mutex.Lock()
	defer g.mutex.Unlock()
	g.includes[file], g.includes[included] = append(g.includes[file], included), append(g.includes[included], file)
}

// Close passes the facts of each node on to all that reach it.
func (g *Graph) Close() {
	g.shareTargets()
	callers := map[Key][]Key{}
	var changed []Key
	for key, run := range g.nodes {
		for _, called := range run.Calls {
			callers[called], g.isRun[called.File] = append(callers[called], key), true
		}
		for _, loaded := range run.Imports {
			callers[loaded] = append(callers[loaded], key)
		}
		if run.Facts != 0 {
			changed = append(changed, key)
		}
	}
	for ; len(changed) > 0; changed = changed[1:] {
		facts := g.nodes[changed[0]].Facts
		for _, key := range callers[changed[0]] {
			if caller := g.nodes[key]; caller.Facts|facts != caller.Facts {
				caller.Facts |= facts
				g.nodes[key], changed = caller, append(changed, key)
			}
		}
	}
}

// shareTargets makes each target of a file a target of all the files that it is included with.
func (g *Graph) shareTargets() {
	var keys []Key
	for key := range g.nodes {
		if g.includes[key.File] != nil {
			keys = append(keys, key)
		}
	}
	for _, key := range keys {
		seen := map[string]bool{key.File: true}
		for files := []string{key.File}; len(files) > 0; files = files[1:] {
			for _, other := range g.includes[files[0]] {
				if !seen[other] {
					seen[other], files = true, append(files, other)
					g.Add(Key{other, key.Name}, Run{Calls: []Key{key}})
				}
			}
		}
	}
}

// Of returns what holds for a text and for all that it reaches.
func (g *Graph) Of(run Run) Facts {
	facts := run.Facts
	for _, key := range run.Calls {
		facts |= g.nodes[key].Facts
	}
	return facts
}

// RunFiles returns, in order, the files that some text runs, or runs a script or target of.
func (g *Graph) RunFiles() []string { return slices.Sorted(maps.Keys(g.isRun)) }

// Reached returns all that some texts run, without repeats.
func (g *Graph) Reached(run Run) (keys []Key) {
	seen := map[Key]bool{}
	for queue := run.Calls[:len(run.Calls):len(run.Calls)]; len(queue) > 0; queue = queue[1:] {
		if key := queue[0]; !seen[key] {
			seen[key], keys, queue = true, append(keys, key), append(queue, g.nodes[key].Calls...)
		}
	}
	return keys
}

// Machine is a job of CI, a stage of an image or a service: some texts that run one after the other on one system.
type Machine []Run

// FirstNeed returns the first step that needs Bun while the machine does not have it, or -1.
func (g *Graph) FirstNeed(m Machine) int {
	for i, step := range m {
		if step.ProvidesBun {
			break
		}
		if g.Of(step).Has(NeedsBun) {
			return i
		}
	}
	return -1
}

// OfAll returns what holds for any step of a machine.
func (g *Graph) OfAll(m Machine) (facts Facts) {
	for _, step := range m {
		facts |= g.Of(step)
	}
	return facts
}
