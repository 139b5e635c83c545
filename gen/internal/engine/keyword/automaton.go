package keyword

import (
	"fmt"
	"math/bits"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/matchgen/matchgen/gen/internal/automata/runeset"
	"github.com/matchgen/matchgen/gen/internal/pack"
	"github.com/matchgen/matchgen/gen/internal/plan"
	"github.com/matchgen/matchgen/runtime/keyword"
	"github.com/matchgen/matchgen/runtime/table"
	"github.com/matchgen/matchgen/spec"
)

const (
	// maxDenseBytes is where a full table stops being faster than the trie, which stays in cache longer.
	maxDenseBytes = 4 << 20
	// A table of four-byte cells that is used only on hostile text may take this much, for one literal and for a set.
	literalDenseBytes, setDenseBytes = 3 << 10, 12 << 10
	// A table with a byte to a cell numbers its states from firstNarrowState, so that the common ones are printable.
	firstNarrowState = '#'
	bytesPerNode     = 16
)

// A set is a block's literals, spelled in the classes of the automaton's alphabet.
type set struct {
	*plan.Problem
	words     []string
	runes     bool // the automaton must read runes
	invalid   bool // some literal holds U+FFFD, which matches any invalid byte
	partition *runeset.Partition
	spelled   [][]uint16
	order     []int32
	nodes     int
	reach     int
}

func setOf(p *plan.Problem) (*set, error) {
	return plan.Shared(p, "keyword set", func() (*set, error) {
		words, err := p.Keywords()
		if err != nil {
			return nil, err
		}
		s := &set{Problem: p, words: words}
		for _, w := range words {
			s.invalid = s.invalid || !p.Bytes && strings.Contains(w, string(utf8.RuneError))
			s.runes = s.runes || s.invalid || p.Case == spec.CaseUnicode && strings.ContainsFunc(w, foldsBeyondASCII)
		}
		if err := s.roomByEstimate(); err != nil {
			return s, err
		}
		return s, s.spell()
	})
}

func foldsBeyondASCII(r rune) bool {
	orbit := runeset.FoldUnicode(r)
	return orbit.Len() > 1 && orbit[len(orbit)-1] >= utf8.RuneSelf
}

// eachSymbol visits the symbols of a word as the automaton reads them.
func (s *set) eachSymbol(word string, visit func(r rune)) {
	for i := 0; i < len(word); {
		r, size := rune(word[i]), 1
		if s.runes {
			r, size = utf8.DecodeRuneInString(word[i:])
		}
		visit(r)
		i += size
	}
}

// matches returns the text symbols that one of the automaton's symbols matches.
func (s *set) matches(r rune) runeset.Set {
	if !s.runes && s.Case == spec.CaseUnicode {
		return runeset.FoldASCII(r)
	}
	return runeset.Fold(s.Pattern, r)
}

func (s *set) spell() error {
	type symbol struct{ class, width uint16 }
	symbols := make([]symbol, 256) // by rune
	var sets []runeset.Set
	total := 0
	for _, w := range s.words {
		s.eachSymbol(w, func(r rune) {
			if total++; int(r) >= len(symbols) {
				symbols = append(symbols, make([]symbol, int(r)+1-len(symbols))...)
			}
			if symbols[r].width == 0 {
				matches := s.matches(r)
				if symbols[r].width = 1; s.runes {
					symbols[r].width = uint16(utf8.RuneLen(matches[len(matches)-1]))
				}
				sets = append(sets, matches)
			}
		})
	}
	if s.partition = runeset.Split(sets, !s.runes); len(s.partition.Classes) > noClass {
		return fmt.Errorf("the entries hold more than %d different symbols", noClass)
	}
	for r := range symbols {
		if symbols[r].width > 0 {
			symbols[r].class = uint16(s.partition.ClassOf(rune(r)))
		}
	}
	all := make([]uint16, 0, total)
	for _, w := range s.words {
		start, width := len(all), 0
		s.eachSymbol(w, func(r rune) { all, width = append(all, symbols[r].class), width+int(symbols[r].width) })
		s.spelled, s.reach = append(s.spelled, all[start:]), max(s.reach, width)
	}
	s.order, s.nodes = sortWords(s.spelled)
	return s.room(s.nodes, 0)
}

