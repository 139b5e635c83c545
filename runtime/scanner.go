package runtime

import (
	"errors"
	"io"
	"sync"
	"unicode/utf8"

	"github.com/matchgen/matchgen/runtime/internal/raw"
	"github.com/matchgen/matchgen/runtime/internal/symbol"
)

// ErrTooLong ends a scan that would have to hold more than its limit for one undecided match.
var ErrTooLong = errors.New("matchgen: an undecided match is longer than the scanner's limit; see Scanner.SetLimit")

var (
	errBadReadCount   = errors.New("matchgen: the reader returned an impossible count")
	errOffsetOverflow = errors.New("matchgen: the stream is longer than an int can count")
)

const (
	defaultLimit = 64 << 20
	// readSize keeps the text in cache between the read and the search.
	readSize = 64 << 10
	// cacheLine is the alignment of each read's target, at which copying is fastest.
	cacheLine = 64
	// eagerSize is the most held text that is searched again after every read. Past it a search
	// waits for the text to grow by a quarter, so that short reads do not make a scan quadratic.
	eagerSize     = 4 << 10
	maxEmptyReads = 100
	// Matches wait in batches that take about as much memory as the text. Smaller ones could make a
	// scan quadratic, since a search may have to read the text again for each.
	leastBatch, bytesPerMatch = 4096, 32
)

// A Scanner reports the matches in a stream, as bufio.Scanner reports lines. It holds only the text
// that undecided matches need, and its answers do not depend on how reads fall.
type Scanner struct {
	matcher     *Matcher
	reader      io.Reader
	overlapping bool
	limit       int
	// each is the search of an EachScanner. As a value, it is linked only by programs that make one.
	each func(found []Match, w window, offset int, p *progress) []Match

	tokenizer tokenizer // the engine of an anchored block
	note      [2]int    // that engine's, from one search to the next
	lines     lineCount // kept only for an anchored block

	memory   *memory // nil before the first read and after the last match
	buffer   []byte  // a part of memory.text
	offset   int     // of the buffer in the stream
	progress progress
	found    []Match // in offsets of the buffer
	next     int     // found[next-1] is the current match
	err      error   // io.EOF at a clean end
}

// memory is what a finished scanner leaves to the next, since making it costs more than a short scan.
type memory struct {
	text  []byte
	found []Match
}

var memories sync.Pool

// Scanner returns a scanner over the matches of [Matcher.All] in what r gives.
// For an anchored block, text that is no token ends the scan with a [*TokenError].
func (m *Matcher) Scanner(r io.Reader) *Scanner {
	tokenizer, _ := m.Engine.(tokenizer)
	return &Scanner{matcher: m, reader: r, limit: defaultLimit, progress: noProgress, tokenizer: tokenizer}
}

// OverlappingScanner returns a scanner over the matches of [Matcher.Overlapping] in what r gives.
func (m *Matcher) OverlappingScanner(r io.Reader) *Scanner {
	s := m.Scanner(r)
	s.overlapping = true
	return s
}

// SetLimit sets how many bytes the scanner may hold for one undecided match. The default is 64 MiB.
func (s *Scanner) SetLimit(bytes int) { s.limit = max(0, bytes) }

// Scan advances to the next match. It returns false at the end of the stream or on an error,
// after the matches that the text before the error decides.
func (s *Scanner) Scan() bool {
	if s.next == len(s.found) {
		return s.scanBatch()
	}
	s.next++
	return true
}

// scanBatch is Scan when no match is waiting. It is apart so that Scan is inlined.
func (s *Scanner) scanBatch() bool {
	for s.next == len(s.found) {
		if s.found, s.next = s.found[:0], 0; s.progress.cut {
			s.search()
			continue
		}
		if s.err != nil {
			s.release()
			return false
		}
		s.discard()
		s.fill()
		s.search()
	}
	s.next++
	return true
}

// Match returns the current match, with offsets from the start of the stream.
func (s *Scanner) Match() Match {
	if s.next == 0 {
		return Match{}
	}
	m := s.found[s.next-1]
	m.Start += s.offset
	m.End += s.offset
	return m
}

