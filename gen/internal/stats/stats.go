// Package stats estimates how often each byte occurs in the text that a block will search.
package stats

import (
	"strings"
	"unicode/utf8"
)

// A Model gives each byte's share of the text.
type Model struct {
	Byte   [256]float64
	Source string // where the figures come from, for explain
}

// New returns the model of a sample or, without one, of the kind of text that the patterns suggest.
func New(sample string, patterns []string) *Model {
	m := &Model{}
	switch {
	case sample != "":
		m.Source = "the sample"
		for i := range len(sample) {
			m.Byte[sample[i]]++
		}
	case allDNA(patterns):
		m.Source = "assumed DNA"
		m.spread("ACGT", 1)
		m.spread("acgt", 1)
	default:
		m.Source = "assumed prose, code and logs"
		m.addGeneralText(patterns)
	}
	m.normalize()
	if m.Source == "assumed DNA" {
		// A genome is in one case or the other, so each base has a quarter of it, not an eighth.
		for _, c := range []byte("ACGTacgt") {
			m.Byte[c] = 0.25
		}
	}
	return m
}

// Share returns the share of the text held by the bytes that pass a test.
func (m *Model) Share(passes func(c byte) bool) (share float64) {
	for c, p := range m.Byte {
		if passes(byte(c)) {
			share += p
		}
	}
	return min(share, 1)
}

// allDNA reports whether the patterns are nucleotide codes, and enough of them not to be words.
func allDNA(patterns []string) bool {
	bases, total := 0, 0
	for _, p := range patterns {
		total += len(p)
		for i := range len(p) {
			switch c := p[i] &^ 0x20; {
			case strings.IndexByte("ACGT", c) >= 0:
				bases++
			case strings.IndexByte("URYSWKMBDHVN", c) < 0:
				return false
			}
		}
	}
	upper := len(patterns) > 0 && patterns[0] == strings.ToUpper(patterns[0])
	return 4*bases >= 3*total && (total >= 8 || upper && total >= 4)
}

func (m *Model) spread(bytes string, each float64) {
	for i := range len(bytes) {
		m.Byte[bytes[i]] += each
	}
}

// Letters from the most to the least frequent.
const (
	englishLetters = "etaoinsrhldcumfpgywbvkxjqz"
	russianLetters = "оеаинтсрвлкмдпуяыьгзбчйхжшюцщэфъё"
)

// addGeneralText weighs bytes as in English mixed with code and logs. A pattern in another script
// implies text in that script, where its lead bytes are as common as its letters together.
func (m *Model) addGeneralText(patterns []string) {
	weight := 9.0
	for i, c := range []byte(englishLetters) {
		if i >= 20 {
			weight *= 0.7
		}
		m.Byte[c], m.Byte[c-0x20] = weight, 0.08+weight/25
		weight *= 0.9
	}
	m.spread(" ", 15)
	m.spread("\n\t.,", 1.8)
	m.spread("\"'()-/:=_01", 0.7)
	m.spread("23456789\r", 0.35)
	m.spread("!?;*[]{}<>", 0.15)
	m.spread("#$%&+@\\^`|~\x00", 0.04)
	for c := utf8.RuneSelf; c < 0xF5; c++ {
		m.Byte[c] = 0.02
	}
	var used [256]bool
	for _, p := range patterns {
		for i := range len(p) {
			used[p[i]] = true
		}
	}
	if used[0xD0] || used[0xD1] {
		weight = 9
		for _, r := range russianLetters {
			m.spread(string(r), weight)
			m.spread(strings.ToUpper(string(r)), weight/25)
			weight *= 0.9
		}
	}
	// The letters of other scripts are unknown, so those of the patterns count as common ones.
	trail := 0.0
	for c := 0xC2; c < 0xF5; c++ {
		switch {
		case !used[c] || c == 0xD0 || c == 0xD1:
		case 0xCE <= c && c < 0xE0: // alphabets of a few dozen letters
			m.Byte[c], trail = 40, 5
		default:
			m.Byte[c], trail = 8, max(trail, 1)
		}
	}
	for c := 0x80; c < 0xC0; c++ {
		if m.Byte[c] += trail / 4; used[c] {
			m.Byte[c] += trail
		}
	}
}

// normalize turns weights into shares, with a floor because no byte is impossible.
func (m *Model) normalize() {
	total := 0.0
	for _, w := range m.Byte {
		total += w
	}
	for c, w := range m.Byte {
		m.Byte[c] = max(w/total, 1e-5)
	}
}
