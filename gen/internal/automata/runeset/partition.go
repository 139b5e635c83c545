package runeset

import (
	"fmt"
	"slices"
	"unicode/utf8"

	"github.com/matchgen/matchgen/gen/internal/pack"
	"github.com/matchgen/matchgen/runtime/table"
)

// MaxClasses is the most classes that a table.Alphabet can number.
const MaxClasses = 1 << 16

// A Partition splits the symbols into the fewest classes that keep some given sets apart.
// Classes are numbered in the order of their least symbols.
type Partition struct {
	Classes []Set
	bytes   bool
	starts  []rune // ascending first symbols of the ranges that no set cuts
	classOf []int  // for each of those ranges
}

// Split returns the partition in which each of sets is a union of classes.
func Split(sets []Set, bytes bool) *Partition {
	universe := All(bytes)
	p := &Partition{bytes: bytes, starts: []rune{0}}
	var distinct []Set
	seen := map[string]bool{}
	for _, s := range sets {
		if key := s.Key(); !seen[key] {
			seen[key] = true
			s = s.Intersect(universe)
			distinct = append(distinct, s)
			for i := 0; i < len(s); i += 2 {
				p.starts = append(p.starts, s[i], s[i+1]+1)
			}
		}
	}
	p.starts = append(p.starts, universe[1]+1)
	slices.Sort(p.starts)
	p.starts = slices.Compact(p.starts)
	p.classOf = make([]int, len(p.starts)-1)
	fresh := 1
	for _, s := range distinct {
		moved := map[int]int{}
		p.eachRange(s, func(i int) {
			if _, ok := moved[p.classOf[i]]; !ok {
				moved[p.classOf[i]] = fresh
				fresh++
			}
			p.classOf[i] = moved[p.classOf[i]]
		})
	}
	numbers := map[int]int{}
	for i, old := range p.classOf {
		if _, ok := numbers[old]; !ok {
			numbers[old] = len(p.Classes)
			p.Classes = append(p.Classes, nil)
		}
		class := numbers[old]
		p.classOf[i] = class
		p.Classes[class] = append(p.Classes[class], p.starts[i], p.starts[i+1]-1)
	}
	return p
}

func (p *Partition) eachRange(s Set, visit func(i int)) {
	for ; len(s) > 0; s = s[2:] {
		i, _ := slices.BinarySearch(p.starts, s[0])
		for ; i < len(p.classOf) && p.starts[i] <= s[1]; i++ {
			visit(i)
		}
	}
}

// ClassOf returns the class of a symbol.
func (p *Partition) ClassOf(r rune) int {
	i, exact := slices.BinarySearch(p.starts, r)
	if !exact {
		i--
	}
	return p.classOf[i]
}

// Within returns, ascending, the classes that make up one of the sets given to Split.
func (p *Partition) Within(s Set) (classes []int) {
	p.eachRange(s, func(i int) { classes = append(classes, p.classOf[i]) })
	slices.Sort(classes)
	return slices.Compact(classes)
}

// Describe writes the union of some classes as a regexp would, with bytes above ASCII as escapes.
func (p *Partition) Describe(classes ...int) string {
	var union []rune
	for _, class := range classes {
		union = append(union, p.Classes[class]...)
	}
	var text []byte
	for _, r := range Ranges(union...).String() {
		if p.bytes && r >= utf8.RuneSelf {
			text = fmt.Appendf(text, `\x%02x`, r)
		} else {
			text = utf8.AppendRune(text, r)
		}
	}
	return string(text)
}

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
	if p.starts[last] <= utf8.RuneSelf {
		return a
	}
	var blocks []int
	var leaves []uint16
	known := map[[64]uint16]int{}
	for first, at := rune(0), 0; first < p.starts[last]; first += 64 {
		var leaf [64]uint16
		for i := range leaf {
			if first+rune(i) == p.starts[at+1] {
				at++
			}
			leaf[i] = uint16(p.classOf[at])
		}
		if _, ok := known[leaf]; !ok {
			known[leaf] = len(known)
			leaves = append(leaves, leaf[:]...)
		}
		blocks = append(blocks, known[leaf])
	}
	a.Blocks, a.Leaves = pack.U16(blocks), pack.U16(leaves)
	return a
}
