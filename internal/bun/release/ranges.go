package release

import (
	"slices"
	"strings"
)

// ReadRange returns a version range as every Bun reads it: without its empty alternatives.
// To npm and Yarn an empty alternative is "*", so that "^1 ||" has every version.
func ReadRange(rng string) string {
	if !strings.Contains(rng, "||") {
		return rng
	}
	isEmpty := func(alternative string) bool { return strings.TrimSpace(alternative) == "" }
	return strings.Join(slices.DeleteFunc(strings.Split(rng, "||"), isEmpty), "||")
}
