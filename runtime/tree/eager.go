package tree

import (
	"github.com/matchgen/matchgen/runtime/internal/raw"
	"github.com/matchgen/matchgen/runtime/table"
)

// Eager, for generated code, is the burs engine: a bottom-up tree automaton that was built ahead, after
// Proebsting, "BURS Automata Generation", with the index maps of Chase, "An Improvement to Bottom-up
// Tree Pattern Matching". A state holds each nonterminal's best rule, and its cost above the cheapest
// nonterminal. A node's state is a few loads, however many rules there are. It is chosen when no cost
// is computed and the tables are small.
//
// Those automata have no guards. Here a transition may lead to a question: it runs just the guards
// that can change the state, and the answer picks the next transition.
type Eager struct {
	Bases  table.U32   `doc:"For each operator, where its transitions start in Next."`
	Starts table.Lists `doc:"For each operator, where the map of each child starts in Maps."`
	Maps   table.U16   `doc:"From a child's state to its share of an index into Next."`
	// Next holds states, and above States, questions.
	Next      table.U16
	States    int
	Questions []Question
	Deltas    table.U32 `doc:"For each state and nonterminal, the cost above the state's least, plus 1; or 0."`
	Rules     table.U16 `doc:"For each state and nonterminal, the best rule."`
}

// A Question, for generated code, asks for a group of guards.
type Question struct {
	Number  int32 // of the group
	Answers int32 // where its transitions start in Next
	// Costs is 0 but in released files. There it makes Number a rule, and the answers are that its guard
	// refused, and then each computed cost below Costs.
	Costs int32
}

func (e *Eager) bind(s *Shape) { s.eager, s.columns = *e, len(s.grammar.Nonterminals) }

func (*Eager) start(*Shape)                                {}
func (*Eager) step(s *Shape, slot int)                     { s.Decide(slot, s.transition(slot, s.Share)) }
func (*Eager) finish(*Shape)                               {}
func (*Eager) total(s *Shape, nonterminal int) Cost        { return s.recoverTotal(nonterminal) }
func (*Eager) matches(dst []int, s *Shape, slot int) []int { return s.tryOperator(dst, slot) }

// Share returns entry i of the burs engine's Maps. Like Next it checks no bounds: i comes from the tables.
func (s *Shape) Share(i int) int { return int(raw.U16(string(s.eager.Maps), 2*i)) }

// Next returns entry i of the burs engine's Next.
func (s *Shape) Next(i int) int { return int(raw.U16(string(s.eager.Next), 2*i)) }

// TableRule returns entry i of the burs engine's Rules.
func (s *Shape) TableRule(i int) int { return int(raw.U16(string(s.eager.Rules), 2*i)) }

// transition finds for any node the entry of Next that the generated walk finds for most.
func (s *Shape) transition(slot int, share func(int) int) int {
	e, op := &s.eager, int(s.Slots[slot].Op)
	index, starts := e.Bases.At(op), e.Starts.At(op)
	for i := range starts.Len() {
		index += share(starts.At(i) + int(s.Slots[s.Kid(slot, i)].State))
	}
	return e.Next.At(index)
}

// Decide follows an entry of the burs engine's Next through any questions to a state, and records that in the slot.
func (s *Shape) Decide(slot, next int) int {
	if s.abandoned { // the slots below may not be what the guards expect
		next = 0
	}
	for e := &s.eager; next > e.States; {
		q := &e.Questions[next-e.States-1]
		next = s.Next(int(q.Answers) + s.fragments.Test(int(q.Number), slot))
	}
	s.Slot(slot).State = uint16(next)
	return next
}

// cell returns an entry of Deltas and of Rules. It checks no bounds.
func (e *Eager) cell(i int) (Cost, int) {
	return Cost(raw.U32(string(e.Deltas), 4*i)) - 1, int(raw.U16(string(e.Rules), 2*i))
}
