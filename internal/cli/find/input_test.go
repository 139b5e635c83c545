package find

import (
	"bytes"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/matchgen/matchgen/runtime/mpm"
)

func gzipped(text string) string {
	var file strings.Builder
	w := gzip.NewWriter(&file)
	io.WriteString(w, text)
	w.Close()
	return file.String()
}

func zstdOf(text string) string {
	w, _ := zstd.NewWriter(nil, zstd.WithEncoderConcurrency(1))
	return string(w.EncodeAll([]byte(text), nil))
}

func mpmOf(t *testing.T, text string) string {
	packed, err := mpm.CompressReader(strings.NewReader(text))
	require.NoError(t, err)
	var file strings.Builder
	require.NoError(t, packed.Encode(&file))
	return file.String()
}

func encoded(e encoding.Encoding, text string) string {
	file, _ := e.NewEncoder().String(text)
	return file
}

func TestEveryWrappingGivesTheSameLines(t *testing.T) {
	const text = "cat é😀\ndog\ncat\n"
	utf16 := encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), text)
	for name, file := range map[string]string{
		"mark":          utf8Mark + text,
		"two marks":     utf8Mark + utf8Mark + text,
		"UTF-16LE":      utf16,
		"UTF-16BE":      encoded(unicode.UTF16(unicode.BigEndian, unicode.UseBOM), text),
		"UTF-32LE":      encoded(utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), text),
		"UTF-32BE":      encoded(utf32.UTF32(utf32.BigEndian, utf32.UseBOM), text),
		"gzip members":  gzipped(text[:5]) + gzipped("") + gzipped(text[5:]),
		"gzip, padded":  gzipped(text) + strings.Repeat("\x00", 512),
		"zstd frames":   "P*M\x18\x01\x00\x00\x00?" + zstdOf(text[:5]) + zstdOf(text[5:]),
		"gzip, UTF-16":  gzipped(utf16),
		"zstd, gzip":    zstdOf(gzipped(text)),
		"gzip, mpm":     gzipped(mpmOf(t, text)),
		"mpm with mark": mpmOf(t, utf8Mark+text),
	} {
		for _, flag := range []string{"-n", "-lines"} {
			f := finderFor(t, "pattern P { regexp `(?m)^cat` }", nil, "-n", flag)
			for _, r := range []io.Reader{strings.NewReader(file), iotest.OneByteReader(strings.NewReader(file))} {
				got, err := output(f, r)
				require.NoError(t, err, name)
				assert.Equal(t, "1:cat é😀\n3:cat\n", got, name)
			}
		}
	}
}

func TestAMarkCountsInOffsetsAndLongLines(t *testing.T) {
	for _, flag := range []string{"-n", "-lines"} {
		got, err := output(finderFor(t, `pattern P { "cat" }`, nil, "-json", flag), strings.NewReader(utf8Mark+"a cat"))
		require.NoError(t, err)
		assert.Contains(t, got, `"start":5,"end":8`)
	}
	line := strings.Repeat("0123456789", maxHeldLine/4) + "cat\n"
	var out bytes.Buffer
	f, file := finderFor(t, `pattern P { "cat" }`, &out), strings.NewReader(utf8Mark+line)
	in := &input{Reader: file, again: file}
	require.NoError(t, in.unwrap(false))
	_, err := f.search(in)
	require.NoError(t, err)
	require.NoError(t, f.out.Flush())
	assert.True(t, out.String() == line)
}

func TestABytesBlockSeesTheFileItself(t *testing.T) {
	f := finderFor(t, `pattern P (bytes) { "\x1f\x8b"; "\xff\xfe"; "\xef\xbb\xbf" }`, nil, "-c")
	for _, file := range []string{gzipped("a"), "\xff\xfea\x00", utf8Mark, mpmOf(t, utf8Mark)} {
		got, err := output(f, strings.NewReader(file))
		require.NoError(t, err)
		assert.Equal(t, "1\n", got)
	}
}

func TestDamagedFilesAreErrors(t *testing.T) {
	text := strings.Repeat("a cat\n", 100)
	gz, zst, packed := gzipped(text), zstdOf(text), mpmOf(t, text)
	nested := text
	for range maxWrappings + 1 {
		nested = gzipped(nested)
	}
	cases := map[string]string{
		gz[:5]:                    "the gzip data is truncated",
		gz[:len(gz)-3]:            "the gzip data is truncated",
		gz + "\x00trailing text":  "cannot unpack the gzip data",
		gz + gz[:5]:               "the gzip data is truncated",
		gz[:len(gz)-1] + "?":      "cannot unpack the gzip data",
		zst[:len(zst)-6]:          "the zstd data is truncated",
		zst[:len(zst)-2] + "??":   "cannot unpack the zstd data",
		nested:                    "packed more than 8 times",
		packed[:4] + packed[5:]:   "magic number is damaged",
		"\uFFFD" + packed[1:]:     "magic number is damaged",
		gzipped("?" + packed[1:]): "magic number is damaged",
	}
	for i := range len(mpm.Magic) {
		cases[packed[:i]+"?"+packed[i+1:]] = "magic number is damaged"
	}
	f := finderFor(t, `pattern P { "cat" }`, nil, "-c")
	for file, want := range cases {
		got, err := output(f, strings.NewReader(file))
		assert.ErrorContains(t, err, want, "%q", file)
		assert.Empty(t, got, "a count would pass for the whole file's")
	}
	for _, file := range []string{"\x89PNG\r\n\x1a\ncat", "RPM\r\ncat", "cat"} {
		got, err := output(f, strings.NewReader(file))
		assert.NoError(t, err)
		assert.Equal(t, "1\n", got)
	}
}

func TestHintsNameWhatHidesAText(t *testing.T) {
	f := finderFor(t, `pattern P { "café" }`, nil)
	for file, want := range map[string]string{
		"a\x00 \x00c\x00a\x00f\x00e\x00\n\x00": "UTF-16 with no byte-order mark",
		"un caf\xe9\n":                         "legacy code page",
		"un cafe\u0301\n":                      "has decomposed accents",
		"un café\n":                            "",
		"\xfd7zXZ\x00\x00\x04":                 "packed with xz",
		">chr1 first\r\nACGT\r\nAC\r\n":        "-fasta",
		"@read\nACGTN\n+\nIIIII\n":             "-fasta",
		"> you wrote\nthanks\n":                "",
		strings.Repeat("é", sampleSize) + ".":  "",
	} {
		var hints strings.Builder
		f.notes = notes{out: &hints}
		for range 2 {
			_, err := output(f, strings.NewReader(file))
			require.NoError(t, err)
		}
		assert.Contains(t, hints.String(), want)
		assert.Equal(t, min(len(want), 1), strings.Count(hints.String(), "\n"), "%.40q", file)
	}
}

func TestADecomposedBlockGetsAHintOnComposedText(t *testing.T) {
	var hints strings.Builder
	f := finderFor(t, `pattern P { "cafe\u0301" }`, nil)
	f.notes = notes{out: &hints}
	_, err := output(f, strings.NewReader("un café\n"))
	require.NoError(t, err)
	assert.Contains(t, hints.String(), "has composed accents")
}
