package editnfa

import (
	"github.com/matchgen/matchgen/runtime/bpma"
	"github.com/matchgen/matchgen/spec"
)

const maxFactorStates = maxEdges / 4

// factors accepts the factors of a's words that have at least n symbols. Its states are those of
// a, each with the number of symbols read so far, up to n.
func factors(a *item, n int) (*item, error) {
	type counted struct {
		state int32
		read  int
	}
	f := &item{longest: a.longest}
	// Where all words have one length, it is known which states have enough symbols after them.
	var left []int
	if a.shortest == a.longest {
		if left = a.reversed().distances([]int32{a.final},
			symbolsRead); int64(a.longest-n+1)*int64(n) > maxFactorStates {
			return nil, errTooLarge
		}
	}
	f.start, f.final = f.state(), f.state()
	numbers := map[counted]int32{}
	var queue []counted
	number := func(c counted) int32 {
		if _, ok := numbers[c]; !ok {
			numbers[c] = f.state()
			queue = append(queue, c)
		}
		return numbers[c]
	}
	for s, out := range a.graph {
		if len(out) > 0 && out[0].Reads() && n <= a.longest && (left == nil || left[s] >= n) {
			f.link(f.start, Edge{Op: bpma.Empty, To: number(counted{int32(s), 0})})
		}
	}
	for ; len(queue) > 0; queue = queue[1:] {
		if len(f.graph) > maxFactorStates {
			return nil, errTooLarge
		}
		c, from := queue[0], numbers[queue[0]]
		for _, e := range a.graph[c.state] {
			e.To = number(counted{e.To, min(n, c.read+symbolsRead(e))})
			f.link(from, e)
		}
		if c.read == n {
			f.link(from, Edge{Op: bpma.Empty, To: f.final})
		}
	}
	f.trim()
	return f, nil
}

// edit lets a accept the strings within k edits of its words. Each edit is an edge that costs 1.
func edit(a *item, distance spec.Distance, k int, fixed []spec.Part) error {
	exact := append(graph(nil), a.graph...)
	for _, part := range fixed {
		clear(exact[part.From:part.To]) // a literal's states have the numbers of its places
	}
	for s, out := range exact {
		from, reads := int32(s), false
		for _, e := range out {
			if e.Op != bpma.Read {
				continue
			}
			reads = true
			a.link(from, Edge{Op: bpma.Any, Cost: 1, To: e.To})
			if distance != spec.Hamming {
				a.link(from, Edge{Op: bpma.Empty, Cost: 1, To: e.To})
			}
		}
		if distance != spec.Hamming &&
			(reads || len(fixed) == 0 && from == a.final || len(fixed) > 0 && s > 0 && exact[s-1] != nil) {
			a.link(from, Edge{Op: bpma.Any, Cost: 1, To: from})
		}
	}
	if distance != spec.Hamming && a.shortest != Unbounded {
		a.shortest, a.longest = a.shortest-k, capped(int64(a.longest)+int64(k))
	}
	if distance == spec.Damerau {
		return swap(a, exact)
	}
	return nil
}

// swap adds a path that reads each two neighbouring symbols of the exact automaton in the other order.
func swap(a *item, exact graph) error {
	seen, visits := make([]int, len(exact)), 0
	for s, out := range exact {
		for _, first := range out {
			if first.Op != bpma.Read {
				continue
			}
			visits++
			mark := visits
			for stack := []int32{first.To}; len(stack) > 0; {
				at := stack[len(stack)-1]
				if stack = stack[:len(stack)-1]; seen[at] == mark {
					continue
				}
				if seen[at], visits = mark, visits+1; visits > maxEdges {
					return errTooLarge
				}
				for _, second := range exact[at] {
					if !second.Reads() {
						stack = append(stack, second.To)
						continue
					}
					between := a.state()
					a.link(int32(s), Edge{Op: bpma.Read, Cost: 1, To: between, Set: second.Set})
					a.link(between, Edge{Op: bpma.Read, To: second.To, Set: first.Set})
				}
			}
		}
	}
	return nil
}

// blur lets each symbol of a differ from the text's, for delta and gamma matching.
func blur(a *item) {
	for _, out := range a.graph {
		for i := range out {
			if out[i].Op == bpma.Read {
				out[i].Op = bpma.Near
			}
		}
	}
}

// spread lets a skip up to gap symbols before each one that it reads.
func spread(a *item, gap int) {
	for s, out := range a.graph {
		for _, e := range out {
			if e.Reads() {
				a.link(int32(s), Edge{Op: bpma.Skip, To: int32(s)})
				break
			}
		}
	}
	if gap == spec.Unlimited {
		gap = Unbounded
	}
	a.longest = capped(int64(a.longest) + int64(max(0, a.longest-1))*int64(min(gap, Unbounded)))
}

// chain leads through a word of each item in turn, from each of the states to the next. It lets
// any text pass in all those states but the first and the last, and returns the range of the lengths.
func (g *graph) chain(states []int32, items []*item) (shortest, longest int) {
	for i, a := range items {
		if i > 0 {
			g.link(states[i], Edge{Op: bpma.Any, To: states[i]})
			longest = Unbounded
		}
		offset := g.include(a.graph)
		g.link(states[i], Edge{Op: bpma.Open, To: a.start + offset})
		g.link(a.final+offset, Edge{Op: bpma.Close, To: states[i+1]})
		shortest, longest = shortest+a.shortest, max(longest, a.longest)
	}
	return shortest, longest
}
