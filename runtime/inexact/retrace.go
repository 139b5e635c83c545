package inexact

import (
	"unicode/utf8"

	"github.com/matchgen/matchgen/runtime/internal/lanes"
	"github.com/matchgen/matchgen/runtime/internal/raw"
	"github.com/matchgen/matchgen/runtime/table"
)

// A laneRun walks back through the reversed tracks of one item, at the cost of a scan. It is chosen where
// gaps, subpatterns and chains make walks long. Under subpattern it knows only the shortest factors.
type laneRun struct {
	*group
	state   []uint64
	seeding bool // the next symbol is the last at which states begin
	classes [32]uint16
}

// retracing returns the group for a reversed graph, or nil if its tracks are not faithful.
func (e *Engine) retracing(back *graph, item int) *group {
	if e.Choice != Shortest || e.Gap|e.Subpattern == 0 && e.Chains == "" || back.exact != nil || e.Scale > 1 ||
		len(back.sets) > 2*segmentPlaces || e.boundOf(item) >= maxWordLevels || e.Alphabet.Size > maxWordClasses {
		return nil
	}
	tracks, faithful := e.tracksOf(back, 0, len(back.sets))
	if !faithful {
		return nil
	}
	d := draft{measures: true}
	d.place([]packet{{tracks: tracks, unit: unit{first: true, levels: e.boundOf(item) + 1}}}, unlimited)
	g := e.finish(&d)
	g.owners = nil
	return g
}

func (l *laneRun) begin(g *group, r *course) {
	l.group, l.seeding = g, r.seeds == atOnce
	l.state = append(l.state[:0], g.start[:(r.bound+1)*g.LevelRows*g.Stride]...)
}

// stride steps until it accepts, no state is left, or it has come to an offset.
func (l *laneRun) stride(a *table.Alphabet, text string, r *course, at, until int) (next, distance int, alive bool) {
	for levels := r.bound + 1; ; {
		most := len(l.classes) - utf8.UTFMax
		if l.seeding {
			most = 1
		}
		read, accepted := l.Run(l.state, levels, l.classesBefore(a, text, at, max(until, at-most)), true)
		if at -= read; l.seeding {
			for level := range levels {
				clear(l.row(level, lanes.SeedRow))
			}
			l.seeding = false
		}
		if accepted {
			return at, l.leastAccepted(), true
		}
		if alive = r.seeds == everywhere || l.live(levels-1); !alive || at <= until {
			return at, unlimited, alive
		}
	}
}

// classesBefore returns the classes from one offset back to another, with a place for each byte.
func (l *laneRun) classesBefore(a *table.Alphabet, text string, at, until int) []uint16 {
	list, high := l.classes[:at-until], byte(0)
	for i := range list {
		c := raw.U8(text, at-1-i)
		list[i], high = uint16(raw.U8(a.Direct, int(c))), high|c
	}
	if high < utf8.RuneSelf || a.Bytes {
		return list
	}
	for list = list[:0]; at > until; {
		class, width := a.Before(text, at)
		for range width - 1 {
			list = append(list, lanes.NoClass)
		}
		list, at = append(list, uint16(class)), at-width
	}
	return list
}

func (l *laneRun) row(level, row int) []uint64 {
	return l.state[(level*l.LevelRows+row)*l.Stride:][:l.Used]
}

func (l *laneRun) leastAccepted() int {
	for level := 0; ; level++ {
		reached := l.row(level, l.LevelRows-1)
		for lane, watched := range l.row(level, lanes.WatchRow) {
			if watched&reached[lane] != 0 {
				return level
			}
		}
	}
}

// live reports whether a level has a state that can read. It has those of every cheaper level too.
func (l *laneRun) live(level int) bool {
	for row := lanes.WaitRows; row < l.LevelRows; row += l.Queue() {
		for _, states := range l.row(level, row) {
			if states != 0 {
				return true
			}
		}
	}
	return false
}

func (l *laneRun) appendState(key []uint32, r *course) []uint32 {
	for level := range r.bound + 1 {
		for row := lanes.WaitRows; row < l.LevelRows; row++ {
			for _, states := range l.row(level, row) {
				key = append(key, uint32(states), uint32(states>>32))
			}
		}
	}
	return key
}
