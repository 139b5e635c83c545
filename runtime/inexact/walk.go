package inexact

import (
	"math/bits"

	"github.com/matchgen/matchgen/runtime/internal/statecache"
	"github.com/matchgen/matchgen/runtime/internal/symbol"
)

// A course says how to walk one item's automaton over the text, exactly, until no state is left.
type course struct {
	item     int
	from, to int
	bound    int
	least    int // no distance is lower
	segment  int32
	backward bool
	seeds    seeding
	keeps    keeping
	opens    bool // where it accepts, a whole occurrence starts
}

// seeded returns the range of a graph's places at which a factor may begin.
func (r *course) seeded(g *graph) (from, to int32) {
	if r.segment == noSegment {
		return 0, g.accept()
	}
	from, to = r.segment*segmentPlaces, min(g.accept(), (r.segment+1)*segmentPlaces)
	if r.backward {
		return g.accept() - to, g.accept() - from
	}
	return from, min(to+1, g.accept())
}

// A seeding says which states a walk begins with.
type seeding uint8

const (
	atOnce     seeding = iota // the first ones, where it begins
	everywhere                // the first ones, at each symbol
	midway                    // all, where it begins
)

// A keeping says which of the offsets at which it accepts a walk returns.
type keeping uint8

const (
	keepShortest keeping = iota // each that is nearer than those before it
	keepLongest                 // the last of the nearest
	keepFarthest                // the last; going forward, then the end at an unlimited distance if a state is left
)

// A stop is an offset at which a walk accepts.
type stop struct{ distance, at int }

// A walkable is an item in one direction.
type walkable struct {
	*graph
	looped bool
	word   *wordMachine // nil unless it fits one
	tracks *group       // nil unless a laneRun serves it
}

func (e *Engine) walkableOf(item int, backward bool) *walkable {
	i := 2 * item
	if backward {
		i++
	}
	p := slot(&e.parts().walks, 2*e.Items.Len(), i)
	if w := p.Load(); w != nil {
		return w
	}
	return once(p, func() *walkable {
		w := &walkable{graph: e.graphOf(item)}
		if w.looped = w.graph.looped(); backward {
			w.graph = w.reversed()
			w.tracks = e.retracing(w.graph, item)
		}
		w.word = e.wordMachineOf(w.graph, e.boundOf(item))
		return w
	})
}

// A walker runs a course: in lanes if it can, with a bit for each state if the item fits a word, and else
// with a thread.
//
// Walks from many ends could each cross the same long text. So at some offsets a walker notes its state,
// and when it meets a note again it takes the rest of the answer from there.
type walker struct {
	inLanes bool
	inWord  bool
	lanes   laneRun
	word    wordRun
	threads threadRun
	stops   []stop

	notes  statecache.Cache // a note's cells are the bounds of its stops in noted
	noted  []stop
	made   []note // by this walk
	key    []uint32
	opened bool
	earned int // bytes of notes that long walks have paid for
}

type note struct{ state, at int }

const (
	// firstNote is how far a walk goes before it takes notes, and noteShift how far apart they are at first.
	firstNote, noteShift = 32, 6
	noteBytes            = 1 << 20
)

func (w *walker) forget() {
	if !w.opened || w.notes.Size() > 0 {
		w.notes.Open(2, noteBytes)
		w.opened, w.noted, w.earned = true, w.noted[:0], 0
	}
}

func (s *search) beginWalk(r *course, item *walkable) {
	w := &s.walker
	// A longer factor matters only where an occurrence may not start at the shortest.
	anyFactor := s.Subpattern == 0 || !r.opens || !s.Word && s.ceil == unlimited
	w.inLanes, w.inWord = item.tracks != nil && r.keeps == keepShortest && anyFactor, item.word != nil
	switch {
	case w.inLanes:
		w.lanes.begin(item.tracks, r)
	case w.inWord:
		w.word.begin(item.word, r)
	default:
		w.threads.begin(s.Engine, item.graph, r)
	}
}

// walk returns the stops of a course. They hold until the next walk.
func (s *search) walk(text string, r course) []stop {
	item := s.walkableOf(r.item, r.backward)
	if s.compares(&r, item) {
		s.walker.stops = s.walker.stops[:0]
		return s.compareFactors(text, &r, item.graph)
	}
	if item.tracks != nil && r.keeps == keepLongest {
		if stops, ok := s.retraceLonger(text, r, item.tracks); ok {
			return stops
		}
	}
	s.beginWalk(&r, item)
	return s.finishWalk(text, r)
}

