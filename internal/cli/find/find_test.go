package find

import (
	"bufio"
	"bytes"
	"errors"
	"flag"
	"fmt"
	"io"
	"math/rand/v2"
	goruntime "runtime"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/matchgen/matchgen/internal/progress"
	"github.com/matchgen/matchgen/internal/testutil/blocktest"
	"github.com/matchgen/matchgen/spec"
)

// finderFor prepares a run with the given flags, whose hints go nowhere.
func finderFor(t testing.TB, source string, out io.Writer, args ...string) *finder {
	f := &finder{notes: notes{out: io.Discard}}
	flags := flag.NewFlagSet("find", flag.ContinueOnError)
	f.declare(flags)
	require.NoError(t, errors.Join(flags.Parse(args), f.check()))
	file, ds := spec.Parse("test.match", []byte(source))
	require.False(t, ds.HasErrors(), "%v", ds)
	ds = f.compile(file, file.Blocks[0], progress.Start(io.Discard))
	require.NotNil(t, f.plan, "%v", ds)
	f.out = printer{Writer: bufio.NewWriter(out), numbers: f.numbers}
	return f
}

// output searches a text, out of its wrappings, and returns what is printed.
func output(f *finder, text io.Reader) (string, error) {
	var out bytes.Buffer
	f.out.Reset(&out)
	in := &input{name: "in", Reader: text}
	defer in.close()
	err := in.unwrap(f.plan.Matcher.Bytes)
	if err == nil {
		_, err = f.search(in)
	}
	f.out.Flush()
	return out.String(), err
}

// randomPipe returns a short text of the given pieces, and a pipe that gives it in random parts.
func randomPipe(random *rand.Rand, pieces ...string) (text string, pipe *chunkReader) {
	pipe = &chunkReader{}
	for range random.IntN(20) {
		chunk := ""
		for range 1 + random.IntN(5) {
			chunk += pieces[random.IntN(len(pieces))]
		}
		pipe.chunks, text = append(pipe.chunks, chunk), text+chunk
	}
	return text, pipe
}

// A chunkReader is a pipe whose every read returns the next chunk.
type chunkReader struct {
	chunks []string
	before func() // called when a real pipe could block
}

func (r *chunkReader) Read(p []byte) (int, error) {
	if r.before != nil {
		r.before()
	}
	if len(r.chunks) == 0 {
		return 0, io.EOF
	}
	n := copy(p, r.chunks[0])
	if r.chunks[0] = r.chunks[0][n:]; r.chunks[0] == "" {
		r.chunks = r.chunks[1:]
	}
	return n, nil
}

// wantedOutput works from all the text and all its matches. It shows colour as capitals.
func wantedOutput(f *finder, text string) (want string) {
	if f.overlapping {
		for m := range f.plan.Matcher.OverlappingString(text) {
			want += fmt.Sprintf("%d:%s\n", 1+strings.Count(text[:m.Start], "\n"), text[m.Start:m.End])
		}
		return want
	}
	shown, touched := []byte(text), map[int]bool{}
	for m := range f.plan.Matcher.AllString(text) {
		for at := m.Start; at < max(m.End, m.Start+1); at++ {
			touched[1+strings.Count(text[:at], "\n")] = true
		}
		if f.out.color {
			copy(shown[m.Start:], strings.ToUpper(text[m.Start:m.End]))
		}
	}
	number := 0
	for line := range strings.Lines(string(shown)) {
		if number++; touched[number] {
			want += fmt.Sprintf("%d:%s\n", number, strings.TrimSuffix(line, "\n"))
		}
	}
	if f.count {
		return fmt.Sprintln(strings.Count(want, "\n"))
	}
	return want
}

func colorAsCapitals(output string) (plain string) {
	for part := range strings.SplitSeq(strings.ReplaceAll(output, "\x1b[K", ""), "\x1b[") {
		color, text, ok := strings.Cut(part, "m")
		if !ok {
			text = part
		} else if color == matchColor {
			text = strings.ToUpper(text)
		}
		plain += text
	}
	return plain
}

func TestFindDoesNotDependOnReads(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, source := range []string{
		`pattern P { "ab"; "bba"; "aaab" }`, `pattern P (word) { "a"; "ab" }`, `pattern P { "a\nb"; "b\n"; "\n\n" }`,
		`pattern P { regexp "a*" }`, `pattern P { regexp "(?m)^$|b$" }`, `pattern P { regexp "^a|b$|\\B" }`,
		`pattern P { regexp "aa[^ ]*bb" }`, `pattern P (distance=levenshtein, k=1) { "abab" }`,
		`grammar G { S -> "ab" | "a" S }`,
	} {
		var out bytes.Buffer
		f := finderFor(t, source, &out)
		f.numbers, f.out.numbers = true, true
		for i := range 400 {
			f.count, f.overlapping, f.out.color = i%4 == 1, i%4 == 2, i%4 == 3
			text, pipe := randomPipe(random, "a", "a", "b", "b", " ", "\n")
			out.Reset()
			_, err := f.search(&input{Reader: pipe})
			require.NoError(t, errors.Join(err, f.out.Flush()))
			require.Equal(t, wantedOutput(f, text), colorAsCapitals(out.String()), "%s, mode %d, on %q",
				source, i%4, text)
		}
	}
}

