package table

import "github.com/matchgen/matchgen/runtime/internal/raw"

// Samples is a hashed set of the last Stride q-grams of some literals. Every occurrence has one of
// them under a sample taken every Stride bytes, so a sample that is not there allows that shift.
type Samples struct {
	Q          int // up to 16
	Stride     int
	Blur       uint64 // bits to set in each byte, so that case makes no difference
	Multiplier uint64 // its low zero bits leave out the bytes past Q
	Shift      uint8
	Seen       string `doc:"By hash: a dot unless some literal has such a q-gram."`
	Places     Lists  `doc:"By the hash's high bits: pairs of the bytes after the q-gram and the entry, ascending."`
	Coarser    uint8  `doc:"The low bits of a hash that Places ignores."`
}

// Hash returns the hash of the q-gram at an offset.
func (s *Samples) Hash(text string, at int) int {
	word := raw.Padded(text, at) | s.Blur
	if s.Q > 8 {
		word = word*s.Multiplier + (raw.U64(text, at+s.Q-8) | s.Blur)
	}
	return int(word * s.Multiplier >> (s.Shift & 63))
}
