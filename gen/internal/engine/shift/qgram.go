package shift

import (
	"bytes"
	"fmt"
	"math/bits"

	keywordgen "github.com/matchgen/matchgen/gen/internal/engine/keyword"
	"github.com/matchgen/matchgen/gen/internal/pack"
	"github.com/matchgen/matchgen/gen/internal/plan"
	"github.com/matchgen/matchgen/runtime"
	"github.com/matchgen/matchgen/runtime/keyword"
	"github.com/matchgen/matchgen/runtime/shift"
	"github.com/matchgen/matchgen/runtime/table"
)

const (
	maxQ = 16
	// maxStride is where a longer shift stops saving time, and only adds to the tables.
	maxStride = 1024
	// maxGrams bounds the q-grams of a set, by shortening its stride.
	maxGrams = 1 << 18
	// A hash table has slotsPerGram slots for each q-gram, within these bounds.
	slotsPerGram, minSlotBits, maxSlotBits = 256, 11, 20
	// cachedSlotBits is the size of the largest table that stays in the first cache, and
	// smallSlotBits that of most for one literal.
	cachedSlotBits, smallSlotBits = 14, 13
	// sourceForGram is about the bytes of source that a q-gram takes in the lists of places.
	sourceForGram = 50
	// weighedGrams is about how many q-grams stand for all of a set's in an estimate.
	weighedGrams = 4096
	// leastWitnesses is the fewest q-grams whose repeats say something about the text.
	leastWitnesses = 256
	// multiplier is odd, and its bits show no pattern: the fraction of the golden ratio.
	multiplier = 0x9E3779B97F4A7C15
)

// Cycles for the parts of a q-gram search. Like the filters' costs, against which they are weighed,
// they are those of a core that has nothing else to do.
const (
	sampleCost   = 0.95  // a q-gram of one word that is not in the table
	foldCost     = 0.4   // more to fold its case
	longCost     = 1     // more for one of two words
	uncachedCost = 0.4   // more for a table outside the first cache
	fetchCost    = 0.026 // bringing a byte near a sample into that cache
	cacheLine    = 64
	hitCost      = 50 // leaving the loop for a q-gram that is in the table
	verifyCost   = 15 // comparing one literal
)

// A sampling is one choice of q, and what follows from it.
type sampling struct {
	q, stride, slotBits int
	hits                float64 // share of samples
	cost                float64
}

// QGram makes the offer of the q-gram engine.
func QGram(p *plan.Problem) (plan.Offer, error) {
	l, err := literalsOf(p)
	if err != nil {
		return plan.Offer{}, err
	}
	best := l.sampling(1)
	for q := 2; q <= min(l.shortest, maxQ); q++ {
		if s := l.sampling(q); float32(s.cost) < float32(best.cost) {
			best = s
		}
	}
	basis := fmt.Sprintf("one %d-gram every %d bytes, of which %.2f%% pass", best.q, best.stride, 100*best.hits)
	grams := best.stride * len(l.words)
	source := 1<<best.slotBits + sourceForGram*grams
	return l.offer(best.cost, source, basis, func(a *keyword.Automaton) (runtime.Engine, plan.Report) {
		report := keywordgen.FallbackReport(p, a)
		report.Facts = append([]plan.Fact{
			{Name: "q", Value: fmt.Sprint(best.q)},
			{Name: "shift", Value: fmt.Sprintf("always %d bytes", best.stride)},
			{Name: "hash table", Value: fmt.Sprintf("%d q-grams in %d slots", grams, 1<<best.slotBits)},
		}, report.Facts...)
		engine := l.qGram(best, a)
		if len(l.words) == 1 && p.Engine == "" {
			// The probes engine can take the same shifts, and a program then links one engine and not two.
			return keywordgen.Sampled(p, a, &engine.Samples), report
		}
		return engine, report
	}), nil
}

func (l *literals) sampling(q int) sampling {
	s := sampling{q: q, stride: min(l.shortest-q+1, maxStride, max(1, maxGrams/len(l.words)))}
	grams := s.stride * len(l.words)
	// Sparseness is worth leaving the first cache only when a table there would be crowded.
	sparse, crowded := bits.Len(uint(slotsPerGram*grams-1)), bits.Len(uint(slotsPerGram/8*grams-1))
	s.slotBits = max(min(sparse, cachedSlotBits), crowded, minSlotBits)
	if len(l.words) == 1 { // one literal should add little to a program
		s.slotBits = min(s.slotBits, max(smallSlotBits, crowded))
	}
	s.slotBits = min(s.slotBits, maxSlotBits, max(bits.Len(uint(l.Limit/4))-1, 4))
	equal := l.equalGrams(s)
	s.hits = min(1, equal+float64(grams)/float64(int(1)<<s.slotBits))
	each := sampleCost
	if l.fold != 0 || q > 8 {
		each += foldCost
	}
	if q > 8 {
		each += longCost
	}
	if s.slotBits > cachedSlotBits {
		each += uncachedCost
	}
	each += fetchCost * float64(min(s.stride, cacheLine))
	s.cost = (each + s.hits*(hitCost+verifyCost) + equal*verifyCost) / float64(s.stride)
	return s
}

// equalGrams estimates how many of the literals' q-grams equal one sample of the text: from the
// shares of their bytes or, if that gives more, from how often they equal one another.
func (l *literals) equalGrams(s sampling) float64 {
	// Bytes that are neighbours in a literal are likely to be neighbours in text like it. That
	// counts for more in a language than in a small alphabet, whose common symbols go in any order.
	const affinity, common = 4, 0.28
	grams := s.stride * len(l.words)
	counts := map[string]int{}
	chances, equalPairs, weighed := 0.0, 0, 0.0
	for i := 0; i < len(l.words); i += 1 + grams/weighedGrams {
		for after := range s.stride {
			gram := l.words[i][len(l.words[i])-after-s.q:][:s.q]
			chance := l.share[gram[0]]
			for _, c := range []byte(gram[1:]) {
				chance *= max(l.share[c], min(affinity*l.share[c], common))
			}
			chances, equalPairs, weighed = chances+chance, equalPairs+counts[gram], weighed+1
			counts[gram]++
		}
	}
	if weighed < leastWitnesses {
		equalPairs = 0
	}
	return float64(grams) * max(chances/weighed, 2*float64(equalPairs)/(weighed*weighed))
}

func (l *literals) qGram(s sampling, a *keyword.Automaton) *shift.QGram {
	samples := table.Samples{
		Q: s.q, Stride: s.stride, Blur: uint64(l.fold) * 0x0101010101010101,
		Multiplier: uint64(multiplier) << (64 - 8*min(s.q, 8)), Shift: uint8(64 - s.slotBits),
	}
	listBits := min(bits.Len(uint(s.stride*len(l.words))), s.slotBits)
	seen, places := bytes.Repeat([]byte{'.'}, 1<<s.slotBits), make([][]int32, 1<<listBits)
	for after := range s.stride {
		for entry, word := range l.words {
			slot := samples.Hash(word, len(word)-after-s.q)
			list := &places[slot>>(s.slotBits-listBits)]
			seen[slot], *list = '#', append(*list, int32(after), int32(entry))
		}
	}
	samples.Seen, samples.Places, samples.Coarser = string(seen), pack.Lists(places), uint8(s.slotBits-listBits)
	return &shift.QGram{
		Words: pack.Strings(l.words), Fold: l.fold, Shortest: l.shortest, Samples: samples,
		Automaton: a,
	}
}
