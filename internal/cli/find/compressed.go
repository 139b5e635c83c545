package find

import (
	"bytes"
	"errors"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/matchgen/matchgen/runtime/mpm"
	"github.com/matchgen/matchgen/spec"
)

// searchAnyFormat is search for an input that may be a .mpm file.
func (f *finder) searchAnyFormat(name string, input io.Reader, again io.ReaderAt) (found bool, err error) {
	input, isMPM, err := sniffMPM(input)
	if err != nil {
		return false, err
	} else if !isMPM {
		return f.search(name, input, again)
	}
	text, err := mpm.Decode(input)
	if err != nil {
		return false, err
	}
	if m, ok := f.plan.Value.(*mpm.Matcher); ok {
		if found, done, err := f.searchGrammar(name, m, text); done {
			return found, err
		}
	}
	return f.search(name, text.Reader(), text)
}

// sniffMPM reports whether an input begins as a .mpm file does, and returns a reader of all of it.
// It waits for no byte past the first that differs, so a slow pipe of text is not held up.
func sniffMPM(input io.Reader) (whole io.Reader, isMPM bool, err error) {
	head := make([]byte, 0, len(mpm.Magic))
	for err == nil && len(head) < cap(head) && strings.HasPrefix(mpm.Magic, string(head)) {
		var n int
		n, err = input.Read(head[len(head):cap(head)])
		head = head[:len(head)+n]
	}
	if err == io.EOF {
		return bytes.NewReader(head), string(head) == mpm.Magic, nil
	}
	return io.MultiReader(bytes.NewReader(head), input), string(head) == mpm.Magic, err
}

// searchGrammar answers without decompressing, if the flags allow: they must ask for overlapping
// occurrences and no line numbers, or else only whether there is a match.
func (f *finder) searchGrammar(name string, m *mpm.Matcher, text *mpm.Text) (found, done bool, err error) {
	switch {
	case f.quiet || f.namesOnly:
		// With none of Overlapping there may still be an empty match.
		if found = m.CountCompressed(text) > 0; found && !f.quiet {
			f.out.fileName(name)
		}
		return found, found || f.overlapping || !hasRegexp(f.plan.Block), nil
	case !f.overlapping:
		return false, false, nil
	case f.count:
		count := m.CountCompressed(text)
		f.out.count(name, count, f.json)
		return count > 0, true, nil
	case f.numbers || f.json:
		return false, false, nil
	case text.Len() > math.MaxInt:
		return false, true, errors.New("its text is too long for this machine's offsets")
	}
	var spelling []byte
	for match := range m.OverlappingCompressed(text) {
		spelling = slices.Grow(spelling[:0], match.End-match.Start)[:match.End-match.Start]
		text.ReadAt(spelling, int64(match.Start)) // a match lies inside the text
		f.out.onlyMatch(name, 0, spelling)
		// An empty write reports an earlier one's failure.
		if _, err := f.out.Write(nil); err != nil {
			return true, true, err
		}
		found = true
	}
	return found, true, nil
}

func hasRegexp(block spec.Block) bool {
	p, ok := block.(*spec.Pattern)
	return ok && slices.ContainsFunc(p.Entries, func(e spec.Entry) bool { return e.Items[0].Regexp != nil })
}
