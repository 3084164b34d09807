package manifest

import (
	"yarn2bun/internal/base/jsonio"
	"yarn2bun/pkg/model"
)

const private = "private"

// Brief returns a one-line manifest with only what a conversion takes from a published package.
// It is the form in which the cache keeps one. Of the dependencies it has only node-gyp, which Berry also injects.
func (p *Package) Brief() string {
	w := objectWriter{json: append(make([]byte, 0, 512), '{')}
	w.text("name", p.Name)
	if p.DependsOn("node-gyp") {
		w.raw("dependencies", `{"node-gyp":"*"}`)
	}
	w.pairs("peerDependencies", p.PeerDependencies)
	if len(p.OptionalPeers) > 0 {
		w.json = jsonio.AppendList(w.key("peerDependenciesMeta"), "{}", p.OptionalPeers, appendOptionalPeer)
	}
	w.texts("bundleDependencies", p.Bundled)
	w.text("bin", p.Bin.Path)
	w.pairs("bin", p.Bin.Commands)
	w.pairs("directories", appendIfSet(nil, "bin", p.BinDir))
	w.texts("os", p.OS)
	w.texts("cpu", p.CPU)
	w.texts("libc", p.Libc)
	if p.HasInstallScript {
		w.raw("hasInstallScript", "true")
	}
	if p.HasBuildScript {
		w.raw("scripts", `{"prepare":"true"}`)
	}
	dist := appendIfSet(nil, "tarball", p.Tarball)
	dist = appendIfSet(dist, "integrity", p.Hashes)
	dist = appendIfSet(dist, "certainty", string(p.Certainty))
	if p.IsPrivate {
		dist = appendIfSet(dist, "access", private)
	}
	w.pairs("dist", appendIfSet(dist, "tag", p.Tag))
	return string(append(w.json, '}'))
}

func appendOptionalPeer(b []byte, name string) []byte {
	return append(jsonio.AppendText(b, name), `:{"optional":true}`...)
}

func appendIfSet(list model.Pairs, name, value string) model.Pairs {
	if value == "" {
		return list
	}
	return append(list, model.Pair{Name: name, Value: value})
}

// An objectWriter appends members to an open JSON object, and leaves out the empty ones.
type objectWriter struct{ json []byte }

// key returns the object so far with the start of a new member.
func (w *objectWriter) key(key string) []byte {
	if len(w.json) > len("{") {
		w.json = append(w.json, ',')
	}
	return append(jsonio.AppendText(w.json, key), ':')
}

func (w *objectWriter) raw(key, json string) { w.json = append(w.key(key), json...) }

func (w *objectWriter) text(key, value string) {
	if value != "" {
		w.json = jsonio.AppendText(w.key(key), value)
	}
}

func (w *objectWriter) texts(key string, list []string) {
	if len(list) > 0 {
		w.json = jsonio.AppendTexts(w.key(key), list)
	}
}

func (w *objectWriter) pairs(key string, list model.Pairs) {
	if len(list) > 0 {
		w.json = jsonio.AppendPairs(w.key(key), list)
	}
}
