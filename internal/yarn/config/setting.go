package config

import (
	"slices"
	"strings"

	"yarn2bun/pkg/model"
)

// Setting is one setting of the project's own Yarn, with its variables replaced.
type Setting struct {
	// Text is the value as it is written, such as "false" or "3d". It is "" for a list.
	Text string
	// Items are the members of a list.
	Items []string
	// Source is a file relative to the project's root, "~/NAME" for one in the home folder, or "$NAME" for a variable.
	model.Source
	// InProject is false for what a variable, the home folder or a folder above the project sets.
	InProject bool
}

// Setting returns the value that the project's own Yarn has for a key, and false if nothing sets it.
// For Yarn v1 the key is one of .npmrc and .yarnrc, such as "save-prefix".
// For Berry it is one of .yarnrc.yml, and further keys lead into a mapping.
func (c *Config) Setting(key string, nested ...string) (Setting, bool) {
	if c.dialect == model.Berry {
		return c.berry.setting(append([]string{key}, nested...))
	}
	// For these Yarn has a default of its own, which hides what npm's settings say.
	hidesNpm := slices.Contains([]string{"bin-links", "ignore-optional", "ignore-scripts", "save-prefix"}, key)
	return c.classic.setting(key, func(from origin) bool { return len(nested) == 0 && !(hidesNpm && from.isNpm) })
}

// NpmSetting returns the value that Bun finds for a key of .npmrc, whichever Yarn the project has.
func (c *Config) NpmSetting(key string) (Setting, bool) {
	return c.classic.setting(key, func(from origin) bool { return from.bunReads })
}

func (s classic) setting(key string, counts func(origin) bool) (Setting, bool) {
	for _, one := range s {
		if strings.EqualFold(one.key, key) && counts(one.origin) {
			return Setting{Text: one.text, Source: one.Source, InProject: one.inProject}, true
		}
	}
	return Setting{}, false
}

func (s section) setting(keys []string) (Setting, bool) {
	if len(keys) > 1 {
		return s.section(keys[0]).setting(keys[1:])
	}
	layers := s.nodes(keys[0])
	if len(layers) == 0 {
		return Setting{}, false
	}
	found := Setting{Text: s.get(keys[0]).text, Source: s.sourceOf(keys[0]), InProject: layers[0].inProject}
	for _, l := range layers {
		for _, item := range l.mapping.Content {
			found.Items = append(found.Items, expand(item.Value, l.origin).text)
		}
	}
	return found, true
}
