package inexact

import (
	"sync"

	"github.com/matchgen/matchgen/runtime/internal/lanes"
)

const (
	// segmentPlaces is how many factors of a long literal share a group, so that a filter wakes only a few.
	segmentPlaces = 64
	noSegment     = -1
)

// A layout is the entries that run in lanes, packed into groups.
type layout struct {
	groups  []*group
	base    int    // the entry of homes[0]
	homes   []home // empty if no entry runs in lanes
	whole   bool   // it is that of the block, with its finders and filters
	crowded bool   // a match makes several groups forget what they have read
	span    int    // the most symbols in a match of a finder, or of a track that takes no loop
}

// A home is where an entry's first item lies. If it has segments, the next groups hold the others.
type home struct{ group, unit, segments int32 }

// A group is whole entries that are scanned together.
type group struct {
	*lanes.Automaton
	opening   int        // the lanes of first items, which are enough until one of those ends
	lazies    *sync.Pool // nil if its states are too large to determinise, or its lanes too quick
	levels    int
	start     lanes.State // before any text
	anchored  lanes.State // for a walk, the same with seeds for only one symbol
	brinks    []uint64    // each lane's states after the last tier of a folded track
	lingering []uint64    // if it is looped, each lane's states at and after loops
	tenants   []tenant
	owners    []laneOwners
	units     []unit
	kind
	chained  bool
	segment  int32
	span     int // the most symbols in an occurrence of a track that takes no loop
	shortest int // the fewest places in an entry
	slack    int // the most by which an occurrence falls short of that
	tail     int // the fewest symbols in a chain after its first item
	lowest   int // entry

	// If set, the group has no lanes or units yet, and this returns one that has.
	complete func() *group
}

// A kind is what the entries of a group have in common.
type kind struct{ filtered, looped, tiered bool }

// A unit is an item in a group.
type unit struct {
	entry       int32
	first, last bool // of the entry's items
	certainty   certainty
	looped      bool
	blurred     bool // its tracks have lost its loops
	levels      int
	shortest    int // places
	cells       []cell
}

// A tenant is a unit's accepting bits in one lane.
type tenant struct {
	accepts uint64
	unit    int32
	last    bool // of its entry's items
	split   bool // the unit has more in other lanes
}

// laneOwners says whose the accepting bits of a lane are.
type laneOwners struct {
	first   int32     // tenant
	tenants [64]uint8 // of each bit, counted from the first
}

// A cell is what a unit has in one lane.
type cell struct {
	lane               int
	accepts, lingering uint64
	seeds              []uint64 // the first states after each number of deletions
}

func (e *Engine) layout() *layout {
	if l := e.parts().layout.Load(); l != nil {
		return l
	}
	return once(&e.parts().layout, func() *layout { return e.layOut(0, e.entries(), true) })
}

// short reports whether text of a length is best scanned for every entry.
func (e *Engine) short(length int) bool { return length < e.ShortText && lanes.Vectorised() }

func (e *Engine) layoutFor(length int) *layout {
	if !e.short(length) {
		return e.layout()
	}
	return once(&e.parts().scanned, func() *layout { return e.layOut(0, e.entries(), false) })
}

// layoutAlone returns a layout that scans all the text for one entry.
func (e *Engine) layoutAlone(entry int) *layout {
	if e.entries() == 1 {
		return e.layout()
	}
	return once(slot(&e.parts().alone, e.entries(), entry), func() *layout { return e.layOut(entry, entry+1, false) })
}

func (e *Engine) layOut(from, to int, whole bool) *layout {
	l := &layout{base: from, whole: whole}
	p := packer{Engine: e, layout: l, open: map[kind]*draft{}}
	p.tiers = p.paysTiers(from, to, func(entry int) bool { return !whole || e.routeOf(entry) == Scanned })
	for entry := from; entry < to; entry++ {
		if route := e.routeOf(entry); whole && route != Scanned && route != Filtered {
			l.span = max(l.span, len(e.Items.At(entry))+e.slack(e.Bound))
		} else {
			if l.homes == nil {
				l.homes = make([]home, to-from)
			}
			l.homes[entry-from] = p.add(entry, whole && route == Filtered)
		}
	}
	forgetful := 0
	for _, d := range p.drafts {
		g := e.finish(d)
		if !g.filtered || g.looped || g.chained {
			forgetful++
		}
		l.groups, l.span = append(l.groups, g), max(l.span, g.span)
	}
	l.crowded = forgetful > 1
	return l
}
