package regex

import (
	"encoding/binary"
	"slices"

	"github.com/matchgen/matchgen/gen/internal/automata/dfa"
	"github.com/matchgen/matchgen/runtime/regex"
)

// The bits of a state's info, and what a narrow table adds to its cells, as in the runtime.
const (
	stopBit, matchBit = 1, 2
	narrowZero        = '$'
	maxNarrowStates   = 256 - narrowZero
)

// determinize returns the minimal forward or reverse automaton of a machine, or nil if the states
// take more than limit bytes before they are minimised.
func determinize(m *regex.Machine, reverse bool, limit int) *dfa.Table {
	next, infos, starts := m.Explore(reverse, limit)
	if next == nil {
		return nil
	}
	return (&dfa.Table{Classes: m.Alphabet.Size + 1, Next: next, Label: infos, Starts: starts}).Minimize()
}

func isSpecial(info int) bool { return info&(stopBit|matchBit) != 0 }

// loops returns for each state the number of the set of the bytes that leave it as it is, or 0 if they are few.
func (d *design) loops(t *dfa.Table) []int {
	const worthSkipping = 0.75 // of the text
	sets := make([]int, len(t.Label))
	for state := range sets {
		var bytes byteSet
		runes := true
		for class, symbols := range d.partition.Classes {
			if f := d.sets.facts(symbols); int(t.Row(state)[class]) == state {
				bytes = bytes.Union(f.single)
			} else if f.someRunes {
				runes = false
			}
		}
		if runes && !d.Bytes {
			bytes = bytes.Union(highBytes)
		}
		if t.Label[state]&stopBit == 0 && float32(bytes.Share(d.Text)) > worthSkipping {
			sets[state] = int(d.sets.ofBytes(bytes))
		}
	}
	return sets
}

// encode returns an automaton as a narrow table if it can be one, and else as a wide one.
func encode(t *dfa.Table, loops []int) *regex.Table {
	if len(t.Label) > maxNarrowStates || max(slices.Max(t.Label), slices.Max(loops)) >= maxNarrowStates {
		return encodeWide(t, loops)
	}
	out, numbers, count := &regex.Table{Stride: len(t.Label)}, make([]int, len(t.Label)), 0
	number := func(wanted func(info int) bool) (last int) {
		for state, info := range t.Label {
			if wanted(info) {
				numbers[state] = count
				count++
			}
		}
		return narrowZero + count - 1
	}
	out.LastStop = number(func(info int) bool { return info&stopBit != 0 })
	out.LastSpecial = number(func(info int) bool { return info&(stopBit|matchBit) == matchBit })
	number(func(info int) bool { return !isSpecial(info) })
	if dead := slices.Index(t.Label, stopBit); dead >= 0 {
		out.Dead = narrowZero + numbers[dead]
	}
	cells := make([]byte, (t.Classes+2)*out.Stride)
	for state, set := range loops {
		cells[(t.Classes+1)*out.Stride+numbers[state]] = byte(narrowZero + set)
	}
	t = t.Renumber(numbers)
	for state, info := range t.Label {
		for class, next := range t.Row(state) {
			cells[class*out.Stride+state] = byte(narrowZero + next)
		}
		cells[t.Classes*out.Stride+state] = byte(narrowZero + info)
	}
	for i, start := range t.Starts {
		out.Starts[i] = int32(narrowZero + start)
	}
	out.Cells = string(cells)
	return out
}

func encodeWide(t *dfa.Table, loops []int) *regex.Table {
	const cellBytes = 4
	offset := func(state int) int32 { return int32(cellBytes * (1 + state*(t.Classes+2))) } // no state is 0
	out, cells := &regex.Table{Stride: cellBytes, Wide: true}, make([]byte, cellBytes)
	for state, info := range t.Label {
		for _, next := range t.Row(state) {
			cell := offset(int(next))
			if isSpecial(t.Label[next]) {
				cell = -cell
			}
			cells = binary.LittleEndian.AppendUint32(cells, uint32(cell))
		}
		cells = binary.LittleEndian.AppendUint32(cells, uint32(info))
		cells = binary.LittleEndian.AppendUint32(cells, uint32(loops[state]))
	}
	for i, start := range t.Starts {
		out.Starts[i] = offset(start)
	}
	out.Cells = string(cells)
	return out
}

// afterHead returns the state in which a narrow Forward is after a machine's head.
func afterHead(m *regex.Machine) int32 {
	state := int(m.Forward.Starts[kindCount])
	for i := 0; i < len(m.Head); {
		class, width := m.Alphabet.At(m.Head, i)
		state, i = int(m.Forward.Cells[class*m.Forward.Stride+state-narrowZero]), i+width
	}
	return int32(state)
}
