package jsontree

// Strings returns each string that is the value, or is nested in it, in the order of the text. Keys do not count.
func (n Node) Strings() (found []Node) {
	if !n.Exists() {
		return nil
	}
	children := n.Members()
	switch n.value.Value.Kind() {
	case '"':
		return []Node{n}
	case '[':
		children = n.Items()
	}
	for _, child := range children {
		found = append(found, child.Strings()...)
	}
	return found
}
