package doc

import (
	"strings"

	"yarn2bun/internal/base/glob"
)

// Select returns the nodes that a selector leads to, without repeats. A selector has paths, separated by spaces.
// A path has steps, separated by slashes. A step is "*" for each child, "**" for the node and all below it, ".." for
// the parent, or names of members, separated by "|", in which "*" stands for any text. "." is the node itself.
func (n *Node) Select(selector string) (found []*Node) {
	if n == nil {
		return nil
	}
	seen := map[*Node]bool{}
	for steps := range strings.FieldsSeq(selector) {
		nodes := []*Node{n}
		for step := range strings.SplitSeq(steps, "/") {
			var next []*Node
			for _, node := range nodes {
				next = node.step(step, next)
			}
			nodes = next
		}
		for _, node := range nodes {
			if !seen[node] {
				seen[node], found = true, append(found, node)
			}
		}
	}
	return found
}

// First returns the first node of Select, or nil.
func (n *Node) First(selector string) *Node {
	if found := n.Select(selector); len(found) > 0 {
		return found[0]
	}
	return nil
}

func (n *Node) step(step string, found []*Node) []*Node {
	switch step {
	case ".":
		return append(found, n)
	case "..":
		if n.Parent != nil {
			found = append(found, n.Parent)
		}
		return found
	case "*":
		return append(found, n.Children()...)
	case "**":
		n.Resolved().Walk(func(below *Node) { found = append(found, below) })
		return found
	}
	for name := range strings.SplitSeq(step, "|") {
		if !strings.Contains(name, "*") {
			if member := n.Get(name); member != nil {
				found = append(found, member)
			}
			continue
		}
		for _, member := range n.Members() {
			if glob.MatchesPlain(name, member.Key) {
				found = append(found, member)
			}
		}
	}
	return found
}

// Walk calls visit for the node and for each below it, in the order of the text. It follows no alias.
func (n *Node) Walk(visit func(*Node)) {
	if n == nil {
		return
	}
	visit(n)
	for _, child := range n.children {
		child.Walk(visit)
	}
}

// Scalars returns a scalar, or those in a sequence and in the sequences within it, in order.
func (n *Node) Scalars() (all []*Node) {
	seen := map[*Node]bool{}
	var collect func(*Node)
	collect = func(n *Node) {
		if n == nil || seen[n.Resolved()] || n.Tag == "!reference" {
			return
		}
		seen[n.Resolved()] = true
		switch n.Resolved().Kind {
		case Scalar:
			all = append(all, n)
		case Sequence:
			for _, item := range n.Children() {
				collect(item)
			}
		}
	}
	collect(n)
	return all
}
