package config

import (
	"cmp"
	"os"
	"path/filepath"
	"runtime"
	"strconv"

	"yarn2bun/pkg/model"
)

// Folders are where the project's own Yarn keeps packages.
type Folders struct {
	Dialect model.Dialect
	Caches  []string
	// Mirror is the offline mirror of Yarn v1.
	Mirror string
}

// A machine is what Yarn's default folders depend on, apart from variables.
type machine struct {
	os, home string
	uid      int
}

func thisMachine() machine {
	home, _ := os.UserHomeDir()
	return machine{os: runtime.GOOS, home: home, uid: os.Getuid()}
}

// v1Home returns the folder that Yarn v1 takes for the user's. It gives root one that others can read.
func (m machine) v1Home() string {
	if m.uid == 0 && os.Getenv("FAKEROOTKEY") == "" {
		return "/usr/local/share"
	}
	return m.home
}

func (m machine) localAppData() string {
	return cmp.Or(os.Getenv("LOCALAPPDATA"), filepath.Join(m.home, "AppData", "Local"))
}

// v1Caches returns the folders of which Yarn v1 takes the first that it can write, unless cache-folder is set.
func (m machine) v1Caches() []string {
	var usual string
	switch {
	case m.os == "windows":
		usual = filepath.Join(m.localAppData(), "Yarn", "Cache")
	case os.Getenv("XDG_CACHE_HOME") != "":
		usual = filepath.Join(os.Getenv("XDG_CACHE_HOME"), "yarn")
	case m.os == "darwin":
		usual = filepath.Join(m.v1Home(), "Library", "Caches", "Yarn")
	default:
		usual = filepath.Join(m.v1Home(), ".cache", "yarn")
	}
	temporary := filepath.Join(os.TempDir(), ".yarn-cache")
	return []string{usual, temporary + "-" + strconv.Itoa(m.uid), temporary}
}

// berryGlobalFolder returns the default of globalFolder.
func (m machine) berryGlobalFolder() string {
	switch {
	case m.os == "windows":
		return filepath.Join(m.localAppData(), "Yarn", "Berry")
	case os.Getenv("XDG_DATA_HOME") != "":
		return filepath.Join(os.Getenv("XDG_DATA_HOME"), "yarn", "berry")
	}
	return filepath.Join(m.home, ".yarn", "berry")
}
