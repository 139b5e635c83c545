package editnfa

import (
	"errors"
	"regexp/syntax"

	"github.com/matchgen/matchgen/gen/internal/automata/nfa"
	"github.com/matchgen/matchgen/gen/internal/automata/runeset"
	"github.com/matchgen/matchgen/runtime/bpma"
	"github.com/matchgen/matchgen/spec"
)

// literal accepts one symbol of each set in turn. A don't-care symbol is just a large set.
func literal(sets []runeset.Set) *item {
	a := &item{shortest: len(sets), longest: len(sets)}
	a.start = a.state()
	for _, set := range sets {
		next := a.state()
		a.link(a.final, Edge{Op: bpma.Read, To: next, Set: set})
		a.final = next
	}
	return a
}

// expression accepts the words of a regexp, and keeps the priorities of its branches.
func expression(source spec.Item, bytes bool) (*item, error) {
	m, err := nfa.FromEntry(&spec.Pattern{Bytes: bytes, Entries: []spec.Entry{{Items: []spec.Item{source}}}}, 0)
	if err != nil {
		return nil, err
	}
	a := &item{graph: make(graph, len(m.States)), start: int32(m.Start), longest: longestWord(source.Regexp)}
	a.final = a.state()
	for i, s := range m.States {
		switch from := int32(i); {
		case s.Op == nfa.Assert && s.Arg != 0:
			return nil, errors.New("it does not match regexps with assertions")
		case s.Op == nfa.Accept:
			a.link(from, Edge{Op: bpma.Empty, To: a.final})
		case s.Op != nfa.Symbol:
			for _, to := range s.Successors() {
				a.link(from, Edge{Op: bpma.Empty, To: int32(to)})
			}
		case len(s.Set) > 0:
			a.link(from, Edge{Op: bpma.Read, To: int32(s.Out), Set: s.Set})
		}
	}
	if a.trim(); a.shortest == 0 {
		return nil, errors.New("it does not match regexps that match the empty string")
	}
	return a, nil
}

// longestWord bounds the length of the words of a regexp.
func longestWord(re *syntax.Regexp) int {
	var n int64
	switch re.Op {
	case syntax.OpLiteral:
		return len(re.Rune)
	case syntax.OpCharClass, syntax.OpAnyChar, syntax.OpAnyCharNotNL:
		return 1
	case syntax.OpStar, syntax.OpPlus:
		return Unbounded
	case syntax.OpRepeat:
		if re.Max < 0 {
			return Unbounded
		}
		n = int64(re.Max) * int64(longestWord(re.Sub[0]))
	case syntax.OpConcat:
		for _, sub := range re.Sub {
			n += int64(longestWord(sub))
		}
	default:
		for _, sub := range re.Sub {
			n = max(n, int64(longestWord(sub)))
		}
	}
	return capped(n)
}
