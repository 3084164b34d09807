package installed

import (
	"crypto/sha512"
	"encoding/hex"
	"io"
	"path/filepath"
	"strings"
	"sync"

	"yarn2bun/internal/base/limit"
	"yarn2bun/internal/base/secret"
	"yarn2bun/internal/base/textfile"
	"yarn2bun/internal/graph"
	"yarn2bun/internal/metadata/archive"
	"yarn2bun/internal/npm/manifest"
	"yarn2bun/internal/npm/specifier"
	"yarn2bun/internal/yarn/config"
)

// berry is the copies of Yarn 2 and later.
type berry struct {
	root string
	zips func() listing
	// locked is by pattern, and locations, the folders in node_modules, by locator.
	locked    func() map[string]*locked
	locations func() map[string][]string
}

// locked is how Berry identifies a package. Records leave both out, since Bun has no use for them.
type locked struct{ locator, checksum string }

func newBerry(folders config.Folders, root string) *berry {
	return &berry{
		root:      root,
		zips:      sync.OnceValue(func() listing { return list(folders.Caches) }),
		locked:    sync.OnceValue(func() map[string]*locked { return parseLocked(readText(root, "yarn.lock")) }),
		locations: sync.OnceValue(func() map[string][]string { return parseLocations(readText(root, "node_modules/.yarn-state.yml")) }),
	}
}

// readText returns "" for a file that cannot be read, which then proves nothing.
func readText(root, name string) string {
	file, err := textfile.Open(filepath.Join(root, name))
	if err != nil {
		return ""
	}
	defer file.Close()
	text, _ := textfile.ReadAll(file, limit.Lockfile)
	return text
}

func (s *berry) find(e *graph.Entry) *manifest.Package {
	for _, pattern := range e.Patterns {
		l := s.locked()[pattern]
		if l == nil {
			continue
		}
		if m := s.inZips(e, l); m != nil {
			return m
		}
		for _, dir := range s.locations()[l.locator] {
			if m := readFolder(filepath.Join(s.root, dir)); describes(m, e) && hasCommandsOf(m, e) {
				return m
			}
		}
	}
	return nil
}

// zipsOf returns the zips that have a package's locator, and its checksum if there is one.
func (s *berry) zipsOf(l *locked) (files []string) {
	name, reference, _ := specifier.Split(l.locator)
	mark := "-" + locatorHash(name, reference) + "-"
	for _, file := range s.zips().withPrefix(strings.Replace(name, "/", "-", 1) + "-") {
		if strings.Contains(filepath.Base(file), mark) && (l.checksum == "" || hasChecksum(file, l.checksum)) {
			files = append(files, file)
		}
	}
	return files
}

func (s *berry) inZips(e *graph.Entry, l *locked) *manifest.Package {
	name, _, _ := specifier.Split(l.locator)
	for _, file := range s.zipsOf(l) {
		// A package for certain platforms has no checksum, and Berry installs the zip that has its locator.
		m, err := archive.ReadZip(file, name)
		if err == nil && describes(m, e) && (l.checksum != "" || hasCommandsOf(m, e)) {
			return m
		}
	}
	return nil
}

// hashInName is how many digits of a hash Berry puts into a zip's name.
const hashInName = 10

func locatorHash(name, reference string) string {
	hash := func(text string) string {
		sum := sha512.Sum512([]byte(text))
		return hex.EncodeToString(sum[:])
	}
	ident := strings.Replace(strings.TrimPrefix(name, "@"), "/", "", 1)
	return hash(hash(ident) + reference)[:hashInName]
}

// hasChecksum reports whether a zip is the locked one. Only in a project's own cache does its name tell.
func hasChecksum(zip, checksum string) bool {
	if len(checksum) > hashInName && strings.HasSuffix(zip, "-"+checksum[:hashInName]+".zip") {
		return true
	}
	file, err := textfile.Open(zip)
	if err != nil {
		return false
	}
	defer file.Close()
	sum := sha512.New()
	_, err = io.Copy(sum, file)
	return err == nil && hex.EncodeToString(sum.Sum(nil)) == checksum
}

// hasCommandsOf reports whether a manifest has the commands that Berry locked, and no others.
func hasCommandsOf(m *manifest.Package, e *graph.Entry) bool {
	if m.Bin.Path != "" {
		return len(e.Manifest().Bin.Commands) == 1
	}
	for _, command := range m.Bin.Commands {
		if _, ok := e.Manifest().Bin.Commands.Get(filepath.Base(command.Name)); !ok {
			return false
		}
	}
	return m.BinDir != "" || len(m.Bin.Commands) >= len(e.Manifest().Bin.Commands)
}

// eachField passes on the indented lines of a file that Berry wrote, with the key that they stand under.
func eachField(text string, each func(key, line string)) {
	key := ""
	for line := range strings.Lines(text) {
		line = strings.TrimRight(line, "\r\n")
		if strings.HasPrefix(line, " ") {
			each(key, line)
		} else if line != "" && line[0] != ':' { // a long key has the form "? KEY", with the colon on the next line
			key = strings.Trim(strings.TrimSuffix(strings.TrimPrefix(line, "? "), ":"), `"`)
		}
	}
}

func parseLocked(lockfile string) map[string]*locked {
	byPattern := map[string]*locked{}
	current := &locked{}
	eachField(lockfile, func(key, line string) {
		if locator, ok := strings.CutPrefix(line, "  resolution: "); ok {
			current = &locked{locator: strings.Trim(locator, `"`)}
			for pattern := range strings.SplitSeq(secret.Hide(key), ",") {
				byPattern[strings.TrimSpace(pattern)] = current
			}
		} else if checksum, ok := strings.CutPrefix(line, "  checksum: "); ok {
			current.checksum = checksum[strings.IndexByte(checksum, '/')+1:] // without the cache's key
		}
	})
	return byPattern
}

func parseLocations(state string) map[string][]string {
	byLocator := map[string][]string{}
	eachField(state, func(locator, line string) {
		dir, isItem := strings.CutPrefix(line, "    - ")
		if !isItem {
			return
		}
		if name, virtual, ok := strings.Cut(locator, "@virtual:"); ok { // a package with peers
			_, reference, _ := strings.Cut(virtual, "#")
			locator = name + "@" + reference
		}
		byLocator[locator] = append(byLocator[locator], filepath.FromSlash(strings.Trim(dir, `"`)))
	})
	return byLocator
}
