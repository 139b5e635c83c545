package lanes

import (
	"math/bits"

	"github.com/matchgen/matchgen/runtime/internal/raw"
)

// runPlain is the twin in plain Go of the kernels behind [Automaton.Run].
func (a *Automaton) runPlain(s *State, columns, levels int, classes []uint16, watching bool) (read int, hits uint64) {
	for i, class := range classes {
		if class == NoClass {
			continue
		}
		if s.latest -= a.width; s.latest < 0 {
			s.latest += a.ring * a.width
		}
		hits = 0
		for column, table := 0, a.table[int(class)*a.classWords:]; column < columns; column++ {
			hits |= bits.RotateLeft64(a.stepColumn(s, column, levels, table), column*a.width)
		}
		if hits != 0 && watching {
			return i + 1, hits
		}
	}
	return len(classes), 0
}

// stepColumn lets a column read a class, and returns a bit for each of its lanes that comes to a watched state.
func (a *Automaton) stepColumn(s *State, column, levels int, table []uint64) (hits uint64) {
	lanes, notes := min(a.width, a.Lanes-column*a.width), s.words[column*a.columnWords:]
	home := func(lane int) Home { return Home(column*a.columnWords + lane) }
	tier, top := 0, 1
	if a.Tiers > 1 {
		lowest := int64(notes[lowestNote])
		tier, top = int(max(0, lowest)), int(notes[topNote])
		if notes[lowestNote]++; tier >= a.Tiers {
			return 0
		}
		for lane := range lanes {
			seeds := s.words[a.head(home(lane), 0, seedRow)]
			if tier > 0 {
				seeds = 0
			}
			for level := range levels {
				s.words[a.head(home(lane), level, carryRow)], s.words[a.head(home(lane), level, spareRow)] = seeds, 0
			}
		}
	}
	var last outcome
	for more := true; more; more = tier < a.Tiers && (tier < top || last.read != 0) {
		row := (column*a.Tiers + tier) * a.width
		last, tier = outcome{}, tier+1
		for lane := range lanes {
			h, reads, moves := home(lane), table[row*a.ClassRows+lane:], a.moves[row*(1+3*a.Jumps)+lane:]
			one := a.step(s, a.head(h, 0, 0), a.queue(h, tier-1, 0), levels, reads, moves)
			if last.alive, last.read = last.alive|one.alive, last.read|one.read; one.seen != 0 && tier == a.Tiers {
				hits |= 1 << lane
			}
		}
	}
	if a.Tiers > 1 {
		if notes[topNote] = uint64(tier); last.alive == 0 {
			notes[topNote]--
		}
	}
	return hits
}

// An outcome is the states that a step's last level had or has gained, those that it has read, and the
// watched ones that any level has gained.
type outcome struct{ alive, read, seen uint64 }

// step lets a lane's tier read a class.
func (a *Automaton) step(s *State, head, at, levels int, reads, moves []uint64) (o outcome) {
	words, width, match := s.words, a.width, reads[0]
	// move returns the states that a tier gains from those read: by itself, or by the tier before.
	move := func(row int, read uint64) uint64 {
		next := a.follow(moves, read)
		if carry := raw.Element(words, head+row*width); a.Tiers > 1 {
			next, *carry = *carry, next
		}
		return next
	}
	var cheaper, edited uint64
	for level := range levels {
		old := a.ready(words, at)
		if a.Tiers == 1 {
			old |= *raw.Element(words, head+seedRow*width)
		}
		read := old&match | edited
		switch a.Costs {
		case Swaps:
			if halves := at + a.queueWords; level > 0 {
				read |= a.ready(words, halves) & reads[width]
				a.wait(s, halves, move(spareRow, cheaper)&match)
			}
		case Grades:
			words[head+spareRow*width] = old
			for grade := 1; grade < min(level+1, a.ClassRows); grade++ {
				read |= words[head+(spareRow-grade*headRows)*width] & reads[grade*width]
			}
		case Ceilings:
			read = old & reads[level*width]
		}
		next := move(carryRow, read)
		switch a.Costs {
		case Replacements:
			edited = old
		case Edits, Swaps:
			next |= cheaper
			cheaper, edited = old, old|next
		}
		a.wait(s, at, next)
		o = outcome{old | next, read, o.seen | next&*raw.Element(words, head+watchRow*width)}
		head, at = head+headRows*width, at+a.levelWords
	}
	return o
}

func (a *Automaton) follow(moves []uint64, read uint64) uint64 {
	next := read & moves[0]
	if a.Tiers == 1 {
		next <<= 1
	}
	for at, n := a.width, a.Jumps; n > 0; at, n = at+3*a.width, n-1 {
		next |= bits.RotateLeft64(read, int(moves[at+a.width])) & moves[at]
	}
	return next
}

// ready returns the states of the queue at an index that can read.
func (a *Automaton) ready(words []uint64, at int) (states uint64) {
	for n := a.window; n > 0; at, n = at+a.width, n-1 {
		states |= *raw.Element(words, at)
	}
	return states
}

// wait adds states to the queue at an index.
func (a *Automaton) wait(s *State, at int, next uint64) {
	if *raw.Element(s.words, at+s.latest) = next; uint(a.Gap) >= uint(a.ring) {
		a.linger(s.words[at+a.width:], next)
	}
}

// linger adds states to those that wait through a long or an endless gap.
func (a *Automaton) linger(rows []uint64, next uint64) {
	if a.Digits > 0 {
		rows[0] = a.Count(rows[a.width:], a.width, rows[0], next)
	}
	rows[0] |= next
}
