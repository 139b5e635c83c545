package nfa

import (
	"slices"
)

// Unbounded is the length of a path that can go round a cycle.
const Unbounded = -1

// Successors returns the states that s can go on to, the preferred first.
func (s State) Successors() []int {
	switch {
	case s.Op == Split:
		return []int{s.Out, s.Arg}
	case s.Op == Fail || s.Op == Accept || s.Op == Symbol && len(s.Set) == 0:
		return nil
	}
	return []int{s.Out}
}

// Longest returns the most bytes that the machine reads before it first reaches a state, or
// Unbounded. For a state that it does not have, such as -1, that is the most that it reads at all.
func (m *Machine) Longest(before int, bytes bool) int {
	// Kahn's order: a state is left once every way into it is counted.
	waiting, reached := make([]int, len(m.States)), 0
	m.visit(m.Start, make([]bool, len(m.States)), func(state int) bool {
		if state == before {
			return false
		}
		reached++
		for _, next := range m.States[state].Successors() {
			waiting[next]++
		}
		return true
	})
	length, most := make([]int, len(m.States)), 0
	var ready []int
	if waiting[m.Start] == 0 && m.Start != before {
		ready = append(ready, m.Start)
	}
	for ; len(ready) > 0; reached-- {
		state := ready[len(ready)-1]
		ready = ready[:len(ready)-1]
		s := m.States[state]
		for _, next := range s.Successors() {
			length[next] = max(length[next], length[state]+s.width(bytes))
			most = max(most, length[next])
			if waiting[next]--; waiting[next] == 0 && next != before {
				ready = append(ready, next)
			}
		}
	}
	if reached > 0 {
		return Unbounded
	}
	return most
}

func (s State) width(bytes bool) int {
	switch {
	case s.Op != Symbol:
		return 0
	case bytes:
		return 1
	}
	return len(string(s.Set[len(s.Set)-1]))
}

// visit calls enter once for each state that it reaches and has not seen, and goes on from those for which enter returns true.
func (m *Machine) visit(from int, seen []bool, enter func(state int) bool) {
	for stack := []int{from}; len(stack) > 0; {
		state := stack[len(stack)-1]
		if stack = stack[:len(stack)-1]; !seen[state] {
			if seen[state] = true; enter(state) {
				stack = append(stack, m.States[state].Successors()...)
			}
		}
	}
}

// Closure returns the Symbol and Accept states that some states lead to without reading, given
// which assertions can hold.
func (m *Machine) Closure(states []int, mayHold func(conditions int) bool) (found []int) {
	seen := map[int]bool{}
	for stack := slices.Clone(states); len(stack) > 0; {
		state := stack[len(stack)-1]
		if stack = stack[:len(stack)-1]; seen[state] {
			continue
		}
		seen[state] = true
		if s := m.States[state]; s.Op == Symbol || s.Op == Accept {
			found = append(found, state)
		} else if s.Op != Assert || mayHold(s.Arg) {
			stack = append(stack, s.Successors()...)
		}
	}
	return found
}

// Cuts calls visit, in order, for each state that every match passes through, until it returns
// false. It also passes the states that have come to lie before the cut since the last call.
func (m *Machine) Cuts(visit func(cut int, before []int) bool) {
	path := m.shortestPath()
	place := make([]int, len(m.States)) // on the path, from 1
	for i, state := range path {
		place[state] = i + 1
	}
	seen, farthest := make([]bool, len(m.States)), 1
	var before []int
	for i, state := range path {
		if farthest == i+1 {
			if !visit(state, before) {
				return
			}
			before = nil
		}
		before = append(before, state)
		for _, next := range m.States[state].Successors() {
			m.visit(next, seen, func(reached int) bool {
				if farthest = max(farthest, place[reached]); place[reached] == 0 {
					before = append(before, reached)
				}
				return place[reached] == 0
			})
		}
	}
}

// shortestPath returns the states from the start to the accepting one, or nil if there is no way.
func (m *Machine) shortestPath() (path []int) {
	from := map[int]int{m.Start: -1}
	for queue := []int{m.Start}; len(queue) > 0; queue = queue[1:] {
		if m.States[queue[0]].Op == Accept {
			for state := queue[0]; state >= 0; state = from[state] {
				path = append(path, state)
			}
			slices.Reverse(path)
			return path
		}
		for _, next := range m.States[queue[0]].Successors() {
			if _, ok := from[next]; !ok {
				from[next], queue = queue[0], append(queue, next)
			}
		}
	}
	return nil
}
