package yarnlock

import (
	"strings"

	"yarn2bun/internal/graph"
	"yarn2bun/internal/npm/specifier"
	"yarn2bun/pkg/model"
)

// locate sets an entry's kind from Berry's locator, and reports false if Bun has no such kind.
func locate(e *graph.Entry, locator string) bool {
	name, reference, _ := specifier.Split(locator)
	e.Name = name
	selector, params, _ := strings.Cut(reference, "::")
	address, fragment, _ := strings.Cut(selector, "#")
	switch protocol := specifier.Protocol(reference); protocol {
	case "npm":
		e.Version = strings.TrimPrefix(selector, "npm:")
		setRegistry(e, specifier.Param(params, "__archiveUrl"))
	case "jsr":
		alias, _ := specifier.JSR(name, selector)
		e.Name, e.Version, _ = specifier.Alias(alias)
		setRegistry(e, specifier.Param(params, "__archiveUrl"))
	case "workspace":
		setWorkspace(e, reference[len("workspace:"):])
	case "patch":
		return locatePatch(e, reference, params)
	case "file", "link", "portal":
		if protocol == "file" {
			selector = address
		}
		_, target, _ := specifier.Path(specifier.Unescape(selector))
		target, ok := fromRoot(target, params)
		setPath(e, protocol, target)
		return ok
	default:
		return locateRemote(e, address, fragment)
	}
	return true
}

// locateRemote is locate for a git repository or a tarball's URL.
func locateRemote(e *graph.Entry, address, fragment string) bool {
	commit := specifier.Param(strings.Replace(fragment, "commit:", "commit=", 1), "commit")
	address = specifier.ExpandShorthand(address)
	switch {
	case commit != "" && (specifier.IsGit(address) || specifier.IsHTTP(address)):
		setGit(e, address, commit)
		return specifier.Param(fragment, "workspace") == "" // Bun installs only a repository's root
	case specifier.IsHTTP(address):
		setTarball(e, address)
		return true
	}
	return false
}

// locatePatch gives a patched package the id of its original.
func locatePatch(e *graph.Entry, reference, params string) bool {
	source, files, _ := specifier.Patch(reference)
	if !locate(e, source) {
		return false
	}
	for _, file := range files {
		var ok bool
		if rest, inRoot := strings.CutPrefix(file, "~/"); inRoot {
			file = specifier.Join(".", rest)
		} else if file, ok = fromRoot(file, params); !ok {
			return false
		}
		e.Patches = append(e.Patches, file)
	}
	return true
}

// fromRoot resolves a path against the dependent in a locator's parameters.
// It reports false if that dependent is an archive, which no path can point into.
func fromRoot(target, params string) (string, bool) {
	parent := graph.Entry{Patterns: []string{""}, Kind: model.KindWorkspace, Resolved: "."}
	if locator := specifier.Param(params, "locator"); locator != "" && !locate(&parent, locator) {
		return "", false
	}
	inFolder := parent.Kind == model.KindWorkspace || parent.Kind == model.KindFolder || parent.Kind == model.KindLink
	isAbsolute := specifier.Join(".", target) == specifier.Join("..", target)
	return specifier.Join(parent.Resolved, target), inFolder || isAbsolute
}
