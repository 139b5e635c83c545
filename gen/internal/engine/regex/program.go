package regex

import (
	"regexp/syntax"
	"slices"

	"github.com/matchgen/matchgen/gen/internal/automata/nfa"
	"github.com/matchgen/matchgen/gen/internal/automata/runeset"
)

// A program is an entry's machine with each repeat of one set of symbols folded into a node.
// The first node is its start.
type program struct {
	*nfa.Machine
	nodes []node
	order []int // the nodes, each before those that it leads to, except round a loop
}

// A node is a step of a program. One whose Op is Symbol reads from min to max symbols.
type node struct {
	nfa.State
	min, max int
	lazy     bool
	origin   int  // the machine's state that it begins with
	ways     int  // that lead to it
	circles  bool // a path that reads nothing leads back to it
	once     bool // every match passes it exactly once
}

const (
	// maxCount is the most that one instruction repeats.
	maxCount = allBut - 1
	// spelledCount is the longest run of one rune that stays a literal.
	spelledCount = 14
)

func (n *node) repeats() bool { return n.Op == nfa.Symbol && n.min != n.max }

// wider reports whether the node reads more than so many symbols beyond its least.
func (n *node) wider(spread int) bool { return n.max == nfa.Unbounded || n.max-n.min > spread }

// sweeps reports whether the node is a long repeat of nearly any symbol.
func (n *node) sweeps(sets *setPool) bool {
	return n.repeats() && n.wider(32) && sets.facts(n.Set).share > 0.9
}

// passes reports whether the node may go on without reading.
func (n *node) passes() bool { return n.Op != nfa.Symbol || n.min == 0 }

func newProgram(m *nfa.Machine) *program {
	f := &folder{Machine: m, ways: make([]int, len(m.States))}
	f.ways[f.real(m.Start)]++
	for stack := []int{f.real(m.Start)}; len(stack) > 0; {
		state := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		for _, next := range m.States[state].Successors() {
			if next = f.real(next); f.ways[next] == 0 {
				stack = append(stack, next)
			}
			f.ways[next]++
		}
	}
	p := &program{Machine: m}
	numbers := make([]int, len(m.States)) // plus 1
	number := func(state int) int {
		if state = f.real(state); numbers[state] == 0 {
			p.nodes = append(p.nodes, f.fold(state))
			numbers[state] = len(p.nodes)
		}
		p.nodes[numbers[state]-1].ways++
		return numbers[state] - 1
	}
	number(m.Start)
	for i := 0; i < len(p.nodes); i++ {
		n := p.nodes[i]
		if n.Op != nfa.Accept && n.Op != nfa.Fail {
			out := number(n.Out)
			p.nodes[i].Out = out
		}
		if n.Op == nfa.Split {
			arg := number(n.Arg)
			p.nodes[i].Arg = arg
		}
	}
	p.sort()
	p.markCircles()
	return p
}

// A folder finds the repeats in a machine.
type folder struct {
	*nfa.Machine
	ways []int // into each state
}

// real returns the first state from a given one on that does something.
func (f *folder) real(state int) int {
	for range f.States {
		s := f.States[state]
		if (s.Op != nfa.Assert || s.Arg != 0) && (s.Op != nfa.Split || s.Arg != s.Out) {
			break
		}
		state = s.Out
	}
	return state
}

func (f *folder) reads(state int, set runeset.Set) bool {
	s := f.States[state]
	return s.Op == nfa.Symbol && len(s.Set) > 0 && (set == nil || slices.Equal(s.Set, set))
}

// branches returns the two ways on from a split: into a repeat, and out of it.
func (f *folder) branches(state int, lazy bool) (body, exit int, ok bool) {
	s := f.States[state]
	if s.Op != nfa.Split {
		return 0, 0, false
	}
	if lazy {
		return f.real(s.Arg), f.real(s.Out), true
	}
	return f.real(s.Out), f.real(s.Arg), true
}

// fold returns the node that begins with a state. Its Out and Arg are still states.
func (f *folder) fold(state int) node {
	n := node{State: f.States[state], origin: state}
	switch {
	case n.Op == nfa.Split:
		f.foldOptional(&n, state, nil, f.ways[state])
	case n.Op != nfa.Symbol:
	case len(n.Set) == 0:
		n.State = nfa.State{Op: nfa.Fail}
	default:
		if f.foldRun(&n); n.Set.Len() == 1 && n.min == n.max && n.min <= spelledCount {
			n.min, n.max, n.Out = 1, 1, f.States[state].Out
		}
	}
	return n
}

// foldRun takes in the copies of a symbol that follow it, and then a loop or optional ones.
func (f *folder) foldRun(n *node) {
	for state := n.origin; n.min < maxCount && f.reads(state, n.Set); state = n.Out {
		next := f.real(f.States[state].Out)
		for _, lazy := range []bool{false, true} {
			body, exit, ok := f.branches(next, lazy)
			if ok && body == state && f.ways[next] == 1 && (n.min == 0 || f.ways[state] == 2) {
				n.min, n.max, n.lazy, n.Out = n.min+1, nfa.Unbounded, lazy, exit
				return
			}
		}
		if n.min > 0 && f.ways[state] > 1 {
			return
		}
		n.min, n.max, n.Out = n.min+1, n.min+1, next
	}
	f.foldOptional(n, n.Out, n.Set, 1)
}