// roomByEstimate refuses a set that is far too large, before spelling and sorting it take seconds.
// It counts a lower bound on the nodes: it hashes each word's prefixes of 4, 8, 16 and so on symbols,
// and one whose bit is still clear is new, as are the nodes below it.
func (s *set) roomByEstimate() error {
	total := 0
	for _, w := range s.words {
		total += len(w)
	}
	if err := s.room(0, 0); err != nil || s.room(total, 0) == nil {
		return err
	}
	size := min(bits.Len(uint(len(s.words)))+7, 28)
	seen, nodes := make([]uint32, 1<<size/32), 0
	leastOfOrbit := map[rune]rune{}
	for i, w := range s.words {
		hash, read, next, isNew := uint64(1), 0, 4, false
		s.eachSymbol(w, func(r rune) {
			if s.runes && s.Case != spec.CaseExact {
				if leastOfOrbit[r] == 0 {
					leastOfOrbit[r] = s.matches(r)[0]
				}
				r = leastOfOrbit[r]
			}
			hash = (hash + uint64(r|0x20)) * 0x9E3779B97F4A7C15 // folding too much only lowers the bound
			if read++; read == next {
				bit := hash >> (64 - size)
				isNew, next = seen[bit/32]>>(bit%32)&1 == 0, 2*next
				seen[bit/32] |= 1 << (bit % 32)
			}
			if isNew {
				nodes++
			}
		})
		if s.room(nodes, 0) != nil {
			return fmt.Errorf("its tables would take over %d bytes for the first %d of %d entries alone",
				s.Limit, i+1, len(s.words))
		}
	}
	return nil
}

// room returns an error if a compact automaton of so many nodes, and so many more bytes, would pass the limit.
func (s *set) room(nodes int, more int64) error {
	if len(s.words) >= maxEntries {
		return fmt.Errorf("its trie holds fewer than %d entries", maxEntries)
	}
	width := int64(bits.Len(uint(nodes))+7) / 8
	if size := int64(nodes)*(8+2*width) + int64(len(s.words))*2*width + more; size > int64(s.Limit) {
		return fmt.Errorf("its tables would take at least %d bytes, over the limit of %d", size, s.Limit)
	}
	return nil
}

func (s *set) denseBytes() int64 { return int64(s.nodes) * int64(len(s.partition.Classes)+1) * 4 }

// narrow reports whether every state and entry fits a byte.
func (s *set) narrow() bool { return firstNarrowState+s.nodes <= 256 && len(s.words) < 256 }

// denseFits reports whether a full table is narrow or within most bytes, and leaves room for the rest.
func (s *set) denseFits(most int) bool {
	room := int64(s.Limit - (2*bytesPerNode*s.nodes + 32*len(s.words) + 8192))
	if s.narrow() {
		return s.denseBytes()/4 <= room
	}
	return s.denseBytes() <= min(int64(most), room)
}

func (s *set) trie() *trie {
	t, _ := plan.Shared(s.Problem, "keyword trie", func() (*trie, error) {
		return newTrie(s.spelled, s.order, s.nodes, len(s.partition.Classes)), nil
	})
	return t
}

func (s *set) fallback() (*keyword.Automaton, error) {
	if len(s.words) == 1 {
		return s.automaton(literalDenseBytes)
	}
	return s.automaton(setDenseBytes)
}

// automaton builds the linear engine, with a full table if that takes at most so many bytes.
func (s *set) automaton(mostDense int) (*keyword.Automaton, error) {
	dense := s.denseFits(mostDense)
	return plan.Shared(s.Problem, fmt.Sprint("keyword automaton ", dense), func() (*keyword.Automaton, error) {
		t := s.trie()
		lengths := make([]int32, len(s.spelled))
		for i, word := range s.spelled {
			lengths[i] = int32(len(word))
		}
		largest := max(len(s.words), int(slices.Max(lengths)))
		if !dense {
			largest = max(largest, len(t.slots))
		}
		width := (bits.Len(uint(largest)) + 7) / 8
		a := &keyword.Automaton{
			Word: s.Word, Longest: s.Longest, Duplicates: t.repeats, Reach: s.reach, Alphabet: s.partition.Alphabet(),
			Nodes: t.nodes(), Next: numbers(t.next, width), Lengths: numbers(lengths, width),
			Width: width, Blank: blanks,
		}
		if s.Word && !s.Bytes {
			a.Letters = table.UnicodeLetters{}
		}
		if dense {
			a.Dense = t.dense(s.narrow())
		} else {
			a.Links = numbers(t.links(), width)
		}
		if len(s.words) > 1 && !s.invalid {
			// The index only adds speed, so it gives way to a budget, with room left for a filter.
			if a.Index = s.index(); pack.Size(a) > s.Limit/8*7 {
				a.Index = nil
			}
		}
		return a, nil
	})
}
