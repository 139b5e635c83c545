package bpma

import (
	"github.com/matchgen/matchgen/runtime/internal/raw"
	"github.com/matchgen/matchgen/runtime/internal/symbol"
)

// A thread is one way to have read the text from start on. It is split so that the compiler keeps
// it in registers, which it does only for structs of up to four fields.
type thread struct {
	start int
	state int32
	peer  int32 // index of another thread in the same state, or -1
	attributes
}

type attributes struct {
	spent int32 // cost of the current item
	done  int32 // cost of the items before it
	idle  int32 // symbols skipped since the last one read
}

// retired is the state of a thread that a better one has replaced.
const retired = -1

// A run simulates an Automaton. It keeps no thread that another in the same state beats in every
// respect, so their number does not grow with the text. Threads stay in order of priority.
type run struct {
	*Automaton
	shortest bool // of equally distant occurrences the later start wins
	threads  []thread
	previous []thread
	newest   []int32 // for each state, the index of its newest thread; stale unless that thread agrees
	accepted []int32 // indices of the threads in accepting states
}

func (r *run) init(a *Automaton, shortest bool) {
	r.Automaton, r.shortest = a, shortest
	if n := a.states(); len(r.newest) < n {
		r.newest = make([]int32, n)
	}
	r.clear()
}

func (a *Automaton) states() int { return a.Edges.Bounds.Len() / 2 }

// edges returns byte offsets in Edges.Values: of a state's edges that read, of its others, and of their end.
func (a *Automaton) edges(state int32) (reads, empties, end int) {
	bounds, i := string(a.Edges.Bounds), 8*int(state)
	return 4 * int(raw.U32(bounds, i)), 4 * int(raw.U32(bounds, i+4)), 4 * int(raw.U32(bounds, i+8))
}

func (a *Automaton) edge(at int) (target int32, op Op, cost int32, set int) {
	e := raw.U64(string(a.Edges.Values), at)
	return int32(e), Op(e >> 32 & 7), int32(e >> 35 & 1), int(e >> 36)
}

func (r *run) clear() { r.threads, r.accepted = r.threads[:0], r.accepted[:0] }

// beats reports whether every occurrence that b can become, a can too, and at least as well.
func (r *run) beats(a, b thread) bool {
	if a.spent > b.spent || a.idle > b.idle {
		return false
	}
	lead := b.done - a.done
	if !r.Largest {
		lead += b.spent - a.spent
	}
	if lead != 0 {
		return lead > 0
	}
	return a.start == b.start || a.start > b.start == r.shortest
}

// add admits a thread unless it is beaten, and follows the edges that read nothing.
func (r *run) add(t thread) {
	reads, at, end := r.edges(t.state)
	// A state with one way on, and nothing to read, needs no thread of its own.
	if passing := reads == at && at+8 == end; !passing && !r.admit(t) {
		return
	}
	for ; at < end; at += 8 {
		target, op, cost, _ := r.edge(at)
		u := t
		u.state, u.spent = target, t.spent+cost
		switch {
		case int(u.spent) > r.Bound || op == Close && t.idle > 0:
			continue
		case op == Close:
			u.done, u.spent = t.done+t.spent, 0
		case op == Open:
			u.idle = int32(r.Gap)
		}
		r.add(u)
	}
}

func (r *run) admit(t thread) bool {
	peer := r.newest[t.state]
	if int(peer) >= len(r.threads) || r.threads[peer].state != t.state {
		peer = -1
	}
	for i := peer; i >= 0; i = r.threads[i].peer {
		if r.beats(r.threads[i], t) {
			return false
		}
	}
	index := int32(len(r.threads))
	r.newest[t.state], t.peer = index, peer
	if r.threads = append(r.threads, t); int(t.state) < r.Entries {
		r.accepted = append(r.accepted, index)
	}
	for link := &r.threads[index].peer; *link >= 0; {
		if old := &r.threads[*link]; r.beats(t, *old) {
			old.state, *link = retired, old.peer
		} else {
			link = &old.peer
		}
	}
	return true
}

// between reports whether a thread waits between two items of a chain.
func (r *run) between(t thread) bool { return uint(int(t.state)-2*r.Entries) < uint(r.Joints) }

// park drops every thread but those between items, which any text leaves as they are.
func (r *run) park() {
	r.threads, r.previous = r.previous, r.threads
	r.clear()
	for _, t := range r.previous {
		if r.between(t) {
			r.add(t)
		}
	}
}

// read moves every thread over one symbol.
func (r *run) read(c rune) {
	r.threads, r.previous = r.previous, r.threads
	r.clear()
	for _, t := range r.previous {
		if t.state == retired {
			continue
		}
		for at, end, _ := r.edges(t.state); at < end; at += 8 {
			target, op, cost, set := r.edge(at)
			u := t
			u.state, u.spent, u.idle = target, t.spent+cost, 0
			switch op {
			case Read:
				if !r.holds(set, c) {
					continue
				}
			case Near:
				d := symbol.Distance(r.Sets.At(set), c)
				if d > r.Delta {
					continue
				}
				if u.spent += int32(d); r.Largest {
					u.spent = max(t.spent, int32(d))
				}
			case Skip:
				if int(t.idle) >= r.Gap {
					continue
				}
				if u.idle = t.idle + 1; r.Endless {
					u.idle = 1
				}
			}
			if int(u.spent) <= r.Bound {
				r.add(u)
			}
		}
	}
}

func (a *Automaton) holds(set int, c rune) bool {
	span := raw.U64(string(a.Sets.Bounds), 4*set)
	if uint32(span>>32)-uint32(span) == 2 {
		bounds := raw.U64(string(a.Sets.Values), 4*int(uint32(span)))
		return uint32(c)-uint32(bounds) <= uint32(bounds>>32)-uint32(bounds)
	}
	return symbol.Distance(a.Sets.At(set), c) == 0
}
