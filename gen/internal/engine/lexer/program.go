package lexer

import (
	"fmt"
	"regexp/syntax"
	"slices"

	"github.com/matchgen/matchgen/gen/internal/automata/nfa"
	"github.com/matchgen/matchgen/gen/internal/automata/runeset"
	"github.com/matchgen/matchgen/gen/internal/pack"
	rt "github.com/matchgen/matchgen/runtime/lexer"
)

// The kinds of symbol that assertions tell apart.
const (
	edge = iota
	newline
	asciiWord
	wideWord
	other
)

// MaxStates bounds the states of a block's machines, and so the generator's memory. Each becomes at most
// two of a program, which has 24 bits to name them.
const MaxStates = 1 << 22

// An instruction is a state of a program.
type instruction struct{ op, arg uint32 }

// A program is the machines of a block end to end, over classes of symbols.
type program struct {
	rt.NFA
	instructions []instruction
	starts       []uint32 // by machine, ascending
	patterns     []int    // by machine
	partition    *runeset.Partition
	classes      [][]int // by set
	kinds        []byte  // by class; nil if there are no assertions
}

func newProgram(machines []*nfa.Machine, bytes, longest bool) (*program, error) {
	p, sets := &program{NFA: rt.NFA{Longest: longest}}, setList{numbers: map[string]uint32{}, known: map[*rune]uint32{}}
	for _, m := range machines {
		p.starts, p.patterns = append(p.starts, uint32(len(p.instructions))), append(p.patterns, m.Pattern)
		p.add(m, &sets)
	}
	cells, conditions := make([]uint32, len(p.instructions)), 0
	for i, in := range p.instructions {
		if cells[i] = in.op<<24 | in.arg + 0x23232323; in.op == rt.OpAssert {
			conditions |= int(in.arg)
		}
	}
	p.Program = pack.U32(cells)
	contexts := contextSets(conditions, bytes)
	p.partition = runeset.Split(slices.Concat(sets.sets, contexts[:]), bytes)
	if n := len(p.partition.Classes); n > runeset.MaxClasses {
		return nil, fmt.Errorf("it tells %d kinds of symbol apart, over the limit of %d", n, runeset.MaxClasses)
	}
	for _, set := range sets.sets {
		p.classes = append(p.classes, p.partition.Within(set))
	}
	if conditions != 0 {
		p.classify(contexts)
	}
	return p, nil
}

// A setList numbers distinct sets.
type setList struct {
	sets    []runeset.Set
	numbers map[string]uint32
	known   map[*rune]uint32 // the copies of a large class share its memory, and need no key
}

func (l *setList) number(s runeset.Set) uint32 {
	const large = 16
	if len(s) > large {
		if n, ok := l.known[&s[0]]; ok {
			return n
		}
	}
	key := s.Key()
	n, ok := l.numbers[key]
	if !ok {
		n = uint32(len(l.sets))
		l.numbers[key], l.sets = n, append(l.sets, s)
	}
	if len(s) > large {
		l.known[&s[0]] = n
	}
	return n
}

// add lays a machine out so that most states lead to the next, with its accepting state last.
func (p *program) add(m *nfa.Machine, sets *setList) {
	first, places := len(p.instructions), map[int]int{}
	emit := func(op, arg uint32) { p.instructions = append(p.instructions, instruction{op, arg}) }
	for pending := []int{m.Start}; len(pending) > 0; {
		state := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		if _, placed := places[state]; placed {
			continue
		}
		for {
			s := m.States[state]
			if _, placed := places[state]; placed || s.Op == nfa.Accept {
				emit(rt.OpJump, uint32(state))
				break
			}
			places[state] = len(p.instructions)
			switch {
			case s.Op == nfa.Symbol || s.Op == nfa.Fail:
				emit(rt.OpRead, sets.number(s.Set))
			case s.Op == nfa.Split:
				emit(rt.OpSplit, uint32(s.Arg))
				pending = append(pending, s.Arg)
			case s.Op == nfa.Assert && s.Arg != 0:
				emit(rt.OpAssert, uint32(s.Arg))
			}
			if state = s.Out; s.Op == nfa.Fail {
				break
			}
		}
	}
	if last := p.instructions[len(p.instructions)-1]; last.op == rt.OpJump && m.States[last.arg].Op == nfa.Accept {
		p.instructions = p.instructions[:len(p.instructions)-1]
	}
	accept := len(p.instructions)
	for i := first; i < accept; i++ {
		if in := &p.instructions[i]; in.op == rt.OpJump || in.op == rt.OpSplit {
			place, placed := places[int(in.arg)]
			if in.arg = uint32(place); !placed {
				in.arg = uint32(accept)
			}
		}
	}
	emit(rt.OpAccept, uint32(m.Pattern))
}

// contextSets returns the symbols of each kind that some conditions can tell from the rest.
func contextSets(conditions int, bytes bool) (sets [other]runeset.Set) {
	if conditions&int(syntax.EmptyBeginLine|syntax.EmptyEndLine) != 0 {
		sets[newline] = runeset.Of('\n')
	}
	if conditions&int(syntax.EmptyWordBoundary|syntax.EmptyNoWordBoundary) != 0 {
		sets[asciiWord] = runeset.Word(true)
	}
	if conditions&(nfa.NoWordBefore|nfa.NoWordAfter) != 0 {
		sets[wideWord] = runeset.Word(bytes)
	}
	return sets
}

// classify gives each class its kind, and each pair of kinds the conditions that hold between them.
func (p *program) classify(contexts [other]runeset.Set) {
	for _, class := range p.partition.Classes {
		kind := byte(newline)
		for kind < other && !contexts[kind].Contains(class[0]) {
			kind++
		}
		p.kinds = append(p.kinds, kind)
	}
	examples := [rt.KindCount]rune{edge: -1, newline: '\n', asciiWord: 'a', wideWord: 'é', other: ' '}
	for before, a := range examples {
		for after, b := range examples {
			conditions := uint8(syntax.EmptyOpContext(a, b))
			if before != asciiWord && before != wideWord {
				conditions |= nfa.NoWordBefore
			}
			if after != asciiWord && after != wideWord {
				conditions |= nfa.NoWordAfter
			}
			p.Holds[before][after] = conditions
		}
	}
}

func (p *program) kindCount() int {
	if p.kinds == nil {
		return 1
	}
	return rt.KindCount
}

func (p *program) kindOf(class int) int {
	if p.kinds == nil {
		return 0
	}
	return int(p.kinds[class])
}

// patternOf returns the entry that a thread belongs to.
func (p *program) patternOf(thread uint32) int {
	machine, _ := slices.BinarySearch(p.starts, thread>>2+1)
	return p.patterns[machine-1]
}

// simulation returns the runtime's form of the program, which takes over with the given lists of threads.
func (p *program) simulation(handover [][]uint32) *rt.NFA {
	bounds := make([][]int, len(p.classes))
	for set, classes := range p.classes {
		for i, class := range classes {
			if i > 0 && classes[i-1] == class-1 {
				bounds[set][len(bounds[set])-1]++
			} else {
				bounds[set] = append(bounds[set], class, class+1)
			}
		}
	}
	n := p.NFA
	n.Sets, n.Handover = pack.Lists(bounds), pack.Lists(handover)
	return &n
}
