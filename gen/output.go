package gen

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/matchgen/matchgen/spec"
)

// largeOutput is the size of source for one block that gets a warning.
const largeOutput = 1_000_000

// OutputWarnings returns what is worth saying of a plan that was printed as so many bytes of Go:
// that it takes more than a megabyte, which entries cost most, and what to do about it.
func (p *Plan) OutputWarnings(size int) (ds spec.Diagnostics) {
	if size <= largeOutput {
		return nil
	}
	h := p.Block.Head()
	ds.Warnf(h.Pos, "%s takes %.1f MB of Go source; %s; %s, or mark the file linguist-generated in .gitattributes",
		h.Name, float64(size)/1e6, p.describeCostliest(), p.remedy())
	return ds
}

// An entryCost is what one entry, production or rule adds to a block, in any unit.
type entryCost struct {
	number int
	pos    spec.Pos
	cost   int
}

// entryCosts returns the engine's figures, or failing those the entries' lengths.
func (p *Plan) entryCosts() (costs []entryCost, name func(number int) string) {
	switch b := p.Block.(type) {
	case *spec.Pattern:
		for i, e := range b.Entries {
			length := 0
			for _, item := range e.Items {
				length += len(item.Text)
			}
			costs = append(costs, entryCost{i, e.Pos, length})
		}
		name = func(i int) string { return cmp.Or(b.Entries[i].Label, entrySource(b.Entries[i])) }
	case *spec.Grammar:
		for i, production := range b.Productions {
			costs = append(costs, entryCost{i, production.Pos, len(production.Source)})
		}
		name = func(i int) string { return b.Productions[i].Name + " -> " + b.Productions[i].Source }
	case *spec.Tree:
		for i := range b.Rules {
			costs = append(costs, entryCost{i, b.Rules[i].Pos, len(b.Rules[i].String())})
		}
		name = func(i int) string { return b.Rules[i].String() }
	}
	if figures := p.report.EntryBytes; len(figures) > 0 {
		costs = costs[:min(len(costs), len(figures))]
		for i := range costs {
			costs[i].cost = figures[i]
		}
	}
	return costs, name
}

func (p *Plan) describeCostliest() string {
	const shown = 3
	costs, name := p.entryCosts()
	total := int64(1)
	for _, c := range costs {
		total += int64(c.cost)
	}
	slices.SortStableFunc(costs, func(a, b entryCost) int { return b.cost - a.cost })
	var parts []string
	for _, c := range costs[:min(len(costs), shown)] {
		place := fmt.Sprint("line ", c.pos.Line)
		if c.pos.File != p.Block.Head().Pos.File {
			place = fmt.Sprintf("%s:%d", c.pos.File, c.pos.Line)
		}
		if share := 100 * int64(c.cost) / total; share > 0 && len(p.report.EntryBytes) > 0 {
			place += fmt.Sprintf(", %d%%", share)
		}
		parts = append(parts, fmt.Sprintf("%s (%s)", shorten(name(c.number)), place))
	}
	if len(costs) == 1 {
		return "all of it is for " + parts[0]
	}
	return fmt.Sprintf("the costliest of its %d entries are %s", len(costs), strings.Join(parts, ", "))
}

func (p *Plan) remedy() string {
	const manyKeywords = 500 // each gives a lexer a few states of its own
	switch h := p.Block.Head(); {
	case p.Selector != nil:
		return "try another engine, merge rules that differ only in their operators"
	case (p.Engine == lexerEngine || p.Engine == simulatedLexerEngine) && p.Matcher.Names.Len() >= manyKeywords:
		return "move its keywords to a block of their own and find them with Lookup"
	case h.Engine != "":
		return "drop engine=" + h.Engine + " or set budget=N for a smaller engine"
	case h.Budget > 0:
		return "lower its budget for a smaller engine, shorten or drop entries"
	}
	return "set budget=N for a smaller engine, shorten or drop entries"
}
