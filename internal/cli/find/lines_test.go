package find

import (
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/matchgen/matchgen/internal/testutil/blocktest"
	"github.com/matchgen/matchgen/runtime"
)

// wantedByLine asks a matcher of the block as it is written about one line at a time.
func wantedByLine(f *finder, m *runtime.Matcher, text string) (want string) {
	number, count := 0, 0
	for line := range strings.Lines(text) {
		number++
		bare, ends := strings.CutSuffix(line, "\n")
		shown := bare
		if ends {
			bare = strings.TrimSuffix(bare, "\r")
		}
		prefix := ""
		if f.numbers {
			prefix = fmt.Sprint(number, ":")
		}
		if !f.byMatch() {
			if m.ContainsString(bare) != f.invert {
				want, count = want+prefix+shown+"\n", count+1
			}
			continue
		}
		matches := m.AllString(bare)
		if f.overlapping {
			matches = m.OverlappingString(bare)
		}
		for match := range matches {
			if count++; match.Start < match.End {
				want += prefix + bare[match.Start:match.End] + "\n"
			}
		}
	}
	switch {
	case f.count:
		return fmt.Sprintln(count)
	case f.namesOnly:
		return strings.Repeat("in\n", min(count, 1))
	}
	return want
}

func TestLinesAreSearchedByThemselves(t *testing.T) {
	random := blocktest.Seeded(3)
	sources := []string{
		`pattern P { "ab"; "bba" }`, `pattern P (word) { "a"; "ab" }`, `pattern P { "a\nb"; "b\r"; "\nab"; "aba" }`,
		`pattern P (any="?") { "a?b" }`, `pattern P (subpattern=3) { "abba ab" }`, `pattern P { "ab" then "ba" }`,
		`pattern P (distance=levenshtein, k=1) { "abab" }`, `pattern P (distance=hamming, k=1, word) { "aba" }`,
		`pattern P (sequence, gap=2) { "aab" }`, `grammar G { S -> "ab" | "a" [^b] S }`,
		`pattern P (anchored) { "ab"; " " }`, `grammar G (anchored) { S -> "ab" | "b" S }`,
		"pattern P (subpattern=3) { regexp `ab\\sba` }", "pattern P (bytes) { regexp `(?s)b[^a].a` }",
		`pattern P (distance=levenshtein, k=1, word) { "abab"; "bb a" }`,
	}
	for _, re := range []string{
		`a`, `a*`, `^ab`, `ab$`, `(?m)ab$`, `^$`, `\Aa.*b\z`, `b$\b`, `\B`,
		`a\s*b`, `a\n|^$`, `\r$`, `(?s)a.*`, `$^|b\r\n`,
	} {
		sources = append(sources, blocktest.Pattern(blocktest.Regexps(re)))
	}
	for _, source := range sources {
		f, plain := finderFor(t, source, nil, "-lines"), blocktest.Compile(t, source).Matcher
		for i := range blocktest.Rounds(600) {
			mode := i % 4
			f.invert, f.only, f.overlapping = mode == 1, mode == 2, mode == 3
			f.numbers, f.count, f.namesOnly = random.IntN(2) == 0, random.IntN(4) == 0, false
			f.namesOnly, f.out.numbers = !f.count && random.IntN(8) == 0, f.numbers
			text, pipe := randomPipe(random, "a", "a", "b", "b", "ab", " ", "\n", "\r\n", "\r", "aaaaaaaaaa")
			var in io.Reader = pipe
			if random.IntN(3) > 0 {
				in = strings.NewReader(text + text)
				text += text
			}
			got, err := output(f, in)
			require.NoError(t, err)
			require.Equal(t, wantedByLine(f, plain, text), got, "%s with %+v on %q", source, f.options, text)
		}
	}
}

func TestLinesLongerThanAChunk(t *testing.T) {
	long := strings.Repeat(".", 3*chunkSize)
	text := "x\n" + long + "cat\r\n" + strings.Repeat("cats\n", chunkSize) + "cat"
	const source = "pattern P { regexp `cat$` }"
	got, err := output(finderFor(t, source, nil, "-lines", "-json"), strings.NewReader(text))
	require.NoError(t, err)
	const object = `{"file":"in","line":%d,"start":%d,"end":%d,"pattern":0,"name":"cat$","distance":0,"text":"cat"}` +
		"\n"
	assert.Equal(t, fmt.Sprintf(object+object, 2, len(long)+2, len(long)+5, chunkSize+3, len(text)-3, len(text)), got)

	_, err = output(finderFor(t, source, nil, "-lines", "-limit=64K"), strings.NewReader(text))
	assert.EqualError(t, err, "the line at byte 2 is longer than 64KiB; raise -limit")
}

func TestLinesArePrintedBeforeTheNextRead(t *testing.T) {
	var out strings.Builder
	var seen []string
	f := finderFor(t, `pattern P (distance=hamming, k=1) { "cat" }`, &out, "-lines")
	f.out.color = true
	_, err := f.search(&input{Reader: &chunkReader{[]string{"a cut\r\nc", "at", "s\n"}, func() {
		seen = append(seen, colorAsCapitals(out.String()))
	}}})
	require.NoError(t, err)
	assert.Equal(t, []string{"", "a CUT\r\n", "a CUT\r\n", "a CUT\r\nCATs\n"}, seen)
}

func TestATerminalHearsOfLinesOnlyIfTheyChangeTheAnswer(t *testing.T) {
	const near = `pattern P (distance=levenshtein, k=1) { "marble" }`
	for _, c := range []struct {
		source, flag, text string
		want               bool
	}{
		{near, "-c", "unrelated\narble\n", true},
		{near, "-o", "unrelated\narble\n", true},
		{near, "-c", "unrelated\na marble\n", false},
		{near, "-o", "unrelated\na marble\n", false},
		{near, "-lines", "unrelated\narble\n", false},
		{near, "-c", strings.Repeat("\n", sampleSize) + "unrelated\narble\n", true},
		{"pattern P { regexp `^cat` }", "-n", "dog\ncat\n", true},
		{"pattern P { regexp `^cat` }", "-n", "cat\ndog\n", false},
		{"pattern P { regexp `(?m)cat$` }", "-n", "cat\r\n", true},
		{"pattern P { regexp `(?m)cat$` }", "-n", "cat\n", false},
	} {
		for _, onTerminal := range []bool{false, true} {
			var hints strings.Builder
			f := finderFor(t, c.source, nil, c.flag)
			f.notes = notes{out: &hints, onTerminal: onTerminal}
			_, err := output(f, strings.NewReader(c.text))
			require.NoError(t, err)
			assert.Equal(t, c.want && onTerminal, strings.Contains(hints.String(), "-lines"), "%s %s %.30q",
				c.source, c.flag, c.text)
		}
	}
}
