package prefilter

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/matchgen/matchgen/gen/internal/stats"
	"github.com/matchgen/matchgen/runtime/table"
)

const (
	// MaxShapes is the most shapes that eight buckets can still tell from text.
	MaxShapes = 800
	// MaxPlaces is how many bytes of a shape Teddy looks at.
	MaxPlaces = 16

	bucketCount = 8
	maxWidth    = 8
	// placeCost is one place of the window for each byte, between what AVX-512 and AVX2 take.
	placeCost = 0.02
)

// Teddy designs a shuffle-table filter. It tries each window, groups the shapes into buckets so
// that few other strings pass, and keeps the cheapest. Given prefixes, it adds a sieve where that pays.
func Teddy(shapes []Shape, prefixes *Prefixes, goal Goal) Design {
	least, most := shortest(shapes), 0
	for _, s := range shapes {
		most = max(most, len(s))
	}
	var sieve *table.Sieve
	var sieved float64
	if prefixes != nil {
		sieve, sieved = prefixes.sieve(), prefixes.Rate(goal.Text)
	}
	d := Design{Cost: math.Inf(1)}
	var best *window
	for width := 1; width <= min(maxWidth, most); width++ {
		for offset := 0; offset <= max(0, min(least, MaxPlaces)-width); offset++ {
			w := fillWindow(shapes, offset, width, goal.Text)
			rate := w.rate()
			confirm, filter := rate*goal.Confirm, table.Filter{Min: least}
			if sieve != nil {
				if with := sieveCost(rate) + min(rate, sieved)*goal.Confirm; float32(with+placeCost) < float32(confirm) {
					confirm, filter.Sieve = with, sieve
				}
			}
			// Up to three places, the loop waits on memory and not on shuffles.
			if cost := placeCost*float64(max(3, width)) + confirm; float32(cost) < float32(d.Cost) {
				best, d = w, Design{Filter: filter, Cost: cost, ScalarCost: 1.2 + confirm}
			}
		}
	}
	d.Filter.Teddy = best.tables()
	d.Summary = fmt.Sprintf("%d shapes in %d buckets, on bytes %d to %d", len(shapes), best.used(), best.offset, best.offset+best.width-1)
	if d.Filter.Sieve != nil {
		d.Summary += ", then hashed prefixes"
	}
	return d
}

// A bucket is the union of some shapes over a window, with the share of text that each place allows.
type bucket struct {
	sets   [maxWidth]ByteSet
	shares [maxWidth]float64
}

type window struct {
	offset, width int
	text          *stats.Model
	buckets       [bucketCount]bucket
}

// fillWindow gives each shape to the bucket where it lets the least more text pass, and then
// moves each once more, now that the others are placed.
func fillWindow(shapes []Shape, offset, width int, text *stats.Model) *window {
	w := &window{offset: offset, width: width, text: text}
	members := make([]bucket, len(shapes))
	for i, s := range shapes {
		var sets [maxWidth]ByteSet
		for place := range width {
			if sets[place] = everyByte; offset+place < len(s) {
				sets[place] = s[offset+place]
			}
		}
		members[i] = w.join(bucket{}, &sets)
	}
	slices.SortStableFunc(members, func(a, b bucket) int { return cmp.Compare(w.passes(&b), w.passes(&a)) })
	home := make([]int, len(members))
	for i := range members {
		home[i] = w.place(&members[i].sets)
	}
	// The second pass is quadratic, and gains nothing once every bucket is crowded.
	for i := 0; i < len(members) && bucketCount < len(members) && len(members) <= 256; i++ {
		var rest [maxWidth]ByteSet
		for j := range members {
			for place := 0; place < width && j != i && home[j] == home[i]; place++ {
				rest[place] = rest[place].Union(members[j].sets[place])
			}
		}
		w.buckets[home[i]] = w.join(bucket{}, &rest)
		home[i] = w.place(&members[i].sets)
	}
	return w
}

func (w *window) join(b bucket, sets *[maxWidth]ByteSet) bucket {
	for place, set := range sets[:w.width] {
		b.shares[place] += set.without(b.sets[place]).Share(w.text)
		b.sets[place] = b.sets[place].Union(set)
	}
	return b
}

func (w *window) passes(b *bucket) float64 {
	product := 1.0
	for _, share := range b.shares[:w.width] {
		product *= min(share, 1)
	}
	return float64(product) // the conversion forbids fusing this with a caller's addition
}

func (w *window) place(sets *[maxWidth]ByteSet) (home int) {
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

func (w *window) used() (n int) {
	for _, b := range w.buckets {
		if b.sets[0] != (ByteSet{}) {
			n++
		}
	}
	return n
}

// rate estimates the candidates for each byte. Nibble tables pass more than the exact sets do, so it takes the middle.
func (w *window) rate() (rate float64) {
	for i := range w.buckets {
		b := &w.buckets[i]
		if b.sets[0] == (ByteSet{}) {
			continue
		}
		var loose bucket
		for place, set := range b.sets[:w.width] {
			var low, high uint16
			for c := range set.All {
				low, high = low|1<<(c&15), high|1<<(c>>4)
			}
			loose.shares[place] = w.text.Share(func(c byte) bool { return low>>(c&15)&(high>>(c>>4))&1 != 0 })
		}
		rate += max(correlated(math.Sqrt(w.passes(b)*w.passes(&loose)), w.width), w.asWord(b))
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

func (w *window) tables() *table.Teddy {
	nibbles, septets, misses := make([]byte, 32*w.width), make([]byte, 128*w.width), make([]byte, 128*8)
	for place := range w.width {
		for i, b := range w.buckets {
			for c := range b.sets[place].All {
				nibbles[32*place+int(c&15)] |= 1 << i
				nibbles[32*place+16+int(c>>4)] |= 1 << i
				septets[128*place+int(c&127)] |= 1 << i
			}
		}
		for c := range 128 {
			misses[8*c+w.width-1-place] = ^septets[128*place+c]
		}
	}
	return &table.Teddy{Offset: w.offset, Width: w.width, Nibbles: string(nibbles), Septets: string(septets), Misses: string(misses)}
}
