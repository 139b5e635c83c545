package runtime

import (
	"bytes"
	"slices"
	"strconv"
)

// A TokenError ends the scan of an anchored block where nothing, or only the empty string, matches.
type TokenError struct {
	Offset       int // in the stream
	Line, Column int // from 1; a line ends with \n, and columns are bytes
}

func (e *TokenError) Error() string {
	return "matchgen: no token matches at offset " + strconv.Itoa(e.Offset) +
		", line " + strconv.Itoa(e.Line) + ", column " + strconv.Itoa(e.Column)
}

// tokenizer is what the engine of an anchored block adds.
type tokenizer interface {
	// Tokens stores the first n matches of All if last is set, and else of AllSettled, until the batch is
	// full. Stuck says that no token starts at resume. The note, at first zero, is the engine's own: it
	// lasts until the call from resume, and saves reading a long token again.
	Tokens(batch []Match, text string, at int, last bool, note *[2]int) (n, resume int, stuck bool)
}

// A lineCount describes the text that a scanner has dropped.
type lineCount struct {
	breaks int
	start  int // of the last line, in the stream
}

// add counts text that lies at an offset of the stream.
func (c *lineCount) add(text []byte, offset int) {
	if last := bytes.LastIndexByte(text, '\n'); last >= 0 {
		c.breaks, c.start = c.breaks+bytes.Count(text, []byte{'\n'}), offset+last+1
	}
}

// tokensIn collects the tokens that no later text can change, and ends the scan where none starts.
func (s *Scanner) tokensIn(w window) {
	const leastRoom = 64
	p, room := &s.progress, max(leastRoom, cap(s.found))
	if p.cut { // batches grow only as they fill, so a short text or a long token takes a small one
		room *= 2
	}
	room = min(room, w.most)
	batch := slices.Grow(s.found, room)[:room]
	n, resume, stuck := s.tokenizer.Tokens(batch, w.text, p.at, w.last, &s.note)
	s.found, p.at, p.cut = batch[:n], resume, n == room
	if stuck {
		lines, offset := s.lines, s.offset+resume
		lines.add(s.buffer[:resume], s.offset)
		s.err = &TokenError{Offset: offset, Line: lines.breaks + 1, Column: offset - lines.start + 1}
	}
}
