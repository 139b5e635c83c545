package lanes

import (
	"encoding/binary"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/matchgen/matchgen/internal/testutil/guard"
	"github.com/matchgen/matchgen/internal/testutil/vectorunit"
)

// letters differ in the bits that each kernel looks at, so on them the kernels are exact.
const letters = "abcd"

func draw(r *rand.Rand, n int) string {
	b := make([]byte, n)
	for i := range b {
		b[i] = letters[r.IntN(len(letters))]
	}
	return string(b)
}

// sizes has every small size, and those around the most keys for one call.
func sizes() (all []int) {
	for n := range 600 {
		all = append(all, n)
	}
	return append(all, maxKeys-1, maxKeys, maxKeys+1, 2*maxKeys+77)
}

func TestASCII(t *testing.T) {
	place := guard.Pages(t, 200)
	for n := range 200 {
		for _, tail := range []string{"", "\x80"} {
			for _, text := range place(strings.Repeat("\x7f", n) + tail) {
				require.Equal(t, n, ASCII(text))
			}
		}
		require.Equal(t, n, ASCII(strings.Repeat("a", n)+"é"+strings.Repeat("a", 99)))
	}
}

func countOf(word string, bound int) *Count {
	c := &Count{Lead: 3, Bound: bound, Fields: len(word), Width: 4, Limit: bound}
	cost := func(key, i int, mask byte) byte { return min(1, (byte(key)^word[i])&mask) }
	var probes, counters []byte
	for i := range word {
		for key := range 64 {
			probes = append(probes, cost(key, i, 0x3F))
		}
		for key := range 16 {
			probes = append(probes, cost(key, i, 0x0F))
		}
		probes = binary.LittleEndian.AppendUint32(append(probes, make([]byte, 16)...), uint32(i))
	}
	for key := range 256 {
		var sum uint64
		for i := range word {
			sum |= uint64(cost(key, i, 0xFF)) << (64 - 4*(len(word)-i))
		}
		counters = binary.LittleEndian.AppendUint64(counters, sum)
	}
	c.Probes, c.Counters = string(probes), string(counters)
	return c
}

func TestCountPassesJustTheAlignmentsWithinTheBound(t *testing.T) {
	r, place := rand.New(rand.NewPCG(1, 0)), guard.Pages(t, 3*maxKeys)
	for _, n := range sizes() {
		word := draw(r, 3+r.IntN(12))
		c, keys := countOf(word, r.IntN(len(word)/2+1)), draw(r, n+len(word)-1)
		var want []int
		for at := range n {
			differ := 0
			for i := range word {
				differ += int(min(1, word[i]^keys[at+i]))
			}
			if differ <= c.Bound {
				want = append(want, at)
			}
		}
		for _, keys := range place(keys) {
			vectorunit.Each(func(unit string) {
				var got []int
				c.Scan(keys, n, func(at int) { got = append(got, at) })
				require.Equal(t, want, got, "%d alignments with %s", n, unit)
			})
		}
	}
}

func factorOf(word string, bound int, swaps bool) *Factor {
	rows := func(key int) uint32 {
		mask := uint32(1)<<(32-len(word)) - 1
		for i := range word {
			if int(word[i]&31) == key {
				mask |= 1 << (32 - len(word) + i)
			}
		}
		return mask
	}
	var byKey, groups []byte
	for key := range 32 {
		byKey, groups = binary.LittleEndian.AppendUint32(byKey, rows(key)), append(groups, byte(key%8))
	}
	return &Factor{
		Table: string(slices.Concat(byKey, groups, byKey[:32])), Length: len(word), Bound: bound, Swaps: swaps,
	}
}

// endsOf says for each key whether word ends there within the factor's bound, by the textbook table.
func endsOf(f *Factor, word, keys string) []bool {
	var columns [3][32]int
	for i := range columns[2] {
		columns[2][i] = i
	}
	ends := make([]bool, len(keys))
	for j := range keys {
		c, last, before := &columns[j%3], &columns[(j+2)%3], &columns[(j+1)%3]
		for i := 1; i <= len(word); i++ {
			c[i] = min(c[i-1]+1, last[i]+1, last[i-1]+int(min(1, word[i-1]^keys[j])))
			if f.Swaps && i > 1 && j > 0 && word[i-1] == keys[j-1] && word[i-2] == keys[j] {
				c[i] = min(c[i], before[i-2]+1)
			}
		}
		ends[j] = c[len(word)] <= f.Bound
	}
	return ends
}

func TestFactorPassesJustTheBlocksWithAnEnd(t *testing.T) {
	r, place := rand.New(rand.NewPCG(2, 0)), guard.Pages(t, 3*maxKeys)
	for _, n := range sizes() {
		word, keys := draw(r, 1+r.IntN(31)), draw(r, n)
		f := factorOf(word, len(word)/3, r.IntN(2) == 0)
		ends := endsOf(f, word, keys)
		for _, keys := range place(keys) {
			vectorunit.Each(func(unit string) {
				missed := slices.Clone(ends)
				f.Scan(keys, new(Hits), func(at int) {
					// Keys too few for a lane pass unseen.
					if to := min(n, at+Block); n >= 64 && at < maxKeys-64 && !slices.Contains(ends[at:to], true) {
						t.Fatalf("%q in %d keys with %s: nothing ends in the block at %d", word, n, unit, at)
					}
					clear(missed[at:min(n, at+Block)])
				})
				require.Equal(t, -1, slices.Index(missed, true), "%q in %d keys with %s", word, n, unit)
			})
		}
	}
}
