package find

import (
	"bytes"
	"errors"
	"fmt"
	"io"

	"github.com/matchgen/matchgen/runtime"
)

// A streamSearch is one pass over an input as one text. It stands between the input and the scanner,
// to keep the text around matches and to print what is decided before a read can block.
type streamSearch struct {
	*finder
	in       *input
	text     window
	lines    *lineWriter // nil unless lines are printed or counted
	selected uint64      // matches so far

	// The text goes to one scanner after another, in pieces that end at line breaks. A piece ends where
	// a pipe pauses, if no match spans lines, since a scanner holds back its last few bytes. It also ends
	// where an undecided match passes the limit, so that the rest is still searched.
	scanner    *runtime.Scanner
	piece      int // where the scanner's text starts
	pieceEnded bool
	gaveUp     error // for the first match that passed the limit
}

// searchStream returns how many lines or matches it selected.
func (f *finder) searchStream(in *input) (count uint64, err error) {
	s := &streamSearch{finder: f, in: in}
	s.text.numbered = f.numbers || f.json
	if !f.byMatch() && !f.firstSuffices() {
		s.lines = &lineWriter{text: &s.text, name: in.name, head: lineHead{file: in.again}}
		if !f.count {
			s.lines.out = &f.out
		}
		defer s.lines.head.close()
	}
	for more := true; more && err == nil; more = s.pieceEnded {
		if !s.scanPiece() {
			return 1, nil
		}
		if err = s.scanner.Err(); errors.Is(err, runtime.ErrTooLong) {
			err = s.tooLong("the search stopped there")
		} else if stuck, ok := errors.AsType[*runtime.TokenError](err); ok {
			err = fmt.Errorf("the block is anchored, and no entry matches at line %d, column %d",
				stuck.Line, stuck.Column)
		}
	}
	if count = s.selected; s.lines != nil {
		count = s.lines.finish()
	}
	if err == nil {
		err = s.gaveUp
	}
	return count, err
}

// newScanner scans for the matches of the kind that the flags ask for.
func (f *finder) newScanner(r io.Reader) (s *runtime.Scanner) {
	switch m := f.plan.Matcher; {
	case f.each:
		s = m.EachScanner(r)
	case f.overlapping:
		s = m.OverlappingScanner(r)
	default:
		s = m.Scanner(r)
	}
	s.SetLimit(int(f.limit))
	return s
}

// scanPiece reports false if it met a match, and one is all that the flags ask for.
func (s *streamSearch) scanPiece() bool {
	s.piece, s.pieceEnded = s.text.end(), false
	if s.scanner = s.newScanner(s); s.mayGiveUp() {
		s.scanner.SetLimit(int(s.limit) + maxHeldLine) // room to reach a line break
	}
	for s.scanner.Scan() {
		m := s.scanner.Match()
		m.Start, m.End = m.Start+s.piece, m.End+s.piece
		if m.Start == s.text.end() && !s.text.midLine {
			continue // an empty match where no line has begun
		}
		if s.notes.onTerminal && bytes.Contains(s.scanner.Bytes(), lineBreak) {
			s.notes.sawSpan = true
		}
		switch s.selected++; {
		case s.firstSuffices():
			return false
		case s.lines != nil:
			s.lines.match(m.Start, m.End)
		case !s.count:
			s.printMatch(s.in, s.text.lineAt(m.Start), 0, m, s.scanner.Bytes())
		}
	}
	return true
}

// mayGiveUp reports whether the block can have a match to give up on, and finds nothing false in a text cut short.
func (s *streamSearch) mayGiveUp() bool {
	return s.plan.Matcher.Reach == 0 && !s.shape.asserts && !s.shape.anchored
}

func (s *streamSearch) tooLong(outcome string) error {
	return fmt.Errorf("a match that may start at byte %d is still undecided after %v, so %s; "+
		"raise -limit, or use -lines",
		s.in.skipped+int64(s.piece+s.scanner.Decided()), s.limit, outcome)
}

// Read gives the scanner more of the input.
func (s *streamSearch) Read(p []byte) (int, error) {
	decided := s.piece + s.scanner.Decided()
	overLimit := s.text.end()-decided > int(s.limit) && s.mayGiveUp()
	if s.lines != nil {
		decided = min(decided, s.lines.catchUp(decided))
	}
	s.text.discard(decided)
	if err := s.beforeRead(s.in); err != nil {
		return 0, err
	}
	n, err := s.in.Read(p)
	switch {
	case err != nil:
	case s.in.again == nil && s.shape.staysInLines() && n < len(p) && bytes.HasSuffix(p[:n], lineBreak):
		s.pieceEnded = true
	case overLimit && bytes.Contains(p[:n], lineBreak):
		line, rest, _ := bytes.Cut(p[:n], lineBreak)
		s.in.unread(bytes.Clone(rest))
		if n, s.pieceEnded = len(line)+1, true; s.gaveUp == nil {
			s.gaveUp = s.tooLong("the search went on without it")
		}
	}
	if s.text.append(p[:n]); s.pieceEnded {
		err = io.EOF
	}
	return n, err
}

// beforeRead shows what has been found if the read may block, and returns any error of the output.
func (f *finder) beforeRead(in *input) error {
	if in.again == nil {
		return f.out.Flush()
	}
	return f.out.err()
}
