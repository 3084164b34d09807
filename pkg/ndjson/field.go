package ndjson

import (
	"bytes"
	"encoding/json"
	"maps"
	"slices"
	"strconv"

	"yarn2bun/internal/base/jsonio"
	"yarn2bun/pkg/model"
)

// A field moves one member of a JSON object into and out of a T.
type field[T any] struct {
	name string
	// label is what is written before the value.
	label string
	read  func(*jsonio.Lexer, *T)
	// write appends a comma, the name and the value, or nothing if the value is empty.
	write func([]byte, *T) []byte
}

// An object lists the fields of a T in the order they are written.
type object[T any] []field[T]

// read takes the members in any order and spelling, and passes over those that it does not know.
func (o object[T]) read(l *jsonio.Lexer, v *T) {
	l.Object(func(key string) {
		i := o.index(key)
		if i < 0 {
			l.SkipRecursive()
		} else {
			o[i].read(l, v)
		}
		o[i+1:].readInOrder(l, v)
	})
}

// readInOrder is the short way through the next members, as long as they are as a Writer writes them.
func (o object[T]) readInOrder(l *jsonio.Lexer, v *T) {
	for i := range o {
		switch {
		case !l.TakeLabel(o[i].label):
		case l.IsNull():
			l.SkipRecursive()
		default:
			o[i].read(l, v)
		}
	}
}

// index returns the place of a field, or -1.
func (o object[T]) index(name string) int {
	if name == "type" { // which every record has, and the Reader has read
		return -1
	}
	return slices.IndexFunc(o, func(f field[T]) bool { return f.name == name })
}

func (o object[T]) appendMembers(b []byte, v *T) []byte {
	for i := range o {
		b = o[i].write(b, v)
	}
	return b
}

func (o object[T]) append(b []byte, v T) []byte {
	start := len(b)
	b = o.appendMembers(b, &v)
	if len(b) == start {
		return append(b, "{}"...)
	}
	b[start] = '{' // in place of the first comma
	return append(b, '}')
}

func labelOf(name string) string { return `,"` + name + `":` }

// Each of the functions below makes a field of one JSON type. at returns the field's place in a T.

func text[T any, S ~string](name string, at func(*T) *S) field[T] {
	label := labelOf(name)
	return field[T]{
		name:  name,
		label: label,
		read:  func(l *jsonio.Lexer, t *T) { *at(t) = S(l.Text()) },
		write: func(b []byte, t *T) []byte {
			if value := *at(t); value != "" {
				return jsonio.AppendText(append(b, label...), string(value))
			}
			return b
		},
	}
}

func flag[T any](name string, at func(*T) *bool) field[T] {
	label := labelOf(name)
	return field[T]{
		name:  name,
		label: label,
		read:  func(l *jsonio.Lexer, t *T) { *at(t) = l.Bool() },
		write: func(b []byte, t *T) []byte {
			if *at(t) {
				return append(append(b, label...), "true"...)
			}
			return b
		},
	}
}

// A valueType is how values of one Go type are read and written. An empty value is left out.
type valueType[V any] struct {
	isEmpty func(V) bool
	read    func(*jsonio.Lexer) V
	write   func([]byte, V) []byte
}

func newField[T, V any](name string, at func(*T) *V, values valueType[V]) field[T] {
	label := labelOf(name)
	return field[T]{
		name:  name,
		label: label,
		read:  func(l *jsonio.Lexer, t *T) { *at(t) = values.read(l) },
		write: func(b []byte, t *T) []byte {
			if value := *at(t); !values.isEmpty(value) {
				return values.write(append(b, label...), value)
			}
			return b
		},
	}
}

func isZero[V comparable](v V) bool   { return v == *new(V) }
func isEmpty[S ~[]E, E any](s S) bool { return len(s) == 0 }

func texts[T any](name string, at func(*T) *[]string) field[T] {
	return newField(name, at, valueType[[]string]{isEmpty[[]string], (*jsonio.Lexer).Texts, jsonio.AppendTexts})
}

func pairs[T any](name string, at func(*T) *model.Pairs) field[T] {
	return newField(name, at, valueType[model.Pairs]{isEmpty[model.Pairs], (*jsonio.Lexer).Pairs, jsonio.AppendPairs})
}

func number[T any](name string, at func(*T) *int) field[T] {
	return newField(name, at, valueType[int]{isZero[int], (*jsonio.Lexer).Int, appendInt})
}

func appendInt(b []byte, n int) []byte { return strconv.AppendInt(b, int64(n), 10) }

// numbers is an object of numbers, written in the order of its keys.
func numbers[T any](name string, at func(*T) *map[string]int) field[T] {
	return newField(name, at, valueType[map[string]int]{
		isEmpty: func(m map[string]int) bool { return len(m) == 0 },
		read: func(l *jsonio.Lexer) map[string]int {
			m := map[string]int{}
			l.Object(func(key string) { m[key] = l.Int() })
			return m
		},
		write: func(b []byte, m map[string]int) []byte {
			return jsonio.AppendList(b, "{}", slices.Sorted(maps.Keys(m)), func(b []byte, key string) []byte {
				b = append(jsonio.AppendText(b, key), ':')
				return appendInt(b, m[key])
			})
		},
	})
}

func bin[T any](name string, at func(*T) *model.Bin) field[T] {
	return newField(name, at, valueType[model.Bin]{model.Bin.IsZero, (*jsonio.Lexer).Bin, appendBin})
}

func appendBin(b []byte, bin model.Bin) []byte {
	if bin.Path != "" {
		return jsonio.AppendText(b, bin.Path)
	}
	return jsonio.AppendPairs(b, bin.Commands)
}

// anyJSON is a field of any type, held as JSON text.
func anyJSON[T any](name string, at func(*T) *string) field[T] {
	return newField(name, at, valueType[string]{isZero[string], (*jsonio.Lexer).Raw, appendJSON})
}

// appendJSON puts JSON text on one line. Text that is not JSON is written as a string.
func appendJSON(b []byte, value string) []byte {
	out := bytes.NewBuffer(b)
	if json.Compact(out, []byte(value)) != nil {
		return jsonio.AppendText(b, value)
	}
	return out.Bytes()
}

// objects is an array of objects with these fields.
func objects[T, V any](name string, at func(*T) *[]V, fields object[V]) field[T] {
	return newField(name, at, valueType[[]V]{
		isEmpty: isEmpty[[]V],
		read: func(l *jsonio.Lexer) (list []V) {
			l.Array(func() {
				var item V
				fields.read(l, &item)
				list = append(list, item)
			})
			return list
		},
		write: func(b []byte, list []V) []byte { return jsonio.AppendList(b, "[]", list, fields.append) },
	})
}

// embedded lifts the fields of a struct into the struct that embeds it.
func embedded[T, V any](at func(*T) *V, o object[V]) object[T] {
	lifted := make(object[T], len(o))
	for i, f := range o {
		lifted[i] = field[T]{
			name:  f.name,
			label: f.label,
			read:  func(l *jsonio.Lexer, t *T) { f.read(l, at(t)) },
			write: func(b []byte, t *T) []byte { return f.write(b, at(t)) },
		}
	}
	return lifted
}
