package prefilter

import (
	"bytes"
	"cmp"
	"fmt"
	"math"
	"math/bits"
	"slices"

	"github.com/matchgen/matchgen/gen/internal/stats"
	"github.com/matchgen/matchgen/runtime/table"
)

const (
	// MaxShapes is the most shapes that eight buckets can still tell from text.
	MaxShapes = 256
	// MaxPlaces is how many bytes of a string a filter looks at.
	MaxPlaces = 16

	bucketCount = 8
	maxWidth    = 8
	// exactWidth is the widest window in which the AVX-512 kernel still reads the top bit of a byte.
	exactWidth = 2
	// placeCost is one place of the window for each byte. AVX2 takes narrowPlaceCost.
	placeCost, narrowPlaceCost = 0.02, 0.05
	// teddyScalarCost is shift-or in plain Go, for each byte.
	teddyScalarCost = 2.6
)

// Teddy designs a shuffle-table filter. It tries each window, groups the shapes into buckets so that
// few other strings pass, and keeps the cheapest. Given prefixes, it adds a sieve and a Pearson
// stage where they pay.
func Teddy(shapes []Shape, prefixes *Prefixes, goal Goal) Design {
	least, most := shortest(shapes), 0
	for _, s := range shapes {
		most = max(most, len(s))
	}
	var sieved float64
	if prefixes != nil {
		sieved = prefixes.Rate(goal.Text)
	}
	d, shares := Design{Cost: math.Inf(1)}, newNibbleShares(goal.Text)
	var best *window
	var bestSifts bool
	for width := 1; width <= min(maxWidth, most); width++ {
		// Up to three places, the loop waits on memory and not on shuffles.
		scan := placeCost * float64(max(3, width))
		for offset := 0; offset <= max(0, min(least, MaxPlaces)-width) && float32(scan) < float32(d.Cost); offset++ {
			w := fillWindow(shapes, offset, width, shares)
			w.runeBytes = goal.Text.RuneBytes
			rate := w.rate()
			confirm, with := rate*goal.Confirm, siftedCost(rate, sieved, goal)
			sifts := prefixes != nil && float32(with+placeCost) < float32(confirm)
			if sifts {
				confirm = with
			}
			if float32(scan+confirm) < float32(d.Cost) {
				best, bestSifts, d.Cost, d.ScalarCost = w, sifts, scan+confirm, teddyScalarCost+confirm
			}
		}
	}
	d.Filter = table.Filter{Min: least, Teddy: best.tables()}
	d.Summary = fmt.Sprintf("%d shapes in %d buckets, on bytes %d to %d",
		len(shapes), best.used(), best.offset, best.offset+best.width-1)
	narrowing := float64((narrowPlaceCost - placeCost) * float64(best.width))
	aliased := float64((best.withoutTopBit().rate() - best.rate()) * goal.Confirm)
	d.Filter.Teddy.NeedsTopBit = best.width > exactWidth && float32(aliased) > float32(narrowing)
	if prefixes != nil && prefixes.addPearson(&d, d.Cost+narrowing, goal) || bestSifts {
		d.Filter.Sieve = prefixes.sieve()
		d.Summary += ", then hashed prefixes"
	}
	return d
}

// nibbles stands for the bytes whose low and high nibbles both have their bit set.
type nibbles struct{ low, high uint16 }

func nibblesOf(set ByteSet) (n nibbles) {
	for high := range 16 {
		if low := uint16(set[high/4] >> (high % 4 * 16)); low != 0 {
			n.low, n.high = n.low|low, n.high|1<<high
		}
	}
	return n
}

func (n nibbles) union(m nibbles) nibbles { return nibbles{n.low | m.low, n.high | m.high} }

// nibbleShares holds shares of the text: by high nibble, by quarter of the low nibbles, and by a set of those four.
type nibbleShares [16][4][16]float64

func newNibbleShares(text *stats.Model) *nibbleShares {
	var shares nibbleShares
	for c, share := range text.Byte {
		for set := range 16 {
			if set>>(c&3)&1 != 0 {
				shares[c>>4][c>>2&3][set] += share
			}
		}
	}
	return &shares
}

func (s *nibbleShares) of(n nibbles) (share float64) {
	for high := n.high; high != 0; high &= high - 1 {
		row := &s[bits.TrailingZeros16(high)]
		share += row[0][n.low&15] + row[1][n.low>>4&15] + row[2][n.low>>8&15] + row[3][n.low>>12]
	}
	return min(share, 1)
}

// A bucket is the union of some shapes over a window, with the share of text that each place allows.
type bucket struct {
	sets   [maxWidth]nibbles
	shares [maxWidth]float64
}

