// Package remote fetches a locked package's manifest or archive from where Yarn had it: a registry, a URL or a repository.
package remote

import (
	"io"
	"net/http"
	"time"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/base/secret"
	"yarn2bun/internal/graph"
	"yarn2bun/internal/metadata/archive"
	"yarn2bun/internal/metadata/gitrepo"
	"yarn2bun/internal/metadata/registry"
	"yarn2bun/internal/npm/manifest"
	"yarn2bun/internal/yarn/config"
	"yarn2bun/pkg/model"
)

// Options say how to fetch.
type Options struct {
	registry.Options
	// Scratch is a folder for git's clones, or "".
	Scratch string
	// Reveal restores what a record hides of an address.
	Reveal func(string) (string, error)
}

// Fetcher is safe for concurrent use. It touches the network only when it is asked to fetch.
type Fetcher struct {
	Options
	config *config.Config
	client *registry.Client
	// clones bounds the git processes.
	clones chan struct{}
}

// New returns a Fetcher for a project's settings.
func New(c *config.Config, options Options) *Fetcher {
	const mostClones = 4
	return &Fetcher{Options: options, config: c, client: registry.New(c, options.Options), clones: make(chan struct{}, mostClones)}
}

// Concurrency returns how many fetches may run at a time.
func (f *Fetcher) Concurrency() int { return f.client.Concurrency() }

// A Fetch gets one package's manifest.
type Fetch func() (*manifest.Package, error)

// Prepare returns the Fetch for an entry. Prepare all before running any, so that versions of one name can share a request.
func (f *Fetcher) Prepare(e *graph.Entry) Fetch {
	source := f.Registry(e)
	switch {
	case source != "":
		listed := f.client.Want(source, e.Name, e.Version)
		return func() (*manifest.Package, error) { return f.fromRegistry(e, source, listed) }
	case e.Kind == model.KindGitHub:
		return func() (*manifest.Package, error) { return f.fromGitHub(e) }
	case e.Kind == model.KindGit:
		return func() (*manifest.Package, error) { return f.clone(e, e.Resolved) }
	}
	return func() (*manifest.Package, error) { return f.fromArchive(e) }
}

// fromRegistry falls back on the tarball, which is all that Yarn needs of a locked package.
func (f *Fetcher) fromRegistry(e *graph.Entry, source string, listed *registry.Package) (*manifest.Package, error) {
	m, err := listed.Manifest(e.Version)
	switch status := registry.StatusOf(err); {
	case err == nil && f.mayBeNamesake(e, m), err == nil && m.Hashes == "" && e.Integrity == "":
		if packed, err := f.fromArchive(e); err == nil {
			packed.Tarball = m.Tarball
			return packed, nil
		}
	case err == nil:
	case status == http.StatusNotFound, f.hasOwnAddress(e, source) && status != 0, f.isOnAnotherHost(e):
		if packed, err := f.fromArchive(e); err == nil {
			return packed, nil
		}
	}
	return m, err
}

func (f *Fetcher) fromArchive(e *graph.Entry) (m *manifest.Package, err error) {
	err = f.Download(e, func(body io.Reader) (err error) {
		m, err = archive.ReadTarball(body)
		return err
	})
	return m, err
}

// Download passes the archive at ArchiveURL to read, which runs again for each attempt.
func (f *Fetcher) Download(e *graph.Entry, read func(io.Reader) error) error {
	address, err := f.Reveal(f.ArchiveURL(e))
	if err != nil {
		return err
	}
	if e.Kind == model.KindGitHub {
		return f.client.DownloadFromGitHub(address, e.Name, read)
	}
	return f.client.Download(address, e.Name, read)
}

func (f *Fetcher) fromGitHub(e *graph.Entry) (*manifest.Package, error) {
	m, err := f.fromArchive(e)
	if err != nil && registry.GitMayHelp(err) {
		if m, gitErr := f.clone(e, "https://github.com/"+e.Resolved+".git"); gitErr == nil {
			return m, nil
		}
	}
	return m, err
}

func (f *Fetcher) clone(e *graph.Entry, address string) (*manifest.Package, error) {
	address, err := f.Reveal(address)
	if err != nil {
		return nil, err
	}
	f.clones <- struct{}{}
	defer func() { <-f.clones }()
	if f.OnWait != nil {
		notice := time.AfterFunc(registry.NoticeAfter, func() { f.OnWait(hostOf(address), e.Name) })
		defer notice.Stop()
	}
	const slowerThanRequest = 24
	text, err := gitrepo.Manifest(address, e.Commit, f.Scratch, slowerThanRequest*f.client.Timeout)
	if err != nil {
		const remedy = "check that `git fetch` reaches the repository without a prompt, or run `yarn install` first"
		return nil, &diag.Error{Cause: err.Error(), Remedy: remedy}
	}
	m, err := manifest.ParseUnpublished(text)
	if err != nil {
		return nil, &diag.Error{Cause: "its package.json is not valid", Remedy: "depend on another commit"}
	}
	return m, nil
}

// IsComplete reports whether a manifest has all that its entry needs. Only then may it be cached, or taken from the cache.
// What git says of a GitHub repository lacks the archive's hash, and a later run may be able to get that.
func IsComplete(e *graph.Entry, m *manifest.Package) bool {
	return e.Kind == model.KindGit || m.Hashes != "" || e.Integrity != ""
}

// Conceal takes what is private out of a manifest, before that is cached.
func (f *Fetcher) Conceal(e *graph.Entry, m *manifest.Package) {
	m.Tarball = secret.Hide(f.config.Conceal(m.Tarball, e.Name))
}
