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
	read func(*jsonio.Lexer, *T)
	// write appends a comma, the name and the value, or nothing if the value is empty.
	write func([]byte, *T) []byte
}

// An object lists the fields of a T in the order they are written.
type object[T any] []field[T]

func (o object[T]) read(l *jsonio.Lexer, v *T) {
	next := 0 // members mostly come in the order of the fields
	l.Object(func(key string) {
		if key != "type" {
			for range o {
				f := &o[next]
				if next++; next == len(o) {
					next = 0
				}
				if f.name == key {
					f.read(l, v)
					return
				}
			}
		}
		l.SkipRecursive()
	})
}

func (o object[T]) appendMembers(b []byte, v *T) []byte {
	for i := range o {
		b = o[i].write(b, v)
	}
	return b
}

func (o object[T]) append(b []byte, v T) []byte {
	start := len(b)
	if b = o.appendMembers(b, &v); len(b) == start {
		return append(b, "{}"...)
	}
	b[start] = '{' // in place of the first comma
	return append(b, '}')
}

func newField[T, V any](name string, at func(*T) *V, empty func(V) bool, read func(*jsonio.Lexer) V, write func([]byte, V) []byte) field[T] {
	label := `,"` + name + `":`
	return field[T]{
		name: name,
		read: func(l *jsonio.Lexer, t *T) { *at(t) = read(l) },
		write: func(b []byte, t *T) []byte {
			if v := *at(t); !empty(v) {
				return write(append(b, label...), v)
			}
			return b
		},
	}
}

func isZero[V comparable](v V) bool   { return v == *new(V) }
func isEmpty[S ~[]E, E any](s S) bool { return len(s) == 0 }

func text[T any, S ~string](name string, at func(*T) *S) field[T] {
	return newField(name, at, isZero,
		func(l *jsonio.Lexer) S { return S(l.Text()) },
		func(b []byte, s S) []byte { return jsonio.AppendText(b, string(s)) })
}

func texts[T any](name string, at func(*T) *[]string) field[T] {
	return newField(name, at, isEmpty, (*jsonio.Lexer).Texts, jsonio.AppendTexts)
}

func pairs[T any](name string, at func(*T) *model.Pairs) field[T] {
	return newField(name, at, isEmpty, (*jsonio.Lexer).Pairs, jsonio.AppendPairs)
}

func flag[T any](name string, at func(*T) *bool) field[T] {
	return newField(name, at, isZero, func(l *jsonio.Lexer) bool { return l.Bool() }, strconv.AppendBool)
}

func appendInt(b []byte, n int) []byte { return strconv.AppendInt(b, int64(n), 10) }

func number[T any](name string, at func(*T) *int) field[T] {
	return newField(name, at, isZero, func(l *jsonio.Lexer) int { return l.Int() }, appendInt)
}

func numbers[T any](name string, at func(*T) *map[string]int) field[T] {
	return newField(name, at, func(m map[string]int) bool { return len(m) == 0 },
		func(l *jsonio.Lexer) map[string]int {
			m := map[string]int{}
			l.Object(func(key string) { m[key] = l.Int() })
			return m
		},
		func(b []byte, m map[string]int) []byte {
			return jsonio.AppendList(b, "{}", slices.Sorted(maps.Keys(m)), func(b []byte, key string) []byte {
				return appendInt(append(jsonio.AppendText(b, key), ':'), m[key])
			})
		})
}

func bin[T any](name string, at func(*T) *model.Bin) field[T] {
	return newField(name, at, model.Bin.IsZero, (*jsonio.Lexer).Bin, func(b []byte, v model.Bin) []byte {
		if v.Path != "" {
			return jsonio.AppendText(b, v.Path)
		}
		return jsonio.AppendPairs(b, v.Commands)
	})
}

// anyJSON is a field of any type, held as JSON text. Text that is not JSON is written as a string.
func anyJSON[T any](name string, at func(*T) *string) field[T] {
	return newField(name, at, isZero, func(l *jsonio.Lexer) string { return string(l.Raw()) },
		func(b []byte, value string) []byte {
			out := bytes.NewBuffer(b)
			if json.Compact(out, []byte(value)) != nil {
				return jsonio.AppendText(b, value)
			}
			return out.Bytes()
		})
}

func objects[T, V any](name string, at func(*T) *[]V, o object[V]) field[T] {
	return newField(name, at, isEmpty,
		func(l *jsonio.Lexer) (list []V) {
			l.Array(func() {
				var v V
				o.read(l, &v)
				list = append(list, v)
			})
			return list
		},
		func(b []byte, list []V) []byte { return jsonio.AppendList(b, "[]", list, o.append) })
}

// embedded lifts the fields of a struct into the struct that embeds it.
func embedded[T, V any](at func(*T) *V, o object[V]) object[T] {
	lifted := make(object[T], len(o))
	for i, f := range o {
		lifted[i] = field[T]{
			name:  f.name,
			read:  func(l *jsonio.Lexer, t *T) { f.read(l, at(t)) },
			write: func(b []byte, t *T) []byte { return f.write(b, at(t)) },
		}
	}
	return lifted
}
