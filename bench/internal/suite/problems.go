package suite

import (
	"fmt"
	"slices"

	"github.com/matchgen/matchgen/bench/internal/measure"
	"github.com/matchgen/matchgen/bench/internal/workload"
	"github.com/matchgen/matchgen/runtime"
)

// problems draws a block for each of the 336 problems, once for English and once for DNA.
func problems(c *Config) ([]measure.Table, error) {
	words, english, err := c.wordsAndText()
	if err != nil {
		return nil, err
	}
	dna, err := c.builtin.File("dna")
	if err != nil {
		return nil, err
	}
	t := measure.Table{
		Title: "The 336 problems", Note: "The peer makes one dependent load for each byte.", Crowded: true,
		Medians: true,
	}
	for i, source := range []workload.Source{workload.English(words, english), workload.DNA(dna)} {
		for _, p := range source.Problems(uint64(i)) {
			subject := verified("matchgen", p.Spec(), agreesWithSimulation(p), func(m *runtime.Matcher) int {
				return m.Count(p.Text)
			})
			t.Rows = append(t.Rows, measure.Row{
				Name: p.Name, Family: "blocks of " + measure.Count(len(p.Entries)), Size: len(p.Text),
				Contenders: []measure.Contender{subject, tableWalk(p.Text)},
			})
		}
	}
	return c.selected(t), nil
}

// agreesWithSimulation checks the text around a problem's first hit against the engine bpma, which shares
// no search code with the others. It is too slow for more text, or for more entries than those with hits.
// So in a longer list only their matches of Overlapping can be compared.
func agreesWithSimulation(p *workload.Problem) func(*runtime.Matcher) error {
	few, method := *p, (*runtime.Matcher).All
	if len(p.Entries) > workload.HitEntries {
		few.Entries, method = p.Entries[:workload.HitEntries], (*runtime.Matcher).Overlapping
	}
	return func(m *runtime.Matcher) error {
		var reference measure.Generated
		// A small budget spares the generator its search for deterministic automata.
		for budget := 4 << 10 * len(few.Entries); reference.Value == nil; budget *= 2 {
			if reference = compile(few.Spec("engine=bpma", fmt.Sprint("budget=", budget))); budget > 64<<20 {
				return fmt.Errorf("no reference: %s", reference.Refusal)
			}
		}
		text := p.Text[90:170]
		want := slices.Collect(method(reference.Value.(*runtime.Matcher), text))
		got := slices.DeleteFunc(slices.Collect(method(m, text)), func(match runtime.Match) bool {
			return match.Pattern >= len(few.Entries)
		})
		if len(want) == 0 || !slices.Equal(got, want) {
			return fmt.Errorf("wrong matches: got %v, want %v", got, want)
		}
		return nil
	}
}

// tableWalk runs an automaton of 16 states, whose table stays in the level 1 cache.
func tableWalk(text []byte) measure.Contender {
	c := measure.Ready("table walk", func() int {
		state := uint16(0)
		for _, b := range text {
			state = walkTable[state|uint16(b)]
		}
		return int(state)
	})
	c.Unchecked = true
	return c
}

var walkTable = func() (next [1 << 16]uint16) {
	for i := range 16 << 8 {
		next[i] = uint16((i>>8*5 + i) % 16 << 8)
	}
	return next
}()
