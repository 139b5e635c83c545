package regex

import (
	"fmt"
	"regexp/syntax"
	"slices"

	"github.com/matchgen/matchgen/gen/internal/automata/nfa"
	"github.com/matchgen/matchgen/gen/internal/automata/runeset"
	"github.com/matchgen/matchgen/gen/internal/pack"
	rt "github.com/matchgen/matchgen/runtime/regex"
)

// The kinds of context: what assertions can tell of the symbol on one side.
const (
	edge = iota
	newline
	asciiWord
	wideWord
	other
	kindCount
)

// A group is several machines joined into one automaton over one alphabet.
type group struct {
	entries   []*entry
	states    []nfa.State // an Accept's argument is its entry's index
	start     int
	starts    []int // of each entry
	gate      int   // leads to every entry's landmark; 0 if some entry has none
	partition *runeset.Partition
	classes   [][]int // that each Symbol state reads
	kinds     []byte  // of each class and then the edge; nil without assertions
}

func join(entries []*entry, bytes bool) (*group, error) {
	g := &group{entries: entries}
	var sets []runeset.Set
	distinct := map[*rune][]int{} // copies of one set share their memory
	var marks []int
	conditions := 0
	for i, e := range entries {
		base := len(g.states)
		g.starts = append(g.starts, base+e.Start)
		if e.mark != nil {
			marks = append(marks, base+e.mark.state)
		}
		for _, s := range e.States {
			switch s.Out += base; s.Op {
			case nfa.Accept:
				s.Arg = i
			case nfa.Split:
				s.Arg += base
			case nfa.Assert:
				conditions |= s.Arg
			case nfa.Symbol:
				if len(s.Set) == 0 {
					s.Op = nfa.Fail
				} else if _, ok := distinct[&s.Set[0]]; !ok {
					distinct[&s.Set[0]], sets = nil, append(sets, s.Set)
				}
			}
			g.states = append(g.states, s)
		}
	}
	if g.start = g.choice(g.starts); len(marks) == len(entries) {
		g.gate = g.choice(marks)
	}
	contexts := contextSets(conditions, bytes)
	g.partition = runeset.Split(append(sets, contexts[:]...), bytes)
	if len(g.partition.Classes) >= runeset.MaxClasses {
		return nil, fmt.Errorf("the entries tell more than %d kinds of symbol apart", runeset.MaxClasses)
	}
	g.classes = make([][]int, len(g.states))
	for i, s := range g.states {
		if s.Op == nfa.Symbol {
			if distinct[&s.Set[0]] == nil {
				distinct[&s.Set[0]] = g.partition.Within(s.Set)
			}
			g.classes[i] = distinct[&s.Set[0]]
		}
	}
	if conditions != 0 {
		for _, class := range g.partition.Classes {
			kind := slices.IndexFunc(contexts[:], func(s runeset.Set) bool { return s.Contains(class[0]) })
			if kind < 0 {
				kind = other
			}
			g.kinds = append(g.kinds, byte(kind))
		}
		g.kinds = append(g.kinds, edge)
	}
	return g, nil
}

// choice returns a state that goes on to each of some states, in order.
func (g *group) choice(states []int) int {
	rest := states[len(states)-1]
	for _, first := range slices.Backward(states[:len(states)-1]) {
		g.states = append(g.states, nfa.State{Op: nfa.Split, Out: first, Arg: rest})
		rest = len(g.states) - 1
	}
	return rest
}

// contextSets returns the symbols of each kind that the conditions in use can tell from the rest.
func contextSets(conditions int, bytes bool) (sets [kindCount]runeset.Set) {
	if conditions&int(syntax.EmptyBeginLine|syntax.EmptyEndLine) != 0 {
		sets[newline] = runeset.Of('\n')
	}
	if conditions&int(syntax.EmptyWordBoundary|syntax.EmptyNoWordBoundary) != 0 {
		sets[asciiWord] = runeset.Word(true)
	}
	if conditions&(nfa.NoWordBefore|nfa.NoWordAfter) != 0 {
		sets[wideWord] = runeset.Word(bytes)
	}
	return sets
}

// holds returns the conditions that are true between two kinds of context.
func holds(before, after int) int {
	example := [kindCount]rune{edge: -1, newline: '\n', asciiWord: 'a', wideWord: 'é', other: ' '}
	conditions := int(syntax.EmptyOpContext(example[before], example[after]))
	if before != asciiWord && before != wideWord {
		conditions |= nfa.NoWordBefore
	}
	if after != asciiWord && after != wideWord {
		conditions |= nfa.NoWordAfter
	}
	return conditions
}

// columns is the number of classes, the edge included.
func (g *group) columns() int { return len(g.partition.Classes) + 1 }

func (g *group) kindCount() int {
	if g.kinds == nil {
		return 1
	}
	return kindCount
}

func (g *group) kindOf(class int) int {
	if g.kinds == nil {
		return 0
	}
	return int(g.kinds[class])
}

// program returns the tables of the nondeterministic automaton.
func (g *group) program(longest bool) *rt.Program {
	p := &rt.Program{Longest: longest, Anchored: true, Alphabet: g.partition.Alphabet(), Contexts: string(g.kinds)}
	if g.kinds != nil {
		table := make([]byte, 8*kindCount)
		for i := range kindCount * kindCount {
			table[i/kindCount*8+i%kindCount] = byte(holds(i/kindCount, i%kindCount))
		}
		p.Holds = string(table)
	}
	var patterns, entries, states []int
	for i, e := range g.entries {
		patterns, entries = append(patterns, e.Pattern), append(entries, g.starts[i], e.Groups)
		p.Anchored = p.Anchored && e.anchored
	}
	var sets []byte
	offsets := map[string]int{}
	set := make([]byte, (g.columns()+7)/8)
	for i, s := range g.states {
		if s.Op == nfa.Symbol {
			clear(set)
			for _, class := range g.classes[i] {
				set[class/8] |= 1 << (class % 8)
			}
			if _, ok := offsets[string(set)]; !ok {
				offsets[string(set)], sets = len(sets), append(sets, set...)
			}
			s.Arg = offsets[string(set)]
		}
		states = append(states, s.Arg<<3|int(s.Op), s.Out)
	}
	p.Patterns = pack.U32(patterns)
	p.NFA = rt.NFA{States: pack.U32(states), Sets: string(sets), Start: g.start, Entries: pack.U32(entries)}
	return p
}
