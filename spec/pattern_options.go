package spec

import (
	"slices"
	"strconv"
	"unicode/utf8"

	"github.com/matchgen/matchgen/internal/textfile"
)

var patternOptions = []string{
	"anchored", "bytes", "case", "word", "prefer", "any", "classes", "subpattern", "distance", "k", "delta", "gamma",
	"sequence", "gap", "compressed", "order", "policy", "sample", "rate", "strands", "api",
}

// newPattern returns a block with its options set and checked, and no entries.
func (p *parser) newPattern(h Header, o options) *Pattern {
	cases := []string{CaseASCII: "ascii", CaseUnicode: "unicode"}
	distances := []string{Hamming: "hamming", Levenshtein: "levenshtein", Damerau: "damerau"}
	prefer := o.choice("prefer", "first", "longest", "best")
	b := &Pattern{
		Header:      h,
		Anchored:    o.flag("anchored"),
		Bytes:       o.flag("bytes"),
		Case:        Case(slices.Index(cases, o.choice("case", cases[1:]...))),
		Word:        o.flag("word"),
		Longest:     prefer == "longest",
		Best:        prefer == "best",
		Any:         o.text("any"),
		IUPAC:       o.choice("classes", "iupac") != "",
		Subpattern:  o.number("subpattern", 1, 0),
		Distance:    Distance(slices.Index(distances, o.choice("distance", distances[1:]...))),
		K:           o.number("k", 0, 0),
		Rate:        o.fraction("rate"),
		BothStrands: o.choice("strands", "both") != "",
		Delta:       o.number("delta", 0, Unlimited),
		Gamma:       o.number("gamma", 0, Unlimited),
		Sequence:    o.flag("sequence"),
		Gap:         o.number("gap", 0, Unlimited),
		Compressed:  o.flag("compressed"),
		RegexpAPI:   o.choice("api", "regexp") != "",
		Order:       o.choice("order", "forward", "reverse", "rare"),
		Policy:      o.choice("policy", "leftmost", "recursive"),
	}
	if name := o.text("sample"); name != "" {
		if _, data, ok := p.readBeside(name, o.valuePos("sample")); ok {
			b.Sample = textfile.Decode(data)
		}
	}
	p.checkPatternOptions(b, o)
	p.checkRegexpAPI(b, o)
	return b
}

func (p *parser) checkPatternOptions(b *Pattern, o options) {
	o.needs("distance", o.has("k"), "k=N, the most edits to allow")
	o.needs("k", o.has("distance"), "distance=hamming, levenshtein or damerau")
	o.needs("rate", o.has("k"), "k=N, the most edits to allow in any entry")
	o.needs("gap", b.Sequence, "the sequence option")
	o.needs("order", b.Engine == "dead-zone", "engine=dead-zone")
	o.needs("policy", b.Engine == "dead-zone", "engine=dead-zone")
	for _, name := range []string{"delta", "gamma"} {
		if o.has(name) && o.has("distance") {
			p.errorf(o.pos(name), "options %s and distance clash: a block has one way to measure differences", name)
		}
	}
	if b.Bytes && b.Case == CaseUnicode {
		p.errorf(o.pos("case"),
			"options case=unicode and bytes clash: only ASCII letters fold in bytes, so use case=ascii")
	}
	if b.Any != "" && (b.symbols(b.Any) != 1 || !b.Bytes && !utf8.ValidString(b.Any)) {
		p.errorf(o.valuePos("any"), "any is one symbol, not %s", quote(b.Any))
	}
	switch {
	case b.K > maxK:
		p.errorf(o.valuePos("k"), "k is over the limit of 255")
		b.K = 0 // or every entry would be too short for it
	case b.Subpattern > 0 && b.K >= b.Subpattern && !o.has("rate"):
		p.errorf(o.valuePos("k"), "k=%d must be less than subpattern=%d, or any text would match", b.K, b.Subpattern)
	}
	if b.Best && b.Sequence {
		p.errorf(o.pos("prefer"), "options prefer=best and sequence clash: with gaps, a longer occurrence is no better")
	}
}

// fraction returns an option's value, which lies between 0 and 1, or 0 if it is not set.
func (o options) fraction(name string) float64 {
	value := o.text(name)
	f, err := strconv.ParseFloat(value, 64)
	if err == nil && 0 < f && f < 1 {
		return f
	}
	if value != "" {
		o.p.errorf(o.valuePos(name), "%s is a number above 0 and under 1, such as 0.2, not %s", name, quote(value))
	}
	return 0
}

// symbols returns the length of a literal.
func (b *Pattern) symbols(literal string) int {
	if b.Bytes {
		return len(literal)
	}
	return utf8.RuneCountInString(literal)
}
