// Package metadata finds what a lockfile does not record about its packages.
package metadata

import (
	"path/filepath"
	"slices"
	"time"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/base/parallel"
	"yarn2bun/internal/graph"
	"yarn2bun/internal/metadata/cache"
	"yarn2bun/internal/metadata/installed"
	"yarn2bun/internal/metadata/registry"
	"yarn2bun/internal/metadata/remote"
	"yarn2bun/internal/npm/manifest"
	"yarn2bun/internal/yarn/config"
)

// Options say where to look, and what to do about a package that is nowhere.
type Options struct {
	// Registry, if set, replaces the project's for packages whose scope has none.
	Registry     string
	Offline      bool
	AllowMissing bool
	// CacheDir is "" for no cache.
	CacheDir string
	// Timeout is 0 for Yarn's.
	Timeout   time.Duration
	UserAgent string
	// Command is the name under which a wait is reported on stderr.
	Command string
	// Reveal restores what a record hides of a URL.
	Reveal func(string) (string, error)
}

// Finder describes the packages of one project.
type Finder struct {
	Options
	root    string
	graph   *graph.Graph
	remote  *remote.Fetcher
	local   *installed.Store
	shelves *cache.Shelves
	// jobs are by package, and are complete once recall returns.
	jobs   []job
	recall func()

	failed map[failure][]*graph.Package
	// hashless and untagged have the ids of the packages that lack a hash, and the folder name of GitHub's archive.
	hashless, untagged []string
	// onlyListed has the ids of those whose document could not be completed.
	onlyListed []string
	warnings   diag.Warnings
}

// New returns a Finder for the project in root. It starts to read the cache, while the caller binds.
func New(g *graph.Graph, root string, c *config.Config, options Options) *Finder {
	var dirs []string
	for _, w := range g.Workspaces {
		dirs = append(dirs, filepath.Join(root, w.Path))
	}
	f := &Finder{
		Options: options,
		graph:   g,
		root:    root,
		remote:  newFetcher(c, options),
		local:   installed.New(c.Folders, slices.Clip(dirs)),
		shelves: cache.NewShelves(options.CacheDir),
		failed:  map[failure][]*graph.Package{},
	}
	f.startRecalling()
	return f
}

func newFetcher(c *config.Config, o Options) *remote.Fetcher {
	requests := registry.Options{Timeout: o.Timeout, UserAgent: o.UserAgent, OnWait: newWaitNotices(o.Command).tell}
	return remote.New(c, remote.Options{Options: requests, Scratch: o.CacheDir, Reveal: o.Reveal})
}

// A job is the search for one package's manifest.
type job struct {
	*graph.Package
	shelf *cache.Shelf // nil for what is in the project
	err   error
	// uncertain is a manifest from the cache that may have left something out, or nil.
	uncertain *manifest.Package

	// meta and the next two fields come from the manifest, once that is found.
	meta *graph.Meta
	// hasOtherHash means that the registry contradicts the entry's hash.
	hasOtherHash   bool
	hasBuildScript bool
	// isFromSource is false for a manifest from one of Yarn's copies.
	isFromSource bool
	// isOnlyListed means that all we have is an item in a registry's list of versions.
	isOnlyListed bool
}

func (j *job) isFound() bool { return j.meta != nil }

// startRecalling starts a job for each package that has no metadata, whether or not binding will reach it.
func (f *Finder) startRecalling() {
	const batch = 128
	packages := f.graph.Packages
	f.jobs = make([]job, len(packages))
	f.recall = parallel.Ahead((len(packages)+batch-1)/batch, func(n int) {
		var scratch manifest.Package
		for i := n * batch; i < min((n+1)*batch, len(packages)); i++ {
			if p := &packages[i]; p.Workspace == nil && p.Meta == nil {
				f.jobs[i].Package = p
				f.lookInCache(&f.jobs[i], &scratch)
			}
		}
	})
}

// Close releases the cache's files.
func (f *Finder) Close() {
	f.recall()
	f.shelves.Close()
}

// Describe gives each of the packages its metadata. Finish reports those that it marks as missing.
func (f *Finder) Describe(packages []*graph.Package) {
	f.recall()
	var open []*job
	for _, p := range packages {
		switch j := &f.jobs[p.ID.Index()]; {
		case j.shelf == nil:
			m, err := f.inProject(p)
			f.conclude(j, m, err)
		case !j.isFound():
			open = append(open, j)
		}
	}
	f.searchAll(open)
	for _, p := range packages {
		j := &f.jobs[p.ID.Index()]
		f.complete(j)
		f.graph.Describe(p, j.meta)
	}
}

// searchAll looks beyond the cache, for many packages at once.
func (f *Finder) searchAll(jobs []*job) {
	if len(jobs) == 0 {
		return
	}
	fetches := make([]remote.Fetch, len(jobs))
	for i, j := range jobs {
		fetches[i] = f.remote.Prepare(j.Entry)
	}
	bar := newProgress(len(jobs))
	parallel.EachOn(f.remote.Concurrency(), len(jobs), func(i int) {
		m, err := f.search(jobs[i], fetches[i])
		f.conclude(jobs[i], m, err)
		bar.step()
	})
	bar.close()
	f.shelves.Flush()
}
