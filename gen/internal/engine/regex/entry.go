package regex

import (
	"regexp/syntax"
	"slices"
	"unicode/utf8"

	"github.com/matchgen/matchgen/gen/internal/automata/nfa"
	"github.com/matchgen/matchgen/gen/internal/automata/runeset"
	"github.com/matchgen/matchgen/gen/internal/prefilter"
	"github.com/matchgen/matchgen/gen/internal/stats"
)

const (
	// maxCuts bounds the places in one entry that are weighed for a filter.
	maxCuts = 48
	// shapeBytes is how much of a match a shape describes.
	shapeBytes = 12
	// oddBytes is enough of a shape that has a rare spelling, such as the Kelvin sign for (?i)k.
	oddBytes = 5
)

// An entry is a machine with what the construction needs to know of it.
type entry struct {
	*nfa.Machine
	anchored bool // it matches only at the start of the text
	reach    int  // most bytes in a match, or nfa.Unbounded
	inside   prefilter.ByteSet
	mark     *landmark // nil if it can match the empty string
}

// A landmark is something that every match of an entry holds.
type landmark struct {
	state   int // of the machine, where the shapes begin
	shapes  []prefilter.Shape
	lead    prefilter.ByteSet // what can come before it in a match
	leadMax int               // and how many bytes, or nfa.Unbounded
	cost    float64           // cycles for each byte of text that its candidates would take
}

func analyse(m *nfa.Machine, o *Options, maxShapes int) *entry {
	e := &entry{Machine: m, reach: m.Longest(-1, o.Bytes)}
	e.anchored = len(m.Closure([]int{m.Start}, func(c int) bool { return c&int(syntax.EmptyBeginText) == 0 })) == 0
	for _, s := range m.States {
		e.inside = e.inside.Union(bytesOf(s.Set, o.Bytes))
	}
	var lead prefilter.ByteSet
	weighed := 0
	m.Cuts(func(cut int, before []int) bool {
		moved := weighed == 0
		for _, state := range before {
			s := m.States[state]
			lead, moved = lead.Union(bytesOf(s.Set, o.Bytes)), moved || s.Op == nfa.Symbol || s.Op == nfa.Split
		}
		if !moved {
			return true // the last cut had the same landmark
		}
		weighed++
		if shapes := shapesFrom(m, cut, o, maxShapes); shapes != nil {
			mark := &landmark{state: cut, shapes: shapes, lead: lead, leadMax: m.Longest(cut, o.Bytes)}
			mark.cost = prefilter.Rarity(shapes, o.Text) * mark.confirm(o.Text)
			// A start is simpler to confirm, so something further in must be clearly rarer.
			if e.mark == nil || float32(2*mark.cost+0.005) < float32(e.mark.cost) {
				e.mark = mark
			}
		}
		return weighed < maxCuts && (e.mark == nil || e.mark.cost > 0.005)
	})
	return e
}

// confirm estimates the cycles for a candidate: some wrong branches, and three passes over its lead.
func (l *landmark) confirm(text *stats.Model) float64 {
	if l.leadMax == 0 {
		return 50
	}
	run := 1 / max(0.005, 1-l.lead.Share(text))
	if l.leadMax != nfa.Unbounded {
		run = min(run, float64(l.leadMax))
	}
	return 80 + float64(8*run)
}

// bytesOf returns the bytes that the symbols of a set can hold. One rune above ASCII brings in all such bytes.
func bytesOf(set runeset.Set, bytes bool) (all prefilter.ByteSet) {
	for ; len(set) > 0; set = set[2:] {
		lo, hi := set[0], set[1]
		if !bytes && hi >= utf8.RuneSelf {
			lo, hi = min(lo, utf8.RuneSelf), 0xFF
			set = set[len(set)-2:]
		}
		for c := lo; c <= hi; c++ {
			all.Add(byte(c))
		}
	}
	return all
}

// A branch is a shape still being extended, and the states that it leads to; none if it is finished.
type branch struct {
	shape  prefilter.Shape
	states []int
	odd    bool // it has a rare spelling
}

// shapesFrom returns at most limit shapes, one of which begins whatever the machine reads from a
// state on, or nil if that may be nothing. Alternatives stay apart while there is room.
func shapesFrom(m *nfa.Machine, state int, o *Options, limit int) (shapes []prefilter.Shape) {
	const rareEnough = 1e-5
	branches := []branch{{states: []int{state}}}
	for length := range shapeBytes {
		if length >= oddBytes && float32(prefilter.Rarity(shapes, o.Text)) < rareEnough {
			limit = len(shapes) // more shapes would crowd the filter to no gain
		}
		longer := extend(m, branches, o.Bytes, false)
		if len(longer) > limit {
			longer = extend(m, branches, o.Bytes, true)
		}
		if len(longer) > limit {
			break
		}
		branches, shapes = longer, nil
		for _, b := range branches {
			if len(b.shape) == 0 {
				return nil
			}
			shapes = append(shapes, b.shape)
		}
	}
	return shapes
}

// extend lengthens each branch by one symbol, with a new branch for each choice unless merge is set.
func extend(m *nfa.Machine, branches []branch, bytes, merge bool) (longer []branch) {
	add := func(b branch) {
		i := slices.IndexFunc(longer, func(have branch) bool { return slices.Equal(have.shape, b.shape) })
		switch {
		case i < 0:
			longer = append(longer, b)
		case b.states == nil || longer[i].states == nil:
			longer[i].states = nil
		default:
			longer[i].states = slices.Concat(longer[i].states, b.states)
		}
	}
	for _, b := range branches {
		next := m.Closure(b.states, func(int) bool { return true })
		if b.states == nil || len(b.shape) >= shapeBytes || b.odd && len(b.shape) >= oddBytes || slices.ContainsFunc(next, func(s int) bool { return m.States[s].Op == nfa.Accept }) {
			add(branch{shape: b.shape})
			continue
		}
		for _, c := range choices(m, next, merge) {
			spellings := prefilter.Spellings(c.set, bytes)
			// A class such as . or \pL has every length. Following only ASCII through it keeps the branches few.
			if len(spellings) > 2 && c.set.Len() > 8 {
				var lead prefilter.ByteSet
				for _, s := range spellings[1:] {
					lead = lead.Union(s[0])
				}
				add(branch{shape: slices.Concat(b.shape, prefilter.Shape{lead})})
				spellings = spellings[:1]
			}
			for _, s := range spellings {
				add(branch{slices.Concat(b.shape, s), c.states, b.odd || len(s) > 1 && len(spellings[0]) == 1})
			}
		}
	}
	return longer
}

type choice struct {
	set    runeset.Set
	states []int
}

// choices groups Symbol states by what they read, or puts them all in one group.
func choices(m *nfa.Machine, states []int, merge bool) (all []choice) {
	const mostApart = 64
	for _, state := range states {
		s := m.States[state]
		i := slices.IndexFunc(all, func(c choice) bool { return merge || len(all) >= mostApart || slices.Equal(c.set, s.Set) })
		if i < 0 {
			i, all = len(all), append(all, choice{set: s.Set})
		}
		if all[i].states = append(all[i].states, s.Out); !slices.Equal(all[i].set, s.Set) {
			all[i].set = all[i].set.Union(s.Set)
		}
	}
	return all
}
