package config

import "yarn2bun/pkg/model"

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
	// InRepository also holds for a file above the project that is under the same version control.
	InRepository bool
	// HasVariable means that the text depends on an environment variable.
	HasVariable bool
}

// Setting returns the value that the project's own Yarn has for a key, and false if nothing sets it.
// For Yarn v1 the key is one of .npmrc and .yarnrc, such as "save-prefix".
// For Berry it is one of .yarnrc.yml, and further keys lead into a mapping.
func (c *Config) Setting(key string, nested ...string) (Setting, bool) {
	return c.reader.setting(append([]string{key}, nested...))
}

// NpmSetting returns the value that Bun finds for a key of .npmrc, whichever Yarn the project has.
func (c *Config) NpmSetting(key string) (Setting, bool) {
	settings, _ := splitExported(readVariables(c.files, "npm_config_"))
	paths := inEach([]string{c.files.root, c.files.home}, ".npmrc")
	_ = c.files.readEach(paths, settings.addNpmrc) // Bun too passes over a file that it cannot read
	v, ok := settings.lookUp(key)
	return v.setting(), ok
}

func (v value) setting() Setting {
	return Setting{Text: v.text, Source: v.Source, InProject: v.inProject, InRepository: v.inRepository, HasVariable: v.template != v.text}
}

// asPath returns the setting with the path that its text stands for.
func (v value) asPath(path string) Setting {
	v.text, v.template = path, path
	return v.setting()
}
