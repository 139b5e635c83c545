package inexact

import (
	"slices"

	"github.com/matchgen/matchgen/runtime/approx"
	"github.com/matchgen/matchgen/runtime/internal/lanes"
	"github.com/matchgen/matchgen/runtime/table"
)

const (
	maxWordLevels  = 32
	maxWordClasses = 1024
)

// A wordMachine is an item whose states fit a word. It runs as a lane does, but exactly: it knows exact
// parts, and under subpattern it has a row of levels for each number of places read. It takes about
// 5 cycles for each live level of each symbol.
type wordMachine struct {
	wiring
	metric                          approx.Metric
	first, accept                   uint64
	editable, deletable, insertable uint64
	// table has, for each class, the states that read it at each grade or less. For swaps it has their successors too.
	table      []uint64
	classWords int
	lastRow    int
	gap        int           // rows of a queue after its first
	lasting    uint64        // all ones if the last of those keeps its states
	counter    lanes.Counter // if it has digits, a queue's second row has the states that wait, and the rest those
	levelWords int
}

func (e *Engine) wordMachineOf(g *graph, bound int) *wordMachine {
	if bound >= maxWordLevels || e.Scale > 1 || e.Subpattern > maxPlaces || e.Alphabet.Size > maxWordClasses {
		return nil
	}
	c := e.circuitOf(g)
	if c == nil {
		return nil
	}
	m := &wordMachine{wiring: c.wiring, metric: e.Metric, first: c.first, accept: c.accepts, lastRow: e.Subpattern}
	m.classWords, m.gap, m.editable = e.grades(), e.Gap, c.accepts-1
	for place, exact := range g.exact {
		if exact {
			m.editable &^= 1 << place
		}
	}
	if e.indels() {
		m.deletable, m.insertable = m.editable, m.editable|m.editable<<1
	}
	if e.Subpattern > 0 {
		m.first = m.accept - 1
	}
	if e.Gap == lanes.Endless {
		m.gap, m.lasting = 1, ^uint64(0)
	}
	if m.counter = lanes.CounterFor(e.Gap); m.counter.Digits > 0 {
		m.gap = m.counter.Digits + 1
	}
	if m.levelWords = m.gap + 1; e.Metric == approx.Damerau {
		m.classWords, m.levelWords = 2, 2*m.levelWords
	}
	m.table = make([]uint64, e.Alphabet.Size*m.classWords)
	e.tabulate(m.table, c, ^uint64(0), 0, m.classWords, 1, e.grades())
	for row := range slices.Chunk(m.table, m.classWords) {
		for grade := 1; grade < e.grades(); grade++ {
			row[grade] = row[0] | row[grade]&m.editable
		}
		if e.Metric == approx.Damerau {
			row[1] = m.follow(row[0] & m.editable)
		}
	}
	return m
}

// A wordRun is the state of a wordMachine. Only the rows from low to high hold anything.
type wordRun struct {
	*wordMachine
	state     []uint64
	rowWords  int
	low, high int
	seeds     [maxWordLevels]uint64 // the first states after so many deletions
	// What the row before has read, and has passed over for a swap, at each level.
	read, passed [maxWordLevels]uint64

	saved               []uint64
	savedLow, savedHigh int
}

func (w *wordRun) begin(m *wordMachine, r *course) {
	w.wordMachine, w.rowWords = m, (r.bound+1)*m.levelWords
	w.state = slices.Grow(w.state[:0], (m.lastRow+1)*w.rowWords)[:(m.lastRow+1)*w.rowWords]
	if r.seeds == midway {
		w.low, w.high = m.lastRow, m.lastRow
		clear(w.row(w.low))
		for level := range r.bound + 1 {
			w.wait(w.row(w.low)[level*m.levelWords:], m.accept<<1-1)
		}
		return
	}
	w.seeds[0] = m.first
	for level := range r.bound {
		if w.seeds[level+1] = m.follow(w.seeds[level] & m.deletable); m.lastRow == 0 {
			w.seeds[level+1] |= m.first
		} else {
			w.seeds[level+1] &^= m.accept
		}
	}
	w.low, w.high = 0, 0
	clear(w.row(0))
	w.seed(r.bound + 1)
}

func (w *wordRun) row(i int) []uint64 { return w.state[i*w.rowWords : (i+1)*w.rowWords] }

func (w *wordRun) seed(levels int) {
	if w.lastRow == 0 {
		for level := range levels {
			w.state[level*w.levelWords] |= w.seeds[level]
		}
		return
	}
	for ; w.low > 0; w.low-- {
		clear(w.row(w.low - 1))
	}
	for deleted := 0; deleted < levels && w.seeds[deleted] != 0; deleted++ {
		if deleted > w.high {
			w.high++
			clear(w.row(deleted))
		}
		for level := deleted; level < levels; level++ {
			w.row(deleted)[level*w.levelWords] |= w.seeds[deleted]
		}
	}
}

// stride steps until it accepts, no state is left, or it has come to an offset.
func (w *wordRun) stride(a *table.Alphabet, text string, r *course, at, until int) (next, distance int, alive bool) {
	for {
		var class, width int
		if r.backward {
			class, width = a.Before(text, at)
			at -= width
		} else {
			class, width = a.At(text, at)
			at += width
		}
		if distance, alive = w.step(class, r, false); distance <= r.bound || !alive || at == until ||
			at < until == r.backward {
			return at, distance, alive
		}
	}
}

