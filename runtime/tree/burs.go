package tree

import (
	"github.com/matchgen/matchgen/runtime/internal/raw"
	"github.com/matchgen/matchgen/runtime/table"
)

// BURS is a bottom-up tree automaton, after Proebsting, "BURS Automata Generation", with the index maps
// of Chase, "An Improvement to Bottom-up Tree Pattern Matching". A state holds each nonterminal's best
// rule and its cost above the cheapest nonterminal. A node's state is a few loads, however many rules there are.
//
// Those automata have fixed costs only. Here a transition may lead to a question: it runs just the
// guards or the computed cost that can change the state, and the answer picks the next transition.
type BURS struct {
	Bases  table.U32   `doc:"For each operator, where its transitions start in Next."`
	Starts table.Lists `doc:"For each operator, where the map of each child starts in Maps."`
	Maps   table.U32   `doc:"From a child's state to its share of an index into Next."`
	// Next holds states, then the value States for a row that no state has, then questions.
	Next      table.U16
	States    int
	Questions []Question
	Deltas    table.U32 `doc:"For each state and nonterminal, the cost above the state's least, plus 1; or 0."`
	Rules     table.U16 `doc:"For each state and nonterminal, the best rule."`
	Sorted    table.U16 `doc:"The states in the order of their rows."`
}

// A Question asks for a group of guards, or for a rule's computed cost.
type Question struct {
	Number  int32 // of the group or the rule
	Answers int32 // where its transitions start in Next
	// Costs is 0 for a group. For a rule, the answers are that its guard refused, and then each cost below Costs.
	Costs int32
}

func (b *BURS) bind(s *Shape) {
	s.burs, s.maps, s.next, s.columns = b, string(b.Maps), string(b.Next), s.grammar.width()
}

func (*BURS) finish(*Shape) {}

// Map returns entry i of the burs engine's Maps. Like Next it checks no bounds: i comes from the tables.
func (s *Shape) Map(i int) int { return int(raw.U32(s.maps, 4*i)) }

// Next returns entry i of the burs engine's Next.
func (s *Shape) Next(i int) int { return int(raw.U16(s.next, 2*i)) }

// step does for any node what the generated walk does for most.
func (b *BURS) step(s *Shape, slot int) {
	op := int(s.Slots[slot].Op)
	index, starts := b.Bases.At(op), b.Starts.At(op)
	for i := range starts.Len() {
		index += b.Maps.At(starts.At(i) + int(s.Slots[s.Kid(slot, i)].State))
	}
	s.Ask(slot, b.Next.At(index))
}

// Ask follows an entry of the burs engine's Next through any questions to a state, and records that in the slot.
func (s *Shape) Ask(slot, next int) int {
	b := s.burs
	for next > b.States {
		q := &b.Questions[next-b.States-1]
		answer := 0
		if q.Costs == 0 {
			answer = s.fragments.Test(int(q.Number), slot)
		} else if c := s.Price(int(q.Number), slot, 0); c < Cost(q.Costs) {
			answer = 1 + int(c)
		} else if c != None {
			next = b.States
			break
		}
		next = s.Next(int(q.Answers) + answer)
	}
	if next == b.States {
		next = b.improvise(s, slot)
	}
	s.Slots[slot].State = uint16(next)
	return next
}

// cell returns an entry of the states' rows. It checks no bounds.
func (b *BURS) cell(i int) (Cost, int) {
	return Cost(raw.U32(string(b.Deltas), 4*i)) - 1, int(raw.U16(string(b.Rules), 2*i))
}

// total recovers what normalising took away: for each slot, the cost of its cheapest nonterminal.
func (b *BURS) total(s *Shape, nonterminal int) Cost {
	if len(s.bases) == 0 {
		bases := resize(s.bases, s.Size)
		for slot := s.Size - 1; slot >= 0; slot-- {
			bases[slot] = b.base(s, slot, bases)
		}
		s.bases = bases
	}
	delta, _ := s.choice(0, nonterminal)
	return s.bases[0].Plus(delta)
}

// base adds up a rule of the slot's operator that won at the least cost. Chain rules start from one.
func (b *BURS) base(s *Shape, slot int, bases []Cost) Cost {
	op := s.Slots[slot].Op
	if op == 0 {
		return None
	}
	own := s.grammar.ByOperator.At(int(op))
	for i := range own.Len() {
		rule := own.At(i)
		r := &s.grammar.Rules[rule]
		if delta, best := s.choice(slot, int(r.Left)); delta == 0 && best == rule {
			sum := b.below(s, r, slot)
			for kid := range r.Kids {
				sum = sum.Plus(bases[s.Kid(slot, kid)])
			}
			return s.Price(rule, slot, sum)
		}
	}
	return Overflow
}

// below sums the deltas of a rule's nonterminals at the children of slot.
func (b *BURS) below(s *Shape, r *Rule, slot int) (sum Cost) {
	for i, nonterminal := range r.Kids {
		delta, _ := s.choice(s.Kid(slot, i), int(nonterminal))
		sum = sum.Plus(delta)
	}
	return sum
}

func (*BURS) matches(dst []int, s *Shape, slot int) []int { return s.tryOperator(dst, slot) }
