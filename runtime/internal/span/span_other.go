//go:build !amd64 || purego

package span

// Forward returns the end of the run that starts at offset i, but no more than limit.
func (s *Set) Forward(text string, i, limit int) int { return s.forwardGo(text, i, limit) }

// Mask has a bit for each of the 64 bytes from offset i that is in the text and in s.
func (s *Set) Mask(text string, i int) uint64 { return s.maskGo(text, i) }

func (s *Set) back(text string, floor, i int) int { return s.backGo(text, floor, i) }
