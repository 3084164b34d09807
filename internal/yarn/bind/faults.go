package bind

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/npm/integrity"
	"yarn2bun/internal/npm/specifier"
	"yarn2bun/internal/stream"
	"yarn2bun/pkg/model"
)

// A refusal says why a dependency cannot be converted, as the rest of a sentence about it.
type refusal struct {
	cause, remedy string
	// plural follows the count when several dependencies are refused for this cause.
	plural string
}

func (r *refusal) Error() string { return r.cause }

func outdated(cause string) error {
	return &refusal{cause: cause, remedy: diag.RunYarn, plural: "dependencies are not locked as they are declared"}
}

var errNoEntry = outdated("has no entry in the lockfile")

// inResolution restates a refusal of a resolution's value as one of the dependency that it applies to.
func inResolution(value string, err error) error {
	why, _ := errors.AsType[*refusal](err)
	return &refusal{cause: "has the resolution " + value + ", which " + why.cause, remedy: why.remedy, plural: why.plural}
}

// uninstallable refuses an entry of a kind that Bun does not have.
func uninstallable(e *model.Entry) error {
	_, reference, _ := specifier.Split(e.Resolved)
	why := &refusal{
		remedy: "depend on a folder of the project, or on a tarball from `yarn pack` of what Yarn installed",
		plural: "dependencies are locked to something that Bun cannot install",
	}
	if protocol := specifier.Protocol(reference); protocol == "exec" || specifier.IsPluginProtocol(reference) {
		why = unknownProtocol(protocol)
	}
	why.cause = fmt.Sprintf("is locked to %s, which Bun cannot install", e.Resolved)
	return why
}

// check refuses a target that Bun cannot install as Yarn did.
func (b *Binder) check(from *stream.Package, name string, t target) error {
	switch p := t.pkg; {
	case !specifier.ValidName(name):
		return &refusal{cause: "is not a valid package name", remedy: "correct the dependency"}
	case p.Kind == model.KindUnpinned:
		return outdated(fmt.Sprintf("has an entry that pins nothing (%s:%d)", p.Entry.File, p.Entry.Line))
	case p.Kind == model.KindUnsupported:
		return uninstallable(p.Entry)
	case from.Dir() == "" && t.resolution == "" && p.Workspace == nil && (p.Dir() != "" || p.Kind == model.KindLocalTarball):
		return &refusal{
			cause:  "is a path inside another package, which bun.lock cannot hold",
			remedy: "give it a version or a folder of the project under \"resolutions\", then run `yarn install`",
		}
	case t.entry != nil && t.entry != p.Entry && p.Workspace == nil:
		return b.checkTwin(t.entry, p)
	}
	return nil
}

// checkTwin compares two entries with one id, which are one package to Bun.
func (b *Binder) checkTwin(e *model.Entry, p *stream.Package) error {
	if integrity.Contradicts(e.Integrity, p.Entry.Integrity) {
		return &refusal{
			cause:  fmt.Sprintf("is %s, which lines %d and %d lock with different hashes; Bun keeps one copy of a version", p.ID, e.Line, p.Entry.Line),
			remedy: "delete the entry that is wrong, then run `yarn install`",
		}
	}
	same := slices.Equal(e.Dependencies, p.Entry.Dependencies) && slices.Equal(e.OptionalDependencies, p.Entry.OptionalDependencies)
	if !same && !slices.ContainsFunc(b.Warnings, func(w *model.Warning) bool { return w.Source == e.Source }) {
		b.Warnings.Addf(diag.OneEdgeSet, e.Source, "%s is locked twice with different dependencies; Bun has one list for a version and gets that of line %d. Delete the wrong entry and run `yarn install`", p.ID, p.Entry.Line)
	}
	return nil
}

func (b *Binder) fail(from *stream.Package, e *edge, err error) {
	why, _ := errors.AsType[*refusal](err)
	problem := diag.Errorf(from.SourceOf(e.Name), why.remedy, "%s@%s, needed by %s, %s", e.Name, e.wanted, from.Label(), why.cause)
	problem.Plural = why.plural
	b.faults = append(b.faults, fault{from, e.Name, problem})
	b.fromDisk = b.fromDisk || from.Workspace != nil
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

// collectPatches gives each package one list of patches, since Bun patches a version everywhere or nowhere.
func (b *Binder) collectPatches(reached []*stream.Package) error {
	var faults diag.Errors
	b.Patches = map[string][]string{}
	for _, p := range reached {
		patched := b.nodes[p.Index].patches
		switch {
		case len(patched) == 0:
			continue
		case len(patched) > 1:
			faults = append(faults, diag.Errorf(p.Source(), "merge the patches into one that all dependents use, then run `yarn install`",
				"%s is patched with %s in one place and with %s in another; Bun has one patch for a version", p.ID, strings.Join(patched[0], " and "), strings.Join(patched[1], " and ")))
		case b.nodes[p.Index].unpatched:
			b.Warnings.Addf(diag.PatchReach, p.Source(), "Yarn patched %s for some dependents only; Bun applies %s for all of them", p.ID, strings.Join(patched[0], " and "))
		}
		b.Patches[p.ID] = patched[0]
	}
	return faults.Err()
}
