package regex

// Regexps that are only literals go to the keyword engines.

import (
	"regexp/syntax"
	"slices"
	"unicode/utf8"

	"github.com/matchgen/matchgen/gen/internal/automata/nfa"
	"github.com/matchgen/matchgen/gen/internal/automata/runeset"
	"github.com/matchgen/matchgen/gen/internal/engine/keyword"
	"github.com/matchgen/matchgen/gen/internal/pack"
	"github.com/matchgen/matchgen/gen/internal/plan"
	"github.com/matchgen/matchgen/spec"
)

// AsLiterals returns a block of literals that gives the same answers as b, if each of b's entries
// spells one word. Otherwise it returns b.
func AsLiterals(b *spec.Pattern) *spec.Pattern {
	p := &plan.Problem{Pattern: b}
	if _, err := p.Keywords(); err == nil || p.Exact() != nil || b.Any != "" || b.IUPAC || b.BothStrands {
		return b
	}
	var words [][]runeset.Set
	for i := range b.Entries {
		own := wordsOf(b, i, 1)
		if own == nil {
			return b
		}
		words = append(words, own...)
	}
	literals := spell(b, words)
	if literals == nil {
		return b
	}
	for i, e := range b.Entries {
		literals.Entries[i].Label, literals.Entries[i].Pos = e.Label, e.Pos
	}
	return literals
}

// withWords returns a design's engine. If its only entry is a choice of literals, a keyword engine finds them.
func withWords(p *plan.Problem, d *design) (*plan.Built, error) {
	const fewWords = 4 // the backtracker is as quick for these, and smaller
	built := d.built()
	if len(p.Entries) > 1 {
		return built, nil
	}
	words := wordsOf(p.Pattern, 0, len(p.Entries[0].Items[0].Text))
	literals := spell(p.Pattern, words)
	if len(words) <= fewWords || literals == nil {
		return built, nil
	}
	offer, err := keyword.Best(&plan.Problem{Pattern: literals, Text: p.Text, Limit: p.Limit - pack.Size(d.machine)})
	if err != nil {
		return built, nil
	}
	keywords, err := offer.Build()
	if err != nil || pack.Size(keywords.Engine)+pack.Size(d.machine) > p.Limit {
		return built, nil
	}
	d.machine.Words, d.machine.Direct = keywords.Engine, false
	searchedAs := plan.Fact{Name: "searched as", Value: "a list of literals: " + offer.Basis}
	built.Report.Facts = append([]plan.Fact{searchedAs}, keywords.Report.Facts...)
	built.Report.Graph = keywords.Report.Graph
	return built, nil
}

// wordsOf returns the words of an entry in order of preference, each as the symbols that may stand at
// each place. It returns nil if there are more than most, if they are far longer than the entry, or if
// the entry is more than words.
func wordsOf(b *spec.Pattern, entry, most int) (words [][]runeset.Set) {
	item := b.Entries[entry].Items[0]
	if item.Regexp == nil {
		return [][]runeset.Set{runeset.Literal(b, item.Text)}
	}
	if !onlyLiterals(item.Regexp) {
		return nil
	}
	bare := *b
	bare.Word = false
	m, err := nfa.FromEntry(&bare, entry)
	if err != nil {
		return nil
	}
	// Optional parts multiply the words, and each is spelt out in full.
	const growth = 32
	room := growth * len(item.Text)
	var follow func(state int, word []runeset.Set) bool
	follow = func(state int, word []runeset.Set) bool {
		for s := m.States[state]; ; s = m.States[s.Out] {
			switch {
			case s.Op == nfa.Accept:
				words, room = append(words, slices.Clone(word)), room-len(word)
				return len(word) > 0 && len(words) <= most && room >= 0
			case s.Op == nfa.Split:
				return follow(s.Out, word) && follow(s.Arg, word)
			case s.Op == nfa.Assert:
			case s.Op != nfa.Symbol || len(s.Set) == 0:
				return false
			default:
				symbols := symbolsOf(s.Set)
				for _, other := range symbols[1:] {
					if !follow(s.Out, append(word, other)) {
						return false
					}
				}
				word = append(word, symbols[0])
			}
		}
	}
	if !follow(m.Start, nil) {
		return nil
	}
	return words
}

// symbolsOf splits a class into its symbols, each with its other cases. The parser turns a|b into a class.
func symbolsOf(class runeset.Set) (symbols []runeset.Set) {
	var seen runeset.Set
	for pair := range slices.Chunk(class, 2) {
		for r := pair[0]; r <= pair[1]; r++ {
			for _, cases := range []runeset.Set{runeset.FoldUnicode(r), runeset.FoldASCII(r), runeset.Of(r)} {
				if !seen.Contains(r) && slices.Equal(cases.Intersect(class), cases) {
					seen, symbols = seen.Union(cases), append(symbols, cases)
				}
			}
		}
	}
	return symbols
}

func onlyLiterals(re *syntax.Regexp) bool {
	const smallClass = 8
	switch re.Op {
	case syntax.OpLiteral, syntax.OpEmptyMatch:
		return true
	case syntax.OpCharClass:
		return runeset.Set(re.Rune).Len() <= smallClass
	case syntax.OpConcat, syntax.OpAlternate, syntax.OpQuest:
		return !slices.ContainsFunc(re.Sub, func(sub *syntax.Regexp) bool { return !onlyLiterals(sub) })
	}
	return false
}

// spell returns b with some words as its entries, or nil if no case option gives just their symbols.
func spell(b *spec.Pattern, words [][]runeset.Set) *spec.Pattern {
	literals := *b
	literals.Any, literals.IUPAC = "", false
cases:
	for _, literals.Case = range []spec.Case{spec.CaseExact, spec.CaseASCII, spec.CaseUnicode} {
		literals.Entries = nil
		for _, word := range words {
			var symbols []rune
			for _, set := range word {
				r := set[min(len(set)-1, 2)] // the lower case, where there are two
				if !slices.Equal(set, runeset.Fold(&literals, r)) || !utf8.ValidRune(r) {
					continue cases
				}
				symbols = append(symbols, r)
			}
			item := spec.Item{Text: runeset.Spell(b, symbols...)}
			literals.Entries = append(literals.Entries, spec.Entry{Items: []spec.Item{item}})
		}
		return &literals
	}
	return nil
}
