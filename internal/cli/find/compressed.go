package find

import (
	"errors"
	"math"
	"slices"

	"github.com/matchgen/matchgen/runtime/mpm"
)

// searchPacked answers for a .mpm file without decompressing it, if the block and the flags allow: they
// must ask for overlapping occurrences and no line numbers, or else only whether there is a match.
func (f *finder) searchPacked(in *input) (count uint64, done bool, err error) {
	m, ok := f.plan.Value.(*mpm.Matcher)
	switch text := in.packed; {
	case !ok || text == nil || f.byLine || f.fasta:
		return 0, false, nil
	case f.firstSuffices():
		// With none of Overlapping there may still be an empty match.
		count = m.CountCompressed(text)
		return count, count > 0 || f.overlapping || !f.shape.hasRegexp, nil
	case !f.overlapping:
		return 0, false, nil
	case f.count:
		return m.CountCompressed(text), true, nil
	case f.numbers || f.json:
		return 0, false, nil
	case text.Len() > math.MaxInt:
		return 0, true, errors.New("its text is too long for this machine's offsets")
	}
	var spelling []byte
	for match := range m.OverlappingCompressed(in.packed) {
		spelling = slices.Grow(spelling[:0], match.End-match.Start)[:match.End-match.Start]
		in.packed.ReadAt(spelling, int64(match.Start)) // a match lies inside the text
		f.out.onlyMatch(in.name, 0, spelling)
		if count++; f.out.err() != nil {
			break
		}
	}
	return count, true, f.out.err()
}
