package bpma

import (
	"slices"
	"unicode/utf8"

	"github.com/matchgen/matchgen/gen/internal/automata/dfa"
	"github.com/matchgen/matchgen/gen/internal/automata/editnfa"
	"github.com/matchgen/matchgen/gen/internal/automata/runeset"
	"github.com/matchgen/matchgen/gen/internal/pack"
	"github.com/matchgen/matchgen/runtime/bpma"
	"github.com/matchgen/matchgen/runtime/table"
)

// packAutomaton returns the runtime's form of a, and the sets that its edges read.
func packAutomaton(a *editnfa.Automaton) (bpma.Automaton, []runeset.Set) {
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

// firstThreads lists the threads that begin with each ASCII symbol, with any other, and with every
// symbol. Where nothing costs, the last list alone or the others alone are used, so that the
// threads for a symbol stay in order of priority.
func firstThreads(a *editnfa.Automaton) table.Lists {
	const every, maxListed = utf8.RuneSelf + 1, 4 << 20
	s := newSubsets(a)
	for entry := range a.Limits.Entries {
		s.add(config{state: uint32(a.Limits.Entries + entry)})
	}
	lists, all, listed := make([][]uint32, every+1), []uint32{}, 0
	for _, state := range s.touched {
		out, spent := a.States[state], s.held[state][0].spent
		if !slices.ContainsFunc(out, editnfa.Edge.Reads) {
			continue
		}
		thread := state<<8 | spent
		if all = append(all, thread); int(spent) < a.Limits.Bound &&
			slices.ContainsFunc(out, func(e editnfa.Edge) bool { return e.Op == bpma.Any }) {
			lists[every] = append(lists[every], thread)
			continue
		}
		for r := rune(0); r < every && listed <= maxListed; r++ {
			if slices.ContainsFunc(out, func(e editnfa.Edge) bool { return reaches(e.Set, a.Limits.Delta, r) }) {
				lists[r], listed = append(lists[r], thread), listed+1
			}
		}
	}
	if listed > maxListed {
		lists = append(make([][]uint32, every), all)
	}
	return pack.Lists(lists)
}

// reaches reports whether a set is within delta of an ASCII symbol or, for the rune after those, of any other.
func reaches(set runeset.Set, delta int, r rune) bool {
	if r == utf8.RuneSelf {
		return len(set) > 0 && int(set[len(set)-1])+delta >= utf8.RuneSelf
	}
	return set.Distance(r) <= delta
}

// inertBytes marks the bytes that a sequence with no limit on its gaps can only skip.
func inertBytes(a *editnfa.Automaton, sets []runeset.Set) string {
	if !a.Limits.Endless || a.Limits.Bound > 0 {
		return ""
	}
	inert := make([]byte, 256)
	for c := range rune(len(inert)) {
		if (a.Bytes || c < utf8.RuneSelf) && !slices.ContainsFunc(sets, func(s runeset.Set) bool {
			return s.Contains(c)
		}) {
			inert[c] = 1
		}
	}
	return string(inert)
}

// classes splits the symbols so that those of one class cost the same on every edge. It returns
// nil if there would be too many for a deterministic automaton.
func classes(a *editnfa.Automaton) *runeset.Partition {
	var read runeset.Numbering
	for _, out := range a.States {
		for _, e := range out {
			read.Number(e.Set)
		}
	}
	sets := read.Sets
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
	var ranks [opening + 2][]int
	for state, label := range t.Label {
		rank := label + 1
		if label == rejecting && shifts[state] == editnfa.Unbounded {
			rank = 0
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
	d := &bpma.DFA{Next: pack.U32(next), Start: rows[t.Starts[0]], Dead: len(ranks[0]) * width}
	d.Accepting = d.Dead + len(ranks[rejecting+1])*width
	d.Opening = d.Accepting + len(ranks[accepting+1])*width
	return d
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
		if label != rejecting {
			frontier = append(frontier, state)
		}
	}
	shifts := slices.Repeat([]int{editnfa.Unbounded}, len(t.Label))
	for length := 1; len(frontier) > 0; length++ {
		var next []int
		for _, to := range frontier {
			for _, state := range sources[to] {
				if shifts[state] == editnfa.Unbounded {
					shifts[state], next = length, append(next, state)
				}
			}
		}
		frontier = next
	}
	return shifts
}
