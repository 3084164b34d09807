package bunlock

import (
	"yarn2bun/internal/base/jsonio"
	"yarn2bun/pkg/model"
)

// A writer builds JSON in Bun's style: two spaces, and a comma after every item that has a line of its own.
type writer struct {
	b     []byte
	depth int
}

func (w *writer) raw(text string)  { w.b = append(w.b, text...) }
func (w *writer) text(text string) { w.b = jsonio.AppendText(w.b, text) }

// joined writes the parts as one string.
func (w *writer) joined(parts ...string) {
	start := len(w.b)
	for _, part := range parts {
		if len(w.b) == start {
			w.text(part)
			continue
		}
		// The part's opening quote takes the place of the last one's closing quote, and is then cut out.
		seam := len(w.b) - 1
		w.b = jsonio.AppendText(w.b[:seam], part)
		w.b = append(w.b[:seam], w.b[seam+1:]...)
	}
}

func (w *writer) indent() {
	for range w.depth {
		w.raw("  ")
	}
}

func (w *writer) key(name string) {
	w.indent()
	w.text(name)
	w.raw(": ")
}

// line prints a member whose value is JSON text.
func (w *writer) line(name, value string) {
	w.key(name)
	w.raw(value)
	w.raw(",\n")
}

// field prints a member whose value is a string.
func (w *writer) field(name, value string) {
	w.key(name)
	w.text(value)
	w.raw(",\n")
}

// block prints a container with one item a line, or its bare brackets if body prints nothing.
func (w *writer) block(name, brackets string, body func()) {
	w.key(name)
	w.raw(brackets[:1])
	empty := len(w.b)
	w.raw("\n")
	w.depth++
	body()
	w.depth--
	if len(w.b) == empty+len("\n") {
		w.b = w.b[:empty]
	} else {
		w.indent()
	}
	w.raw(brackets[1:])
	w.raw(",\n")
}

func (w *writer) list(name string, items []string) {
	w.block(name, "[]", func() {
		for _, item := range items {
			w.indent()
			w.text(item)
			w.raw(",\n")
		}
	})
}

// pairs prints an object of strings, unless it is empty.
func (w *writer) pairs(name string, pairs model.Pairs) {
	if len(pairs) == 0 {
		return
	}
	w.block(name, "{}", func() {
		for _, pair := range pairs {
			w.field(pair.Name, pair.Value)
		}
	})
}

// inline prints an object of one or more strings on one line.
func (w *writer) inline(pairs model.Pairs) {
	separator := "{ "
	for _, pair := range pairs {
		w.raw(separator)
		w.text(pair.Name)
		w.raw(": ")
		w.text(pair.Value)
		separator = ", "
	}
	w.raw(" }")
}
