package kernel

import "github.com/matchgen/matchgen/runtime/internal/raw"

const (
	sliceBytes = 256
	// runUp is how far before its slice a walk starts, to fall into step with the true walk.
	runUp      = 16
	roundBytes = 4 * sliceBytes
	// QuietBytes is how far a walk should go alone, with nothing to report, before it calls Skip.
	QuietBytes = 2 * roundBytes
)

// A Walk is a dense automaton whose states are byte offsets into Rows, the special ones lowest.
type Walk struct {
	Rows, Classes string // Classes maps a byte to its column
	Pitch         int    // if not 0, a cell is one byte, and Rows holds a column in every so many
	Start         int    // a state from which the automaton searches
	LastSpecial   int
	Wide          bool // bytes above ASCII need decoding, which Skip leaves to the caller
	alone         int  // the last answer of Skip
}

// Skip advances the walk from offset i towards limit for as long as it meets no special state.
// It also returns how far the caller should then go alone, which grows while skipping fails.
//
// One walk waits for a load at every byte, so Skip runs four, on neighbouring slices. Three of them
// guess their first state by a short run-up, and a round counts only if each guess proves right.
func (w *Walk) Skip(text string, i, limit, state int) (newI, newState, alone int) {
	if w.Pitch == 0 {
		newI, newState = rounds[uint32](w, text, i, limit, state)
	} else {
		newI, newState = rounds[uint8](w, text, i, limit, state)
	}
	if w.alone = min(2*max(w.alone, roundBytes), 128*roundBytes); newI-i >= roundBytes {
		w.alone = roundBytes
	}
	return newI, newState, w.alone
}

// A Cell is the type of a state in a dense table. A loop that is generic over it is compiled once for each.
type Cell interface{ uint8 | uint32 }

// Step returns the next state of a dense automaton. A byte needs the pitch of [Walk].
func Step[C Cell](rows string, pitch, class, state int) int {
	if ^C(0) == 0xFF {
		return int(raw.Cell8(rows, pitch*class, state))
	}
	return int(raw.Cell32(rows, 4*class, state))
}

func rounds[C Cell](w *Walk, text string, i, limit, state int) (newI, newState int) {
	rows, classes, pitch, special := w.Rows, w.Classes, w.Pitch, w.LastSpecial
	step := func(s, at int) int { return Step[C](rows, pitch, int(raw.U8(classes, int(raw.U8(text, at)))), s) }
	for ; i+roundBytes <= limit && !(w.Wide && hasHighByte(text[i:i+roundBytes])); i += roundBytes {
		s0, s1, s2, s3 := state, w.Start, w.Start, w.Start
		for j := i - runUp; j < i; j++ {
			s1, s2, s3 = step(s1, j+sliceBytes), step(s2, j+2*sliceBytes), step(s3, j+3*sliceBytes)
		}
		guesses := [3]int{s1, s2, s3}
		for j := i; j < i+sliceBytes; j++ {
			s0, s1, s2, s3 = step(s0, j), step(s1, j+sliceBytes), step(s2, j+2*sliceBytes), step(s3, j+3*sliceBytes)
			if s0 <= special || s1 <= special || s2 <= special || s3 <= special {
				return i, state
			}
		}
		if guesses != [3]int{s0, s1, s2} {
			return i + sliceBytes, s0
		}
		state = s3
	}
	return i, state
}

func hasHighByte(round string) bool {
	var all uint64
	for i := 0; i < len(round); i += 32 {
		all |= raw.U64(round, i) | raw.U64(round, i+8) | raw.U64(round, i+16) | raw.U64(round, i+24)
	}
	return all&highs != 0
}
