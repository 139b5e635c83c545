package mpm_test

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/matchgen/matchgen/internal/testutil/blocktest"
	"github.com/matchgen/matchgen/runtime"
	"github.com/matchgen/matchgen/runtime/mpm"
)

func block(options, entries string) string {
	return fmt.Sprintf("pattern M (compressed, %s) {\n%s\n}\n", options, entries)
}

func matcher(t *testing.T, options, entries string) *mpm.Matcher {
	return blocktest.Compile(t, block(options, entries)).Value.(*mpm.Matcher)
}

// awkwardText repeats a few blocks, cut anywhere from runes, parts of runes and separators, so that
// one block has many neighbours and a rune or a word often lies across two.
func awkwardText(random *rand.Rand) (text []byte) {
	pieces := []string{
		"a",
		"a",
		"b",
		"ab",
		"A",
		"k",
		"\u212a",
		"é",
		"𝐀",
		"😀",
		"\ufffd",
		"\xf0\x9d",
		"\x90\x80",
		"\xc3",
		"\xa9",
		" ",
		" ",
		"\n",
	}
	size := 16 << random.IntN(5)
	blocks := make([][]byte, 1+random.IntN(4))
	for i := range blocks {
		for len(blocks[i]) < size+3 {
			blocks[i] = append(blocks[i], pieces[random.IntN(len(pieces))]...)
		}
		blocks[i] = blocks[i][random.IntN(4):][:size]
	}
	length := random.IntN(4 << random.IntN(12))
	for len(text) < length {
		text = append(text, blocks[random.IntN(len(blocks))]...)
	}
	return text[:length]
}

func requireSameAsPlain(t *testing.T, m *mpm.Matcher, data []byte) int {
	text, want := mpm.Compress(data), slices.Collect(m.Overlapping(data))
	if got := slices.Collect(m.OverlappingCompressed(text)); !slices.Equal(got, want) {
		t.Fatalf("in %q:\n got %v\nwant %v", data, got, want)
	}
	require.Equal(t, uint64(len(want)), m.CountCompressed(text))
	for first := range m.OverlappingCompressed(text) {
		require.Equal(t, want[0], first)
		break
	}
	return len(want)
}

func TestMatcherAgreesWithPlainText(t *testing.T) {
	for _, block := range [][2]string{
		{"", `"a"`},
		{"", `"aé"`},
		{"", `"\ufffd"`},
		{"", `"a\ufffd"; "\ufffd\ufffd"; "𝐀"; "ab"; "b"`},
		{"bytes", `"\x9d\x90"`},
		{"bytes, word", `"a"; "\xa9"`},
		{"word", `"a"`},
		{"word", `"ab"; "😀"; "\ufffd"`},
		{"case=ascii", `"aa"`},
		{"case=unicode, word", `"k"; "ak"; "É"`},
		{"", "regexp `\\ba{1,3}\\b`; regexp `\\Bb?`"},
		{"", "regexp `^.`; regexp `.$`; regexp `(?m)^[^a]{1,2}$`"},
		{"word", "regexp `\\pL{2,5}`"},
		{"", "regexp `\\x{FFFD}.{0,20}k`"},
		{"bytes", "regexp `\\A.|\\b\\xc3[^a]|.\\z`"},
		{`any="?"`, `"a??b"`},
		{"distance=levenshtein, k=1", `"abéa"; "😀a "`},
		{"distance=damerau, k=2, word", `"abab"`},
		{"distance=hamming, k=1, bytes", `"aba"`},
		{"subpattern=2", `"ab𝐀ka"`},
		{"sequence, gap=3", `"aéb"`},
	} {
		t.Run(block[0]+" "+block[1], func(t *testing.T) {
			m, random, matches := matcher(t, block[0], block[1]), rand.New(rand.NewPCG(1, 2)), 0
			for range blocktest.Rounds(200) {
				matches += requireSameAsPlain(t, m, awkwardText(random))
			}
			require.Positive(t, matches)
		})
	}
}

func TestLongEntries(t *testing.T) {
	long := strings.Repeat("abé", 300)
	data := bytes.Repeat([]byte(long+long+" "+long+" "), 20)
	for _, block := range [][2]string{{"", `"` + long + `"`}, {"word", `"` + long + `"; "é"`}} {
		require.Positive(t, requireSameAsPlain(t, matcher(t, block[0], block[1]), data))
	}
}

// run returns 2^power letters a, and then a b if one is asked for.
func run(t *testing.T, power int, thenB bool) *mpm.Text {
	rules := []mpm.Rule{mpm.Letter('b'), mpm.Letter('a')}
	for k := range power {
		rules = append(rules, mpm.Pair(k+1, k+1))
	}
	if thenB {
		rules = append(rules, mpm.Pair(power+1, 0))
	}
	text, err := mpm.FromRules(rules)
	require.NoError(t, err)
	return text
}

func TestMatcherFarPastMemory(t *testing.T) {
	require.Equal(t, uint64(1<<61), matcher(t, "", `"a"; "aa"; "ab"`).CountCompressed(run(t, 60, true)))

	var want []runtime.Match
	if end := int64(1<<60 + 1); end <= math.MaxInt {
		want = []runtime.Match{{Pattern: 1, Start: int(end - 2), End: int(end)}}
	}
	require.Equal(t, want, slices.Collect(matcher(t, "", `"c"; "ab"`).OverlappingCompressed(run(t, 60, true))))

	crowded := matcher(t, "", `"a"; "aa"; "aaa"; "aaaa"; "aaaaa"`)
	require.Equal(t, uint64(math.MaxUint64), crowded.CountCompressed(run(t, 62, false)))
}

func TestRefusals(t *testing.T) {
	blocktest.SkipIfShort(t)
	for _, c := range [][3]string{
		{"sequence, gap=1000000", `"ab"`, "over the limit of 1 MiB"},
		{"sequence", `"ab"`, "set gap=N"},
		{"", "\"a\"\n\"a\" then \"b\"",
			`test.match:3:1: the compressed option needs matches of bounded length, but "then"`},
		{"", "\"a\"\nregexp `b(c|d+)`",
			"test.match:3:1: the compressed option needs matches of bounded length, but this regexp repeats"},
	} {
		_, ds := blocktest.Try(block(c[0], c[1]))
		require.Contains(t, fmt.Sprint(ds), c[2])
	}
}
