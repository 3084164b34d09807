package metadata

import (
	"cmp"
	"errors"
	"net/http"
	"path/filepath"
	"strings"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/base/textfile"
	"yarn2bun/internal/graph"
	"yarn2bun/internal/metadata/archive"
	"yarn2bun/internal/metadata/registry"
	"yarn2bun/internal/metadata/remote"
	"yarn2bun/internal/npm/integrity"
	"yarn2bun/internal/npm/manifest"
	"yarn2bun/pkg/model"
)

// archives is the cache's source for all that is not from a registry.
const archives = "archives"

// lookInCache finds a job's shelf, and its manifest if the cache has that. It parses into scratch.
func (f *Finder) lookInCache(j *job, scratch *manifest.Package) {
	if j.IsAtPath() {
		return
	}
	source := f.remote.Registry(j.Entry)
	j.shelf = f.shelves.Of(cmp.Or(source, archives))
	text, isCached := j.shelf.Get(f.remote.CacheKey(j.Entry, source))
	// Earlier releases cached a manifest without its hash too.
	switch {
	case !isCached || scratch.Parse(text) != nil || !f.Offline && !remote.IsComplete(j.Entry, scratch):
	case remote.IsCertain(j.Entry, source, scratch):
		j.isFromSource = true
		f.conclude(j, scratch, nil)
	default:
		j.uncertain = new(*scratch)
	}
}

// search looks beyond what the cache is certain of.
func (f *Finder) search(j *job, fetch remote.Fetch) (*manifest.Package, error) {
	if j.uncertain != nil && (f.fillFromCopy(j, j.uncertain) || f.Offline) {
		j.isFromSource = true
		return j.uncertain, nil
	}
	if f.Offline {
		if m := f.local.Find(j.Entry); m != nil {
			return m, nil
		}
		return nil, errNotOnThisMachine
	}
	m, err := fetch()
	if err == nil {
		err = verify(j.Package, m)
	}
	if err != nil {
		return f.fallBack(j, err)
	}
	j.isFromSource = true
	source := f.remote.Registry(j.Entry)
	if m, err = f.keep(j, m); err != nil || source == "" || remote.IsCertain(j.Entry, source, m) || f.fillFromCopy(j, m) {
		return m, err
	}
	f.fillFromTarball(j, m)
	return f.keep(j, m)
}

// keep caches what has come from a package's own source, and returns it as a later run will read it.
func (f *Finder) keep(j *job, m *manifest.Package) (*manifest.Package, error) {
	f.remote.Tidy(j.Entry, m)
	brief, key := m.Brief(), f.remote.CacheKey(j.Entry, f.remote.Registry(j.Entry))
	if old, _ := j.shelf.Get(key); old != brief && remote.IsComplete(j.Entry, m) {
		j.shelf.Put(key, brief)
	}
	return manifest.ParsePackage(brief)
}

// fillFromCopy completes a registry's document from Yarn's copy of the package, and reports whether there is one.
// The result is not cached, since one project's files must not speak for another's.
func (f *Finder) fillFromCopy(j *job, m *manifest.Package) bool {
	if j.Kind != model.KindRegistry {
		return false
	}
	own := f.local.Find(j.Entry)
	if own != nil {
		m.FillFrom(own)
		m.Certainty = manifest.Whole
	}
	return own != nil
}

// fillFromTarball completes a registry's document from the package's tarball. If there is none, nothing is left to find out.
func (f *Finder) fillFromTarball(j *job, m *manifest.Package) {
	own, err := f.remote.FromArchive(j.Entry)
	switch {
	case registry.StatusOf(err) == http.StatusNotFound:
		m.Certainty = manifest.Whole
	case err == nil && !integrity.Contradicts(cmp.Or(j.Entry.Integrity, integrity.Strongest(m.Hashes)), own.Hashes):
		m.FillFrom(own)
		m.Certainty = manifest.Whole
	}
}

var errNotOnThisMachine = failure{
	cause:  "not in the cache, in Yarn's caches or in node_modules",
	remedy: "run `yarn install` first, or leave out --offline",
}

// fallBack returns what there is of a package that could not be fetched: what the cache has, or Yarn's copy of an
// archive or repository. Otherwise it returns the error.
func (f *Finder) fallBack(j *job, err error) (*manifest.Package, error) {
	switch {
	case isFatal(err):
	case j.uncertain != nil:
		j.isFromSource = true
		return j.uncertain, nil
	case j.Kind != model.KindRegistry:
		if m := f.local.Find(j.Entry); m != nil {
			return m, nil
		}
	}
	return nil, err
}

// verify refuses an archive that is not the one that Yarn locked, since its new hash would vouch for it.
func verify(p *graph.Package, m *manifest.Package) error {
	if p.Kind != model.KindRegistry && integrity.Contradicts(p.Entry.Integrity, m.Hashes) {
		const remedy = "if the change is wanted, delete the entry and run `yarn install`"
		return failure{cause: "the archive has changed since Yarn locked it", remedy: remedy, isFatal: true}
	}
	return nil
}

// inProject reads a folder, a link's target or a local tarball.
func (f *Finder) inProject(p *graph.Package) (*manifest.Package, error) {
	path := filepath.FromSlash(p.Entry.Resolved)
	if !filepath.IsAbs(path) {
		path = filepath.Join(f.root, path)
	}
	if p.Kind == model.KindLocalTarball {
		m, err := archive.ReadTarballFile(path)
		if err != nil {
			return nil, failure{cause: p.Entry.Resolved + ": " + diag.Reason(err), remedy: "restore the file"}
		}
		return m, verify(p, m)
	}
	file := p.Entry.Resolved + "/package.json"
	m, err := manifest.ReadProject(filepath.Join(path, "package.json"), file)
	switch {
	case errors.Is(err, textfile.ErrAbsent) && p.Kind == model.KindLink:
		return &manifest.Package{}, nil
	case errors.Is(err, textfile.ErrAbsent):
		return nil, failure{cause: file + ": " + err.Error(), remedy: "restore the folder"}
	case err != nil:
		return nil, err
	case f.isBerry() && strings.HasPrefix(p.RecordID(), p.Entry.Name+"@link:"): // Berry takes nothing from a link's manifest
		return &manifest.Package{Name: m.Name}, nil
	}
	return &m.Package, nil
}
