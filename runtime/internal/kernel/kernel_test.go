package kernel

import (
	"math/bits"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/matchgen/matchgen/internal/testutil/guard"
	"github.com/matchgen/matchgen/internal/testutil/vectorunit"
	"github.com/matchgen/matchgen/runtime/internal/raw"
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
				if from == 0 {
					require.Equal(t, append(want, -1)[0], First(f, text), unit)
				}
				require.True(t, slices.Equal(want, got),
					"%s on %q from %d: got %v, want %v", unit, text, from, got, want)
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
			fails := func(p table.Probe) bool { return text[i+int(p.Offset)]&p.Mask != p.Value }
			return !slices.ContainsFunc(probes, fails)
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
		nibbles := make([]byte, 32*width)
		for place := range width {
			for bucket, word := range words {
				c := int(word[place])
				nibbles[32*place+c&15] |= 1 << bucket
				nibbles[32*place+16+c>>4] |= 1 << bucket
			}
		}
		teddy := &table.Teddy{Offset: width % 3, Width: width, Nibbles: string(nibbles), NeedsTopBit: width == 4}
		checkFilter(t, r, &table.Filter{Min: teddy.Offset + width, Teddy: teddy}, func(text string, i int) bool {
			window := text[i+teddy.Offset:][:width]
			return window == words[0][:width] || window == words[3][:width] || window == words[7][:width]
		})
	}
}

// AVX-512 may take a byte for the one with the other top bit, but must lose no candidate.
func TestTeddyOnEveryByte(t *testing.T) {
	r := rand.New(rand.NewPCG(6, 0))
	random := func() byte { return byte(r.Uint32()) }
	text := tableOf(5000, random)
	for width := 1; width <= 8; width++ {
		nibbles := tableOf(32*width, func() byte { return random() | random()&0x5A })
		for _, exact := range []bool{false, true} {
			window, end := &table.Teddy{Width: width, Nibbles: nibbles, NeedsTopBit: exact}, len(text)-width+1
			passing := func(flips ...byte) (starts []int) {
				for i := range end {
					buckets := byte(0xFF)
					for place, c := range []byte(text[i : i+width]) {
						var allowed byte
						for _, flip := range flips {
							allowed |= nibbles[32*place+int(c&15)] & nibbles[32*place+16+int(c^flip)>>4]
						}
						buckets &= allowed
					}
					if buckets != 0 {
						starts = append(starts, i)
					}
				}
				return starts
			}
			vectorunit.Each(func(unit string) {
				want := passing(0)
				if simd.AVX512() && !exact && width > 2 {
					want = passing(0, 0x80)
				}
				scan := func(at int, out []Block) (int, int) { return teddy(window, text, at, end, out) }
				require.Equal(t, want, candidates(scan, 0, end, 9), unit)
			})
		}
	}
}

func tableOf(size int, cell func() byte) string {
	cells := make([]byte, size)
	for i := range cells {
		cells[i] = cell()
	}
	return string(cells)
}

// pearsonGo says in plain Go what the vector kernel does.
func pearsonGo(p *table.Pearson, text string, at, end int, out []Block) (n, next int) {
	var mask uint64
	end = min(end, at+64)
	for i := at; i < end; i++ {
		for group := p.Buckets; group != ""; {
			buckets, hash := byte(0xFF), byte(0)
			for k, place := range p.Places {
				var c byte
				if i+int(place) < len(text) {
					c = text[i+int(place)]
				}
				if hash = p.Next(hash, c); k == 0 {
					hash = c & p.Mask
				}
				buckets, group = buckets&group[hash], group[128:]
			}
			mask |= uint64(min(buckets, 1)) << (i - at)
		}
	}
	return keep(out, 0, Block{mask, at}), end
}

func TestPearson(t *testing.T) {
	if !simd.AVX512() {
		t.Skip("needs AVX-512")
	}
	r := rand.New(rand.NewPCG(5, 0))
	random := func() byte { return byte(r.Uint32()) }
	for groups, places := range [][6]uint8{{0, 1, 2, 3, 4, 5}, {1, 3, 5, 7, 9, 15}, {0, 2, 3, 4, 8, 11}} {
		p := &table.Pearson{
			Mix: tableOf(64, random), Buckets: tableOf(768*(groups+1), random),
			Places: places, Mask: 0x7F &^ (0x20 * byte(groups&1)),
		}
		place := guard.Pages(t, 3000)
		for n := 1; n < 3000; n += 1 + n/300*90 {
			plain := tableOf(n, random)
			at := r.IntN(2) * r.IntN(n)
			end, room := n-r.IntN(min(20, n-at)), 2+r.IntN(12)
			model := func(at int, out []Block) (int, int) { return pearsonGo(p, plain, at, end, out) }
			want := candidates(model, at, end, room)
			for _, text := range place(plain) {
				kernel := func(at int, out []Block) (int, int) { return pearson(p, text, at, end, out) }
				require.Equal(t, want, candidates(kernel, at, end, room))
			}
		}
	}
}

