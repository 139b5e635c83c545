package lanes

import "math/bits"

// Endless is the gap of states that never stop waiting.
const Endless = -1

// A Counter times a long gap with a binary number for each state, whose digits lie across rows.
// A state stops waiting when its number overflows.
type Counter struct {
	Digits int // 0 for a gap that has a row for each symbol
	Start  int
}

// CounterFor returns the counter for a gap.
func CounterFor(gap int) Counter {
	const short = 6
	if gap <= short {
		return Counter{}
	}
	digits := bits.Len(uint(gap))
	return Counter{digits, int(uint(1)<<digits - 1 - uint(gap))}
}

// Count restarts the numbers of some states and adds one for those that wait. The digits lie so many
// words apart. It returns the states that wait now.
func (c Counter) Count(digits []uint64, stride int, waiting, next uint64) uint64 {
	carry := waiting
	for i := range c.Digits {
		digit := digits[i*stride]
		digits[i*stride], carry = (digit^carry)&^next|next&-uint64(c.Start>>i&1), carry&digit
	}
	return waiting&^carry | next
}
