package lanes

import (
	"math/bits"

	"github.com/matchgen/matchgen/runtime/internal/raw"
)

// A Count adds up, for each alignment of a word, lower bounds on what its symbols cost there.
// Its fields are those of approx.Probes.
type Count struct {
	// Probes has 100 bytes for each place tested: 64 costs by the key's low six bits, 16 by its
	// low nibble, 16 by its high nibble, and the place as a 32-bit number.
	Probes string
	Lead   int // probes to try before asking whether any alignment is left
	Bound  int
	// Counters has, for each key, a word of Fields costs of Width bits for the places from First
	// on. The last place's is at the top, and no sum of them overflows.
	Counters             string
	First, Fields, Width int
	Limit                int // on the sum of those costs
}

// Scan calls pass, in order, with each alignment below n that may be within the bound. The keys
// must hold the whole word at each.
func (c *Count) Scan(keys string, n int, pass func(at int)) {
	round := countRound()
	if round == 0 || n < round {
		c.shiftAdd(keys, n, pass)
		return
	}
	for done := 0; done < n; {
		// The last round steps back, so as not to read past the keys.
		at := min(done, n-round)
		last := min(at+maxKeys, n-round)
		var masks [4]uint64
		if at = count(c, keys, at, last, &masks); at > last {
			done = at
			continue
		}
		for i, mask := range masks {
			for ; mask != 0; mask &= mask - 1 {
				if found := at + 64*i + bits.TrailingZeros64(mask); found >= done {
					pass(found)
				}
			}
		}
		done = at + round
	}
}

// shiftAdd is the search of "A New Approach to Text Searching" by Ricardo Baeza-Yates and Gaston
// Gonnet, with a counter for each alignment in one word.
func (c *Count) shiftAdd(keys string, n int, pass func(at int)) {
	keys = keys[c.First : c.First+c.Fields-1+n]
	counters, width := c.Counters[:8*256], uint(c.Width)&63
	limit := uint64(c.Limit+1)<<(64-width) - 1
	var sums uint64
	for i := 0; i < len(keys); i++ {
		i, sums = shiftAddUntil(counters, keys, i, sums, width, limit)
		if i < len(keys) && i >= c.Fields-1 {
			pass(i - (c.Fields - 1))
		}
	}
}

// shiftAddUntil stops at the first key from i on that leaves the sums within the limit.
func shiftAddUntil(counters, keys string, i int, sums uint64, width uint, limit uint64) (int, uint64) {
	for ; i+2 <= len(keys); i += 2 {
		one := sums<<(width&63) + raw.U64(counters, 8*int(raw.U8(keys, i)))
		if one <= limit {
			return i, one
		}
		if sums = one<<(width&63) + raw.U64(counters, 8*int(raw.U8(keys, i+1))); sums <= limit {
			return i + 1, sums
		}
	}
	if i < len(keys) {
		if sums = sums<<(width&63) + raw.U64(counters, 8*int(keys[i])); sums <= limit {
			return i, sums
		}
	}
	return len(keys), sums
}
