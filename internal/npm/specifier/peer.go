package specifier

import (
	"yarn2bun/internal/npm/semver"
	"yarn2bun/pkg/model"
)

// MeetsPeer reports whether a package of this kind and version is within a peer's range. Any
// package meets a range that is no version range, and one without a version meets any range.
func MeetsPeer(rng semver.Range, kind model.Kind, version *semver.Version) bool {
	return rng == nil || rng.IsAny() || version == nil || kind == model.KindLink || rng.Contains(version)
}
