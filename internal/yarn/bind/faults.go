package bind

import (
	"errors"
	"fmt"
	"slices"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/graph"
	"yarn2bun/internal/npm/integrity"
	"yarn2bun/internal/npm/specifier"
	"yarn2bun/pkg/model"
)

// A refusal says why a dependency cannot be converted, as the rest of a sentence about it.
type refusal struct {
	cause, remedy string
	// plural follows the count when several dependencies are refused for this cause.
	plural string
}

func (r *refusal) Error() string { return r.cause }

const notAsDeclared = "dependencies are not locked as they are declared"

var (
	errNoEntry     = &refusal{cause: "has no entry in the lockfile", remedy: diag.RunYarn, plural: notAsDeclared}
	errInvalidName = &refusal{
		cause:  "is not a valid package name",
		remedy: "correct the dependency",
		plural: "dependencies have an invalid name",
	}
	errNoWorkspace = &refusal{
		cause:  "names no workspace of the project",
		remedy: `correct the dependency or the "workspaces" list`,
		plural: "dependencies name no workspace of the project",
	}
	errNoCatalog = &refusal{
		cause:  "is in no catalog of .yarnrc.yml",
		remedy: "add it to the catalog, then run `yarn install`",
		plural: "dependencies are in no catalog",
	}
	errPathInPackage = &refusal{
		cause:  "is a path inside another package, which bun.lock cannot hold",
		remedy: "give it a version or a folder of the project under \"resolutions\", then run `yarn install`",
		plural: "dependencies are a path inside another package",
	}
)

const lockedTwice = "%s is locked twice with different dependencies; Bun has one list for a version and gets that of line %d. " +
	"Delete the wrong entry and run `yarn install`"

// outdated refuses a dependency that `yarn install` would lock anew.
func outdated(cause string) error {
	return &refusal{cause: cause, remedy: diag.RunYarn, plural: notAsDeclared}
}

// inResolution restates a refusal of a resolution's value as one of the dependency that it applies to.
func inResolution(value string, err error) error {
	why, _ := errors.AsType[*refusal](err)
	return &refusal{cause: "has the resolution " + value + ", which " + why.cause, remedy: why.remedy, plural: why.plural}
}

// uninstallable refuses an entry of a kind that Bun does not have.
func uninstallable(e *graph.Entry) error {
	why := &refusal{
		remedy: "depend on a folder of the project, or on a tarball from `yarn pack` of what Yarn installed",
		plural: "dependencies are locked to something that Bun cannot install",
	}
	_, reference, _ := specifier.Split(e.Resolved)
	if protocol := specifier.Protocol(reference); protocol == "exec" || specifier.IsPluginProtocol(reference) {
		why = unknownProtocol(protocol)
	}
	why.cause = fmt.Sprintf("is locked to %s, which Bun cannot install", e.Resolved)
	return why
}

// checkInstallable refuses a target that Bun cannot install as Yarn did.
func (b *Binder) checkInstallable(from *graph.Package, name string, t target) error {
	to := t.pkg
	switch {
	case !specifier.ValidName(name):
		return errInvalidName
	case to.Workspace != nil:
		return nil
	case to.Kind == model.KindUnpinned:
		return outdated(fmt.Sprintf("has an entry that pins nothing (%s:%d)", to.Entry.File, to.Entry.Line))
	case to.Kind == model.KindUnsupported:
		return uninstallable(to.Entry)
	case to.IsAtPath() && from.Dir() == "" && t.resolution == "":
		return errPathInPackage
	case t.entry != nil && t.entry != to.Entry:
		return b.compareEntries(t.entry, to)
	}
	return nil
}

// compareEntries compares an entry with the later one of the same id, since the two are one package to Bun.
func (b *Binder) compareEntries(e *graph.Entry, p *graph.Package) error {
	later := p.Entry
	if integrity.Contradicts(e.Integrity, later.Integrity) {
		const cause = "is %s, which lines %d and %d lock with different hashes; Bun keeps one copy of a version"
		return &refusal{
			cause:  fmt.Sprintf(cause, p.RecordID(), e.Line, later.Line),
			remedy: "delete the entry that is wrong, then run `yarn install`",
			plural: "dependencies are locked twice with different hashes",
		}
	}
	if slices.Equal(e.Dependencies, later.Dependencies) && slices.Equal(e.OptionalDependencies, later.OptionalDependencies) {
		return nil
	}
	isWarnedOf := slices.ContainsFunc(b.warnings, func(w *model.Warning) bool { return w.Source == e.Source })
	if !isWarnedOf {
		b.warnings.Addf(diag.OneEdgeSet, e.Source, lockedTwice, p.RecordID(), later.Line)
	}
	return nil
}

// A fault is a dependency that could not be bound.
type fault struct {
	from *graph.Package
	name string
	*diag.Error
}

func (b *Binder) fail(from *graph.Package, d dependency, err error) {
	why, _ := errors.AsType[*refusal](err)
	dependent := from.Label()
	if from.IsRoot() && from.Name == "" {
		dependent = "the root"
	}
	problem := diag.Errorf(from.SourceOf(d.name), why.remedy, "%s@%s, needed by %s, %s", d.name, d.wanted, dependent, why.cause)
	problem.Plural = why.plural
	b.faults = append(b.faults, fault{from, d.name, problem})
}

// Outdated returns the faults found so far if a workspace has one. No metadata
// can excuse those, so there is no point in fetching it.
func (b *Binder) Outdated() error {
	if !slices.ContainsFunc(b.faults, func(f fault) bool { return f.from.Workspace != nil }) {
		return nil
	}
	return b.err()
}

// err returns the faults. A bundled dependency needs no entry: npm and Bun write none for it.
func (b *Binder) err() error {
	var list diag.Errors
	for _, f := range b.faults {
		if !slices.Contains(f.from.Bundled(), f.name) {
			list = append(list, f.Error)
		}
	}
	return list.Err()
}
