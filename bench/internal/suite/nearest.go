package suite

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/matchgen/matchgen/bench/internal/measure"
	"github.com/matchgen/matchgen/bench/internal/workload"
	"github.com/matchgen/matchgen/runtime"
)

// A lookUp is a list of entries within k edits, and the strings to look for in it.
type lookUp struct {
	workload.Measurer
	entries []string
	symbols [][]rune // of each entry
	k       int
	queries []string
}

// checkedQueries is how many queries the plain implementation answers. It tries every entry for each.
const checkedQueries = 8

func newLookUp(entries []string, kind workload.Kind, k int, queries []string) *lookUp {
	l := &lookUp{Measurer: workload.Measurer{Kind: kind}, entries: entries, k: k, queries: queries}
	for _, entry := range entries {
		l.symbols = append(l.symbols, []rune(entry))
	}
	return l
}

func nearest(c *Config) ([]measure.Table, error) {
	words, _, err := c.wordsAndText()
	words = slices.DeleteFunc(slices.Clone(words), func(w string) bool { return len([]rune(w)) < 3 })
	random := rand.New(rand.NewPCG(17, 18))
	suggestions := measure.Table{
		Title: "Suggestions", PerCall: true,
		Note: "Nearest in " + measure.Count(len(words)) + " words. Every other query has an edit.",
	}
	for k := 1; k <= 2 && err == nil; k++ {
		queries := workload.Misspelt(random, words, 256, "abcdefghijklmnopqrstuvwxyz", true)
		l := newLookUp(words, workload.Levenshtein, k, queries)
		suggestions.Rows = append(suggestions.Rows, l.row(fmt.Sprint("words-k", k), "", l.nearest(), l.everyEntry()))
	}
	barcodes := measure.Table{
		Title: "Barcodes", PerCall: true,
		Note: "Within one edit, which every other query has. Prefix gets a whole read, and the map only its barcode.",
	}
	for _, size := range []struct{ n, length int }{{96, 8}, {384, 10}, {1536, 12}, {10_000, 16}} {
		codes := workload.Barcodes(random, size.n, size.length)
		for _, kind := range []workload.Kind{workload.Hamming, workload.Levenshtein} {
			l := newLookUp(codes, kind, 1, workload.Misspelt(random, codes, 1024, "ACGT", kind != workload.Hamming))
			name, insert := fmt.Sprint(kind, "-", size.n), workload.Barcodes(random, 1, 100)[0]
			barcodes.Rows = append(barcodes.Rows,
				l.row("nearest/"+name, "Nearest", l.nearest(), l.exactMap()),
				l.row("prefix/"+name, "Prefix", l.prefix(insert), l.exactMap()))
		}
	}
	return c.selected(suggestions, barcodes), err
}

func (l *lookUp) row(name, family string, contenders ...measure.Contender) measure.Row {
	return measure.Row{Name: name, Family: family, Size: len(l.queries), Contenders: contenders}
}

// plain returns the entries within the bound of a text, or of any of its prefixes, the least distant first.
func (l *lookUp) plain(text string, whole bool) (found []runtime.Match) {
	symbols := []rune(text)
	for pattern, entry := range l.symbols {
		distances := l.Prefixes(entry, symbols)
		if whole {
			distances = distances[len(symbols):]
		}
		if distance := slices.Min(distances); distance <= l.k {
			found = append(found, runtime.Match{Pattern: pattern, End: len(text), Distance: distance})
		}
	}
	slices.SortStableFunc(found, func(a, b runtime.Match) int { return cmp.Compare(a.Distance, b.Distance) })
	return found
}

func (l *lookUp) nearest() measure.Contender {
	verify := func(m *runtime.Matcher) error {
		for _, query := range l.queries[:checkedQueries] {
			if got, want := slices.Collect(m.NearestString(query)), l.plain(query, true); !slices.Equal(got, want) {
				return fmt.Errorf("wrong answer on %q: got %v, want %v", query, got, want)
			}
		}
		return nil
	}
	return verified("matchgen", workload.WordsSpec(l.entries, l.Kind, l.k), verify, func(m *runtime.Matcher) (n int) {
		for _, query := range l.queries {
			for range m.NearestString(query) {
				n++
			}
		}
		return n
	})
}

// prefix looks at reads that have an insert after the query.
func (l *lookUp) prefix(insert string) measure.Contender {
	var reads []string
	for _, query := range l.queries {
		reads = append(reads, query+insert)
	}
	verify := func(m *runtime.Matcher) error {
		for _, read := range reads[:checkedQueries] {
			got, ok := m.PrefixString(read)
			want := l.plain(read[:len(l.entries[0])+l.k], false)
			isGot := func(w runtime.Match) bool { return w.Pattern == got.Pattern && w.Distance == got.Distance }
			if !ok || got.Distance != want[0].Distance || !slices.ContainsFunc(want, isGot) {
				return fmt.Errorf("wrong answer on %q: got %v, want the least distant of %v", read, got, want)
			}
		}
		return nil
	}
	return verified("matchgen", workload.WordsSpec(l.entries, l.Kind, l.k), verify, func(m *runtime.Matcher) (n int) {
		for _, read := range reads {
			if _, ok := m.PrefixString(read); ok {
				n++
			}
		}
		return n
	})
}

// everyEntry finds the edit distance to each entry, for the first two queries.
func (l *lookUp) everyEntry() measure.Contender {
	c := measure.Ready("every word", func() int {
		return len(l.plain(l.queries[0], true)) + len(l.plain(l.queries[1], true))
	})
	c.Share = 2 / float64(len(l.queries))
	return c
}

// exactMap finds only the queries that have no edit.
func (l *lookUp) exactMap() measure.Contender {
	numbers := map[string]int{}
	for i, entry := range l.entries {
		numbers[strings.Clone(entry)] = i
	}
	c := measure.Ready("map", func() (sum int) {
		for _, query := range l.queries {
			sum += numbers[query]
		}
		return sum
	})
	c.Unchecked = true
	return c
}
