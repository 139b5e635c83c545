package runtime_test

import (
	"bufio"
	"errors"
	"io"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf16"

	"github.com/stretchr/testify/require"

	"github.com/matchgen/matchgen/internal/testutil/blocktest"
)

// slowRunes is a reader that does not say how much it has at hand.
type slowRunes struct {
	Reader *strings.Reader
	utf16  bool // report the sizes that the runes have in UTF-16
}

func (s *slowRunes) ReadRune() (rune, int, error) {
	r, size, err := s.Reader.ReadRune()
	if s.utf16 && err == nil {
		size = 2 * utf16.RuneLen(r)
	}
	return r, size, err
}

func TestReadersOnLongStreams(t *testing.T) {
	r := blocktest.Seeded(3)
	for _, source := range []string{`needle`, `\b(ne+)dle$`, `(?s)(é.*)needle`, `\B(e+)dle\b`, `^needle`, `(x)(y*)z`} {
		pair := compilePair(t, source)
		for _, pieces := range []int{700, blocktest.Rounds(40_000)} {
			text := blocktest.Draw(r, textPieces, pieces) + " needle"
			for _, open := range []func() io.RuneReader{
				func() io.RuneReader { return strings.NewReader(text) },
				func() io.RuneReader { return bufio.NewReaderSize(strings.NewReader(text), 61) },
				func() io.RuneReader { return &slowRunes{strings.NewReader(text), true} },
			} {
				want := pair.theirs.FindReaderSubmatchIndex(open())
				require.Equal(t, want, pair.ours.FindReaderSubmatchIndex(open()), source)
				require.Equal(t, want != nil, pair.ours.MatchReader(open()), source)
			}
		}
	}
}

// stalled stands for a connection that has nothing more to say for now.
type stalled struct{ t *testing.T }

func (s stalled) Read([]byte) (int, error) {
	s.t.Error("the search waits for text that it does not need")
	return 0, io.EOF
}

func TestReadersDoNotWaitOnceTheAnswerIsKnown(t *testing.T) {
	open := func(text string) io.RuneReader {
		return bufio.NewReader(io.MultiReader(strings.NewReader(text), stalled{t}))
	}
	prompt := compilePair(t, `(\w+):|a much longer prompt than that`).ours
	require.Equal(t, []int{8, 14, 8, 13}, prompt.FindReaderSubmatchIndex(open("Welcome\nlogin: >")))
	require.Equal(t, []int{1, 3}, compilePair(t, `ok|no way at all`).ours.FindReaderIndex(open(" ok\r\n")))
	require.True(t, compilePair(t, `a+`).ours.MatchReader(open("-aaaa")))
	require.True(t, compilePair(t, `(a*b)?`).ours.MatchReader(open("aaaa")))
	require.False(t, compilePair(t, `^a+b`).ours.MatchReader(open("aac--")))
}

func TestReadersTakeAnErrorAsTheEnd(t *testing.T) {
	broken := bufio.NewReader(io.MultiReader(strings.NewReader("one two"), iotest.ErrReader(errors.New("broken"))))
	require.Equal(t, []int{4, 7}, compilePair(t, `\w+$`).ours.FindReaderIndex(broken))
}
