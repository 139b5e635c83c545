package bpma_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/matchgen/matchgen/internal/testutil/blocktest"
	"github.com/matchgen/matchgen/runtime"
	"github.com/matchgen/matchgen/runtime/bpma"
	"github.com/matchgen/matchgen/runtime/inexact"
)

func compile(t *testing.T, block string) (*runtime.Matcher, *bpma.Engine) {
	t.Helper()
	m := blocktest.Compile(t, "pattern P "+block).Matcher
	switch e := m.Engine.(type) {
	case *bpma.RuleList:
		return m, e.Engine
	case *inexact.Engine:
		plain, _ := e.Plain.(*bpma.Engine)
		return m, plain
	}
	return m, nil
}

func TestThePapersExamples(t *testing.T) {
	m, e := compile(t, `(engine=bpma) { "banana" }`)
	text := "banabbababnananbananaba"
	assert.Equal(t, []runtime.Match{{Start: 15, End: 21}}, slices.Collect(m.OverlappingString(text)))
	assert.Equal(t, []int{6, 11, 17, 21}, e.WindowEnds(text))

	m, e = compile(t, `(engine=bpma, distance=hamming, k=1) { "banana" }`)
	text = "is it banana or ananas?"
	assert.Equal(t, []runtime.Match{{Start: 6, End: 12}, {Start: 15, End: 21, Distance: 1}},
		slices.Collect(m.OverlappingString(text)))
	assert.Equal(t, []int{6, 11, 12, 14, 19, 21, 23}, e.WindowEnds(text))
}

func TestTheLongerShiftIsTakenAndIsSafe(t *testing.T) {
	// After "bcd" the paper's basic shift is 1, but only the long entry begins so.
	_, e := compile(t, `(engine=bpma) { "aaa"; "bcdefghi" }`)
	assert.Equal(t, []int{3, 6, 8}, e.WindowEnds("bcdefghi"))
	// A shift by the longest prefix alone, "ba", would pass the end of "aa".
	m, _ := compile(t, `(engine=bpma) { "aa"; "baaa" }`)
	assert.Equal(t, []runtime.Match{{Start: 1, End: 3}}, slices.Collect(m.OverlappingString("baa")))
}

func TestWindowsSkipMostOfTheText(t *testing.T) {
	text := strings.Repeat("It was the best of times, it was the worst of times. ", 200)
	for _, block := range []string{
		`(engine=bpma) { "Sherlock Holmes" }`,
		`(engine=bpma, distance=levenshtein, k=1) { "Sherlock Holmes" }`,
		`(engine=bpma) { "Sherlock Holmes" then "Doctor Watson" }`,
	} {
		_, e := compile(t, block)
		assert.Less(t, e.Reads(text, true), len(text)/3, block)
	}
}

func TestHostileTextTakesLinearTime(t *testing.T) {
	for _, c := range []struct{ options, entries, unit string }{
		{"", "regexp `a+b`", "a"},
		{"", "regexp `a+b|a`", "a"},
		{"prefer=longest", "regexp `a+b`; \"aa\"", "a"},
		{"word", "regexp `[a ]+b|a`", "a "},
		{"distance=levenshtein, k=1", "regexp `aa+bb`", "a"},
		{"distance=damerau, k=1", "regexp `ba+c`", "aaaaaaab"},
		{"subpattern=3", "regexp `(?:ab)+c`", "ab"},
		{"subpattern=3, word", "regexp `(?:a )+c`", "a "},
		{"sequence", `"abc"`, "ac"},
		{"sequence", `"abc"`, "abbbbbbbc"},
		{"sequence, gap=9, gamma=2", `"aaaz"`, "a"},
		{"distance=hamming, k=1", `"aaa" then "bbb"`, "aab"},
		{"bytes", "regexp `a.*b` then regexp `c+`", "abc"},
		{"bytes", "regexp `a.*b` then regexp `c.*d`", "ad"},
	} {
		block := fmt.Sprintf("(%s) { %s }", strings.TrimPrefix(c.options+", engine=bpma", ", "), c.entries)
		_, e := compile(t, block)
		for _, overlapping := range []bool{false, true} {
			text := strings.Repeat(c.unit, 2000)
			assert.LessOrEqual(t, e.Reads(text, overlapping), 6*len(text), block)
		}
	}
}

func TestAStreamWithNoUndecidedMatchIsHeldInLittleMemory(t *testing.T) {
	quiet := strings.Repeat("nothing to see here: root, then Sher. ", 8000)
	for _, c := range []struct{ block, match string }{
		{`{ "login failed" then "root" }`, "login failed for root"},
		{`(engine=forward) { "login failed" then "root" }`, "login failed for root"},
		{`(engine=bpma, distance=hamming, k=1) { "login failed" then "root" }`, "login fuiled for root"},
		{`(sequence) { "xyz" }`, "x, y and z"},
		{"(distance=levenshtein, k=1) { regexp `Sher[a-z]+ Holmes` }", "Sherlock Holmes"},
		{"(subpattern=8) { regexp `(?:ab)+` }", "bababababa"},
	} {
		m, _ := compile(t, c.block)
		all := m.Scanner(strings.NewReader(quiet + c.match + " " + quiet))
		all.SetLimit(200)
		require.True(t, all.Scan(), "%s: %v", c.block, all.Err())
		assert.Equal(t, c.match, string(all.Bytes()))
		assert.False(t, all.Scan())
		assert.NoError(t, all.Err(), c.block)

		overlapping := m.OverlappingScanner(strings.NewReader(quiet))
		overlapping.SetLimit(200)
		assert.False(t, overlapping.Scan())
		assert.NoError(t, overlapping.Err(), c.block)
	}
}
