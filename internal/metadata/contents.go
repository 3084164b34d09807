package metadata

import (
	"errors"
	"fmt"
	"io"
	"net/http"
	"path/filepath"
	"strconv"
	"strings"
	"sync"
	"time"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/base/textfile"
	"yarn2bun/internal/graph"
	"yarn2bun/internal/metadata/archive"
	"yarn2bun/internal/metadata/cache"
	"yarn2bun/internal/metadata/installed"
	"yarn2bun/internal/metadata/registry"
	"yarn2bun/internal/npm/integrity"
	"yarn2bun/internal/npm/patch"
	"yarn2bun/internal/yarn/config"
	"yarn2bun/pkg/model"
)

// Contents reads files out of packages, and keeps what was derived from them between runs.
// It is safe for concurrent use.
type Contents struct {
	root   string
	shelf  func() *cache.Shelf
	finder func() (*Finder, error)
}

// NewContents returns the Contents of the project in root. It opens nothing, and loads no settings, until it is asked.
func NewContents(root string, settings func() (*config.Config, error), options Options) *Contents {
	return &Contents{
		root:  root,
		shelf: sync.OnceValue(func() *cache.Shelf { return cache.Open(options.CacheDir, "patches") }),
		finder: sync.OnceValues(func() (*Finder, error) {
			c, err := settings()
			if err != nil {
				return nil, err
			}
			return &Finder{Options: options, remote: newFetcher(c, options), local: installed.New(c.Folders, []string{root})}, nil
		}),
	}
}

// Recall returns what an earlier run remembered under the key.
func (c *Contents) Recall(key string) (value string, ok bool) { return c.shelf().Get(key) }

// Remember keeps a value of one line for later runs.
func (c *Contents) Remember(key, value string) {
	c.shelf().Put(key, value)
	c.shelf().Flush()
}

// Files returns those of the wanted files that a package has, as it was published.
// An error does not name the package, so that equal causes can be grouped.
func (c *Contents) Files(p *graph.Package, wanted []string) (patch.Files, error) {
	if p.Kind == model.KindLocalTarball {
		path := filepath.FromSlash(p.Entry.Resolved)
		if !filepath.IsAbs(path) {
			path = filepath.Join(c.root, path)
		}
		return readLocal(p, path, wanted)
	}
	f, err := c.finder()
	if err != nil {
		return nil, err
	}
	err = errors.New("the archive is not in Yarn's caches")
	if address := f.remote.ArchiveURL(p.Entry); address != "" && !f.Offline {
		var files patch.Files
		if files, err = c.download(f, p, address, wanted); err == nil {
			return files, nil
		}
	}
	for _, path := range f.local.Archives(p.Entry) {
		if files, localErr := readLocal(p, path, wanted); localErr == nil {
			return files, nil
		}
	}
	return nil, err
}

// absenceLasts is how long we believe a host that has no such archive. Some registries serve metadata alone, and
// would otherwise be asked on every run.
const absenceLasts = time.Hour

func (c *Contents) download(f *Finder, p *graph.Package, address string, wanted []string) (files patch.Files, err error) {
	absenceKey := "absent " + address
	if note, ok := c.Recall(absenceKey); ok {
		seconds, cause, _ := strings.Cut(note, " ")
		if since, _ := strconv.ParseInt(seconds, 10, 64); time.Since(time.Unix(since, 0)).Abs() < absenceLasts {
			return nil, errors.New(cause)
		}
	}
	var hashes string
	err = f.remote.Download(p.Entry, func(body io.Reader) (err error) {
		files, hashes, err = archive.TarballFiles(body, wanted)
		return err
	})
	if fault, ok := errors.AsType[*registry.Failure](err); ok && fault.Status == http.StatusNotFound {
		c.Remember(absenceKey, fmt.Sprint(time.Now().Unix(), " ", fault.Cause))
	}
	if err != nil {
		return nil, err
	}
	return files, checkHashes(p, hashes)
}

func readLocal(p *graph.Package, path string, wanted []string) (patch.Files, error) {
	if strings.HasSuffix(path, ".zip") {
		return archive.ZipFiles(path, p.Entry.Name, wanted)
	}
	file, err := textfile.Open(path)
	if err != nil {
		return nil, errors.New(diag.Reason(err))
	}
	defer file.Close()
	files, hashes, err := archive.TarballFiles(file, wanted)
	if err != nil {
		return nil, fmt.Errorf("the archive is %w", err)
	}
	return files, checkHashes(p, hashes)
}

// checkHashes refuses an archive other than the one that bun.lock will name.
func checkHashes(p *graph.Package, hashes string) error {
	locked := p.Entry.Integrity
	if locked == "" && p.Meta != nil {
		locked = p.Meta.Integrity
	}
	if integrity.Contradicts(locked, hashes) {
		return errors.New("the archive does not have the locked hash")
	}
	return nil
}
