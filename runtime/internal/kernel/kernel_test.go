package kernel

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/matchgen/matchgen/internal/testutil/guard"
	"github.com/matchgen/matchgen/internal/testutil/vectorunit"
	"github.com/matchgen/matchgen/runtime/internal/simd"
	"github.com/matchgen/matchgen/runtime/table"
)

// checkFilter compares a filter's candidates with a test of each offset, on texts of every length
// around the widths of a vector and a group, which lie against unreadable pages.
func checkFilter(t *testing.T, r *rand.Rand, f *table.Filter, passes func(text string, i int) bool) {
	place := guard.Pages(t, 3000)
	for n := range 350 {
		if n >= 340 {
			n = 3000 - n%340 // more blocks than one batch holds
		}
		bytes := make([]byte, n)
		for i := range bytes {
			bytes[i] = "aaaaaabA"[r.IntN(8)]
		}
		if start := r.IntN(n/4 + 1); r.IntN(2) == 0 {
			clear(bytes[start : start+r.IntN(n-start+1)]) // groups with no candidate
		}
		from := r.IntN(2) * r.IntN(n/2+1)
		var want []int
		for i, text := from, string(bytes); i+f.Min <= n; i++ {
			if passes(text, i) {
				want = append(want, i)
			}
		}
		vectorunit.Each(func(unit string) {
			for _, text := range place(string(bytes)) {
				var got []int
				var c Cursor
				for i := c.Next(f, text, from); i >= 0; i = c.Next(f, text, i+1) {
					got = append(got, i)
					c.Work()
				}
				if f.Grams == nil && n <= ShortText && from == 0 {
					require.Equal(t, append(want, -1)[0], First(f, text), unit)
				}
				require.True(t, slices.Equal(want, got), "%s on %q from %d: got %v, want %v", unit, text, from, got, want)
			}
		})
	}
}

func TestProbes(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 0))
	all := []table.Probe{
		{Offset: 3, Mask: 0xFF, Value: 'a'}, {Offset: 0, Mask: 0xDF, Value: 'A'}, {Offset: 9, Mask: 0xFF, Value: 'b'},
		{Offset: 1, Mask: 0xFF, Value: 'a'}, {Offset: 5, Mask: 0xFC, Value: 0x60}, {Offset: 7, Mask: 0xFF, Value: 'a'},
	}
	for count := range all {
		probes := all[:count+1]
		checkFilter(t, r, &table.Filter{Min: 10, Probes: probes}, func(text string, i int) bool {
			return !slices.ContainsFunc(probes, func(p table.Probe) bool { return text[i+int(p.Offset)]&p.Mask != p.Value })
		})
	}
}

func TestShortIndex(t *testing.T) {
	if !simd.AVX512() {
		t.Skip("needs AVX-512")
	}
	r, place := rand.New(rand.NewPCG(4, 0)), guard.Pages(t, 64+ShortText)
	for length := 1; length <= 64; length++ {
		for starts := 1; starts <= ShortText; starts++ {
			bytes := make([]byte, length+starts-1)
			for i := range bytes {
				bytes[i] = "ab"[r.IntN(2)]
			}
			literal := slices.Clone(bytes[r.IntN(starts):][:length])
			literal[r.IntN(length)] ^= byte(r.IntN(2)) * ('a' ^ 'b')
			needle := &table.Needle{Text: string(literal), First: uint8(r.IntN(length)), Second: uint8(r.IntN(length))}
			for _, text := range place(string(bytes)) {
				if got, want := ShortIndex(needle, text), strings.Index(text, needle.Text); got != want {
					t.Fatalf("%+v in %q: got %d, want %d", needle, text, got, want)
				}
			}
		}
	}
}

func TestTeddy(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 0))
	words := map[int]string{0: "aabaaaaa", 3: "baaaaAaa", 7: "Aaaaaaab"} // by bucket
	for width := 1; width <= 8; width++ {
		nibbles, septets, misses := make([]byte, 32*width), make([]byte, 128*width), make([]byte, 1024)
		for place := range width {
			for bucket, word := range words {
				c := int(word[place])
				nibbles[32*place+c&15] |= 1 << bucket
				nibbles[32*place+16+c>>4] |= 1 << bucket
				septets[128*place+c] |= 1 << bucket
			}
			for c := range 128 {
				misses[8*c+width-1-place] = ^septets[128*place+c]
			}
		}
		teddy := &table.Teddy{Offset: width % 3, Width: width, Nibbles: string(nibbles), Septets: string(septets), Misses: string(misses)}
		checkFilter(t, r, &table.Filter{Min: teddy.Offset + width, Teddy: teddy}, func(text string, i int) bool {
			window := text[i+teddy.Offset:][:width]
			return window == words[0][:width] || window == words[3][:width] || window == words[7][:width]
		})
	}
}

func TestGramsAndSieve(t *testing.T) {
	// With this multiplier and shift, a slot is just the first two bytes.
	slots := make([]byte, 1<<16)
	slots['a'|'a'<<8] = 1
	f := &table.Filter{Min: 2, Grams: &table.Grams{Multipliers: []uint64{1 << 48}, Shift: 48, Slots: string(slots)}}
	r := rand.New(rand.NewPCG(3, 0))
	checkFilter(t, r, f, func(text string, i int) bool { return text[i:i+2] == "aa" })

	const threeBytes = 40
	bits := make([]byte, 1<<16)
	f.Sieve = &table.Sieve{Shifts: string(rune(threeBytes)), Bits: string(bits)}
	bit := f.Sieve.Bit('a'|'a'<<8|'b'<<16, threeBytes)
	bits[bit/8] = 1 << (bit % 8)
	f.Sieve.Bits = string(bits)
	checkFilter(t, r, f, func(text string, i int) bool { return text[i:min(i+3, len(text))] == "aab" })
}
