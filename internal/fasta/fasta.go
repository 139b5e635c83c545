// Package fasta reads FASTA and FASTQ files as streams, so that no record has to fit in memory.
package fasta

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"regexp"
)

// A SyntaxError tells where a file stops being FASTA or FASTQ.
type SyntaxError struct {
	Line    int
	Message string
}

func (e *SyntaxError) Error() string { return fmt.Sprintf("line %d: %s", e.Line, e.Message) }

// A Reader moves from record to record with Next, and as an [io.Reader] gives the current record's
// sequence without line breaks or blanks. The two formats may be mixed, and both may be wrapped.
type Reader struct {
	input   *bufio.Reader
	line    int  // the number of the line that was read last
	midLine bool // only a part of it was read
	err     error

	name       []byte
	isFASTQ    bool
	inSequence bool
	length     int64  // of the sequence so far
	pending    []byte // symbols that Read has yet to give, in the memory of input
	seen       class  // of all symbols so far
}

// bufferSize also bounds the length of a name.
const bufferSize = 64 << 10

// NewReader returns a reader that stands before the first record.
func NewReader(r io.Reader) *Reader { return &Reader{input: bufio.NewReaderSize(r, bufferSize)} }

// Name returns the first word of the current record's header. It is good until the next call of Next.
func (r *Reader) Name() []byte { return r.name }

// SawLowerCase reports whether any sequence so far had a lower-case letter.
func (r *Reader) SawLowerCase() bool { return r.seen&lower != 0 }

// Next moves to the next record. After the last it returns [io.EOF].
func (r *Reader) Next() error {
	for r.inSequence && r.err == nil {
		r.advance()
	}
	for r.pending = nil; r.err == nil; {
		piece, ok := r.piece()
		switch {
		case !ok:
			r.stop(io.EOF)
		case piece[0] == '>' || piece[0] == '@':
			r.header(piece)
			return r.err
		case piece[0] == ';' || len(bytes.TrimSpace(piece)) == 0 && !r.midLine:
			r.skipRestOfLine()
		case r.isFASTQ:
			r.failf("record %q is followed by %s, not by a header that starts with @", r.name, excerpt(piece))
		default:
			r.failf("%s is no FASTA or FASTQ header, which starts with > or @", excerpt(piece))
		}
	}
	return r.err
}

func (r *Reader) header(line []byte) {
	if bytes.IndexByte(bytes.TrimRight(line, "\r\n"), '\r') >= 0 {
		r.failf("the header holds a CR; lines must end with LF or CRLF")
		return
	}
	name := bytes.TrimLeft(line[1:], " \t")
	if end := bytes.IndexAny(name, " \t\r\n"); end >= 0 {
		name = name[:end]
	} else if r.midLine {
		r.failf("the record's name is longer than %d bytes", bufferSize)
	}
	if len(name) == 0 {
		r.failf("the header has no name")
	}
	r.name, r.isFASTQ, r.inSequence, r.length = append(r.name[:0], name...), line[0] == '@', true, 0
	r.skipRestOfLine()
}

// Read gives more of the sequence. It returns [io.EOF] once the whole record has been read and found sound.
func (r *Reader) Read(p []byte) (n int, err error) {
	for n < len(p) {
		switch {
		case len(r.pending) > 0:
			copied := copy(p[n:], r.pending)
			n, r.pending = n+copied, r.pending[copied:]
		case r.err != nil:
			return n, r.err
		case !r.inSequence:
			return n, io.EOF
		default:
			r.advance()
		}
	}
	return n, nil
}

// advance takes the next piece of a sequence, or ends the record.
func (r *Reader) advance() {
	if !r.midLine {
		first, err := r.input.Peek(1)
		switch {
		case err != nil && err != io.EOF:
			r.stop(err)
			return
		case r.isFASTQ && (err != nil || first[0] == '@'):
			r.failf("record %q ends before its + line and its qualities", r.name)
			return
		case r.isFASTQ && first[0] == '+':
			r.inSequence = false
			r.qualities()
			return
		case !r.isFASTQ && (err != nil || first[0] == '>' || first[0] == '@'):
			r.inSequence = false
			return
		case !r.isFASTQ && first[0] == ';':
			r.piece()
			r.skipRestOfLine()
			return
		}
	}
	piece, _ := r.piece()
	r.pending = r.symbols(piece)
	r.length += int64(len(r.pending))
}

