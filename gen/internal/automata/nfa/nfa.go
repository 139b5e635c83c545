// Package nfa is the ordered nondeterministic automaton that regexps, literals with classes and
// grammars all become before the dfa and nfa engines are built from them.
package nfa

import "github.com/matchgen/matchgen/gen/internal/automata/runeset"

// Op says what a state does.
type Op uint8

// The operations. All but Fail and Accept go on to Out.
const (
	Fail   Op = iota
	Accept    // the entry matches
	Symbol    // read a symbol of Set
	Split     // go on to Out, or failing that to Arg
	Assert    // the conditions in Arg hold here
	Save      // note the offset in capture slot Arg
)

// A State is one step of a Machine.
type State struct {
	Op       Op
	Out, Arg int
	Set      runeset.Set
}

// A Machine is the automaton of one entry. It has at most one Accept state.
type Machine struct {
	Pattern int // the number that its matches carry
	States  []State
	Start   int
	Groups  int // capture groups, not counting the whole match
}

// Add appends a state and returns its number.
func (m *Machine) Add(s State) int {
	m.States = append(m.States, s)
	return len(m.States) - 1
}
