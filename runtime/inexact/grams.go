package inexact

import (
	"math/bits"
	"slices"

	"github.com/matchgen/matchgen/runtime/internal/raw"
)

// MaxGramLength is how many places of a gram fit a key.
const MaxGramLength = 16

// grams is a filter for the factors of literals. It hashes the runs of GramLength places that begin at
// each multiple of GramStep, of which every occurrence has one unchanged. It takes about 6 cycles for each
// symbol. It is chosen for thousands of places, where a keyword engine's tables take megabytes of source.
type grams struct {
	*words
	low, high uint64 // masks of a gram's two loads
	shift     uint
	known     []uint64 // a bit for each hash that some gram has
	bucketed[gram]
}

type gram struct {
	check       uint32 // the low half of its hash
	entry, last int32
}

func (g *grams) hash(codes string, at int) uint64 {
	key := raw.U64(codes, at)&g.low*golden + raw.U64(codes, at+8)&g.high
	return (key ^ key>>29) * golden
}

func (e *Engine) grams() *grams {
	return once(&e.parts().grams, func() *grams {
		g := &grams{words: e.words(), low: lowBytes(e.GramLength), high: lowBytes(max(0, e.GramLength-8))}
		var hashes []uint64
		var records []gram
		var codes []byte
		for entry := range e.entries() {
			for item, end := e.itemsOf(entry); item < end && e.routeOf(entry) == Filtered; item++ {
				codes = append(g.appendCodes(codes[:0], e, item), make([]byte, MaxGramLength)...)
				for to := e.GramLength; to <= len(codes)-MaxGramLength; to += e.GramStep {
					// An entry with a wild code or a regexp has a Filter as well.
					if !slices.Contains(codes[to-e.GramLength:to], wildCode) {
						hash := g.hash(raw.String(codes), to-e.GramLength)
						hashes = append(hashes, hash)
						records = append(records, gram{uint32(hash), int32(entry), int32(to - 1)})
					}
				}
			}
		}
		size := bits.Len(uint(len(records))) + 6
		g.shift, g.known, g.bucketed = uint(64-size), make([]uint64, 1<<size/64), bucket(hashes, records)
		for _, hash := range hashes {
			g.known[hash>>g.shift/64] |= 1 << (hash >> g.shift % 64)
		}
		return g
	})
}

// markGrams marks the grams that end after lo and by hi, until it has run out of hits. It returns those left.
func (s *search) markGrams(text string, lo, hi, left int) int {
	g, from := s.grams(), s.back(text, s.origin, lo, s.GramLength-1)
	codes, _ := s.code(g.words, text[from:hi], hi-from)
	for start, last := 0, s.coded.symbols-s.GramLength; start <= last && left >= 0; start++ {
		hash := g.hash(codes, fenceSize+start)
		if bit := hash >> (g.shift & 63); *raw.Element(g.known, int(bit/64))>>(bit%64)&1 == 0 {
			continue
		}
		for _, one := range g.at(hash) {
			if one.check == uint32(hash) {
				s.markPlace(int(one.entry), int(one.last), from+s.coded.endOf(start+s.GramLength))
				left--
			}
		}
	}
	return left
}
