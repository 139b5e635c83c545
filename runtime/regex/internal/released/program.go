// Package released searches the tables that generators wrote before regex.Machine existed. Only their
// files link it, through the aliases in package regex.
//
// A [Program] always has a nondeterministic automaton, simulated after Thompson and Pike, and may have
// minimised forward and reverse tables and a filter. A [Union] merges several programs.
package released

import "github.com/matchgen/matchgen/runtime/table"

// A Program matches some entries of a block. Its automata number them from 0.
type Program struct {
	Longest  bool      // prefer=longest
	Anchored bool      // a match can start only at offset 0
	Patterns table.U32 // the block's number for each entry
	// Alphabet has one more class, numbered Size, for the edge of the text.
	Alphabet table.Alphabet
	// Contexts sorts the classes into the few kinds that assertions tell apart. It is empty if there are none.
	Contexts string
	Holds    string // the conditions that hold between two kinds, at before*8+after

	NFA NFA
	// Forward prefers as All does. Its starts are anchored for each kind of context and then, if
	// Reverse is set, searching for each.
	Forward *DFA
	Reverse *DFA // its starts are for each entry and kind of context
	// Every reports each entry that ends, as a number in EveryLists. Its starts are anchored, then searching.
	Every      *DFA
	EveryLists table.Lists

	Filter  *table.Filter
	Lead    ByteSet // what a match can hold before the filter's candidate
	LeadMax int     // and how many bytes at most; -1 for any number
	// Gate, unless 0, is the NFA's state at a candidate. Simulating from there rules most
	// candidates out at less cost than searching from the start of their lead.
	Gate   int
	Inside ByteSet // what a match can hold at all
}

// A ByteSet has a bit for each byte.
type ByteSet [4]uint64

// spanBack returns the start of the run of bytes in the set that ends at i, but no less than floor.
func (s *ByteSet) spanBack(text string, floor, i int) int {
	for i > floor && s[text[i-1]>>6]>>(text[i-1]&63)&1 != 0 {
		i--
	}
	return i
}

// kinds is how many starts a DFA has for each way to start.
func (p *Program) kinds() int {
	if p.Contexts == "" {
		return 1
	}
	return 5
}

func (p *Program) kindOf(class int) int {
	if p.Contexts == "" {
		return 0
	}
	return int(p.Contexts[class])
}

func (p *Program) classAt(text string, i int) (class, width int) {
	if i == len(text) {
		return p.Alphabet.Size, 1
	}
	return p.Alphabet.At(text, i)
}

func (p *Program) classBefore(text string, i int) (class, width int) {
	if i == 0 {
		return p.Alphabet.Size, 1
	}
	return p.Alphabet.Before(text, i)
}

func (p *Program) kindBefore(text string, i int) int {
	if p.Contexts == "" {
		return 0
	}
	class, _ := p.classBefore(text, i)
	return int(p.Contexts[class])
}
