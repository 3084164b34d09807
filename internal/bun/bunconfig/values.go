package bunconfig

import (
	"strings"

	"yarn2bun/internal/bun/release"
	"yarn2bun/internal/npm/npmrc"
)

// A value is a setting with its variables replaced. Bun leaves one that is not set as it is written.
type value struct {
	text string
	// template is the setting with each variable as ${NAME}.
	template string
	// isIncomplete means that a variable is not set.
	isIncomplete bool
}

func literal(text string) value { return value{text: text, template: text} }

// fromBunfig replaces a value that is "$NAME" as a whole. Bun knows no other form there.
func (s *Settings) fromBunfig(raw string) value {
	name, isVariable := strings.CutPrefix(raw, "$")
	if !isVariable || strings.HasPrefix(name, "{") {
		return value{text: raw, isIncomplete: strings.Contains(raw, "${")}
	}
	text, isSet := s.lookUp(name)
	if !isSet {
		text = raw
	}
	return value{text: text, template: "${" + name + "}", isIncomplete: !isSet}
}

// fromNpmrc replaces ${NAME} and ${NAME?}.
func (s *Settings) fromNpmrc(line npmrc.Line, target release.Target) value {
	raw, isQuoted := line.Value, npmrc.IsQuoted(line.Raw)
	if target.IsOld() && !isQuoted {
		// They drop a comment only after a value that has a variable, and keep the blanks before it.
		raw = line.Raw
		if end := strings.IndexAny(raw, ";#"); end >= 0 && strings.Contains(raw[:end], "${") {
			raw = raw[:end]
		}
	}
	if target == release.V12 && isQuoted {
		return value{text: raw, isIncomplete: strings.Contains(raw, "${")}
	}
	v := value{template: raw}
	for {
		before, after, _ := strings.Cut(raw, "${")
		reference, rest, isClosed := strings.Cut(after, "}")
		if !isClosed {
			v.text += raw
			return v
		}
		name, isOptional := reference, false
		if target != release.V12 {
			name, isOptional = strings.CutSuffix(reference, "?")
		}
		text, isSet := s.lookUp(name)
		if !isSet && !isOptional {
			text, v.isIncomplete = "${"+reference+"}", true
		}
		v.text, raw = v.text+before+text, rest
	}
}
