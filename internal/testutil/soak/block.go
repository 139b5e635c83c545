package main

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/matchgen/matchgen/internal/testutil/brute"
	"github.com/matchgen/matchgen/spec"
)

// A block is a drawn spec, with the means to draw texts for it and to know their answers.
type block struct {
	brute.Rand
	keyword        string // pattern or grammar
	options, lines []string
	texts          int // how many to try
	drawText       func() string
	// reference returns the source of right answers, which gives nil for a text that is too much work.
	reference func(spec.Block) func(text string) *expected
}

// spell returns the block's source, with more options.
func (b *block) spell(options ...string) string {
	options = strings.Fields(strings.Join(slices.Concat(b.options, options), " "))
	return fmt.Sprintf("%s M (%s) {\n%s\n}\n", b.keyword, strings.Join(options, ", "), strings.Join(b.lines, "\n"))
}

func (b *block) has(option string) bool { return slices.Contains(b.options, option) }

// A kind is a way to draw blocks.
type kind struct {
	name   string
	weight int
	draw   func(brute.Rand) *block
}

var kinds = []kind{
	{"keywords", 3, drawKeywords},
	{"regexp", 6, drawOneRegexp},
	{"rules", 4, drawRules},
	{"lexer", 2, drawLexer},
	{"approximate", 4, drawApproximate},
	{"gapped", 1, drawGapped},
	{"grammar", 1, drawGrammar},
}

func kindNames() (names []string) {
	for _, k := range kinds {
		names = append(names, k.name)
	}
	return names
}

func seeded(number uint64) brute.Rand { return brute.Rand{Rand: rand.New(rand.NewPCG(number, 0))} }

func kindOf(number uint64) kind {
	var weighted []kind
	for _, k := range kinds {
		weighted = append(weighted, slices.Repeat([]kind{k}, k.weight)...)
	}
	return weighted[seeded(^number).IntN(len(weighted))]
}

// drawAlphabet returns letters for a block. Few letters make near misses, and the wide ones fold in odd ways.
func drawAlphabet(r brute.Rand) []string {
	letters := r.Pick("ab", "abc", "abcd ", "ACGT", "aAbBk_1 ", "aéÉk\u212Asſ", "абвАБ a", "世界a😀", "etaoinshrdluqz")
	return strings.Split(letters, "")
}

// drawLength returns a text's length. Most are short; the rest reach the loops that long texts take.
func drawLength(r brute.Rand, longest int) int {
	length := r.IntN(48)
	switch n := r.IntN(2000); {
	case n == 0:
		length = 33_000 + r.IntN(60_000)
	case n < 20:
		length = r.IntN(6000)
	case n < 250:
		length = r.IntN(400)
	}
	return min(length, longest)
}

// textOf strings together hits, spoilt hits, letters, and what is foreign to the block.
func textOf(r brute.Rand, length int, alphabet []string, hit func() string) string {
	if r.IntN(10) == 0 {
		return r.Garble(hit(), alphabet, r.IntN(2)) // for the methods that take the text whole
	}
	foreign := []string{" ", " ", "\n", "-", "x", "\xff", "\xc3", "\xe4\xb8", "\ufffd", "\u0301", "\x00"}[:1+r.IntN(11)]
	sparseness := 1 + r.IntN(1+length/30)
	var text []byte
	for len(text) < length {
		switch r.IntN(6) {
		case 0, 1:
			text = append(text, hit()...)
		case 2:
			text = append(text, r.Garble(hit(), alphabet, 1+r.IntN(3))...)
		case 3:
			text = append(text, r.Join(alphabet, 1, 4)...)
		case 4:
			text = append(text, strings.Repeat(r.Pick(alphabet...), 1+r.IntN(min(sparseness, 80)))...)
		default:
			text = append(text, r.Join(foreign, 1, 2*sparseness)...)
		}
	}
	return string(text)
}

func symbolsIn(word string) int { return utf8.RuneCountInString(word) }
