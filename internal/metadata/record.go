package metadata

import (
	"cmp"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/npm/integrity"
	"yarn2bun/internal/npm/manifest"
	"yarn2bun/internal/npm/npmjs"
	"yarn2bun/internal/npm/specifier"
	"yarn2bun/pkg/model"
)

// record turns a finished job into a meta record.
func (f *Finder) record(j *job) model.Meta {
	e := j.Entry
	// Berry downloads no other platform's packages, and its entry says all that matters of them.
	if j.found == nil && f.Offline && f.dialect == model.Berry && len(e.OS)+len(e.CPU)+len(e.Libc) > 0 && !isFatal(j.err) {
		j.found, j.err = &manifest.Package{}, nil
	}
	if j.err != nil {
		f.fail(j)
		return model.Meta{ID: j.ID, Missing: true}
	}
	m := j.found
	meta := model.Meta{ID: j.ID, Manifest: m.Manifest, DependsOnNodeGyp: f.dialect == model.Berry && m.DependsOn("node-gyp")}
	if j.Dir() == "" || f.dialect == model.Berry {
		meta.Dependencies, meta.OptionalDependencies = nil, nil
	}
	if j.Dir() != "" {
		meta.Comments = m.Comments
	}
	if j.Kind != model.KindFolder {
		meta.DevDependencies = nil
	}
	if j.Kind != model.KindRegistry && specifier.ValidName(m.Name) {
		meta.Name = m.Name
	}
	switch j.Kind {
	case model.KindRegistry:
		f.addRegistryFields(&meta, j)
	case model.KindTarball, model.KindLocalTarball:
		if meta.Integrity = integrity.Strongest(m.Hashes); meta.Integrity+e.Integrity == "" {
			f.hashless = append(f.hashless, j.ID)
		}
	case model.KindGitHub:
		// Yarn's own copies have another top folder and another hash than the archive that Bun fetches.
		if j.isFromSource && m.Tag != "" {
			meta.Tag, meta.Integrity = m.Tag, integrity.Strongest(m.Hashes)
		} else {
			f.guessed = append(f.guessed, j.ID)
		}
	}
	if m.HasBuildScript && (j.Kind == model.KindGit || j.Kind == model.KindGitHub) {
		f.warnings.Addf(diag.GitBuild, e.Source, "%s has a prepare or prepack script, which Yarn runs with its devDependencies and Bun does not; check that the repository has the built files", j.ID)
	}
	return meta
}

func (f *Finder) addRegistryFields(meta *model.Meta, j *job) {
	e, m := j.Entry, j.found
	if e.Resolved == "" && !npmjs.Is(j.source) {
		if meta.Tarball = m.Tarball; !specifier.IsHTTP(meta.Tarball) {
			meta.Tarball = specifier.TarballURL(j.source, j.Name, j.Version)
		}
	}
	// Bun derives a URL from the version, which is wrong where the registry has tidied a version such as 1.01.0.
	if url, ok := specifier.ParseTarballURL(m.Tarball); ok && e.Resolved == "" && url.Version != j.Version {
		meta.Tarball = m.Tarball
	}
	if e.Integrity == "" {
		if meta.Integrity = integrity.Strongest(m.Hashes); meta.Integrity == "" {
			f.hashless = append(f.hashless, j.ID)
		}
	} else if integrity.Contradicts(e.Integrity, m.Hashes) {
		f.warnings.Addf(diag.HashMismatch, e.Source, "the hash of %s differs from that at %s; bun.lock keeps the lockfile's, so an install from there will fail. Find out which is right",
			j.ID, cmp.Or(j.source, e.Resolved))
	}
}
