package mpm

import (
	"bytes"
	"errors"
	"io"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/require"
)

func TestThePapersGrammar(t *testing.T) {
	text := mustFromRules(t, []Rule{
		Letter('a'), Letter('b'), Letter('c'), Pair(0, 1), Pair(0, 2), Pair(1, 2),
		Pair(3, 4), Pair(3, 5), Pair(6, 7), Pair(6, 2), Pair(8, 9),
	})
	require.Equal(t, "abacabbcabacc", decompressed(t, text))
	require.Equal(t, Compress([]byte("abacabbcabacc")), text)
	require.Len(t, text.Rules(), 11)
	require.Equal(t, []int64{0, 4, 8}, slices.Collect(Search(text, Compress([]byte("ab"))).All()))
}

func TestEveryWayToBuildGivesOneGrammar(t *testing.T) {
	eachText(60, func(_ *rand.Rand, data []byte) {
		text := Compress(data)
		require.Equal(t, string(data), decompressed(t, text))
		streamed, err := CompressReader(iotest.DataErrReader(iotest.OneByteReader(bytes.NewReader(data))))
		require.NoError(t, err)
		require.Equal(t, text, streamed)
		rules := text.Rules()
		require.Equal(t, text, mustFromRules(t, rules))

		parts := map[string]bool{}
		var collect func(part []byte)
		collect = func(part []byte) {
			if parts[string(part)] = true; len(part) > 1 {
				collect(part[:split(int64(len(part)))])
				collect(part[split(int64(len(part))):])
			}
		}
		collect(data)
		delete(parts, "")
		require.Len(t, rules, len(parts), "one rule for each distinct part")
	})
}

func TestRandomAccess(t *testing.T) {
	eachText(20, func(random *rand.Rand, data []byte) {
		text := Compress(data)
		require.NoError(t, iotest.TestReader(text.Reader(), data))
		for range 20 {
			offset, size := int64(random.IntN(len(data)+3)-1), 1+random.IntN(200)
			got, want := make([]byte, size), make([]byte, size)
			n, err := text.ReadAt(got, offset)
			wantN, wantErr := bytes.NewReader(data).ReadAt(want, offset)
			require.Equal(t, want[:wantN], got[:n])
			require.Equal(t, wantErr == nil, err == nil)
			require.Equal(t, wantErr == io.EOF, err == io.EOF)
		}
	})
}

func TestRandomAccessFarPastMemory(t *testing.T) {
	text := mustFromRules(t, thueMorseRules(62))
	require.EqualValues(t, int64(MaxLen), text.Len())
	random, got := rand.New(rand.NewPCG(3, 4)), make([]byte, 100)
	for range 50 {
		offset := random.Int64N(MaxLen - 100)
		_, err := text.ReadAt(got, offset)
		require.NoError(t, err)
		for i, c := range got {
			require.Equal(t, 'a'+byte(bits.OnesCount64(uint64(offset)+uint64(i))&1), c)
		}
	}
}

func TestBadRules(t *testing.T) {
	a := Letter('a')
	for _, c := range []struct {
		rules []Rule
		want  string
	}{
		{[]Rule{a, Pair(1, 0)}, "rule 1 joins 1 and 0"},
		{[]Rule{a, Pair(0, 2), Pair(0, 1)}, "must both be earlier"},
		{[]Rule{a, Pair(0, -1)}, "must both be earlier"},
		{[]Rule{a, Pair(0, 0), Pair(1, 0), Pair(2, 0)}, "not a power of two"},
		{[]Rule{a, Pair(0, 0), Pair(0, 1)}, "shorter than its right part"},
		{runRules(63), "rule 63 is longer than the limit"},
		{append(runRules(62), Pair(62, 0)), "rule 63 is longer than the limit"},
	} {
		_, err := FromRules(c.rules)
		require.ErrorContains(t, err, c.want)
	}
}

func TestReadErrorsSurface(t *testing.T) {
	broken := errors.New("broken")
	_, err := CompressReader(iotest.ErrReader(broken))
	require.Equal(t, broken, err)
	for _, size := range []int{3, headerSize + 1} {
		_, err = Decode(io.MultiReader(bytes.NewReader(encoded(t, &Text{})[:size]), iotest.ErrReader(broken)))
		require.Equal(t, broken, err)
	}
}
