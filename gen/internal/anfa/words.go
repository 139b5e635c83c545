package anfa

import (
	"errors"
	"regexp/syntax"
	"unicode"

	"github.com/matchgen/matchgen/gen/internal/runeset"
	"github.com/matchgen/matchgen/runtime/bpma"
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

// expression accepts the words of a regexp. It copies the standard library's program, so that the
// priorities of its branches are those of package regexp.
func expression(re *syntax.Regexp, bytes bool) (*item, error) {
	re = re.Simplify()
	prog, err := syntax.Compile(re)
	if err != nil {
		return nil, err
	}
	a := &item{graph: make(graph, len(prog.Inst)), start: int32(prog.Start), longest: longestWord(re)}
	a.final = a.state()
	for s := range int32(len(prog.Inst)) {
		switch inst := &prog.Inst[s]; inst.Op {
		case syntax.InstFail:
		case syntax.InstEmptyWidth:
			return nil, errors.New("it does not match regexps with assertions")
		case syntax.InstMatch:
			a.link(s, Edge{Op: bpma.Empty, To: a.final})
		case syntax.InstAlt, syntax.InstAltMatch:
			a.link(s, Edge{Op: bpma.Empty, To: int32(inst.Out)})
			a.link(s, Edge{Op: bpma.Empty, To: int32(inst.Arg)})
		case syntax.InstCapture, syntax.InstNop:
			a.link(s, Edge{Op: bpma.Empty, To: int32(inst.Out)})
		default:
			if set := symbolsOf(inst).Intersect(runeset.All(bytes)); len(set) > 0 {
				a.link(s, Edge{Op: bpma.Read, To: int32(inst.Out), Set: set})
			}
		}
	}
	if a.trim(); a.shortest == 0 {
		return nil, errors.New("it does not match regexps that match the empty string")
	}
	return a, nil
}

func symbolsOf(inst *syntax.Inst) runeset.Set {
	switch {
	case inst.Op == syntax.InstRuneAny:
		return runeset.Set{0, unicode.MaxRune}
	case len(inst.Rune) != 1:
		return runeset.Ranges(inst.Rune...)
	case syntax.Flags(inst.Arg)&syntax.FoldCase != 0:
		return runeset.FoldUnicode(inst.Rune[0])
	}
	return runeset.Of(inst.Rune[0])
}

// longestWord bounds the length of the words of a simplified regexp.
func longestWord(re *syntax.Regexp) int {
	var n int64
	switch re.Op {
	case syntax.OpLiteral:
		return len(re.Rune)
	case syntax.OpCharClass, syntax.OpAnyChar, syntax.OpAnyCharNotNL:
		return 1
	case syntax.OpStar, syntax.OpPlus:
		return Unbounded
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
