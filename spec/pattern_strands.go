package spec

import (
	"slices"
	"strings"
	"unicode"
)

// The nucleotide codes, and the complement of each.
const (
	nucleotideCodes = "ACGTURYSWKMBDHVN"
	complementCodes = "TGCAAYRSWMKVHDBN"
)

// checkNucleotides reports an item that has no reverse complement.
func (b *patternBuilder) checkNucleotides(item rawItem) {
	if item.isRegexp {
		b.p.errorf(item.pos, "strands=both takes only literals, since a regexp has no reverse complement")
		return
	}
	for _, r := range item.text {
		if string(r) != b.Any && (r > unicode.MaxASCII || !strings.ContainsRune(nucleotideCodes, unicode.ToUpper(r))) {
			b.p.errorf(item.pos, "%q in %s is not a nucleotide code, as strands=both needs", r, quote(item.text))
			return
		}
	}
}

// addComplements appends the reverse complement of each entry.
func (b *patternBuilder) addComplements() {
	if !b.p.roomFor(2*len(b.Entries)-1, b.options.pos("strands")) {
		return
	}
	// An entry with neither T nor U takes its cue from the rest of the block.
	has := func(letters string) bool {
		return b.anyLiteral(func(text string) bool { return strings.ContainsAny(text, letters) })
	}
	rna := has("Uu") && !has("Tt")
	for _, e := range b.Entries {
		complement := Entry{Pos: e.Pos}
		for _, item := range slices.Backward(e.Items) {
			complement.Items = append(complement.Items, b.reverseComplement(item, rna))
		}
		b.Entries = append(b.Entries, complement)
	}
}

func (b *Pattern) reverseComplement(item Item, rna bool) Item {
	rna = !strings.ContainsAny(item.Text, "Tt") && (rna || strings.ContainsAny(item.Text, "Uu"))
	symbols := strings.Split(item.Text, "")
	slices.Reverse(symbols)
	for i, s := range symbols {
		if s == b.Any {
			continue
		}
		lower := s[0] & 0x20
		code := complementCodes[strings.IndexByte(nucleotideCodes, s[0]&^lower)]
		if code == 'T' && rna {
			code = 'U'
		}
		symbols[i] = string(code | lower)
	}
	other := Item{Text: strings.Join(symbols, "")}
	for _, part := range slices.Backward(item.Exact) {
		other.Exact = append(other.Exact, Part{len(symbols) - part.To, len(symbols) - part.From})
	}
	return other
}
