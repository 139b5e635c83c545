package find

// The search of -lines. One call for each line would cost more than the search itself, so the matcher
// skims many lines at once, and only a line in doubt is searched by itself. That is sound because an
// occurrence in a line is one in the text around it too; see confineToLines.

import (
	"bytes"
	"fmt"
	"io"
	"slices"

	"github.com/matchgen/matchgen/runtime"
)

const (
	// chunkSize keeps the text in cache between the read and the search.
	chunkSize = 128 << 10
	// Skimming stops after maxRepeats further matches in a line that is dealt with, because it visits
	// every match. It starts again after maxMisses lines in a row with none.
	maxRepeats, maxMisses = 8, 4
)

var lineBreak = []byte("\n")

// A lineSearch is one pass over an input, line by line.
type lineSearch struct {
	*finder
	in       *input
	selected uint64 // lines or matches so far

	text    []byte // whole lines
	offset  int64  // of text in the input
	at      int    // the lines of text before it are dealt with
	number  int    // of the line at at, if numbers are printed
	withLFs []byte // memory for a copy of text
}

// searchLines returns how many lines or matches it selected.
func (f *finder) searchLines(in *input) (count uint64, err error) {
	s := &lineSearch{finder: f, in: in, number: 1}
	held := f.buffer[:0] // the start of a line
	defer func() { f.buffer = held }()
	for err == nil && !s.finished() {
		if len(held) > int(f.limit) {
			return s.selected, fmt.Errorf("the line at byte %d is longer than %v; raise -limit",
				in.skipped+s.offset, f.limit)
		}
		if err := f.beforeRead(in); err != nil {
			return s.selected, err
		}
		if cap(held)-len(held) < chunkSize {
			held = slices.Grow(held, max(2*chunkSize, len(held)))
		}
		fresh := held[len(held):][:chunkSize]
		var n int
		n, err = in.Read(fresh)
		fresh, held = fresh[:n], held[:len(held)+n]
		whole := len(held)
		if err != io.EOF {
			if !bytes.Contains(fresh, lineBreak) {
				continue
			}
			whole = bytes.LastIndexByte(held, '\n') + 1
		}
		s.chunk(held[:whole])
		held = held[:copy(held, held[whole:])]
	}
	if err == io.EOF || s.finished() {
		err = nil
	}
	return s.selected, err
}

func (s *lineSearch) finished() bool { return s.selected > 0 && s.firstSuffices() }

func (s *lineSearch) more() bool { return s.at < len(s.text) && !s.finished() }

// chunk deals with whole lines. Only the last of the input may lack its line break.
func (s *lineSearch) chunk(text []byte) {
	s.text, s.at = text, 0
	skimmed := text
	if s.shape.endAnchor && bytes.IndexByte(text, '\r') >= 0 {
		s.withLFs = crlfToLFs(append(s.withLFs[:0], text...))
		skimmed = s.withLFs
	}
	for s.more() {
		if !s.shape.anchored {
			s.skim(skimmed)
		}
		for misses := 0; misses < maxMisses && s.more(); misses++ {
			if s.line(-1, -1) {
				misses = -1
			}
		}
	}
	s.offset += int64(len(text))
}

// crlfToLFs turns the CR of each CRLF into an LF, so that $ matches before it and offsets stay.
func crlfToLFs(text []byte) []byte {
	for rest := text; ; {
		i := bytes.IndexByte(rest, '\r')
		if i < 0 || i+1 == len(rest) {
			return text
		}
		if rest[i+1] == '\n' {
			rest[i] = '\n'
		}
		rest = rest[i+1:]
	}
}

// skim searches the remaining lines at once, until they end or turn out to be crowded with matches.
func (s *lineSearch) skim(text []byte) {
	base, repeats := s.at, 0
	visit := func(m runtime.Match) bool {
		start, end := base+m.Start, base+m.End
		// A match can hide others in every line that it touches, and an empty one just after it.
		first, last := start, end
		if s.shape.inexact { // these come for every end, and hide nothing
			first, last = end-1, end-1
		}
		if last < s.at {
			repeats++
			return repeats < maxRepeats
		}
		if repeats = 0; first > s.at {
			s.pass(s.at + bytes.LastIndexByte(s.text[s.at:first], '\n') + 1)
		}
		for s.at <= last && s.more() {
			s.line(start, end)
		}
		return s.more()
	}
	if s.shape.inexact {
		s.plan.Matcher.Overlapping(text[base:])(visit)
	} else {
		s.plan.Matcher.All(text[base:])(visit)
	}
	if repeats < maxRepeats && s.more() {
		s.pass(len(text))
	}
}

// nextLine returns the line at at with its line break, and its length without.
func (s *lineSearch) nextLine() (line []byte, length int) {
	line = s.text[s.at:]
	if end := bytes.IndexByte(line, '\n'); end >= 0 {
		line = line[:end+1]
	}
	return line, len(withoutBreak(line))
}

func withoutBreak(line []byte) []byte {
	switch n := len(line); {
	case n == 0 || line[n-1] != '\n':
		return line
	case n > 1 && line[n-2] == '\r':
		return line[:n-2]
	default:
		return line[:n-1]
	}
}

// line deals with the next line, and reports whether it has a match. An occurrence is known at [start, end).
func (s *lineSearch) line(start, end int) (matches bool) {
	line, length := s.nextLine()
	if s.byMatch() {
		matches = s.selectMatches(line[:length])
	} else {
		matches = s.at <= start && end <= s.at+length || s.plan.Matcher.Contains(line[:length])
		if matches != s.invert {
			s.selectLine(line, length)
		}
	}
	s.at, s.number = s.at+len(line), s.number+1
	return matches
}

// pass deals with the lines up to an offset, which have no match.
func (s *lineSearch) pass(to int) {
	lines := s.text[s.at:to]
	switch {
	case len(lines) == 0:
	case !s.invert:
		if s.numbers || s.json {
			s.number += bytes.Count(lines, lineBreak)
		}
	case s.count || s.firstSuffices() || !s.out.names && !s.numbers:
		s.selected += uint64(bytes.Count(lines[:len(lines)-1], lineBreak)) + 1
		if !s.count && !s.firstSuffices() {
			s.out.finishLine(lines)
		}
	default:
		for s.at < to {
			line, length := s.nextLine()
			s.selectLine(line, length)
			s.at, s.number = s.at+len(line), s.number+1
		}
	}
	s.at = to
}

func (s *lineSearch) selectLine(line []byte, length int) {
	if s.selected++; s.count || s.firstSuffices() {
		return
	}
	s.out.prefix(s.in.name, s.number)
	printed := 0
	if s.out.color && !s.invert {
		for m := range s.plan.Matcher.All(line[:length]) {
			s.out.Write(line[printed:m.Start])
			s.out.paint(matchColor, line[m.Start:m.End])
			printed = m.End
		}
	}
	s.out.finishLine(line[printed:])
}

func (s *lineSearch) selectMatches(line []byte) (found bool) {
	s.matches(line, func(m runtime.Match) bool {
		if s.selected, found = s.selected+1, true; !s.count && !s.firstSuffices() {
			s.printMatch(s.in, s.number, s.offset+int64(s.at), m, line[m.Start:m.End])
		}
		return !s.firstSuffices()
	})
	return found
}
