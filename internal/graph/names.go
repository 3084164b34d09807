package graph

// Name is the number of a name under which packages are installed.
type Name int32

// Names numbers names from 0 on.
type Names struct {
	texts   []string
	numbers map[string]Name
	// last is the result of the last call of Number. Names often come several times in a row.
	last Name
}

func newNames(size int) Names {
	return Names{texts: make([]string, 0, size), numbers: make(map[string]Name, size*2/3)}
}

// Number returns the number of a name, and gives a new name the next one.
func (n *Names) Number(text string) Name {
	if len(n.texts) > 0 && n.texts[n.last] == text {
		return n.last
	}
	number, isKnown := n.numbers[text]
	if !isKnown {
		number = Name(len(n.texts))
		n.texts = append(n.texts, text)
		n.numbers[text] = number
	}
	n.last = number
	return number
}

// Lookup returns the number of a name that has one.
func (n *Names) Lookup(text string) (number Name, ok bool) {
	number, ok = n.numbers[text]
	return number, ok
}

// Text returns the name with a number.
func (n *Names) Text(number Name) string { return n.texts[number] }

// Len returns how many names have a number.
func (n *Names) Len() int { return len(n.texts) }
