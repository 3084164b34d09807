package config

import "strings"

// NpmSetting returns the value of a key in those of npm's files and variables that Bun reads.
func (c *Config) NpmSetting(key string) (Setting, bool) {
	for _, one := range c.classic {
		if one.bunReads && strings.EqualFold(one.key, key) {
			return Setting{Text: one.text, Source: one.Source, InProject: one.inProject}, true
		}
	}
	return Setting{}, false
}
