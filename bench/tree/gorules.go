package main

import (
	"cmp"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/matchgen/matchgen/bench/internal/scratch"
)

// A leftSide is a template of the Go compiler's own rewrite rules, or with no operator, a variable in one.
type leftSide struct {
	op      string
	kids    []*leftSide
	guarded bool // the rule has a condition, or tests a constant
}

// goRules is some of those rules, over the operators that they use most.
type goRules struct {
	operators []string
	arity     map[string]int
	rules     []*leftSide
}

const goRuleCount, goOperatorCount = 1700, 180

func goroot() (string, error) {
	root, err := scratch.Run("go", "env", "GOROOT")
	return strings.TrimSpace(root), err
}

func readGoRules() (*goRules, error) {
	root, err := goroot()
	if err != nil {
		return nil, err
	}
	g := &goRules{arity: map[string]int{}}
	for _, name := range []string{"generic.rules", "AMD64.rules"} {
		source, err := os.ReadFile(filepath.Join(root, "src/cmd/compile/internal/ssa/_gen", name))
		if err != nil {
			return nil, err
		}
		g.parse(string(source))
	}
	uses := map[string]int{}
	for _, rule := range g.rules {
		rule.each(func(t *leftSide) { uses[t.op]++ })
	}
	delete(uses, "")
	g.operators = slices.SortedFunc(maps.Keys(uses),
		func(a, b string) int { return cmp.Or(uses[b]-uses[a], strings.Compare(a, b)) })
	g.operators = g.operators[:min(len(g.operators), goOperatorCount)]
	g.rules = slices.DeleteFunc(g.rules, func(rule *leftSide) (unfit bool) {
		rule.each(func(t *leftSide) {
			unfit = unfit || t.op != "" && (!slices.Contains(g.operators, t.op) || len(t.kids) != g.arity[t.op])
		})
		return unfit
	})
	g.rules = g.rules[:min(len(g.rules), goRuleCount-len(g.operators))]
	return g, nil
}

func (t *leftSide) each(visit func(*leftSide)) {
	visit(t)
	for _, kid := range t.kids {
		kid.each(visit)
	}
}

var (
	comment      = regexp.MustCompile(`//.*`)
	ruleStart    = regexp.MustCompile(`(?ms)^(\(.*?)(&&|=>)`)
	alternatives = regexp.MustCompile(`\((\w*(?:\|\w*)+)\)`)
	auxiliary    = regexp.MustCompile(`<[^<>]*>|\[[^\]]*\]|\{[^}]*\}|\w+:`)
	literalTest  = regexp.MustCompile(`\[-?\d`)
	ruleToken    = regexp.MustCompile(`[()]|[\w.]+`)
)

func (g *goRules) parse(source string) {
	for _, found := range ruleStart.FindAllStringSubmatch(comment.ReplaceAllString(source, ""), -1) {
		if strings.Contains(found[1], "...") || strings.Contains(found[1], "___") {
			continue
		}
		// The alternatives in one rule go in step.
		for i := range 1 + strings.Count(alternatives.FindString(found[1]), "|") {
			text := alternatives.ReplaceAllStringFunc(found[1], func(group string) string {
				choices := strings.Split(group[1:len(group)-1], "|")
				return choices[i%len(choices)]
			})
			rule, _ := g.parseSide(ruleToken.FindAllString(auxiliary.ReplaceAllString(text, " "), -1))
			if rule.guarded = found[2] == "&&" || literalTest.MatchString(text); rule.op != "" {
				g.rules = append(g.rules, rule)
			}
		}
	}
}

func (g *goRules) parseSide(tokens []string) (t *leftSide, rest []string) {
	if tokens[0] != "(" || len(tokens) < 3 {
		return &leftSide{}, tokens[1:]
	}
	for t, rest = (&leftSide{op: tokens[1]}), tokens[2:]; len(rest) > 0 && rest[0] != ")"; {
		var kid *leftSide
		kid, rest = g.parseSide(rest)
		t.kids = append(t.kids, kid)
	}
	if _, ok := g.arity[t.op]; !ok {
		g.arity[t.op] = len(t.kids)
	}
	return t, rest[min(1, len(rest)):]
}

// spell writes a template, with a word for each variable.
func (t *leftSide) spell(variable string) string {
	if t.op == "" {
		return variable
	}
	var kids []string
	for _, kid := range t.kids {
		kids = append(kids, kid.spell(variable))
	}
	return "op" + t.op + "(" + strings.Join(kids, ", ") + ")"
}

// plain returns the template of one operator over variables.
func (g *goRules) plain(op string) *leftSide {
	return &leftSide{op: op, kids: slices.Repeat([]*leftSide{{}}, g.arity[op])}
}

// guard stands for a rule's condition. One in sixteen holds.
func (t *leftSide) guard(rule int) string {
	if !t.guarded {
		return ""
	}
	return fmt.Sprintf(" if { n.Val&15 == %d }", rule%16)
}

// selector has a rule for each operator, and then the left sides at a lower cost.
func (g *goRules) selector() string {
	var out strings.Builder
	for _, op := range g.operators {
		fmt.Fprintf(&out, "v -> %s cost 2\n", g.plain(op).spell("v"))
	}
	for i, rule := range g.rules {
		fmt.Fprintf(&out, "v -> n:%s cost 1%s\n", rule.spell("v"), rule.guard(i))
	}
	return out.String()
}

// rewriter has the left sides, each with a guard so that none hides another.
func (g *goRules) rewriter() string {
	var out strings.Builder
	for i, rule := range g.rules {
		fmt.Fprintf(&out, "n:%s if { n.Val == %d } do { return ctx.Const(%[2]d) }\n", rule.spell("_"), i)
	}
	return out.String()
}

func (g *goRules) constants() string {
	return "package main\n\nconst (\n\t_ = iota - 1\n\top" + strings.Join(g.operators, "\n\top") + "\n)\n"
}

// shapes lists the templates for race.Derived: in preorder, an operator's number and its arity, or a dot.
func (g *goRules) shapes() string {
	var out strings.Builder
	all := slices.Clone(g.rules)
	for _, op := range g.operators {
		all = append(all, g.plain(op))
	}
	for _, rule := range all {
		rule.each(func(t *leftSide) {
			if t.op == "" {
				out.WriteString(". ")
			} else {
				fmt.Fprintf(&out, "%d/%d ", slices.Index(g.operators, t.op), len(t.kids))
			}
		})
		out.WriteString("\n")
	}
	return out.String()
}
