package grammar

import (
	"maps"
	"slices"

	"github.com/matchgen/matchgen/gen/internal/pack"
	"github.com/matchgen/matchgen/runtime/grammar"
)

// A listSet numbers distinct lists as it meets them.
type listSet struct {
	lists   [][]uint32
	numbers map[string]int
	bytes   int
}

func (s *listSet) number(list []uint32) int {
	key := string(pack.U32(list))
	n, ok := s.numbers[key]
	if !ok {
		if s.numbers == nil {
			s.numbers = map[string]int{}
		}
		n, s.bytes = len(s.lists), s.bytes+len(key)
		s.numbers[key], s.lists = n, append(s.lists, list)
	}
	return n
}

// A rulebook collects the outputs of an automaton's states. Output 0 is empty.
type rulebook struct {
	*Grammar
	outputs, sets listSet
}

func newRulebook(g *Grammar) *rulebook {
	b := &rulebook{Grammar: g}
	b.outputs.number(nil)
	b.set(g.emptyProductions())
	return b
}

func (b *rulebook) bytes() int { return b.outputs.bytes + b.sets.bytes }

// set numbers what matches wherever some productions do: the paper's Out.
func (b *rulebook) set(productions []int) int {
	words := map[int]uint64{}
	include := func(bit int) { words[bit>>6] |= 1 << (bit & 63) }
	for _, i := range b.chainClosure(productions) {
		p := b.productions[i]
		if include(b.bitOf(p.lhs)); p.reported {
			include(p.number)
		}
	}
	var list []uint32
	for _, index := range slices.Sorted(maps.Keys(words)) {
		list = append(list, uint32(index), uint32(words[index]), uint32(words[index]>>32))
	}
	return b.sets.number(list)
}

func (b *rulebook) bitOf(nonterminal int) int { return len(b.block.Productions) + nonterminal }

// output numbers the output of a state in which the terminals of some productions end.
func (b *rulebook) output(productions []int) int {
	groups := map[[2]int][]int{}
	for _, i := range productions {
		p, condition := b.productions[i], 0
		if p.next != none && !b.nullable[p.next] {
			condition = b.bitOf(p.next)
		}
		key := [2]int{len(p.terminals), condition}
		groups[key] = append(groups[key], i)
	}
	var list []uint32
	keys := slices.SortedFunc(maps.Keys(groups), func(a, b [2]int) int { return slices.Compare(a[:], b[:]) })
	for _, key := range keys {
		list = append(list, uint32(key[0]), uint32(key[1]), uint32(b.set(groups[key])))
	}
	return b.outputs.number(list)
}

// rules returns the tables for states with the given outputs.
func (b *rulebook) rules(outputs []int) grammar.Rules {
	lists := make([][]uint32, len(outputs))
	for state, output := range outputs {
		lists[state] = b.outputs.lists[output]
	}
	return grammar.Rules{
		Productions: len(b.block.Productions), Nonterminals: len(b.names), Longest: b.longest,
		Outputs: pack.Lists(lists), Sets: pack.Lists(b.sets.lists),
	}
}

// fits reports whether the tables for states with the given outputs stay within a limit.
func (b *rulebook) fits(outputs []int, limit int) bool {
	bytes := b.sets.bytes
	for _, output := range outputs {
		bytes += 4 * len(b.outputs.lists[output])
	}
	return bytes <= limit
}
