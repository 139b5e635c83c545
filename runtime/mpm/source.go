package mpm

import (
	"encoding/binary"
	"hash"
	"hash/fnv"
	"io"
)

// A source reads a .mpm file a part at a time, sums what is consumed, and holds back the checksum at the end.
type source struct {
	reader   io.Reader
	buffer   []byte
	start    int   // of the bytes in buffer that are not consumed
	err      error // of the last read
	checksum hash.Hash64
}

func newSource(r io.Reader, header []byte) *source {
	s := &source{reader: r, checksum: fnv.New64a()}
	s.checksum.Write(header)
	return s
}

// peek returns at least n bytes, or else all that are left. They last until the next call.
// The buffer grows with what arrives, so n may be as large as a file claims.
func (s *source) peek(n int64) []byte {
	for s.err == nil && int64(len(s.buffer)-s.start-checksumSize) < n {
		if len(s.buffer) == cap(s.buffer) {
			held := s.buffer[s.start:]
			if len(held) >= cap(s.buffer)/2 {
				s.buffer = make([]byte, 0, max(1<<10, 2*cap(s.buffer)))
			}
			s.buffer, s.start = append(s.buffer[:0], held...), 0
		}
		var read int
		read, s.err = s.reader.Read(s.buffer[len(s.buffer):cap(s.buffer)])
		s.buffer = s.buffer[:len(s.buffer)+read]
	}
	return s.buffer[s.start:max(s.start, len(s.buffer)-checksumSize)]
}

// consume moves past n of the bytes that peek returned.
func (s *source) consume(n int) {
	s.checksum.Write(s.buffer[s.start:][:n])
	s.start += n
}

// finish reads what is left, and returns an error if a read failed or the checksum is wrong.
func (s *source) finish() error {
	for rest := s.peek(1); len(rest) > 0; rest = s.peek(1) {
		s.consume(len(rest))
	}
	if s.err != io.EOF {
		return s.err
	}
	if end := s.buffer[s.start:]; len(end) < checksumSize || binary.LittleEndian.Uint64(end) != s.checksum.Sum64() {
		return corrupt("its checksum is wrong, so it is truncated or damaged")
	}
	return nil
}
