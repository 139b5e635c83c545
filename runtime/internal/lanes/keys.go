package lanes

// KeySize returns the length of a flat state's key.
func (a *Automaton) KeySize() int { return 2 * a.Lanes * a.Levels * (2 + a.levelWords/a.width) }

// AppendKey appends what decides the rest of a flat run with so many levels. It is the same for states that
// differ only in where their rings stand, or in what a later row makes needless.
func (a *Automaton) AppendKey(key []uint32, s *State, levels int) []uint32 {
	add := func(word uint64) { key = append(key, uint32(word), uint32(word>>32)) }
	for lane := range a.Lanes {
		for level := range levels {
			add(s.words[a.head(lane, level, seedRow)])
			add(s.words[a.head(lane, level, watchRow)])
		}
		for at, end := a.queue(lane, 0, 0), a.queue(lane, 0, levels); at < end; at += a.queueWords {
			var since uint64
			for age, row := 0, s.latest; age < a.ring; age++ {
				since |= s.words[at+row]
				if add(since); row == (a.ring-1)*a.width {
					row = -a.width
				}
				row += a.width
			}
			for row := a.ring * a.width; row < a.queueWords; row += a.width {
				add(s.words[at+row])
			}
		}
	}
	return key
}

// Restore makes a state that of a key with all the levels.
func (a *Automaton) Restore(s *State, key []uint32) {
	take := func(at int) { s.words[at], key = uint64(key[0])|uint64(key[1])<<32, key[2:] }
	for lane := range a.Lanes {
		for level := range a.Levels {
			take(a.head(lane, level, seedRow))
			take(a.head(lane, level, watchRow))
		}
		for at, end := a.queue(lane, 0, 0), a.queue(lane, 1, 0); at < end; at += a.width {
			take(at)
		}
	}
	s.latest = 0
}
