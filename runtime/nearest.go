package runtime

// Strand returns the entry that a pattern number stands for, and whether it is that entry's reverse
// complement. Under strands=both, the complement of entry i of n is pattern n+i.
func (m *Matcher) Strand(pattern int) (entry int, reverse bool) {
	if n := m.Names.Len() / 2; m.BothStrands && pattern >= n {
		return pattern - n, true
	}
	return pattern, false
}
