package spec

import (
	"errors"
	"go/ast"
	goparser "go/parser"
	"go/scanner"
	"go/token"
	"strings"
	"sync"

	"github.com/matchgen/matchgen/internal/suggest"
)

const directivePrefix = "//matchgen:"

// A goSource is a Go file whose directives make pattern blocks of its constants.
type goSource struct {
	p         *parser
	positions *token.FileSet
	// The constants are evaluated on demand, and the package's only if the file's fall short: that runs the go command.
	ofFile, ofPackage func() *constants
}

// directives adds a block for each directive in a Go file.
func (p *parser) directives(l Loader, source []byte) {
	g := &goSource{p: p, positions: token.NewFileSet()}
	const mode = goparser.ParseComments | goparser.SkipObjectResolution
	file, err := goparser.ParseFile(g.positions, p.file.Path, source, mode)
	if list, ok := errors.AsType[scanner.ErrorList](err); ok {
		// The parser may have dropped declarations, and a matcher that lacks entries is wrong.
		for _, e := range list {
			p.errorf(Pos{p.file.Path, e.Pos.Line, e.Pos.Column}, "%s", e.Msg)
		}
		return
	}
	g.ofFile = sync.OnceValue(func() *constants { return constantsOfFile(g.positions, file) })
	g.ofPackage = sync.OnceValue(func() *constants { return l.constantsOfPackage(p.file.Path, source) })
	marked := constantsBelow(file)
	for _, group := range file.Comments {
		for _, comment := range group.List {
			spaced := strings.TrimLeft(comment.Text, "/ \t")
			isNearMiss := strings.HasPrefix(spaced, "matchgen:literal ") ||
				strings.HasPrefix(spaced, "matchgen:regexp ")
			if strings.HasPrefix(comment.Text, directivePrefix) {
				g.directive(comment, marked[group])
			} else if len(marked[group]) > 0 && isNearMiss {
				p.warnf(g.pos(comment), "this is a plain comment: a directive has no space after //")
			}
		}
	}
}

// constantsBelow returns the package-level constants that each doc comment stands above.
func constantsBelow(file *ast.File) map[*ast.CommentGroup][]*ast.Ident {
	below := map[*ast.CommentGroup][]*ast.Ident{}
	for _, decl := range file.Decls {
		if group, ok := decl.(*ast.GenDecl); ok && group.Tok == token.CONST {
			for _, line := range group.Specs {
				value := line.(*ast.ValueSpec)
				below[group.Doc] = append(below[group.Doc], value.Names...)
				below[value.Doc] = append(below[value.Doc], value.Names...)
			}
		}
	}
	return below
}

func (g *goSource) pos(n ast.Node) Pos {
	at := g.positions.PositionFor(n.Pos(), false)
	return Pos{g.p.file.Path, at.Line, at.Column}
}

func (g *goSource) directive(comment *ast.Comment, names []*ast.Ident) {
	p := g.p
	errorsBefore := p.errors
	p.lexer = newLexer(comment.Text[len(directivePrefix):]+"\n", g.pos(comment).after(directivePrefix))
	isRegexp := p.accept("regexp")
	if !isRegexp && !p.accept("literal") {
		p.unexpectedHint("literal or regexp after "+directivePrefix,
			suggest.Hint(p.tok.text, []string{"literal", "regexp"}))
		return
	}
	h, o, ok := p.header(patternOptions)
	if !ok || p.tok.text != "\n" && !p.unexpected("options in parentheses, or the end of the line") {
		return
	}
	b := p.newPatternBuilder(h, o)
	if len(names) == 0 {
		p.errorf(g.pos(comment), "a directive goes directly above a package-level string constant or const group")
		return
	}
	known := g.ofFile()
	if !known.knowsAll(names) {
		known = g.ofPackage()
	}
	if err := known.err; err != nil {
		p.errorf(g.pos(comment), "cannot evaluate the constants: %v", err)
		return
	}
	for _, name := range names {
		if text, err := known.value(name.Name); err != nil {
			p.errorf(g.pos(name), "%v", err)
		} else {
			b.add(name.Name, g.pos(name), rawItem{text: text, isRegexp: isRegexp, pos: g.pos(name)})
		}
	}
	if b.finish(); p.errors == errorsBefore && !p.stopped {
		p.file.Blocks = append(p.file.Blocks, b.Pattern)
	}
}
