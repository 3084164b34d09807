// Package bunconfig reads the settings with which Bun will install a project, and finds where they fall short of Yarn's.
//
// Bun reads bunfig.toml and .npmrc, each in the project and in the home folder, and a few variables. Its releases
// differ in which file wins and in which login belongs to a registry, so every question is asked for a target.
package bunconfig

import (
	"cmp"
	"errors"
	"os"
	"path/filepath"
	"strings"

	"github.com/pelletier/go-toml/v2"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/base/dotenv"
	"yarn2bun/internal/base/limit"
	"yarn2bun/internal/base/textfile"
	"yarn2bun/internal/bun/release"
	"yarn2bun/internal/npm/npmrc"
	"yarn2bun/internal/yarn/config"
	"yarn2bun/pkg/model"
)

// The files of the project that Bun reads.
const (
	Bunfig = "bunfig.toml"
	Npmrc  = ".npmrc"
)

// Settings is what Bun finds for one project.
type Settings struct {
	// IgnoresWorkspaces is linkWorkspacePackages = false in the project's bunfig.toml.
	IgnoresWorkspaces bool
	// LegacyLine is the first line of that file that is not UTF-8, or 0.
	LegacyLine int

	root    string
	project files
	// The user's files, of which Bun 1.2 and 1.3 look for .npmrc in fewer places.
	user, userOfOld files
	// dotEnv has the variables of the project's .env files.
	dotEnv map[string]string
	// isProjectOnly hides the variables that name a registry or a token.
	isProjectOnly bool
}

// files are the two files of one folder.
type files struct {
	bunfig bunfig
	npmrc  []npmrc.Line
}

// A bunfig is the part of a bunfig.toml that is about registries.
type bunfig struct {
	// registries are by scope, with "" for the general one.
	registries map[string]entry
	hasCA      bool
	caFile     string
}

// An entry is a registry in bunfig.toml. Each field may be "$NAME".
type entry struct {
	url, token, username, password string
	isTable                        bool
}

// Load reads Bun's settings for the project in root. Only a fault in the project's bunfig.toml is an error.
func Load(root string) (*Settings, error) {
	s := &Settings{root: root, dotEnv: map[string]string{}}
	text, err := textfile.ReadFileLenient(filepath.Join(root, Bunfig), Bunfig, limit.Manifest)
	if err != nil && !errors.Is(err, textfile.ErrAbsent) {
		return nil, err
	}
	s.LegacyLine = textfile.FirstLegacyLine(text)
	if s.project.bunfig, s.IgnoresWorkspaces, err = parseBunfig(text); err != nil {
		return nil, err
	}
	s.project.npmrc = npmrc.Parse(read(root, Npmrc))
	for _, name := range []string{".env", ".env.production", ".env.local", ".env.production.local"} {
		for _, variable := range dotenv.Parse(read(root, name)) {
			s.dotEnv[variable.Name] = variable.Value
		}
	}
	s.readUsersFiles()
	return s, nil
}

func (s *Settings) readUsersFiles() {
	home, _ := os.UserHomeDir()
	dir := cmp.Or(os.Getenv("XDG_CONFIG_HOME"), home)
	s.userOfOld.bunfig, _, _ = parseBunfig(read(dir, "."+Bunfig)) // Bun itself reports a fault in it
	s.userOfOld.npmrc = npmrc.Parse(read(dir, Npmrc))
	s.user = s.userOfOld
	if chosen := cmp.Or(os.Getenv("NPM_CONFIG_USERCONFIG"), os.Getenv("npm_config_userconfig")); chosen != "" {
		s.user.npmrc = npmrc.Parse(read(filepath.Dir(chosen), filepath.Base(chosen)))
	} else if _, err := os.Stat(filepath.Join(dir, Npmrc)); err != nil && dir != home {
		s.user.npmrc = npmrc.Parse(read(home, Npmrc))
	}
}

// read returns "" for a file that is absent or cannot be read, which Bun passes over too.
func read(dir, name string) string {
	if dir == "" {
		return ""
	}
	file, err := textfile.Open(filepath.Join(dir, name))
	if err != nil {
		return ""
	}
	defer file.Close()
	text, _ := textfile.ReadAll(file, limit.Manifest)
	return text
}

func parseBunfig(text string) (b bunfig, ignoresWorkspaces bool, err error) {
	if text == "" {
		return b, false, nil
	}
	var file struct {
		Install struct {
			LinkWorkspacePackages *bool
			// A registry is a URL or a table, and ca a text or a list.
			Registry, CA any
			Scopes       map[string]any
			CAFile       string
		}
	}
	if err := toml.Unmarshal([]byte(textfile.ReplaceLegacy(text)), &file); err != nil {
		at := model.Source{File: Bunfig}
		if fault, ok := errors.AsType[*toml.DecodeError](err); ok {
			at.Line, _ = fault.Position()
		}
		return b, false, diag.Errorf(at, "correct the file", "not valid TOML: %s", strings.TrimPrefix(err.Error(), "toml: "))
	}
	install := file.Install
	b = bunfig{registries: map[string]entry{}, hasCA: install.CA != nil, caFile: install.CAFile}
	if install.Registry != nil {
		b.registries[""] = readEntry(install.Registry)
	}
	for scope, registry := range install.Scopes {
		b.registries["@"+strings.TrimPrefix(scope, "@")] = readEntry(registry)
	}
	return b, install.LinkWorkspacePackages != nil && !*install.LinkWorkspacePackages, nil
}

func readEntry(setting any) entry {
	table, isTable := setting.(map[string]any)
	if !isTable {
		address, _ := setting.(string)
		return entry{url: address}
	}
	field := func(name string) string {
		text, _ := table[name].(string)
		return text
	}
	return entry{url: field("url"), token: field("token"), username: field("username"), password: field("password"), isTable: true}
}

// folders returns the files that a target reads, the weaker first.
func (s *Settings) folders(target release.Target) []files {
	switch {
	case s.isProjectOnly:
		return []files{s.project}
	case target.IsOld():
		return []files{s.userOfOld, s.project}
	}
	return []files{s.user, s.project}
}

// projectOnly returns the settings that everyone gets who has the project.
func (s *Settings) projectOnly() *Settings {
	shared := *s
	shared.isProjectOnly = true
	return &shared
}

// lookUp returns a variable as Bun will have it when it runs from a shell.
func (s *Settings) lookUp(name string) (string, bool) {
	if text, isSet := os.LookupEnv(name); isSet && !config.IsFromYarnRun(name) {
		return text, true
	}
	text, isSet := s.dotEnv[name]
	return text, isSet
}

// firstVariable returns the value of the first of the variables that has one.
func (s *Settings) firstVariable(names ...string) string {
	for _, name := range names {
		if text, _ := s.lookUp(name); text != "" && !s.isProjectOnly {
			return text
		}
	}
	return ""
}
