// Package release has the facts about Bun's releases that adapting, placing and printing share.
package release

import (
	"fmt"
	"strconv"
	"strings"

	"yarn2bun/pkg/model"
)

// Target is a family of Bun releases that write the same lockfile.
type Target string

// The targets. 1.4 writes what 1.5 does.
const (
	V12     Target = "1.2"
	V13     Target = "1.3"
	Current Target = "1.5"
)

// ParseTarget takes a version such as "1.3" or "1.2.23".
func ParseTarget(version string) (Target, error) {
	parts := append(strings.SplitN(strings.TrimPrefix(version, "v"), ".", 3), "")
	minor, err := strconv.Atoi(parts[1])
	switch {
	case err != nil || parts[0] != "1":
		return "", fmt.Errorf("%q is not a version of Bun such as 1.2, 1.3 or 1.5", version)
	case minor < 2:
		return "", fmt.Errorf("bun.lock needs Bun 1.2 or later, not %s", version)
	case minor == 2:
		return V12, nil
	case minor == 3:
		return V13, nil
	}
	return Current, nil
}

// IsOld reports whether the target is 1.2 or 1.3.
func (t Target) IsOld() bool { return t != Current }

// Kind returns what a kind of package is to the target: the old ones cannot link a folder, and copy it.
func (t Target) Kind(kind model.Kind) model.Kind {
	if kind == model.KindLink && t.IsOld() {
		return model.KindFolder
	}
	return kind
}
