// Package inexact builds the tables of runtime/inexact, and makes the offers of every engine for blocks
// whose occurrences differ from their words. The engines differ in the routes that they give the entries.
package inexact

import (
	"errors"
	"fmt"
	"slices"
	"unicode/utf8"

	"github.com/matchgen/matchgen/gen/internal/automata/editnfa"
	"github.com/matchgen/matchgen/gen/internal/automata/runeset"
	"github.com/matchgen/matchgen/gen/internal/engine/approx"
	"github.com/matchgen/matchgen/gen/internal/pack"
	"github.com/matchgen/matchgen/gen/internal/plan"
	"github.com/matchgen/matchgen/gen/internal/stats"
	rtapprox "github.com/matchgen/matchgen/runtime/approx"
	"github.com/matchgen/matchgen/runtime/inexact"
	"github.com/matchgen/matchgen/spec"
)

// A block is a problem's items as rows of places.
type block struct {
	*plan.Problem
	metric       rtapprox.Metric
	bound, delta int
	scale        int
	sets         runeset.Numbering
	spellings    []rune // for each set, a symbol by which a literal wrote it, or -1
	entries      [][]item
	partition    *runeset.Partition
	model        *stats.Model
	odds         *approx.Odds

	// By set, once they are needed.
	spelt    map[int32]spelling
	matches  []float64
	grades   map[int32][]float64
	oneClass []bool
}

// An item is a position automaton.
type item struct {
	*spec.Item
	sets    []int32
	first   []int32   // nil for a literal
	follows [][]int32 // likewise
	bound   int
}

func blockOf(p *plan.Problem) (*block, error) {
	return plan.Shared(p, "inexact block", func() (*block, error) {
		if p.Exact() == nil {
			return nil, editnfa.ErrExact
		}
		b := &block{Problem: p, metric: approx.MetricOf(p.Pattern), entries: make([][]item, len(p.Entries))}
		b.spelt, b.grades = map[int32]spelling{}, map[int32][]float64{}
		b.bound, b.delta = editnfa.Bounds(p.Pattern)
		if err := b.addItems(); err != nil {
			return nil, err
		}
		b.model = b.modelOfText()
		b.odds = approx.NewOdds(p.Pattern, b.model)
		return b, b.split()
	})
}

func (b *block) addItems() error {
	var ascii [utf8.RuneSelf]int32 // one more than the number, which spares most symbols the map
	numbers, edges := map[rune]int32{}, 0
	numberOf := func(r rune) int32 {
		if r < utf8.RuneSelf && ascii[r] > 0 {
			return ascii[r] - 1
		}
		if _, ok := numbers[r]; !ok {
			numbers[r] = b.number(runeset.Literal(b.Pattern, runeset.Spell(b.Pattern, r))[0], r)
		}
		if r < utf8.RuneSelf {
			ascii[r] = numbers[r] + 1
		}
		return numbers[r]
	}
	for i, e := range b.Entries {
		for j := range e.Items {
			it := item{Item: &e.Items[j], bound: b.bound}
			if !b.numeric() {
				it.bound = b.Bound(e.Items[j])
			}
			if it.Regexp == nil {
				it.sets = runeset.Symbols(b.Pattern, it.Text)
				for place, r := range it.sets {
					it.sets[place] = numberOf(r)
				}
			} else if err := b.addPlaces(&it, &edges); err != nil {
				return err
			}
			b.entries[i] = append(b.entries[i], it)
		}
	}
	return nil
}

func (b *block) number(set runeset.Set, spelling rune) int32 {
	number := b.sets.Number(set)
	if number == len(b.spellings) {
		b.spellings = append(b.spellings, spelling)
	}
	return int32(number)
}

func (b *block) numeric() bool { return b.metric >= rtapprox.Sum }

func (b *block) indels() bool {
	return b.metric == rtapprox.Levenshtein || b.metric == rtapprox.Damerau
}

// gap returns the engine's Gap.
func (b *block) gap() int {
	if !b.Sequence {
		return 0
	}
	return b.Gap
}

// modelOfText guesses the kind of text from the symbols of the entries, without their wildcards and operators.
func (b *block) modelOfText() *stats.Model {
	if b.Sample != "" || b.Any == "" && !b.anyItem(func(it *item) bool { return it.Regexp != nil }) {
		return b.Text
	}
	var texts []string
	for _, items := range b.entries {
		for _, it := range items {
			var symbols []rune
			for _, number := range it.sets {
				if set := b.sets.Sets[number]; set.Len() <= 8 && b.spellings[number] >= 0 {
					symbols = append(symbols, b.spellings[number])
				} else if set.Len() <= 8 {
					symbols = append(symbols, set[0])
				}
			}
			texts = append(texts, runeset.Spell(b.Pattern, symbols...))
		}
	}
	return stats.New("", texts)
}

func (b *block) anyItem(test func(*item) bool) bool {
	for _, items := range b.entries {
		for i := range items {
			if test(&items[i]) {
				return true
			}
		}
	}
	return false
}

