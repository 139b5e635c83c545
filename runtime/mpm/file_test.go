package mpm

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/fnv"
	"io"
	"math/rand/v2"
	"os"
	"runtime"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/require"
)

func encoded(t testing.TB, text *Text) []byte {
	var file bytes.Buffer
	require.NoError(t, text.Encode(&file))
	return file.Bytes()
}

// sealed returns a file with a right checksum around any length and body.
func sealed(length uint64, body []byte) []byte {
	file := append(binary.LittleEndian.AppendUint64([]byte(Magic+"\x01"), length), body...)
	checksum := fnv.New64a()
	checksum.Write(file)
	return binary.LittleEndian.AppendUint64(file, checksum.Sum64())
}

func requireRoundTrip(t *testing.T, text *Text) {
	decoded, err := Decode(bytes.NewReader(encoded(t, text)))
	require.NoError(t, err)
	require.Equal(t, text, decoded)
}

func TestFilesRoundTrip(t *testing.T) {
	eachText(60, func(_ *rand.Rand, data []byte) { requireRoundTrip(t, Compress(data)) })
	requireRoundTrip(t, mustFromRules(t, thueMorseRules(62)))

	noise := make([]byte, pageSize+1000)
	rand.NewChaCha8([32]byte{}).Read(noise)
	require.Less(t, len(encoded(t, Compress(noise))), len(noise)*101/100, "what does not repeat is stored")
	for i := range pageSize {
		noise = fmt.Append(noise, i%7, i%11)[:len(noise)+1+i%2]
	}
	requireRoundTrip(t, Compress(noise))
}

// fixtureText is what testdata/version1.mpm holds. That file is never made again: every release must open it.
func fixtureText() string {
	var text strings.Builder
	for i := range 3000 {
		fmt.Fprintf(&text, "%d bottles, ", i*i%1009)
	}
	return strings.Repeat("abacabbcabacc...", 300) + text.String()
}

func TestVersion1StillOpens(t *testing.T) {
	file, err := os.ReadFile("testdata/version1.mpm")
	require.NoError(t, err)
	text, err := Decode(bytes.NewReader(file))
	require.NoError(t, err)
	require.Equal(t, fixtureText(), decompressed(t, text))
}

// This is the file that docs/compressed.md takes apart.
func TestDocumentedFile(t *testing.T) {
	text := Compress([]byte(strings.Repeat("ab", 48) + "end"))
	require.Equal(t, sealed(99, []byte("\x01\x01"+"\x04\x01\x01\x01\x01ab"+"end")), encoded(t, text))
}

func TestBadFiles(t *testing.T) {
	leaf := "\x00" + strings.Repeat("a", leafSize)
	for want, file := range map[string][]byte{
		"it is empty":              nil,
		"magic number":             []byte("some text"),
		"it is truncated":          []byte(Magic),
		"version 2":                []byte(Magic + "\x0212345678"),
		"limit of 2^62":            sealed(MaxLen+1, nil),
		"not yet defined":          sealed(32, []byte("\x00"+leaf)),
		"inside a list":            sealed(MaxLen, bytes.Repeat([]byte{0xff}, 1000)),
		"no valid depth":           sealed(32, []byte("\x01\x05")),
		"inside a page":            sealed(32, []byte("\x01"+leaf[:9])),
		"agree with the length of": sealed(32, []byte("\x01"+leaf+"x")),
	} {
		_, err := Decode(bytes.NewReader(file))
		require.ErrorIs(t, err, ErrFormat)
		require.ErrorContains(t, err, want)
	}
}

func TestEveryCutAndFlipIsNoticed(t *testing.T) {
	file := encoded(t, Compress([]byte(fixtureText()[4700:5300])))
	for i := range file {
		_, err := Decode(bytes.NewReader(file[:i]))
		require.ErrorIs(t, err, ErrFormat)
		file[i] ^= 1 << (i % 8)
		_, err = Decode(bytes.NewReader(file))
		require.ErrorIs(t, err, ErrFormat)
		file[i] ^= 1 << (i % 8)
	}
}

func TestDecodeTakesReadsAsTheyFall(t *testing.T) {
	text := Compress([]byte(fixtureText()))
	file := encoded(t, text)
	for _, wrap := range []func(io.Reader) io.Reader{iotest.OneByteReader, iotest.HalfReader, iotest.DataErrReader} {
		decoded, err := Decode(wrap(bytes.NewReader(file)))
		require.NoError(t, err)
		require.Equal(t, text, decoded)
	}
	for _, size := range []int{headerSize + 1, len(file) / 2, len(file)} {
		_, err := Decode(io.MultiReader(bytes.NewReader(file[:size]), iotest.ErrReader(errFull)))
		require.Equal(t, errFull, err, "a failed read is no fault of the file")
	}
}

func TestMemoryFollowsTheFileNotItsClaims(t *testing.T) {
	// Each of these bits declares a new block: megabytes of leaves, were they there.
	file := sealed(1<<21, bytes.Repeat([]byte{0xff}, 1<<14+10))
	var before, after runtime.MemStats
	for _, file := range [][]byte{file, sealed(MaxLen, file)} {
		runtime.ReadMemStats(&before)
		_, err := Decode(bytes.NewReader(file))
		runtime.ReadMemStats(&after)
		require.ErrorIs(t, err, ErrFormat)
		require.Less(t, after.TotalAlloc-before.TotalAlloc, uint64(pageSize+64*len(file)))
	}
}

type fullDisk struct{ room int }

var errFull = errors.New("disk full")

func (d *fullDisk) Write(data []byte) (int, error) {
	if d.room -= len(data); d.room < 0 {
		return 0, errFull
	}
	return len(data), nil
}

func TestWriteErrorsSurface(t *testing.T) {
	text := Compress([]byte(fixtureText()))
	size := len(encoded(t, text))
	for _, room := range []int{0, size / 2, size - checksumSize - 1, size - 1} {
		require.Equal(t, errFull, text.Encode(&fullDisk{room}))
		_, err := text.WriteTo(&fullDisk{room})
		require.Equal(t, errFull, err)
	}
}

// FuzzDecode seals its input, or the checksum would turn nearly all of it away.
func FuzzDecode(f *testing.F) {
	eachText(3, func(_ *rand.Rand, data []byte) {
		file := encoded(f, Compress(data))
		f.Add(uint64(len(data)), file[headerSize:len(file)-checksumSize])
	})
	huge := encoded(f, mustFromRules(f, thueMorseRules(60)))
	f.Add(uint64(1<<60), huge[headerSize:len(huge)-checksumSize])
	f.Fuzz(func(t *testing.T, length uint64, body []byte) {
		if _, err := Decode(bytes.NewReader(body)); err != nil {
			require.ErrorIs(t, err, ErrFormat)
		}
		text, err := Decode(bytes.NewReader(sealed(length, body)))
		if err != nil {
			require.ErrorIs(t, err, ErrFormat)
			return
		}
		end := make([]byte, min(text.Len(), 300))
		text.ReadAt(end, text.Len()-int64(len(end)))
		require.Equal(t, len(end) > 0, Search(text, Compress(end)).Contains(text.Len()-int64(len(end))))
		again, err := Decode(bytes.NewReader(encoded(t, text)))
		require.NoError(t, err)
		require.Equal(t, text.Rules(), again.Rules())
	})
}
