package shift

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/matchgen/matchgen/gen/internal/automata/shifttable"
	keywordgen "github.com/matchgen/matchgen/gen/internal/engine/keyword"
	"github.com/matchgen/matchgen/gen/internal/pack"
	"github.com/matchgen/matchgen/gen/internal/plan"
	"github.com/matchgen/matchgen/runtime"
	"github.com/matchgen/matchgen/runtime/keyword"
	"github.com/matchgen/matchgen/runtime/shift"
)

// trieCost is the cycles for an attempt that walks the trie.
const trieCost = 100

// bytesForNode is what a node of the trie takes: a label, and a number in each of four tables.
const bytesForNode = 17

// sourceForWord is about the bytes of source that a literal takes in the trie.
const sourceForWord = 300

// CommentzWalter makes the offer of the Commentz-Walter engine.
func CommentzWalter(p *plan.Problem) (plan.Offer, error) {
	l, err := literalsOf(p)
	if err == nil {
		err = keywordgen.Room(p, bytesForNode) // the reversed trie is taken to be as large as the automaton's
	}
	if err != nil {
		return plan.Offer{}, err
	}
	skip := l.distances(true, 0)
	stride, attempts := l.skipping(&skip)
	cost, source := (skipCost+attempts*trieCost)/stride, 3*byteTableSource+sourceForWord*len(l.words)
	return l.offer(cost, source, describeStride(stride), func(a *keyword.Automaton) (runtime.Engine, plan.Report) {
		t := l.reversedTrie()
		engine := &shift.CommentzWalter{
			Shortest: l.shortest, Fold: l.fold, Skip: skip, Mismatch: l.distances(true, 1), Labels: string(t.labels),
			Children: pack.U32(t.children), Entries: pack.Lists(t.entries),
			D1: pack.Numbers(t.d1), D2: pack.Numbers(t.d2), Automaton: a,
		}
		for c := range engine.Last {
			engine.Last[c] = uint16(1 + slices.Index(t.labels[1:t.children[1]], l.fold.Apply(byte(c))))
		}
		return engine, plan.Report{
			Facts: []plan.Fact{{Name: "states", Value: fmt.Sprint(len(t.labels))}},
			Tables: []plan.Table{
				t.table(),
				l.byteTable(byteColumn("from the end", &skip), byteColumn("on a mismatch", &engine.Mismatch)),
			},
			Graph: t.graph,
		}
	}), nil
}

// A reversedTrie holds the literals from their ends. Its slices are by node, breadth first.
type reversedTrie struct {
	trie     *shifttable.Trie[byte]
	nodes    []int // of trie
	labels   []byte
	children []int
	entries  [][]int
	d1, d2   []int
}

func (l *literals) reversedTrie() *reversedTrie {
	reversed := make([][]byte, len(l.words))
	for i, word := range l.words {
		reversed[i] = []byte(word)
		slices.Reverse(reversed[i])
	}
	trie := shifttable.NewTrie(reversed)
	inside, across := trie.Shifts(shifttable.Rule[byte]{})
	entries := map[int][]int{}
	for entry, node := range trie.Ends {
		entries[node] = append(entries[node], entry)
	}
	t := &reversedTrie{trie: trie, nodes: []int{0}}
	for i := 0; i < len(t.nodes); i++ {
		node := t.nodes[i]
		t.labels, t.entries = append(t.labels, trie.Nodes[node].Symbol), append(t.entries, entries[node])
		t.d1, t.d2 = append(t.d1, min(inside[node], l.shortest)), append(t.d2, across[node])
		t.children, t.nodes = append(t.children, len(t.nodes)), slices.AppendSeq(t.nodes, trie.Children(node))
	}
	t.children = append(t.children, len(t.nodes))
	return t
}

func (t *reversedTrie) table() plan.Table {
	table := plan.Table{Title: "Shifts after an attempt", Rows: [][]string{{"bytes matched", "d1", "d2"}}}
	for i, node := range t.nodes[:min(len(t.nodes), plan.MaxTableRows)] {
		suffix := t.trie.Prefix(node)
		slices.Reverse(suffix)
		row := []string{strconv.Quote(string(suffix)), strconv.Itoa(t.d1[i]), strconv.Itoa(t.d2[i])}
		table.Rows = append(table.Rows, row)
	}
	table.Omitted = len(t.nodes) + 1 - len(table.Rows)
	return table
}

func (t *reversedTrie) graph() *plan.Graph {
	g := &plan.Graph{Note: "An attempt reads from right to left."}
	drawn := min(len(t.nodes), plan.MaxGraphNodes)
	for i := range drawn {
		label := fmt.Sprintf("d1 %d\nd2 %d", t.d1[i], t.d2[i])
		if len(t.entries[i]) > 0 {
			label = fmt.Sprintf("entry %d\n%s", t.entries[i][0], label)
		}
		g.Nodes = append(g.Nodes, plan.Node{Label: label, Start: i == 0, Final: len(t.entries[i]) > 0})
		for child := t.children[i]; child < min(t.children[i+1], drawn); child++ {
			g.Edges = append(g.Edges, plan.Edge{From: i, To: child, Label: describeByte(t.labels[child])})
		}
	}
	return g
}
