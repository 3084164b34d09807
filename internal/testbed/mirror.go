package testbed

import (
	"cmp"
	"crypto/sha512"
	"fmt"
	"hash/crc32"
	"strings"

	"yarn2bun/internal/base/jsonio"
	"yarn2bun/internal/npm/integrity"
	"yarn2bun/internal/yarn/yarnlock"
	"yarn2bun/pkg/model"
)

// Mirror makes the registry describe the packages of a lockfile, without tarballs,
// and returns the lockfile with its URLs pointing there. Every tenth package gets a command.
func (r *Registry) Mirror(lockfile string) (string, error) {
	lock, err := yarnlock.Parse(lockfile, "yarn.lock")
	if err != nil {
		return "", err
	}
	registries := map[string]bool{}
	for _, e := range lock.Entries {
		if e.Kind != model.KindRegistry {
			continue
		}
		at := UsualPath(e.Name, e.Version)
		if registry, ok := strings.CutSuffix(e.Resolved, at); ok {
			registries[registry] = true
		}
		madeUp := sha512.Sum512([]byte(e.ID))
		document := fmt.Sprintf(`{"name":%q,"version":%q,"dependencies":%s,"peerDependencies":%s,"dist":{"tarball":%q,"integrity":%q}`, e.Name, e.Version,
			jsonio.AppendPairs(nil, e.Dependencies), jsonio.AppendPairs(nil, e.PeerDependencies), r.URL+at, cmp.Or(e.Integrity, integrity.Format("sha512", madeUp[:])))
		if crc32.ChecksumIEEE([]byte(e.Name))%10 == 0 {
			document += `,"bin":"cli.js"`
		}
		r.list(e.Name, e.Version, []byte(document+"}"))
	}
	for registry := range registries {
		lockfile = strings.ReplaceAll(lockfile, `"`+registry+"/", `"`+r.URL+"/")
	}
	return lockfile, nil
}
