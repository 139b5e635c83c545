package migrate

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/token"
	"slices"
	"strings"
)

// An editor collects changes to the text of a file, so that all else stays byte for byte.
type editor struct {
	*file
	edits []edit
}

// A span is the offsets [start, end).
type span struct{ start, end int }

func (s span) holds(offset int) bool { return s.start <= offset && offset < s.end }

type edit struct {
	span
	text string
}

func (f *file) between(start, end token.Pos) span { return span{f.offset(start), f.offset(end)} }
func (f *file) spanOf(n ast.Node) span            { return f.between(n.Pos(), n.End()) }

// withComments returns the span of a declaration or a line of a group, with the comments that belong to it.
func (f *file) withComments(doc *ast.CommentGroup, n ast.Node, trailing *ast.CommentGroup) span {
	s := f.spanOf(n)
	if doc != nil {
		s.start = f.offset(doc.Pos())
	}
	if trailing != nil {
		s.end = max(s.end, f.offset(trailing.End()))
	}
	return s
}

// commentsIn returns the text of the comments that start in a span and in none of the exceptions.
func (f *file) commentsIn(s span, except ...span) (texts []string) {
	groups := f.syntax.Comments
	first, _ := slices.BinarySearchFunc(groups, s.start, func(g *ast.CommentGroup, at int) int {
		return f.offset(g.End()) - at
	})
	for _, group := range groups[first:] {
		for _, comment := range group.List {
			switch at := f.offset(comment.Pos()); {
			case at >= s.end:
				return texts
			case s.holds(at) && !slices.ContainsFunc(except, func(e span) bool { return e.holds(at) }):
				texts = append(texts, comment.Text)
			}
		}
	}
	return texts
}

// spaceBetween returns the white space that parts one line of a group, with the comments beside it,
// from the next, with all the comments above that.
func (f *file) spaceBetween(line, next ast.Node) span {
	end, lineEnd := f.offset(next.Pos()), f.offset(line.End())+len(f.lineAfter(f.offset(line.End())))
	for _, group := range f.syntax.Comments {
		if at := f.offset(group.Pos()); at >= lineEnd {
			end = min(end, at)
			break
		}
	}
	return span{len(strings.TrimRight(f.text[:end], " \t\r\n")), end}
}

// lineBefore returns the text from the start of the line to an offset.
func (f *file) lineBefore(at int) string {
	return f.text[strings.LastIndexByte(f.text[:at], '\n')+1 : at]
}

// lineAfter returns the text from an offset to the end of the line, with the line break.
func (f *file) lineAfter(at int) string {
	for line := range strings.Lines(f.text[at:]) {
		return line
	}
	return ""
}

func isBlank(text string) bool { return strings.TrimSpace(text) == "" }

func (e *editor) replace(s span, text string) { e.edits = append(e.edits, edit{s, text}) }

// insertAbove puts lines above what starts at an offset, indented as that is.
func (e *editor) insertAbove(at int, lines ...string) {
	indent, opening := e.lineBefore(at), ""
	if !isBlank(indent) {
		indent, opening = "", "\n"
	}
	e.replace(span{at, at}, opening+strings.Join(lines, "\n"+indent)+"\n"+indent)
}

// insertDeclaration puts a paragraph above a top-level declaration and its comment.
func (e *editor) insertDeclaration(above ast.Node, text string) {
	at := e.offset(above.Pos())
	switch decl := above.(type) {
	case *ast.FuncDecl:
		at = e.withComments(decl.Doc, decl, nil).start
	case *ast.GenDecl:
		at = e.withComments(decl.Doc, decl, nil).start
	}
	e.insertParagraph(at, text)
}

// insertParagraph puts unindented lines, and a blank one, before what starts at an offset.
func (e *editor) insertParagraph(at int, text string) {
	if before := e.lineBefore(at); isBlank(before) {
		at -= len(before)
	} else {
		text = "\n" + text
	}
	e.replace(span{at, at}, text+"\n\n")
}

// remove deletes a statement, a declaration or a line of a group with its semicolon, and its lines
// if nothing else is on them.
func (e *editor) remove(s span) {
	if at, ok := e.semicolonAfter(s.end); ok && isBlank(e.text[s.end:at]) {
		s.end = at + 1
	} else if ok {
		e.replace(span{at, at + 1}, "")
	}
	rest := e.lineAfter(s.end)
	if before := e.lineBefore(s.start); isBlank(before) && isBlank(rest) {
		s = span{s.start - len(before), s.end + len(rest)}
		// Leave no two blank lines in a row, and none at the top of a group or a block.
		above := strings.TrimSpace(e.lineBefore(max(0, s.start-1)))
		below := e.lineAfter(s.end)
		if isBlank(below) && (above == "" || strings.HasSuffix(above, "(") || strings.HasSuffix(above, "{")) {
			s.end += len(below)
		}
	}
	e.replace(s, "")
}

// semicolonAfter finds a semicolon that only spaces and comments part from an offset, on the same line.
func (f *file) semicolonAfter(at int) (offset int, ok bool) {
	line := f.lineAfter(at)
	rest := strings.TrimSpace(line)
	for strings.HasPrefix(rest, "/*") {
		_, rest, _ = strings.Cut(rest[len("/*"):], "*/")
		rest = strings.TrimSpace(rest)
	}
	return at + strings.LastIndex(line, rest), strings.HasPrefix(rest, ";")
}

// drops reports whether an edit takes out the text at a position.
func (e *editor) drops(pos token.Pos) bool {
	return slices.ContainsFunc(e.edits, func(other edit) bool { return other.holds(e.offset(pos)) })
}

// apply returns a span of the file with the edits made. Insertions at one offset keep their order.
func (e *editor) apply(within span) (string, error) {
	slices.SortStableFunc(e.edits, func(a, b edit) int { return cmp.Or(a.start-b.start, a.end-b.end) })
	var out strings.Builder
	done := within.start
	for _, next := range e.edits {
		if next.start < done {
			at := e.where(e.syntax.FileStart + token.Pos(next.start))
			return "", fmt.Errorf("%s: two edits overlap, which is a fault in matchgen", at)
		}
		out.WriteString(e.text[done:next.start])
		out.WriteString(next.text)
		done = next.end
	}
	return out.String() + e.text[done:within.end], nil
}
