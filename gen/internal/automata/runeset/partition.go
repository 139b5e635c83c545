package runeset

import (
	"fmt"
	"slices"
	"unicode/utf8"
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

// Merge returns the partition in which each class c is part of class to[c]. The new numbers must
// first occur in ascending order.
func (p *Partition) Merge(to []int) *Partition {
	merged := &Partition{bytes: p.bytes, Classes: make([]Set, slices.Max(to)+1)}
	for i, old := range p.classOf {
		class := to[old]
		if i > 0 && class == to[p.classOf[i-1]] {
			merged.Classes[class][len(merged.Classes[class])-1] = p.starts[i+1] - 1
			continue
		}
		merged.starts, merged.classOf = append(merged.starts, p.starts[i]), append(merged.classOf, class)
		merged.Classes[class] = append(merged.Classes[class], p.starts[i], p.starts[i+1]-1)
	}
	merged.starts = append(merged.starts, p.starts[len(p.classOf)])
	return merged
}
