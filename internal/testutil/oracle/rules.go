package oracle

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/matchgen/matchgen/runtime"
)

// each derives the answer of Each: All for the occurrences of every entry alone.
func (r Rules) each(text string, occurrences []runtime.Match) []runtime.Match {
	byEntry := map[int][]runtime.Match{}
	for _, o := range occurrences {
		byEntry[o.Pattern] = append(byEntry[o.Pattern], o)
	}
	var each []runtime.Match
	for own := range maps.Values(byEntry) {
		each = append(each, r.all(text, own)...)
	}
	return SortEach(each)
}

// SortEach puts the matches of all entries into the order of Each.
func SortEach(each []runtime.Match) []runtime.Match {
	slices.SortFunc(each, func(a, b runtime.Match) int { return cmp.Or(a.Start-b.Start, a.Pattern-b.Pattern) })
	return each
}

// checkRules compares Matching, First, Each and EachScanner with what Each must give.
func checkRules(t T, m *runtime.Matcher, text string, each []runtime.Match, same comparison) {
	t.Helper()
	same("Each", slices.Collect(m.Each([]byte(text))), each)
	same("Each, stopped early", firstFew(m.EachString(text), 2), each[:min(2, len(each))])
	for _, size := range readSizes(text) {
		same("EachScanner", scan(t, m.EachScanner(&chunks{text, size}), text), each)
	}
	firsts := slices.Clone(each)
	slices.SortStableFunc(firsts, func(a, b runtime.Match) int { return a.Pattern - b.Pattern })
	firsts = slices.CompactFunc(firsts, func(a, b runtime.Match) bool { return a.Pattern == b.Pattern })
	same("First", optional(m.First([]byte(text))), firsts[:min(1, len(firsts))])
	for i := range firsts {
		firsts[i] = runtime.Match{Pattern: firsts[i].Pattern}
	}
	matching := func(yield func(runtime.Match) bool) {
		m.MatchingString(text)(func(pattern int) bool { return yield(runtime.Match{Pattern: pattern}) })
	}
	same("Matching", slices.Collect(matching), firsts)
	same("Matching, stopped early", firstFew(matching, 1), firsts[:min(1, len(firsts))])
}

// AnswersRules reports whether a matcher's tables serve the rule-list methods. Those of an earlier
// release may ask to be generated again instead.
func AnswersRules(m *runtime.Matcher) (answers bool) {
	defer func() {
		if cause := recover(); cause != nil && !strings.Contains(fmt.Sprint(cause), "run go generate") {
			panic(cause)
		}
	}()
	m.FirstString("")
	return true
}
