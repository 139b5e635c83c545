package runtime_test

import (
	"errors"
	"io"
	"iter"
	goruntime "runtime"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/require"

	"github.com/matchgen/matchgen/internal/testutil/blocktest"
	"github.com/matchgen/matchgen/runtime"
)

func scanAll(s *runtime.Scanner) (found []runtime.Match) {
	for s.Scan() {
		found = append(found, s.Match())
	}
	return found
}

func TestScannerAgreesWithAllHoweverReadsFall(t *testing.T) {
	text := strings.Repeat(prose, 500)
	eachBlock(t, func(t *testing.T, m *runtime.Matcher) {
		wraps := []func(io.Reader) io.Reader{iotest.OneByteReader, iotest.HalfReader, iotest.DataErrReader}
		for _, wrap := range wraps {
			text := text
			if n, _ := wrap(strings.NewReader(text)).Read(make([]byte, 4)); n == 1 {
				text = prose
			}
			all := m.Scanner(wrap(strings.NewReader(text)))
			overlapping := m.OverlappingScanner(wrap(strings.NewReader(text)))
			require.True(t, slices.Equal(slices.Collect(m.AllString(text)), scanAll(all)))
			require.True(t, slices.Equal(slices.Collect(m.OverlappingString(text)), scanAll(overlapping)))
			require.NoError(t, errors.Join(all.Err(), overlapping.Err()))
			require.False(t, all.Scan())
			require.Nil(t, all.Bytes())
		}
	})
}

type readFunc func(p []byte) (int, error)

func (f readFunc) Read(p []byte) (int, error) { return f(p) }

func TestScannerSurfacesReadErrors(t *testing.T) {
	m, broken := matcher(t, "pattern M { regexp `a+` }"), errors.New("broken")
	s := m.Scanner(io.MultiReader(strings.NewReader("a aa"), iotest.ErrReader(broken)))
	require.Equal(t, []runtime.Match{{End: 1}}, scanAll(s), "the last run was cut short, so it is no answer")
	require.ErrorIs(t, s.Err(), broken)

	messages := map[int]string{0: io.ErrNoProgress.Error(), -1: "impossible count", 1 << 30: "impossible count"}
	for count, message := range messages {
		s = m.Scanner(readFunc(func([]byte) (int, error) { return count, nil }))
		require.False(t, s.Scan())
		require.ErrorContains(t, s.Err(), message)
	}
}

func TestScannerLimit(t *testing.T) {
	m, text := matcher(t, "pattern M { regexp `<[^>]*>` }"), "<a> <"+strings.Repeat("b", 100_000)+">"
	for _, open := range []func(io.Reader) *runtime.Scanner{m.Scanner, m.OverlappingScanner} {
		for limit, want := range map[int]error{50_000: runtime.ErrTooLong, 100_002: nil, int(^uint(0) >> 1): nil} {
			s := open(strings.NewReader(text))
			s.SetLimit(limit)
			require.Equal(t, want == nil, len(scanAll(s)) == 2)
			require.Equal(t, want, s.Err())
		}
	}
}

func TestScannerTakesCrowdsInBatches(t *testing.T) {
	text := "BEGIN é" + strings.Repeat("aaaaaaaé", blocktest.Rounds(9000))
	for _, block := range []string{
		"{ regexp `(?s)BEGIN.*END`; regexp `a*?` }", "{ regexp `(?s)BEGIN.*END|a`; regexp `[ab]*a[ab]{24}` }",
		"{ regexp `[aé]+` }",
		`{ "a"; "aa"; "aaa"; "aaaa"; "é"; "aé" }`, "{ regexp `a?` }", `(distance=levenshtein, k=1) { "aa"; "éa" }`,
		`(sequence) { "aa"; "éa"; "BZ" }`, `{ "BEGIN" then "a"; "a" then "é" }`,
	} {
		m := matcher(t, "pattern M "+block)
		for i, s := range []*runtime.Scanner{
			m.Scanner(strings.NewReader(text)), m.OverlappingScanner(strings.NewReader(text)),
		} {
			want := slices.Collect([]iter.Seq[runtime.Match]{m.AllString(text), m.OverlappingString(text)}[i])
			var got []runtime.Match
			for s.Scan() {
				if got = append(got, s.Match()); s.Waiting() > 4096+len(text)/32 {
					t.Fatalf("%s: %d matches wait", block, s.Waiting())
				}
			}
			require.NoError(t, s.Err())
			require.True(t, slices.Equal(want, got), block)
		}
	}
}

// repeated is an endless reader of one text.
func repeated(text string) io.Reader {
	text, at := strings.Repeat(text, 1<<16/len(text)+1), 0
	return readFunc(func(p []byte) (int, error) {
		n := copy(p, text[at:])
		at = (at + n) % len(text)
		return n, nil
	})
}

// In each of these something is always under way, or has been, but nothing long is undecided.
func TestScannerHoldsOnlyWhatIsUndecided(t *testing.T) {
	for source, text := range map[string]string{
		"regexp `(?s)a.*b`":                             "xyz",
		"regexp `ab+`":                                  "a",
		"regexp `(?s)BEGIN.*?END`":                      "BEGIN x END ",
		"regexp `\\w+\\s+Holmes`":                       "one two ",
		"regexp `^a+`":                                  "ba",
		"regexp `(?s)<.*?>`; regexp `[ab]*a[ab]{20}c+`": "<x> ab",
	} {
		s := matcher(t, "pattern M { "+source+" }").Scanner(io.LimitReader(repeated(text), 100_000))
		s.SetLimit(100)
		scanAll(s)
		require.NoError(t, s.Err(), source)
	}
}

func TestScannerTakesAGigabyteInLittleMemory(t *testing.T) {
	size := int64(1 << 30)
	if testing.Short() || raceDetector {
		size = 1 << 20
	}
	line := strings.Repeat(".", 1016) + "\nneedle\n"
	for _, source := range []string{`"needle"`, "regexp `ne+dle`"} {
		m := matcher(t, "pattern M { "+source+" }")
		var before, after goruntime.MemStats
		goruntime.ReadMemStats(&before)
		s, count, end := m.Scanner(io.LimitReader(repeated(line), size)), int64(0), 0
		for s.Scan() {
			count, end = count+1, s.Match().End
		}
		goruntime.ReadMemStats(&after)
		require.Equal(t, []int64{size / 1024, size - 1}, []int64{count, int64(end)})
		require.Less(t, after.TotalAlloc-before.TotalAlloc, uint64(2<<20))
	}
}
