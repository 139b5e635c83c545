package shift

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/matchgen/matchgen/gen/internal/automata/shifttable"
	"github.com/matchgen/matchgen/gen/internal/plan"
)

// A column is one table of shifts.
type column struct {
	name   string
	values []int
}

func byteColumn(name string, byByte *[256]uint16) column {
	c := column{name, make([]int, len(byByte))}
	for i, value := range byByte {
		c.values[i] = int(value)
	}
	return c
}

func withNames(row []string, columns []column) []string {
	for _, c := range columns {
		row = append(row, c.name)
	}
	return row
}

func withValues(row []string, columns []column, i int) []string {
	for _, c := range columns {
		row = append(row, strconv.Itoa(c.values[i]))
	}
	return row
}

func describeByte(c byte) string {
	if c < ' ' || c > '~' {
		return fmt.Sprintf(`\x%02x`, c)
	}
	return "'" + string(c) + "'"
}

// attemptTable shows shifts that go by the number of bytes matched.
func attemptTable(word string, order shifttable.Order, columns ...column) plan.Table {
	heading := withNames([]string{"matched", "failed on"}, columns)
	t := plan.Table{Title: "Shifts after an attempt", Rows: [][]string{heading}}
	for i := range min(len(word)+1, plan.MaxTableRows) {
		failed := "nothing"
		if i < len(word) {
			failed = fmt.Sprintf("%s at %d", describeByte(word[order[i]]), order[i])
		}
		t.Rows = append(t.Rows, withValues([]string{strconv.Itoa(i), failed}, columns, i))
	}
	t.Omitted = len(word) + 2 - len(t.Rows)
	return t
}

// attemptGraph draws the comparisons of an attempt as a chain.
func attemptGraph(word string, order shifttable.Order, columns ...column) *plan.Graph {
	g := &plan.Graph{}
	for i := range min(len(word)+1, plan.MaxGraphNodes) {
		label := ""
		for _, c := range columns {
			label += fmt.Sprintf("\n%s %d", c.name, c.values[i])
		}
		g.Nodes = append(g.Nodes, plan.Node{Label: label[1:], Start: i == 0, Final: i == len(word)})
		if i > 0 {
			label := fmt.Sprintf("%s at %d", describeByte(word[order[i-1]]), order[i-1])
			g.Edges = append(g.Edges, plan.Edge{From: i - 1, To: i, Label: label})
		}
	}
	return g
}

// byteTable shows distances that go by a byte of text. The bytes that share the longest come first, as one.
func (l *literals) byteTable(columns ...column) plan.Table {
	heading := withNames([]string{"byte"}, columns)
	t := plan.Table{Title: "Least distance of a byte within a literal", Rows: [][]string{heading}}
	other := -1
	for c := range 256 {
		if !slices.ContainsFunc(columns, func(col column) bool { return col.values[c] < slices.Max(col.values) }) {
			other = c
		} else if l.fold.Apply(byte(c)) == byte(c) {
			t.Rows = append(t.Rows, withValues([]string{describeByte(byte(c))}, columns, c))
		}
	}
	if other >= 0 {
		t.Rows = slices.Insert(t.Rows, 1, withValues([]string{"any but those below"}, columns, other))
	}
	return t
}
