package shift

import (
	"github.com/matchgen/matchgen/runtime"
	"github.com/matchgen/matchgen/runtime/internal/credit"
	"github.com/matchgen/matchgen/runtime/internal/raw"
	"github.com/matchgen/matchgen/runtime/keyword"
	"github.com/matchgen/matchgen/runtime/table"
)

// QGram is the engine for long literals and small alphabets. It samples the text every Stride bytes.
// The last Stride q-grams of each literal are in a hash table, so every occurrence has one of them
// under a sample, and a sample that is not there allows the whole shift.
//
// A q-gram tells far more than a byte: on DNA no byte is rare, but eight in a row are. And because the
// shift is fixed, no sample waits for the one before, as each attempt of Boyer-Moore does.
type QGram struct {
	Words    table.Strings
	Fold     Fold
	Shortest int
	Hash     GramHash
	Stride   int
	Seen     string      `doc:"By hash: a dot unless some literal has such a q-gram."`
	Places   table.Lists `doc:"By the high bits of the hash: pairs of the bytes after the q-gram and the entry, ascending."`
	Coarser  uint8       `doc:"The low bits of a hash that Places ignores."`
	*keyword.Automaton
}

// A GramHash hashes the Q bytes at an offset, for Q up to 16.
type GramHash struct {
	Q          int
	Blur       uint64 // bits to set in each byte, so that case makes no difference
	Multiplier uint64 // its low zero bits leave out the bytes past Q
	Shift      uint8
}

// unseen marks a hash in Seen that no q-gram has.
const unseen = '.'

// At returns the hash of the q-gram at an offset.
func (h *GramHash) At(text string, at int) int {
	word := raw.Padded(text, at) | h.Blur
	if h.Q > 8 {
		word = word*h.Multiplier + (raw.U64(text, at+h.Q-8) | h.Blur)
	}
	return int(word * h.Multiplier >> (h.Shift & 63))
}

// Find implements [runtime.Engine].
func (e *QGram) Find(text string) (runtime.Match, bool) {
	var f first
	e.search(text, 0, false, f.keep)
	return f.match, f.found
}

// All implements [runtime.Engine].
func (e *QGram) All(text string, at int, yield func(runtime.Match) bool) {
	e.search(text, at, false, yield)
}

// Overlapping implements [runtime.Engine].
func (e *QGram) Overlapping(text string, at int, yield func(runtime.Match) bool) {
	e.search(text, at, true, yield)
}

// The sample at an offset decides the Stride ends from the end of its q-gram.
func (e *QGram) search(text string, at int, overlap bool, yield func(runtime.Match) bool) (reads int) {
	s := newSearch(e.Automaton, e.Shortest, text, at, overlap, yield)
	s.account = credit.Open(at, e.PerByte()) // this engine is chosen for speed alone, so it gets no allowance
	q := e.Hash.Q
	for s.proceed() {
		for s.end <= s.limit {
			sample, hash := e.sample(text, s.end-q, s.limit-q)
			if s.end = sample + q; hash >= 0 {
				e.verify(&s, hash)
				s.end += e.Stride
			}
		}
	}
	return s.reads + (len(text)-at)/e.Stride*max(q, 8)
}

// sample returns the first sample from at through last that may be in a literal, and its hash.
// If there is none it returns the first sample past last, and -1.
func (e *QGram) sample(text string, at, last int) (sample, hash int) {
	switch whole := min(last, len(text)-8); {
	case e.Hash.Q > 8:
		at = e.passLong(text, at, last)
	case e.Hash.Blur != 0:
		at = e.passBlurred(text, at, whole)
	default:
		at = e.passShort(text, at, whole)
	}
	for ; at <= last; at += e.Stride {
		if hash = e.Hash.At(text, at); e.Seen[hash] != unseen {
			return at, hash
		}
	}
	return at, -1
}

// The pass methods move over unseen samples that start at or before last, and may stop short of it.

// passShort is for q-grams of up to 8 bytes, with no case to fold.
func (e *QGram) passShort(text string, at, last int) int {
	seen, stride, multiplier, shift := e.Seen, e.Stride, e.Hash.Multiplier, e.Hash.Shift&63
	for last -= 3 * stride; at <= last; at += 4 * stride {
		if raw.U8(seen, int(raw.U64(text, at)*multiplier>>shift)) != unseen {
			return at
		}
		if raw.U8(seen, int(raw.U64(text, at+stride)*multiplier>>shift)) != unseen {
			return at + stride
		}
		if raw.U8(seen, int(raw.U64(text, at+2*stride)*multiplier>>shift)) != unseen {
			return at + 2*stride
		}
		if raw.U8(seen, int(raw.U64(text, at+3*stride)*multiplier>>shift)) != unseen {
			return at + 3*stride
		}
	}
	return at
}

// passBlurred is for q-grams of up to 8 bytes.
func (e *QGram) passBlurred(text string, at, last int) int {
	seen, stride, blur, multiplier, shift := e.Seen, e.Stride, e.Hash.Blur, e.Hash.Multiplier, e.Hash.Shift&63
	for at <= last && raw.U8(seen, int((raw.U64(text, at)|blur)*multiplier>>shift)) == unseen {
		at += stride
	}
	return at
}

// passLong is for q-grams of more than 8 bytes.
func (e *QGram) passLong(text string, at, last int) int {
	seen, stride, blur, multiplier, shift := e.Seen, e.Stride, e.Hash.Blur, e.Hash.Multiplier, e.Hash.Shift&63
	for second := e.Hash.Q - 8; at <= last; at += stride {
		word := (raw.U64(text, at)|blur)*multiplier + (raw.U64(text, at+second) | blur)
		if raw.U8(seen, int(word*multiplier>>shift)) != unseen {
			break
		}
	}
	return at
}

// verify compares each literal that has a q-gram like the one that ends at s.end.
func (e *QGram) verify(s *search, hash int) {
	work := 0
	for places := e.Places.At(hash >> e.Coarser); len(places) > 0 && !s.stopped; places = places[8:] {
		end, pattern := s.end+places.At(0), places.At(1)
		if end > len(s.text) {
			break
		}
		word := e.Words.At(pattern)
		work += credit.Step
		if start := end - len(word); start >= s.chosen.At {
			equal, compared := e.Fold.equal(s.text[start:end], word)
			if work, s.reads = work+compared/2, s.reads+compared+8; equal {
				s.found(pattern, start, end)
			}
		}
	}
	s.spend(work, s.end)
}

// equal reports whether a text spells a word of the same length, and bounds the bytes that it compared.
func (f Fold) equal(text, word string) (equal bool, compared int) {
	const ones = 0x0101010101010101
	for ; compared+8 <= len(word); compared += 8 {
		w := raw.U64(text, compared)
		if f != 0 {
			low := w & (0x7F * ones)
			capitals := (low + (0x80-'A')*ones) &^ (low + (0x7F-'Z')*ones) &^ w & (0x80 * ones)
			w |= capitals >> 2
		}
		if w != raw.U64(word, compared) {
			return false, compared
		}
	}
	for ; compared < len(word); compared++ {
		if f.Apply(text[compared]) != word[compared] {
			return false, compared
		}
	}
	return true, compared
}
