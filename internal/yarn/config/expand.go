package config

import (
	"os"
	"strings"
)

// A value is a setting with its ${VARIABLES} replaced.
type value struct {
	text string
	// variable is set if the whole value is one variable, and unset names the first that has no value.
	variable, unset string
	origin
}

// expand replaces ${NAME}, and the forms with a default: ${NAME?}, ${NAME-text} and ${NAME:-text}.
func expand(raw string, from origin) value {
	v := value{origin: from}
	for rest := raw; ; {
		before, after, _ := strings.Cut(rest, "${")
		inner, tail, closed := strings.Cut(after, "}")
		if !closed {
			v.text += rest
			return v
		}
		if literal, escaped := strings.CutSuffix(before, `\`); escaped {
			v.text, rest = v.text+literal+"${", after
			continue
		}
		name, fallback, hasFallback := strings.Cut(inner, "-")
		name, emptyCounts := strings.CutSuffix(name, ":")
		name, optional := strings.CutSuffix(name, "?")
		text, isSet := os.LookupEnv(name)
		if !isSet && !hasFallback && !optional && v.unset == "" {
			v.unset = name
		}
		if !isSet || emptyCounts && text == "" {
			text = fallback
		}
		if raw == "${"+inner+"}" {
			v.variable = name
		}
		v.text, rest = v.text+before+text, tail
	}
}
