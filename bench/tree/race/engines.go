package race

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/matchgen/matchgen/bench/internal/measure"
	"github.com/matchgen/matchgen/bench/tree/ir"
	"github.com/matchgen/matchgen/runtime/table"
	"github.com/matchgen/matchgen/runtime/tree"
)

type (
	labels  = tree.Labels[*ir.Node]
	labeler = func(*ir.Node) *labels

	// Layout and Code are those of package tree, for the benchmark's nodes.
	Layout = tree.Layout[*ir.Node]
	Code   = tree.Code[*ir.Node]
)

// Engines is one grammar under each engine, for one way to reach a node's children.
type Engines struct {
	Fields         bool // Left and Right, not Kids
	BURS, Lazy, DP labeler
	WatsonTables   *tree.Grammar
	NewWatson      func() (Code, *Layout)
}

// watson returns the paper's matcher, or with every shift 1 the naive matcher that it starts from.
func (s Engines) watson(naive bool) (*labels, *Layout) {
	tables, engine := *s.WatsonTables, *s.WatsonTables.Engine.(*tree.Watson)
	if naive {
		engine.Shifts = table.U16(strings.Repeat("\x01\x00", engine.Shifts.Len()))
	}
	tables.Engine = &engine
	code, l := s.NewWatson()
	return l.Bind(&tables, code), l
}

// The bare walks read each node's operator and nothing else.

func walkKids(n *ir.Node) int {
	sum := int(n.Op)
	for _, kid := range n.Kids {
		sum += walkKids(kid)
	}
	return sum
}

func walkFields(n *ir.Node) int {
	sum := int(n.Op)
	if n.Left != nil {
		sum += walkFields(n.Left)
	}
	if n.Right != nil {
		sum += walkFields(n.Right)
	}
	return sum
}

func size(trees []*ir.Node) (nodes int) {
	for _, root := range trees {
		nodes += 1 + size(root.Kids)
	}
	return nodes
}

// Engines checks that the engines agree, and times each for about the given duration on each workload.
func (w *Report) Engines(duration time.Duration, all ...Engines) error {
	statements := ir.Statements(10_000)
	workloads := []struct {
		name  string
		trees []*ir.Node
	}{
		{"10,000 statements", statements},
		{"the same as one tree", []*ir.Node{ir.Join(statements)}},
		{"100 of them as one tree", []*ir.Node{ir.Join(statements[:100])}},
	}
	times := [][]string{{"trees", "children", "nodes", "walk", "burs", "lazy", "dp", "watson", "naive", "burs / walk",
		"dp / burs", "burs allocations"}}
	for _, load := range workloads {
		for _, s := range all {
			row, err := s.race(load.trees, duration)
			if err != nil {
				return fmt.Errorf("%s: %w", load.name, err)
			}
			times = append(times, append([]string{load.name}, row...))
		}
	}
	fmt.Fprint(w, "Nanoseconds a node, with labels reused.\n\n")
	measure.Grid(w, 2, times)

	visits := [][]string{{"matcher", "node visits"}}
	for i, name := range []string{"watson", "naive"} {
		l, layout := all[0].watson(i == 1)
		l.Relabel(workloads[1].trees[0])
		visits = append(visits, []string{name, fmt.Sprint(layout.Visits)})
	}
	fmt.Fprint(w, "\nOn the large tree.\n\n")
	measure.Grid(w, 1, visits)
	return nil
}

func (s Engines) race(trees []*ir.Node, duration time.Duration) ([]string, error) {
	walk, children := walkKids, "slice"
	if s.Fields {
		walk, children = walkFields, "fields"
	}
	passes := []func(){func() {
		for _, root := range trees {
			sink += walk(root)
		}
	}}
	shifting, _ := s.watson(false)
	naive, _ := s.watson(true)
	engines := []*labels{s.BURS(nil), s.Lazy(nil), s.DP(nil), shifting, naive}
	if err := agree(engines, trees); err != nil {
		return nil, err
	}
	for _, l := range engines {
		passes = append(passes, relabelAll(l, trees))
	}
	seconds := fastest(duration, passes...)
	nodes := float64(size(trees))
	cells := []string{children, measure.Figure(nodes)}
	for _, pass := range seconds {
		cells = append(cells, measure.Figure(pass*1e9/nodes))
	}
	allocations := testing.AllocsPerRun(1, passes[1])
	return append(cells, measure.Figure(seconds[1]/seconds[0]), measure.Figure(seconds[3]/seconds[1]),
		fmt.Sprint(allocations)), nil
}

func relabelAll(l *labels, trees []*ir.Node) func() {
	return func() {
		for _, root := range trees {
			l.Relabel(root)
		}
	}
}

// agree checks that every engine covers every tree with the same rules.
func agree(engines []*labels, trees []*ir.Node) error {
	for _, root := range trees {
		var want []byte
		for i, l := range engines {
			if err := l.Relabel(root).Err(0); err != nil {
				return err
			}
			var got []byte
			for node, rule := range l.Cover(0) {
				got = append(got, byte(node.Op), byte(rule), byte(rule>>8))
			}
			if i == 0 {
				want = got
			} else if string(got) != string(want) {
				return fmt.Errorf("engine %d gives another cover than the first", i)
			}
		}
	}
	return nil
}
