package approx_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/matchgen/matchgen/internal/testutil/blocktest"
	"github.com/matchgen/matchgen/internal/testutil/vectorunit"
	"github.com/matchgen/matchgen/runtime"
	"github.com/matchgen/matchgen/runtime/approx"
	"github.com/matchgen/matchgen/runtime/inexact"
	"github.com/matchgen/matchgen/runtime/internal/raw"
)

func compile(t *testing.T, block string) *runtime.Matcher {
	t.Helper()
	return blocktest.Compile(t, "pattern P "+block).Matcher
}

func TestEachEngineReportsStartsAndDistancesInBytes(t *testing.T) {
	pad := strings.Repeat("·-", 1000)
	at := func(start, end, distance int) runtime.Match {
		return runtime.Match{Start: len(pad) + start, End: len(pad) + end, Distance: distance}
	}
	for _, c := range []struct {
		engines, block, text string
		all, overlapping     []runtime.Match
	}{
		{"lanes myers pieces", `distance=levenshtein, k=1) { "cat" }`, "cat-cut",
			[]runtime.Match{at(0, 3, 0), at(4, 7, 1)}, []runtime.Match{
				at(0, 2, 1), at(0, 3, 0), at(0, 4, 1), at(4, 7, 1),
			}},
		{"lanes myers pieces", `distance=damerau, k=1, word) { "Шерлок" }`, "Шрелок Шерлоками",
			[]runtime.Match{at(0, 12, 1)}, []runtime.Match{at(0, 12, 1)}},
		{"mismatches compare pieces", `distance=hamming, k=1) { "banana" }`, "is it banana or éananas?",
			[]runtime.Match{at(6, 12, 0), at(16, 23, 1)}, []runtime.Match{at(6, 12, 0), at(16, 23, 1)}},
		{"mismatches compare", `delta=2, gamma=3) { "ceg" }`, "cej ddf egg",
			[]runtime.Match{at(4, 7, 3)}, []runtime.Match{at(4, 7, 3)}},
	} {
		for engine := range strings.FieldsSeq(c.engines) {
			m := compile(t, "(engine="+engine+", "+c.block)
			vectorunit.Each(func(unit string) {
				assert.Equal(t, c.all, slices.Collect(m.AllString(pad+c.text+" "+pad)), "%s, %s with %s", engine,
					c.block, unit)
				assert.Equal(t, c.overlapping, slices.Collect(m.OverlappingString(pad+c.text+" "+pad)),
					"%s, %s with %s", engine, c.block, unit)
			})
		}
	}
}

// counted counts the pieces that an engine reports.
type counted struct {
	runtime.Engine
	hits int
}

func (c *counted) Overlapping(text string, at int, yield func(runtime.Match) bool) {
	// The caller's loop body is on a stack that may move, so what holds it must not go to the heap.
	c.Engine.Overlapping(raw.LendText(text), at, raw.LendYield(func(m runtime.Match) bool {
		c.hits++
		return yield(m)
	}))
}

func TestThePieceFilterStandsAsideOnHostileTextAndComesBack(t *testing.T) {
	m := compile(t, `(distance=levenshtein, k=2, engine=pieces) { "aaaaaaaaaaaabbb" }`)
	filter := m.Engine.(*inexact.Engine).Plain.(*approx.Engine).Sieve.(*approx.Pieces)
	keywords := &counted{Engine: filter.Keywords}
	filter.Keywords = keywords
	hostile := strings.Repeat("a", 400000)
	vectorunit.Each(func(unit string) {
		keywords.hits = 0
		assert.Equal(t, 1, m.CountString(hostile+"bbb"))
		assert.Less(t, keywords.hits, len(hostile)/100, unit)

		before := keywords.hits
		keywords.hits = 0
		assert.Equal(t, 1, m.CountString(hostile+strings.Repeat("-", 400000)+"aaaaaaaaaaaabbb"))
		assert.Greater(t, keywords.hits, before, unit)
	})
}

func TestFindReadsLittlePastTheFirstMatch(t *testing.T) {
	m := compile(t, `(distance=levenshtein, k=1, engine=pieces) { "needle" }`)
	filter := m.Engine.(*inexact.Engine).Plain.(*approx.Engine).Sieve.(*approx.Pieces)
	keywords := &counted{Engine: filter.Keywords}
	filter.Keywords = keywords
	assert.True(t, m.ContainsString(strings.Repeat("needle"+strings.Repeat(" ", 1000), 1000)))
	assert.Less(t, keywords.hits, 10)
}

func TestSearchingAllocatesNothing(t *testing.T) {
	text := strings.Repeat("It was Sherlok Holmes, née Shrelock, and Watson. ", 100)
	for _, block := range []string{
		`(distance=hamming, k=2, engine=mismatches) { "Sherlock" }`,
		`(distance=damerau, k=2, engine=lanes) { "Sherlock" }`,
		`(distance=levenshtein, k=1, engine=pieces) { "Sherlock"; "Watson" }`,
		`(distance=levenshtein, k=9, engine=myers) { "` +
			strings.Repeat("It was Sherlock Holmes, née Sherlock, and Watson. ", 2) + `" }`,
		`(distance=levenshtein, k=1, engine=items) { "Sherlock" then "Watson" }`,
		`(distance=levenshtein, k=1, engine=bpma) { "Sherlock" }`,
		`(sequence, gap=2, engine=forward) { "Shrlk" }`,
		`(distance=levenshtein, k=1, prefer=best) { "Sherlock"; regexp "Wat+son" }`,
		`(distance=levenshtein, k=1) { "Sherlock"; "Watson" }`,
		`(subpattern=5) { "Sherlock" }`,
	} {
		m, found, cigar := compile(t, block), 0, make([]byte, 0, 64)
		// The least of many runs, because a pool may drop its memory at any time, as under the race detector.
		least := 1.0
		for range 20 {
			least = min(least, testing.AllocsPerRun(1, func() {
				for range m.OverlappingString(text) {
					found++
				}
				for range m.NearestString("Sherlok") {
					found++
				}
				for match := range m.EachString(text) {
					found += len(m.AlignString(cigar, text, match))
				}
				m.PrefixString(text)
				m.FirstString(text)
				found += m.CountString(text)
			}))
		}
		assert.Zero(t, least, block)
		assert.Positive(t, found, block)
	}
}
