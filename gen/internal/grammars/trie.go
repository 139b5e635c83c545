package grammars

import (
	"math"
	"slices"
	"unicode/utf8"

	"github.com/matchgen/matchgen/gen/internal/dfa"
	"github.com/matchgen/matchgen/gen/internal/pack"
	"github.com/matchgen/matchgen/gen/internal/plan"
	"github.com/matchgen/matchgen/gen/internal/shifts"
	"github.com/matchgen/matchgen/runtime/grammar"
)

// A forest is the deterministic tries of a grammar in one table, whose state 0 is dead.
type forest struct {
	*subsets
	table   dfa.Table
	members [][]int // by state: its nodes in the grammar's trie
}

func (g *Grammar) newForest(limit int) (*forest, error) {
	classes := len(g.partition.Classes)
	f := &forest{
		subsets: newSubsets(g, limit), members: [][]int{nil},
		table: dfa.Table{Classes: classes, Next: make([]int32, classes), Label: []int{0}},
	}
	ends := slices.Compact(slices.Sorted(slices.Values(g.trie.Ends)))
	if !f.plant(ends) || !f.fits(f.table.Label, limit) {
		return nil, tooLarge(limit)
	}
	return f, nil
}

// plant adds a root for the paths to some nodes or, if determinising would make them much larger,
// divides them among several. It reports whether they fit.
func (f *forest) plant(ends []int) bool {
	onPath := map[int]bool{0: true}
	for _, node := range ends {
		for ; !onPath[node]; node = int(f.trie.Nodes[node].Parent) {
			onPath[node] = true
		}
	}
	const growth, slack = 8, 256
	rowBytes := 4 * (f.table.Classes + 1)
	room := f.limit - 4*len(f.table.Next) - f.bytes()
	if len(onPath) > room/rowBytes {
		return false
	}
	room = rowBytes * min(room/rowBytes, growth*len(onPath)+slack)
	table, members := f.explore(func(node int) bool { return onPath[node] }, true, room)
	if table == nil {
		half := len(ends) / 2
		return half > 0 && f.plant(ends[:half]) && f.plant(ends[half:])
	}
	offset := len(f.table.Label) - 1
	for _, next := range table.Next[table.Classes:] {
		if next != 0 {
			next += int32(offset)
		}
		f.table.Next = append(f.table.Next, next)
	}
	f.table.Starts = append(f.table.Starts, 1+offset)
	f.table.Label, f.members = append(f.table.Label, table.Label[1:]...), append(f.members, members[1:]...)
	return true
}

func (f *forest) engine() grammar.Trie {
	return grammar.Trie{
		Alphabet: f.partition.Alphabet(), Rules: f.rules(f.table.Label),
		Roots: pack.U32(f.table.Starts), Next: pack.U32(f.table.Next), Before: f.before(),
	}
}

// lookahead returns, by class, its least index at or past from among a production's terminals.
func (g *Grammar) lookahead(from int) []int {
	return g.trie.Lookahead(from, len(g.partition.Classes), g.classesOf)
}

// before returns the lookahead from 0 by byte. A byte outside ASCII may be part of any rune outside it.
func (g *Grammar) before() (byByte [256]uint8) {
	least, wide := g.lookahead(0), math.MaxUint8
	for _, class := range g.wideClasses() {
		wide = min(wide, least[class])
	}
	for c := range byByte {
		if byByte[c] = uint8(wide); c < utf8.RuneSelf {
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
	return &engine, g.report(&f.table, false, f.describeOutput), nil
}

func (g *Grammar) shift(limit int) (grammar.Engine, plan.Report, error) {
	f, err := g.newForest(limit)
	if err != nil {
		return nil, plan.Report{}, err
	}
	inside, across := g.trie.Shifts(shifts.Rule[int]{Meet: g.meet})
	b1, b2 := f.byState(inside), f.byState(across)
	engine := &grammar.Shift{Trie: f.engine(), B1: pack.Numbers(b1), B2: pack.Numbers(b2), After: pack.Numbers(g.lookahead(1))}
	report := g.report(&f.table, false, f.describeOutput)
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
