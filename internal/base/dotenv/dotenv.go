// Package dotenv reads files of environment variables, such as .env and .env.yarn.
package dotenv

import (
	"strings"

	"yarn2bun/pkg/model"
)

// Parse returns the assignments of a file in their order. It skips lines that are none, and expands no variables.
func Parse(text string) (variables model.Pairs) {
	rest := strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text)
	for rest != "" {
		line, following, _ := strings.Cut(rest, "\n")
		end := strings.IndexAny(line, "=:")
		if end < 0 {
			rest = following
			continue
		}
		name := strings.TrimSpace(strings.TrimPrefix(strings.TrimSpace(line[:end]), "export "))
		if !isName(name) {
			rest = following
			continue
		}
		var value string
		value, rest = cutValue(rest[end+1:])
		variables = append(variables, model.Pair{Name: name, Value: value})
	}
	return variables
}

func isName(text string) bool {
	const allowed = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_.-"
	return text != "" && strings.Trim(text, allowed) == ""
}

// cutValue returns the value at the start of text, and the lines after it. Only a quoted value may span lines.
func cutValue(text string) (value, rest string) {
	text = strings.TrimLeft(text, " \t")
	if text != "" && strings.ContainsAny(text[:1], "'\"`") {
		if quoted, after, isClosed := strings.Cut(text[1:], text[:1]); isClosed {
			if text[0] == '"' {
				quoted = strings.NewReplacer(`\n`, "\n", `\r`, "\r").Replace(quoted)
			}
			_, rest, _ = strings.Cut(after, "\n")
			return quoted, rest
		}
	}
	line, rest, _ := strings.Cut(text, "\n")
	value, _, _ = strings.Cut(line, "#")
	return strings.TrimSpace(value), rest
}
