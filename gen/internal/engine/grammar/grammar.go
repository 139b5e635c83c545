// Package grammar builds the tables of package runtime/grammar, and the automata on which a
// grammar's pattern methods run.
package grammar

import (
	"fmt"
	"go/token"
	"unicode/utf8"

	"github.com/matchgen/matchgen/gen/internal/automata/runeset"
	"github.com/matchgen/matchgen/gen/internal/automata/shifttable"
	"github.com/matchgen/matchgen/gen/internal/stats"
	"github.com/matchgen/matchgen/spec"
)

// none stands for a missing nonterminal.
const none = -1

// A Grammar is a block with its nonterminals and terminals numbered, less the productions that no
// reported one can reach.
type Grammar struct {
	block       *spec.Grammar
	productions []production
	names       []string // by nonterminal, as the next three are
	of          [][]int  // its productions, as indices of productions
	chains      [][]int  // the chain rules that end with it
	nullable    []bool
	terminals   []terminal
	partition   *runeset.Partition
	shares      []float64 // of typical text, by class
	longest     int       // the most terminals in a production
	trie        *shifttable.Trie[int]
}

type production struct {
	number    int // in the block
	lhs, next int
	terminals []int
	reported  bool
}

// A terminal is a distinct set of runes in the grammar.
type terminal struct {
	set     runeset.Set
	classes []int
}

// New analyses a block for text like the model's.
func New(block *spec.Grammar, text *stats.Model) (*Grammar, error) {
	g := &Grammar{block: block}
	g.number()
	sets := make([]runeset.Set, len(g.terminals))
	for i, t := range g.terminals {
		sets[i] = t.set
	}
	g.partition = runeset.Split(sets, block.Bytes)
	if n := len(g.partition.Classes); n > runeset.MaxClasses {
		return nil, fmt.Errorf("it tells %d kinds of symbol apart, over the limit of %d", n, runeset.MaxClasses)
	}
	for i := range g.terminals {
		g.terminals[i].classes = g.partition.Within(sets[i])
	}
	g.findNullable()
	g.trie = g.trieOf(g.productions)
	g.weighClasses(text)
	return g, nil
}

// number numbers the nonterminals in use, and then the terminals of their productions.
func (g *Grammar) number() {
	written := map[string][]spec.Production{}
	for _, p := range g.block.Productions {
		written[p.Name] = append(written[p.Name], p)
	}
	nonterminals := map[string]int{"": none}
	use := func(name string) {
		if _, ok := nonterminals[name]; !ok {
			nonterminals[name] = len(g.names)
			g.names = append(g.names, name)
		}
	}
	for _, p := range g.block.Productions {
		if token.IsExported(p.Name) {
			use(p.Name)
		}
	}
	for i := 0; i < len(g.names); i++ {
		for _, p := range written[g.names[i]] {
			use(p.Next)
		}
	}
	g.of, g.chains = make([][]int, len(g.names)), make([][]int, len(g.names))
	terminals := map[string]int{}
	for number, source := range g.block.Productions {
		lhs, used := nonterminals[source.Name]
		if !used {
			continue
		}
		p := production{
			number: number, lhs: lhs, next: nonterminals[source.Next], reported: token.IsExported(source.Name),
		}
		for _, class := range source.Terminals {
			key := runeset.Set(class).Key()
			if _, ok := terminals[key]; !ok {
				terminals[key] = len(g.terminals)
				g.terminals = append(g.terminals, terminal{set: runeset.Ranges(class...)})
			}
			p.terminals = append(p.terminals, terminals[key])
		}
		if len(p.terminals) == 0 && p.next != none {
			g.chains[p.next] = append(g.chains[p.next], len(g.productions))
		}
		g.of[lhs] = append(g.of[lhs], len(g.productions))
		g.productions = append(g.productions, p)
		g.longest = max(g.longest, len(p.terminals))
	}
}

func (g *Grammar) findNullable() {
	g.nullable = make([]bool, len(g.names))
	for _, i := range g.chainClosure(g.emptyProductions()) {
		g.nullable[g.productions[i].lhs] = true
	}
}

// Nullable returns the reported productions that derive the empty string, ascending.
func (g *Grammar) Nullable() (numbers []int) {
	for _, p := range g.productions {
		if p.reported && len(p.terminals) == 0 && (p.next == none || g.nullable[p.next]) {
			numbers = append(numbers, p.number)
		}
	}
	return numbers
}

func (g *Grammar) emptyProductions() (empty []int) {
	for i, p := range g.productions {
		if len(p.terminals) == 0 && p.next == none {
			empty = append(empty, i)
		}
	}
	return empty
}

// chainClosure appends to some productions the chain rules that match wherever they do: the paper's crule*.
func (g *Grammar) chainClosure(productions []int) []int {
	seen := map[int]bool{}
	for i := 0; i < len(productions); i++ {
		if lhs := g.productions[productions[i]].lhs; !seen[lhs] {
			seen[lhs] = true
			productions = append(productions, g.chains[lhs]...)
		}
	}
	return productions
}

// trieOf returns the trie of the terminals of some productions.
func (g *Grammar) trieOf(productions []production) *shifttable.Trie[int] {
	keywords := make([][]int, len(productions))
	for i, p := range productions {
		keywords[i] = p.terminals
	}
	return shifttable.NewTrie(keywords)
}

// weighClasses gives each class the share of its ASCII bytes, and an even part of the other runes'.
func (g *Grammar) weighClasses(text *stats.Model) {
	g.shares = make([]float64, len(g.partition.Classes))
	for c := range rune(utf8.RuneSelf) {
		g.shares[g.partition.ClassOf(c)] += text.Byte[c]
	}
	wide := g.wideClasses()
	each := text.Share(func(c byte) bool { return c >= utf8.RuneSelf }) / float64(len(wide))
	for _, class := range wide {
		g.shares[class] += each
	}
}

// wideClasses returns the classes that hold a rune outside ASCII.
func (g *Grammar) wideClasses() (wide []int) {
	for class, set := range g.partition.Classes {
		if set[len(set)-1] >= utf8.RuneSelf {
			wide = append(wide, class)
		}
	}
	return wide
}

func (g *Grammar) classesOf(terminal int) []int { return g.terminals[terminal].classes }

func tooLarge(limit int) error {
	return fmt.Errorf("its automaton passes the limit of %d bytes", limit)
}
