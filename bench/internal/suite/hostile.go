package suite

import (
	"math/rand/v2"
	"strings"

	"github.com/matchgen/matchgen/bench/internal/measure"
	"github.com/matchgen/matchgen/bench/internal/workload"
	"github.com/matchgen/matchgen/runtime"
	"github.com/matchgen/matchgen/runtime/regex"
)

const hostileSize = 512 << 10

func hostile(c *Config) ([]measure.Table, error) {
	list, err := c.builtin.File("words-10000")
	if err != nil {
		return nil, err
	}
	words := strings.Fields(string(list))
	a, ab := strings.Repeat("a", 40), strings.Repeat("ab", 20)
	one := func(pattern string) []string { return []string{pattern} }
	t := measure.Table{Title: "Hostile text", Note: "Each text passes a filter nearly everywhere and matches nearly nowhere. " +
		"The linear engine is aho-corasick for lit and kw, dfa with no filter for re, compare for ham and myers for lev."}
	for _, w := range []*workload.Workload{
		{Name: "lit-run", Kind: workload.Literal, Patterns: one(a + "b"), Text: repeated("a")},
		{Name: "lit-run-middle", Kind: workload.Literal, Patterns: one("zq" + a + "e" + a + "qz"), Text: repeated("zq" + a + "a" + a + "qz")},
		{Name: "lit-rare-run", Kind: workload.Literal, Patterns: one(strings.Repeat("z", 30) + "e" + strings.Repeat("z", 30)), Text: repeated("z")},
		{Name: "lit-periodic", Kind: workload.Literal, Patterns: one(ab + "ba" + ab), Text: repeated("ab")},
		{Name: "lit-periodic-i", Kind: workload.Literal, Patterns: one(ab + "ba" + ab), Fold: true, Text: repeated("aBAb")},
		{Name: "lit-near-misses", Kind: workload.Literal, Patterns: one("quick fox"), Text: nearMisses(one("quick fox"), 1)},
		{Name: "kw-runs", Kind: workload.Keywords, Patterns: []string{a + "b" + a, a[:9] + "c" + a[:9], a[:20] + "d" + a}, Text: repeated("a")},
		{Name: "kw-near-10", Kind: workload.Keywords, Patterns: words[:10], Text: nearMisses(words[:10], 1)},
		{Name: "kw-near-300", Kind: workload.Keywords, Patterns: words[:300], Text: nearMisses(words[:300], 1)},
		{Name: "kw-near-10k", Kind: workload.Keywords, Patterns: words, Text: nearMisses(words, 1)},
		{Name: "re-no-suffix", Kind: workload.Regex, Patterns: one(`[a-z]+@`), Text: repeated("a")},
		{Name: "re-prefix", Kind: workload.Regex, Patterns: one(`key[a-z]*[0-9]`), Text: repeated("key")},
		{Name: "re-inner", Kind: workload.Regex, Patterns: one(`\w+@\w+\.\w+`), Text: repeated("a@")},
		{Name: "re-suffix", Kind: workload.Regex, Patterns: one(`[A-Z][a-z]*ing`), Text: repeated("ing")},
		{Name: "re-literal-set", Kind: workload.Regex, Patterns: one(`(?:GET|PUT|POST) /[a-z]+`), Text: repeated("GET /PUT /POST /")},
		{Name: "re-class", Kind: workload.Regex, Patterns: one(`[0-9]{4}[a-f]{4}`), Text: repeated("1234abc")},
		{Name: "ham-pieces", Kind: workload.Hamming, K: 2, Patterns: one("approximate matching"), Text: nearMisses(one("approximate matching"), 3)},
		{Name: "lev-pieces", Kind: workload.Levenshtein, K: 2, Patterns: one("approximate matching"), Text: nearMisses(one("approximate matching"), 3)},
		{Name: "lev-run", Kind: workload.Levenshtein, K: 2, Patterns: one(a[:20] + "bcd"), Text: repeated("a")},
	} {
		if c.run.MatchString(w.Name) {
			t.Rows = append(t.Rows, row(w, searcher("auto", w), linear(w)))
		}
	}
	return []measure.Table{t}, nil
}

func linear(w *workload.Workload) measure.Contender {
	engine := map[workload.Kind]string{
		workload.Literal: "aho-corasick", workload.Keywords: "aho-corasick", workload.Regex: "dfa",
		workload.Hamming: "compare", workload.Levenshtein: "myers",
	}[w.Kind]
	return ours("linear", w.Spec("engine="+engine), func(m *runtime.Matcher) int {
		// No option turns off the filter in front of a DFA, so a copy of the tables goes without it.
		if p, ok := m.Engine.(*regex.Program); ok {
			plain := *p
			plain.Filter = nil
			m = &runtime.Matcher{Engine: &plain}
		}
		return count(m, w)
	})
}

func repeated(unit string) []byte { return []byte(strings.Repeat(unit, hostileSize/len(unit))) }

// nearMisses joins words in a seeded order, each with so many bytes spoilt at random places.
func nearMisses(words []string, spoilt int) (text []byte) {
	random := rand.New(rand.NewPCG(5, 6))
	for len(text) < hostileSize {
		word := []byte(words[random.IntN(len(words))])
		for _, at := range random.Perm(len(word))[:spoilt] {
			word[at] = '#'
		}
		text = append(text, word...)
	}
	return text
}
