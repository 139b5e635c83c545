// Package textfile reads specs, lists and samples however an editor saved them.
package textfile

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"os"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// MaxSize is the limit on the bytes of one file.
const MaxSize = 64 << 20

// ErrTooLarge reports a file of more than MaxSize bytes.
var ErrTooLarge = errors.New("the file is over the limit of 64 MiB")

// Read returns the bytes of a file. Its errors leave the path to the caller's message.
func Read(path string) ([]byte, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, Cause(err)
	}
	defer f.Close()
	var data bytes.Buffer
	if info, err := f.Stat(); err == nil && info.Mode().IsRegular() {
		if info.Size() > MaxSize {
			return nil, ErrTooLarge
		}
		data.Grow(int(info.Size()) + bytes.MinRead)
	}
	if _, err := data.ReadFrom(io.LimitReader(f, MaxSize+1)); err != nil {
		return nil, Cause(err)
	}
	if data.Len() > MaxSize {
		return nil, ErrTooLarge
	}
	return data.Bytes(), nil
}

// Cause strips the operation and path from an error of package os.
func Cause(err error) error {
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		return e.Err
	}
	if e, ok := errors.AsType[*os.LinkError](err); ok {
		return e.Err
	}
	return err
}

// Decode returns data with no byte-order mark, with UTF-16 and UTF-32 turned into UTF-8, and with
// every line break as "\n". Other bytes stay as they are, valid or not.
func Decode(data []byte) string {
	if wide := wideEncoding(data); wide != nil {
		if narrow, err := wide.NewDecoder().Bytes(data); err == nil {
			data = narrow
		}
	}
	text := strings.TrimLeft(string(data), "\uFEFF")
	return strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n")
}

func wideEncoding(data []byte) encoding.Encoding {
	switch mark := string(data[:min(4, len(data))]); {
	case mark == "\xff\xfe\x00\x00" && len(data)%4 == 0:
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case mark == "\x00\x00\xfe\xff" && len(data)%4 == 0:
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case strings.HasPrefix(mark, "\xff\xfe") && len(data)%2 == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case strings.HasPrefix(mark, "\xfe\xff") && len(data)%2 == 0:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}
