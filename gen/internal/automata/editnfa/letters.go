package editnfa

import (
	"regexp/syntax"
	"slices"
	"strings"

	"github.com/matchgen/matchgen/gen/internal/automata/runeset"
	"github.com/matchgen/matchgen/spec"
)

// Classify names a block's problem by the paper's six letters, and then spells them out.
func Classify(p *spec.Pattern) string {
	var letters string
	var words []string
	add := func(choice int, codes string, meanings ...string) {
		letters += string([]rune(codes)[choice])
		words = append(words, meanings[choice])
	}
	add(count(p.Sequence), "SQ", "string", "sequence")
	add(count(p.Subpattern > 0), "FS", "full pattern", "subpattern")
	add(number(p), "OFI", "one word", "finite set", "infinite set")
	add(way(p), "ERDTΔΓM", "exact", "Hamming", "Levenshtein", "Damerau", "delta", "gamma", "delta and gamma")
	add(count(anyItem(p, func(i spec.Item) bool {
		return dontCare(p, i)
	})), "CD", "every symbol counts", "don't-care symbols")
	add(count(Chained(p)), "OC", "one item", "chain")
	return letters + " (" + strings.Join(words, ", ") + ")"
}

// Chained reports whether an entry of a block has more than one item.
func Chained(p *spec.Pattern) bool {
	return slices.ContainsFunc(p.Entries, func(e spec.Entry) bool { return len(e.Items) > 1 })
}

func count(yes bool) int {
	if yes {
		return 1
	}
	return 0
}

func anyItem(p *spec.Pattern, test func(spec.Item) bool) bool {
	return slices.ContainsFunc(p.Entries, func(e spec.Entry) bool { return slices.ContainsFunc(e.Items, test) })
}

func number(p *spec.Pattern) int {
	if anyItem(p, func(i spec.Item) bool { return i.Regexp != nil && longestWord(i.Regexp) == Unbounded }) {
		return 2
	}
	return count(len(p.Entries) > 1 || anyItem(p, func(i spec.Item) bool { return i.Regexp != nil }))
}

func way(p *spec.Pattern) int {
	if Numeric(p) {
		return 3 + count(p.Delta != spec.Unlimited) + 2*count(p.Gamma != spec.Unlimited)
	}
	return int(p.Distance)
}

func dontCare(p *spec.Pattern, i spec.Item) bool {
	if i.Regexp != nil {
		return hasDot(i.Regexp)
	}
	return p.Any != "" && slices.Contains(runeset.Symbols(p, i.Text), runeset.Symbols(p, p.Any)[0]) ||
		p.IUPAC && strings.ContainsAny(strings.ToUpper(i.Text), "RYSWKMBDHVN")
}

func hasDot(re *syntax.Regexp) bool {
	return re.Op == syntax.OpAnyChar || re.Op == syntax.OpAnyCharNotNL || slices.ContainsFunc(re.Sub, hasDot)
}