func TestEachDoesNotDependOnReads(t *testing.T) {
	random := blocktest.Seeded(2)
	for _, source := range []string{
		`pattern P { "ab"; "a"; "bab" }`, `pattern P { regexp "a+b"; regexp "b[^ ]*a"; "ab" }`,
		`pattern P { regexp "a[ab]+"; regexp "(?m)^b+" }`,
	} {
		f := finderFor(t, source, nil, "-each", "-n")
		for range blocktest.Rounds(200) {
			text, pipe := randomPipe(random, "a", "a", "b", "b", " ", "\n")
			want := ""
			for m := range f.plan.Matcher.EachString(text) {
				want += fmt.Sprintf("%d:%s\n", 1+strings.Count(text[:m.Start], "\n"), text[m.Start:m.End])
			}
			got, err := output(f, pipe)
			require.NoError(t, err)
			require.Equal(t, want, got, "%s on %q", source, text)
		}
	}
}

func TestFindPrintsALineBeforeItWaitsForTheNext(t *testing.T) {
	for _, entries := range []string{`"a"; "a long keyword"`, `regexp "a\\s*!"`} {
		for _, color := range []bool{false, true} {
			var out bytes.Buffer
			var seen []string
			f := finderFor(t, "pattern P {"+entries+"}", &out)
			f.out.color = color
			_, err := f.search(&input{Reader: &chunkReader{[]string{"a!\n", "b\n", "ba!\n"}, func() {
				seen = append(seen, strings.ToLower(colorAsCapitals(out.String())))
			}}})
			require.NoError(t, err)
			assert.Equal(t, []string{"", "a!\n", "a!\n", "a!\nba!\n"}, seen, entries)
		}
	}
}

func TestFindPrintsHugeLinesInLittleMemory(t *testing.T) {
	filler := strings.Repeat("0123456789", 2*maxHeldLine)
	line := filler + "needle" + filler + "\n"
	text := "x" + filler + "\n" + line + "needle"
	for _, again := range []io.ReaderAt{nil, strings.NewReader(text)} {
		out := bytes.NewBuffer(make([]byte, 0, len(text)))
		f := finderFor(t, `pattern P { "needle" }`, out)
		var before, after goruntime.MemStats
		goruntime.ReadMemStats(&before)
		_, err := f.search(&input{Reader: strings.NewReader(text), again: again})
		goruntime.ReadMemStats(&after)
		require.NoError(t, errors.Join(err, f.out.Flush()))
		assert.True(t, out.String() == line+"needle\n")
		assert.Less(t, after.TotalAlloc-before.TotalAlloc, uint64(10*maxHeldLine))
	}
}

func TestFindGoesOnPastAnUndecidedMatch(t *testing.T) {
	const chain = `pattern P { "login" then "root"; "panic" }`
	text := "one login\n" + strings.Repeat("......\n", 50_000) + "panic\nlogin\nroot\n"
	const want = "50002:panic\n50003:login\n50004:root\n"
	got, err := output(finderFor(t, chain, nil, "-n", "-limit=100K"), strings.NewReader(text))
	assert.EqualError(t, err, "a match that may start at byte 4 is still undecided after 100KiB, "+
		"so the search went on without it; raise -limit, or use -lines")
	assert.Equal(t, want, got)

	got, err = output(finderFor(t, chain, nil, "-n", "-limit=1M"), strings.NewReader(text))
	assert.NoError(t, err)
	assert.Equal(t, want, got)

	// In a text cut short, $ would match where it does not.
	got, err = output(finderFor(t, "pattern P { regexp `(?s)login.*\\.\\n$` }", nil, "-limit=100K"),
		strings.NewReader(text))
	assert.ErrorContains(t, err, "byte 4 is still undecided after 100KiB, so the search stopped there")
	assert.Empty(t, got)
}

func TestSizes(t *testing.T) {
	for text, want := range map[string]string{"4097": "4097", "4096": "4KiB", "1.5m": "1536KiB", "256 MB": "256MiB"} {
		var size byteSize
		require.NoError(t, size.Set(text))
		assert.Equal(t, want, size.String())
	}
	for _, text := range []string{"", "0", "-1", "M", "NaN", "1X", "1MK"} {
		assert.Error(t, new(byteSize).Set(text), text)
	}
}

func TestFindPrintsWhatCameBeforeAReadError(t *testing.T) {
	var out bytes.Buffer
	f := finderFor(t, `pattern P { "a" }`, &out)
	broken := io.MultiReader(strings.NewReader("a, and the rest"), iotest.ErrReader(io.ErrClosedPipe))
	found, err := f.search(&input{Reader: broken})
	require.NoError(t, f.out.Flush())
	assert.True(t, found)
	assert.ErrorIs(t, err, io.ErrClosedPipe)
	assert.Equal(t, "a, and the rest\n", out.String())
}
