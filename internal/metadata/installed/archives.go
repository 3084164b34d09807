package installed

import (
	"path/filepath"

	"yarn2bun/internal/graph"
	"yarn2bun/internal/npm/specifier"
)

// Archives returns the tarballs and zips that Yarn keeps of an entry's package, without patches.
// Like Find, it returns only what is tied to the entry.
func (s *Store) Archives(e *graph.Entry) []string { return s.archives(e) }

func (s *v1) archives(e *graph.Entry) (paths []string) {
	for _, name := range installedNames(e) {
		for _, dir := range s.cacheFolders(e, name) {
			if describes(inCacheFolder(e, dir), e) {
				paths = append(paths, filepath.Join(dir, cachedTarball))
			}
		}
		if s.inMirror(e, name) != nil {
			paths = append(paths, filepath.Join(s.mirror, nameInMirror(e, name)))
		}
	}
	return paths
}

func (s *berry) archives(e *graph.Entry) []string {
	for _, pattern := range e.Patterns {
		if l := s.unpatched(s.locked()[pattern]); l != nil {
			return s.zipsOf(l)
		}
	}
	return nil
}

// unpatched follows a patch to the entry that it is applied to. It returns nil if the lockfile has none.
func (s *berry) unpatched(l *locked) *locked {
	if l == nil {
		return nil
	}
	locator := l.locator
	for {
		_, reference, _ := specifier.Split(locator)
		if specifier.Protocol(reference) != "patch" {
			break
		}
		locator, _, _ = specifier.Patch(reference)
	}
	for _, other := range s.locked() {
		if other.locator == locator {
			return other
		}
	}
	return nil
}
