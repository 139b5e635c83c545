// Package runeset is the symbol model that every automaton shares: sets of runes, and their
// partition into classes. Under the bytes option the runes 0 to 255 stand for bytes.
package runeset

import (
	"cmp"
	"regexp/syntax"
	"slices"
	"sort"
	"sync"
	"unicode"
)

// A Set is ascending pairs of bounds, both included, that neither touch nor overlap.
// It is never changed once made.
type Set []rune

// Of returns the set of the given runes.
func Of(runes ...rune) Set {
	pairs := make([]rune, 0, 2*len(runes))
	for _, r := range runes {
		pairs = append(pairs, r, r)
	}
	return Ranges(pairs...)
}

// Ranges returns the union of pairs of bounds given in any order.
func Ranges(pairs ...rune) Set {
	ranges := make([][2]rune, 0, len(pairs)/2)
	for i := 0; i < len(pairs); i += 2 {
		ranges = append(ranges, [2]rune{pairs[i], pairs[i+1]})
	}
	slices.SortFunc(ranges, func(a, b [2]rune) int { return cmp.Compare(a[0], b[0]) })
	s := make(Set, 0, len(pairs))
	for _, r := range ranges {
		if last := len(s) - 1; last > 0 && r[0] <= s[last]+1 {
			s[last] = max(s[last], r[1])
		} else {
			s = append(s, r[0], r[1])
		}
	}
	return s
}

// All returns every symbol.
func All(bytes bool) Set {
	if bytes {
		return Set{0, 0xFF}
	}
	return Set{0, unicode.MaxRune}
}

// Union returns the runes in s or t.
func (s Set) Union(t Set) Set { return Ranges(slices.Concat(s, t)...) }

// Intersect returns the runes in both s and t.
func (s Set) Intersect(t Set) (both Set) {
	for len(s) > 0 && len(t) > 0 {
		if lo, hi := max(s[0], t[0]), min(s[1], t[1]); lo <= hi {
			both = append(both, lo, hi)
		}
		if s[1] < t[1] {
			s = s[2:]
		} else {
			t = t[2:]
		}
	}
	return both
}

// Contains reports whether r is in s.
func (s Set) Contains(r rune) bool {
	i := sort.Search(len(s)/2, func(i int) bool { return s[2*i+1] >= r })
	return 2*i < len(s) && s[2*i] <= r
}

// Len returns the number of runes in s.
func (s Set) Len() (n int) {
	for i := 0; i < len(s); i += 2 {
		n += int(s[i+1]-s[i]) + 1
	}
	return n
}

// Key returns a map key that equal sets share.
func (s Set) Key() string {
	key := make([]byte, 0, 3*len(s))
	for _, r := range s {
		key = append(key, byte(r), byte(r>>8), byte(r>>16))
	}
	return string(key)
}

// String writes s as a regexp would.
func (s Set) String() string {
	if s.Len() == 1 {
		return (&syntax.Regexp{Op: syntax.OpLiteral, Rune: s[:1]}).String()
	}
	return (&syntax.Regexp{Op: syntax.OpCharClass, Rune: s}).String()
}

// FoldASCII returns r and, for an ASCII letter, its other case.
func FoldASCII(r rune) Set {
	if lower := r | 0x20; 'a' <= lower && lower <= 'z' {
		return Of(r, r^0x20)
	}
	return Set{r, r}
}

// FoldUnicode returns the runes that (?i) takes for r.
func FoldUnicode(r rune) Set {
	orbit := []rune{r}
	for c := unicode.SimpleFold(r); c != r; c = unicode.SimpleFold(c) {
		orbit = append(orbit, c)
	}
	return Of(orbit...)
}

// Word returns the symbols that may not touch an occurrence under the word option.
func Word(bytes bool) Set {
	if bytes {
		return Set{'0', '9', 'A', 'Z', '_', '_', 'a', 'z'}
	}
	return unicodeWord()
}

var unicodeWord = sync.OnceValue(func() Set {
	class, _ := syntax.Parse(`[\pL\pM\p{Nd}_]`, syntax.Perl)
	return class.Rune
})
