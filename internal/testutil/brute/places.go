package brute

import (
	"slices"
	"strings"
	"unicode"

	"github.com/matchgen/matchgen/internal/testutil/oracle"
	"github.com/matchgen/matchgen/spec"
)

// A place is one symbol of a word.
type place struct {
	bounds []rune // pairs of bounds, of the symbols that match it
	exact  bool   // it takes no edit
}

type word = []place

// difference returns how far r is from the nearest symbol that matches.
func (p place) difference(r rune) int {
	least := far
	for pair := range slices.Chunk(p.bounds, 2) {
		least = min(least, int(max(0, pair[0]-r, r-pair[1])))
	}
	return least
}

var anySymbol = []rune{0, unicode.MaxRune}

// bases has what each IUPAC code stands for, after the code itself.
const bases = "AA CC GG TT UTU RAG YCT SCG WAT KGT MAC BCGT DAGT HACT VACG NACGT"

func literal(p *spec.Pattern, item spec.Item) (w word) {
	symbols, _ := oracle.Symbols(item.Text, p.Bytes)
	wild, _ := oracle.Symbols(p.Any, p.Bytes)
	for i, r := range symbols {
		stands := []rune{r}
		for code := range strings.FieldsSeq(bases + " " + strings.ToLower(bases)) {
			if p.IUPAC && rune(code[0]) == r {
				stands = []rune(code[1:])
			}
		}
		at := place{exact: slices.ContainsFunc(item.Exact, func(part spec.Part) bool {
			return part.From <= i && i < part.To
		})}
		for _, s := range stands {
			at.bounds = append(at.bounds, cases(s, p.Case)...)
		}
		if slices.Contains(wild, r) {
			at.bounds = anySymbol
		}
		w = append(w, at)
	}
	return w
}

// cases returns r and what it folds to, as pairs of bounds.
func cases(r rune, fold spec.Case) []rune {
	bounds := []rune{r, r}
	for c := unicode.SimpleFold(r); c != r; c = unicode.SimpleFold(c) {
		if fold == spec.CaseUnicode || fold == spec.CaseASCII && max(r, c) <= unicode.MaxASCII {
			bounds = append(bounds, c, c)
		}
	}
	return bounds
}
