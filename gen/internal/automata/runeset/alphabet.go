package runeset

import (
	"slices"
	"unicode/utf8"

	"github.com/matchgen/matchgen/gen/internal/pack"
	"github.com/matchgen/matchgen/runtime/table"
)

// Alphabet returns the runtime's form of a partition with at most MaxClasses classes.
func (p *Partition) Alphabet() table.Alphabet {
	last := len(p.classOf) - 1
	direct := make([]byte, 256)
	for c := range direct {
		if p.bytes || c < utf8.RuneSelf {
			direct[c] = byte(p.ClassOf(rune(c)))
		}
	}
	a := table.Alphabet{Bytes: p.bytes, Size: len(p.Classes), Direct: string(direct)}
	if p.bytes {
		return a
	}
	a.Rest = p.classOf[last]
	if p.starts[last] > utf8.RuneSelf {
		p.addTrie(&a)
	}
	return a
}

// WordAlphabet is Alphabet for a partition that is coarse, split by [Word]. It leaves it to the runtime
// to tell the longer runes of words from others.
func (p *Partition) WordAlphabet(coarse *Partition) table.Alphabet {
	const firstLong = 0x800
	words, stored, twins := Word(false), slices.Repeat([]int{-1}, len(coarse.Classes)), make([]int, len(p.Classes))
	for class, runes := range p.Classes {
		twins[class] = class
		if whole := coarse.ClassOf(runes[0]); stored[whole] < 0 {
			stored[whole] = class
		} else if other := stored[whole]; words.Contains(runes[0]) {
			twins[other] = class
		} else {
			stored[whole], twins[class] = class, other
		}
	}
	blurred := &Partition{Classes: p.Classes}
	add := func(start rune, class int) {
		if n := len(blurred.classOf); n == 0 || blurred.classOf[n-1] != class {
			blurred.starts, blurred.classOf = append(blurred.starts, start), append(blurred.classOf, class)
		}
	}
	for i, class := range p.classOf {
		if p.starts[i] < firstLong {
			add(p.starts[i], class)
		}
		if p.starts[i+1] > firstLong {
			add(max(p.starts[i], firstLong), stored[coarse.ClassOf(p.starts[i])])
		}
	}
	blurred.starts = append(blurred.starts, p.starts[len(p.classOf)])
	a := blurred.Alphabet()
	a.Letters, a.Twins = table.UnicodeLetters{}, pack.Printable16(twins)
	return a
}

// A nodeSet stores distinct nodes of a trie end to end.
type nodeSet struct {
	cells   []int
	numbers map[[64]int]int
}

func (s *nodeSet) number(node [64]int) int {
	n, ok := s.numbers[node]
	if !ok {
		n = len(s.numbers)
		s.numbers[node], s.cells = n, append(s.cells, node[:]...)
	}
	return n
}

func (p *Partition) addTrie(a *table.Alphabet) {
	pages, leaves := nodeSet{numbers: map[[64]int]int{}}, nodeSet{numbers: map[[64]int]int{}}
	var top []int
	for r, at := rune(0), 0; r < p.starts[len(p.classOf)-1]; {
		var page, leaf [64]int
		for run := range page {
			for i := range leaf {
				if r == p.starts[at+1] {
					at++
				}
				leaf[i], r = p.classOf[at], r+1
			}
			page[run] = leaves.number(leaf)
		}
		top = append(top, pages.number(page))
	}
	low, high := make([]byte, len(leaves.cells)), make([]byte, len(leaves.cells))
	for i, class := range leaves.cells {
		low[i], high[i] = byte(class)+'#', byte(class>>8)+'#'
	}
	a.Pages, a.Runs, a.Low = pack.Printable16(top), pack.Printable16(pages.cells), string(low)
	if a.Size > 256 {
		a.High = string(high)
	}
}
