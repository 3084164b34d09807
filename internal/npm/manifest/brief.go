package manifest

import (
	"yarn2bun/internal/base/jsonio"
	"yarn2bun/pkg/model"
)

// Brief returns a one-line manifest with only what a conversion takes from a
// published package. Of its dependencies that is node-gyp, which Berry also injects.
func (p *Package) Brief() string {
	b := []byte{'{'}
	member := func(key string, isSet bool) bool {
		if isSet {
			if len(b) > 1 {
				b = append(b, ',')
			}
			b = append(jsonio.AppendText(b, key), ':')
		}
		return isSet
	}
	addPairs := func(key string, list model.Pairs) {
		if member(key, len(list) > 0) {
			b = jsonio.AppendPairs(b, list)
		}
	}
	addTexts := func(key string, list []string) {
		if member(key, len(list) > 0) {
			b = jsonio.AppendTexts(b, list)
		}
	}
	if member("name", p.Name != "") {
		b = jsonio.AppendText(b, p.Name)
	}
	if p.DependsOn("node-gyp") {
		addPairs("dependencies", model.Pairs{{Name: "node-gyp", Value: "*"}})
	}
	addPairs("peerDependencies", p.PeerDependencies)
	if member("peerDependenciesMeta", len(p.OptionalPeers) > 0) {
		b = jsonio.AppendList(b, "{}", p.OptionalPeers, func(b []byte, name string) []byte {
			return append(jsonio.AppendText(b, name), `:{"optional":true}`...)
		})
	}
	addTexts("bundleDependencies", p.Bundled)
	if member("bin", p.Bin.Path != "") {
		b = jsonio.AppendText(b, p.Bin.Path)
	}
	addPairs("bin", p.Bin.Commands)
	addPairs("directories", present("bin", p.BinDir))
	addTexts("os", p.OS)
	addTexts("cpu", p.CPU)
	addTexts("libc", p.Libc)
	if member("hasInstallScript", p.HasInstallScript) {
		b = append(b, "true"...)
	}
	if p.HasBuildScript {
		addPairs("scripts", present("prepare", "true"))
	}
	addPairs("dist", present("tarball", p.Tarball, "integrity", p.Hashes, "tag", p.Tag))
	return string(append(b, '}'))
}

// present pairs up names and values, and leaves out the empty values.
func present(namesAndValues ...string) (list model.Pairs) {
	for rest := namesAndValues; len(rest) > 0; rest = rest[2:] {
		if rest[1] != "" {
			list = append(list, model.Pair{Name: rest[0], Value: rest[1]})
		}
	}
	return list
}
