package bunlock

import (
	"slices"

	"yarn2bun/internal/base/parallel"
	"yarn2bun/internal/graph"
)

// A section is some consecutive entries, which one core prints.
type section struct {
	places []*graph.Place
	// room is how many bytes they will probably take at most.
	room int
	text []byte
}

func cutIntoSections(g *graph.Graph) (sections []section, room int) {
	const entriesInSection = 256
	for places := range slices.Chunk(g.Keys.Places, entriesInSection) {
		s := section{places: places, room: 4 << 10}
		for _, at := range places {
			s.room += likelySize(g, at)
		}
		sections, room = append(sections, s), room+s.room
	}
	return sections, room
}

func likelySize(g *graph.Graph, at *graph.Place) int {
	const punctuation, dependency = 60, 34
	pkg := at.Held.Package
	size := punctuation + len(at.Prefix()) + len(at.Name) + len(pkg.Name) + dependency*len(g.Edges(pkg))
	if pkg.Workspace == nil {
		size += len(pkg.Entry.Resolved) + len(pkg.Meta.Tarball) + len(pkg.Integrity())
	}
	return size
}

// packages prints the entries with a blank line between them. Each section is printed into its own part of the room
// that is left in the buffer, and then the gaps are closed.
func (p *printer) packages(sections []section, room int) {
	p.key("packages")
	p.raw("{")
	p.b = slices.Grow(p.b, room)
	free := p.b[len(p.b):]
	for i := range sections {
		sections[i].text, free = free[:0:sections[i].room], free[sections[i].room:sections[i].room]
	}
	parallel.Each(len(sections), func(i int) {
		own := printer{writer: writer{b: sections[i].text, depth: p.depth + 1}, graph: p.graph, target: p.target}
		own.entries(sections[i].places)
		sections[i].text = own.b
	})
	p.join(sections)
	if len(sections) > 0 {
		p.indent()
	}
	p.raw("}\n")
}

// join appends the sections. It leaves the buffer for a new one if a section would overwrite the next.
func (p *printer) join(sections []section) {
	spare := 0
	for _, s := range sections {
		if spare += s.room - len(s.text); spare < 0 {
			p.b = slices.Clip(p.b)
			break
		}
	}
	for _, s := range sections {
		p.b = append(p.b, s.text...)
	}
}
