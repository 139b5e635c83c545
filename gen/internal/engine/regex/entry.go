package regex

import (
	"fmt"
	"math/bits"
	"regexp/syntax"
	"slices"

	"github.com/matchgen/matchgen/gen/internal/automata/nfa"
	"github.com/matchgen/matchgen/gen/internal/automata/runeset"
	"github.com/matchgen/matchgen/runtime/regex"
)

// An entry is what is left of a machine once its code is written.
type entry struct {
	Pattern, groups int
	start, size     int // in instructions
	least, most     int // bytes in a match; most may be nfa.Unbounded
	first, run      byteSet
	anchored        bool    // it matches only at the start of the text
	tame            bool    // the backtracker suits it
	isRun           bool    // its matches are the runs of run
	choices         int     // splits before its first symbol
	strain          int     // see regex.Unit
	roams           bool    // it has a long repeat of common symbols, which multiplies a shared automaton's states
	spelled         bool    // it is mostly literal, and the backtracker compares several bytes at a step
	sweeps          bool    // it has a long repeat of nearly any symbol, or a long literal
	traces          bool    // see regex.Unit
	tail            byteSet // the bytes in a match, if every one ends with the text
	retries         int     // see regex.Machine
	overshoot       int     // likewise
	head            string  // what it begins with, if it is anchored
	body            int     // the instruction after that
	*cut                    // nil if it has no landmarks
}

// A source gives the machines of a block, in ascending order of their patterns. It makes each anew,
// because a large block's would not fit in memory together.
type source struct {
	count   int
	machine func(i int) (*nfa.Machine, error)
}

func sourceOf(machines []*nfa.Machine) source {
	return source{len(machines), func(i int) (*nfa.Machine, error) { return machines[i], nil }}
}

// A block is the code of some entries, before it is decided how to search with it.
type block struct {
	*Options
	assembler
	source    source
	entries   []*entry
	partition *runeset.Partition
	base      *regex.Machine // with the alphabet
}

// manyLandmarks is the number from which only literal ones count.
const manyLandmarks = 200

// compile writes the code of a block. Unless it is to search, it looks for no landmarks.
func compile(from source, o *Options, searches bool) (*block, error) {
	b := &block{Options: o, source: from, base: &regex.Machine{}}
	b.assembler = assembler{sets: newSetPool(o.Bytes, o.Text), code: []uint64{opFail}}
	finder := &landmarkFinder{
		Options: o, sets: b.sets, entries: from.count, literal: from.count >= manyLandmarks, words: map[word]int{},
	}
	each := func(visit func(*program) error) error {
		for i := range from.count {
			m, err := from.machine(i)
			if err != nil {
				return fmt.Errorf("%s: %w", o.name(i), err)
			}
			if err := visit(newProgram(m)); err != nil {
				return fmt.Errorf("%s: %w", o.name(m.Pattern), err)
			}
		}
		return nil
	}
	if searches && from.count > 1 {
		nodes := 0
		err := each(func(p *program) error {
			if nodes += len(p.nodes); nodes > maxNodes {
				return fmt.Errorf("the block passes the limit of %d steps there", maxNodes)
			}
			finder.countWords(p)
			return nil
		})
		if err != nil {
			return nil, err
		}
	}
	err := each(func(p *program) error {
		var c *cut
		if searches {
			c = finder.find(p)
		}
		return b.add(p, c)
	})
	if err != nil {
		return nil, err
	}
	b.partition, err = b.sets.addAlphabet(b.base, b.conditions)
	return b, err
}

// maxNodes bounds the generator's time and memory.
const maxNodes = 1 << 25

// add writes the code of an entry, and notes what the design needs to know of it.
func (b *block) add(p *program, c *cut) error {
	s, start := p.seer(b.sets), len(b.code)
	places, err := b.assemble(s, c.nodes())
	if err != nil {
		return err
	}
	if len(b.code) > b.Limit/instructionBytes {
		return fmt.Errorf("the code passes the limit of %d bytes there", b.Limit)
	}
	e := &entry{
		Pattern: p.Pattern, groups: p.Groups, start: start, size: len(b.code) - start,
		least: p.shortest(b.sets), most: p.Longest(-1, b.Bytes), overshoot: p.overshoot(b.sets),
		first: s.at(0, afterAnything).bytes, run: s.leadingRun(), tame: s.tame(), isRun: s.isRun(), cut: c,
	}
	firsts := p.Closure([]int{p.Start}, func(c int) bool { return c&int(syntax.EmptyBeginText) == 0 })
	e.anchored, e.choices = len(firsts) == 0, len(firsts)
	head, body := b.head(p)
	e.head, e.body = head, places[body]
	if p.endsWithText() {
		e.tail = p.bytes(b.sets)
	}
	e.judgeCosts(s)
	if c != nil {
		for i := range c.landmarks {
			c.landmarks[i].offset = b.offset(places[c.landmarks[i].node])
		}
	}
	b.entries = append(b.entries, e)
	return nil
}

// judgeCosts fills in the fields that say which method will be slow for the entry.
func (e *entry) judgeCosts(s *seer) {
	literals := -len(e.head)
	for i := range s.nodes {
		if n := &s.nodes[i]; n.Op == nfa.Symbol && n.once && n.max == 1 && n.Set.Len() == 1 {
			literals++
		}
	}
	e.spelled = 2*literals > 5*(e.start+e.size-e.body)
	e.sweeps = e.spelled || e.least-len(e.head) > 4*e.size
	// A large program's reverse automaton would take long to learn.
	e.traces = s.Groups > 0 && (e.choices >= 2*manyChoices || len(s.nodes) < 100 && s.nests())
	counted := 0
	for i := range s.nodes {
		if s.hesitates(&s.nodes[i]) {
			e.retries++
		}
		e.sweeps = e.sweeps || s.nodes[i].sweeps(s.sets)
		if n := &s.nodes[i]; n.Op == nfa.Symbol && n.wider(8) && s.sets.facts(n.Set).share > 0.5 && s.hesitates(n) {
			e.roams, counted = true, counted+max(0, n.max)
		}
	}
	e.strain = min(bits.Len(uint(counted/16)), 4)
}

func every(entries []*entry, holds func(*entry) bool) bool {
	return !slices.ContainsFunc(entries, func(e *entry) bool { return !holds(e) })
}
