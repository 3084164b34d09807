package metadata

import (
	"cmp"
	"errors"
	"io"
	"net/http"
	"os"
	"path/filepath"
	"strings"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/base/secret"
	"yarn2bun/internal/base/textfile"
	"yarn2bun/internal/graph"
	"yarn2bun/internal/metadata/archive"
	"yarn2bun/internal/metadata/cache"
	"yarn2bun/internal/metadata/gitrepo"
	"yarn2bun/internal/metadata/registry"
	"yarn2bun/internal/npm/integrity"
	"yarn2bun/internal/npm/manifest"
	"yarn2bun/internal/npm/npmjs"
	"yarn2bun/internal/npm/specifier"
	"yarn2bun/pkg/model"
)

// archives is the cache's source for all that is not from a registry.
const archives = "archives"

// recall finds a job's shelf, and its manifest if the cache has that. It parses into scratch.
func (f *Finder) recall(j *job, scratch *manifest.Package) {
	if j.IsAtPath() {
		return
	}
	if j.Kind == model.KindRegistry {
		j.source = f.registryOf(j.Package)
	}
	source := cmp.Or(j.source, archives)
	if f.shelves[source] == nil {
		f.shelves[source] = cache.Open(f.CacheDir, source)
	}
	j.shelf = f.shelves[source]
	if text, ok := j.shelf.Get(j.key()); ok && scratch.Parse(text) == nil {
		j.isFromSource = true
		f.conclude(j, scratch, nil)
	}
}

// registryOf returns the registry to ask, or "" if only the tarball can tell. A package
// that the lockfile has from elsewhere is never asked of the default registry.
func (f *Finder) registryOf(p *graph.Package) string {
	configured, isForced := f.config.Registry(), f.Registry != ""
	if scope := specifier.Scope(p.Name); scope != "" && f.config.Route(scope) != nil {
		configured, isForced = f.config.Route(scope).URL, false
	}
	address := p.Entry.Resolved
	if configured != "" && (isForced || isUnder(address, configured, p.Name)) {
		return configured
	}
	tarball, isUsual := specifier.ParseTarballURL(address)
	switch {
	case address == "" || isUsual && npmjs.Is(tarball.Registry):
		return cmp.Or(configured, npmjs.URL())
	case isUsual && tarball.Name == p.Name && !secret.IsHidden(address):
		return tarball.Registry
	}
	return configured
}

// isUnder reports whether an address starts with each of the parts and a slash.
func isUnder(address string, parts ...string) bool {
	for _, part := range parts {
		if !strings.HasPrefix(address, part) || !strings.HasPrefix(address[len(part):], "/") {
			return false
		}
		address = address[len(part)+1:]
	}
	return true
}

// key is the job's place on its shelf. An archive's URL may come to serve other content, so its hash counts too.
func (j *job) key() string {
	if j.source != "" {
		return j.RecordID()
	}
	return j.RecordID() + " " + j.Entry.Resolved + " " + j.Entry.Version + " " + j.Entry.Integrity
}

// search looks beyond the cache. Only what comes from a package's own source is cached.
func (f *Finder) search(j *job) (*manifest.Package, error) {
	if f.Offline {
		if m := f.local.Find(asRecord(j.Entry)); m != nil {
			return m, nil
		}
		return nil, errNotOnThisMachine
	}
	m, err := f.fetch(j)
	if err == nil {
		err = verify(j.Package, m)
	}
	if err != nil {
		return f.fallBack(j, err)
	}
	// Reading back what is cached makes a cold run equal to a warm one.
	m.Tarball = secret.Hide(m.Tarball)
	cached := m.Brief()
	j.shelf.Put(j.key(), cached)
	j.isFromSource = true
	return manifest.ParsePackage(cached)
}

var errNotOnThisMachine = failure{
	cause:  "not in the cache, in Yarn's caches or in node_modules",
	remedy: "run `yarn install` first, or leave out --offline",
}

// fallBack returns Yarn's copy of an archive or repository that could not be read, or else the error.
func (f *Finder) fallBack(j *job, err error) (*manifest.Package, error) {
	if j.Kind == model.KindRegistry || isFatal(err) {
		return nil, err
	}
	if m := f.local.Find(asRecord(j.Entry)); m != nil {
		return m, nil
	}
	return nil, err
}

// verify refuses an archive that is not the one that Yarn locked, since its new hash would vouch for it.
func verify(p *graph.Package, m *manifest.Package) error {
	if p.Kind != model.KindRegistry && integrity.Contradicts(p.Entry.Integrity, m.Hashes) {
		return failure{"the archive has changed since Yarn locked it", "if the change is wanted, delete the entry and run `yarn install`", true}
	}
	return nil
}

func (f *Finder) fetch(j *job) (*manifest.Package, error) {
	switch {
	case j.remote != nil:
		m, err := j.remote.Manifest(j.Version)
		// A registry may still serve the tarball of a version that it no longer lists.
		if fault, ok := errors.AsType[*registry.Failure](err); ok && fault.Status == http.StatusNotFound && j.Entry.Resolved != "" && !f.isPublicElsewhere(j) {
			if m, tarballErr := f.download(j.Entry.Resolved, j.Name); tarballErr == nil {
				return m, nil
			}
		}
		return m, err
	case j.Kind == model.KindGitHub:
		api := strings.TrimSuffix(cmp.Or(os.Getenv("GITHUB_API_URL"), "https://api.github.com"), "/")
		m, err := f.download(api+"/repos/"+j.Entry.Resolved+"/tarball/"+j.Entry.Commit, "")
		if err != nil && os.Getenv("GITHUB_API_URL") == "" { // the API limits anonymous use, and git may have a login
			if m, gitErr := f.clone("https://github.com/"+j.Entry.Resolved+".git", j.Entry.Commit); gitErr == nil {
				return m, nil
			}
		}
		return m, err
	case j.Kind == model.KindGit:
		return f.clone(j.Entry.Resolved, j.Entry.Commit)
	}
	return f.download(j.Entry.Resolved, j.Name)
}

// isPublicElsewhere reports whether the lockfile names the default registry while the project uses another.
func (f *Finder) isPublicElsewhere(j *job) bool {
	tarball, _ := specifier.ParseTarballURL(j.Entry.Resolved)
	return npmjs.Is(tarball.Registry) && !npmjs.Is(j.source)
}

func (f *Finder) download(address, name string) (m *manifest.Package, err error) {
	if address, err = f.Reveal(address); err != nil {
		return nil, err
	}
	err = f.client.Download(address, name, func(body io.Reader) (err error) {
		m, err = archive.ReadTarball(body)
		return err
	})
	return m, err
}

// clones bounds the git processes.
var clones = make(chan struct{}, 4)

func (f *Finder) clone(address, commit string) (*manifest.Package, error) {
	address, err := f.Reveal(address)
	if err != nil {
		return nil, err
	}
	clones <- struct{}{}
	defer func() { <-clones }()
	const slowerThanRequest = 24
	text, err := gitrepo.Manifest(address, commit, f.CacheDir, slowerThanRequest*f.Timeout)
	if err != nil {
		return nil, failure{cause: err.Error(), remedy: "check that `git fetch` reaches the repository, or run `yarn install` first"}
	}
	m, err := manifest.ParseUnpublished(text)
	if err != nil {
		return nil, failure{cause: "its package.json is not valid", remedy: "depend on another commit"}
	}
	return m, nil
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