// split sorts the symbols into classes, each of which has one grade of cost at every place.
func (b *block) split() error {
	const grades = 16
	sets := b.sets.Sets
	if b.numeric() {
		b.scale, sets = b.bound/grades+1, nil
		for _, set := range b.sets.Sets {
			for d := b.scale - 1; d < b.delta && (b.scale == 1 || b.metric == rtapprox.Sum); d += b.scale {
				sets = append(sets, set.Widen(d))
			}
			sets = append(sets, set.Widen(b.delta))
		}
	}
	if b.partition = runeset.Split(sets, b.Bytes); len(b.partition.Classes) >= runeset.MaxClasses {
		return fmt.Errorf("the entries hold more than %d different symbols", runeset.MaxClasses-2)
	}
	return nil
}

// longest returns the most symbols in an occurrence, or 0 if there is no useful bound.
func (b *block) longest() int {
	const most = 1 << 26
	longest := int64(1)
	for _, items := range b.entries {
		places := int64(items[0].longest())
		if len(items) > 1 || b.gap() == spec.Unlimited || places > most {
			return 0
		}
		if b.indels() {
			places += int64(items[0].bound)
		}
		longest = max(longest, places+max(0, places-1)*int64(b.gap()))
	}
	if longest > most {
		return 0
	}
	return int(longest)
}

func (b *block) choice() inexact.Choice {
	switch {
	case b.Best:
		return inexact.Best
	case b.Sequence || editnfa.Chained(b.Pattern):
		return inexact.Shortest
	case b.Distance == spec.NoDistance && !b.numeric():
		return inexact.Leftmost
	}
	return inexact.Earliest
}

// tables returns the engine, as yet without routes.
func (b *block) tables() *inexact.Engine {
	e := &inexact.Engine{
		Metric: b.metric, Bound: b.bound, Delta: b.delta, Scale: b.scale, Subpattern: b.Subpattern, Gap: b.gap(),
		Choice: b.choice(), Word: b.Word, Longest: b.longest(), Alphabet: b.partition.Alphabet(),
	}
	numbers, sets := b.numberSets()
	e.Sets, e.WideSets = pack.Lists(sets), len(sets) > 256
	var places []string
	var bounds []byte
	var chains, exact, regexps []int
	var follows [][]int32
	for _, items := range b.entries {
		chains = append(chains, len(places))
		for _, it := range items {
			for _, part := range it.Exact {
				exact = append(exact, len(places), part.From, part.To)
			}
			if it.Regexp != nil {
				regexps, follows = append(regexps, len(places), len(follows)),
					append(append(follows, it.first), it.follows...)
			}
			row := make([]byte, 0, len(it.sets))
			for _, set := range it.sets {
				if row = append(row, byte(numbers[set])); e.WideSets {
					row = append(row, byte(numbers[set]>>8), byte(numbers[set]>>16))
				}
			}
			places, bounds = append(places, string(row)), append(bounds, byte(it.bound))
		}
	}
	e.Items, e.Exact, e.Regexps = pack.Strings(places), pack.U32(exact), pack.U32(regexps)
	if follows != nil {
		e.Follows = pack.Lists(follows)
	}
	if len(places) > len(b.entries) {
		e.Chains = pack.U32(append(chains, len(places)))
	}
	if b.Rate > 0 {
		e.Bounds = string(bounds)
	}
	var examples []rune
	for _, class := range b.partition.Classes {
		examples = append(examples, class[0])
	}
	e.Examples = pack.U32(examples)
	return e
}

// numberSets returns the number that the tables give each set, and the sets by those. In a long list
// an ASCII symbol stands for itself, so that the items read as, and share the bytes of, the names.
func (b *block) numberSets() (numbers []int, sets [][]rune) {
	const long = 1024
	places := 0
	for _, items := range b.entries {
		places += len(items[0].sets)
	}
	numbers = make([]int, len(b.sets.Sets))
	spelt := func(r rune) bool { return places >= long && len(numbers) <= 256 && 0 <= r && r < utf8.RuneSelf }
	if slices.ContainsFunc(b.spellings, spelt) {
		sets = make([][]rune, utf8.RuneSelf)
	}
	for set, r := range b.spellings {
		if spelt(r) {
			numbers[set], sets[r] = int(r), b.sets.Sets[set]
		}
	}
	free := 0
	for set, r := range b.spellings {
		if spelt(r) {
			continue
		}
		for free < len(sets) && sets[free] != nil {
			free++
		}
		if free == len(sets) {
			sets = append(sets, nil)
		}
		numbers[set], sets[free] = free, b.sets.Sets[set]
	}
	return numbers, sets
}

// built returns an engine with its reach and its picture.
func (b *block) built(e *inexact.Engine, report plan.Report) *plan.Built {
	built := &plan.Built{Engine: e, Report: report}
	if built.Report.Graph == nil {
		built.Report.Graph = editnfa.Draw(b.Problem)
	}
	switch {
	case e.Longest == 0:
	case b.Best: // a rival may begin with the first occurrence's last symbol
		built.Reach = editnfa.Reach(b.Pattern, 2*e.Longest)
	default:
		built.Reach = editnfa.Reach(b.Pattern, e.Longest)
	}
	return built
}

var errTooManyEdges = errors.New("its regexps would have millions of transitions; use fewer repeats of optional parts")
