package regex

import (
	"encoding/binary"
	"slices"

	"github.com/matchgen/matchgen/gen/internal/automata/dfa"
	"github.com/matchgen/matchgen/gen/internal/automata/nfa"
)

// A policy says what a deterministic automaton does with the matches that it passes.
type policy int

const (
	first    policy = iota // a match ends the threads that it is preferred to
	longest                // a match ends the threads that started after it
	every                  // all matches that are not empty are reported
	backward               // like every, from an entry's end to its start
)

// The labels of states. A reporting state's is what it reports plus reporting.
const (
	plain = iota
	idle
	reporting
)

// separator parts the threads of different starts under the longest policy.
const separator = -1

// A subset is a deterministic state: the threads that have just read a symbol, before any empty move.
// Those wait for the next symbol, which decides the assertions.
type subset struct {
	report    int // what ended before the last symbol, plus one
	kind      int // of the last symbol
	searching bool
	threads   []int32
}

func (s *subset) appendKey(key []byte) []byte {
	flags := byte(0)
	if s.searching {
		flags = 8
	}
	if s.searching || len(s.threads) > 0 {
		flags |= byte(s.kind)
	}
	key = binary.AppendUvarint(append(key, flags), uint64(s.report))
	for _, t := range s.threads {
		key = binary.AppendUvarint(key, uint64(t+1))
	}
	return key
}

func (s *subset) decode(key []byte) {
	report, n := binary.Uvarint(key[1:])
	*s = subset{int(report), int(key[0] & 7), key[0]&8 != 0, s.threads[:0]}
	for key = key[1+n:]; len(key) > 0; key = key[n:] {
		var t uint64
		t, n = binary.Uvarint(key)
		s.threads = append(s.threads, int32(t)-1)
	}
}

// A determinizer runs the subset construction on a group.
type determinizer struct {
	*group
	policy policy
	lists  [][]int // under every, the entries behind each report

	listNumbers map[string]int
	seen        []int
	visits      int
	stack       []int32
	targets     [][]int32 // by class
	added       []int     // for dropping repeats from a list of targets
}

// determinize returns the minimal automaton from the given starts, or nil if that takes more than maxBytes.
// State 0 is the dead state.
func (d *determinizer) determinize(starts []subset, maxBytes int) *dfa.Table {
	d.seen, d.added = make([]int, len(d.states)), make([]int, len(d.states))
	d.targets, d.listNumbers = make([][]int32, d.columns()), map[string]int{}
	keys := [][]byte{new(subset).appendKey(nil)}
	for _, s := range starts {
		keys = append(keys, s.appendKey(nil))
	}
	var from subset
	var key []byte
	t := dfa.Explore(d.columns(), keys, maxBytes, func(state string, link func([]byte)) int {
		from.decode([]byte(state))
		var reports [kindCount]int
		for kind := range d.kindCount() {
			reports[kind] = d.move(&from, kind)
		}
		for class, threads := range d.targets {
			to := subset{report: reports[d.kindOf(class)], kind: d.kindOf(class), threads: d.tidy(threads)}
			to.searching = from.searching && class < d.columns()-1 && (to.report == 0 || d.policy == every)
			key = to.appendKey(key[:0])
			link(key)
			d.targets[class] = threads[:0]
		}
		switch {
		case from.report > 0:
			return reporting + from.report - 1
		case from.searching && len(from.threads) == 0:
			return idle
		}
		return plain
	})
	if t == nil {
		return nil
	}
	t = t.Minimize()
	t.Starts = t.Starts[1:]
	return t
}

// move follows the empty moves of a subset's threads as they go before a symbol of one kind, and
// adds their targets to the classes of that kind. It returns what they report, plus one.
func (d *determinizer) move(from *subset, kind int) (report int) {
	conditions := holds(from.kind, kind)
	if d.policy == backward {
		conditions = holds(kind, from.kind)
	}
	d.visits++
	var accepted []int
	for _, t := range from.threads {
		if t == separator {
			if len(accepted) > 0 {
				break
			}
			d.separate(kind)
		} else if accepted = d.follow(t, conditions, kind, accepted); len(accepted) > 0 && d.policy == first {
			break
		}
	}
	if from.searching && d.policy == every {
		d.follow(int32(d.start), conditions, kind, nil) // what it accepts is empty
	} else if from.searching && len(accepted) == 0 {
		d.separate(kind)
		accepted = d.follow(int32(d.start), conditions, kind, nil)
	}
	switch {
	case len(accepted) == 0:
		return 0
	case d.policy == every:
		return d.listNumber(accepted) + 1
	}
	return slices.Min(accepted) + 1
}

func (d *determinizer) separate(kind int) {
	for class, threads := range d.targets {
		if d.policy == longest && d.kindOf(class) == kind {
			d.targets[class] = append(threads, separator)
		}
	}
}

// follow explores one thread in order of preference, and appends the entries that it accepts.
func (d *determinizer) follow(thread int32, conditions, kind int, accepted []int) []int {
	for d.stack = append(d.stack[:0], thread); len(d.stack) > 0; {
		state := d.stack[len(d.stack)-1]
		if d.stack = d.stack[:len(d.stack)-1]; d.seen[state] == d.visits {
			continue
		}
		d.seen[state] = d.visits
		switch s := &d.states[state]; {
		case s.Op == nfa.Symbol:
			for _, class := range d.classes[state] {
				if d.kindOf(class) == kind {
					d.targets[class] = append(d.targets[class], int32(s.Out))
				}
			}
		case s.Op == nfa.Split:
			d.stack = append(d.stack, int32(s.Arg), int32(s.Out))
		case s.Op == nfa.Save || s.Op == nfa.Assert && s.Arg&^conditions == 0:
			d.stack = append(d.stack, int32(s.Out))
		case s.Op == nfa.Accept:
			if accepted = append(accepted, s.Arg); d.policy == first {
				return accepted
			}
		}
	}
	return accepted
}

// tidy drops repeated threads and idle separators, and sorts the threads whose order does not matter.
func (d *determinizer) tidy(threads []int32) []int32 {
	d.visits++
	kept, run := threads[:0], 0
	endRun := func() {
		if d.policy != first {
			slices.Sort(kept[run:])
		}
	}
	for _, t := range threads {
		switch {
		case t == separator && len(kept) > run:
			endRun()
			kept = append(kept, separator)
			run = len(kept)
		case t != separator && d.added[t] != d.visits:
			d.added[t], kept = d.visits, append(kept, t)
		}
	}
	if endRun(); run > 0 && run == len(kept) {
		return kept[:run-1]
	}
	return kept
}

func (d *determinizer) listNumber(entries []int) int {
	slices.Sort(entries)
	var key []byte
	for _, e := range entries {
		key = binary.AppendUvarint(key, uint64(e))
	}
	if _, ok := d.listNumbers[string(key)]; !ok {
		d.listNumbers[string(key)], d.lists = len(d.lists), append(d.lists, entries)
	}
	return d.listNumbers[string(key)]
}
