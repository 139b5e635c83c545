package find

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"regexp/syntax"
	"slices"
	"strings"

	"github.com/matchgen/matchgen/runtime"
	"github.com/matchgen/matchgen/spec"
)

// A search is one pass over an input. It stands between the input and the scanner, to keep the
// text around matches and to print what is decided before a read can block.
type search struct {
	*finder
	name    string
	input   io.Reader
	isPipe  bool
	text    window
	lines   *lineWriter // nil unless lines are printed or counted
	matches uint64

	// A scanner holds back its last few bytes. So where no match spans lines, a pipe that pauses at a
	// line break is taken to end there, and a new scanner takes the next piece.
	scanner *runtime.Scanner
	piece   int // where the scanner's text starts
	paused  bool
}

// search prints the matches in an input. Unless again is nil, it reads the same text at any offset.
func (f *finder) search(name string, input io.Reader, again io.ReaderAt) (found bool, err error) {
	s := &search{finder: f, name: name, input: input, isPipe: again == nil}
	s.text.numbered = f.numbers || f.json
	if !f.only && !f.json && !f.overlapping && !f.quiet && !f.namesOnly {
		s.lines = &lineWriter{text: &s.text, name: name, head: lineHead{file: again}}
		if !f.count {
			s.lines.out = &f.out
		}
		defer s.lines.head.close()
	}
	for more := true; more && err == nil; more = s.paused {
		if !s.scanPiece() {
			if !f.quiet {
				f.out.fileName(name)
			}
			return true, nil
		}
		if err = s.scanner.Err(); errors.Is(err, runtime.ErrTooLong) {
			err = fmt.Errorf("a match that may start at byte %d is still undecided after the limit of 64 MiB", s.piece+s.scanner.Decided())
		}
	}
	count := s.matches
	if s.lines != nil {
		count = s.lines.finish()
	}
	if f.count && !f.quiet && !f.namesOnly && err == nil {
		f.out.count(name, count, f.json)
	}
	return s.matches > 0, err
}

// scanPiece reports false if it met a match, and one is all that the flags ask for.
func (s *search) scanPiece() bool {
	s.piece, s.paused = s.text.end(), false
	if s.scanner = s.plan.Matcher.Scanner(s); s.overlapping {
		s.scanner = s.plan.Matcher.OverlappingScanner(s)
	}
	for s.scanner.Scan() {
		m := s.scanner.Match()
		m.Start, m.End = m.Start+s.piece, m.End+s.piece
		if m.Start == s.text.end() && !s.text.midLine {
			continue // an empty match where no line has begun
		}
		switch s.matches++; {
		case s.quiet || s.namesOnly:
			return false
		case s.lines != nil:
			s.lines.match(m.Start, m.End)
		case s.count:
		case s.json:
			s.out.jsonMatch(s.name, s.text.lineAt(m.Start), m, s.plan.Matcher.Name(m.Pattern), s.scanner.Bytes())
		case m.Start < m.End:
			s.out.onlyMatch(s.name, s.text.lineAt(m.Start), s.scanner.Bytes())
		}
	}
	return true
}

// Read gives the scanner more of the input.
func (s *search) Read(p []byte) (int, error) {
	decided := s.piece + s.scanner.Decided()
	if s.lines != nil {
		decided = min(decided, s.lines.catchUp(decided))
	}
	s.text.discard(decided)
	if s.isPipe {
		if err := s.out.Flush(); err != nil {
			return 0, err
		}
	}
	n, err := s.input.Read(p)
	s.text.append(p[:n])
	if s.paused = s.isPipe && s.linewise && err == nil && n < len(p) && bytes.HasSuffix(p[:n], []byte("\n")); s.paused {
		err = io.EOF
	}
	return n, err
}

// staysInLines reports whether a block finds the same matches in each line by itself as in the whole text.
func staysInLines(block spec.Block) bool {
	switch b := block.(type) {
	case *spec.Pattern:
		if b.Any != "" || b.Distance != spec.NoDistance || b.Delta != spec.Unlimited || b.Gamma != spec.Unlimited || b.Sequence {
			return false
		}
		return !slices.ContainsFunc(b.Entries, func(e spec.Entry) bool {
			if re := e.Items[0].Regexp; re != nil {
				return len(e.Items) > 1 || seesPastLine(re)
			}
			return len(e.Items) > 1 || strings.Contains(e.Items[0].Text, "\n")
		})
	case *spec.Grammar:
		return !slices.ContainsFunc(b.Productions, func(p spec.Production) bool {
			return slices.ContainsFunc(p.Terminals, hasLineBreak)
		})
	}
	return false
}

func seesPastLine(re *syntax.Regexp) bool {
	switch re.Op {
	case syntax.OpAnyChar, syntax.OpBeginText, syntax.OpEndText:
		return true
	case syntax.OpLiteral:
		return slices.Contains(re.Rune, '\n')
	case syntax.OpCharClass:
		return hasLineBreak(re.Rune)
	}
	return slices.ContainsFunc(re.Sub, seesPastLine)
}

func hasLineBreak(class spec.Class) bool {
	i, isBound := slices.BinarySearch(class, '\n')
	return isBound || i%2 == 1
}
