package inexact

import "slices"

// maxHashed is how many places of a piece fit a key.
const maxHashed = 8

// A Piece is the places of an entry from From to the next piece. The first Size of them can be hashed.
type Piece struct{ From, Size int }

// Cut appends one more piece of an entry than its bound, or none if it has too few solid places, which
// are those with one class. The generator needs them to choose PieceLengths.
//
// A swap across a cut counts for the piece after it, and so may change the last place of the one before.
func Cut(pieces []Piece, solid []bool, bound int, swaps bool) []Piece {
	apart, length := 0, len(solid)
	if swaps {
		apart = 1
	}
	if slices.Contains(solid, false) || length < (bound+1)*(1+apart) {
		return cutAroundWildcards(pieces, solid, bound, apart)
	}
	// An odd piece out has no neighbour to confirm it, so it is the longest.
	paired := pieceStart(bound, length, bound)
	if bound%2 == 0 && paired > bound*(3+apart) && length-paired < maxHashed {
		paired--
	}
	for i := range bound {
		from := pieceStart(i, paired, bound-1)
		pieces = append(pieces, Piece{from, min(pieceStart(i+1, paired, bound-1)-from-apart, maxHashed)})
	}
	return append(pieces, Piece{paired, min(length-paired, maxHashed)})
}

// cutAroundWildcards finds the longest runs of solid places that there are enough of.
func cutAroundWildcards(pieces []Piece, solid []bool, bound, apart int) []Piece {
	for size := maxHashed; size > 0; size-- {
		found := pieces
		for place, run := 0, 0; place < len(solid); place++ {
			if run++; !solid[place] {
				run = 0
			}
			if run == size {
				found, place, run = append(found, Piece{place + 1 - size, size}), place+apart, 0
			}
			if len(found) > len(pieces)+bound {
				return found
			}
		}
	}
	return pieces
}

// pieceStart returns where a piece begins, when an entry is cut evenly into one more than its bound.
func pieceStart(piece, length, bound int) int { return int(uint32(piece*length) / uint32(bound+1)) }
