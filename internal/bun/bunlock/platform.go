package bunlock

import (
	"slices"
	"strings"

	"yarn2bun/pkg/model"
)

// A platformSet is all the names that Bun knows for one field, in the order it prints them.
type platformSet []string

var (
	operatingSystems = platformSet{"aix", "linux", "sunos", "win32", "darwin", "android", "freebsd", "openbsd"}
	architectures    = platformSet{"arm", "ppc", "x32", "x64", "ia32", "mips", "s390", "arm64", "ppc64", "s390x", "mipsel"}
)

// narrow returns a manifest's list as Bun prints it: nothing for no limit, or
// the shorter of the allowed and the excluded names.
func (set platformSet) narrow(list []string) []string {
	if len(list) == 0 {
		return nil
	}
	has := func(name string) bool { return slices.Contains(list, name) }
	allowsAll := !slices.ContainsFunc(set, has)
	isAllowed := func(name string) bool { return (allowsAll || has(name)) && !has("!"+name) }
	var allowed []string
	for _, name := range set {
		if isAllowed(name) {
			allowed = append(allowed, name)
		}
	}
	isUnknown := func(name string) bool { return name != "any" && !strings.HasPrefix(name, "!") }
	switch {
	case len(allowed) == 0, len(allowed) == len(set) && allowsAll && !has("any") && slices.ContainsFunc(list, isUnknown):
		return []string{"none"}
	case 2*len(allowed) < len(set):
		return allowed
	}
	excluded := slices.DeleteFunc(slices.Clone(set), isAllowed)
	for i := range excluded {
		excluded[i] = "!" + excluded[i]
	}
	return excluded
}

// libc returns the one C library that a manifest's list leaves, or nothing.
func libc(list []string) []string {
	allows := func(name, other string) bool {
		return (slices.Contains(list, name) || slices.Contains(list, "!"+other)) && !slices.Contains(list, "!"+name)
	}
	switch glibc, musl := allows("glibc", "musl"), allows("musl", "glibc"); {
	case glibc == musl:
		return nil
	case glibc:
		return []string{"glibc"}
	}
	return []string{"musl"}
}

// Platforms returns a manifest's os, cpu and libc as bun.lock has them.
func Platforms(m *model.Manifest) (os, cpu, c []string) {
	return operatingSystems.narrow(m.OS), architectures.narrow(m.CPU), libc(m.Libc)
}
