package bpma

import (
	"slices"

	"github.com/matchgen/matchgen/runtime"
)

// lost is the start of a thread that is known never to accept.
const lost = -1

// choose returns the match that All reports, given that advance has just found the first ends,
// and restarts the search after it. The match is settled unless more text could change it.
func (s *search) choose(text string) (best runtime.Match, settled bool) {
	if s.Nearest {
		best, settled = s.nearest(text)
		s.restart(best.End)
	} else {
		best, settled = s.leftmost(text)
		s.restart(best.End)
		// The threads that outlived the match have been followed to their end. Carried along, they
		// keep others from going the same way, which would make All quadratic.
		for _, t := range s.losers {
			t.start = lost
			s.run.admit(t)
		}
	}
	return best, settled && !(s.Word && s.peeked == len(text))
}

func (s *search) nearest(text string) (best runtime.Match, settled bool) {
	first := s.found[0]
	best = first
	for beyond := 0; ; beyond++ {
		for _, m := range s.found {
			if m.Start < first.End && m.Distance < best.Distance {
				best = m
			}
		}
		s.peeked = s.runAt
		if over := best.Distance == 0 || beyond == 2*s.K; over || s.runAt == len(text) {
			return best, over
		}
		s.step(text, !s.anchored)
		s.collect(text)
	}
}

func (s *search) leftmost(text string) (best runtime.Match, settled bool) {
	for {
		if len(s.found) > 0 {
			best = s.cut()
		}
		s.peeked = s.runAt
		if over := !slices.ContainsFunc(s.run.threads, s.hopeful); over || s.runAt == len(text) {
			return best, over
		}
		s.step(text, false)
		s.collect(text)
	}
}

func (s *search) hopeful(t thread) bool {
	from, to, _ := s.run.edges(t.state)
	return t.start != lost && from < to
}

// cut returns the best of the occurrences that end here, and drops the threads that cannot improve
// on it. In an exact block threads are in order of start, and then of priority.
func (s *search) cut() runtime.Match {
	keep := int(s.run.accepted[0])
	winner := s.run.threads[keep]
	for s.PreferLongest && keep < len(s.run.threads) && s.run.threads[keep].start == winner.start {
		keep++
	}
	s.run.threads = s.run.threads[:keep]
	s.losers = append(s.losers[:0], s.run.threads...)
	return runtime.Match{Pattern: int(winner.state), Start: winner.start, End: s.runAt}
}
