// Package tools knows which releases of other tools fail with Bun.
package tools

import (
	"slices"

	"yarn2bun/internal/npm/semver"
)

// KnowsBun reports whether a tool accepts "bun" as its package manager in all the versions that the project has locked.
// name is that of its package, such as "nx", "@angular/cli" or "lerna".
func KnowsBun(name string, lockedVersions []string) bool {
	since := map[string]string{"nx": "19.1.0", "@angular/cli": "17.2.0", "lerna": "10.0.0", "turbo": "1.10.14"}[name]
	return since == "" || !slices.ContainsFunc(lockedVersions, func(version string) bool {
		locked := semver.ParseLoose(version)
		return locked != nil && locked.Compare(semver.ParseLoose(since)) < 0
	})
}
