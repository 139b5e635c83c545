package nfa

import (
	"regexp/syntax"

	"github.com/matchgen/matchgen/gen/internal/automata/runeset"
	"github.com/matchgen/matchgen/spec"
)

// The conditions of the word option. The other conditions of an Assert are those of syntax.EmptyOp.
const (
	NoWordBefore = 1 << 6
	NoWordAfter  = 1 << 7
)

// FromEntry returns the machine of an entry of an exact block.
func FromEntry(p *spec.Pattern, pattern int) (*Machine, error) {
	m := &Machine{Pattern: pattern}
	item := p.Entries[pattern].Items[0]
	if item.Regexp == nil {
		for i, set := range runeset.Literal(p, item.Text) {
			m.Add(State{Op: Symbol, Set: set, Out: i + 1})
		}
		m.Add(State{Op: Accept})
	} else if err := m.compile(item.Regexp, runeset.All(p.Bytes)); err != nil {
		return nil, err
	}
	if p.Word {
		for i, s := range m.States {
			if s.Op == Accept {
				accept := m.Add(s)
				m.States[i] = State{Op: Assert, Arg: NoWordAfter, Out: accept}
			}
		}
		m.Start = m.Add(State{Op: Assert, Arg: NoWordBefore, Out: m.Start})
	}
	return m, nil
}

// compile takes the standard library's own program, so that every preference between paths is the one that it has.
func (m *Machine) compile(re *syntax.Regexp, symbols runeset.Set) error {
	prog, err := syntax.Compile(re.Simplify())
	if err != nil {
		return err
	}
	m.Start, m.Groups = prog.Start, re.MaxCap()
	shared := map[*rune]runeset.Set{} // a repeat's copies of a class share its memory
	for _, inst := range prog.Inst {
		s := State{Out: int(inst.Out), Arg: int(inst.Arg)}
		switch inst.Op {
		case syntax.InstAlt, syntax.InstAltMatch:
			s.Op = Split
		case syntax.InstCapture:
			s.Op = Save
		case syntax.InstEmptyWidth:
			s.Op = Assert
		case syntax.InstNop:
			s.Op, s.Arg = Assert, 0
		case syntax.InstMatch:
			s = State{Op: Accept}
		case syntax.InstFail:
			s = State{Op: Fail}
		default:
			s.Op, s.Arg = Symbol, 0
			switch {
			case len(inst.Rune) == 1 && syntax.Flags(inst.Arg)&syntax.FoldCase != 0:
				s.Set = runeset.FoldUnicode(inst.Rune[0]).Intersect(symbols)
			case len(inst.Rune) == 1:
				s.Set = runeset.Of(inst.Rune[0]).Intersect(symbols)
			case len(inst.Rune) > 1:
				if shared[&inst.Rune[0]] == nil {
					shared[&inst.Rune[0]] = runeset.Ranges(inst.Rune...).Intersect(symbols)
				}
				s.Set = shared[&inst.Rune[0]]
			}
		}
		m.Add(s)
	}
	return nil
}
