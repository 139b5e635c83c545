package approx

import (
	"math/bits"
	"slices"

	"github.com/matchgen/matchgen/runtime/internal/lanes"
)

// Counts is the filter for the metrics that keep an entry's length. It adds up lower bounds on the
// cost of each place, for a whole vector of alignments at once.
type Counts struct {
	Entries []Probes
}

// Probes holds the costs of one entry's places.
type Probes struct {
	Probes               string `doc:"For each place tested, its costs by six bits, by low nibble and by high nibble, and its offset."`
	Lead                 int    `doc:"Places to test before asking whether any alignment is left."`
	Bound                int
	Counters             string `doc:"With no vector unit: for each key, the costs of Fields places from First on, in Width bits each."`
	First, Fields, Width int
	Limit                int
}

func (c *Counts) sift(s *search, text string) {
	keys := s.keys.of(text, s.from, s.hi, s.Alphabet.Bytes)
	for entry := range c.Entries {
		if _, length := s.entry(entry); length <= len(keys) {
			(*lanes.Count)(&c.Entries[entry]).Scan(keys, len(keys)-length+1, func(at int) {
				s.try(text, entry, s.keys.offset(at+length))
			})
		}
	}
}

// Lanes is a filter for edits. Of n factors of an entry that share no edit, an occurrence has one
// within k/n, and it searches for each with slices of the text in vector lanes.
type Lanes struct {
	Factors []Factor // in order of entry
}

// A Factor is at most 31 symbols of an entry.
type Factor struct {
	Entry         int
	Length, Bound int
	Tail          int    `doc:"The entry's symbols after the factor."`
	Table         string `doc:"The rows that match, by five bits of the key and by group."`
}

// markSpan is how many ends share a bit of the marks.
const markSpan = 4

func (l *Lanes) sift(s *search, text string) {
	if s.hi-s.from < 2*s.Longest+2*lanes.Block {
		s.siftWith(nil, text)
		return
	}
	keys := s.keys.of(text, s.from, s.hi, s.Alphabet.Bytes)
	words := len(keys)/(64*markSpan) + 1
	s.marks = slices.Grow(s.marks[:0], words)[:words]
	clear(s.marks)
	for i := range l.Factors {
		f := &l.Factors[i]
		slack := min(f.Tail, s.Bound)
		kernel := lanes.Factor{Table: f.Table, Length: f.Length, Bound: f.Bound, Swaps: s.Metric == Damerau}
		kernel.Scan(keys, &s.hits, func(at int) {
			last := min(at+lanes.Block-1+f.Tail+s.Bound*min(f.Tail, 1), len(keys)-1)
			for mark := (at + f.Tail - slack) / markSpan; mark <= last/markSpan; mark++ {
				s.marks[mark>>6] |= 1 << (mark & 63)
			}
		})
		if i+1 == len(l.Factors) || l.Factors[i+1].Entry != f.Entry {
			s.scanMarked(text, f.Entry, len(keys))
		}
	}
}

// scanMarked scans for the occurrences whose last keys are marked, and clears the marks.
func (s *search) scanMarked(text string, entry, keys int) {
	_, length := s.entry(entry)
	from, to := 0, 0
	flush := func() {
		if from < to {
			s.scan(text, entry, s.keys.offset(from), s.keys.offset(to))
		}
	}
	for i, word := range s.marks {
		for ; word != 0; word &= word - 1 {
			at := (64*i + bits.TrailingZeros64(word)) * markSpan
			if start := at + 1 - length - s.Bound; start > to {
				flush()
				from = start
			}
			to = min(at+markSpan, keys)
		}
	}
	flush()
	clear(s.marks)
}
