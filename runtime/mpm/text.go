package mpm

import (
	"errors"
	"io"
)

// MaxLen is the length in bytes of the longest text.
const MaxLen = 1 << 62

// bufferSize is how much text is handled at a time: enough to hide the cost of a call, and little
// enough to stay in the cache.
const bufferSize = 64 << 10

// A Text is a compressed sequence of bytes. It never changes, so goroutines may share it.
// The zero Text is empty.
type Text struct{ grammar Grammar }

// Len returns the length of the text in bytes.
func (t *Text) Len() int64 { return t.grammar.Len }

// Grammar returns the text's tables, for a generator to embed. They must not be changed.
func (t *Text) Grammar() *Grammar { return &t.grammar }

// ReadAt decompresses the bytes from offset on into p, as [io.ReaderAt] says.
// It takes O(len(p) + log Len) time.
func (t *Text) ReadAt(p []byte, offset int64) (n int, err error) {
	if offset < 0 {
		return 0, errors.New("mpm: negative offset")
	}
	if offset >= t.Len() {
		return 0, io.EOF
	}
	if left := t.Len() - offset; left < int64(len(p)) {
		p, err = p[:left], io.EOF
	}
	t.grammar.read(p, t.grammar.root(), offset)
	return len(p), err
}

// Reader returns a reader that decompresses the text as it goes.
func (t *Text) Reader() *io.SectionReader { return io.NewSectionReader(t, 0, t.Len()) }

// WriteTo decompresses the whole text to w, in constant memory. To write it compressed, use [Text.Encode].
func (t *Text) WriteTo(w io.Writer) (int64, error) {
	return io.CopyBuffer(w, t.Reader(), make([]byte, max(1, min(t.Len(), bufferSize))))
}
