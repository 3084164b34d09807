package specifier

import "strings"

// IsUnbounded reports whether a range for the registry admits all later major versions, as "*" and ">=2" do.
func IsUnbounded(rng string) bool {
	if rng == "*" || rng == "x" || rng == "latest" {
		return true
	}
	return strings.HasPrefix(rng, ">") && !strings.Contains(rng, "<")
}