// candidates lists what a scan function finds when it has room for so many blocks.
func candidates(scan func(at int, out []Block) (n, next int), at, end, room int) (found []int) {
	for n, out := 0, make([]Block, room); at < end; {
		n, at = scan(at, out)
		for _, b := range out[:n] {
			for mask := b.Mask; mask != 0; mask &= mask - 1 {
				found = append(found, b.Base+bits.TrailingZeros64(mask))
			}
		}
	}
	return found
}

// blocksOf returns the blocks, from an offset on, that mark some ascending candidates.
func blocksOf(starts []int, at int) (blocks []Block) {
	for _, start := range starts {
		for at+64*len(blocks) <= start {
			blocks = append(blocks, Block{Base: at + 64*len(blocks)})
		}
		blocks[len(blocks)-1].Mask |= 1 << ((start - at) % 64)
	}
	return blocks
}

func TestGramsAndSieve(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 0))
	const golden = 0x9E3779B97F4A7C15
	for _, g := range []*table.Grams{
		{Multipliers: []uint64{golden >> 48 << 48, golden >> 16 << 16}}, // as the first release wrote them
		{Multipliers: []uint64{golden >> 32 << 32}, Stride: 1, Blank: '0', Fold: 0x2020202020202020},
		{Multipliers: []uint64{golden >> 40 << 40}, Stride: 2, Blank: '@'},
		{Multipliers: []uint64{golden >> 32 << 32}, Stride: 2, Blank: '@', Fold: 0xF0202020},
		{Multipliers: []uint64{golden >> 8 << 8}, Stride: 2, Blank: '@'},
		{Multipliers: []uint64{golden}, Stride: 4, Blank: '0'},
	} {
		stride := max(1, int(g.Stride))
		values := map[int]int{1: 2, 2: 64, 4: 16}[stride]
		g.Shift, g.Slots = 55, tableOf(512, func() byte { return g.Blank + byte(r.IntN(values)&r.IntN(values)) })
		s := &table.Sieve{
			Fold: g.Fold, First: g.Multipliers[0], Blank: uint32(g.Blank) * 0x01010101,
			Shifts: tableOf(37, func() byte { return byte(8 * r.IntN(16)) }),
			Bits:   tableOf(100, func() byte { return byte(r.Uint32()) }),
		}
		place := guard.Pages(t, 3000)
		for n := stride; n < 3000; n += 1 + n/150*190 {
			plain := tableOf(n, func() byte { return "abcdeABC"[r.IntN(8)] })
			at, end := r.IntN(2)*r.IntN(n-stride+1), n-stride+1
			var proposed, want []int
			for i := at; i < end; i++ {
				bit := (i - at) % stride
				hit := func(multiplier uint64) bool {
					has := func(later, bit int) bool {
						word := raw.Padded(plain+"\x00\x00", i+stride-1-bit%stride+later) | g.Fold
						return (g.Slots[word*multiplier>>g.Shift]-g.Blank)>>bit&1 != 0
					}
					return has(0, bit) || stride == 2 && has(0, bit+2) && has(2, bit+4)
				}
				if !slices.ContainsFunc(g.Multipliers, hit) {
					continue
				}
				proposed = append(proposed, i)
				word := raw.Padded(plain, i) | s.Fold
				if bit := s.Bit(word, s.Shifts[s.Slot(word)]); (s.Bits[bit/8]^g.Blank)>>(bit%8)&1 != 0 {
					want = append(want, i)
				}
			}
			vectorunit.Each(func(unit string) {
				for _, text := range place(plain) {
					f := &table.Filter{Min: stride, Grams: g, Sieve: s}
					firstStage := func(at int, out []Block) (int, int) { return scan(f, text, at, end, out) }
					require.Equal(t, proposed, candidates(firstStage, at, end, 1+n%5), unit)
					var got []int
					var b Batch
					for blocks := blocksOf(proposed, at); len(blocks) > 0; {
						used, _ := b.fill(s, text, blocks)
						for blocks = blocks[used:]; b.Passed != 0; b.Passed &= b.Passed - 1 {
							got = append(got, b.Base+int(b.Starts[bits.TrailingZeros64(b.Passed)]))
						}
					}
					require.Equal(t, want, got, unit)
					if at == 0 {
						require.Equal(t, append(want, -1)[0], First(f, text), unit)
					}
				}
			})
		}
	}
}
