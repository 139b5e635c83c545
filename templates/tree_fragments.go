package templates

import (
	"cmp"
	"fmt"
	"go/format"
	"go/scanner"
	"go/token"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/dave/jennifer/jen"

	"github.com/matchgen/matchgen/gen"
	"github.com/matchgen/matchgen/internal/selector"
	"github.com/matchgen/matchgen/internal/spell"
	"github.com/matchgen/matchgen/spec"
)

// A function is a fragment under its signature.
type function struct {
	*spec.Fragment
	rule   *spec.Rule
	prefix string // all that comes before the fragment
	suffix string
	bound  []parameter
}

// functions returns one for each fragment of a block.
func functions(s *selector.Selector) (list []function) {
	types := map[string]string{}
	for _, n := range s.Nonterminals {
		types[n.Name] = n.Type.Text
	}
	if s.Mode == spec.ModeRewrite { // where no rule has a nonterminal on its left
		types[""] = s.Node.Text
	}
	for rule := range s.Rules {
		r := &s.Rules[rule]
		add := func(word string, f *spec.Fragment, result, wrapper string) {
			if f == nil {
				return
			}
			var declared []string
			sig := signatureOf(s, rule, f)
			if sig.context {
				declared = append(declared, "ctx "+s.Context.Text)
			}
			for _, bound := range sig.parameters {
				if t := types[bound.term.Nonterminal]; word == "do" && t != "" &&
					bound.term.Kind == selector.IsNonterminal {
					declared = append(declared, bound.name+" "+t)
				} else {
					declared = append(declared, bound.name+" "+bound.goType)
				}
			}
			prefix := fmt.Sprintf("func %s(%s) %s {\n", privateName(s.Tree, fmt.Sprint(word, rule)),
				joinLines(declared, ", "), result)
			switch {
			case !f.Expression:
				list = append(list, function{f, r, prefix, "\n}", sig.parameters})
			case wrapper == "":
				list = append(list, function{f, r, prefix + "return ", "\n}", sig.parameters})
			default:
				list = append(list, function{f, r, prefix + "return " + wrapper + "(", ")\n}", sig.parameters})
			}
		}
		add("if", r.Guard, "bool", "")
		if r.Computed != nil && r.Computed.Expression {
			add("cost", r.Computed, "int64", "matchgen_tree.Computed")
		} else {
			add("cost", r.Computed, "int", "")
		}
		add("do", r.Action, types[r.Left], "")
	}
	return list
}

// appendFragments adds the fragments of all the tree blocks, under //line comments that send the
// compiler's errors and stack traces to the spec. They come last, so no comment has to lead back.
func appendFragments(code []byte, source *spec.File, plans []*gen.Plan) ([]byte, error) {
	for _, p := range plans {
		if p.Selector == nil {
			continue
		}
		for _, f := range functions(p.Selector) {
			text, err := f.format(specFromOutput(source))
			if err != nil {
				return nil, fmt.Errorf("the Go code at line %d: %w", f.Pos.Line, err)
			}
			code = fmt.Appendf(code, "\n// %s\n\n%s", ruleText(f.rule), text)
		}
	}
	return code, nil
}

// specFromOutput returns the path of the spec from the generated file's folder, which is the same in every checkout.
func specFromOutput(source *spec.File) string {
	folder, err1 := filepath.Abs(filepath.Dir(cmp.Or(source.Output, source.Path)))
	path, err2 := filepath.Abs(source.Path)
	relative, err3 := filepath.Rel(folder, path)
	if cmp.Or(err1, err2, err3) != nil {
		relative = filepath.Base(source.Path)
	}
	return spell.Comment(filepath.ToSlash(relative))
}

