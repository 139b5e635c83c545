package regex

import (
	"iter"

	"github.com/matchgen/matchgen/runtime/internal/raw"
	"github.com/matchgen/matchgen/runtime/table"
)

// Landmarks is a hash table of atoms: tests of the first eight bytes of a landmark, each with its
// entry and its place in the code.
type Landmarks struct {
	// An atom is filed under the hash of its first few bytes, with their case bit set. Keys has a mask
	// for each such length.
	Keys    []uint64
	Shift   uint8
	Buckets table.U32 // bucket n is the atoms from value n to before value n+1
	Atoms   string    // 24 bytes each: the bytes, the mask of the bits that count, the entry, the offset in Code

	// The bytes that can come before a landmark in the entries with no LeadMax, and the largest LeadMax of the others.
	Lead, LeadMax int32
}

const atomBytes = 24

// Bucket returns where the atoms for eight bytes of text, read little-endian, are filed under a key.
func (l *Landmarks) Bucket(word, key uint64) int {
	return int((word | 0x2020202020202020) & key * 0x9E3779B97F4A7C15 >> 32 >> (l.Shift & 63))
}

// landmarksAt returns the entry and the offset in Code of each landmark that may start at a candidate.
func (m *Machine) landmarksAt(text string, at int) iter.Seq2[int, int] {
	return func(yield func(entry, pc int) bool) {
		l, word := m.Landmarks, raw.Padded(text, at)
		for _, key := range l.Keys {
			bounds := raw.U64(string(l.Buckets), 4*l.Bucket(word, key))
			for atom, end := int(uint32(bounds))*atomBytes, int(bounds>>32)*atomBytes; atom < end; atom += atomBytes {
				if word&raw.U64(l.Atoms, atom+8) == raw.U64(l.Atoms, atom) &&
					!yield(int(raw.U32(l.Atoms, atom+16)), int(raw.U32(l.Atoms, atom+20))) {
					return
				}
			}
		}
	}
}