// A class is a set of kinds of byte.
type class uint8

const (
	lower class = 1 << iota
	blank
	foreign
)

// classes admits the letters of nucleotides and amino acids, and the signs for a stop and for gaps.
var classes = func() (table [256]class) {
	for b := range table {
		switch {
		case 'a' <= b && b <= 'z':
			table[b] = lower
		case b == ' ' || b == '\t' || b == '\r' || b == '\n':
			table[b] = blank
		case (b < 'A' || b > 'Z') && b != '*' && b != '-' && b != '.':
			table[b] = foreign
		}
	}
	return table
}()

// symbols checks a piece of a sequence, and removes its blanks in place.
func (r *Reader) symbols(piece []byte) []byte {
	piece = trimBlanks(piece)
	var seen class
	rest := piece
	for ; len(rest) >= 4; rest = rest[4:] {
		seen |= classes[rest[0]] | classes[rest[1]] | classes[rest[2]] | classes[rest[3]]
	}
	for _, b := range rest {
		seen |= classes[b]
	}
	if r.seen |= seen; seen&(blank|foreign) == 0 {
		return piece
	}
	kept := piece[:0]
	for _, b := range piece {
		switch classes[b] {
		case foreign:
			r.failf("the sequence of record %q holds %q, which is no base, amino acid or gap", r.name, []byte{b})
			return nil
		case blank:
		default:
			kept = append(kept, b)
		}
	}
	return kept
}

func trimBlanks(piece []byte) []byte {
	for len(piece) > 0 && classes[piece[len(piece)-1]] == blank {
		piece = piece[:len(piece)-1]
	}
	return piece
}

// qualities reads the end of a FASTQ record. Only their number tells where they stop, since a line of
// them may start with @.
func (r *Reader) qualities() {
	r.piece()
	r.skipRestOfLine()
	first := r.line + 1
	var count, before int64
	for count < r.length || r.midLine {
		startsLine := !r.midLine
		piece, ok := r.piece()
		if !ok {
			break
		}
		if startsLine && r.line == first+1 {
			before = count
		}
		count += int64(len(trimBlanks(piece)))
	}
	if count == r.length {
		return
	}
	if r.line > first { // more likely the first line is short than the rest belongs to it
		count = before
	}
	r.line = min(r.line, first)
	r.failf("record %q has %d symbols, but this line has %d qualities", r.name, r.length, count)
}

// piece returns the rest of a line with its line break, or as much as the buffer holds.
func (r *Reader) piece() (piece []byte, ok bool) {
	piece, err := r.input.ReadSlice('\n')
	if !r.midLine && len(piece) > 0 {
		r.line++
	}
	if r.midLine = err == bufio.ErrBufferFull; err != nil && err != io.EOF && !r.midLine {
		r.stop(err)
		return nil, false
	}
	return piece, len(piece) > 0
}

func (r *Reader) skipRestOfLine() {
	for r.midLine && r.err == nil {
		r.piece()
	}
}

// stop keeps the first error.
func (r *Reader) stop(err error) {
	if r.err == nil {
		r.err = err
	}
}

func (r *Reader) failf(format string, args ...any) {
	r.stop(&SyntaxError{r.line, fmt.Sprintf(format, args...)})
}

func excerpt(line []byte) string { return fmt.Sprintf("%.20q", trimBlanks(line)) }

// firstRecord matches a header and a first line that no prose would have: bases, or a long run of capitals.
var firstRecord = regexp.MustCompile(`\A\s*(?:;.*\n\s*)*[>@].*\n\s*(?:[ACGTUNacgtun]{4,}(?:\s*\n|\z)|[A-Za-z*-]{30})`)

// LooksLike reports whether a text begins as a FASTA or FASTQ file does.
func LooksLike(text []byte) bool { return firstRecord.Match(text[:min(len(text), 4<<10)]) }
