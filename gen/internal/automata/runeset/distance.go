package runeset

import (
	"math"
	"unicode"
)

// Distance returns how far r is from the nearest rune of s.
func (s Set) Distance(r rune) int {
	for len(s) > 4 {
		// The nearest range is the last that starts by r, or the one after it.
		if mid := len(s) / 4 * 2; s[mid] <= r {
			s = s[mid:]
		} else {
			s = s[:mid+2]
		}
	}
	d := math.MaxInt32
	for ; len(s) > 0; s = s[2:] {
		d = min(d, int(max(0, s[0]-r, r-s[1])))
	}
	return d
}

// Widen returns the runes at most d away from s.
func (s Set) Widen(d int) Set {
	wide := make([]rune, len(s))
	for i := 0; i < len(s); i += 2 {
		wide[i], wide[i+1] = max(0, s[i]-rune(d)), min(unicode.MaxRune, s[i+1]+rune(d))
	}
	return Ranges(wide...)
}

// A Numbering gives equal sets one number, counting from 0 in the order they are met.
type Numbering struct {
	Sets    []Set
	numbers map[string]int
	large   map[*rune]int // by address, since the key of a class such as \pL is slow to make
}

// Number returns the number of s.
func (n *Numbering) Number(s Set) int {
	const few = 16
	if len(s) > few {
		if number, ok := n.large[&s[0]]; ok && len(n.Sets[number]) == len(s) {
			return number
		}
	}
	key := s.Key()
	number, ok := n.numbers[key]
	if !ok {
		if n.numbers == nil {
			n.numbers, n.large = map[string]int{}, map[*rune]int{}
		}
		number, n.numbers[key] = len(n.Sets), len(n.Sets)
		n.Sets = append(n.Sets, s)
	}
	if len(s) > few {
		n.large[&s[0]] = number
	}
	return number
}

// Bounds returns the sets as plain lists.
func (n *Numbering) Bounds() [][]rune {
	lists := make([][]rune, len(n.Sets))
	for i, s := range n.Sets {
		lists[i] = s
	}
	return lists
}
