package lanes

import (
	"math/bits"

	"github.com/matchgen/matchgen/runtime/internal/raw"
)

// runPlain is the twin in plain Go of the kernels behind [Automaton.Run].
func (a *Automaton) runPlain(s *State, lanes, levels int, classes []uint16, watching bool) (read int, hits uint64) {
	p := stepper{Automaton: a, words: s.words, levels: levels, stride: a.width, tiered: a.Tiers > 1}
	p.lasting, p.older = uint(a.Gap) >= uint(a.ring), (a.ring-1)*a.width
	if p.lasting {
		p.older = a.width
	}
	p.literal = a.Costs == Edits && a.Gap|a.jumpWords == 0
	for i, class := range classes {
		if class == NoClass {
			continue
		}
		if s.latest -= a.width; s.latest < 0 {
			s.latest += a.ring * a.width
		}
		p.latest, p.class, hits = s.latest, int(class)*a.classWords, 0
		for lane := 0; lane < lanes && !p.tiered; lane++ {
			seen := p.step(lane, 0)
			hits |= (seen | -seen) >> 63 << (lane & 63)
		}
		for lane := 0; lane < lanes && p.tiered; lane += a.width {
			hits |= p.stepTiers(lane, min(a.Lanes, lane+a.width))
		}
		if hits != 0 && watching {
			return i + 1, hits
		}
	}
	return len(classes), 0
}

// A stepper lets a state read one class.
type stepper struct {
	*Automaton
	words           []uint64
	levels          int
	stride          int // words from one row to the next
	class           int // in the table
	latest, older   int // in a queue, the last symbol's row and the last that may hold states
	tiered, lasting bool
	literal         bool // it has edits, and no gap or jump

	// The states that the last level of some steps had or has gained, and those that it has read.
	alive, read uint64
}

// stepTiers steps the lanes of a column, and returns a bit for each that comes to a watched state.
func (p *stepper) stepTiers(from, to int) (hits uint64) {
	notes := p.words[p.homes[from]:]
	tier := int(max(0, int64(notes[lowestNote])))
	if notes[lowestNote]++; tier >= p.Tiers {
		return 0
	}
	for lane := from; lane < to; lane++ {
		head := p.head(lane, 0, 0)
		seeds := *p.row(head, seedRow)
		if tier > 0 {
			seeds = 0
		}
		for range p.levels {
			*p.row(head, carryRow), *p.row(head, spareRow), head = seeds, 0, head+headRows*p.stride
		}
	}
	for more := true; more; more = tier < p.Tiers && (tier < int(notes[topNote]) || p.read != 0) {
		p.alive, p.read, hits = 0, 0, 0
		for lane := from; lane < to; lane++ {
			seen := p.step(lane, tier)
			hits |= (seen | -seen) >> 63 << (lane & 63)
		}
		tier++
	}
	if notes[topNote] = uint64(tier); p.alive == 0 {
		notes[topNote]--
	}
	if tier < p.Tiers {
		return 0
	}
	return hits
}

// step steps a tier of a lane, and returns the watched states that it gains.
func (p *stepper) step(lane, tier int) (seen uint64) {
	first, home := p.firsts[lane], p.homes[lane]
	reads, moves := p.table[p.class+first.reads+tier*p.tierTable/8:], p.moves[first.moves+tier*p.tierMoves/8:]
	head, queue, match := home+p.stride, home+p.headWords+tier*p.tierWords, reads[0]
	var cheaper, edited, old, read, next uint64
	if p.literal {
		words, stride, steps := p.words, p.stride, moves[0]
		for end := queue + p.levels*stride; queue < end; head, queue = head+headRows*stride, queue+stride {
			if old = *raw.Element(words, queue); p.tiered {
				carry := raw.Element(words, head+carryRow*stride)
				read = old&match | edited
				next, *carry = *carry|cheaper, read&steps
			} else {
				old |= *raw.Element(words, head+seedRow*stride)
				next = (old&match|edited)&steps<<1 | cheaper
			}
			*raw.Element(words, queue), cheaper, edited = next, old, old|next
			seen |= next & *raw.Element(words, head+watchRow*stride)
		}
		p.alive, p.read = p.alive|edited, p.read|read
		return seen
	}
	for level := range p.levels {
		if old = p.ready(queue); !p.tiered {
			old |= *p.row(head, seedRow)
		}
		switch read = old&match | edited; {
		case p.Costs < Swaps:
		case p.Costs == Grades:
			*p.row(head, spareRow) = old
			for grade := min(level, p.ClassRows-1); grade > 0; grade-- {
				read |= *p.row(head, spareRow-grade*headRows) & *raw.Element(reads, grade*p.stride)
			}
		case p.Costs == Ceilings:
			read = old & reads[level*p.stride]
		case level > 0:
			halves := queue + p.queueWords
			read |= p.ready(halves) & reads[p.stride]
			p.wait(halves, p.handOn(p.row(head, spareRow), p.follow(moves, cheaper))&match)
		}
		next = p.handOn(p.row(head, carryRow), p.follow(moves, read))
		if p.Costs == Replacements {
			edited = old
		} else if p.Costs <= Swaps {
			next |= cheaper
			cheaper, edited = old, old|next
		}
		p.wait(queue, next)
		seen, head, queue = seen|next&*p.row(head, watchRow), head+headRows*p.stride, queue+p.levelWords
	}
	p.alive, p.read = p.alive|old|next, p.read|read
	return seen
}

// row returns the word that is so many rows after an index.
func (p *stepper) row(at, n int) *uint64 { return raw.Element(p.words, at+n*p.stride) }

// handOn returns the states that a tier gains: its own successors, or those of the tier before.
func (p *stepper) handOn(carry *uint64, next uint64) uint64 {
	if p.tiered {
		next, *carry = *carry, next
	}
	return next
}

// ready returns the states of the queue at an index that can read.
func (p *stepper) ready(queue int) (states uint64) {
	for at := queue + p.older; at >= queue; at -= p.stride {
		states |= *raw.Element(p.words, at)
	}
	return states
}

// wait adds states to the queue at an index.
func (p *stepper) wait(queue int, next uint64) {
	if p.words[queue+p.latest] = next; p.lasting {
		p.linger(queue, next)
	}
}

// linger adds states to those of a queue that wait through a long or an endless gap.
func (p *stepper) linger(queue int, next uint64) {
	waiting := p.row(queue, 1)
	if p.Digits > 0 {
		*waiting = p.Count(p.words[queue+2*p.stride:], p.stride, *waiting, next)
	}
	*waiting |= next
}

func (a *Automaton) follow(moves []uint64, read uint64) uint64 {
	next := read & moves[0] << (a.stepBits & 1)
	for at := a.width; at < a.jumpWords; at += 3 * a.width {
		next |= bits.RotateLeft64(read, int(moves[at+a.width])) & moves[at]
	}
	return next
}
