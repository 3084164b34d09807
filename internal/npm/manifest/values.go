package manifest

import (
	"slices"
	"strings"

	"yarn2bun/internal/base/jsonio"
	"yarn2bun/internal/npm/specifier"
	"yarn2bun/pkg/model"
)

// Each of these consumes the next value, and takes one of another type for absent.

func object(l *jsonio.Lexer, member func(key string)) {
	if l.IsObject() {
		l.Object(member)
	} else {
		l.SkipRecursive()
	}
}

func text(l *jsonio.Lexer) string {
	if l.IsText() {
		return strings.ToValidUTF8(l.Text(), "\uFFFD")
	}
	l.SkipRecursive()
	return ""
}

func flag(l *jsonio.Lexer) bool {
	if l.IsBool() {
		return l.Bool()
	}
	l.SkipRecursive()
	return false
}

// texts takes a lone string for a list of one.
func texts(l *jsonio.Lexer) (list []string) {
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

func pairs(l *jsonio.Lexer) (list model.Pairs) {
	object(l, func(key string) {
		if l.IsText() {
			list = set(list, key, text(l))
		} else {
			l.SkipRecursive()
		}
	})
	return list
}

// set lets a repeated key replace the earlier value, as JavaScript does.
func set(list model.Pairs, name, value string) model.Pairs {
	if i := slices.IndexFunc(list, func(p model.Pair) bool { return p.Name == name }); i >= 0 {
		list[i].Value = value
		return list
	}
	return append(list, model.Pair{Name: name, Value: value})
}

func optionalPeers(l *jsonio.Lexer) (names []string) {
	object(l, func(name string) {
		object(l, func(key string) {
			if flag(l) && key == "optional" && !specifier.IsComment(name) {
				names = append(names, name)
			}
		})
	})
	return names
}