// format prints the function as gofmt does. That moves code between lines but keeps the order of
// its tokens, so the first token of each line says where in the spec the line comes from.
func (f function) format(file string) (string, error) {
	const clause = "package p\n\n"
	body := strings.TrimSpace(f.Text)
	firstLine := f.Pos.Line + strings.Count(f.Text[:strings.Index(f.Text, body)], "\n")
	lastLine := f.Pos.Line + strings.Count(f.Text, "\n")
	source := f.prefix + body + f.suffix
	formatted, err := format.Source([]byte(clause + source))
	if err != nil {
		return "", err
	}
	text := strings.TrimPrefix(string(formatted), clause)
	before, after := goTokens(source), goTokens(text)
	origins := map[int]int{} // from lines of text to lines of the spec
	for i, t := range after[:min(len(before), len(after))] {
		if origins[t.line] == 0 && t.clear {
			origins[t.line] = max(1, min(firstLine+before[i].line-1-strings.Count(f.prefix, "\n"), lastLine))
		}
	}
	var out strings.Builder
	lines, current := slices.Collect(strings.Lines(text)), -1
	for i, line := range lines {
		// The closing brace is where a missing return is reported.
		if origin := origins[i+1]; origin != 0 && origin != current && !(f.Expression && i == len(lines)-1) {
			fmt.Fprintf(&out, "//line %s:%d\n", file, origin)
			current = origin
		}
		out.WriteString(line)
		current++
	}
	// The comments may have changed how lines align.
	formatted, err = format.Source([]byte(clause + out.String()))
	return strings.TrimPrefix(string(formatted), clause), err
}

type goToken struct {
	text  string
	line  int
	clear bool // its line does not start inside a string or a comment
}

// goTokens leaves out the punctuation that gofmt may add or drop.
func goTokens(source string) (tokens []goToken) {
	var s scanner.Scanner
	file := token.NewFileSet().AddFile("", -1, len(source))
	s.Init(file, []byte(source), nil, scanner.ScanComments)
	lastCovered := 0
	for {
		pos, kind, literal := s.Scan()
		line := file.PositionFor(pos, false).Line
		switch kind {
		case token.EOF:
			return tokens
		case token.SEMICOLON, token.COMMA, token.LPAREN, token.RPAREN:
			continue
		case token.COMMENT:
		default:
			tokens = append(tokens, goToken{cmp.Or(literal, kind.String()), line, line > lastCovered})
		}
		if breaks := strings.Count(literal, "\n"); breaks > 0 {
			lastCovered = line + breaks
		}
	}
}

// fragmentImports writes those of the spec's imports that its tree blocks use.
func fragmentImports(f *jen.File, source *spec.File, plans []*gen.Plan) {
	used, names, imports := map[string]bool{}, map[string]string{}, slices.Clone(source.Imports)
	for _, p := range plans {
		if s := p.Selector; s != nil {
			used["_"], names = true, s.Packages
			markCodeQualifiers(used, p)
			for _, fn := range functions(s) {
				markQualifiers(used, fn.prefix, nil)
				markQualifiers(used, fn.Text, fn.bound)
			}
			for _, name := range slices.Sorted(maps.Keys(s.Imports)) {
				imports = append(imports, spec.Import{Name: name, Path: s.Imports[name]})
			}
		}
	}
	var lines []jen.Code
	written := map[[2]string]bool{}
	for _, imp := range imports {
		if name := cmp.Or(imp.Name, names[imp.Path]); used[name] && !written[[2]string{name, imp.Path}] {
			written[[2]string{name, imp.Path}], lines = true, append(lines, jen.Id(imp.Name).Lit(imp.Path))
		}
	}
	if len(lines) > 0 {
		f.Id("import").Defs(lines...)
		f.Line()
	}
}

// markQualifiers marks each name that stands before a dot and not after one, unless it is a parameter.
func markQualifiers(used map[string]bool, source string, bound []parameter) {
	tokens := goTokens(source)
	for i := 0; i+1 < len(tokens); i++ {
		name := tokens[i].text
		if tokens[i+1].text == "." && (i == 0 || tokens[i-1].text != ".") &&
			!slices.ContainsFunc(bound, func(p parameter) bool { return p.name == name }) {
			used[name] = true
		}
	}
}
