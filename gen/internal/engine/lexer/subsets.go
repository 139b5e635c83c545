package lexer

import (
	"encoding/binary"
	"slices"

	"github.com/matchgen/matchgen/gen/internal/automata/dfa"
	"github.com/matchgen/matchgen/gen/internal/automata/runeset"
	rt "github.com/matchgen/matchgen/runtime/lexer"
)

// These bound the time and memory of a construction that cannot finish.
const (
	maxExplored = 1 << 17
	maxWork     = 1 << 24 // cells and threads
)

// A verdict is what ends in a state before some kind of symbol.
type verdict struct {
	winner  int    // or -1
	accepts string // a list as in the runtime's Engine.Accepts
}

// An outlook is all that a state reports. States with different ones never merge.
type outlook struct {
	verdicts [rt.KindCount]int // by the kind of the next symbol
	rank     rt.Rank           // of its best thread
}

// noRank is the rank of the dead state, which is state 0.
const noRank = rt.Possible + 1

// An automaton is deterministic, and may be unfinished: a state that has no label has no row either.
type automaton struct {
	*dfa.Table // its labels are indices of outlooks, and it has a start for each kind
	partition  *runeset.Partition
	kinds      []byte
	outlooks   []outlook
	verdicts   []verdict
	subsets    []string // by state, unless minimised: the last symbol's kind, and then the threads
}

func (a *automaton) finished() bool { return len(a.subsets) <= len(a.Label) }

func (a *automaton) outlook(state int) outlook { return a.outlooks[a.Label[state]] }

func (a *automaton) kindOf(class int) int {
	if a.kinds == nil {
		return 0
	}
	return int(a.kinds[class])
}

// number returns the index of a value in a list of distinct ones, which it adds to if need be.
func number[T comparable](list *[]T, numbers map[T]int, value T) int {
	n, ok := numbers[value]
	if !ok {
		n = len(*list)
		numbers[value], *list = n, append(*list, value)
	}
	return n
}

func threadsOf(subset string) []uint32 {
	threads := make([]uint32, len(subset)/4)
	for i := range threads {
		threads[i] = binary.LittleEndian.Uint32([]byte(subset[1+4*i : 5+4*i]))
	}
	return threads
}

// An explorer runs the subset construction, breadth first.
type explorer struct {
	p              *program
	a              *automaton
	states         map[string]int
	outlookNumbers map[outlook]int
	verdictNumbers map[verdict]int
	work           int

	step    rt.Step
	targets [][]uint32 // by class
	added   []int      // by the program's state: the last subset that it went into
	visit   int
	key     []byte
}

// explore returns as much of the deterministic automaton as is worth making, and always its starts.
func (p *program) explore() *automaton {
	classes := len(p.partition.Classes)
	a := &automaton{Table: &dfa.Table{Classes: classes}, partition: p.partition, kinds: p.kinds}
	x := &explorer{
		p: p, a: a, states: map[string]int{}, outlookNumbers: map[outlook]int{}, verdictNumbers: map[verdict]int{},
		targets: make([][]uint32, classes), added: make([]int, len(p.instructions)),
	}
	number(&a.verdicts, x.verdictNumbers, verdict{winner: -1})
	x.state(0, nil)
	for kind := range p.kindCount() {
		threads := make([]uint32, len(p.starts))
		for i, start := range p.starts {
			threads[i] = start << 2
		}
		a.Starts = append(a.Starts, x.state(kind, threads))
	}
	lastStart := slices.Max(a.Starts)
	for state := 0; !a.finished() && (state <= lastStart || state < maxExplored && x.work < maxWork); state++ {
		x.expand(a.subsets[state])
	}
	return a
}

func (x *explorer) expand(subset string) {
	p, a := x.p, x.a
	threads, o := threadsOf(subset), outlook{rank: noRank}
	for _, thread := range threads {
		o.rank = min(o.rank, rt.Rank(thread&3))
	}
	for kind := range p.kindCount() {
		p.Follow(&x.step, threads, p.Holds[subset[0]][kind])
		o.verdicts[kind] = number(&a.verdicts, x.verdictNumbers, verdict{x.step.Winner, string(x.step.Accepts)})
		x.work += len(x.step.Reading) + len(x.step.Accepts)
		for _, thread := range x.step.Reading {
			next := thread>>2 + 1
			if in := p.instructions[next]; in.op == rt.OpJump {
				next = in.arg
			}
			for _, class := range p.classes[p.instructions[thread>>2].arg] {
				if p.kindOf(class) == kind {
					x.targets[class] = append(x.targets[class], next<<2|thread&3)
				}
			}
		}
	}
	a.Label = append(a.Label, number(&a.outlooks, x.outlookNumbers, o))
	for class, threads := range x.targets {
		a.Next, x.targets[class] = append(a.Next, int32(x.state(p.kindOf(class), threads))), threads[:0]
		x.work += 1 + len(threads)
	}
}

// state returns the number of the state with some threads after a kind of symbol. It may reorder them.
func (x *explorer) state(kind int, threads []uint32) int {
	if len(threads) == 0 {
		kind = 0
	}
	x.visit++
	threads = slices.DeleteFunc(threads, func(thread uint32) bool {
		repeated := x.added[thread>>2] == x.visit
		x.added[thread>>2] = x.visit
		return repeated
	})
	// Order matters only among threads that can be preferred to one another.
	for from, to := 0, 0; from < len(threads); from = to + 1 {
		for to = from; to < len(threads) && (x.p.Longest || rt.Rank(threads[to]&3) == rt.Possible); {
			to++
		}
		slices.Sort(threads[from:to])
	}
	x.key = append(x.key[:0], byte(kind))
	for _, thread := range threads {
		x.key = binary.LittleEndian.AppendUint32(x.key, thread)
	}
	if state, ok := x.states[string(x.key)]; ok {
		return state
	}
	return number(&x.a.subsets, x.states, string(x.key))
}

// minimize returns a finished automaton with the fewest states and the fewest classes.
func (a *automaton) minimize() *automaton {
	t := a.Minimize()
	var columns []string
	numbers, to := map[string]int{}, make([]int, t.Classes)
	for class := range to {
		column := []byte{byte(a.kindOf(class))}
		for state := range t.Label {
			column = binary.AppendUvarint(column, uint64(t.Row(state)[class]))
		}
		to[class] = number(&columns, numbers, string(column))
	}
	m := &automaton{
		Table:     &dfa.Table{Classes: len(columns), Label: t.Label, Starts: t.Starts},
		partition: a.partition.Merge(to), outlooks: a.outlooks, verdicts: a.verdicts,
	}
	m.Next = make([]int32, len(columns)*len(t.Label))
	for state := range t.Label {
		for class, next := range t.Row(state) {
			m.Row(state)[to[class]] = next
		}
	}
	if a.kinds != nil {
		for _, column := range columns {
			m.kinds = append(m.kinds, column[0])
		}
	}
	return m
}

// truncate returns the automaton with rows for only its first states.
func (a *automaton) truncate(states int) *automaton {
	t := *a
	t.Table = &dfa.Table{Classes: a.Classes, Next: a.Next[:states*a.Classes], Label: a.Label[:states], Starts: a.Starts}
	return &t
}
