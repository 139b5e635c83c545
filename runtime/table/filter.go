package table

// A Filter finds candidates: a superset of the offsets where one of some byte strings starts.
// Its first stage is the first of Pearson, Teddy, Grams and Probes that is set and suits the CPU.
type Filter struct {
	Min     int      // length of the shortest string
	Pearson *Pearson // only with AVX-512, and never alone
	Teddy   *Teddy   // gives way to Grams where there is no vector unit, or if it is Full
	Grams   *Grams
	Probes  []Probe
	Sieve   *Sieve // if set, tried at the offsets that pass the first stage
	Busy    bool   // most short texts have a candidate, so a search of one asks Grams and Sieve offset by offset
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

// Teddy tests a window of up to eight bytes against eight buckets of strings at once. A byte passes
// at a place in the window for the buckets whose bit is set under both of its nibbles.
type Teddy struct {
	Offset, Width int    // of the window; shorter strings allow anything past their end
	Nibbles       string // for each place, 16 bytes by low nibble and 16 by high nibble
	NeedsTopBit   bool   // far more would pass AVX-512's kernel, which ignores the top bit of a byte
	Sparse        bool   // its buckets pass so little that the filter's Sieve is only for its Grams
	Full          bool   // its buckets pass so much that, with AVX2, the filter's Grams are faster

	// Deprecated: files from earlier generators spell out Nibbles in these. Nothing reads them.
	Septets, Misses string
}

// Pearson is Teddy for up to thousands of strings. What it looks up at each of six places is not the
// byte there, but a seven-bit hash of the bytes at all places so far, made in the manner of
// Pearson's "Fast hashing of variable-length text strings". And it has any number of groups of eight buckets.
// The assembly knows the order of its fields.
type Pearson struct {
	Mix     string   // 64 bytes
	Buckets string   // for each group and each place, 128 bytes by hash: a bit for each bucket that allows it
	Places  [6]uint8 // ascending offsets; shorter strings allow anything past their end
	Mask    byte     // the bits of a byte that count
}

// Next returns the hash at a place that holds c, given the hash at the place before.
// The hash at the first place is c&Mask.
func (p *Pearson) Next(hash, c byte) byte { return (p.Mix[hash&63] ^ c&p.Mask) & 127 }

// Grams is a set of hashed q-grams, which is asked once in every Stride bytes of text. It holds the
// q-grams at the first Stride offsets of each string, under one of at most two multipliers, whose
// trailing zeros make the hash ignore all but q bytes of a word.
type Grams struct {
	Fold        uint64 // set in every word before hashing, to ignore case or other bits
	Multipliers []uint64
	Shift       uint8
	Stride      uint8 // 1, 2 or 4; 0 means 1
	Blank       byte  // what is added to every slot, to make it printable
	// Slots goes by (word|Fold)*multiplier>>Shift. Bit Stride-1-k says that a string has such a q-gram at offset k.
	//
	// At a stride of 2 there is one multiplier, and a string that is long enough is instead asked for in two
	// samples running: bit 3-k stands for its q-gram at offset k, and bit 5-k for that at k+2.
	Slots string
}

// A Sieve is a set of whole prefixes, of up to eight bytes, that takes two loads to ask. The first
// few bytes of a candidate choose how many to hash: as many as every string that begins so has.
// The assembly knows the order of its fields.
type Sieve struct {
	Fold, First uint64 // as in Grams; First is the multiplier for the first bytes
	Shifts      string // by Slot: in the low six bits, how many bits of the word to drop
	Bits        string // by Bit
	Blank       uint32 // the bits that are flipped in every four bytes of Bits, to make them printable
}

// Slot returns the index in Shifts for the folded eight bytes at a candidate, read little-endian.
func (s *Sieve) Slot(word uint64) int { return int(word * s.First >> 32 * uint64(len(s.Shifts)) >> 32) }

// Bit returns the index of the bit that tells whether the set holds what a shift leaves of a word.
func (s *Sieve) Bit(word uint64, shift byte) int {
	return int(word * (0x9E3779B97F4A7C15 << (shift & 63)) >> 32 * uint64(len(s.Bits)) >> 29)
}
