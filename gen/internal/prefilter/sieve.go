package prefilter

import (
	"bytes"

	"github.com/matchgen/matchgen/runtime/table"
)

const (
	// bitsPerPrefix lets through 1.6% of the other candidates, until the table reaches its largest size.
	bitsPerPrefix = 64
	// maxSieveBytes stays within a level 2 cache beside the trie.
	maxSieveBytes = 256 << 10
)

// sieve returns the table of whole prefixes.
func (p *Prefixes) sieve() *table.Sieve {
	// With any one bit flipped but the highest, this byte is still printable.
	const blank = 'a'
	least := shortest(p.sorted)
	// The slot and bit functions need only the tables' sizes, so blank ones serve while they are filled.
	shifts := bytes.Repeat([]byte{64}, min(4*len(p.cut([]int{least}))+16, maxSieveBytes/4))
	set := bytes.Repeat([]byte{blank}, min(len(p.sorted)*bitsPerPrefix/8, maxSieveBytes))
	s := &table.Sieve{
		Fold: p.foldBits(), First: multiplier(least), Shifts: string(shifts),
		Bits: string(set), Blank: blank * 0x01010101,
	}
	for _, prefix := range p.sorted {
		slot := s.Slot(word(prefix))
		shifts[slot] = max(shifts[slot], byte(128-8*len(prefix)))
	}
	for _, prefix := range p.sorted {
		bit := s.Bit(word(prefix), shifts[s.Slot(word(prefix))])
		set[bit/8] = (set[bit/8] ^ blank | 1<<(bit%8)) ^ blank
	}
	s.Shifts, s.Bits = string(shifts), string(set)
	return s
}

// siftedCost returns the cycles for each byte that follow a first stage, given the rates of its candidates
// and of the prefixes. Each candidate is sifted, a stretch of text that has any costs a wrong branch,
// and what passes is confirmed.
func siftedCost(rate, prefixes float64, goal Goal) float64 {
	const sift, wrongBranch, stretch = 5, 30, 256
	return rate*(sift+wrongBranch/(1+stretch*rate)) + (min(rate, prefixes)+rate/bitsPerPrefix)*goal.Confirm
}
