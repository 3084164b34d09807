package metadata

import (
	"slices"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/graph"
	"yarn2bun/internal/metadata/remote"
	"yarn2bun/internal/npm/integrity"
	"yarn2bun/internal/npm/manifest"
	"yarn2bun/internal/npm/specifier"
	"yarn2bun/pkg/model"
)

const (
	builtByYarn = "%s has a prepare or prepack script, which Yarn runs with its devDependencies and Bun does not; " +
		"check that the repository has the built files"
	otherHash = "the hash of %s differs from that at %s; bun.lock keeps the lockfile's, " +
		"so an install from there will fail. Find out which is right"
)

func (f *Finder) isBerry() bool { return f.graph.Dialect == model.Berry }

// conclude ends a job's search with an error, or takes from the manifest what the lockfile does not say.
// It changes nothing but the job, and does not keep m.
func (f *Finder) conclude(j *job, m *manifest.Package, err error) {
	if j.err = err; err != nil {
		return
	}
	fields := m.Manifest
	switch {
	case j.Dir() == "":
		fields.Dependencies, fields.OptionalDependencies = nil, nil
	case f.isBerry(): // It locks a folder's dependencies, except for a regular one whose name is optional too.
		isLocked := func(dep model.Pair) bool {
			_, isOptional := m.OptionalDependencies.Get(dep.Name)
			return !isOptional
		}
		fields.Dependencies, fields.OptionalDependencies = slices.DeleteFunc(slices.Clone(m.Dependencies), isLocked), nil
	}
	if j.Kind != model.KindFolder {
		fields.DevDependencies = nil
	}
	meta := graph.Meta{Manifest: graph.KeepManifest(&fields), DependsOnNodeGyp: f.isBerry() && m.DependsOn("node-gyp")}
	if j.Dir() != "" {
		meta.Comments = m.Comments
	}
	if j.Kind != model.KindRegistry && specifier.ValidName(m.Name) {
		meta.Name = m.Name
	}
	switch j.Kind {
	case model.KindRegistry:
		meta.Tarball = f.remote.Tarball(j.Entry, m)
		if j.Entry.Integrity == "" {
			meta.Integrity = integrity.Strongest(m.Hashes)
		}
		j.hasOtherHash = integrity.Contradicts(j.Entry.Integrity, m.Hashes)
		j.isOnlyListed = m.Certainty == manifest.Listed && !remote.IsCertain(j.Entry, f.remote.Registry(j.Entry), m)
	case model.KindTarball, model.KindLocalTarball:
		meta.Integrity = integrity.Strongest(m.Hashes)
	case model.KindGitHub:
		meta.Private = m.IsPrivate
		// Yarn's own copies have another top folder than the archive that Bun fetches.
		if j.isFromSource && !m.IsPrivate && m.Tag != "" {
			meta.Tag, meta.Integrity = m.Tag, integrity.Strongest(m.Hashes)
		}
	}
	j.meta, j.hasBuildScript = graph.KeepMeta(meta), m.HasBuildScript
}

// complete notes what there is to report about a package that binding has reached.
func (f *Finder) complete(j *job) {
	if j.err != nil && f.isDescribedByEntry(j) {
		f.conclude(j, &manifest.Package{}, nil)
	}
	if j.err != nil {
		why := f.failureOf(j)
		f.failed[why] = append(f.failed[why], j.Package)
		j.meta = &graph.Meta{Manifest: graph.KeepManifest(&model.Manifest{}), Missing: true}
		return
	}
	switch j.Kind {
	case model.KindRegistry, model.KindTarball, model.KindLocalTarball:
		if j.meta.Integrity == "" && j.Entry.Integrity == "" {
			f.hashless = append(f.hashless, j.RecordID())
		}
	case model.KindGitHub:
		if j.meta.Tag == "" && !j.meta.Private {
			f.untagged = append(f.untagged, j.RecordID())
		}
	}
	if j.isOnlyListed {
		f.onlyListed = append(f.onlyListed, j.RecordID())
	}
	if j.hasOtherHash {
		f.warnings.Addf(diag.HashMismatch, j.Source(), otherHash, j.RecordID(), f.remote.Shown(j.Entry, f.remote.Registry(j.Entry)))
	}
	if j.hasBuildScript && (j.Kind == model.KindGit || j.Kind == model.KindGitHub) {
		f.warnings.Addf(diag.GitBuild, j.Source(), builtByYarn, j.RecordID())
	}
}

// isDescribedByEntry holds offline for another platform's package. Berry does not download those,
// and its entry says all that matters of them.
func (f *Finder) isDescribedByEntry(j *job) bool {
	return f.Offline && f.isBerry() && hasPlatform(j.Entry) && !isFatal(j.err)
}
