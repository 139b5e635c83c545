package table

// A Filter finds candidates: a superset of the offsets where one of some byte strings starts.
// Exactly one of Probes, Teddy and Grams is set.
type Filter struct {
	Min    int // length of the shortest string
	Probes []Probe
	Teddy  *Teddy
	Grams  *Grams // tried at every offset
	Sieve  *Grams // if set, tried at the offsets that pass the first stage
}

// A Probe tests one byte of a candidate at i: text[i+Offset]&Mask == Value.
// There are at most six in a list, and none looks past the shortest string.
type Probe struct {
	Offset      uint32
	Mask, Value byte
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

// Grams is a set of hashed prefixes. Each string is entered under one multiplier, whose trailing
// zeros make the hash ignore all but the string's first bytes.
type Grams struct {
	Fold        uint64 // set in every word before hashing, to ignore case
	Multipliers []uint64
	Shift       uint8
	Slots       string // as a first stage, a byte for each slot; as a sieve, a bit
}

// Slot hashes the eight bytes at a candidate, read little-endian.
func (g *Grams) Slot(word, multiplier uint64) int {
	return int((word | g.Fold) * multiplier >> (g.Shift & 63))
}
