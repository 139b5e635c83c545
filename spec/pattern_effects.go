package spec

import (
	"regexp/syntax"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// warnOfIdleOptions names each option that changes no answer of a finished block.
func (b *patternBuilder) warnOfIdleOptions() {
	idle := func(name, reason string) {
		if o, ok := b.options.set[name]; ok {
			if o.hasValue {
				name += "=" + o.value
			}
			b.p.warnf(o.pos, "%s has no effect: %s", name, reason)
		}
	}
	if reason := b.whyPreferIsIdle(); reason != "" {
		idle("prefer", reason)
	}
	if b.Case != CaseExact && !b.anyItem(b.Case.changes) {
		idle("case", "no entry has a letter that it would fold")
	}
	if b.Any != "" && !b.anyLiteral(func(text string) bool { return strings.Contains(text, b.Any) }) {
		idle("any", "no literal holds that symbol")
	}
	if b.IUPAC && !b.anyLiteral(b.hasDegenerateCode) {
		idle("classes", "no literal has a code other than A, C, G and T")
	}
	if b.Gamma != Unlimited && b.Delta >= b.Gamma {
		idle("delta", "no one difference can pass gamma")
	}
	if b.Rate > 0 && !b.anyItem(func(item Item) bool { return b.Bound(item) < b.K }) {
		idle("rate", "every entry is long enough for k edits")
	}
	longerThan := func(n int) bool {
		return b.anyItem(func(item Item) bool { return item.Regexp != nil || b.symbols(item.Text) > n })
	}
	if !longerThan(b.Subpattern) && !b.anyLiteral(func(text string) bool { return b.symbols(text) < b.Subpattern }) {
		idle("subpattern", "every literal has just so many symbols")
	}
	if b.Sequence && !longerThan(1) && b.K == 0 {
		idle("gap", "every literal is one symbol")
	}
	if b.Sample == "" {
		idle("sample", "the file is empty")
	}
}

func (b *patternBuilder) whyPreferIsIdle() string {
	switch {
	case b.Best:
	case b.Distance != NoDistance || b.Delta != Unlimited || b.Gamma != Unlimited:
		if !b.Sequence && !b.chained() {
			return "with a distance the first occurrence to end decides; try prefer=best"
		}
		fallthrough
	case b.Sequence || b.chained():
		return `with sequence or "then" the first occurrence to end decides`
	case b.Subpattern > 0:
		if !b.Longest {
			return "under subpattern the longest occurrence wins"
		}
	case b.Longest:
		length := b.symbols(b.Entries[0].Items[0].Text)
		if !b.anyItem(func(item Item) bool { return item.Regexp != nil || b.symbols(item.Text) != length }) {
			return "every occurrence has the same length"
		}
	}
	return ""
}

func (b *Pattern) chained() bool {
	return slices.ContainsFunc(b.Entries, func(e Entry) bool { return len(e.Items) > 1 })
}

func (b *Pattern) anyItem(test func(Item) bool) bool {
	return slices.ContainsFunc(b.Entries, func(e Entry) bool { return slices.ContainsFunc(e.Items, test) })
}

func (b *Pattern) anyLiteral(test func(text string) bool) bool {
	return b.anyItem(func(item Item) bool { return item.Regexp == nil && test(item.Text) })
}

func (b *Pattern) hasDegenerateCode(literal string) bool {
	return strings.ContainsFunc(literal, func(r rune) bool {
		return string(r) != b.Any && strings.ContainsRune("URYSWKMBDHVNuryswkmbdhvn", r)
	})
}

// changes reports whether the case option may change what an item matches.
func (c Case) changes(item Item) bool {
	if item.Regexp == nil {
		return strings.ContainsFunc(item.Text, c.folds)
	}
	asWritten, err := syntax.Parse(item.Text, syntax.Perl)
	return err != nil || c.tellsCasesApart(asWritten)
}

func (c Case) folds(r rune) bool {
	return (r < utf8.RuneSelf || c == CaseUnicode) && unicode.SimpleFold(r) != r
}

func (c Case) tellsCasesApart(re *syntax.Regexp) bool {
	switch re.Op {
	case syntax.OpLiteral:
		return re.Flags&syntax.FoldCase == 0 && slices.ContainsFunc(re.Rune, c.folds)
	case syntax.OpCharClass:
		holds := func(r rune) bool {
			i, isBound := slices.BinarySearch(re.Rune, r)
			return isBound || i%2 == 1
		}
		if c == CaseASCII {
			holdsOneCase := func(r rune) bool { return holds(r) != holds(r^0x20) }
			return strings.ContainsFunc("abcdefghijklmnopqrstuvwxyz", holdsOneCase)
		}
		for _, cased := range unicode.CaseRanges {
			for r := rune(cased.Lo); r <= rune(cased.Hi); r++ {
				if holds(r) != holds(unicode.SimpleFold(r)) {
					return true
				}
			}
		}
	}
	return slices.ContainsFunc(re.Sub, c.tellsCasesApart)
}
