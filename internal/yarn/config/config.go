// Package config reads the settings of a project's own Yarn.
//
// Yarn v1 and Berry share no file and few rules, so each has a reader that follows its own Yarn: the files v1*.go and
// berry*.go. Both answer the same questions: which registry has a package, which login goes with a request, and how
// to reach a host. What Bun will make of the same project is the matter of the package bunconfig.
package config

import (
	"path/filepath"
	"time"

	"yarn2bun/internal/base/addr"
	"yarn2bun/pkg/model"
)

// Config is the settings of one project. It is safe for concurrent use.
type Config struct {
	// Routes say which registry has which packages. The first is the general one, and the scopes follow by name.
	Routes []*Route
	Patience
	Folders
	// Berry is empty for Yarn v1.
	Berry Berry

	files       finder
	reader      reader
	relocations Relocations
}

// A reader knows the rules of one dialect.
type reader interface {
	// routes returns the general registry, and then those of the scopes.
	routes() []*Route
	// login returns what Yarn sends with a request about the named package, which belongs to the route.
	login(route *Route, u addr.Address, name string) *Login
	network(u addr.Address) Network
	patience() Patience
	folders(m machine) Folders
	setting(keys []string) (Setting, bool)
}

// Patience is how Yarn treats a slow registry.
type Patience struct {
	// Timeout is how long a request may be silent.
	Timeout time.Duration
	// Concurrency is the most requests at a time, and Retries the most repeats of one. Each is 0 unless it is set.
	Concurrency, Retries int
	// UsualConcurrency is what this Yarn sends at a time by default.
	UsualConcurrency int
}

// Options are what the lockfile and the command line add to a project's settings.
type Options struct {
	Dialect model.Dialect
	// LockfileFormat tells Yarn 2 and 3 from Yarn 4. It is 0 if it is not known.
	LockfileFormat int
	// Registry, if set, replaces the project's for packages whose scope has none.
	Registry    string
	Relocations Relocations
}

// Read reads the settings for the project in root.
func Read(root string, options Options) (*Config, error) {
	root, err := filepath.Abs(root)
	if err != nil {
		return nil, err
	}
	m := thisMachine()
	c := &Config{files: newFinder(root, m.home), relocations: options.Relocations}
	if options.Dialect == model.Berry {
		b, err := loadBerry(c.files, options.LockfileFormat)
		if err != nil {
			return nil, err
		}
		c.reader, c.Berry = b, b.project()
		if err := c.Berry.checkText(); err != nil {
			return nil, err
		}
	} else if c.reader, err = loadV1(c.files, m); err != nil {
		return nil, err
	}
	c.Patience, c.Folders = c.reader.patience(), c.reader.folders(m)
	if err := c.setRoutes(c.reader.routes(), options.Registry); err != nil {
		return nil, err
	}
	return c, nil
}
