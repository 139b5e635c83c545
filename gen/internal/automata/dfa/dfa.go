// Package dfa holds what every deterministic construction shares: exploration within a bound,
// and minimisation.
package dfa

// A Table is a complete deterministic automaton over classes of symbols.
type Table struct {
	Classes int
	Next    []int32 // Next[state*Classes+class]
	Label   []int   // what each state reports; states with different labels never merge
	Starts  []int
}

// Row returns the successors of a state, by class.
func (t *Table) Row(state int) []int32 { return t.Next[state*t.Classes : (state+1)*t.Classes] }

// Explore builds the automaton whose states are the keys reachable from starts, numbered as found.
// For each state, expand returns its label and calls link once for every class, in order, with the
// successor's key; it may reuse that key's memory. Explore gives up and returns nil when the
// table and the keys together pass maxBytes.
func Explore(classes int, starts [][]byte, maxBytes int, expand func(key string, link func(next []byte)) (label int)) *Table {
	t := &Table{Classes: classes}
	var keys []string
	numbers, spent := map[string]int32{}, 0
	number := func(key []byte) int32 {
		n, ok := numbers[string(key)]
		if !ok {
			n = int32(len(keys))
			keys = append(keys, string(key))
			numbers[keys[n]] = n
			spent += len(key) + 4*classes
		}
		return n
	}
	for _, key := range starts {
		t.Starts = append(t.Starts, int(number(key)))
	}
	link := func(next []byte) { t.Next = append(t.Next, number(next)) }
	for state := 0; state < len(keys); state++ {
		if spent > maxBytes {
			return nil
		}
		t.Label = append(t.Label, expand(keys[state], link))
	}
	return t
}

// Renumber returns the automaton with each state s called to[s]. States that get one number must
// be equivalent, and the numbers must leave no gaps.
func (t *Table) Renumber(to []int) *Table {
	states := 0
	for _, n := range to {
		states = max(states, n+1)
	}
	out := &Table{Classes: t.Classes, Next: make([]int32, states*t.Classes), Label: make([]int, states)}
	for state, n := range to {
		out.Label[n] = t.Label[state]
		row := out.Row(n)
		for class, next := range t.Row(state) {
			row[class] = int32(to[next])
		}
	}
	for _, start := range t.Starts {
		out.Starts = append(out.Starts, to[start])
	}
	return out
}
