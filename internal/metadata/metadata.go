// Package metadata finds what a lockfile does not record about its packages.
package metadata

import (
	"cmp"
	"errors"
	"path/filepath"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/metadata/cache"
	"yarn2bun/internal/metadata/installed"
	"yarn2bun/internal/metadata/registry"
	"yarn2bun/internal/npm/manifest"
	"yarn2bun/internal/stream"
	"yarn2bun/internal/yarn/config"
	"yarn2bun/pkg/model"
)

// Options say where to look, and what to do about a package that is nowhere.
type Options struct {
	// Registry, if set, replaces the project's for packages whose scope has none.
	Registry     string
	Offline      bool
	AllowMissing bool
	// CacheDir is "" for no cache.
	CacheDir  string
	Timeout   time.Duration
	UserAgent string
	// Reveal restores the credentials of a URL from a record.
	Reveal func(string) (string, error)
}

// Finder describes the packages of one project.
type Finder struct {
	Options
	root    string
	dialect model.Dialect
	config  *config.Config
	client  *registry.Client
	local   *installed.Store
	shelves map[string]*cache.Shelf // by source
	// jobs are by the package's Index, once recalling is done.
	jobs      []job
	recalling sync.WaitGroup

	failed            map[failure][]*stream.Package
	hashless, guessed []string
	warnings          diag.Warnings
}

// A failure is one cause for which packages have no metadata.
type failure struct {
	cause, remedy string
	// isFatal means that --allow-missing does not excuse it.
	isFatal bool
}

func (f failure) Error() string { return f.cause }

// New returns a Finder for a stream that has its workspaces. It starts to read the cache, while the caller binds.
func New(s *stream.Stream, c *config.Config, options Options) *Finder {
	root := filepath.FromSlash(s.Begin.Root)
	var dirs []string
	for _, w := range s.Workspaces {
		dirs = append(dirs, filepath.Join(root, w.Path))
	}
	f := &Finder{
		Options: options, root: root, dialect: s.Begin.Dialect, config: c,
		client: registry.New(c, options.Timeout, options.UserAgent), local: installed.New(c.Folders, slices.Clip(dirs)),
		shelves: map[string]*cache.Shelf{}, failed: map[failure][]*stream.Package{},
	}
	all := s.Packages().All
	f.recalling.Go(func() {
		f.jobs = make([]job, len(all))
		for i, p := range all {
			if p.Workspace == nil && p.Meta == nil {
				f.jobs[i] = f.recall(p)
			}
		}
	})
	return f
}

// A job is the search for one package's manifest.
type job struct {
	*stream.Package
	source string       // its registry, if it is from one
	shelf  *cache.Shelf // nil for what is in the project
	remote *registry.Package
	found  *manifest.Package
	err    error
	// isFromSource is false for a manifest from one of Yarn's copies.
	isFromSource bool
}

// Describe returns a meta record for each package, in order. Finish reports those that it marks as missing.
func (f *Finder) Describe(packages []*stream.Package) []*model.Meta {
	f.recalling.Wait()
	var open []*job
	for _, p := range packages {
		j := &f.jobs[p.Index]
		if j.shelf == nil {
			j.found, j.err = f.inProject(p)
		} else if j.found == nil {
			if open = append(open, j); j.source != "" && !f.Offline {
				j.remote = f.client.Want(j.source, j.Name, j.Version)
			}
		}
	}
	bar := newProgress(len(open))
	inParallel(len(open), registry.MaxRequests, func(i int) {
		f.search(open[i])
		bar.step()
	})
	bar.close()
	for _, shelf := range f.shelves {
		shelf.Flush()
	}
	store, metas := make([]model.Meta, len(packages)), make([]*model.Meta, len(packages))
	for i, p := range packages {
		store[i] = f.record(&f.jobs[p.Index])
		metas[i] = &store[i]
	}
	return metas
}

// inParallel calls do for 0 to n-1 on up to workers goroutines.
func inParallel(n, workers int, do func(int)) {
	var next atomic.Int64
	var group sync.WaitGroup
	for range min(n, workers) {
		group.Go(func() {
			for i := int(next.Add(1)) - 1; i < n; i = int(next.Add(1)) - 1 {
				do(i)
			}
		})
	}
	group.Wait()
}

func (f *Finder) fail(j *job) {
	why, ok := errors.AsType[failure](j.err)
	if fault, isRemote := errors.AsType[*registry.Failure](j.err); isRemote {
		why = failure{cause: fault.Cause, remedy: fault.Remedy}
	} else if !ok {
		first := diag.List(j.err)[0]
		why = failure{cause: first.Error(), remedy: first.Remedy}
	}
	f.failed[why] = append(f.failed[why], j.Package)
}

// Finish returns the warnings, and one error for each cause for which metadata is missing.
func (f *Finder) Finish() (diag.Warnings, error) {
	f.recalling.Wait()
	var faults diag.Errors
	for why, packages := range f.failed {
		var ids []string
		for _, p := range packages {
			ids = append(ids, p.ID)
		}
		slices.Sort(ids)
		first := slices.MinFunc(packages, func(a, b *stream.Package) int { return cmp.Compare(a.ID, b.ID) })
		switch {
		case why.isFatal:
			faults = append(faults, diag.Errorf(first.Source(), why.remedy, "%s: %s", diag.Some(ids), why.cause))
		case !f.AllowMissing:
			faults = append(faults, diag.Errorf(first.Source(), why.remedy+"; or accept the loss with --allow-missing", "no metadata for %s: %s", diag.Some(ids), why.cause))
		default:
			f.warnings.Addf(diag.MissingMetadata, first.Source(),
				"no metadata for %s: %s. Unless yarn.lock has them, Bun will link none of their commands, will not know their peers, and will install them on every platform", diag.Some(ids), why.cause)
		}
	}
	if slices.Sort(f.hashless); len(f.hashless) > 0 {
		reason := "neither the lockfile nor what could be read has a hash"
		if f.Offline && f.dialect == model.Berry {
			reason = "Berry keeps no tarball's hash, so hashes are not to be had offline"
		}
		f.warnings.Addf(diag.MissingHash, model.Source{}, "%s; Bun will not verify %s. Convert again with the registry in reach", reason, diag.Some(f.hashless))
	}
	if slices.Sort(f.guessed); len(f.guessed) > 0 {
		f.warnings.Addf(diag.UnverifiedTag, model.Source{}, "GitHub's archive could not be read for %s, so its folder name is derived from the address; if the repository was renamed, Bun 1.2 and 1.3 skip the package", diag.Some(f.guessed))
	}
	slices.SortStableFunc(f.warnings, func(a, b *model.Warning) int {
		return cmp.Or(cmp.Compare(a.ID, b.ID), cmp.Compare(a.Line, b.Line), cmp.Compare(a.Message, b.Message))
	})
	return f.warnings, faults.Err()
}
