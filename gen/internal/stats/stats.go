// Package stats estimates how often each byte occurs in the text that a block will search.
package stats

import (
	"slices"
	"strings"
	"unicode/utf8"
)

// A Model gives each byte's share of the text. The shares may add up to more than 1, since they are meant
// to be multiplied along a pattern: a byte of a longer rune has its share of the runes, not of the
// bytes, and each script that the patterns use is taken to fill the text.
type Model struct {
	Byte [256]float64
	// RuneBytes is the length of the text's runes above ASCII. A product of the shares of their bytes
	// counts for each rune, and so for this many bytes.
	RuneBytes float64
	Source    string // where the figures come from, for explain
}

// New returns the model of a sample or, without one, of the kind of text that the patterns suggest.
func New(sample string, patterns []string) *Model {
	m := &Model{RuneBytes: 1}
	switch {
	case sample != "":
		m.Source = "the sample"
		m.addSample(sample)
	case allDNA(patterns):
		// A genome is in one case or the other, so each base has a quarter of it, not an eighth.
		m.Source = "assumed DNA"
		m.spread("ACGTacgt", 0.25)
	default:
		m.Source = "assumed prose, code and logs"
		m.addEnglish()
		m.addScripts(patterns)
	}
	for c, share := range m.Byte {
		m.Byte[c] = min(max(share, 1e-5), 1) // no byte is impossible
	}
	return m
}

func (m *Model) addSample(sample string) {
	var counts [256]int
	for i := range len(sample) {
		counts[sample[i]]++
	}
	runes, inRunes := 0, 0
	for _, r := range sample {
		if r >= utf8.RuneSelf && r != utf8.RuneError {
			runes, inRunes = runes+1, inRunes+utf8.RuneLen(r)
		}
	}
	// In binary data a few bytes make runes by chance.
	high := 0
	for _, n := range counts[utf8.RuneSelf:] {
		high += n
	}
	if 10*inRunes > 9*high {
		m.RuneBytes = float64(inRunes) / float64(runes)
	}
	for c, n := range counts {
		if m.Byte[c] = float64(n) / float64(len(sample)); c >= utf8.RuneSelf {
			m.Byte[c] *= m.RuneBytes
		}
	}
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

// allDNA reports whether the patterns are nucleotide codes, and not words that happen to use those letters.
func allDNA(patterns []string) bool {
	bases, total, lower, long := 0, 0, false, false
	for _, p := range patterns {
		total += len(p)
		for i := range len(p) {
			switch c := p[i] &^ 0x20; {
			case strings.IndexByte("ACGT", c) >= 0:
				bases++
			case strings.IndexByte("URYSWKMBDHVN", c) < 0:
				return false
			}
			lower, long = lower || p[i] >= 'a', long || i >= 11 // no word of 12 letters is mostly bases
		}
	}
	if 4*bases < 3*total || total < 4 {
		return false
	}
	pure := bases == total && (!lower || total >= 8*len(patterns) || total >= 16)
	return long || pure || !lower && !slices.ContainsFunc(patterns, couldBeWord)
}

// couldBeWord reports whether a pattern has fewer than the four bases, and codes that are common
// letters and rare in primers.
func couldBeWord(pattern string) bool {
	hasBase := func(base rune) bool { return strings.ContainsRune(pattern, base) }
	return strings.ContainsAny(pattern, "HKMBDVS") && !(hasBase('A') && hasBase('C') && hasBase('G') && hasBase('T'))
}

func (m *Model) spread(bytes string, each float64) {
	for i := range len(bytes) {
		m.Byte[bytes[i]] += each
	}
}

// addEnglish weighs bytes as in English mixed with code and logs.
func (m *Model) addEnglish() {
	weight := 9.0
	for i, c := range []byte("etaoinsrhldcumfpgywbvkxjqz") {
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
	total := 0.0
	for _, w := range m.Byte {
		total += w
	}
	for c := range m.Byte {
		m.Byte[c] /= total
	}
}
