package regex

// The lazy automaton is a Table whose cells are filled in as the text reaches them.
//
// Once warm it costs what a generated one does, and some nanoseconds to take it from its pool. A new
// state costs a step for each of its threads. When the states pass cacheBytes they are all dropped,
// so at worst every symbol costs a new state, which is about the pace of package regexp. It serves
// every automaton that the generator left out.

import (
	"slices"

	"github.com/matchgen/matchgen/runtime/internal/raw"
	"github.com/matchgen/matchgen/runtime/internal/span"
	"github.com/matchgen/matchgen/runtime/internal/statecache"
)

// cacheBytes bounds the states of one machine for one goroutine.
const cacheBytes = 4 << 20

// A lazy row ends with the states in which a search restarts from it: one for each kind of symbol
// before the match's end, and one for a restart a symbol later.
const (
	restartColumn = loopColumn + 1
	rowColumns    = restartColumn + kindCount + 1
)

// A memory is what a search needs beyond its stack. It holds no text.
type memory struct {
	m *Machine
	nfa
	cache  statecache.Cache
	table  Table // a view of the cache
	clears int
	learnt int                                    // cells filled in since a search last set it to 0
	starts [128]struct{ mode, unit, state int32 } // the latest, by hash
	units  [firstEntryUnit][]int32
	alone  [1]int32

	key              key
	threads, reports []uint32
	kept             []uint32   // keys, each after its length
	loops            []span.Set // of the states that have been seen to loop
	lists            lists
	trace            trace
	walkers          [2][]walker
}

func (m *Machine) newMemory() *memory {
	w := &memory{m: m, table: Table{Stride: statecache.CellBytes, Wide: true}}
	cells := m.Alphabet.Size + rowColumns
	w.cache.Open(cells, max(cacheBytes, 64*statecache.CellBytes*cells))
	for entry := range m.Entries {
		if u := &m.Entries[entry]; u.Start != 0 {
			w.units[wholeUnit] = append(w.units[wholeUnit], int32(entry))
			if u.Unmarked {
				w.units[restUnit] = append(w.units[restUnit], int32(entry))
			}
		}
	}
	return w
}

// remember returns the search's memory, and takes one from the pool if it has none yet.
func (s *search) remember() *memory {
	if s.memory == nil {
		s.borrow()
	}
	return s.memory
}

func (s *search) borrow() {
	if s.memory, _ = s.m.memories.Get().(*memory); s.memory == nil {
		s.memory = s.m.newMemory()
	}
	s.memory.lists.reset()
	s.memory.learnt = 0
}

// close ends a search.
func (s *search) close() {
	if s.memory != nil {
		s.m.memories.Put(raw.Pooled(s.memory))
	}
}

// entriesOf returns a unit's entries. The answer for a single entry holds until the next call.
func (w *memory) entriesOf(unit int) []int32 {
	if unit < firstEntryUnit {
		return w.units[unit]
	}
	w.alone[0] = int32(unit - firstEntryUnit)
	return w.alone[:]
}

func (w *memory) intern(k key) (state int) {
	state, added := w.cache.Intern(k)
	if added {
		w.cache.SetCell(state, w.m.Alphabet.Size+infoColumn, k.info())
		w.table.Cells = w.cache.Rows()
	}
	return state
}

// start returns the lazy state in which a unit's automaton begins.
func (w *memory) start(unit int, mode uint32, kind int) int {
	mode |= uint32(kind)
	known := &w.starts[(mode+uint32(unit)<<12)*0x9E3779B1>>25]
	if known.state == 0 || known.mode != int32(mode) || known.unit != int32(unit) {
		known.mode, known.unit, known.state = int32(mode), int32(unit), int32(w.intern(w.startKey(unit, mode)))
	}
	return int(known.state)
}

// restart returns the state in which the search of a course goes on from its last match.
func (w *memory) restart(c *course, kind int) int {
	mode, column := w.m.searching(c.Unit)|uint32(kind), w.m.Alphabet.Size+restartColumn+kindCount
	if c.doomAhead {
		mode, column = mode|doomAhead, w.m.Alphabet.Size+restartColumn+kind
	}
	last := key(w.cache.Key(c.doomed))
	if c.doomsMore { // which follows a long read, so it needs no cell
		return w.intern(w.restartKey(last.doomed(), last.threads(), c.number, mode))
	}
	// Units with the same entries share states, so the cell may be another's.
	state := w.cache.Cell(c.doomed, column)
	if state == 0 || len(w.m.Entries) > 1 && w.cache.Key(state)[keyUnit] != uint32(c.number) {
		state = w.intern(w.restartKey(last.doomed(), nil, c.number, mode))
		w.cache.SetCell(c.doomed, column, state)
	}
	return state
}

// learn fills in a cell of the lazy table, and returns the state that it leads to.
func (s *search) learn(state, class int) int {
	w := s.memory
	if w.learnt++; w.cache.Full() && !s.tracing {
		state = s.clearCache(state)
	}
	next := w.intern(w.nextKey(w.cache.Key(state), class))
	if w.cache.Cell(next, w.m.Alphabet.Size+infoColumn)&(stopBit|matchBit) != 0 {
		w.cache.SetCell(state, class, -next)
	} else {
		w.cache.SetCell(state, class, next)
	}
	return next
}

// clearCache drops every lazy state but the given one and those that the search will come back to.
// It returns the new number of the given one.
func (s *search) clearCache(current int) int {
	w := s.memory
	eachKept := func(change func(state int) int) {
		current = change(current)
		if s.bestIsLazy && s.best != 0 {
			s.best = change(s.best)
		}
		for i := range w.lists.courses {
			if c := &w.lists.courses[i]; c.doomed != 0 {
				c.doomed, c.clears = change(c.doomed), w.clears
			}
		}
	}
	w.kept = w.kept[:0]
	eachKept(func(state int) int {
		k := w.cache.Key(state)
		w.kept = append(append(w.kept, uint32(len(k))), k...)
		return state
	})
	w.cache.Clear()
	clear(w.starts[:])
	w.trace.forgetSteps()
	w.loops = w.loops[:0]
	w.clears++
	rest := slices.Clip(w.kept)
	eachKept(func(int) int {
		k := rest[1 : 1+rest[0]]
		rest = rest[1+len(k):]
		return w.intern(k)
	})
	return current
}
