package bpma

import (
	"slices"
	"unicode"
	"unicode/utf8"

	"github.com/matchgen/matchgen/gen/internal/anfa"
	"github.com/matchgen/matchgen/gen/internal/dfa"
	"github.com/matchgen/matchgen/gen/internal/pack"
	"github.com/matchgen/matchgen/gen/internal/runeset"
	"github.com/matchgen/matchgen/runtime/bpma"
	"github.com/matchgen/matchgen/runtime/table"
)

// packAutomaton returns the runtime's form of a, and the sets that its edges read.
func packAutomaton(a *anfa.Automaton) (bpma.Automaton, []runeset.Set) {
	var sets runeset.Numbering
	lists := make([][]int32, 2*len(a.States))
	for state, out := range a.States {
		for _, e := range out {
			list, word := 2*state+1, int32(e.Cost)<<3|int32(e.Op)
			if e.Reads() {
				list--
			}
			if e.Set != nil {
				word |= int32(sets.Number(e.Set)) << 4
			}
			lists[list] = append(lists[list], e.To, word)
		}
	}
	packed := a.Limits
	packed.Edges, packed.Sets = pack.Lists(lists), pack.Lists(sets.Bounds())
	return packed, sets.Sets
}

// firstSymbols lists the entries that can begin with each ASCII symbol, and then with any other.
func firstSymbols(a *anfa.Automaton) table.Lists {
	lists := make([][]int, utf8.RuneSelf+1)
	s := newSubsets(a)
	for entry := range a.Limits.Entries {
		var begins [utf8.RuneSelf + 1]bool
		for _, c := range s.closure(a.Limits.Entries+entry, a.Limits.Entries+entry+1) {
			for _, e := range a.States[c.state] {
				set := e.Set.Widen(a.Limits.Delta)
				if e.Op == bpma.Any {
					set = runeset.Set{0, unicode.MaxRune}
				}
				for ; len(set) > 0; set = set[2:] {
					for r := min(set[0], utf8.RuneSelf); r <= min(set[1], utf8.RuneSelf); r++ {
						begins[r] = true
					}
				}
			}
		}
		for r, ok := range begins {
			if ok {
				lists[r] = append(lists[r], entry)
			}
		}
	}
	// Where any symbol will do, as with a substitution, the lists say nothing.
	if !slices.ContainsFunc(lists, func(l []int) bool { return len(l) < a.Limits.Entries }) {
		return table.Lists{}
	}
	return pack.Lists(lists)
}

// classes splits the symbols so that those of one class cost the same on every edge. It returns
// nil if there would be too many for a deterministic automaton.
func classes(a *anfa.Automaton, sets []runeset.Set) *runeset.Partition {
	const most = 1 << 14
	least := 0
	if a.Limits.Largest {
		least = a.Limits.Delta
	}
	if len(sets) > most/(a.Limits.Delta-least+1) {
		return nil
	}
	var rings []runeset.Set
	for _, s := range sets {
		for d := least; d <= a.Limits.Delta; d++ {
			rings = append(rings, s.Widen(d))
		}
	}
	if p := runeset.Split(rings, a.Bytes); len(p.Classes) <= most {
		return p
	}
	return nil
}

// packDFA orders the states as the search tests them, the dead first and the accepting last, and
// ends each row with the state's shift.
func packDFA(t *dfa.Table) *bpma.DFA {
	if t == nil {
		return nil
	}
	shifts := shiftsOf(t)
	var ranks [3][]int
	for state, label := range t.Label {
		rank := 2 * label
		if label == 0 && shifts[state] != anfa.Unbounded {
			rank = 1
		}
		ranks[rank] = append(ranks[rank], state)
	}
	width, order := t.Classes+1, slices.Concat(ranks[:]...)
	rows := make([]int, len(order))
	for i, state := range order {
		rows[state] = i * width
	}
	next := make([]int, 0, len(order)*width)
	for _, state := range order {
		for _, to := range t.Row(state) {
			next = append(next, rows[to])
		}
		next = append(next, shifts[state])
	}
	return &bpma.DFA{Next: pack.U32(next), Start: rows[t.Starts[0]], Dead: len(ranks[0]) * width, Accepting: len(next) - len(ranks[2])*width}
}

// shiftsOf returns for each state the length of the shortest non-empty word that leads to acceptance.
func shiftsOf(t *dfa.Table) []int {
	sources := make([][]int, len(t.Label))
	var frontier []int
	for state, label := range t.Label {
		for _, to := range t.Row(state) {
			if from := sources[to]; len(from) == 0 || from[len(from)-1] != state {
				sources[to] = append(from, state)
			}
		}
		if label != 0 {
			frontier = append(frontier, state)
		}
	}
	shifts := slices.Repeat([]int{anfa.Unbounded}, len(t.Label))
	for length := 1; len(frontier) > 0; length++ {
		var next []int
		for _, to := range frontier {
			for _, state := range sources[to] {
				if shifts[state] == anfa.Unbounded {
					shifts[state], next = length, append(next, state)
				}
			}
		}
		frontier = next
	}
	return shifts
}