// step reads a symbol, and returns the least level that accepts.
func (w *wordRun) step(class int, r *course, mustMatch bool) (distance int, alive bool) {
	levels, reads := r.bound+1, w.table[class*w.classWords:][:w.classWords]
	clear(w.read[:levels])
	clear(w.passed[:levels])
	distance = unlimited
	low, high := -1, -1
	for row := w.low; row <= w.lastRow; row++ {
		if row > w.high {
			if w.read[levels-1]|w.passed[levels-1] == 0 {
				break
			}
			clear(w.row(row))
		}
		var live uint64
		switch {
		case w.metric >= approx.Sum:
			distance, live = w.stepGrades(w.row(row), reads, levels, row == w.lastRow, mustMatch)
		case row < w.lastRow && w.gap == 0 && !mustMatch:
			live = w.stepCounting(w.row(row), reads, levels)
		default:
			distance, live = w.stepEdits(w.row(row), reads, levels, row == w.lastRow, mustMatch)
		}
		if live != 0 {
			if high = row; low < 0 {
				low = row
			}
		}
	}
	if low >= 0 {
		w.low, w.high = low, high
	} else {
		w.high = w.low
	}
	if r.seeds == everywhere {
		w.seed(levels)
		return distance, true
	}
	return distance, low >= 0
}

func (w *wordRun) stepEdits(row, reads []uint64, levels int, last, mustMatch bool) (distance int, live uint64) {
	match, editable, insertable, own := reads[0], w.editable, w.insertable, uint64(0)
	if mustMatch {
		editable, insertable = 0, 0
	}
	if last {
		own = ^uint64(0)
	}
	distance = unlimited
	var cheaper, deleted uint64
	for level := range levels {
		queue := row[level*w.levelWords:][:w.levelWords]
		old := queue[0]
		read := old&match | cheaper&editable | deleted&w.deletable
		if w.metric == approx.Damerau {
			halves := queue[w.gap+1:]
			read |= halves[0] & reads[1] & editable
			passed := cheaper & editable
			live |= w.wait(halves, w.follow(w.passed[level]|passed&own)&match&editable)
			w.passed[level] = passed
		}
		next := w.arrive(level, read, own) | cheaper&insertable
		if next&w.accept != 0 {
			distance = min(distance, level)
		}
		live |= w.wait(queue, next)
		cheaper, deleted = old, next
	}
	return distance, live
}

// stepCounting is stepEdits for most of a subpattern's work: a row before the last, with no gap. Such
// an item has no exact parts. The levels too cheap for the row's number of places are empty.
func (w *wordRun) stepCounting(row, reads []uint64, levels int) (live uint64) {
	match, places, deletable, size := reads[0], w.editable, w.deletable, w.levelWords
	var cheaper, deleted uint64
	for level, at := 0, 0; level < levels; level, at = level+1, at+size {
		old, arrived := row[at], w.read[level%maxWordLevels]
		if old|arrived|cheaper == 0 {
			continue
		}
		read := old&match | cheaper | deleted&deletable
		if size > 1 {
			read |= row[at+1] & reads[1]
			half := w.follow(w.passed[level%maxWordLevels]) & match
			row[at+1], w.passed[level%maxWordLevels] = half, cheaper
		}
		next := w.follow(arrived)&places | cheaper&deletable
		row[at], w.read[level%maxWordLevels] = next, read
		cheaper, deleted, live = old, next, live|next
	}
	return live
}

func (w *wordRun) stepGrades(row, reads []uint64, levels int, last, mustMatch bool) (distance int, live uint64) {
	if mustMatch {
		reads = reads[:1]
	}
	var own uint64
	if last {
		own = ^uint64(0)
	}
	distance = unlimited
	for level := levels - 1; level >= 0; level-- {
		read := row[level*w.levelWords] & reads[min(level, len(reads)-1)]
		if w.metric == approx.Sum {
			read = 0
			for grade, match := range reads[:min(level+1, len(reads))] {
				read |= row[(level-grade)*w.levelWords] & match
			}
		}
		next := w.arrive(level, read, own)
		if next&w.accept != 0 {
			distance = level
		}
		live |= w.wait(row[level*w.levelWords:], next)
	}
	return distance, live
}

// arrive returns the states that a row gains at a level, and hands on what it has read. Only the
// last row follows its own states. Under subpattern, that row accepts after any place.
func (w *wordRun) arrive(level int, read, own uint64) uint64 {
	read, w.read[level] = w.read[level]|read&own, read
	if w.lastRow == 0 {
		return w.follow(read)
	}
	next := w.follow(read) &^ w.accept
	if read&own != 0 {
		next |= w.accept
	}
	return next
}

// wait adds states to a queue, and returns those that can read the next symbol.
func (w *wordRun) wait(queue []uint64, next uint64) uint64 {
	if w.counter.Digits > 0 {
		queue[1] = w.counter.Count(queue[2:], 1, queue[1], next)
		queue[0] = queue[1]
		return queue[0]
	}
	for i := range w.gap {
		queue[i] = queue[i+1] | next
	}
	queue[w.gap] = queue[w.gap]&w.lasting | next
	return queue[0]
}

func (w *wordRun) save() {
	w.saved, w.savedLow, w.savedHigh = append(w.saved[:0], w.state...), w.low, w.high
}

func (w *wordRun) restore() {
	copy(w.state, w.saved)
	w.low, w.high = w.savedLow, w.savedHigh
}

func (w *wordRun) appendState(key []uint32, r *course) []uint32 {
	key = append(key, uint32(w.low))
	for row := w.low; row <= w.high; row++ {
		for _, states := range w.row(row)[:(r.bound+1)*w.levelWords] {
			key = append(key, uint32(states), uint32(states>>32))
		}
	}
	return key
}
