package cleanup

import (
	"bytes"
	"encoding/binary"
	"encoding/hex"
	"os"
	"path"
	"path/filepath"
	"strings"

	"yarn2bun/internal/project/plan"
)

// indexes has the index of the repository that each folder on disk is in. We read git's file ourselves, since
// nothing may be lost where git is missing, or refuses a repository of another user.
type indexes map[string]*index

type index struct {
	top string
	// modules has the tracked paths in each folder's node_modules, relative to that folder. It is nil for a damaged index.
	modules map[string][]string
}

// trackedIn returns what git tracks in the node_modules of a folder, relative to that folder.
func (known indexes) trackedIn(folder string) (names []string, isKnown bool) {
	folder, err := plan.RealPath(folder)
	if err != nil {
		return nil, false
	}
	found := known.around(folder)
	if found == nil {
		return nil, true
	}
	relative, _ := filepath.Rel(found.top, folder) // folder is in top
	return found.modules[filepath.ToSlash(relative)], found.modules != nil
}

func (known indexes) around(folder string) *index {
	found, isKnown := known[folder]
	switch {
	case isKnown:
	case GitFolder(folder) != "":
		found = readIndex(folder)
	case filepath.Dir(folder) != folder:
		found = known.around(filepath.Dir(folder))
	}
	known[folder] = found
	return found
}

// GitFolder returns where git keeps the index of the work tree whose top is folder, or "" if that is no such top.
func GitFolder(folder string) string {
	dotGit := filepath.Join(folder, ".git")
	if info, err := os.Stat(dotGit); err != nil {
		return ""
	} else if info.IsDir() {
		return dotGit
	}
	text, _ := os.ReadFile(dotGit) // that of a submodule or a linked work tree
	named, isLink := strings.CutPrefix(strings.TrimSpace(string(text)), "gitdir: ")
	switch {
	case !isLink:
		return ""
	case filepath.IsAbs(named):
		return named
	}
	return filepath.Join(folder, named)
}

func readIndex(top string) *index {
	found := &index{top: top, modules: map[string][]string{}}
	names, ok := readIndexFile(filepath.Join(GitFolder(top), "index"), true)
	if !ok {
		found.modules = nil
	}
	for _, name := range names {
		if before, _, isInside := strings.Cut("/"+name+"/", "/node_modules/"); isInside {
			folder := path.Join(".", before)
			found.modules[folder] = append(found.modules[folder], name[len(before):])
		}
	}
	return found
}

// readIndexFile returns the paths in an index. A split one has most of them in a second file.
func readIndexFile(file string, maySplit bool) (names []string, ok bool) {
	data, err := os.ReadFile(file)
	if err != nil {
		return nil, maySplit && os.IsNotExist(err) // nothing has been added yet
	}
	for _, hashSize := range []int{20, 32} { // SHA-1, SHA-256
		names, shared, ok := parseIndex(data, hashSize)
		switch {
		case ok && strings.Trim(shared, "0") == "":
			return names, true
		case ok && maySplit:
			more, ok := readIndexFile(filepath.Join(filepath.Dir(file), "sharedindex."+shared), false)
			if ok {
				return append(names, more...), true
			}
		}
	}
	return nil, false
}

// parseIndex reads versions 2 to 4 of gitformat-index(5). shared is the hash in the name of a second file, or "".
func parseIndex(data []byte, hashSize int) (names []string, shared string, ok bool) {
	const headerSize, statSize, hasMoreFlags, lengthBits = 12, 40, 0x4000, 0xfff
	if len(data) < headerSize+hashSize || string(data[:4]) != "DIRC" {
		return nil, "", false
	}
	version, count := binary.BigEndian.Uint32(data[4:]), binary.BigEndian.Uint32(data[8:])
	data = data[headerSize : len(data)-hashSize]
	name := ""
	for range count {
		at := statSize + hashSize + 2
		if len(data) < at+2 {
			return nil, "", false
		}
		flags := binary.BigEndian.Uint16(data[at-2:])
		if flags&hasMoreFlags != 0 {
			at += 2
		}
		dropped := len(name)
		if version == 4 { // a name starts with a part of the one before
			dropped, at = readOffset(data, at)
		}
		length := bytes.IndexByte(data[at:], 0)
		if length < 0 || dropped < 0 || dropped > len(name) {
			return nil, "", false
		}
		name, at = name[:len(name)-dropped]+string(data[at:at+length]), at+length+1
		if version < 4 {
			at = (at + 7) &^ 7
		}
		if at > len(data) || int(flags&lengthBits) != min(len(name), lengthBits) {
			return nil, "", false
		}
		names, data = append(names, name), data[at:]
	}
	for len(data) >= 8 { // the extensions
		size := uint64(binary.BigEndian.Uint32(data[4:]))
		if size > uint64(len(data)-8) {
			return nil, "", false
		}
		if string(data[:4]) == "link" && size >= uint64(hashSize) {
			shared = hex.EncodeToString(data[8 : 8+hashSize])
		}
		data = data[8+size:]
	}
	return names, shared, len(data) == 0
}

// readOffset reads a number of git's variable length, and returns it with the position after it.
func readOffset(data []byte, at int) (number, next int) {
	for ; at < len(data); at++ {
		if number = number<<7 | int(data[at]&0x7f); data[at]&0x80 == 0 {
			return number, at + 1
		}
		number++
	}
	return -1, at
}
