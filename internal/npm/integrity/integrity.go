// Package integrity handles integrity hashes of the form "sha512-<base64>".
package integrity

import (
	"encoding/base64"
	"encoding/hex"
	"slices"
	"strings"
)

// An algorithm has a name and a digest size in bytes.
type algorithm struct {
	name string
	size int
}

// algorithms are those that Bun checks, weakest first.
var algorithms = []algorithm{{"sha1", 20}, {"sha256", 32}, {"sha384", 48}, {"sha512", 64}}

// strength returns the place of a hash's algorithm in algorithms, or -1 for a malformed hash.
func strength(hash string) int {
	name, digest, _ := strings.Cut(hash, "-")
	var raw [66]byte // the longest digest, rounded up to whole groups of base64
	if len(digest) > base64.StdEncoding.EncodedLen(len(raw)) {
		return -1
	}
	size, err := base64.StdEncoding.Decode(raw[:], []byte(digest))
	if err != nil {
		return -1
	}
	return slices.Index(algorithms, algorithm{name, size})
}

// Valid reports whether hash is exactly one well-formed hash.
func Valid(hash string) bool { return strength(hash) >= 0 }

// Strongest returns the best well-formed hash of a space-separated list, or "".
func Strongest(list string) (best string) {
	level := -1
	for hash := range strings.SplitSeq(list, " ") {
		if s := strength(hash); s > level {
			best, level = hash, s
		}
	}
	return best
}

// Format returns the hash for a digest.
func Format(algorithm string, digest []byte) string {
	return algorithm + "-" + base64.StdEncoding.EncodeToString(digest)
}

// FromHex converts a hexadecimal SHA-1, and returns "" for anything else.
func FromHex(sha1 string) string {
	digest, err := hex.DecodeString(sha1)
	if err != nil || len(digest) != algorithms[0].size {
		return ""
	}
	return Format("sha1", digest)
}

// Contradicts reports whether the list has hash's algorithm, and only with other digests.
func Contradicts(hash, list string) (differs bool) {
	prefix := hash[:strings.IndexByte(hash, '-')+1] // such as "sha512-"
	if prefix == "" {
		return false
	}
	for other := range strings.SplitSeq(list, " ") {
		if other == hash {
			return false
		}
		differs = differs || strings.HasPrefix(other, prefix)
	}
	return differs
}
