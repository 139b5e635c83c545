package regex

import (
	"slices"

	"github.com/matchgen/matchgen/gen/internal/automata/nfa"
	"github.com/matchgen/matchgen/gen/internal/automata/runeset"
	"github.com/matchgen/matchgen/gen/internal/prefilter"
)

const (
	// shapeBytes is how much of a match a shape describes.
	shapeBytes = 12
	// oddBytes is enough of a shape that has a rare spelling, such as the Kelvin sign for (?i)k.
	oddBytes = 5
)

// A branch is a shape still being extended, and the states that it leads to; none if it is finished.
type branch struct {
	shape  prefilter.Shape
	states []int
	odd    bool // it has a rare spelling
}

// shapesFrom returns at most limit shapes, one of which begins whatever the machine reads from a
// state on, or nil if that may be nothing. Alternatives stay apart while there is room.
func (f *landmarkFinder) shapesFrom(m *nfa.Machine, state, limit int) (shapes []prefilter.Shape) {
	const rareEnough = 1e-5
	branches := []branch{{states: []int{state}}}
	for length := range shapeBytes {
		if length >= oddBytes && float32(prefilter.Rarity(shapes, f.Text)) < rareEnough {
			limit = len(shapes) // more shapes would crowd the filter to no gain
		}
		longer := f.extend(m, branches, false)
		if len(longer) > limit {
			longer = f.extend(m, branches, true)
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
func (f *landmarkFinder) extend(m *nfa.Machine, branches []branch, merge bool) (longer []branch) {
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
		long := len(b.shape) >= shapeBytes || b.odd && len(b.shape) >= oddBytes
		if b.states == nil || long || len(b.shape) > 0 && fansOut(m, b.states) {
			add(branch{shape: b.shape})
			continue
		}
		next := m.Closure(b.states, func(int) bool { return true })
		ends := func(state int) bool {
			s := m.States[state]
			return s.Op == nfa.Accept || f.literal && len(b.shape) > 0 && f.sets.facts(s.Set).wide
		}
		if slices.ContainsFunc(next, ends) {
			add(branch{shape: b.shape})
			continue
		}
		for _, c := range choices(m, next, merge) {
			spellings := f.sets.facts(c.set).spellings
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

// fansOut reports whether one of some states has very many paths that read nothing. The next symbol is then no
// rarity, and listing the choices again after each word of a long alternation in a loop would be quadratic.
func fansOut(m *nfa.Machine, states []int) bool {
	const mostSplits = 512
	var splits int
	var visit func(state int)
	visit = func(state int) {
		for s := m.States[state]; splits <= mostSplits; s = m.States[s.Out] {
			switch s.Op {
			case nfa.Symbol, nfa.Accept, nfa.Fail:
				return
			case nfa.Split:
				splits++
				visit(s.Arg)
			}
		}
	}
	return slices.ContainsFunc(states, func(state int) bool {
		splits = 0
		visit(state)
		return splits > mostSplits
	})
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
		if len(s.Set) == 0 {
			continue
		}
		joins := merge || len(all) >= mostApart
		i := slices.IndexFunc(all, func(c choice) bool { return joins || slices.Equal(c.set, s.Set) })
		if i < 0 {
			i, all = len(all), append(all, choice{set: s.Set})
		}
		if all[i].states = append(all[i].states, s.Out); !slices.Equal(all[i].set, s.Set) {
			all[i].set = all[i].set.Union(s.Set)
		}
	}
	return all
}
