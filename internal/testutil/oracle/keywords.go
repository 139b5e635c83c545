package oracle

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/matchgen/matchgen/runtime"
	"github.com/matchgen/matchgen/spec"
)

// Keywords answers for a block of plain literals by comparing each with the text at every symbol.
func Keywords(p *spec.Pattern, text string) Answers {
	symbols, offsets := Symbols(text, p.Bytes)
	var occurrences []runtime.Match
	for pattern, entry := range p.Entries {
		word, _ := Symbols(entry.Items[0].Text, p.Bytes)
	starts:
		for start := 0; start+len(word) <= len(symbols); start++ {
			for i, want := range word {
				if !sameSymbol(p, want, symbols[start+i]) {
					continue starts
				}
			}
			if end := start + len(word); !p.Word || Alone(symbols, start, end, p.Bytes) {
				occurrences = append(occurrences, runtime.Match{Pattern: pattern, Start: offsets[start], End: offsets[end]})
			}
		}
	}
	return Rules{Bytes: p.Bytes, Longest: p.Longest}.Answers(text, occurrences)
}

// Symbols splits text into runes or bytes, and returns the offset of each and of the end.
func Symbols(text string, bytes bool) (symbols []rune, offsets []int) {
	for i := 0; i < len(text); {
		r, size := rune(text[i]), 1
		if !bytes {
			r, size = utf8.DecodeRuneInString(text[i:])
		}
		symbols, offsets, i = append(symbols, r), append(offsets, i), i+size
	}
	return symbols, append(offsets, len(text))
}

// Alone reports whether symbols[start:end] has no letter, mark, digit or underscore beside it.
func Alone(symbols []rune, start, end int, bytes bool) bool {
	isWord := func(i int) bool {
		if i < 0 || i >= len(symbols) || bytes && symbols[i] > unicode.MaxASCII {
			return false
		}
		return unicode.In(symbols[i], unicode.L, unicode.M, unicode.Nd) || symbols[i] == '_'
	}
	return !isWord(start-1) && !isWord(end)
}

func sameSymbol(p *spec.Pattern, want, got rune) bool {
	if want == got {
		return true
	}
	folds := p.Case == spec.CaseUnicode || p.Case == spec.CaseASCII && max(want, got) <= unicode.MaxASCII
	return folds && strings.EqualFold(string(want), string(got))
}
