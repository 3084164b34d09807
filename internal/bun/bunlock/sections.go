package bunlock

import (
	"slices"
	"sync"

	"yarn2bun/internal/base/parallel"
	"yarn2bun/internal/graph"
)

// entriesInSection is how many entries one core prints at a time.
const entriesInSection = 64

// packages prints the entries with a blank line between them.
func (p *printer) packages() {
	p.key("packages")
	p.raw("{")
	sections := slices.Collect(slices.Chunk(p.graph.Keys.Places, entriesInSection))
	joined := joiner{whole: p, waiting: make([]*printer, len(sections))}
	joined.advanced.L = &joined.mu
	parallel.Each(len(sections), func(i int) {
		section := joined.printerFor(i)
		section.entries(sections[i])
		joined.add(i, section)
	})
	if len(sections) > 0 {
		p.indent()
	}
	p.raw("}\n")
}

// A joiner appends sections to the whole text in their order, whichever is printed first.
type joiner struct {
	mu       sync.Mutex
	advanced sync.Cond
	whole    *printer
	// waiting has, by section, the printers whose text is ready. next is the first section that is not appended.
	waiting []*printer
	next    int
	idle    []*printer
}

// printerFor waits while a section is far ahead, so that a core which stalls does not cost memory.
func (j *joiner) printerFor(section int) *printer {
	const mostAhead = 4
	j.mu.Lock()
	defer j.mu.Unlock()
	for section >= j.next+mostAhead {
		j.advanced.Wait()
	}
	if len(j.idle) == 0 {
		const usualEntry = 500
		room := make([]byte, 0, usualEntry*min(entriesInSection, len(j.whole.graph.Keys.Places)))
		return &printer{writer: writer{b: room, depth: j.whole.depth + 1}, graph: j.whole.graph, target: j.whole.target}
	}
	p := j.idle[len(j.idle)-1]
	j.idle = j.idle[:len(j.idle)-1]
	return p
}

func (j *joiner) add(section int, printed *printer) {
	j.mu.Lock()
	defer j.mu.Unlock()
	for j.waiting[section] = printed; j.next < len(j.waiting) && j.waiting[j.next] != nil; j.next++ {
		p := j.waiting[j.next]
		j.whole.b = append(j.whole.b, p.b...)
		p.b = p.b[:0]
		j.idle = append(j.idle, p)
		j.advanced.Broadcast()
	}
}

// likelySize returns a little more than the lockfile will probably take, so that its buffer need not grow.
func likelySize(g *graph.Graph) int {
	const line, linesOfWorkspace, punctuation, dependency = 60, 8, 60, 34
	size := line * (100 + len(g.Layout.Overrides) + len(g.Layout.TrustedDependencies) + len(g.Layout.PatchedDependencies))
	for _, w := range g.RootAndMembers() {
		size += line * (linesOfWorkspace + len(g.Edges(w)))
	}
	for _, at := range g.Keys.Places {
		pkg := at.Held.Package
		size += punctuation + len(at.Prefix()) + len(at.Name) + len(pkg.Name)
		if pkg.Workspace != nil {
			continue
		}
		size += len(pkg.Entry.Resolved) + len(pkg.Meta.Tarball) + len(pkg.Integrity()) + dependency*len(g.Edges(pkg))
	}
	return size
}
