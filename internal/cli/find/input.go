package find

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/matchgen/matchgen/runtime/mpm"
)

// An input is the text of one file, out of whatever it was wrapped in.
type input struct {
	io.Reader
	name    string
	again   io.ReaderAt // gives the same text at any offset; nil for a stream, whose reads may block
	skipped int64       // the bytes of a UTF-8 byte-order mark, which printed offsets include
	packed  *mpm.Text   // the text, if it is all that a .mpm file holds
	closers []func()
}

func (in *input) close() {
	for _, close := range in.closers {
		close()
	}
}

// from returns the part of a text that starts at an offset.
func from(text io.ReaderAt, offset int64) io.ReaderAt {
	return io.NewSectionReader(text, offset, math.MaxInt64-offset)
}

// A wrapping is a format that holds a text, known by its first bytes.
type wrapping struct {
	magic string
	open  func(*input) error
}

const utf8Mark = "\uFEFF"

// wrappings are tried in order. The first alone applies to a block with the bytes option.
var wrappings = func() []wrapping {
	all := []wrapping{
		{mpm.Magic, (*input).openMPM},
		{"\x1f\x8b\x08", (*input).openGzip},
		{"\x28\xb5\x2f\xfd", (*input).openZstd},
		{utf8Mark, (*input).skipMark},
		{"\xff\xfe\x00\x00", decoder(utf32.UTF32(utf32.LittleEndian, utf32.ExpectBOM))},
		{"\x00\x00\xfe\xff", decoder(utf32.UTF32(utf32.BigEndian, utf32.ExpectBOM))},
		{"\xff\xfe", decoder(unicode.UTF16(unicode.LittleEndian, unicode.ExpectBOM))},
		{"\xfe\xff", decoder(unicode.UTF16(unicode.BigEndian, unicode.ExpectBOM))},
	}
	for first := 'P'; first < 'P'+16; first++ { // skippable frames, with which pzstd starts a file
		all = append(all, wrapping{string(first) + "\x2a\x4d\x18", (*input).openZstd})
	}
	return all
}()

// maxWrappings stops an archive that holds itself.
const maxWrappings = 8

// unwrap takes off one wrapping after another, as in a gzip file of UTF-16.
func (in *input) unwrap(asBytes bool) error {
	known := wrappings
	if asBytes {
		known = wrappings[:1]
	}
	for depth := 0; ; depth++ {
		head, err := in.peek(known)
		if err != nil {
			return err
		}
		i := slices.IndexFunc(known, func(w wrapping) bool { return strings.HasPrefix(head, w.magic) })
		switch {
		case i >= 0 && depth == maxWrappings:
			return fmt.Errorf("it is packed more than %d times over; -raw searches its bytes", maxWrappings)
		case i >= 0:
			in.packed = nil
			if err := known[i].open(in); err != nil {
				return err
			}
		case depth == 0 && strings.HasSuffix(in.name, ".mpm") || in.packed == nil && isNearMPMMagic(head):
			return fmt.Errorf("%w: its magic number is damaged or missing; -raw searches its bytes", mpm.ErrFormat)
		default:
			return nil
		}
	}
}

// peek returns the first few bytes, and leaves them to be read. It waits for more only while they may
// be the start of a magic number, so a slow pipe of text is not held up.
func (in *input) peek(known []wrapping) (string, error) {
	head := make([]byte, 0, 2*len(mpm.Magic))
	undecided := func(w wrapping) bool { return len(head) < len(w.magic) && strings.HasPrefix(w.magic, string(head)) }
	var err error
	for err == nil && slices.ContainsFunc(known, undecided) {
		var n int
		n, err = in.Read(head[len(head):cap(head)])
		head = head[:len(head)+n]
	}
	if err == io.EOF { // a terminal would wait if it were read again
		in.Reader = bytes.NewReader(head)
		return string(head), nil
	}
	in.unread(head)
	return string(head), err
}

func (in *input) unread(text []byte) { in.Reader = io.MultiReader(bytes.NewReader(text), in.Reader) }

// isNearMPMMagic knows the magic number with one byte wrong, or after a change of line breaks or of encoding.
func isNearMPMMagic(head string) bool {
	wrong := 0
	for i := range len(mpm.Magic) {
		if i >= len(head) || head[i] != mpm.Magic[i] {
			wrong++
		}
	}
	return wrong <= 1 || strings.HasPrefix(head, mpm.Magic[:4]) || strings.Contains(head, mpm.Magic[1:])
}

func (in *input) openMPM() error {
	text, err := mpm.Decode(in.Reader)
	if err == nil {
		in.Reader, in.again, in.skipped, in.packed = text.Reader(), text, 0, text
	}
	return err
}

func (in *input) openGzip() error {
	packed := bufio.NewReaderSize(in.Reader, 64<<10)
	text, err := gzip.NewReader(packed)
	in.stream(unpacker{gzipMembers{text, packed}, "gzip"})
	return unpackError("gzip", err)
}

// gzipMembers reads one member after another. As gzip does, it passes over the zeros with which a tape
// or a block device pads the last.
type gzipMembers struct {
	member *gzip.Reader
	packed *bufio.Reader
}

func (g gzipMembers) Read(p []byte) (int, error) {
	for {
		g.member.Multistream(false)
		n, err := g.member.Read(p)
		if err != io.EOF {
			return n, err
		} else if n > 0 { // the next member may be long in coming
			return n, nil
		}
		for next := byte(0); next == 0; {
			if next, err = g.packed.ReadByte(); err != nil {
				return 0, err
			}
		}
		_ = g.packed.UnreadByte() // it cannot fail after ReadByte
		if err := g.member.Reset(g.packed); err != nil {
			return 0, err
		}
	}
}

func (in *input) openZstd() error {
	// With one worker the decoder reads no further ahead than it must, which a pipe needs.
	text, err := zstd.NewReader(in.Reader, zstd.WithDecoderConcurrency(1), zstd.WithDecoderLowmem(false))
	if err == nil {
		in.closers = append(in.closers, text.Close)
		in.stream(unpacker{text, "zstd"})
	}
	return unpackError("zstd", err)
}

func (in *input) skipMark() error {
	size := int64(len(utf8Mark))
	if in.skipped += size; in.again != nil {
		in.again = from(in.again, size)
	}
	_, err := io.CopyN(io.Discard, in.Reader, size)
	return err
}

func decoder(e encoding.Encoding) func(*input) error {
	return func(in *input) error {
		in.stream(e.NewDecoder().Reader(in.Reader))
		return nil
	}
}

// stream makes the input a new text, which can be read only once.
func (in *input) stream(text io.Reader) { in.Reader, in.again, in.skipped = text, nil, 0 }

// An unpacker names the format in a decompressor's errors.
type unpacker struct {
	text   io.Reader
	format string
}

func (u unpacker) Read(p []byte) (int, error) {
	n, err := u.text.Read(p)
	if err == io.EOF {
		return n, err
	}
	return n, unpackError(u.format, err)
}

func unpackError(format string, err error) error {
	switch {
	case err == nil:
		return nil
	case errors.Is(err, io.ErrUnexpectedEOF):
		return fmt.Errorf("the %s data is truncated", format)
	}
	return fmt.Errorf("cannot unpack the %s data: %w", format, err)
}
