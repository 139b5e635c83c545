package suite

import (
	"github.com/matchgen/matchgen/bench/internal/measure"
	"github.com/matchgen/matchgen/bench/internal/peer"
	"github.com/matchgen/matchgen/bench/internal/scratch"
	"github.com/matchgen/matchgen/bench/internal/workload"
	"github.com/matchgen/matchgen/runtime"
)

func throughput(c *Config) ([]measure.Table, error) {
	like := measure.Table{Title: "Throughput", Label: "Long texts"}
	return c.tablePerSet(like, func(w *workload.Workload) []measure.Row {
		r := row(w, searcher("matchgen", w))
		r.Contenders = append(r.Contenders, peer.Throughput(w, scratch.Results)...)
		return []measure.Row{r}
	})
}

// largeApproximate has workloads past the sizes that Hyperscan compiles in reasonable time.
func largeApproximate(c *Config) ([]measure.Table, error) {
	workloads, err := c.builtin.Load("large.tsv", c.run.MatchString)
	t := measure.Table{
		Title: "Large approximate patterns",
		Note:  "A read of 150 bases with k=10, and 1,000 words with k=1.",
	}
	for _, w := range workloads {
		t.Rows = append(t.Rows, row(w, append([]measure.Contender{searcher("matchgen", w)}, peer.Edlib(w)...)...))
	}
	return []measure.Table{t}, err
}

// searcher generates a workload's matcher with the given options, and counts in the whole text.
func searcher(name string, w *workload.Workload, options ...string) measure.Contender {
	return ours(name, w.Spec(options...), func(m *runtime.Matcher) int { return count(m, w) })
}

// count ranges over the matches, as a program that uses them would.
func count(m *runtime.Matcher, w *workload.Workload) (n int) {
	if w.Overlapping() {
		for range m.Overlapping(w.Text) {
			n++
		}
		return n
	}
	for range m.All(w.Text) {
		n++
	}
	return n
}
