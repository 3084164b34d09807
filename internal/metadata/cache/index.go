package cache

import (
	"bytes"
	"context"
	"encoding/binary"
	"hash/crc32"
	"hash/fnv"
	"os"
	"path/filepath"
	"slices"
	"sort"
	"strings"
	"unsafe"

	"yarn2bun/internal/base/atomicfile"
	"yarn2bun/internal/base/limit"
)

// mostUnindexed is how many bytes at the end of a shelf's file are read whole. One large project has a little less.
const mostUnindexed = 3 << 20

const indexSuffix = ".index"

// An index says where the lines are in the first part of a shelf's file. It is only a hint, since each line that it
// leads to is checked, and it is made again if it does not fit the file.
//
// Its file has three big-endian numbers of four bytes, and then the slots: the checksum of all that follows, the length of
// the part, and the checksum of the part's end. A slot is the hash of a line's key and the line's offset. They are sorted.
type index struct {
	shelf   *os.File
	covered int64
	slots   []byte
}

const headerSize, slotSize = 12, 8

// openIndexed returns the index of a shelf's file, or nil if that needs none, and the text that comes after.
func openIndexed(shelf *os.File) (x *index, rest string) {
	info, err := shelf.Stat()
	if err != nil {
		return nil, ""
	}
	x = &index{shelf: shelf}
	if info.Size() <= mostUnindexed {
		return nil, x.read(0, info.Size())
	}
	x.load(info.Size())
	if rest = x.read(x.covered, info.Size()); len(rest) > mostUnindexed {
		// The last line stays outside, since another run may be writing it.
		end := max(strings.LastIndexByte(rest, '\n'), 0)
		x.extend(rest[:end])
		x.save()
		rest = rest[end:]
	}
	return x, rest
}

// read returns as much of a part of the shelf's file as can be read.
func (x *index) read(start, end int64) string {
	data := make([]byte, end-start)
	n, _ := x.shelf.ReadAt(data, start)
	return unsafe.String(unsafe.SliceData(data), n)
}

// endSum ties an index to its file, which may have been deleted and started afresh.
func (x *index) endSum(covered int64) uint32 { return checksum(x.read(max(covered-1024, 0), covered)) }

// load leaves the index empty unless its file is whole, and fits the shelf's.
func (x *index) load(shelfSize int64) {
	path := x.shelf.Name() + indexSuffix
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() || info.Size() > limit.Cache {
		return
	}
	data, _ := os.ReadFile(path)
	if len(data) < headerSize || (len(data)-headerSize)%slotSize != 0 || binary.BigEndian.Uint32(data) != crc32.ChecksumIEEE(data[4:]) {
		return
	}
	covered := int64(binary.BigEndian.Uint32(data[4:]))
	if covered <= shelfSize && binary.BigEndian.Uint32(data[8:]) == x.endSum(covered) {
		x.covered, x.slots = covered, data[headerSize:]
	}
}

func (x *index) save() {
	data := make([]byte, 4, headerSize+len(x.slots))
	data = binary.BigEndian.AppendUint32(data, uint32(x.covered))
	data = binary.BigEndian.AppendUint32(data, x.endSum(x.covered))
	data = append(data, x.slots...)
	binary.BigEndian.PutUint32(data, crc32.ChecksumIEEE(data[4:]))
	atomicfile.Sweep(filepath.Dir(x.shelf.Name())) // needs no lock, since a run can do without its index
	_ = atomicfile.Write(context.Background(), atomicfile.File{Path: x.shelf.Name() + indexSuffix, Data: data})
}

func (x *index) count() int        { return len(x.slots) / slotSize }
func (x *index) slot(i int) uint64 { return binary.BigEndian.Uint64(x.slots[i*slotSize:]) }

func hashOf(key string) uint64 {
	hash := fnv.New32a()
	_, _ = hash.Write([]byte(key))
	return uint64(hash.Sum32())
}

// extend covers the text that follows what is covered.
func (x *index) extend(text string) {
	slots := make([]uint64, x.count(), x.count()+strings.Count(text, "\n")+1)
	for i := range slots {
		slots[i] = x.slot(i)
	}
	for line := range strings.Lines(text) {
		if key, ok := keyOf(line); ok {
			slots = append(slots, hashOf(key)<<32|uint64(x.covered))
		}
		x.covered += int64(len(line))
	}
	slices.Sort(slots)
	x.slots = make([]byte, 0, slotSize*len(slots))
	for _, slot := range slots {
		x.slots = binary.BigEndian.AppendUint64(x.slots, slot)
	}
}

// find returns the last line with a key.
func (x *index) find(key string) (line string, ok bool) {
	hash := hashOf(key)
	after := sort.Search(x.count(), func(i int) bool { return x.slot(i)>>32 > hash })
	for i := after - 1; i >= 0 && x.slot(i)>>32 == hash; i-- {
		line = x.lineAt(int64(uint32(x.slot(i))))
		if own, _ := keyOf(line); own == key && key != "" {
			return line, true
		}
	}
	return "", false
}

func (x *index) lineAt(offset int64) string {
	var short [1024]byte
	for buffer := short[:]; ; buffer = make([]byte, 4*len(buffer)) {
		n, _ := x.shelf.ReadAt(buffer, offset)
		if line, _, isWhole := bytes.Cut(buffer[:n], []byte("\n")); isWhole || n < len(buffer) {
			return string(line)
		}
	}
}