type window struct {
	offset, width int
	text          *nibbleShares
	runeBytes     float64 // as in stats.Model
	buckets       [bucketCount]bucket
}

// fillWindow gives each shape to the bucket where it lets the least more text pass, and then
// moves each once more, now that the others are placed.
func fillWindow(shapes []Shape, offset, width int, text *nibbleShares) *window {
	w := &window{offset: offset, width: width, text: text}
	members := make([]bucket, len(shapes))
	for i, s := range shapes {
		var sets [maxWidth]nibbles
		for place := range width {
			if sets[place] = nibblesOf(everyByte); offset+place < len(s) {
				sets[place] = nibblesOf(s[offset+place])
			}
		}
		members[i] = w.join(bucket{}, &sets)
	}
	slices.SortStableFunc(members, func(a, b bucket) int { return cmp.Compare(w.passes(&b), w.passes(&a)) })
	home := make([]int, len(members))
	for i := range members {
		home[i] = w.place(&members[i].sets)
	}
	for i := 0; i < len(members) && bucketCount < len(members); i++ {
		var rest [maxWidth]nibbles
		for j := range members {
			for place := 0; place < width && j != i && home[j] == home[i]; place++ {
				rest[place] = rest[place].union(members[j].sets[place])
			}
		}
		w.buckets[home[i]] = w.join(bucket{}, &rest)
		home[i] = w.place(&members[i].sets)
	}
	return w
}

func (w *window) join(b bucket, sets *[maxWidth]nibbles) bucket {
	for place, set := range sets[:w.width] {
		if joined := b.sets[place].union(set); joined != b.sets[place] {
			b.sets[place], b.shares[place] = joined, w.text.of(joined)
		}
	}
	return b
}

func (w *window) passes(b *bucket) float64 {
	product := 1.0
	for _, share := range b.shares[:w.width] {
		product *= share
	}
	return float64(product) // the conversion forbids fusing this with a caller's addition
}

func (w *window) place(sets *[maxWidth]nibbles) (home int) {
	var best bucket
	least := math.Inf(1)
	for i := range w.buckets {
		joined := w.join(w.buckets[i], sets)
		if growth := w.passes(&joined) - w.passes(&w.buckets[i]); growth < least {
			home, best, least = i, joined, growth
		}
	}
	w.buckets[home] = best
	return home
}

// withoutTopBit returns the window as a kernel sees it that cannot tell c from c^0x80.
func (w *window) withoutTopBit() *window {
	blind := *w
	for i, b := range w.buckets {
		for place, set := range b.sets {
			b.sets[place].high |= bits.RotateLeft16(set.high, 8)
		}
		blind.buckets[i] = w.join(bucket{}, &b.sets)
	}
	return &blind
}

func (w *window) used() (n int) {
	for _, b := range w.buckets {
		if b.sets[0] != (nibbles{}) {
			n++
		}
	}
	return n
}

// rate estimates the candidates for each byte.
func (w *window) rate() (rate float64) {
	for i := range w.buckets {
		b := &w.buckets[i]
		own := max(correlated(w.passes(b), w.width), w.asWord(b))
		if byte(b.sets[0].high) == 0 { // it begins above ASCII
			own /= w.runeBytes
		}
		rate += own
	}
	return min(rate, 1)
}

// asWord is how often a bucket passes if its bytes go together as the letters of a word do.
func (w *window) asWord(b *bucket) float64 {
	shares := slices.Sorted(slices.Values(b.shares[:w.width]))
	rate := shares[0]
	for _, share := range shares[1:] {
		rate *= min(1, max(share, followShare))
	}
	return rate
}

// tables gives the buckets in use the lowest bits. A spare bit is harmless if only one table of a
// place has it, and there it makes the table printable.
func (w *window) tables() *table.Teddy {
	var blankLow, blankHigh byte
	switch used := w.used(); {
	case used <= 5:
		blankLow, blankHigh = 0x40, 0x20
	case used == 6:
		blankHigh = 0x40
	}
	var cells []byte
	for place := range w.width {
		low, high, bit := bytes.Repeat([]byte{blankLow}, 16), bytes.Repeat([]byte{blankHigh}, 16), 0
		for _, b := range w.buckets {
			if set := b.sets[place]; set != (nibbles{}) {
				for i := range 16 {
					low[i] |= byte(set.low>>i&1) << bit
					high[i] |= byte(set.high>>i&1) << bit
				}
				bit++
			}
		}
		cells = append(append(cells, low...), high...)
	}
	return &table.Teddy{Offset: w.offset, Width: w.width, Nibbles: string(cells)}
}
