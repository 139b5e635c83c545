package gen

import (
	"fmt"
	"slices"
	"strings"

	"github.com/matchgen/matchgen/gen/internal/pack"
	"github.com/matchgen/matchgen/gen/internal/plan"
	"github.com/matchgen/matchgen/internal/selector"
	"github.com/matchgen/matchgen/runtime/tree"
	"github.com/matchgen/matchgen/spec"
)

// planDirect plans a visitor or a rewriter. With no costs to weigh they need no labels, so their one
// engine is code that tests each template from its root down.
func planDirect(p *Plan, ds *spec.Diagnostics) {
	s := p.Selector
	p.Engine, p.offers = "direct", []plan.Offer{{Engine: "direct"}}
	if slices.Contains([]string{"burs", "lazy", "dp", "watson"}, s.Engine) {
		ds.Warnf(s.EnginePos, "option engine has no effect with mode=%s, whose one engine is direct", s.Mode)
		s.Engine = ""
	} else if s.Engine != "" && s.Engine != p.Engine {
		reportNoWinner(p.offers, &s.Header, ds)
	}
	s.RuleSet = &tree.RuleSet{Name: s.Name}
	for _, r := range s.Rules {
		s.RuleSet.Names = append(s.RuleSet.Names, r.Name())
	}
	if s.Mode == spec.ModeRewrite {
		warnOfHidden(s.Tree, s.Terms, ds)
		describeActions(s)
	}
	tried, most := 0, 0
	for op := range s.Operators {
		count := len(s.RulesAt(op))
		tried, most = tried+count, max(most, count)
	}
	perNode := float64(tried) / float64(max(len(s.Operators), 1))
	p.offers[0].Cost = layoutCycles + ruleCycles*perNode/2
	p.offers[0].Basis = fmt.Sprintf("about %.1f rules tried at each node", perNode)
	p.bytes, p.report.Facts = pack.Size(s.RuleSet), []plan.Fact{
		{Name: "mode", Value: s.Mode.String()},
		{Name: "rules", Value: fmt.Sprint(len(s.Rules))},
		{Name: "operators", Value: fmt.Sprint(len(s.Operators))},
		{Name: "most rules for one operator", Value: fmt.Sprint(most)},
	}
	if s.ByFields() {
		p.report.Tables = []plan.Table{childrenTable(s)}
	}
}

// describeActions tells the rewriter what it can assume of each action, and how far a template sees.
func describeActions(s *selector.Selector) {
	actions := make([]byte, len(s.Rules))
	for rule, t := range s.Terms {
		action := s.Rules[rule].Action
		bound := map[string]bool{}
		t.Walk(func(t *selector.Term, path []int) {
			s.RuleSet.Depth, bound[t.Binding], bound[t.Rest] = max(s.RuleSet.Depth, len(path)), true, true
		})
		if actions[rule] = '.'; selector.OnlyPicks(action, bound) {
			actions[rule] = 'p'
		}
		if selector.FreeNames(action)[t.Binding] {
			actions[rule] = 'r'
		}
		s.RuleSet.InPlace = s.RuleSet.InPlace || selector.MayChangeNodes(action)
	}
	s.RuleSet.Actions, s.RuleSet.Limit = string(actions), s.Limit
}

// childrenTable shows what op=type has found.
func childrenTable(s *selector.Selector) plan.Table {
	table := plan.Table{Title: "Children", Rows: [][]string{{"type", "fields"}}}
	for _, op := range s.Operators {
		var names []string
		for _, f := range op.Fields {
			names = append(names, f.Name+strings.Repeat("[]", tree.Bit(f.List != "")))
		}
		if names != nil {
			table.Rows = append(table.Rows, []string{op.Name, strings.Join(names, " ")})
		}
	}
	return table
}
