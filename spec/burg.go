package spec

import (
	"fmt"
	"go/doc"
	"go/token"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/matchgen/matchgen/internal/spell"
	"github.com/matchgen/matchgen/internal/suggest"
	"github.com/matchgen/matchgen/internal/textfile"
)

// A Burg is an iburg or lburg grammar as a tree block, with what a block has no place for.
type Burg struct {
	*Tree
	Terms  []Term
	Extras []BurgExtra // by rule
}

// A Term is an operator and its number.
type Term struct {
	Name   string
	Number int
}

// A BurgExtra is the rest of an imported rule.
type BurgExtra struct {
	Number      int // iburg's external rule number; -1 in lburg
	HasTemplate bool
	Template    string // lburg's assembler template
	CCost       string // a cost that is C code
}

// ImportBurg reads an iburg or lburg grammar into a block with the given name.
// The result is nil if the diagnostics hold an error.
func ImportBurg(path string, source []byte, name string) (*Burg, Diagnostics) {
	p := newParser(path)
	start := Pos{path, 1, 1}
	b := &burgParser{
		treeBuilder: treeBuilder{Tree: &Tree{Header: Header{Name: name, Pos: start}}, p: p},
		pos:         start, terms: map[string]Pos{},
	}
	p.declare(name, start)
	if len(source) > textfile.MaxSize {
		p.errorf(Pos{File: path}, "%v", textfile.ErrTooLarge)
	} else if b.rest = textfile.Decode(source); b.declarations() {
		b.rules()
	}
	if p.errors == 0 {
		b.resolve()
	}
	if p.errors == 0 {
		b.rename()
		b.check(true)
	}
	if _, ds := p.result(); ds.HasErrors() {
		return nil, ds
	}
	return &Burg{b.Tree, b.termList, b.extras}, p.diagnostics
}

// resolve checks that each name is either a terminal or a nonterminal.
func (b *burgParser) resolve() {
	var known []string
	for _, term := range b.termList {
		known = append(known, term.Name)
	}
	defined := map[string]bool{}
	for _, r := range b.Rules {
		if _, isTerm := b.terms[r.Left]; isTerm {
			b.p.errorf(r.Pos, "%s is a terminal, so it cannot stand on the left of a rule", r.Left)
		} else if !defined[r.Left] {
			defined[r.Left], known = true, append(known, r.Left)
		}
	}
	for _, r := range b.Rules {
		r.Template.Walk(func(t *Template, _ []int) {
			if _, isTerm := b.terms[t.Name]; !isTerm && !defined[t.Name] && !b.p.stopped {
				defined[t.Name] = true
				b.p.errorf(t.Pos, "%s is in no %%term line, and no rule has it on the left%s", t.Name, suggest.Hint(t.Name, known[:min(len(known), maxSuggestions)]))
			}
		})
	}
}

// rename adds underscores to the names that are fine in C but would not give distinct Go names.
func (b *burgParser) rename() {
	taken := map[string]bool{"Op": true, "Node": true, "_": true, "init": true, "main": true, b.Name: true, b.Name + "Templates": true, b.Name + "Numbers": true}
	written, renamed := map[string]bool{}, map[string]string{}
	for _, r := range b.Rules {
		written[r.Left] = true
	}
	for name := range b.terms {
		written[name] = true
	}
	rename := func(name string, pos Pos, goName func(string) string) string {
		if renamed[name] == "" {
			fresh := name
			for id := goName(fresh); taken[id] || token.IsKeyword(id) || doc.IsPredeclared(id) || fresh != name && written[fresh]; id = goName(fresh) {
				fresh += "_"
			}
			if fresh != name {
				b.p.warnf(pos, "%s becomes %s, because %s is taken in Go", name, fresh, goName(name))
			}
			renamed[name], taken[goName(fresh)], written[fresh] = fresh, true, true
		}
		return renamed[name]
	}
	for i, term := range b.termList {
		b.termList[i].Name = rename(term.Name, b.terms[term.Name], func(name string) string { return name })
	}
	for i, r := range b.Rules {
		b.Rules[i].Left = rename(r.Left, r.Pos, b.Constant)
	}
	for _, r := range b.Rules {
		r.Template.Walk(func(t *Template, _ []int) { t.Name = renamed[t.Name] })
	}
	if start, ok := renamed[b.start.Text]; ok {
		b.start.Text = start
	}
}

// Spec returns the text of a spec that holds the block. Each rule's extras stand beside it as a comment.
func (b *Burg) Spec() string {
	const widest = 60 // a longer rule does not push the others' comments aside
	var out strings.Builder
	file := spell.Comment(filepath.Base(b.Pos.File))
	fmt.Fprintf(&out, "// Imported from %s. For the operator constants and a node type, run: matchgen import -go %[1]s\n\n", file)
	start := ""
	if first := b.Nonterminals[0].Name; first != b.Rules[0].Left {
		start = ", start=" + first
	}
	fmt.Fprintf(&out, "tree %s (node=*Node, op=Op, kids=Kids%s) {\n", b.Name, start)
	lines, width := make([]string, len(b.Rules)), 0
	for i, r := range b.Rules {
		if lines[i] = r.String(); r.Cost > 0 {
			lines[i] += fmt.Sprint(" cost ", r.Cost)
		}
		if len(lines[i]) <= widest {
			width = max(width, len(lines[i]))
		}
	}
	for i, extra := range b.Extras {
		note := fmt.Sprint("= ", extra.Number)
		if extra.HasTemplate {
			note = strconv.Quote(extra.Template)
		}
		if extra.CCost != "" {
			note += " C cost: " + spell.Comment(extra.CCost)
		}
		fmt.Fprintf(&out, "\t%-*s // %s\n", width, lines[i], note)
	}
	return out.String() + "}\n"
}
