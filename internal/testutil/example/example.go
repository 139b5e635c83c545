// Package example draws texts from regexps, for the benchmark and the soak.
package example

import (
	"math/rand/v2"
	"regexp/syntax"
	"slices"
	"unicode"
	"unicode/utf8"
)

// Of returns a text that re matches, unless an assertion stands in the way.
func Of(random *rand.Rand, re *syntax.Regexp) string { return string(appendOf(nil, random, re)) }

func appendOf(dst []byte, random *rand.Rand, re *syntax.Regexp) []byte {
	const mostOptional = 8 // turns of a repeat
	least, most := 1, 1
	switch re.Op {
	case syntax.OpLiteral:
		for _, r := range re.Rune {
			if re.Flags&syntax.FoldCase != 0 && random.IntN(4) > 0 {
				r = unicode.ToLower(r)
			}
			dst = utf8.AppendRune(dst, r)
		}
	case syntax.OpCharClass:
		return appendMember(dst, random, re.Rune)
	case syntax.OpAnyChar, syntax.OpAnyCharNotNL:
		return append(dst, ordinary[random.IntN(len(ordinary))])
	case syntax.OpAlternate:
		return appendOf(dst, random, re.Sub[random.IntN(len(re.Sub))])
	case syntax.OpQuest:
		least = 0
	case syntax.OpStar:
		least, most = 0, mostOptional
	case syntax.OpPlus:
		most = mostOptional
	case syntax.OpRepeat:
		if least, most = re.Min, re.Min+mostOptional; re.Max >= 0 {
			most = min(most, re.Max)
		}
	}
	for range least + random.IntN(most-least+1) {
		for _, sub := range re.Sub {
			dst = appendOf(dst, random, sub)
		}
	}
	return dst
}

// ordinary is what a wide class draws from, so that its examples look like text.
const ordinary = "abcdefghijklmnopqrstuvwxyzaeioust  ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789._-/"

func appendMember(dst []byte, random *rand.Rand, ranges []rune) []byte {
	if len(ranges) == 0 {
		return dst
	}
	for range 16 {
		c := ordinary[random.IntN(len(ordinary))]
		if i, isBound := slices.BinarySearch(ranges, rune(c)); isBound || i%2 == 1 {
			return append(dst, c)
		}
	}
	bounds := ranges[2*random.IntN(len(ranges)/2):]
	return utf8.AppendRune(dst, bounds[0]+random.Int32N(bounds[1]-bounds[0]+1))
}
