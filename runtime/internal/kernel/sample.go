package kernel

import (
	"github.com/matchgen/matchgen/runtime/internal/raw"
	"github.com/matchgen/matchgen/runtime/table"
)

// unseen marks a hash in Seen that no q-gram has.
const unseen = '.'

// Sample returns the first sample from at through last that may be in a literal, and its hash.
// If there is none it returns the first sample past last, and -1.
func Sample(s *table.Samples, text string, at, last int) (sample, hash int) {
	switch whole := min(last, len(text)-8); {
	case s.Q > 8:
		at = passLong(s, text, at, last)
	case s.Blur != 0:
		at = passBlurred(s, text, at, whole)
	default:
		at = passShort(s, text, at, whole)
	}
	for ; at <= last; at += s.Stride {
		if hash = s.Hash(text, at); s.Seen[hash] != unseen {
			return at, hash
		}
	}
	return at, -1
}

// The pass functions move over unseen samples that start at or before last, and may stop short of it.

// passShort is for q-grams of up to 8 bytes, with no case to fold.
func passShort(s *table.Samples, text string, at, last int) int {
	seen, stride, multiplier, shift := s.Seen, s.Stride, s.Multiplier, s.Shift&63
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
func passBlurred(s *table.Samples, text string, at, last int) int {
	seen, stride, blur, multiplier, shift := s.Seen, s.Stride, s.Blur, s.Multiplier, s.Shift&63
	for at <= last && raw.U8(seen, int((raw.U64(text, at)|blur)*multiplier>>shift)) == unseen {
		at += stride
	}
	return at
}

// passLong is for q-grams of more than 8 bytes.
func passLong(s *table.Samples, text string, at, last int) int {
	seen, stride, blur, multiplier, shift := s.Seen, s.Stride, s.Blur, s.Multiplier, s.Shift&63
	for second := s.Q - 8; at <= last; at += stride {
		word := (raw.U64(text, at)|blur)*multiplier + (raw.U64(text, at+second) | blur)
		if raw.U8(seen, int(word*multiplier>>shift)) != unseen {
			break
		}
	}
	return at
}
