package runeset

import (
	"unicode"

	"github.com/matchgen/matchgen/spec"
)

// nucleotides gives the bases that each IUPAC code stands for.
var nucleotides = map[rune]string{
	'A': "A", 'C': "C", 'G': "G", 'T': "T", 'U': "TU", 'R': "AG", 'Y': "CT", 'S': "CG", 'W': "AT",
	'K': "GT", 'M': "AC", 'B': "CGT", 'D': "AGT", 'H': "ACT", 'V': "ACG", 'N': "ACGT",
}

// Symbols splits a literal of block p into its symbols.
func Symbols(p *spec.Pattern, literal string) []rune {
	if !p.Bytes {
		return []rune(literal)
	}
	symbols := make([]rune, len(literal))
	for i := range symbols {
		symbols[i] = rune(literal[i])
	}
	return symbols
}

// Spell is the inverse of Symbols.
func Spell(p *spec.Pattern, symbols ...rune) string {
	if !p.Bytes {
		return string(symbols)
	}
	literal := make([]byte, len(symbols))
	for i, r := range symbols {
		literal[i] = byte(r)
	}
	return string(literal)
}

// Literal returns, for each symbol of a literal, the text symbols that it matches under the case,
// any and classes options of block p. An IUPAC code matches bases in its own case unless p folds.
func Literal(p *spec.Pattern, literal string) []Set {
	wild := Symbols(p, p.Any)
	var sets []Set
	for _, r := range Symbols(p, literal) {
		bases, isCode := nucleotides[unicode.ToUpper(r)]
		switch {
		case len(wild) > 0 && r == wild[0]:
			sets = append(sets, All(p.Bytes))
		case p.IUPAC && isCode && r <= unicode.MaxASCII:
			var set Set
			for _, base := range bases {
				set = set.Union(Fold(p, base|r&0x20))
			}
			sets = append(sets, set)
		default:
			sets = append(sets, Fold(p, r))
		}
	}
	return sets
}

// Fold returns the symbols that r matches under the case option of block p.
func Fold(p *spec.Pattern, r rune) Set {
	switch {
	case p.Case == spec.CaseExact:
		return Set{r, r}
	case p.Case == spec.CaseASCII || p.Bytes:
		return FoldASCII(r)
	}
	return FoldUnicode(r)
}
