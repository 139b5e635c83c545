package table

// A Filter finds candidates: a superset of the offsets where one of some byte strings starts.
// Exactly one of Probes, Teddy and Grams is set.
type Filter struct {
	Min    int // length of the shortest string
	Probes []Probe
	Teddy  *Teddy
	Grams  *Grams // tried at every offset; it always has a Sieve with the same Fold
	Sieve  *Sieve // if set, tried at the offsets that pass the first stage
}

// A Probe tests one byte of a candidate at i: text[i+Offset]&Mask == Value.
// There are at most six in a list, and none looks past the shortest string.
type Probe struct {
	Offset      uint32
	Mask, Value byte
}

// A Needle is a literal of up to 64 bytes that matches just where its bytes occur.
type Needle struct {
	Text          string
	First, Second uint8 // offsets of two bytes that seldom occur together
}

// Teddy tests a window of up to eight bytes against eight buckets of strings at once. Each table
// gives, for a byte at a place in the window, one bit for each bucket that allows it there.
// The three tables serve different kernels.
type Teddy struct {
	Offset, Width int    // of the window; shorter strings allow anything past their end
	Nibbles       string // for each place, 16 bytes by low nibble and 16 by high nibble
	Septets       string // for each place, 128 bytes by the low seven bits
	Misses        string // by the low seven bits, 8 bytes: the inverted bits of each place, the last place first
}

// Grams is a set of hashed prefixes. Each string is entered under one of at most two multipliers, whose trailing
// zeros make the hash ignore all but the string's first bytes.
type Grams struct {
	Fold        uint64 // set in every word before hashing, to ignore case
	Multipliers []uint64
	Shift       uint8
	Slots       string // 0 or 1, by (word|Fold)*multiplier>>Shift
}

// A Sieve is a set of whole prefixes, of up to eight bytes, that takes two loads to ask. The first
// few bytes of a candidate choose how many to hash: as many as every string that begins so has.
type Sieve struct {
	Fold, First uint64 // as in Grams; First is the multiplier for the first bytes
	Shifts      string // by Slot: how many bits of the word to drop
	Bits        string // by Bit
}

// Slot returns the index in Shifts for the folded eight bytes at a candidate, read little-endian.
func (s *Sieve) Slot(word uint64) int { return int(word * s.First >> 32 * uint64(len(s.Shifts)) >> 32) }

// Bit returns the index of the bit that tells whether the set holds what a shift leaves of a word.
func (s *Sieve) Bit(word uint64, shift byte) int {
	return int(word * (0x9E3779B97F4A7C15 << (shift & 63)) >> 32 * uint64(len(s.Bits)) >> 29)
}
