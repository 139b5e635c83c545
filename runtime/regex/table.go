package regex

import (
	"unsafe"

	"github.com/matchgen/matchgen/runtime/internal/raw"
	"github.com/matchgen/matchgen/runtime/table"
)

// A Table is a deterministic automaton. It has a column for each class, one for the edge of the text,
// and the two below. The cell of a state and a column is at column*Stride + state.
//
// A narrow table has cells of a byte, and every state and info is larger by narrowZero, so that most
// take one character of source. The states that stop or match come first, up to LastSpecial.
// Of those, the ones that stop come first, up to LastStop. Dead is the one that does not match, or 0.
// A wide table has cells of 32 bits. There a cell that leads to such a state is negated, and 0 is not yet known.
type Table struct {
	Cells          string
	Stride         int
	LastSpecial    int
	LastStop, Dead int
	Wide           bool
	// Starts are by the kind of the symbol that is not read. In Forward, those for one start come before those for all.
	Starts [2 * kindCount]int32
}

// The columns after the edge's.
const (
	infoColumn = 1 // see subsets.go
	loopColumn = 2 // the set of the bytes that leave the state as it is, if they are many
)

const narrowZero = '$'

type cellType interface{ uint8 | int32 }

// load returns a cell. Adding the column to the table's address first keeps that addition off the
// chain of dependent loads.
func load[C cellType](cells string, column, state int) int {
	if unsafe.Sizeof(C(0)) == 1 {
		return int(raw.Cell8(cells, column, state-narrowZero))
	}
	return int(int32(raw.Cell32(cells, column, state)))
}

func (t *Table) cell(column, state int) int {
	if t.Wide {
		return load[int32](t.Cells, column*t.Stride, state)
	}
	return load[uint8](t.Cells, column*t.Stride, state)
}

// extra returns a state's value in a column after the edge's.
func (m *Machine) extra(t *Table, column, state int) int {
	if t.Wide {
		return load[int32](t.Cells, (m.Alphabet.Size+column)*4, state)
	}
	return load[uint8](t.Cells, (m.Alphabet.Size+column)*t.Stride, state) - narrowZero
}

func (m *Machine) narrowInfo(t *Table, state int) int {
	return load[uint8](t.Cells, (m.Alphabet.Size+infoColumn)*t.Stride, state) - narrowZero
}

func (m *Machine) info(t *Table, state int) int { return m.extra(t, infoColumn, state) }

// move returns the state that follows from a class.
func (s *search) move(t *Table, state, class int) int {
	next := t.cell(class, state)
	if next == 0 {
		return s.learn(state, class)
	}
	return max(next, -next)
}

// The zeros of the cells of an alphabet's trie.
const leafZero, runZero = '#', '#'<<8 | '#'

// isPair reports whether the bytes at offset i are a rune of two, as most letters beyond ASCII are.
func isPair(text string, i int) bool {
	return raw.U8(text, i)-0xC2 < 0xE0-0xC2 && i+1 < len(text) && raw.U8(text, i+1)&0xC0 == 0x80
}

// pairClass returns the class of such a rune, in an alphabet of up to 256 classes.
func pairClass(a *table.Alphabet, lead, last byte) int {
	if a.Pages == "" {
		return a.Rest
	}
	return leafClass(a, int(lead&31), last)
}

func leafClass(a *table.Alphabet, run int, last byte) int {
	return int(raw.U8(a.Low, int(raw.U16(string(a.Runs), 2*run)-runZero)<<6|int(last&63)) - leafZero)
}

// tripleRun returns a rune's number divided by 64 if the bytes at offset i are a rune of three, and else 0.
func tripleRun(text string, i int) int {
	if i+2 >= len(text) || raw.U8(text, i)&0xF0 != 0xE0 || raw.U16(text, i+1)&0xC0C0 != 0x8080 {
		return 0
	}
	run := int(raw.U8(text, i)&15)<<6 | int(raw.U8(text, i+1)&63)
	if run < 0x800>>6 || run>>5 == 0xD800>>11 {
		return 0
	}
	return run
}

func tripleClass(a *table.Alphabet, run int, last byte) int {
	if 2*(run>>6) >= len(a.Pages) {
		return a.Rest
	}
	return leafClass(a, int(raw.U16(string(a.Pages), 2*(run>>6))-runZero)<<6|run&63, last)
}
