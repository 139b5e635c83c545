package spec

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

type tokenKind int

const (
	tokenEOF     tokenKind = iota
	tokenLineEnd           // a line break or a semicolon
	tokenName
	tokenNumber
	tokenString
	tokenSymbol  // "->", or any other single character
	tokenInvalid // its value says what is wrong
)

type lexeme struct {
	kind   tokenKind
	text   string // as written
	value  string // of a string, unquoted
	pos    Pos
	offset int
}

// String describes the token for a message.
func (t lexeme) String() string {
	switch {
	case t.kind == tokenEOF:
		return "the end of the file"
	case t.text == "\n":
		return "the end of the line"
	case t.kind == tokenString:
		return "the string " + quote(t.value)
	}
	return quote(t.text)
}

// quote writes a user's text into a message, cut short if it is long.
func quote(text string) string {
	const most = 60
	if len(text) <= most {
		return strconv.Quote(text)
	}
	end := most
	for end > most-utf8.UTFMax && !utf8.RuneStart(text[end]) {
		end--
	}
	return strconv.Quote(text[:end]) + "…"
}

// A lexer holds one token of a source. Copying it saves its place.
type lexer struct {
	source  string
	tok     lexeme
	lastEnd int // offset just past the token before tok
}

func newLexer(source string, start Pos) lexer {
	l := lexer{source: source, tok: lexeme{pos: start}}
	l.next()
	return l
}

// rest returns the source from the start of the current token.
func (l *lexer) rest() string { return l.source[l.tok.offset:] }

// next returns the current token and moves to the one after it.
func (l *lexer) next() lexeme {
	t := l.tok
	l.take(len(t.text))
	return t
}

// peek returns the token after the current one.
func (l lexer) peek() lexeme {
	l.next()
	return l.tok
}

// take returns the first n bytes of rest as raw text, and moves to the token after them.
func (l *lexer) take(n int) string {
	rest := l.rest()
	skip := len(rest) - len(strings.TrimLeftFunc(rest[n:], isBlank))
	if strings.HasPrefix(rest[skip:], "//") {
		skip += lineLength(rest[skip:])
	}
	l.lastEnd = l.tok.offset + n
	next := scan(rest[skip:])
	next.pos, next.offset = l.tok.pos.after(rest[:skip]), l.tok.offset+skip
	l.tok = next
	return rest[:n]
}

// after returns the position that follows text, if text starts at p.
func (p Pos) after(text string) Pos {
	if last := strings.LastIndexByte(text, '\n'); last >= 0 {
		return Pos{p.File, p.Line + strings.Count(text, "\n"), len(text) - last}
	}
	p.Col += len(text)
	return p
}

func lineLength(text string) int {
	if n := strings.IndexByte(text, '\n'); n >= 0 {
		return n
	}
	return len(text)
}

// isBlank includes the byte-order mark, which joining files leaves in the middle of one.
func isBlank(r rune) bool { return r != '\n' && (unicode.IsSpace(r) || r == '\uFEFF') }

func isNameRune(r rune) bool { return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) }

const curlyQuotes = "“”„‟‘’‚«»"

// scan returns the token at the very start of text, less its position.
func scan(text string) lexeme {
	r, size := utf8.DecodeRuneInString(text)
	switch {
	case text == "":
		return lexeme{kind: tokenEOF}
	case r == '\n' || r == ';':
		return lexeme{kind: tokenLineEnd, text: text[:1]}
	case r == '"' || r == '`':
		return scanString(text)
	case isNameRune(r):
		name := text[:len(text)-len(strings.TrimLeftFunc(text, isNameRune))]
		if unicode.IsDigit(r) {
			return lexeme{kind: tokenNumber, text: name}
		}
		return lexeme{kind: tokenName, text: name}
	case strings.HasPrefix(text, "->"):
		return lexeme{kind: tokenSymbol, text: "->"}
	case strings.ContainsRune(curlyQuotes, r):
		return invalid(text[:size], "curly quote "+string(r)+`; write strings between straight quotes, " or `+"`")
	case r == '\'':
		return invalid(text[:1], `single quote; write strings between " or `+"`")
	case r == '#':
		return invalid(text[:lineLength(text)], "a comment starts with //, not #")
	case strings.HasPrefix(text, "/*"):
		return invalid(text[:2], "a comment starts with //, not /*")
	}
	return lexeme{kind: tokenSymbol, text: text[:size]}
}

func invalid(text, reason string) lexeme {
	return lexeme{kind: tokenInvalid, text: text, value: reason}
}

func scanString(text string) lexeme {
	n, closed := quotedLength(text)
	if !closed {
		line := text[:lineLength(text)]
		if strings.ContainsAny(line, curlyQuotes) {
			return invalid(line, "the string is not closed; a curly quote does not close it")
		}
		return invalid(line, "the string is not closed")
	}
	value, err := strconv.Unquote(text[:n])
	if err != nil {
		return invalid(text[:n], "the string has an unknown escape; double the backslash, or use a `raw string`")
	}
	return lexeme{kind: tokenString, text: text[:n], value: value}
}

// quotedLength measures the Go string or rune literal at the start of text.
func quotedLength(text string) (n int, closed bool) {
	raw := text[0] == '`'
	for n = 1; n < len(text); n++ {
		switch c := text[n]; {
		case c == text[0]:
			return n + 1, true
		case raw:
		case c == '\n':
			return n, false
		case c == '\\' && n+1 < len(text) && text[n+1] != '\n':
			n++
		}
	}
	return n, false
}

// commentAbove returns the text of the comment lines directly above the current token.
func (l *lexer) commentAbove() string {
	before, ok := strings.CutSuffix(strings.TrimRightFunc(l.source[:l.tok.offset], isBlank), "\n")
	start := len(before)
	for end := len(before); ok && end >= 0; end = start - 1 {
		lineStart := strings.LastIndexByte(before[:end], '\n') + 1
		if !strings.HasPrefix(strings.TrimLeftFunc(before[lineStart:end], isBlank), "//") {
			break
		}
		start = lineStart
	}
	var lines []string
	for line := range strings.Lines(before[start:]) {
		_, text, _ := strings.Cut(line, "//")
		lines = append(lines, strings.TrimPrefix(strings.TrimRightFunc(text, unicode.IsSpace), " "))
	}
	return strings.Join(lines, "\n")
}
