package grammar

// Attempts counts the walks from a root that a search of text makes.
func (e *Shift) Attempts(text string) int { return e.search(text, func(int, int) bool { return true }) }
