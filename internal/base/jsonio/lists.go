package jsonio

import "yarn2bun/pkg/model"

// Texts reads an array of strings. It returns nil for an empty one.
func (l *Lexer) Texts() []string {
	l.Array(func() { l.lists.texts.add(l.Text()) })
	return l.lists.texts.cut()
}

// Pairs reads an object of strings. It returns nil for an empty one.
func (l *Lexer) Pairs() model.Pairs {
	l.Object(func(key string) { l.lists.pairs.add(model.Pair{Name: key, Value: l.Text()}) })
	return l.lists.pairs.cut()
}

// Bin reads a path or an object of commands.
func (l *Lexer) Bin() model.Bin {
	if l.IsText() {
		return model.Bin{Path: l.Text()}
	}
	return model.Bin{Commands: l.Pairs()}
}

// lists is the memory for the short lists that a Lexer returns.
type lists struct {
	texts block[string]
	pairs block[model.Pair]
}

// A block serves many lists from one allocation. It holds the list that is being read, and the room after it.
type block[T any] struct {
	items []T
	size  int // of the last allocation
}

func (b *block[T]) add(item T) {
	const smallest, largest = 4, 1024
	if len(b.items) == cap(b.items) {
		b.size = min(max(2*b.size, smallest), largest)
		b.items = append(make([]T, 0, b.size+2*len(b.items)), b.items...)
	}
	b.items = append(b.items, item)
}

// cut ends a list. Appending to the result does not touch the next list.
func (b *block[T]) cut() []T {
	end := len(b.items)
	if end == 0 {
		return nil
	}
	list := b.items[:end:end]
	b.items = b.items[end:]
	return list
}
