package regex

import (
	"cmp"
	"fmt"
	"regexp/syntax"
	"strings"

	"github.com/matchgen/matchgen/gen/internal/automata/nfa"
	"github.com/matchgen/matchgen/gen/internal/automata/runeset"
	"github.com/matchgen/matchgen/gen/internal/plan"
)

// graph draws the automaton for one start if that was built ahead, and else the entries' programs.
func (d *design) graph() *plan.Graph {
	if d.machine.Forward == nil || d.merges {
		return d.programGraph()
	}
	t, g := d.forward, &plan.Graph{}
	order, index := []int{t.Starts[0]}, map[int]int{t.Starts[0]: 0}
	for from := 0; from < len(order); from++ {
		// A match shows one symbol late. The drawing marks the state before, and leaves out the steps
		// that only show it.
		row := t.Row(order[from])
		node := plan.Node{Start: from == 0}
		var targets []int
		classes := map[int][]int{}
		for class, next := range row {
			info := t.Label[next]
			if info&matchBit != 0 {
				node.Final, node.Label = true, d.label(info>>2)
			}
			if class < len(row)-1 && info&stopBit == 0 {
				if classes[int(next)] == nil {
					targets = append(targets, int(next))
				}
				classes[int(next)] = append(classes[int(next)], class)
			}
		}
		g.Nodes = append(g.Nodes, node)
		for _, next := range targets {
			if _, ok := index[next]; !ok && len(order) < plan.MaxGraphNodes {
				index[next], order = len(order), append(order, next)
			}
			if to, ok := index[next]; ok {
				g.Edges = append(g.Edges, plan.Edge{From: from, To: to, Label: d.partition.Describe(classes[next]...)})
			}
		}
	}
	return g
}

// programGraph has an edge for each stretch of a program that has no choice in it.
func (d *design) programGraph() *plan.Graph {
	g := &plan.Graph{Note: "Each entry's program. The filter looks for what follows a ▸, and ε reads nothing."}
	for i, e := range d.entries {
		m, err := d.source.machine(i)
		if err != nil || len(g.Nodes) >= plan.MaxGraphNodes {
			break
		}
		p, index, marks := newProgram(m), map[int]int{}, map[int]bool{}
		if d.isMarked[e] {
			marks = e.cut.nodes()
		}
		var draw func(at int) int
		draw = func(at int) int {
			if number, ok := index[at]; ok {
				return number
			}
			from, n := len(g.Nodes), &p.nodes[at]
			index[at], g.Nodes = from, append(g.Nodes, plan.Node{Start: at == 0})
			nexts := []int{at}
			switch n.Op {
			case nfa.Accept:
				g.Nodes[from].Final, g.Nodes[from].Label = true, d.label(e.Pattern)
				return from
			case nfa.Split, nfa.Fail:
				nexts = n.Successors()
			}
			for _, next := range nexts {
				var label strings.Builder
				first := next == at && n.Op != nfa.Split
				for ; p.isPlain(next) && (first || p.nodes[next].ways == 1); first = false {
					if marks[next] {
						label.WriteString("▸")
					}
					label.WriteString(d.describe(&p.nodes[next]))
					next = p.nodes[next].Out
				}
				if _, drawn := index[next]; drawn || len(g.Nodes) < plan.MaxGraphNodes {
					to := draw(next)
					g.Edges = append(g.Edges, plan.Edge{From: from, To: to, Label: cmp.Or(label.String(), "ε")})
				}
			}
			return from
		}
		draw(0)
	}
	return g
}

func (d *design) label(pattern int) string {
	if d.Label != nil && d.Label(pattern) != "" {
		return d.Label(pattern)
	}
	return fmt.Sprint(pattern)
}

// isPlain reports whether a node has just one way on.
func (p *program) isPlain(at int) bool { return len(p.nodes[at].Successors()) == 1 }

var conditionNames = map[int]string{
	int(syntax.EmptyBeginLine): "^", int(syntax.EmptyEndLine): "$",
	int(syntax.EmptyBeginText): `\A`, int(syntax.EmptyEndText): `\z`,
	int(syntax.EmptyWordBoundary): `\b`, int(syntax.EmptyNoWordBoundary): `\B`,
	nfa.NoWordBefore: `\<`, nfa.NoWordAfter: `\>`,
}

// describe writes a node as a regexp would.
func (d *design) describe(n *node) string {
	switch n.Op {
	case nfa.Save:
		return "()"[n.Arg%2:][:1]
	case nfa.Assert:
		return conditionNames[n.Arg]
	}
	set := n.Set
	if lower := set[min(len(set)-1, 2)]; set.Len() > 1 && set.Key() == runeset.FoldUnicode(lower).Key() {
		return d.repeated(n, "["+string(set[0])+string(lower)+"]")
	}
	return d.repeated(n, d.partition.Describe(d.partition.Within(set)...))
}

func (d *design) repeated(n *node, symbol string) string {
	switch {
	case n.max == nfa.Unbounded && n.min <= 1:
		symbol += "*+"[n.min:][:1]
	case n.max == nfa.Unbounded:
		symbol += fmt.Sprintf("{%d,}", n.min)
	case n.min < n.max:
		symbol += fmt.Sprintf("{%d,%d}", n.min, n.max)
	case n.min > 1:
		symbol += fmt.Sprintf("{%d}", n.min)
	}
	if n.lazy {
		symbol += "?"
	}
	return symbol
}
