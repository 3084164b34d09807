// Package remote fetches a locked package's manifest or archive from where Yarn had it: a registry, a URL or a repository.
package remote

import (
	"io"
	"net/http"
	"time"

	"yarn2bun/internal/base/addr"
	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/base/secret"
	"yarn2bun/internal/graph"
	"yarn2bun/internal/metadata/archive"
	"yarn2bun/internal/metadata/gitrepo"
	"yarn2bun/internal/metadata/registry"
	"yarn2bun/internal/npm/manifest"
	"yarn2bun/internal/npm/npmjs"
	"yarn2bun/internal/npm/specifier"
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
	return func() (*manifest.Package, error) { return f.FromArchive(e) }
}

// fromRegistry falls back on the tarball, which is all that Yarn needs of a locked package.
func (f *Fetcher) fromRegistry(e *graph.Entry, source string, listed *registry.Package) (*manifest.Package, error) {
	m, err := listed.Manifest(e.Version)
	switch status := registry.StatusOf(err); {
	case err == nil && f.mayBeNamesake(e, m), err == nil && m.Hashes == "" && e.Integrity == "":
		if packed, err := f.FromArchive(e); err == nil {
			packed.Tarball = m.Tarball
			return packed, nil
		}
	case err == nil:
	case status == http.StatusNotFound, f.hasOwnAddress(e, source) && status != 0, f.isOnAnotherHost(e):
		if packed, err := f.FromArchive(e); err == nil {
			return packed, nil
		}
	}
	return m, err
}

// FromArchive returns the package.json in the archive at ArchiveURL.
func (f *Fetcher) FromArchive(e *graph.Entry) (m *manifest.Package, err error) {
	err = f.Download(e, func(body io.Reader) (err error) {
		if m, err = archive.ReadTarball(body); err == nil {
			m.Certainty = manifest.Whole
		}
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

// fromGitHub falls back on git, and finds out whether the repository is private.
func (f *Fetcher) fromGitHub(e *graph.Entry) (*manifest.Package, error) {
	m, apiErr := f.FromArchive(e)
	if apiErr != nil {
		if !registry.GitMayHelp(apiErr) {
			return nil, apiErr
		}
		var gitErr error
		if m, gitErr = f.clone(e, "https://github.com/"+e.Resolved+".git"); gitErr != nil {
			return nil, apiErr
		}
	}
	var isKnown bool
	if m.IsPrivate, isKnown = f.client.IsPrivateOnGitHub(f.ArchiveURL(e), e.Name, apiErr); !isKnown {
		m.Certainty = manifest.Unknown
	}
	return m, nil
}

func (f *Fetcher) clone(e *graph.Entry, address string) (*manifest.Package, error) {
	address, err := f.Reveal(address)
	if err != nil {
		return nil, err
	}
	f.clones <- struct{}{}
	defer func() { <-f.clones }()
	if f.OnWait != nil {
		notice := time.AfterFunc(registry.NoticeAfter, func() { f.OnWait(addr.Parse(address).Host, e.Name) })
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
	m.Certainty = manifest.Whole
	return m, nil
}

// IsComplete reports whether a manifest has all that its entry needs. Only then may it be cached, or taken from the cache.
// What git says of a public GitHub repository lacks the archive's hash, and a later run may be able to get that.
func IsComplete(e *graph.Entry, m *manifest.Package) bool {
	return e.Kind == model.KindGit || m.IsPrivate || m.Hashes != "" || e.Integrity != ""
}

// Tidy takes out of a manifest what is private or goes without saying, before that is cached.
func (f *Fetcher) Tidy(e *graph.Entry, m *manifest.Package) {
	if e.Kind == model.KindRegistry {
		m.Name = ""
		if m.Tarball == specifier.TarballURL(f.Registry(e), e.Name, e.Version) {
			m.Tarball = ""
		}
	}
	m.Tarball = secret.Hide(f.config.Conceal(m.Tarball, e.Name))
}

// IsCertain reports whether a manifest's silence can be trusted. source is the entry's Registry.
func IsCertain(e *graph.Entry, source string, m *manifest.Package) bool {
	return m.Certainty == manifest.Whole || e.Kind != model.KindGitHub && (source == "" || npmjs.Is(source))
}
