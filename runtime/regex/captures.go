package regex

// Captures come from the backtracker where it can find them, and else from trace.go.

import "github.com/matchgen/matchgen/runtime"

// GroupCount serves [runtime.Matcher.Groups].
func (m *Machine) GroupCount(pattern int) int {
	if uint(pattern) < uint(len(m.Entries)) {
		return int(m.Entries[pattern].Groups)
	}
	return 0
}

// Groups serves [runtime.Matcher.Groups]. Of the paths that end with the match it takes the most
// preferred, which is the one that package regexp takes.
func (m *Machine) Groups(slots []int, text string, match runtime.Match) {
	if b := (backtracker{m: m}); m.Entries[match.Pattern].Traces || !b.findGroups(slots, text, match) {
		m.trace(slots, text, match)
	}
}

func (m *Machine) trace(slots []int, text string, match runtime.Match) {
	s := search{backtracker: backtracker{m: m}}
	s.traceGroups(slots, text, match)
	s.close()
}

// findGroups fills in the slots of a match if it is the backtracker's own, and reports whether it was.
func (b *backtracker) findGroups(slots []int, text string, match runtime.Match) bool {
	// Listing the captures of every match stays linear if none reads far past its end.
	if reach := gateBytes + 4*min(match.End-match.Start, 1<<28); len(text)-match.End > reach {
		text, b.more = text[:b.m.floor(text, match.End+reach)], true
	}
	pc, at := b.m.Entries[match.Pattern].Start, match.Start
	if head := len(b.m.Head); head > 0 && head <= match.End {
		pc, at = b.m.Body, head
	}
	end := b.try(text, int(pc), at, slots)
	b.more = false
	return end == match.End
}
