package regex

import (
	"regexp/syntax"

	"github.com/matchgen/matchgen/gen/internal/automata/nfa"
)

// An outlook is what can come next at a node. The end of the text always can.
type outlook struct {
	bytes byteSet
	sure  bool // the entry matches whatever comes
}

// What is known of the symbol before a node.
type hindsight int

const (
	afterAnything hindsight = iota
	afterWord
	afterNonWord
	hindsights
)

// A seer works out the outlooks of a program, which guard its choices.
type seer struct {
	*program
	sets  *setPool
	known map[[2]int]outlook
}

func (p *program) seer(sets *setPool) *seer { return &seer{p, sets, map[[2]int]outlook{}} }

func (s *seer) at(number int, before hindsight) (o outlook) {
	n := &s.nodes[number]
	switch {
	case n.circles:
		return outlook{bytes: everyByte}
	case n.Op == nfa.Accept:
		return outlook{everyByte, true}
	case n.Op == nfa.Symbol:
		if o.bytes = s.sets.facts(n.Set).first; n.min > 0 {
			return o
		}
	}
	key := [2]int{number, int(before)}
	if o, ok := s.known[key]; ok {
		return o
	}
	for _, next := range n.Successors() {
		further := s.at(next, before)
		o = outlook{o.bytes.Union(further.bytes), o.sure || further.sure}
	}
	if n.Op == nfa.Assert {
		o = outlook{bytes: both(o.bytes, allowedBy(n.Arg, before))}
	}
	s.known[key] = o
	return o
}

// allowedBy returns the bytes that can follow a place where some conditions hold.
func allowedBy(conditions int, before hindsight) byteSet {
	has := func(op syntax.EmptyOp) bool { return conditions&int(op) != 0 }
	switch {
	case has(syntax.EmptyEndText):
		return byteSet{}
	case has(syntax.EmptyEndLine):
		return byteSet{1 << '\n'}
	case has(nfa.NoWordAfter), has(syntax.EmptyWordBoundary) && before == afterWord:
		return not(asciiWords)
	case has(syntax.EmptyWordBoundary) && before == afterNonWord:
		return asciiWords
	}
	return everyByte
}

// past returns the outlook wherever a repeat may stop.
func (s *seer) past(n *node) outlook {
	before := afterAnything
	if inside := s.sets.facts(n.Set).inside; n.min > 0 && !meet(inside, not(asciiWords)) {
		before = afterWord
	} else if n.min > 0 && !meet(inside, asciiWords) {
		before = afterNonWord
	}
	return s.at(n.Out, before)
}

// hesitates reports whether the backtracker must remember a choice at a node.
func (s *seer) hesitates(n *node) bool {
	switch {
	case n.Op == nfa.Split:
		second := s.at(n.Arg, afterAnything)
		return meet(s.at(n.Out, afterAnything).bytes, second.bytes) && !second.sure
	case !n.repeats():
		return false
	}
	past := s.past(n)
	return meet(s.sets.facts(n.Set).first, past.bytes) && (n.lazy || !past.sure)
}

// comesBack reports whether a node reads one symbol in a loop that leaves no choice but to read the next
// such symbol there too, as [^"\\] does in "([^"\\]|\\.)*". It can then take a whole run.
func (s *seer) comesBack(n *node) bool {
	if n.min != 1 || n.max != 1 {
		return false
	}
	first := s.sets.facts(n.Set).first
	for next := &s.nodes[n.Out]; next != n; {
		if next.Op != nfa.Split || next.circles {
			return false
		}
		preferred, other := s.at(next.Out, afterAnything), s.at(next.Arg, afterAnything)
		switch {
		case !meet(preferred.bytes, first):
			next = &s.nodes[next.Arg]
		case !meet(other.bytes, first):
			next = &s.nodes[next.Out]
		default:
			return false
		}
	}
	return true
}

// tame reports whether the backtracker should seldom read any text twice. It is not if a repeat can
// stop nearly anywhere and is long, or is one of several, or lies in a loop.
func (s *seer) tame() bool {
	blind := 0
	for i := range s.nodes {
		n := &s.nodes[i]
		if n.circles {
			return false
		}
		if !s.isBlind(n) {
			continue
		}
		if blind++; blind > 1 || s.sets.facts(n.Set).share > 0.5 || !n.once {
			return false
		}
	}
	return true
}

// nests reports whether a repeat that can stop nearly anywhere lies in a loop, or a loop can read nothing.
// The backtracker then often gives up, on a short text too.
func (s *seer) nests() bool {
	for i := range s.nodes {
		if n := &s.nodes[i]; n.circles || s.isBlind(n) && s.reached(n.Out, func(*node) bool { return true })[i] {
			return true
		}
	}
	return false
}

// isBlind reports whether a node is a long repeat that most of its own symbols may follow.
func (s *seer) isBlind(n *node) bool {
	if !n.repeats() || !n.wider(8) || !s.hesitates(n) {
		return false
	}
	first, past := s.sets.facts(n.Set).first, s.past(n)
	return !past.sure && both(first, past.bytes).Share(s.sets.text) >= first.Share(s.sets.text)/2
}

// isRun reports whether the matches of a program are just the runs of leadingRun that are long enough.
func (s *seer) isRun() bool {
	var repeat *node
	boundaries := 0
	for i := range s.nodes {
		switch n := &s.nodes[i]; {
		case n.Op == nfa.Assert && n.Arg == int(syntax.EmptyWordBoundary) && (i == 0 || boundaries == 1):
			boundaries++
		case n.Op == nfa.Symbol && repeat == nil && n.min > 0 && n.max == nfa.Unbounded && !n.lazy:
			repeat = n
		case n.Op != nfa.Save && n.Op != nfa.Accept:
			return false
		}
	}
	if repeat == nil {
		return false
	}
	f := s.sets.facts(repeat.Set)
	countsBytes := !f.someRunes || f.allRunes && repeat.min == 1 // a run's length in bytes tells whether it matches
	return f.run() == s.leadingRun() && countsBytes && (boundaries == 0 || f.run() == asciiWords)
}

// leadingRun returns the bytes of a repeat without limit that the program begins with. If the start of
// a run of them fails, so does every later start in it, which would try fewer of the same ends.
func (s *seer) leadingRun() byteSet {
	boundary := false
	for n := &s.nodes[0]; n.ways == 1; n = &s.nodes[n.Out] {
		switch {
		case n.Op == nfa.Assert && (n.Arg == int(syntax.EmptyWordBoundary) || n.Arg == nfa.NoWordBefore):
			boundary = true
		case n.Op == nfa.Symbol && n.max == nfa.Unbounded && boundary:
			return both(s.sets.facts(n.Set).single, asciiWords)
		case n.Op == nfa.Symbol && n.max == nfa.Unbounded:
			return s.sets.facts(n.Set).run()
		case n.Op != nfa.Save:
			return byteSet{}
		}
	}
	return byteSet{}
}
