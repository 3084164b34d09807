package graph

// Table finds a value by a name and a text, such as a version or a range. The zero value is empty.
//
// A name has few texts, so they are searched in a list, which costs less than hashing. Only those beyond
// the first few of a name are in a map.
type Table[T any] struct {
	// first has, by name, the position of its first item plus one.
	first   []int32
	items   []tableItem[T]
	crowded map[tableKey]T
}

type tableItem[T any] struct {
	text  string
	value T
	next  int32
}

type tableKey struct {
	name Name
	text string
}

const longestList = 16

// NewTable returns a table with room for some names and values.
func NewTable[T any](names, values int) Table[T] {
	return Table[T]{first: make([]int32, 0, names), items: make([]tableItem[T], 0, values)}
}

// find returns an item of a name's list, or else nil and the length of the list.
func (t *Table[T]) find(name Name, text string) (item *tableItem[T], length int) {
	if int(name) >= len(t.first) {
		return nil, 0
	}
	for at := t.first[name]; at > 0; at = item.next {
		if item = &t.items[at-1]; item.text == text {
			return item, 0
		}
		length++
	}
	return nil, length
}

// Get returns the zero value for what the table lacks.
func (t *Table[T]) Get(name Name, text string) (value T) {
	item, length := t.find(name, text)
	if item != nil {
		return item.value
	}
	if length == longestList {
		value = t.crowded[tableKey{name, text}]
	}
	return value
}

// Set replaces any earlier value.
func (t *Table[T]) Set(name Name, text string, value T) {
	switch item, length := t.find(name, text); {
	case item != nil:
		item.value = value
	case length == longestList:
		if t.crowded == nil {
			t.crowded = map[tableKey]T{}
		}
		t.crowded[tableKey{name, text}] = value
	default:
		for int(name) >= len(t.first) {
			t.first = append(t.first, 0)
		}
		t.items = append(t.items, tableItem[T]{text, value, t.first[name]})
		t.first[name] = int32(len(t.items))
	}
}
