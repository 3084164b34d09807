package jsontree

import (
	"strings"

	"yarn2bun/internal/text/span"
)

// Prepend returns the change that gives an object a new first member, which is JSON text on one line.
func (n Node) Prepend(member string) span.Change {
	at := n.Start() + len("{")
	members := n.Members()
	if len(members) == 0 {
		return span.Change{Start: at, End: at, Text: member}
	}
	before := n.source[at:members[0].KeyStart()]
	lineEnd := strings.LastIndexByte(before, '\n')
	if lineEnd < 0 {
		return span.Change{Start: at + len(before), End: at + len(before), Text: member + ", "}
	}
	line := before[lineEnd+1:]
	start := "\n" + line[:len(line)-len(strings.TrimLeft(line, space))]
	if strings.Contains(before, "\r\n") {
		start = "\r" + start
	}
	return span.Change{Start: at, End: at, Text: start + member + ","}
}
