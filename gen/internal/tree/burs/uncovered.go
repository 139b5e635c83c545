package burs

import (
	"strings"

	"github.com/matchgen/matchgen/gen/internal/tree/normalform"
	"github.com/matchgen/matchgen/runtime/tree"
)

// Uncovered returns a tree with the fewest nodes, built of the grammar's operators, that its first
// nonterminal does not derive, when every guard holds or when every guard fails. It returns "" if
// there is none. With costs left out the automaton is always finite, though it may be too large.
func Uncovered(g *normalform.Grammar, guardsHold bool) (string, error) {
	a, err := build(g.Free(guardsHold), maxWork/4)
	if err != nil {
		return "", err
	}
	w := a.smallestTrees()
	var best witness
	for state, candidate := range w.ofState {
		if a.states[state].Costs[0] == tree.None && candidate.beats(best) {
			best = candidate
		}
	}
	var out strings.Builder
	if best.size > 0 {
		w.write(&out, best)
	}
	return out.String(), nil
}

// A witness is the root of a smallest tree that reaches some state. Its size is 0 if none is known.
type witness struct {
	size           tree.Cost
	op, transition int
}

func (w witness) beats(other witness) bool {
	return w.size > 0 && (other.size == 0 || w.size < other.size)
}

type witnesses struct {
	*Automaton
	ofState []witness
	ofClass map[*projection][]witness
}

// smallestTrees relaxes every transition until no tree shrinks.
func (a *Automaton) smallestTrees() witnesses {
	w := witnesses{a, make([]witness, len(a.states)), map[*projection][]witness{}}
	for _, p := range a.projections {
		w.ofClass[p] = make([]witness, len(p.classes))
	}
	for shrank := true; shrank; {
		shrank = false
		for op, o := range a.operators {
			for i, state := range o.targets {
				if candidate := w.through(op, i); op != int(a.Nil) && candidate.beats(w.ofState[state]) {
					w.ofState[state], shrank = candidate, true
					for _, p := range a.projections {
						if class := &w.ofClass[p][p.classOf[state]]; candidate.beats(*class) {
							*class = candidate
						}
					}
				}
			}
		}
	}
	return w
}

func (w witnesses) kid(parent witness, i int) witness {
	o := &w.operators[parent.op]
	return w.ofClass[o.kids[i]][o.tuples[parent.transition*len(o.kids)+i]]
}

func (w witnesses) through(op, transition int) witness {
	root := witness{1, op, transition}
	for i := range w.Arity[op] {
		kid := w.kid(root, i)
		if kid.size == 0 {
			return witness{}
		}
		root.size = root.size.Plus(kid.size)
	}
	return root
}

func (w witnesses) write(out *strings.Builder, root witness) {
	const longest = 2000 // a smallest tree can be exponential in the grammar
	out.WriteString(w.Operators[root.op])
	separator := "("
	for i := range w.Arity[root.op] {
		if out.WriteString(separator); out.Len() > longest {
			out.WriteString("…")
			break
		}
		w.write(out, w.kid(root, i))
		separator = ", "
	}
	if w.Arity[root.op] > 0 {
		out.WriteString(")")
	}
}
