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
	state   lanes.State
	classes [32]uint16
	ends    []lanes.End
	ahead   []uint16 // those that it has yet to read
}

// retracing returns the group for a reversed graph, or nil if its tracks are not faithful.
func (e *Engine) retracing(back *graph, item int) *group {
	if e.Gap|e.Subpattern == 0 && e.Chains == "" || back.exact != nil || e.Scale > 1 ||
		len(back.sets) > 2*segmentPlaces || e.boundOf(item) >= maxWordLevels || e.Alphabet.Size > maxWordClasses {
		return nil
	}
	if e.Choice != Shortest {
		return e.retracingLonger(back, item)
	}
	tracks, faithful := e.tracksOf(back, 0, len(back.sets))
	if !faithful {
		return nil
	}
	return e.groupForWalks(tracks, item)
}

func (e *Engine) groupForWalks(tracks []*circuit, item int) *group {
	one := packet{tracks: tracks, unit: unit{first: true, levels: e.boundOf(item) + 1, shortest: shortestOf(tracks)}}
	d := draft{group: group{shortest: unlimited}, measures: true, jumps: e.quickJumps(kind{})}
	d.place([]packet{one}, unlimited)
	g := e.finish(&d)
	g.Reset(&g.anchored, &g.start)
	g.Anchor(&g.anchored)
	return g
}

func (l *laneRun) begin(g *group, r *course) {
	if l.group, l.ahead = g, nil; r.seeds == atOnce {
		g.Reset(&l.state, &g.anchored)
	} else {
		g.Reset(&l.state, &g.start)
	}
}

// stride steps until it accepts, no state is left, or it has come to an offset.
func (l *laneRun) stride(a *table.Alphabet, text string, r *course, at, until int) (next, distance int, alive bool) {
	for levels := r.bound + 1; ; {
		if len(l.ahead) == 0 {
			l.ahead = l.classesBefore(a, text, at, max(until, at-len(l.classes)+utf8.UTFMax))
		}
		read, hits := l.Run(&l.state, l.Lanes, levels, l.ahead, true)
		if at, l.ahead = at-read, l.ahead[read:]; hits != 0 {
			return at, l.leastAccepted(levels, hits), true
		}
		if alive = r.seeds == everywhere || l.live(levels); !alive || at <= until {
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

func (l *laneRun) leastAccepted(levels int, hits uint64) int {
	l.ends = l.Ends(l.ends, &l.state, levels, hits)
	for _, end := range l.ends {
		levels = min(levels, int(end.Level))
	}
	return levels
}

// live reports whether some of the first levels has a state that can read.
func (l *laneRun) live(levels int) bool {
	for lane := range l.Lanes {
		if l.Waiting(&l.state, lane, levels) != 0 {
			return true
		}
	}
	return false
}

func (l *laneRun) appendState(key []uint32, r *course) []uint32 {
	return l.AppendKey(key, &l.state, r.bound+1)
}
