package regex

// The subset construction. It serves the lazy automaton and, through Explore, the generator.
//
// A state is a list of threads, which are states of the nfa. A match shows one symbol late, so that
// assertions can see what follows it.

import "slices"

// A key describes a state. After its head come the doomed threads, the others, and the entries that it reports.
//
// A doomed thread is one that the last search followed past its match in vain. The next search carries it
// along, and drops any thread that joins it, so no text is read in vain twice for the same reason. That
// keeps the listing of all matches linear, as for a*b|a in a long run of a.
type key []uint32

// The head of a key.
const (
	keyMode    = iota
	keyUnit    // whose starts are added, under addsStart
	keyDoomed  // how many
	keyReports // how many
	keyHead
)

// The bits of a mode. The lowest three hold the kind of the symbol last read.
const (
	kindBits = 1<<3 - 1
	// The automaton prefers as package regexp does, unless one of these is set.
	prefersLongest = 1 << (iota + 2)
	reportsEvery
	readsBack

	addsStart    // the unit's entries start before the next symbol
	keepsAdding  // and before every later one, up to the first match
	doomAhead    // the doomed threads have already read the next symbol
	fromAnywhere // with readsBack: the text may end at any state of the unit, and not only where it accepts
)

// groupEnd parts the threads of one start from those of the next, under prefersLongest.
const groupEnd = 0

func (k key) doomed() []uint32  { return k[keyHead : keyHead+k[keyDoomed]] }
func (k key) threads() []uint32 { return k[keyHead+k[keyDoomed] : len(k)-int(k[keyReports])] }
func (k key) reports() []uint32 { return k[len(k)-int(k[keyReports]):] }

// What a table says of a state, in the column after the edge's.
const (
	stopBit  = 1 // no match is still to come
	matchBit = 2 // a match ended before the last symbol, of the entry in the higher bits
	idleInfo = 4 // no match is under way
)

func (k key) info() int {
	quiet, info := len(k.threads()) == 0, 0
	if reports := k.reports(); len(reports) > 0 {
		info = int(reports[0])<<2 | matchBit
	} else if quiet && k[keyMode]&keepsAdding != 0 {
		return idleInfo
	}
	if quiet && k[keyMode]&addsStart == 0 {
		info |= stopBit
	}
	return info
}

// startKey returns the state in which a unit's automaton begins. Like the functions below, it reuses w.key.
func (w *memory) startKey(unit int, mode uint32) key {
	k := append(w.key[:0], mode&^fromAnywhere, 0, 0, 0)
	for _, entry := range w.entriesOf(unit) {
		switch e := w.extent(w.m, int(entry)); {
		case mode&readsBack == 0:
			k[keyUnit] = uint32(unit)
		case mode&fromAnywhere != 0:
			for number := e.first; number < e.end; number++ {
				k = append(k, uint32(number))
			}
		case e.accept != 0:
			k = append(k, uint32(e.accept))
		}
	}
	w.key = k
	return k
}

// restartKey returns the state in which a unit's search begins again, with two lists of threads doomed.
func (w *memory) restartKey(old, fresh []uint32, unit int, mode uint32) key {
	k := append(append(append(w.key[:0], mode, uint32(unit), 0, 0), old...), fresh...)
	doomed := slices.DeleteFunc(k[keyHead:], func(thread uint32) bool { return thread == groupEnd })
	slices.Sort(doomed)
	if k, k[keyDoomed] = k[:keyHead+len(doomed)], uint32(len(doomed)); len(doomed) == 0 {
		k[keyMode] &^= doomAhead
	}
	w.key = k
	return k
}

// nextKey returns the state that follows from a class.
func (w *memory) nextKey(from key, class int) key {
	m, mode, kind := w.m, from[keyMode], w.m.kindOf(class)
	k := append(w.key[:0], mode&^(kindBits|doomAhead)|uint32(kind), from[keyUnit], 0, 0)
	w.reports = w.reports[:0]
	if mode&readsBack != 0 {
		var begins bool
		if k, begins = w.stepBack(m, k, from.threads(), holds(kind, int(mode&kindBits)), class); begins {
			w.reports = append(w.reports, 0)
		}
		slices.Sort(k[keyHead:])
	} else {
		k = w.stepAll(k, from, holds(int(mode&kindBits), kind), class)
	}
	if mode&keepsAdding == 0 || len(w.reports) > 0 && mode&reportsEvery == 0 || class == m.Alphabet.Size {
		k[keyMode], k[keyUnit] = k[keyMode]&^(addsStart|keepsAdding), 0
	}
	k[keyReports] = uint32(len(w.reports))
	w.key = append(k, w.reports...)
	if w.key.info() == stopBit {
		w.key = append(w.key[:0], 0, 0, 0, 0) // one dead state for all
	}
	return w.key
}

