package keyword

// Where candidates crowd, a walk down the trie spends most of its time on wrong branches, each found
// out only after a chain of loads. So a Set walks from many candidates in step, for a fixed number of
// bytes and with no branch on what it finds, and the CPU overlaps their loads.

import (
	"encoding/binary"
	"math/bits"

	"github.com/matchgen/matchgen/runtime"
	"github.com/matchgen/matchgen/runtime/internal/credit"
	"github.com/matchgen/matchgen/runtime/internal/kernel"
	"github.com/matchgen/matchgen/runtime/internal/order"
	"github.com/matchgen/matchgen/runtime/internal/raw"
	"github.com/matchgen/matchgen/runtime/internal/symbol"
)

const (
	// A crowd has from leastCrowd to mostCrowd candidates.
	leastCrowd, mostCrowd = 4, 16
	crowdSteps            = 8
	// walkWork is what a walk in a crowd costs, in the units of package credit.
	walkWork = 32
)

// A walker is a candidate, and what the trie says of the crowdSteps bytes from it.
type walker struct {
	start   int
	at      node // the last node; once off the trie it is 0, which has no children
	ahead   [crowdSteps]byte
	ends    [crowdSteps]bool  // some entry ends with that byte
	entries [crowdSteps]int32 // and the first that does, plus one
}

// A crowd is walkers that go in step.
type crowd struct {
	size    int
	walkers [mostCrowd]walker
}

// crowded reports whether to walk from a batch, whose first candidate is at start.
func (s *Set) crowded(b *kernel.Batch, text string, start int) bool {
	return bits.OnesCount64(b.Passed) >= leastCrowd && s.Filter.Min < crowdSteps && s.walkable(text, start)
}

// walkable reports whether crowdSteps symbols of one byte each follow an offset.
func (a *Automaton) walkable(text string, start int) bool {
	return start+crowdSteps <= len(text) && (a.Alphabet.Bytes || raw.U64(text, start)&0x8080808080808080 == 0)
}

// walk takes candidates from a batch for as long as they are walkable, and walks from them.
func (c *crowd) walk(s *Set, b *kernel.Batch, text string) {
	a, n, passed := s.Automaton, 0, b.Passed
	for root := a.node(0); passed != 0 && n < mostCrowd; passed, n = passed&(passed-1), n+1 {
		start, w := b.Base+int(b.Starts[bits.TrailingZeros64(passed)&63]), &c.walkers[n]
		if !a.walkable(text, start) {
			break
		}
		w.start, w.at = start, root
		binary.LittleEndian.PutUint64(w.ahead[:], raw.U64(text, start))
	}
	c.size, b.Passed = n, passed
	for step := range crowdSteps {
		a.stepAll(c.walkers[:n], step, step+1 >= s.Filter.Min)
	}
}

func (a *Automaton) stepAll(walkers []walker, step int, mayEnd bool) {
	direct, nodes, blank := a.Alphabet.Direct, a.Nodes, a.Blank
	step &= crowdSteps - 1
	for i := range walkers {
		w := &walkers[i]
		class := int(raw.U8(direct, int(w.ahead[step])))
		n := node(raw.U64(nodes, 8*(class+w.at.base())) ^ blank)
		n &= node(int64(n.class()^class-1) >> 63)
		if w.at = n; mayEnd {
			entry := int32(bits.RotateLeft32(uint32(n>>16)&(1<<23-1), -1)) // negative with the tail bit
			w.entries[step], w.ends[step] = entry, entry > 0
		}
	}
}

// each yields the occurrences by start and then by end. It returns the work of the walks.
func (c *crowd) each(a *Automaton, text string, yield func(runtime.Match) bool) (work int) {
	const lastStep = crowdSteps - 1
	for first := 0; first < c.size; first += 8 {
		var ends uint64 // a byte for each of eight walkers; the last bit is also set if the trie goes on
		for i := range 8 {
			w := &c.walkers[(first+i)&(mostCrowd-1)]
			own := raw.Bools(&w.ends)*0x0102040810204080>>56 | uint64(-w.at.base()>>30&1)<<lastStep
			ends = ends>>8 | own<<56
		}
		for ; ends != 0; ends &= ends - 1 {
			bit := bits.TrailingZeros64(ends)
			w, step := &c.walkers[(first+bit>>3)&(mostCrowd-1)], bit&lastStep
			m := runtime.Match{Pattern: int(w.entries[step]) - 1, Start: w.start, End: w.start + step + 1}
			if w.ends[step] && !yield(m) {
				return work
			}
			for n := w.at; step == lastStep && n.base() != 0; {
				from := m.End
				if n, m.End = a.descend(text, m.Start, n, m.End); n != 0 {
					if m.Pattern = n.entry() - 1; !yield(m) {
						return work
					}
				}
				work += credit.Step * (m.End - from)
			}
		}
	}
	return work + walkWork*c.size
}

// allOfCrowd yields the matches of All that start at or after at, at the candidates that it takes from a
// batch. It returns the offset from which to go on, or -1 if yield stopped it, and the work done.
func (s *Set) allOfCrowd(b *kernel.Batch, text string, at int, yield func(runtime.Match) bool) (resume, work int) {
	var c crowd
	c.walk(s, b, text)
	var best runtime.Match // none while its End is 0
	settle := func() bool {
		if best.End == 0 {
			return true
		}
		if at, work = best.End, work-credit.Match; !yield(best) {
			at = -1
		}
		best.End = 0
		return at >= 0
	}
	walks := c.each(s.Automaton, text, func(m runtime.Match) bool {
		if m.Start != best.Start && !settle() {
			return false
		}
		if m.Start >= at && (best.End == 0 || s.Longest || m.Pattern < best.Pattern) && s.allows(text, m) {
			best = m
		}
		return true
	})
	if at < 0 || !settle() {
		return -1, 0
	}
	return max(at, c.walkers[c.size-1].start+1), work + walks
}

// collectCrowd adds the occurrences that end after done, at the candidates that it takes from a batch.
// It returns the offset from which to go on, and the work done.
func (s *Set) collectCrowd(b *kernel.Batch, text string, done int, found *order.ByEnd) (resume, work int) {
	var c crowd
	c.walk(s, b, text)
	work = c.each(s.Automaton, text, func(m runtime.Match) bool {
		if m.End > done && s.allows(text, m) {
			if found.Add(m); s.Duplicates {
				s.addDuplicates(m.Pattern+1, m.Start, m.End, found)
			}
		}
		return true
	})
	return c.walkers[c.size-1].start + 1, work
}

func (a *Automaton) allows(text string, m runtime.Match) bool {
	return !a.Word || symbol.Alone(text, m.Start, m.End, a.Letters)
}
