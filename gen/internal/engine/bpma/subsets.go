package bpma

import (
	"encoding/binary"
	"slices"

	"github.com/matchgen/matchgen/gen/internal/automata/dfa"
	"github.com/matchgen/matchgen/gen/internal/automata/editnfa"
	"github.com/matchgen/matchgen/runtime/bpma"
)

// maxWork bounds the steps of one subset construction, so that a blow-up ends in under a second.
const maxWork = 30 << 20

// The labels of deterministic states.
const (
	rejecting = iota
	accepting // some item
	opening   // the first item of an entry
)

// A config is a state with the attributes that decide what it accepts.
type config struct{ state, spent, idle uint32 }

const configBytes = 12

// subsets is the subset construction over configs. A subset keeps no config for which it has
// another in the same state that has spent and skipped no more.
type subsets struct {
	*editnfa.Automaton
	firsts  int        // the entries that are first items of a chain
	held    [][]config // by state, the subset being built
	touched []uint32
	key     []byte
	work    int
}

func newSubsets(a *editnfa.Automaton) *subsets {
	return &subsets{Automaton: a, held: make([][]config, len(a.States))}
}

// add puts c into the subset, with all that follows from it by edges that read nothing.
func (s *subsets) add(c config) {
	if !s.admit(c) {
		return
	}
	for _, e := range s.States[c.state] {
		next := config{uint32(e.To), c.spent + uint32(e.Cost), c.idle}
		switch {
		case e.Reads() || int(next.spent) > s.Limits.Bound || e.Op == bpma.Close && c.idle > 0:
			continue
		case e.Op == bpma.Close:
			next.spent = 0
		case e.Op == bpma.Open:
			next.idle = uint32(s.Limits.Gap)
		}
		s.add(next)
	}
}

func (s *subsets) admit(c config) bool {
	held := s.held[c.state]
	s.work += 1 + len(held)
	if len(held) == 0 {
		s.touched = append(s.touched, c.state)
	} else if slices.ContainsFunc(held, func(o config) bool { return o.spent <= c.spent && o.idle <= c.idle }) {
		return false
	}
	s.held[c.state] = append(slices.DeleteFunc(held, func(o config) bool {
		return c.spent <= o.spent && c.idle <= o.idle
	}), c)
	return true
}

// read adds what becomes of each config on a symbol.
func (s *subsets) read(from []config, symbol rune) {
	for _, c := range from {
		s.work += len(s.States[c.state])
		for _, e := range s.States[c.state] {
			next, ok := config{uint32(e.To), c.spent + uint32(e.Cost), 0}, e.Op == bpma.Any
			switch e.Op {
			case bpma.Read:
				ok = e.Set.Distance(symbol) == 0
			case bpma.Near:
				d := e.Set.Distance(symbol)
				if ok = d <= s.Limits.Delta; !s.Limits.Largest {
					next.spent += uint32(d)
				}
			case bpma.Skip:
				if ok, next.idle = int(c.idle) < s.Limits.Gap, c.idle+1; s.Limits.Endless {
					next.idle = 1
				}
			}
			if ok && int(next.spent) <= s.Limits.Bound {
				s.add(next)
			}
		}
	}
}

// take empties the subset and returns its key, which holds only the configs that read or accept.
// The next call reuses the key's memory.
func (s *subsets) take() []byte {
	s.key = s.key[:0]
	s.work += 4 * len(s.touched)
	slices.Sort(s.touched)
	for _, state := range s.touched {
		held := s.held[state]
		if s.held[state] = held[:0]; int(state) >= s.Limits.Entries &&
			!slices.ContainsFunc(s.States[state], editnfa.Edge.Reads) {
			continue
		}
		slices.SortFunc(held, func(a, b config) int { return int(a.spent) - int(b.spent) })
		for _, c := range held {
			for _, v := range [...]uint32{c.state, c.spent, c.idle} {
				s.key = binary.LittleEndian.AppendUint32(s.key, v)
			}
		}
	}
	s.touched = s.touched[:0]
	return s.key
}

func configsOf(key []byte) []config {
	configs := make([]config, len(key)/configBytes)
	for i := range configs {
		at := key[i*configBytes:]
		configs[i] = config{
			binary.LittleEndian.Uint32(at), binary.LittleEndian.Uint32(at[4:]), binary.LittleEndian.Uint32(at[8:]),
		}
	}
	return configs
}

// closure returns the configs that follow from the states in [from, to) with nothing read.
func (s *subsets) closure(from, to int) []config {
	for state := from; state < to; state++ {
		s.add(config{state: uint32(state)})
	}
	return configsOf(s.take())
}

// explore returns the minimal automaton from a start, over one symbol of each class, or nil if it
// has more than maxBytes. The configs in always are in every subset without being in its key.
func (s *subsets) explore(start, always []config, symbols []rune, maxBytes int) *dfa.Table {
	allowed := min(maxWork, 32*min(maxBytes, maxWork))
	begun := make([][]config, len(symbols))
	for class, symbol := range symbols {
		if s.read(always, symbol); s.work > allowed {
			return nil
		}
		begun[class] = configsOf(s.take())
	}
	for _, c := range start {
		s.admit(c)
	}
	states := 0
	const keyBytes = 128 << 20
	t := dfa.Explore(len(symbols), [][]byte{s.take()}, keyBytes, func(key string, link func([]byte)) int {
		states++
		// Minimising may bring a table of four times the size within the limit.
		if len(symbols)*states > maxBytes {
			s.work = allowed + 1
		}
		from := configsOf([]byte(key))
		for class, symbol := range symbols {
			if s.work <= allowed {
				for _, c := range begun[class] {
					s.admit(c)
				}
				s.read(from, symbol)
			}
			link(s.take())
		}
		switch {
		case len(from) == 0 || int(from[0].state) >= s.Limits.Entries:
			return rejecting
		case int(from[0].state) >= s.firsts:
			return accepting
		}
		return opening
	})
	if t == nil || s.work > allowed {
		return nil
	}
	if t = t.Minimize(); 4*(len(t.Next)+len(t.Label)) > maxBytes {
		return nil
	}
	return t
}

// forward returns the automaton that accepts any text that ends with an item.
func forward(a *editnfa.Automaton, firsts int, symbols []rune, maxBytes int) *dfa.Table {
	s := newSubsets(a)
	s.firsts = firsts
	return s.explore(nil, s.closure(a.Limits.Entries, 2*a.Limits.Entries), symbols, maxBytes)
}

// backward returns the automaton of the reversed prefixes of items: the reversed automaton,
// with every state a start.
func backward(reversed *editnfa.Automaton, symbols []rune, maxBytes int) *dfa.Table {
	s := newSubsets(reversed)
	return s.explore(s.closure(0, len(reversed.States)), nil, symbols, maxBytes)
}
