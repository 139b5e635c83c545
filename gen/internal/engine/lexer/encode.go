package lexer

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"strings"

	"github.com/matchgen/matchgen/gen/internal/pack"
	rt "github.com/matchgen/matchgen/runtime/lexer"
	"github.com/matchgen/matchgen/runtime/table"
)

// printableZero is the number from which cells take one character of source for each byte.
const printableZero = '#'<<8 | '#'

var errTooManyStates = errors.New("its automaton has more states than 16 bits can number")

// A role is one of the ranges of the runtime's states, in their order.
type role int

const (
	handover role = iota
	dead
	possible
	loser
	fresh
	inner
	start // numbered with the inner states
)

// A node is a state of the runtime's table: a copy of one of the automaton's.
type node struct {
	state int
	role  role
	// restart is the start state of the next token, if one can end here.
	restart int
}

// enter returns the node that a symbol of a class leads to from a state. Live is its role if it can win.
func (a *automaton) enter(from, class int, live role) node {
	state := int(a.Row(from)[class])
	if state >= len(a.Label) {
		return node{state: state, role: handover}
	}
	o := a.outlook(state)
	n := node{state: state, role: [...]role{live, loser, possible, dead}[o.rank]}
	if slices.ContainsFunc(o.verdicts[:], func(v int) bool { return a.verdicts[v].winner >= 0 }) {
		n.restart = a.Starts[a.kindOf(class)]
	}
	return n
}

// successor returns a node's next. Where a token has ended, that is already in the token after it.
func (a *automaton) successor(n node, class int) node {
	switch n.role {
	case dead:
		return a.enter(a.Starts[len(a.Starts)-1], class, fresh)
	case start:
		return a.enter(n.state, class, fresh)
	}
	next := a.enter(n.state, class, inner)
	if next.role == dead && a.verdicts[a.outlook(n.state).verdicts[a.kindOf(class)]].winner >= 0 {
		if first := a.enter(n.restart, class, fresh); first.role == fresh {
			return first
		}
	}
	return next
}

// encode lays an automaton out for the runtime. It also returns the threads of each state that has no row.
func (a *automaton) encode() (e *rt.Engine, threads [][]uint32, err error) {
	nodes, found := []node{{role: dead}}, map[node]int{{role: dead}: 0}
	for _, state := range a.Starts {
		number(&nodes, found, node{state: state, role: start})
	}
	for i := 0; i < len(nodes) && len(nodes) <= math.MaxUint16; i++ {
		for class := 0; class < a.Classes && nodes[i].role != handover; class++ {
			number(&nodes, found, a.successor(nodes[i], class))
		}
	}
	slices.SortStableFunc(nodes, func(m, n node) int { return cmp.Compare(m.role, n.role) })
	first := func(r role) int {
		i, _ := slices.BinarySearchFunc(nodes, r, func(n node, r role) int { return cmp.Compare(n.role, r) })
		return i
	}
	rows, base := nodes[first(dead):], max(0, printableZero-first(dead))
	if base+len(nodes) > math.MaxUint16 {
		return nil, nil, errTooManyStates
	}
	for i, n := range nodes {
		found[n] = base + i
	}
	for _, n := range slices.Backward(nodes[:first(dead)]) {
		threads = append(threads, threadsOf(a.subsets[n.state]))
	}
	e = &rt.Engine{
		Alphabet: a.partition.Alphabet(), Kinds: string(a.kinds), States: len(rows),
		Dead: uint(base + first(dead)), FirstLoser: uint(base + first(loser)),
		FirstFresh: uint(base + first(fresh)), FirstInner: uint(base + first(inner)),
	}
	for kind, state := range a.Starts {
		e.Starts[kind] = uint16(found[node{state: state, role: start}])
	}
	cells := make([]uint16, len(rows)*a.Classes)
	for i, n := range rows {
		for class := range a.Classes {
			cells[class*len(rows)+i] = uint16(found[a.successor(n, class)])
		}
	}
	// Where very many states hand over, the first row is not that of state printableZero.
	e.Next = table.U16(strings.Repeat("##", int(e.Dead)-printableZero)) + pack.U16(cells)
	return e, threads, a.encodeVerdicts(e, rows)
}

func (a *automaton) encodeVerdicts(e *rt.Engine, rows []node) error {
	var used, cells, winners, bounds []int
	numbers := map[int]int{}
	for _, n := range rows {
		o := a.outlook(n.state)
		for _, v := range o.verdicts[:len(a.Starts)] {
			cells = append(cells, number(&used, numbers, v))
		}
	}
	if len(used) > math.MaxUint16 {
		return errTooManyStates
	}
	var accepts []byte
	for _, v := range used {
		winners, bounds = append(winners, a.verdicts[v].winner+1), append(bounds, len(accepts)/4)
		accepts = append(accepts, a.verdicts[v].accepts...)
	}
	e.Verdicts, e.Winners = pack.Printable16(cells), pack.U32(winners)
	e.Accepts = table.Lists{Values: table.U32(accepts), Bounds: pack.U32(append(bounds, len(accepts)/4))}
	return nil
}
