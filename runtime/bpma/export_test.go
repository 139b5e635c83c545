package bpma

// WindowEnds returns where the windows of a search end.
func (e *Engine) WindowEnds(text string) (ends []int) {
	s := e.begin(0)
	defer s.end()
	for s.at+s.shift() <= len(text) {
		s.window(text)
		ends = append(ends, s.at)
	}
	return ends
}

// Reads returns how many symbols All or Overlapping reads, apart from the one pass of the forward automaton.
func (e *Engine) Reads(text string, overlapping bool) int {
	s := e.begin(0)
	defer s.end()
	for s.reads = 0; s.advance(text); {
		if !overlapping {
			s.choose(text)
		}
	}
	return s.reads
}
