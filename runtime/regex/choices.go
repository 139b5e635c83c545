package regex

// The backtracker's stack of choices.

import (
	"sync"

	"github.com/matchgen/matchgen/runtime/internal/raw"
)

const (
	// retryWork is about the cycles of coming back to a choice. Each byte read again counts one more.
	retryWork = 16
	// An attempt may spend Machine.Retries of those, and budgetPerByte for each byte that it has reached.
	budgetPerByte = 8
	// When its own room is full, the backtracker moves a batch of choices to a list of up to maxChoices.
	batch, maxChoices = 10, 1 << 16
)

// A choice is something to come back to.
type choice struct {
	pc   int32 // where to go on; or, negated, a capture slot to put back to at; or 0 to fetch older choices
	left int32 // if the choice is the repeat before pc, the bytes that it can give back or the symbols that it can add
	at   int
}

var olderChoices sync.Pool

// choose notes a choice, and returns pc and i.
func (b *backtracker) choose(pc, i int, c choice) (_, _ int) {
	if uint(b.depth) >= uint(len(b.choices)) {
		return b.makeRoom(pc, i, c)
	}
	b.choices[b.depth] = c
	b.depth++
	return pc, i
}

func (b *backtracker) makeRoom(pc, i int, c choice) (_, _ int) {
	if b.older == nil {
		if b.older, _ = olderChoices.Get().(*[]choice); b.older == nil {
			b.older = new([]choice)
		}
	}
	older := raw.Pooled(b.older)
	if len(*older) >= maxChoices {
		return gaveUp, i
	}
	*older = append(*older, b.choices[:batch]...)
	b.choices[0] = choice{}
	b.depth = 1 + copy(b.choices[1:], b.choices[batch:])
	return b.choose(pc, i, c)
}

// commit drops every choice so far, because the match is sure to come from here.
func (b *backtracker) commit() {
	if b.older == nil {
		b.depth, b.soiled = 0, true
	}
}

// forget gives the list of older choices back, and returns pc and i.
func (b *backtracker) forget(pc, i int) (_, _ int) {
	older := raw.Pooled(b.older)
	*older, b.older = (*older)[:0], nil
	olderChoices.Put(older)
	return pc, i
}

func (b *backtracker) budget() int {
	return retryWork*int(b.m.Retries) + budgetPerByte*min(b.reached-b.first, 1<<24)
}

// retry goes back from a path that failed at offset i to the last choice that has another way.
func (b *backtracker) retry(text string, i int, slots []int) (pc, _ int) {
	b.reached = max(b.reached, i)
	for b.depth > 0 {
		b.depth--
		c := &b.choices[b.depth]
		if c.pc < 0 {
			slots[-c.pc] = c.at
			b.work += retryWork / 4
			continue
		}
		if c.pc == 0 {
			older := raw.Pooled(b.older)
			b.depth = copy(b.choices[:], (*older)[len(*older)-batch:])
			*older = (*older)[:len(*older)-batch]
			continue
		}
		if b.work += retryWork + i - c.at; b.work > b.budget() {
			return gaveUp, i
		}
		left := int(c.left)
		if pc, i = int(c.pc), c.at; left == 0 {
			return pc, i
		}
		in := b.last(pc)
		if in.op() == opLazy {
			if width := b.m.widthIn(in.set(), text, i); width == 0 {
				continue
			} else if left == unbounded {
				return b.lazy(text, pc, i+width, left)
			} else {
				return b.lazy(text, pc, i+width, left-1)
			}
		}
		least := i - left
		i = b.giveBack(text, pc, least, i)
		if b.work += (c.at - max(i, least)) / 2; i < least {
			i = least
			continue
		}
		if i > least {
			c.left, c.at = int32(i-least), i
			b.depth++
		}
		return pc, i
	}
	b.work += i - b.first
	return failed, i
}
