package grammar

import (
	"slices"

	"github.com/matchgen/matchgen/gen/internal/automata/dfa"
	"github.com/matchgen/matchgen/gen/internal/pack"
	"github.com/matchgen/matchgen/gen/internal/plan"
	"github.com/matchgen/matchgen/runtime/grammar"
)

// A suffix is a member of the paper's set Q: a suffix of some right-hand side. Suffix 0 is the
// empty one, and suffix 1+n is nonterminal n alone.
type suffix struct {
	longer      []extension
	productions []int // those whose whole right-hand side it is
}

// An extension is the suffix that a terminal makes of a shorter one.
type extension struct{ terminal, suffix int }

func (g *Grammar) suffixes() []suffix {
	suffixes := make([]suffix, 1+len(g.names))
	numbers := map[extension]int{}
	for i, p := range g.productions {
		at := 1 + p.next
		for _, terminal := range slices.Backward(p.terminals) {
			key := extension{terminal, at}
			if _, ok := numbers[key]; !ok {
				numbers[key] = len(suffixes)
				suffixes[at].longer = append(suffixes[at].longer, extension{terminal, len(suffixes)})
				suffixes = append(suffixes, suffix{})
			}
			at = numbers[key]
		}
		suffixes[at].productions = append(suffixes[at].productions, i)
	}
	return suffixes
}

// exploreReverse returns the automaton of the paper's function σ, labelled with lists of reported
// productions, or nil past limit bytes. The suffixes of the first state are in every state.
func (g *Grammar) exploreReverse(reports *listSet, limit int) *dfa.Table {
	suffixes := g.suffixes()
	byClass := make([][]int, len(g.partition.Classes))
	seenIn, visit := make([]int, len(suffixes)), 0
	var members []int
	table := explore(len(byClass), limit, func(state []int) (int, [][]int) {
		visit++
		for class := range byClass {
			byClass[class] = byClass[class][:0]
		}
		var reported []uint32
		members = append(append(members[:0], 0), state...)
		for i := 0; i < len(members) && reports.bytes <= limit; i++ {
			if seenIn[members[i]] == visit {
				continue
			}
			seenIn[members[i]] = visit
			s := &suffixes[members[i]]
			for _, index := range s.productions {
				p := g.productions[index]
				if members = append(members, 1+p.lhs); p.reported {
					reported = append(reported, uint32(p.number))
				}
			}
			for _, e := range s.longer {
				for _, class := range g.classesOf(e.terminal) {
					byClass[class] = append(byClass[class], e.suffix)
				}
			}
		}
		for _, next := range byClass {
			slices.Sort(next)
		}
		slices.Sort(reported)
		return reports.number(reported), byClass
	})
	if reports.bytes > limit {
		return nil
	}
	return table
}

// printableZero is "####". Cells that count from it take half the source of those that count from 0.
const printableZero = 0x23232323

func (g *Grammar) reverse(limit int) (grammar.Engine, plan.Report, error) {
	var reports listSet
	reports.number(nil)
	table := g.exploreReverse(&reports, limit)
	if table == nil {
		return nil, plan.Report{}, tooLarge(limit)
	}
	table = table.Minimize()
	report := g.report(table, "The text is read from its end.\n", func(label int) string {
		return g.describeProductions(reports.lists[label])
	})

	to, quiet := quietFirst(table.Label)
	table = table.Renumber(to)
	rowBytes := 4 * (table.Classes + 1)
	var rows []int
	for state, label := range table.Label {
		for _, next := range table.Row(state) {
			rows = append(rows, int(next)*rowBytes+printableZero)
		}
		rows = append(rows, label+printableZero)
	}
	start := table.Starts[0]
	return &grammar.Reverse{
		Alphabet: g.partition.Alphabet(), Next: pack.U32(rows), Reports: pack.Lists(reports.lists),
		Zero: printableZero, Start: start*rowBytes + printableZero, Reporting: quiet*rowBytes + printableZero,
		Idles: start < quiet && g.idles(),
	}, report, nil
}

// quietFirst numbers the states with label 0 before the others, and says how many they are.
func quietFirst(labels []int) (to []int, quiet int) {
	to = make([]int, len(labels))
	n := 0
	for _, reporting := range []bool{false, true} {
		quiet = n
		for state, label := range labels {
			if (label != 0) == reporting {
				to[state] = n
				n++
			}
		}
	}
	return to, quiet
}
