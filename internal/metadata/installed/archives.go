package installed

import (
	"path/filepath"
	"strings"

	"yarn2bun/pkg/model"
)

// Archives returns the tarballs and zips on this machine that Yarn keeps for a registry's package, without patches.
// The caller checks a tarball's hash.
func (s *Store) Archives(e *model.Entry) (paths []string) {
	if e.Kind != model.KindRegistry {
		return nil
	}
	flat := strings.Replace(e.Name, "/", "-", 1)
	for _, dir := range withPrefix(s.v1(), "npm-"+flat+"-"+e.Version+"-") {
		paths = append(paths, filepath.Join(dir, "node_modules", e.Name, ".yarn-tarball.tgz"))
	}
	if s.mirror != "" {
		paths = append(paths, filepath.Join(s.mirror, flat+"-"+e.Version+".tgz"))
	}
	return append(paths, withPrefix(s.zips(), flat+"-npm-"+e.Version+"-")...)
}
