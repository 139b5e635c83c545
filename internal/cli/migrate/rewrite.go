package migrate

import (
	"go/ast"
	"go/token"
	"slices"
	"strings"

	"golang.org/x/tools/go/ast/edge"
)

func (c *call) directive() string { return "//matchgen:regexp " + c.block + " (api=regexp)" }

// rewrite makes the edits for the calls of one file, which all move.
func (e *editor) rewrite(calls []*call) error {
	for decl := range e.root.Children() {
		var inside []*call
		for _, c := range calls {
			if decl.Contains(c.cursor) {
				inside = append(inside, c)
			}
		}
		if len(inside) == 0 {
			continue
		}
		// A line with several names cannot have a directive, so then all that move leave the declaration.
		inPlace := !slices.ContainsFunc(inside, func(c *call) bool { return c.isGlobal && len(c.spec.Names) > 1 })
		hoisted := slices.DeleteFunc(slices.Clone(inside), func(c *call) bool { return c.isGlobal && inPlace })
		if err := e.hoist(decl.Node(), hoisted); err != nil {
			return err
		}
		if len(hoisted) < len(inside) {
			e.convertGroup(decl.Node().(*ast.GenDecl), inside)
		}
	}
	e.removeUnusedImports()
	return nil
}

// convertGroup makes constants of the lines that move, where they stand. A group that has other lines
// too is cut into const and var groups.
func (e *editor) convertGroup(group *ast.GenDecl, calls []*call) {
	current := token.VAR
	for i, line := range group.Specs {
		kind := token.VAR
		own := slices.IndexFunc(calls, func(c *call) bool { return c.isGlobal && c.spec == line })
		if own >= 0 {
			kind = token.CONST
		}
		switch {
		case kind == current:
		case i == 0:
			e.replace(e.between(group.TokPos, group.TokPos+token.Pos(len("var"))), "const")
		default:
			e.replace(e.spaceBetween(group.Specs[i-1], line), "\n)\n\n"+kind.String()+" (\n\t")
		}
		if current = kind; own >= 0 {
			e.convertInPlace(group, calls[own])
		}
	}
}

// convertInPlace turns "name = regexp.MustCompile(pattern)" into "namePattern = pattern" under a directive.
func (e *editor) convertInPlace(group *ast.GenDecl, c *call) {
	pattern := c.expr.Args[0]
	before, after := e.between(c.spec.Pos(), pattern.Pos()), e.between(pattern.End(), c.spec.End())
	above, beside := e.commentsIn(before), e.commentsIn(after)
	trailing := ""
	if len(beside) == 1 && isBlank(e.lineAfter(after.end)) {
		trailing, beside = " "+beside[0], nil
	}
	line := e.offset(group.Pos())
	if group.Lparen.IsValid() {
		line = before.start
	}
	e.insertAbove(line, slices.Concat(above, beside, []string{c.directive()})...)
	e.replace(before, c.constant+" = ")
	e.replace(after, trailing)
}

// hoist puts a constant for each call above the top-level declaration that has it.
func (e *editor) hoist(decl ast.Node, calls []*call) error {
	comments := e.removeGlobals(decl, calls)
	locals := newLocalConstants(e, calls)
	for _, c := range calls {
		if !c.isGlobal {
			comments[c] = e.replaceByName(c)
		}
		pattern, theirComments, err := locals.writeOut(c.expr.Args[0])
		if err != nil {
			return err
		}
		own := comments[c]
		declaration := "const " + c.constant + " = " + pattern + own.trailing
		lines := slices.Concat(theirComments, own.above, []string{c.directive(), declaration})
		e.insertDeclaration(decl, strings.Join(lines, "\n"))
	}
	return nil
}

// movedComments are those in text that was taken out, which go with a new constant.
type movedComments struct {
	above    []string
	trailing string
}

// replaceByName puts the block's name in the place of a call that initializes no package-level variable.
func (e *editor) replaceByName(c *call) (comments movedComments) {
	if c.spec != nil && c.spec.Type != nil {
		declared := e.between(c.variable.End(), c.spec.Type.End())
		comments.above = e.commentsIn(declared)
		e.replace(declared, "")
	}
	comments.above = append(comments.above, e.commentsIn(e.spanOf(c.expr), e.spanOf(c.expr.Args[0]))...)
	e.replace(e.spanOf(c.expr), c.block)
	return comments
}