// Bytes returns the text of the current match. The next call to Scan may overwrite it.
func (s *Scanner) Bytes() []byte {
	if s.next == 0 {
		return nil
	}
	m := s.found[s.next-1]
	return s.buffer[m.Start:m.End:m.End]
}

// Decided returns an offset in the stream before which no later match starts, so that a filter
// knows what text it can pass on. The reader may call it from Read.
func (s *Scanner) Decided() int {
	at := s.progress.at
	for _, m := range s.found[s.next:] {
		at = min(at, m.Start)
	}
	return s.offset + at
}

// Err returns the error that ended the scan, or nil at the end of the stream.
func (s *Scanner) Err() error {
	if s.err == io.EOF {
		return nil
	}
	return s.err
}

// discard drops the text that no match needs, except for one symbol as context.
func (s *Scanner) discard() {
	if n := s.progress.at - utf8.UTFMax; n > 0 {
		if s.tokenizer != nil {
			s.lines.add(s.buffer[:n], s.offset)
		}
		s.buffer = s.buffer[n:]
		s.offset += n
		s.progress = progress{at: s.progress.at - n, done: max(-1, s.progress.done-n)}
	}
}

// reserve makes room for size more bytes after the buffer.
func (s *Scanner) reserve(size int) {
	if s.memory == nil {
		if s.memory, _ = memories.Get().(*memory); s.memory == nil {
			s.memory = new(memory)
		}
		s.found = s.memory.found
	}
	if len(s.buffer)+size <= cap(s.buffer) {
		return
	}
	start := -len(s.buffer) & (cacheLine - 1)
	if need := start + len(s.buffer) + size; need > len(s.memory.text) {
		s.memory.text = make([]byte, need+size/4)
	}
	s.buffer = append(s.memory.text[start:start], s.buffer...)
}

func (s *Scanner) release() {
	if m := s.memory; m != nil && len(m.text) <= 2*readSize && cap(s.found) <= readSize {
		m.found = s.found
		memories.Put(m)
	}
	s.memory, s.buffer, s.found = nil, nil, nil
}

// fill reads until there is enough new text to be worth a search, or an error.
func (s *Scanner) fill() {
	held := len(s.buffer) - s.progress.at
	// The bytes that a bounded block always keeps, and one symbol of lookahead, are no undecided match.
	room := s.limit - held + min(2*s.matcher.Reach, held) + 2*utf8.UTFMax
	if room < 0 && s.limit > held {
		room = s.limit // the sum overflowed
	}
	if room <= 0 {
		s.err = ErrTooLong
		return
	}
	if s.matcher.Reach > 0 {
		room = max(room, readSize)
	}
	want := len(s.buffer) + 1
	if held > eagerSize {
		want += min(held/4, room-1)
	}
	size := min(max(readSize, held/2), room)
	s.reserve(size)
	end := len(s.buffer) + size
	for empty := 0; len(s.buffer) < want && s.err == nil; {
		free := s.buffer[len(s.buffer):end]
		n, err := s.reader.Read(free)
		switch {
		case n < 0 || n > len(free):
			n, err = 0, errBadReadCount
		case s.offset+len(s.buffer)+n < 0:
			n, err = 0, errOffsetOverflow
		case n > 0:
			empty = 0
		case err == nil:
			if empty++; empty == maxEmptyReads {
				err = io.ErrNoProgress
			}
		}
		s.buffer, s.err = s.buffer[:len(s.buffer)+n], err
	}
}

func (s *Scanner) search() {
	w := window{raw.String(s.buffer), s.err == io.EOF, max(leastBatch, len(s.buffer)/bytesPerMatch)}
	if !w.last && !s.matcher.Bytes {
		w.text = symbol.Whole(w.text)
	}
	switch {
	case s.each != nil:
		s.found = s.each(s.found, w, s.offset, &s.progress)
	case s.overlapping:
		s.found = s.matcher.overlappingIn(s.found, w, &s.progress)
	case s.tokenizer != nil:
		s.tokensIn(w)
	default:
		s.found = s.matcher.allIn(s.found, w, &s.progress)
	}
}