// stepAll appends to k what the threads of a forward state become, and notes in w.reports the entries that end.
func (w *memory) stepAll(k, from key, conditions, class int) key {
	m, mode := w.m, from[keyMode]
	w.beginVisit()
	for _, thread := range from.doomed() {
		if mode&doomAhead != 0 {
			w.states[thread].taken, k = w.visit, append(k, thread)
		} else {
			k, _ = w.step(m, k, thread, conditions, class, false)
		}
	}
	slices.Sort(k[keyHead:])
	k[keyDoomed] = uint32(len(k) - keyHead)

	threads := append(w.threads[:0], from.threads()...)
	if mode&addsStart != 0 {
		for _, entry := range w.entriesOf(int(from[keyUnit])) {
			threads = append(threads, uint32(w.entries[entry].first))
		}
		if mode&prefersLongest != 0 {
			threads = append(threads, groupEnd)
		}
	}
	w.threads = threads
	ordered, group := mode&(prefersLongest|reportsEvery) == 0, len(k)
	for _, thread := range threads {
		accepted := -1
		if thread != groupEnd {
			k, accepted = w.step(m, k, thread, conditions, class, ordered)
		} else if len(k) > group {
			slices.Sort(k[group:])
			k = append(k, groupEnd)
			group = len(k)
		}
		if accepted >= 0 {
			w.reports = append(w.reports, uint32(accepted))
		}
		if len(w.reports) > 0 && (ordered || thread == groupEnd) {
			break // what is left starts later or is less preferred
		}
	}
	if slices.Sort(w.reports); mode&reportsEvery != 0 {
		slices.Sort(k[group:])
	} else {
		w.reports = w.reports[:min(1, len(w.reports))]
	}
	return k
}

// preference returns the bits of a mode that make an automaton choose as All does.
func (m *Machine) preference() uint32 {
	if m.Longest {
		return prefersLongest
	}
	return 0
}

// Explore builds the whole of the automaton that Forward or Reverse is to hold, for the generator.
// States are numbered from 0, and next has a row for each with Alphabet.Size+1 of them. It gives up
// and returns nil when the states take more than limit bytes.
func (m *Machine) Explore(reverse bool, limit int) (next []int32, infos, starts []int) {
	w := m.newMemory()
	numbers, states := map[int]int32{}, []int(nil)
	number := func(k key) int32 {
		state, added := w.cache.Intern(k)
		if added {
			numbers[state], states, infos = int32(len(states)), append(states, state), append(infos, k.info())
		}
		return numbers[state]
	}
	modes := []uint32{m.preference() | addsStart, m.searching(m.unit(m.tabled()))}
	if reverse {
		modes = []uint32{readsBack}
	}
	for _, mode := range modes {
		for kind := range kindCount {
			starts = append(starts, int(number(w.startKey(m.tabled(), mode|uint32(m.kindIfAny(kind))))))
		}
	}
	for i := 0; i < len(states); i++ {
		if w.cache.Size() > limit {
			return nil, nil, nil
		}
		for class := range m.Alphabet.Size + 1 {
			next = append(next, number(w.nextKey(w.cache.Key(states[i]), class)))
		}
	}
	return next, infos, starts
}

// searching returns the mode in which a unit's automaton looks for the first match.
func (m *Machine) searching(u *Unit) uint32 {
	if u.Anchored {
		return m.preference() | addsStart
	}
	return m.preference() | addsStart | keepsAdding
}

// kindIfAny returns kind if the machine has symbols of it, and else that of the edge.
func (m *Machine) kindIfAny(kind int) int {
	if slices.Contains([]byte(m.Contexts), '0'+byte(kind)) {
		return kind
	}
	return edgeKind
}
