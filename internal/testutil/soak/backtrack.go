package main

import (
	"regexp/syntax"
	"slices"

	"github.com/matchgen/matchgen/internal/testutil/oracle"
	"github.com/matchgen/matchgen/spec"
)

// A backtracker lists the occurrences of a block of regexps by trying every path through package
// regexp's programs for them, in order of preference.
type backtracker struct {
	*spec.Pattern
	programs []*syntax.Prog
	symbols  []rune
	offsets  []int
	visited  []int // by instruction and symbol, the last attempt that got there
	attempt  int
	steps    int
}

// mostSteps spares the soak a long text on which brute force is quadratic.
const mostSteps = 3_000_000

func newBacktracker(p *spec.Pattern) *backtracker {
	b := &backtracker{Pattern: p}
	for _, e := range p.Entries {
		program, err := syntax.Compile(e.Items[0].Regexp.Simplify())
		if err != nil {
			panic(err)
		}
		b.programs = append(b.programs, program)
	}
	return b
}

// answers returns nil if the text takes too many steps.
func (b *backtracker) answers(text string) *expected {
	b.symbols, b.offsets = oracle.Symbols(text, b.Bytes)
	b.steps = 0
	x := exactText{text: text, offsets: b.offsets, longest: b.Longest}
	for entry, program := range b.programs {
		size := len(program.Inst) * len(b.offsets)
		if size > mostSteps {
			return nil
		} else if size > len(b.visited) {
			b.visited = make([]int, size)
		}
		slots := slices.Repeat([]int{-1}, 2+2*b.Entries[entry].Items[0].Regexp.MaxCap())
		byStart := make([][]path, len(b.offsets))
		for start := range byStart {
			b.attempt, slots[0] = b.attempt+1, b.offsets[start]
			b.try(program, uint32(program.Start), start, start, slots, &byStart[start])
			if b.steps > mostSteps {
				return nil
			}
		}
		x.paths = append(x.paths, byStart)
	}
	return x.answers(b.Anchored)
}

func (b *backtracker) symbol(at int) rune {
	if at < 0 || at >= len(b.symbols) {
		return -1
	}
	return b.symbols[at]
}

func (b *backtracker) try(program *syntax.Prog, pc uint32, start, at int, slots []int, found *[]path) {
	for ; ; pc = program.Inst[pc].Out {
		visited := &b.visited[at*len(program.Inst)+int(pc)]
		if b.steps++; *visited == b.attempt {
			return
		}
		*visited = b.attempt
		switch in := &program.Inst[pc]; in.Op {
		case syntax.InstFail:
			return
		case syntax.InstMatch:
			if !b.Word || oracle.Alone(b.symbols, start, at, b.Bytes) {
				slots[1], b.steps = b.offsets[at], b.steps+20
				*found = append(*found, path{b.offsets[at], slices.Clone(slots)})
			}
			return
		case syntax.InstAlt, syntax.InstAltMatch:
			b.try(program, in.Out, start, at, slots, found)
			b.try(program, in.Arg, start, at, slots, found)
			return
		case syntax.InstCapture:
			old := slots[in.Arg]
			slots[in.Arg] = b.offsets[at]
			b.try(program, in.Out, start, at, slots, found)
			slots[in.Arg] = old
			return
		case syntax.InstNop:
		case syntax.InstEmptyWidth:
			if !in.MatchEmptyWidth(b.symbol(at-1), b.symbol(at)) {
				return
			}
		default:
			if at == len(b.symbols) || !in.MatchRune(b.symbols[at]) {
				return
			}
			at++
		}
	}
}
