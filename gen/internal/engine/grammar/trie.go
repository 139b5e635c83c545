package grammar

import (
	"math"
	"unicode/utf8"

	"github.com/matchgen/matchgen/gen/internal/automata/shifttable"
	"github.com/matchgen/matchgen/gen/internal/pack"
	"github.com/matchgen/matchgen/gen/internal/plan"
	"github.com/matchgen/matchgen/runtime/grammar"
)

func (f *forest) engine() grammar.Trie {
	bases, cells := f.interleave()
	return grammar.Trie{
		Alphabet: f.partition.Alphabet(), Rules: f.rules(f.outputs),
		Roots: pack.U32(f.roots), Bases: bases, Cells: cells, Before: f.before(),
	}
}

// lookahead returns, by class, its least index at or past from among a production's terminals.
func (g *Grammar) lookahead(from int) []int {
	return g.trie.Lookahead(from, len(g.partition.Classes), g.classesOf)
}

// before returns the lookahead from 0 by byte. Among runes, a byte outside ASCII may be part of any outside it.
func (g *Grammar) before() (byByte [256]uint8) {
	least, wide := g.lookahead(0), math.MaxUint8
	for _, class := range g.wideClasses() {
		wide = min(wide, least[class])
	}
	for c := range byByte {
		if byByte[c] = uint8(wide); c < utf8.RuneSelf || g.block.Bytes {
			byByte[c] = uint8(min(least[g.partition.ClassOf(rune(c))], math.MaxUint8))
		}
	}
	return byByte
}

func (g *Grammar) trieEngine(limit int) (grammar.Engine, plan.Report, error) {
	f, err := g.newForest(limit)
	if err != nil {
		return nil, plan.Report{}, err
	}
	engine := f.engine()
	return &engine, f.report(), nil
}

func (g *Grammar) shift(limit int) (grammar.Engine, plan.Report, error) {
	f, err := g.newForest(limit)
	if err != nil {
		return nil, plan.Report{}, err
	}
	inside, across := g.trie.Shifts(shifttable.Rule[int]{Meet: g.meet})
	b1, b2 := f.byState(inside), f.byState(across)
	engine := &grammar.Shift{
		Trie: f.engine(), B1: pack.Numbers(b1), B2: pack.Numbers(b2), After: pack.Numbers(g.lookahead(1)),
	}
	report := f.report()
	report.Tables = f.shiftTables(b1, b2)
	return engine, report, nil
}

// meet reports whether two terminals share a rune.
func (g *Grammar) meet(a, b int) bool {
	for s, t := g.classesOf(a), g.classesOf(b); len(s) > 0 && len(t) > 0; {
		switch {
		case s[0] == t[0]:
			return true
		case s[0] < t[0]:
			s = s[1:]
		default:
			t = t[1:]
		}
	}
	return false
}

// byState gives each state the longest shift of its nodes, for the symbols read fit them all.
func (f *forest) byState(byNode []int) []int {
	longest := min(f.trie.Shortest(), math.MaxUint16)
	values := make([]int, len(f.members))
	for state, nodes := range f.members {
		for _, node := range nodes {
			values[state] = max(values[state], min(byNode[node], longest))
		}
	}
	return values
}
