package runtime

// Waiting returns how many matches the scanner holds.
func (s *Scanner) Waiting() int { return len(s.found) }
