package testbed

import (
	"archive/tar"
	"bytes"
	"compress/gzip"
	"crypto/sha512"
	"encoding/base64"
	"encoding/json"
	"maps"
	"slices"
)

// Ranges is a group of dependencies.
type Ranges = map[string]string

// Mark is an item of peerDependenciesMeta.
type Mark struct {
	Optional bool `json:"optional"`
}

// Manifest is the fields of a package.json that generated projects have.
type Manifest struct {
	Name                 string          `json:"name,omitempty"`
	Version              string          `json:"version,omitempty"`
	Private              bool            `json:"private,omitempty"`
	Workspaces           []string        `json:"workspaces,omitempty"`
	Dependencies         Ranges          `json:"dependencies,omitempty"`
	DevDependencies      Ranges          `json:"devDependencies,omitempty"`
	OptionalDependencies Ranges          `json:"optionalDependencies,omitempty"`
	PeerDependencies     Ranges          `json:"peerDependencies,omitempty"`
	PeerDependenciesMeta map[string]Mark `json:"peerDependenciesMeta,omitempty"`
	BundleDependencies   []string        `json:"bundleDependencies,omitempty"`
	Resolutions          Ranges          `json:"resolutions,omitempty"`

	Scripts map[string]string `json:"scripts,omitempty"`
}

// ID returns name@version.
func (m Manifest) ID() string { return m.Name + "@" + m.Version }

func (m Manifest) String() string { return string(marshal(m)) }

func marshal[T any](value T) []byte {
	text, err := json.Marshal(value)
	must(err)
	return text
}

// parseManifest leaves a field empty if it has another type, and all of them if the text is no JSON.
func parseManifest(text []byte) Manifest {
	var m Manifest
	_ = json.Unmarshal(text, &m)
	return m
}

// Tarball returns a gzipped archive with the files, given as names and contents, in the folder top.
func Tarball(top string, files ...string) []byte {
	contents := map[string]string{}
	for pair := range slices.Chunk(files, 2) {
		contents[pair[0]] = pair[1]
	}
	var out bytes.Buffer
	zipped, err := gzip.NewWriterLevel(&out, gzip.BestSpeed)
	must(err)
	archive := tar.NewWriter(zipped)
	must(archive.WriteHeader(&tar.Header{Name: top + "/", Typeflag: tar.TypeDir, Mode: 0o755}))
	for _, name := range slices.Sorted(maps.Keys(contents)) {
		must(archive.WriteHeader(&tar.Header{Name: top + "/" + name, Mode: 0o755, Size: int64(len(contents[name]))}))
		_, err := archive.Write([]byte(contents[name]))
		must(err)
	}
	must(archive.Close())
	must(zipped.Close())
	return out.Bytes()
}

// Integrity returns the SHA-512 of a tarball, as a registry writes it.
func Integrity(tarball []byte) string {
	sum := sha512.Sum512(tarball)
	return "sha512-" + base64.StdEncoding.EncodeToString(sum[:])
}
