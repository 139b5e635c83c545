package suite

import (
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/matchgen/matchgen/bench/internal/measure"
	"github.com/matchgen/matchgen/bench/internal/peer"
	"github.com/matchgen/matchgen/bench/internal/scratch"
	"github.com/matchgen/matchgen/bench/internal/workload"
)

const hostileSize = 512 << 10

func hostile(c *Config) ([]measure.Table, error) {
	list, err := c.builtin.File("words-10000")
	if err != nil {
		return nil, err
	}
	words := strings.Fields(string(list))
	a, ab := strings.Repeat("a", 40), strings.Repeat("ab", 20)
	literal := like(workload.Workload{Kind: workload.Literal})
	folded := like(workload.Workload{Kind: workload.Literal, Fold: true})
	keywords, regex := like(workload.Workload{Kind: workload.Keywords}), like(workload.Workload{Kind: workload.Regex})
	hamming := like(workload.Workload{Kind: workload.Hamming, K: 2})
	levenshtein := like(workload.Workload{Kind: workload.Levenshtein, K: 2})
	z := strings.Repeat("z", 30)
	t := measure.Table{
		Title: "Hostile text", Label: "Hostile texts", Against: []string{"linear", measure.FastestPeer},
		Note: "Each text is made of near misses of its pattern, which a filter must pass. " +
			"Linear is our own engine with no filter: aho-corasick for lit and kw, compare for ham and myers for lev.",
	}
	for _, w := range []*workload.Workload{
		literal("lit-run", nearMisses(1, a+"b"), a+"b"),
		literal("lit-run-middle", repeated("zq"+a+"a"+a+"qz"), "zq"+a+"e"+a+"qz"),
		literal("lit-rare-run", repeated("z"), z+"e"+z),
		literal("lit-periodic", repeated("ab"), ab+"ba"+ab),
		folded("lit-periodic-i", repeated("aBAb"), ab+"ba"+ab),
		literal("lit-near-misses", nearMisses(1, "quick fox"), "quick fox"),
		keywords("kw-runs", repeated("a"), a+"b"+a, a[:9]+"c"+a[:9], a[:20]+"d"+a),
		keywords("kw-near-10", nearMisses(1, words[:10]...), words[:10]...),
		keywords("kw-near-300", nearMisses(1, words[:300]...), words[:300]...),
		keywords("kw-near-10k", nearMisses(1, words...), words...),
		regex("re-far-start", repeated(a+"@"), `[A-Z][a-z]+@`),
		regex("re-prefix", repeated("key"), `key[a-z]*[0-9]`),
		regex("re-inner", repeated("a@"), `\w+@\w+\.\w+`),
		regex("re-suffix", repeated("ing"), `[A-Z][a-z]*ing`),
		regex("re-literal-set", repeated("GET /PUT /POST /"), `(?:GET|PUT|POST) /[a-z]+`),
		regex("re-class", repeated("1234abc"), `[0-9]{4}[a-f]{4}`),
		regex("re-long-line", repeated(strings.Repeat("a monkey; ", 200)+"\n!"), `key.*!`),
		regex("re-many-states", coinTosses(), `a[ab]{24}c`),
		hamming("ham-pieces", nearMisses(3, "approximate matching"), "approximate matching"),
		levenshtein("lev-pieces", nearMisses(3, "approximate matching"), "approximate matching"),
		levenshtein("lev-run", repeated("a"), a[:20]+"bcd"),
	} {
		if c.run.MatchString(w.Name) {
			r := row(w, searcher("matchgen", w))
			r.Contenders = slices.Concat(r.Contenders, peer.Throughput(w, scratch.Results), linear(w))
			if w.K > 0 {
				r.Family = "approximate"
			}
			t.Rows = append(t.Rows, r)
		}
	}
	return []measure.Table{t}, nil
}

// like returns a maker of workloads with the kind and options of w.
func like(w workload.Workload) func(name string, text []byte, patterns ...string) *workload.Workload {
	return func(name string, text []byte, patterns ...string) *workload.Workload {
		made := w
		made.Name, made.Text, made.Patterns = name, text, patterns
		return &made
	}
}

// linear shows what a filter costs where it saves nothing. No option takes a regexp's filter away.
func linear(w *workload.Workload) []measure.Contender {
	engine, ok := map[workload.Kind]string{
		workload.Literal: "aho-corasick", workload.Keywords: "aho-corasick",
		workload.Hamming: "compare", workload.Levenshtein: "myers",
	}[w.Kind]
	if !ok {
		return nil
	}
	c := searcher("linear", w, "engine="+engine)
	c.Aside = true
	return []measure.Contender{c}
}

func repeated(unit string) []byte { return []byte(strings.Repeat(unit, hostileSize/len(unit))) }

// coinTosses draws runs of a and b. Each ends in a c, 25 bytes after a b.
func coinTosses() (text []byte) {
	random := rand.New(rand.NewPCG(5, 6))
	for len(text) < hostileSize {
		for range 100 {
			text = append(text, "ab"[random.IntN(2)])
		}
		text[len(text)-25] = 'b'
		text = append(text, 'c')
	}
	return text
}

// nearMisses joins words in a seeded order, each with so many bytes spoilt at random places.
func nearMisses(spoilt int, words ...string) (text []byte) {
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
