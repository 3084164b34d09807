package testbed

import (
	"cmp"
	"crypto/sha1"
	"encoding/base64"
	"encoding/hex"
	"errors"
	"hash/crc32"
	"maps"
	"slices"
	"strings"
)

// Mirror makes the registry describe the packages of a lockfile, without tarballs,
// and returns the lockfile with its URLs pointing there. Every tenth package gets a command.
func (r *Registry) Mirror(lockfile string) (string, error) {
	origins := map[string]bool{}
	count := 0
	for _, entry := range readEntries(lockfile) {
		name, version, origin := entry.registryPackage()
		if name == "" {
			continue
		}
		count++
		if origin != "" {
			origins[origin] = true
		}
		document := versionDocument{Manifest: Manifest{Name: name, Version: version}}
		document.Dependencies, document.PeerDependencies = entry.groups["dependencies"], entry.groups["peerDependencies"]
		document.Dist.Tarball = r.URL + UsualPath(name, version)
		document.Dist.Integrity = cmp.Or(entry.integrity(), Integrity([]byte(document.ID())))
		if crc32.ChecksumIEEE([]byte(name))%10 == 0 {
			document.Bin = "cli.js"
		}
		r.list(name, version, marshal(document))
	}
	if count == 0 {
		return "", errors.New("the lockfile has no package of a registry")
	}
	for _, origin := range slices.Sorted(maps.Keys(origins)) {
		lockfile = strings.ReplaceAll(lockfile, `"`+origin+"/", `"`+r.URL+"/")
	}
	return lockfile, nil
}

// versionDocument is what a registry says about one version.
type versionDocument struct {
	Manifest
	Bin  string `json:"bin,omitempty"`
	Dist struct {
		Tarball   string `json:"tarball"`
		Integrity string `json:"integrity"`
	} `json:"dist"`
}

// lockEntry is an entry of a yarn.lock of either dialect.
type lockEntry struct {
	fields map[string]string
	groups map[string]Ranges
}

// readEntries reads a lockfile exactly as Yarn writes it, and no other.
func readEntries(lockfile string) []lockEntry {
	var entries []lockEntry
	var group Ranges
	for line := range strings.Lines(lockfile) {
		text := strings.TrimSpace(line)
		name, value, _ := strings.Cut(text, " ")
		name, value = strings.Trim(name, `":`), strings.Trim(value, `"`)
		switch {
		case text == "" || text[0] == '#':
		case line[0] != ' ':
			entries = append(entries, lockEntry{fields: map[string]string{}, groups: map[string]Ranges{}})
		case strings.HasPrefix(line, "    "):
			group[name] = publishedRange(value)
		case value == "":
			group = Ranges{}
			entries[len(entries)-1].groups[name] = group
		default:
			entries[len(entries)-1].fields[name] = value
		}
	}
	return entries
}

// publishedRange takes from a range the "npm:" that Berry adds. An alias keeps it.
func publishedRange(locked string) string {
	if strings.Contains(locked, "@") {
		return locked
	}
	return strings.TrimPrefix(locked, "npm:")
}

// registryPackage returns the name and version of an entry that comes from a registry, or else no name.
// For Yarn v1 it also returns the registry's address.
func (e lockEntry) registryPackage() (name, version, origin string) {
	version = e.fields["version"]
	locator, _, _ := strings.Cut(e.fields["resolution"], "::")
	if name, isNpm := strings.CutSuffix(locator, "@npm:"+version); isNpm {
		return name, version, ""
	}
	folder, _, isTarball := strings.Cut(e.fields["resolved"], "/-/")
	if !isTarball {
		return "", "", ""
	}
	folder = strings.NewReplacer("%2f", "/", "%2F", "/").Replace(folder)
	start := strings.LastIndex(folder, "/@")
	if start < 0 {
		start = strings.LastIndex(folder, "/")
	}
	return folder[start+1:], version, folder[:max(start, 0)]
}

// integrity returns the strongest hash that an entry of Yarn v1 has, or "".
func (e lockEntry) integrity() string {
	if hashes := strings.Fields(e.fields["integrity"]); len(hashes) > 0 {
		return slices.Max(hashes) // "sha512-" sorts after "sha1-".
	}
	_, fragment, _ := strings.Cut(e.fields["resolved"], "#")
	if sum, err := hex.DecodeString(fragment); err == nil && len(sum) == sha1.Size {
		return "sha1-" + base64.StdEncoding.EncodeToString(sum)
	}
	return ""
}
