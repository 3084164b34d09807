// Package config reads the settings of npm, Yarn v1, Berry and Bun that bear on a conversion.
package config

import (
	"errors"
	"os"
	"path/filepath"
	"slices"

	"yarn2bun/internal/base/limit"
	"yarn2bun/internal/base/textfile"
	"yarn2bun/pkg/model"
)

// Config is the merged settings. Files nearer to the project win, the
// environment wins over files, and the project's own Yarn wins over other tools.
type Config struct {
	// Routes say which registry has which packages. The first that matches applies.
	Routes []Route
	Logins []Login
	Network
	Folders
	Berry Berry
	Bun   Bun

	dialect model.Dialect
	classic classic
	berry   section
}

// Network says how to reach a registry.
type Network struct {
	Proxy, HTTPSProxy, NoProxy string
	// CAFiles and CA hold further certificate authorities, as PEM.
	CAFiles  []string
	CA       string
	Insecure bool
}

// An origin is where a setting comes from.
type origin struct {
	model.Source
	dir       string // of the file, for relative paths
	inProject bool
	bunReads  bool
	isNpm     bool
}

func (o origin) path(value string) string {
	if home, err := os.UserHomeDir(); err == nil && len(value) > 1 && value[:2] == "~/" {
		return filepath.Join(home, value[2:])
	} else if value == "" || filepath.IsAbs(value) {
		return value
	}
	return filepath.Join(o.dir, value)
}

// Load reads the settings for the project in root. registry, if set, outranks theirs for all packages.
func Load(root string, dialect model.Dialect, registry string) (*Config, error) {
	root, err := filepath.Abs(root)
	if err != nil {
		return nil, err
	}
	classic, err := loadClassic(root)
	if err != nil {
		return nil, err
	}
	berry, err := loadBerry(root)
	if err != nil && dialect == model.Berry {
		return nil, err
	}
	c := &Config{dialect: dialect, classic: classic, berry: berry}
	if c.Bun, err = loadBun(root); err != nil {
		return nil, err
	}
	if dialect == model.Berry {
		c.Berry, c.Folders = berry.project(), berry.folders(root, thisMachine())
		if err := c.Berry.checkText(); err != nil {
			return nil, err
		}
		berry.apply(c)
		classic.apply(c)
	} else {
		c.Folders = classic.folders(thisMachine())
		classic.apply(c)
		berry.apply(c)
	}
	if registry != "" {
		all := c.Routes
		c.Routes = nil
		c.addRoute("", value{text: registry, origin: origin{Source: model.Source{File: "--registry"}}})
		c.Routes = append(c.Routes, all...)
	}
	return c, c.checkRoutes()
}

// eachFile calls read with each file of the name in root, its parents and the home folder, nearest first.
func eachFile(root, name string, read func(text string, from origin) error) error {
	var dirs []string
	for dir := root; !slices.Contains(dirs, dir); dir = filepath.Dir(dir) {
		dirs = append(dirs, dir)
	}
	home, err := os.UserHomeDir()
	if err == nil && !slices.Contains(dirs, home) {
		dirs = append(dirs, home)
	}
	for _, dir := range dirs {
		path := filepath.Join(dir, name)
		from := origin{Source: model.Source{File: path}, dir: dir, inProject: dir == root, bunReads: name == ".npmrc" && (dir == root || dir == home)}
		if dir == home && dir != root {
			from.File = "~/" + name
		} else if relative, err := filepath.Rel(root, path); err == nil {
			from.File = filepath.ToSlash(relative)
		}
		if err := readFile(path, from, read); err != nil {
			return err
		}
	}
	return nil
}

// readFile passes the text of a settings file to read, unless there is none.
// Bytes that are not UTF-8 matter only in a value that we use.
func readFile(path string, from origin, read func(text string, from origin) error) error {
	text, err := textfile.ReadFileLenient(path, from.File, limit.Manifest)
	if errors.Is(err, textfile.ErrAbsent) {
		return nil
	} else if err != nil {
		return err
	}
	return read(text, from)
}
