package regex

import (
	"encoding/binary"
	"math/bits"
	"slices"

	"github.com/matchgen/matchgen/gen/internal/pack"
	"github.com/matchgen/matchgen/gen/internal/prefilter"
	"github.com/matchgen/matchgen/gen/internal/stats"
	"github.com/matchgen/matchgen/runtime/regex"
)

// designFilter returns the cheapest filter for the landmarks of some entries.
func designFilter(entries []*entry, text *stats.Model) prefilter.Design {
	var shapes []prefilter.Shape
	confirm := float64(gateCycles)
	for _, e := range entries {
		if e.leadMax != 0 {
			confirm = gateCycles + 25
		}
		for _, l := range e.landmarks {
			shapes = append(shapes, l.shapes...)
		}
	}
	slices.SortFunc(shapes, func(a, b prefilter.Shape) int {
		return slices.CompareFunc(a, b, func(s, t byteSet) int { return slices.Compare(s[:], t[:]) })
	})
	shapes = slices.CompactFunc(shapes, slices.Equal)
	goal := prefilter.Goal{Text: text, Confirm: confirm}
	best := prefilter.Probes(shapes, goal)
	consider := func(d prefilter.Design) {
		if float32(d.Cost) < float32(best.Cost) {
			best = d
		}
	}
	var prefixes *prefilter.Prefixes
	if len(shapes) > 8 {
		prefixes = prefilter.PrefixesOf(shapes)
		consider(prefilter.Hashed(prefixes, goal))
	}
	if len(shapes) <= prefilter.MaxShapes {
		consider(prefilter.Teddy(shapes, prefixes, goal))
	}
	return best
}

// An atom is the test that tells a landmark at a candidate: eight bytes under a mask.
type atom struct {
	value, mask   uint64
	entry, offset int32
}

func atomOf(shape prefilter.Shape) (a atom) {
	for place, set := range shape[:min(len(shape), 8)] {
		and, or := byte(0xFF), byte(0)
		for c := range set.All {
			and, or = and&c, or|c
		}
		a.value, a.mask = a.value|uint64(and)<<(8*place), a.mask|uint64(and|^or)<<(8*place)
	}
	return a
}

// fewLandmarks is the most that are quicker to test in turn than to look up.
const fewLandmarks = 6

// keyLengths are the numbers of bytes that atoms may be filed under, the longest first.
var keyLengths = []int{6, 4, 2, 1}

// indexLandmarks returns the table that tells which landmarks may start at a candidate.
func indexLandmarks(entries []*entry) *regex.Landmarks {
	type filed struct {
		atom
		word, key uint64
	}
	count := 0
	for _, e := range entries {
		count += len(e.landmarks)
	}
	var atoms []filed
	for _, e := range entries {
		for _, l := range e.landmarks {
			own := len(atoms)
			file := func(a atom, word, key uint64) {
				a.entry, a.offset = int32(e.Pattern), l.offset
				i := slices.IndexFunc(atoms[own:], func(f filed) bool { return f.word == word && f.key == key })
				if i < 0 {
					atoms = append(atoms, filed{a, word, key})
					return
				}
				f := &atoms[own+i] // two in one bucket would try the gate twice
				f.mask &= a.mask &^ (f.value ^ a.value)
				f.value &= f.mask
			}
			for _, shape := range l.shapes {
				words, length := []uint64{0}, 0
				if count > fewLandmarks {
					words, length = keysOf(shape)
				}
				for _, word := range words {
					file(atomOf(shape), word, 1<<(8*length)-1)
				}
			}
		}
	}
	l, buckets := &regex.Landmarks{Shift: 32}, 1
	if count > fewLandmarks {
		size := bits.Len(uint(2 * len(atoms)))
		l.Shift, buckets = uint8(32-size), 1<<size
	}
	for _, a := range atoms {
		if !slices.Contains(l.Keys, a.key) {
			l.Keys = append(l.Keys, a.key)
		}
	}
	slices.SortStableFunc(atoms, func(a, b filed) int { return l.Bucket(a.word, a.key) - l.Bucket(b.word, b.key) })
	bounds := make([]int, buckets+1)
	var records []byte
	for _, a := range atoms {
		bounds[l.Bucket(a.word, a.key)+1]++
		for _, value := range []uint64{a.value, a.mask, uint64(a.entry) | uint64(a.offset)<<32} {
			records = binary.LittleEndian.AppendUint64(records, value)
		}
	}
	for i := range buckets {
		bounds[i+1] += bounds[i]
	}
	l.Buckets, l.Atoms = pack.U32(bounds), string(records)
	return l
}

// keysOf spells out the first bytes of a shape, with their case bit set, for the longest of keyLengths that gives few.
func keysOf(shape prefilter.Shape) (words []uint64, length int) {
	const few = 12
	spelled := []uint64{0}
	for place, set := range shape[:min(len(shape), keyLengths[0])] {
		var folded byteSet
		for c := range set.All {
			folded.Add(c | 0x20)
		}
		var longer []uint64
		for c := range folded.All {
			for _, word := range spelled {
				longer = append(longer, word|uint64(c)<<(8*place))
			}
		}
		if place > 0 && len(longer) > few {
			break
		}
		if spelled = longer; slices.Contains(keyLengths, place+1) {
			words, length = spelled, place+1
		}
	}
	return words, length
}
