package manifest

import (
	"strings"
	"unicode/utf8"

	"yarn2bun/internal/base/jsonio"
	"yarn2bun/internal/npm/specifier"
	"yarn2bun/pkg/model"
)

// Each function here that has a lexer consumes its next value, and takes a value of another type for absent.

func object(l *jsonio.Lexer, member func(key string)) {
	if l.IsObject() {
		l.Object(member)
	} else {
		l.SkipRecursive()
	}
}

// text returns valid UTF-8.
func text(l *jsonio.Lexer) string {
	if !l.IsText() {
		l.SkipRecursive()
		return ""
	}
	value := l.Text()
	if utf8.ValidString(value) {
		return value
	}
	return strings.ToValidUTF8(value, "\uFFFD")
}

func flag(l *jsonio.Lexer) bool {
	if l.IsBool() {
		return l.Bool()
	}
	l.SkipRecursive()
	return false
}

// texts takes a lone string for a list of one, and leaves out empty strings.
func texts(l *jsonio.Lexer) []string {
	var list []string
	item := func() {
		if value := text(l); value != "" {
			list = append(list, value)
		}
	}
	if l.IsArray() {
		l.Array(item)
	} else {
		item()
	}
	return list
}

func pairs(l *jsonio.Lexer) model.Pairs {
	list := make(model.Pairs, 0, usualPairs)
	object(l, func(key string) {
		if l.IsText() {
			list = set(list, key, text(l))
		} else {
			l.SkipRecursive()
		}
	})
	return keep(list)
}

// usualPairs is the room for a list that is being read. That list stays on the stack, and keep copies it.
const usualPairs = 32

// keep returns a copy of the list without spare room, and nil for an empty one.
func keep(list model.Pairs) model.Pairs { return append(model.Pairs(nil), list...) }

// set lets a repeated key replace the earlier value, as JavaScript does.
func set(list model.Pairs, name, value string) model.Pairs {
	for i := range list {
		if list[i].Name == name {
			list[i].Value = value
			return list
		}
	}
	return append(list, model.Pair{Name: name, Value: value})
}

// optionalPeers reads a "peerDependenciesMeta".
func optionalPeers(l *jsonio.Lexer) []string {
	var names []string
	object(l, func(name string) {
		object(l, func(key string) {
			isTrue := flag(l)
			if isTrue && key == "optional" && !specifier.IsComment(name) {
				names = append(names, name)
			}
		})
	})
	return names
}
