package release

import (
	"encoding/binary"
	"math/bits"
	"slices"
)

// TableOrder returns the distinct names in the order of the hash table that Bun prints trustedDependencies
// and patchedDependencies from. names has one item for each key, in the order they are inserted.
// declared is how many package.json has.
func TableOrder(names []string, declared int) []string {
	const loadPercent = 80
	size := 8
	for size <= declared*100/loadPercent {
		size *= 2
	}
	slots, count := make(table, size), 0
	for _, name := range names {
		// A full table grows before Bun looks whether it has the name already.
		if count == len(slots)*loadPercent/100 {
			larger := make(table, 2*len(slots))
			for _, old := range slots.names() {
				larger.insert(old)
			}
			slots = larger
		}
		if slots.insert(name) {
			count++
		}
	}
	return slots.names()
}

// A table is a hash set with linear probing. An empty slot is "".
type table []string

// insert reports whether the name is new.
func (t table) insert(name string) bool {
	slot := int(slotHash(nameHash([]byte(name))) % uint64(len(t)))
	for t[slot] != "" && t[slot] != name {
		slot = (slot + 1) % len(t)
	}
	isNew := t[slot] == ""
	t[slot] = name
	return isNew
}

func (t table) names() []string {
	return slices.DeleteFunc(slices.Clone(t), func(name string) bool { return name == "" })
}

// The constants of wyhash.
const (
	wy0 = 0xa0761d6478bd642f
	wy1 = 0xe7037ed1a0b428db
	wy2 = 0x8ebc6af09c88c6e3
	wy3 = 0x589965cc75374cc3
	wy4 = 0x1d8e4e27c47d124f
)

func fold(a, b uint64) uint64 {
	high, low := bits.Mul64(a, b)
	return high ^ low
}

// nameHash is the first version of wyhash, with seed 0.
func nameHash(text []byte) uint64 {
	var seed uint64
	rest, word := text, binary.LittleEndian.Uint64
	for ; len(rest) >= 32; rest = rest[32:] {
		seed = fold(word(rest)^seed^wy0, word(rest[8:])^seed^wy1) ^ fold(word(rest[16:])^seed^wy2, word(rest[24:])^seed^wy3)
	}
	if len(rest) > 0 {
		words := [4]uint64{wy4, wy4, wy4, wy4}
		for i, piece := range slices.Collect(slices.Chunk(rest, 8)) {
			words[i] = tailWord(piece)
		}
		mixed := fold(words[0]^seed^wy0, words[1]^seed^wy1)
		if len(rest) > 16 {
			mixed ^= fold(words[2]^seed^wy2, words[3]^seed^wy3)
		}
		seed = mixed
	}
	return fold(seed^uint64(len(text)), wy4)
}

// tailWord reads up to 8 bytes in little-endian pieces of 4, 2 and 1, the first piece highest.
func tailWord(piece []byte) (word uint64) {
	for size := 4; size > 0; size /= 2 {
		for ; len(piece) >= size; piece = piece[size:] {
			var padded [8]byte
			copy(padded[:], piece[:size])
			word = word<<(8*size) | binary.LittleEndian.Uint64(padded[:])
		}
	}
	return word
}

// slotHash is the final version of wyhash, with seed 0, for a key of 8 bytes.
func slotHash(key uint64) uint64 {
	high, low := bits.Mul64(bits.RotateLeft64(key, 32)^wy1, key^fold(wy0, wy1))
	return fold(low^wy0^8, high^wy1)
}