// finishWalk is walk from the state that the walker has.
func (s *search) finishWalk(text string, r course) []stop {
	w := &s.walker
	if w.notes.Size() > noteBytes+min(w.earned, 255*noteBytes) {
		w.forget()
	}
	w.stops, w.made = w.stops[:0], w.made[:0]
	at, alive := r.from, true
	for pause := r.pauseAfter(at, firstNote); at != r.to && alive; {
		var distance int
		if at, distance, alive = s.stride(text, &r, at, pause); distance <= r.bound && s.mayStop(text, &r, at) {
			if w.keep(&r, stop{distance, at}); r.bound < r.least {
				break
			}
		}
		if at != r.to && alive && (at == pause || at < pause == r.backward) {
			if s.recall(&r, at) {
				alive = false
				break
			}
			pause = r.pauseAfter(at, 0)
		}
	}
	if alive && r.keeps == keepFarthest && !r.backward {
		w.keep(&r, stop{unlimited, at})
	}
	if len(w.made) > 0 {
		w.finishNotes(&r, at)
	}
	return w.stops
}

// pauseAfter returns the next offset for a note. They thin out along a walk, but fall where those of others do.
func (r *course) pauseAfter(at, skip int) int {
	mask := 1<<max(noteShift, bits.Len(uint(max(at-r.from, r.from-at)))-3) - 1
	if r.backward {
		return max(r.to, (at-skip-1)&^mask)
	}
	return min(r.to, (at+skip)|mask+1)
}

// stride reads symbols until it accepts, no state is left, or it has come to an offset.
func (s *search) stride(text string, r *course, at, until int) (next, distance int, alive bool) {
	w := &s.walker
	if w.inLanes {
		return w.lanes.stride(&s.Alphabet, text, r, at, until)
	}
	strict := s.strict() && r.opens && r.seeds == atOnce
	if w.inWord && !strict {
		return w.word.stride(&s.Alphabet, text, r, at, until)
	}
	c, next := s.symbolOn(text, r, at)
	class, _ := s.Alphabet.At(text[:max(at, next)], min(at, next))
	step := func(mustMatch bool) (int, bool) {
		if w.inWord {
			return w.word.step(class, r, mustMatch)
		}
		return w.threads.step(c, r, mustMatch)
	}
	mustMatch := strict && !symbol.WordAt(text, next, symbol.Letters(s.bytes))
	if !mustMatch || at == r.from {
		distance, alive = step(mustMatch)
		return next, distance, alive
	}
	// The symbol must match for an occurrence that starts with it, but not for a longer one.
	w.save()
	distance, _ = step(true)
	w.restore()
	_, alive = step(false)
	return next, distance, alive
}

func (w *walker) save() {
	if w.inWord {
		w.word.save()
	} else {
		w.threads.save()
	}
}

func (w *walker) restore() {
	if w.inWord {
		w.word.restore()
	} else {
		w.threads.restore()
	}
}

// appendState appends what decides the rest of a walk.
func (w *walker) appendState(key []uint32, r *course) []uint32 {
	if w.inLanes {
		return w.lanes.appendState(key, r)
	}
	if w.inWord {
		return w.word.appendState(key, r)
	}
	return w.threads.appendState(key)
}

func (s *search) mayStop(text string, r *course, at int) bool {
	return !r.opens || at < s.ceil && !(s.Word && symbol.WordBefore(text, at, symbol.Letters(s.bytes)))
}

// keep notes a stop, and lowers the course's bound to what can still matter.
func (w *walker) keep(r *course, found stop) {
	switch {
	case found.distance == unlimited:
		w.stops = append(w.stops, found)
	case r.keeps == keepShortest:
		w.stops, r.bound = append(w.stops, found), found.distance-1
	case r.keeps == keepLongest:
		w.stops, r.bound = append(w.stops[:0], found), found.distance
	default:
		w.stops = append(w.stops[:0], found)
	}
}

// recall finishes a walk from an earlier one's note, or else makes a note.
func (s *search) recall(r *course, at int) bool {
	w := &s.walker
	flags := int(r.seeds)<<4 | int(r.keeps)<<2
	if r.backward {
		flags |= 2
	}
	if w.inLanes {
		flags |= 1 << 6
	}
	ceil := 0
	if r.opens {
		flags, ceil = flags|1, s.ceil
	}
	w.key = w.key[:0]
	for _, n := range [...]int{r.item, flags, r.bound, r.least, at, r.to, ceil} {
		w.key = append(w.key, uint32(n), uint32(uint64(n)>>32))
	}
	w.key = w.appendState(w.key, r)
	state, added := w.notes.Intern(w.key)
	if added {
		w.made = append(w.made, note{state, at})
		return false
	}
	for _, found := range w.noted[w.notes.Cell(state, 0):w.notes.Cell(state, 1)] {
		w.keep(r, found)
	}
	return true
}

// finishNotes gives each note of a walk the stops that came after it.
func (w *walker) finishNotes(r *course, end int) {
	const long = 4 << 10
	if length := max(end-r.from, r.from-end); length > long {
		w.earned += min(length, noteBytes)
	}
	from := len(w.noted)
	w.noted = append(w.noted, w.stops...)
	for _, n := range w.made {
		for from < len(w.noted) && (w.noted[from].at == n.at || w.noted[from].at > n.at == r.backward) {
			from++
		}
		w.notes.SetCell(n.state, 0, from)
		w.notes.SetCell(n.state, 1, len(w.noted))
	}
}
