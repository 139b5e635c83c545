package suite

import (
	"bytes"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/matchgen/matchgen/bench/internal/measure"
	"github.com/matchgen/matchgen/bench/internal/peer"
	"github.com/matchgen/matchgen/bench/internal/workload"
	"github.com/matchgen/matchgen/runtime"
)

// shortCalls is enough inputs that the branch predictor cannot learn them all.
const shortCalls = 8192

func shortInputs(c *Config) ([]measure.Table, error) {
	like := measure.Table{Title: "Short inputs", Label: "Snippets", PerCall: true}
	like.Note = "Contains and Find get 20 to 100 bytes of the workload's text, " +
		"or more for a literal of over 20, with a match planted in one of four. " +
		"Lookup gets entries and words of the text, half and half."
	return c.tablePerSet(like, func(w *workload.Workload) []measure.Row {
		switch w.Kind {
		case workload.Literal, workload.Regex:
			return searchRows(w)
		case workload.Keywords:
			return append(searchRows(w), lookupRow(w))
		}
		return nil
	})
}

// hits counts the inputs that pass a test. It is small enough to be inlined, and the test with it.
func hits[T any](inputs []T, test func(T) bool) (n int) {
	for _, input := range inputs {
		if test(input) {
			n++
		}
	}
	return n
}

func searchRows(w *workload.Workload) []measure.Row {
	inputs := sync.OnceValue(func() [][]byte { return snippets(w) })
	contains := measure.Row{Name: w.Name + " Contains", Family: w.Family(), Size: shortCalls}
	contains.Want = sync.OnceValues(func() (int, error) { return hits(inputs(), plainContains(w)), nil })
	find := contains
	find.Name = w.Name + " Find"
	contains.Contenders = append(contains.Contenders, ours("matchgen", w.Spec(), func(m *runtime.Matcher) int {
		return hits(inputs(), func(s []byte) bool { return m.Contains(s) })
	}))
	find.Contenders = append(find.Contenders, ours("matchgen", w.Spec(), func(m *runtime.Matcher) int {
		return hits(inputs(), func(s []byte) bool { _, ok := m.Find(s); return ok })
	}))
	add := func(name string, containsPass, findPass measure.Pass) {
		contains.Contenders = append(contains.Contenders, measure.Ready(name, containsPass))
		find.Contenders = append(find.Contenders, measure.Ready(name, findPass))
	}
	switch {
	case w.Kind == workload.Regex || w.Fold:
		re := regexp.MustCompile(w.Regexp())
		add("regexp",
			func() int { return hits(inputs(), re.Match) },
			func() int { return hits(inputs(), func(s []byte) bool { return re.Find(s) != nil }) })
	case w.Kind == workload.Literal:
		literal := []byte(w.Patterns[0])
		index := func() int { return hits(inputs(), func(s []byte) bool { return bytes.Contains(s, literal) }) }
		add("bytes", index, index)
	default:
		containsPeers, findPeers := keywordPeers(w, inputs)
		contains.Contenders = append(contains.Contenders, containsPeers...)
		find.Contenders = append(find.Contenders, findPeers...)
	}
	return []measure.Row{contains, find}
}

func keywordPeers(w *workload.Workload, inputs func() [][]byte) (contains, find []measure.Contender) {
	isMatch := func(measure.Generated) (measure.Pass, error) {
		a, err := peer.Coregx(w.Patterns)
		return func() int { return hits(inputs(), func(s []byte) bool { return a.IsMatch(s) }) }, err
	}
	contains = append(contains, measure.Contender{Name: "coregx IsMatch", Prepare: isMatch})
	find = append(find, measure.Contender{Name: "coregx", Prepare: func(measure.Generated) (measure.Pass, error) {
		a, err := peer.Coregx(w.Patterns)
		return func() int { return hits(inputs(), func(s []byte) bool { _, ok := a.Find(s, 0); return ok }) }, err
	}})
	contains = append(contains, find...) // often the faster way to ask
	// A loop over a few words can beat an automaton.
	if len(w.Patterns) <= 10 {
		words := bytes.Split([]byte(strings.Join(w.Patterns, "\n")), []byte("\n"))
		contains = append(contains, measure.Ready("bytes", func() int {
			return hits(inputs(), func(s []byte) bool {
				return slices.ContainsFunc(words, func(word []byte) bool { return bytes.Contains(s, word) })
			})
		}))
	}
	return contains, find
}

func plainContains(w *workload.Workload) func([]byte) bool {
	if w.Kind != workload.Keywords {
		return regexp.MustCompile(w.Regexp()).Match
	}
	entries := entryNumbers(w)
	return func(s []byte) bool {
		for start := range s {
			for end := start + 1; end <= len(s); end++ {
				if _, ok := entries[string(s[start:end])]; ok {
					return true
				}
			}
		}
		return false
	}
}

func entryNumbers(w *workload.Workload) map[string]int {
	entries := map[string]int{}
	for i, p := range w.Patterns {
		entries[p] = i
	}
	return entries
}

func snippets(w *workload.Workload) [][]byte {
	plants := w.Patterns
	if w.Kind == workload.Regex {
		plants = regexp.MustCompile(w.Regexp()).FindAllString(string(w.Text), 100)
	}
	shortest := 20
	if w.Kind == workload.Literal {
		shortest = max(shortest, len(w.Patterns[0])) // or a call would only compare two lengths
	}
	random := rand.New(rand.NewPCG(7, 8))
	inputs := make([][]byte, shortCalls)
	for i := range inputs {
		length := min(len(w.Text), shortest+random.IntN(81))
		input := bytes.Clone(w.Text[random.IntN(len(w.Text)-length+1):][:length])
		if len(plants) > 0 && random.IntN(4) == 0 {
			if plant := plants[random.IntN(len(plants))]; len(plant) <= length {
				copy(input[random.IntN(length-len(plant)+1):], plant)
			}
		}
		inputs[i] = bytes.ToValidUTF8(input, []byte(" "))
	}
	return inputs
}

func lookupRow(w *workload.Workload) measure.Row {
	entries := entryNumbers(w)
	sources := [2][]string{w.Patterns, append(strings.Fields(string(w.Text)), "")}
	random := rand.New(rand.NewPCG(9, 10))
	keys := make([]string, shortCalls)
	for i := range keys {
		source := sources[random.IntN(2)]
		// A map skips comparing a key with itself, which no real input would be.
		keys[i] = strings.Clone(source[random.IntN(len(source))])
	}
	inMap := func() int { return hits(keys, func(key string) bool { _, ok := entries[key]; return ok }) }
	lookup := ours("matchgen", w.Spec(), func(m *runtime.Matcher) int {
		return hits(keys, func(key string) bool { _, ok := m.LookupString(key); return ok })
	})
	return measure.Row{
		Name: w.Name + " Lookup", Family: "Lookup", Size: shortCalls,
		Want:       func() (int, error) { return inMap(), nil },
		Contenders: []measure.Contender{lookup, measure.Ready("map", inMap)},
	}
}
