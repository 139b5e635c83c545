//go:build !amd64 || purego

package span

// Forward returns the end of the run that starts at offset i, but no more than limit.
func (s *Set) Forward(text string, i, limit int) int { return s.forwardGo(text, i, limit) }

func (s *Set) back(text string, floor, i int) int { return s.backGo(text, floor, i) }
