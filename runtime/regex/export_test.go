package regex

import "github.com/matchgen/matchgen/runtime"

// ShrinkCache makes the cache of a machine that has not yet searched fill up after a few states.
func (m *Machine) ShrinkCache() {
	m.memories.New = func() any {
		w, cells := m.newMemory(), m.Alphabet.Size+rowColumns
		w.cache.Open(cells, 32*cells)
		return w
	}
}

// TraceGroups is Groups without the backtracker.
func (m *Machine) TraceGroups(text string, match runtime.Match) []int {
	slots := make([]int, 2+2*m.GroupCount(match.Pattern))
	slots[0], slots[1] = match.Start, match.End
	s := search{backtracker: backtracker{m: m}}
	s.traceGroups(slots, text, match)
	s.close()
	return slots
}
