package templates

import (
	"fmt"
	"slices"

	"github.com/matchgen/matchgen/internal/selector"
	"github.com/matchgen/matchgen/spec"
)

// A branch is a check and what lies behind it, in order. Rules share the checks that they start with,
// as far as that keeps them in the order of the block.
type branch struct {
	check
	branches []*branch
	body     string // of a branch with no check, which ends a rule
	rule     int    // the first that passes through it
	shared   bool   // others do too
}

func (b *branch) add(rule int, checks []check, body string) {
	for _, k := range checks {
		b = b.branchFor(rule, k)
	}
	b.branches = append(b.branches, &branch{body: body, rule: rule})
}

// branchFor returns an earlier branch with the same check, if all that come after that exclude it, or else a new one.
func (b *branch) branchFor(rule int, k check) *branch {
	for _, earlier := range slices.Backward(b.branches) {
		if k.loop == "" && earlier.condition == k.condition && earlier.init == k.init {
			earlier.shared = true
			return earlier
		}
		if !earlier.excludes(k) {
			break
		}
	}
	b.branches = append(b.branches, &branch{check: k, rule: rule})
	return b.branches[len(b.branches)-1]
}

// writeBranches prints what lies behind a branch. Inside one rule's own code, looping says whether a loop is open.
func (p treePrinter) writeBranches(out *text, parent *branch, inRule, looping bool) (returned bool) {
	for _, b := range parent.branches {
		if !inRule && !b.shared {
			out.line("// %s", p.remark(b.rule))
		}
		own := !b.shared
		label := fmt.Sprint("rule", b.rule)
		switch {
		case b.body != "" && p.Mode == spec.ModeVisit && looping: // an action runs once, whichever order fits
			out.line("%s\nbreak %s", b.body, label)
		case b.body != "":
			if out.line("%s", b.body); p.Mode == spec.ModeRewrite { // it returns, so any later rules here are hidden
				return true
			}
		case b.loop != "":
			if p.Mode == spec.ModeVisit && !looping {
				out.line("%s:", label)
			}
			out.line("for %s {", b.loop)
			p.writeBranches(out, b, own, true)
			out.line("}")
		default:
			init, conditions := b.init, []string{b.condition}
			for len(b.branches) == 1 && b.branches[0].init == "" && b.branches[0].condition != "" {
				b = b.branches[0]
				conditions = append(conditions, b.condition)
			}
			if init != "" {
				init += "; "
			}
			out.line("if %s%s {", init, joinLines(conditions, " && "))
			p.writeBranches(out, b, own, looping)
			out.line("}")
		}
	}
	return false
}

// A ruleGroup is the operators at which the same rules can match, and the function that tries them.
type ruleGroup struct {
	ops, rules []int
	function   string
}

// ruleGroups returns those that have rules. The last has no operators, and serves all that are left over.
func (p treePrinter) ruleGroups() (groups []*ruleGroup) {
	others := &ruleGroup{rules: p.RulesAt(selector.Unnamed), function: p.name("atAny")}
	byRules := map[string]*ruleGroup{}
	for op := range p.Operators {
		rules := p.RulesAt(op)
		if len(rules) == len(others.rules) {
			continue
		}
		key := fmt.Sprint(rules)
		if byRules[key] == nil {
			byRules[key] = &ruleGroup{rules: rules, function: p.name(fmt.Sprint("at", len(groups)))}
			groups = append(groups, byRules[key])
		}
		byRules[key].ops = append(byRules[key].ops, op)
	}
	if others.rules != nil {
		groups = append(groups, others)
	}
	return groups
}

// ruleCall returns the statement that tries some rules, by their function, at a node.
func (p treePrinter) ruleCall(function, context, node string) string {
	if p.Context.Text != "" {
		node = context + ", " + node
	}
	return function + "(" + node + ")"
}

// matchers writes the function of each group. A rule that is in many gets a function of its own.
func (p treePrinter) matchers(groups []*ruleGroup) {
	const mostCopies = 2
	copies := make([]int, len(p.Rules))
	for _, g := range groups {
		for _, rule := range g.rules {
			copies[rule]++
		}
	}
	for _, g := range groups {
		var root branch
		for _, rule := range g.rules {
			call := p.ruleCall(p.name(fmt.Sprint("rule", rule)), "ctx", "node")
			switch {
			case copies[rule] <= mostCopies:
				p.addRule(&root, rule, g.ops)
			case p.Mode == spec.ModeVisit:
				root.add(rule, nil, call)
			default:
				root.add(rule, []check{{init: "result, rule := " + call, condition: "rule >= 0"}}, "return result, rule")
			}
		}
		p.matcher(g.function, &root)
	}
	for rule, count := range copies {
		if count > mostCopies {
			var root branch
			p.addRule(&root, rule, p.Terms[rule].Operators)
			p.matcher(p.name(fmt.Sprint("rule", rule)), &root)
		}
	}
}

func (p treePrinter) addRule(root *branch, rule int, ops []int) {
	checks, action := p.checksOf(rule, ops)
	if p.Mode == spec.ModeRewrite {
		action = fmt.Sprintf("return %s, %d", action, rule)
	}
	root.add(rule, checks, action)
}

func (p treePrinter) matcher(function string, root *branch) {
	results, end := "", ""
	if p.Mode == spec.ModeRewrite {
		results, end = "("+p.Node.Text+", int)", "return node, -1\n"
	}
	var out text
	out.line("func %s(%snode %s) %s {", function, p.contextParameter(), p.Node.Text, results)
	if p.writeBranches(&out, root, false, false) {
		end = ""
	}
	out.line("%s}", end)
	p.declare(out.String())
}

// dispatchRules writes the switch that calls the function for the variable node's operator, after a prefix.
func (p treePrinter) dispatchRules(out *text, groups []*ruleGroup, prefix, context string) {
	if p.ByType() {
		out.line("switch node.(type) {")
	} else {
		out.line("switch %s {", memberOf("node", p.Operator))
	}
	for _, g := range groups {
		var cases []string
		for _, op := range g.ops {
			if p.ByType() {
				cases = append(cases, p.typeCases(op)...)
			} else {
				cases = append(cases, p.userConstant(op))
			}
		}
		if cases == nil {
			out.line("default:")
		} else {
			out.line("case %s:", joinLines(cases, ", "))
		}
		out.line("%s%s", prefix, p.ruleCall(g.function, context, "node"))
	}
	out.line("}")
}
