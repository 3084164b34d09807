package metadata

import (
	"sync"

	"yarn2bun/internal/metadata/cache"
)

// Contents reads files out of packages, and keeps what was derived from them between runs.
type Contents struct {
	Options
	shelf func() *cache.Shelf
}

// NewContents returns a Contents that opens nothing until it is asked.
func NewContents(options Options) *Contents {
	return &Contents{
		Options: options,
		shelf:   sync.OnceValue(func() *cache.Shelf { return cache.Open(options.CacheDir, "patches") }),
	}
}

// Recall returns what an earlier run remembered under the key.
func (c *Contents) Recall(key string) (value string, ok bool) { return c.shelf().Get(key) }

// Remember keeps a value of one line for later runs.
func (c *Contents) Remember(key, value string) {
	c.shelf().Put(key, value)
	c.shelf().Flush()
}
