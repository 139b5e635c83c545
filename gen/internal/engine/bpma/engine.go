package bpma

import (
	"fmt"

	"github.com/matchgen/matchgen/gen/internal/automata/editnfa"
	"github.com/matchgen/matchgen/gen/internal/automata/nfa"
	"github.com/matchgen/matchgen/gen/internal/automata/runeset"
	"github.com/matchgen/matchgen/gen/internal/engine/regex"
	"github.com/matchgen/matchgen/gen/internal/pack"
	"github.com/matchgen/matchgen/gen/internal/plan"
	"github.com/matchgen/matchgen/runtime/bpma"
	"github.com/matchgen/matchgen/spec"
)

// maxDFABytes is where a larger deterministic automaton is no longer worth its place in a source file.
const maxDFABytes = 2 << 20

func automatonOf(p *plan.Problem) (*editnfa.Automaton, error) {
	return plan.Shared(p, "attributed automaton", func() (*editnfa.Automaton, error) {
		return editnfa.Of(p.Pattern, p.Limit)
	})
}

// build returns the engine with those deterministic automata that take up to dfaBytes each.
func build(p *plan.Problem, dfaBytes int) (*plan.Built, error) {
	e := &bpma.Engine{Windows: true}
	a, err := automatonOf(p)
	items := a
	if err == nil && editnfa.Chained(p.Pattern) {
		items, err = editnfa.Of(editnfa.Items(p.Pattern), p.Limit)
	}
	if err == nil {
		err = addCaptures(e, p)
	}
	if err != nil {
		return nil, err
	}
	e.Word, e.K, e.Alphabet.Bytes = p.Word, p.K, p.Bytes
	e.Gapped = p.Sequence || editnfa.Chained(p.Pattern)
	e.Nearest = e.Gapped || p.Distance != spec.NoDistance || editnfa.Numeric(p.Pattern)
	e.PreferLongest = !e.Nearest && (p.Longest || p.Subpattern > 0)
	var sets []runeset.Set
	e.Automaton, sets = packAutomaton(a)
	e.First, e.Inert, e.Shortest, e.Lookback = firstThreads(a), inertBytes(a, sets), items.Shortest,
		lookback(p.Pattern, items)

	built := &plan.Built{Engine: &bpma.RuleList{Engine: e}}
	if a.Longest != editnfa.Unbounded {
		built.Reach = editnfa.Reach(p.Pattern, a.Longest)
	}
	fact := func(name, value string) {
		built.Report.Facts = append(built.Report.Facts, plan.Fact{Name: name, Value: value})
	}
	fact("attributed automaton", fmt.Sprint(len(a.States), " states"))
	if size := pack.Size(e); size > p.Limit {
		return nil, fmt.Errorf("its tables take at least %d bytes, over the limit of %d", size, p.Limit)
	}
	reversed := items.Reversed()
	packed, _ := packAutomaton(reversed)
	e.Reversed, e.Remaining, e.Deletions = &packed, pack.U32(a.Remaining()), a.Deletions
	determinise(e, items, reversed, dfaBytes, p.Limit)
	built.Report.Graph = reversed.Graph
	fact("forward automaton", describe(e, e.Forward))
	fact("backward automaton", describe(e, e.Backward))
	fact("longest shift", fmt.Sprint(e.Shortest, " symbols"))
	return built, nil
}

// lookback returns the engine's Lookback. Once a factor is long enough, so is each longer one, and
// so a thread that has read that much passes an end with every symbol that it reads.
func lookback(p *spec.Pattern, items *editnfa.Automaton) int {
	most := int64(items.Longest)
	if p.Subpattern > 0 && !items.Limits.Endless {
		most = min(most, (int64(min(p.Subpattern, editnfa.Unbounded))+int64(p.K)+1)*(int64(items.Limits.Gap)+1))
	}
	if most == editnfa.Unbounded {
		return 0
	}
	return int(most)
}

// addCaptures borrows the regexp simulation for the entries of an exact block that have groups.
func addCaptures(e *bpma.Engine, p *plan.Problem) error {
	if p.Exact() != nil {
		return nil
	}
	var machines []*nfa.Machine
	for number, entry := range p.Entries {
		if re := entry.Items[0].Regexp; re != nil && re.MaxCap() > 0 {
			m, err := nfa.FromEntry(p.Pattern, number)
			if err != nil {
				return err
			}
			machines = append(machines, m)
		}
	}
	if machines == nil {
		return nil
	}
	var err error
	e.Captures, err = regex.BuildCaptures(machines, regex.Options{Bytes: p.Bytes, Text: p.Text, Limit: p.Limit})
	return err
}

// determinise gives e the deterministic automata that fit the limit, in place of their stand-ins.
func determinise(e *bpma.Engine, items, reversed *editnfa.Automaton, dfaBytes, limit int) {
	if dfaBytes == 0 || len(items.States) > maxWork/64 {
		return // a few subsets would use up the work allowed
	}
	partition := classes(items)
	if partition == nil {
		return
	}
	bare := e.Alphabet
	e.Alphabet = partition.Alphabet()
	var symbols []rune
	for _, class := range partition.Classes {
		symbols = append(symbols, class[0])
	}
	room := func() int { return min(dfaBytes, limit-pack.Size(e)-64) }
	if e.Forward = packDFA(forward(items, e.Automaton.Entries, symbols, room())); e.Forward != nil {
		e.Remaining, e.Deletions = "", 0
	}
	if e.Backward = packDFA(backward(reversed, symbols, room())); e.Backward != nil {
		e.Reversed = nil
	}
	if e.Forward == nil && e.Backward == nil {
		e.Alphabet = bare
	}
}

func describe(e *bpma.Engine, d *bpma.DFA) string {
	if d == nil {
		return "simulated, since a table would be too large"
	}
	return fmt.Sprintf("%d states by %d classes", d.Next.Len()/(e.Alphabet.Size+1), e.Alphabet.Size)
}