// foldOptional takes in x* or nested copies of x?, if they begin at a split and x reads one symbol of set.
// No more than so many ways may enter from outside.
func (f *folder) foldOptional(n *node, split int, set runeset.Set, entrances int) {
	for _, lazy := range []bool{false, true} {
		body, exit, ok := f.branches(split, lazy)
		if !ok || !f.reads(body, set) || f.ways[body] > 1 {
			continue
		}
		symbols, next, most := f.States[body].Set, f.real(f.States[body].Out), n.min+1
		if next == split {
			ok, most = f.ways[split] <= entrances+1, nfa.Unbounded
		} else {
			for ok = f.ways[split] <= entrances && most <= maxCount; ok && next != exit; most++ {
				body, out, splits := f.branches(next, lazy)
				private := splits && f.ways[next] == 1 && f.ways[body] == 1 // nothing else leads into this copy
				ok = private && out == exit && f.reads(body, symbols) && most < maxCount
				next = f.real(f.States[body].Out)
			}
		}
		if ok {
			n.State, n.max, n.lazy = nfa.State{Op: nfa.Symbol, Set: symbols, Out: exit}, most, lazy
			return
		}
	}
}

// sort fills in order, and marks the nodes that no edge passes over in it.
func (p *program) sort() {
	seen := make([]bool, len(p.nodes))
	var visit func(at int)
	visit = func(at int) {
		seen[at] = true
		for _, next := range slices.Backward(p.nodes[at].Successors()) {
			if !seen[next] {
				visit(next)
			}
		}
		p.order = append(p.order, at)
	}
	visit(0)
	slices.Reverse(p.order)
	place, over := make([]int, len(p.nodes)), make([]int, len(p.nodes)+1)
	for i, at := range p.order {
		place[at] = i
	}
	for i, at := range p.order {
		for _, next := range p.nodes[at].Successors() {
			from, to := i+1, place[next]
			if to <= i {
				from, to = to, i+1
			}
			over[from]++
			over[to]--
		}
		if p.nodes[at].Op == nfa.Accept {
			over[i+1]++
		}
	}
	edges := 0
	for i, at := range p.order {
		edges += over[i]
		p.nodes[at].once = edges == 0
	}
}

// markCircles marks a node on every loop that reads nothing.
func (p *program) markCircles() {
	const open, done = 1, 2
	marks := make([]uint8, len(p.nodes))
	var visit func(at int)
	visit = func(at int) {
		if marks[at] == open {
			p.nodes[at].circles = true
		}
		if marks[at] == 0 && p.nodes[at].passes() {
			marks[at] = open
			for _, next := range p.nodes[at].Successors() {
				visit(next)
			}
			marks[at] = done
		}
	}
	for _, at := range p.order {
		visit(at)
	}
}

// shortest returns the fewest bytes in a match.
func (p *program) shortest(sets *setPool) int {
	const never = 1 << 30
	least := slices.Repeat([]int{never}, len(p.nodes))
	for changed := true; changed; {
		changed = false
		for _, at := range slices.Backward(p.order) {
			n, length := &p.nodes[at], never
			for _, next := range n.Successors() {
				length = min(length, least[next])
			}
			if n.Op == nfa.Accept {
				length = 0
			} else if n.Op == nfa.Symbol {
				length += n.min * len(sets.facts(n.Set).spellings[0])
			}
			if length < least[at] {
				least[at], changed = length, true
			}
		}
	}
	return least[0] % never
}

// overshoot estimates the most bytes on a path that goes round no loop. A repeat without limit counts as a word.
func (p *program) overshoot(sets *setPool) int {
	const wordBytes = 8
	longest := make([]int, len(p.nodes))
	for _, at := range slices.Backward(p.order) {
		n := &p.nodes[at]
		for _, next := range n.Successors() {
			longest[at] = max(longest[at], longest[next])
		}
		if n.Op == nfa.Symbol {
			spellings := sets.facts(n.Set).spellings
			if longest[at] += max(n.min, n.max) * len(spellings[len(spellings)-1]); n.max == nfa.Unbounded {
				longest[at] += wordBytes
			}
		}
	}
	return longest[0]
}

// reached returns the nodes that a path from one leads to, if it goes on only from those that pass a test.
func (p *program) reached(from int, goesOn func(*node) bool) []bool {
	reached := make([]bool, len(p.nodes))
	reached[from] = true
	for todo := []int{from}; len(todo) > 0; {
		n := &p.nodes[todo[len(todo)-1]]
		todo = todo[:len(todo)-1]
		for _, next := range n.Successors() {
			if !reached[next] && goesOn(n) {
				reached[next], todo = true, append(todo, next)
			}
		}
	}
	return reached
}

// endsWithText reports whether every match passes a $ for the end of the text.
func (p *program) endsWithText() bool {
	reached := p.reached(0, func(n *node) bool { return n.Op != nfa.Assert || n.Arg&int(syntax.EmptyEndText) == 0 })
	for at, n := range p.nodes {
		if reached[at] && n.Op == nfa.Accept {
			return false
		}
	}
	return true
}

// bytes returns those that a match can hold.
func (p *program) bytes(sets *setPool) (all byteSet) {
	for i := range p.nodes {
		if n := &p.nodes[i]; n.Op == nfa.Symbol {
			all = all.Union(sets.facts(n.Set).inside)
		}
	}
	return all
}