// removeGlobals takes the variables that move out of a var declaration.
func (e *editor) removeGlobals(decl ast.Node, calls []*call) map[*call]movedComments {
	comments := map[*call]movedComments{}
	group, ok := decl.(*ast.GenDecl)
	if !ok {
		return comments
	}
	var globals []*call
	var patterns []span
	for _, c := range calls {
		if c.isGlobal {
			globals, patterns = append(globals, c), append(patterns, e.spanOf(c.expr.Args[0]))
		}
	}
	variables := 0
	for _, spec := range group.Specs {
		if line, ok := spec.(*ast.ValueSpec); ok {
			variables += len(line.Names)
		}
	}
	if len(globals) > 0 && len(globals) == variables {
		whole := e.withComments(group.Doc, group, group.Specs[len(group.Specs)-1].(*ast.ValueSpec).Comment)
		comments[globals[0]] = movedComments{above: e.commentsIn(whole, patterns...)}
		e.remove(whole)
		return comments
	}
	for len(globals) > 0 {
		first, n := globals[0], 1
		for n < len(globals) && globals[n].spec == first.spec {
			n++
		}
		if n == len(first.spec.Names) {
			comments[first] = e.removeLine(first.spec, patterns)
		} else {
			comments[first] = e.removeFromLine(globals[:n], patterns)
		}
		globals = globals[n:]
	}
	return comments
}

func (e *editor) removeLine(line *ast.ValueSpec, patterns []span) (comments movedComments) {
	comments.above = e.commentsIn(e.withComments(line.Doc, line, nil), patterns...)
	whole := e.withComments(line.Doc, line, line.Comment)
	for _, text := range e.commentsIn(span{e.offset(line.End()), whole.end}) {
		comments.trailing += " " + text
	}
	e.remove(whole)
	return comments
}

// removeFromLine takes some of the names out of "a, b = x, y", with their values.
func (e *editor) removeFromLine(calls []*call, patterns []span) (comments movedComments) {
	line := calls[0].spec
	names := make([]ast.Expr, len(line.Names))
	goes, lastKept := make([]bool, len(names)), 0
	for i, name := range line.Names {
		names[i], goes[i] = name, slices.ContainsFunc(calls, func(c *call) bool { return c.variable == name })
		if !goes[i] {
			lastKept = i
		}
	}
	for _, list := range [][]ast.Expr{names, line.Values} {
		for i, element := range list {
			var withComma span
			switch {
			case !goes[i]:
				continue
			case i < lastKept:
				withComma = e.between(element.Pos(), list[i+1].Pos())
			default:
				withComma = e.between(list[i-1].End(), element.End())
			}
			comments.above = append(comments.above, e.commentsIn(withComma, patterns...)...)
			e.replace(withComma, "")
		}
	}
	return comments
}

// removeUnusedImports drops the imports of package regexp that the edits leave with no use.
func (e *editor) removeUnusedImports() {
	unused := slices.DeleteFunc(importsOf(e.syntax, "regexp"), e.isStillUsed)
	for _, decl := range e.syntax.Decls {
		group, ok := decl.(*ast.GenDecl)
		if !ok || group.Tok != token.IMPORT {
			break
		}
		var going []span
		for _, spec := range unused {
			if slices.Contains(group.Specs, ast.Spec(spec)) {
				going = append(going, e.spanOf(spec))
			}
		}
		if len(going) > 0 && len(going) == len(group.Specs) {
			going = []span{e.spanOf(group)}
		}
		for _, s := range going {
			if comments := e.commentsIn(s); len(comments) > 0 {
				e.insertParagraph(s.start, strings.Join(comments, "\n"))
			}
			e.remove(s)
		}
	}
}

func (e *editor) isStillUsed(spec *ast.ImportSpec) bool {
	imported := e.info().PkgNameOf(spec)
	for cursor := range e.root.Preorder((*ast.Ident)(nil)) {
		name := cursor.Node().(*ast.Ident)
		object := e.info().Uses[name]
		unqualified := imported.Name() == "." && isOfRegexp(object) && cursor.ParentEdgeKind() != edge.SelectorExpr_Sel
		if (object == imported || unqualified) && !e.drops(name.Pos()) {
			return true
		}
	}
	return imported.Name() == "_"
}
