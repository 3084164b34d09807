package yarnlock

import (
	"errors"
	"fmt"
	"path"

	"yarn2bun/internal/graph"
	"yarn2bun/internal/npm/semver"
	"yarn2bun/internal/npm/specifier"
	"yarn2bun/pkg/model"
)

// Each of these gives an entry, which has its name, the kind and id of docs/records.md.

func setRegistry(e *graph.Entry, address string) {
	if tidy, ok := semver.Tidy(e.Version); ok {
		e.Version = tidy
	}
	e.Kind, e.Resolved = model.KindRegistry, address
}

func setWorkspace(e *graph.Entry, dir string) {
	e.Kind, e.Resolved, e.Version = model.KindWorkspace, path.Clean(dir), ""
	e.Locator = "workspace:" + e.Resolved
}

func setTarball(e *graph.Entry, address string) {
	e.Kind, e.Locator, e.Resolved = model.KindTarball, e.Name+"@"+address, address
}

// setPath takes a target relative to the root.
func setPath(e *graph.Entry, protocol, target string) {
	e.Locator, e.Resolved = e.Name+"@"+protocol+":"+target, target
	switch {
	case protocol != "file":
		e.Kind = model.KindLink
	case specifier.IsArchive(target):
		e.Kind = model.KindLocalTarball
	default:
		e.Kind = model.KindFolder
	}
}

func setGit(e *graph.Entry, address, commit string) {
	e.Commit, e.Integrity = commit, ""
	if repo, ok := specifier.GitHubRepo(address); !specifier.IsCommit(commit) {
		setUninstallable(e, model.KindUnpinned, address)
	} else if ok {
		e.Kind, e.Locator, e.Resolved = model.KindGitHub, e.Name+"@github:"+repo+"#"+commit, repo
	} else {
		e.Kind, e.Resolved = model.KindGit, specifier.GitURL(address)
		e.Locator = e.Name + "@" + e.Resolved + "#" + commit
	}
}

// setUninstallable keeps an entry that is an error only if something depends on it.
func setUninstallable(e *graph.Entry, kind model.Kind, resolved string) {
	e.Kind, e.Locator, e.Resolved = kind, string(kind)+":"+e.Patterns[0], resolved
}

var errNoVersion = errors.New("has no version")

// checkVersion reports a registry package without a usable version. Other kinds need none.
func checkVersion(e *graph.Entry) error {
	if e.Kind != model.KindRegistry {
		return nil
	}
	return versionFault(e.Version)
}

// versionFault says what is wrong with a version, as the rest of a sentence about its entry.
func versionFault(version string) error {
	if version == "" {
		return errNoVersion
	}
	if _, ok := semver.Tidy(version); !ok {
		return fmt.Errorf("has the invalid version %q", version)
	}
	return nil
}
