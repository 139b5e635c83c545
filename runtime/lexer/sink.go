package lexer

import "github.com/matchgen/matchgen/runtime"

// A sink takes tokens: into a caller's loop body or, to spare a scanner that call for each, into a batch.
type sink struct {
	yield  func(runtime.Match) bool // or nil
	batch  []runtime.Match
	stored int
}

// put takes a token, and returns false if the sink is full: the batch has no more room, or the loop has ended.
func (s *sink) put(m runtime.Match) bool {
	if s.yield != nil {
		return s.yield(m)
	}
	return s.store(m)
}

func (s *sink) store(m runtime.Match) bool {
	s.batch[s.stored] = m
	s.stored++
	return s.stored < len(s.batch)
}
