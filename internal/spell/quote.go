package spell

import (
	"strconv"
	"strings"
	"unicode/utf8"
)

// escapes has each byte's shortest spelling in a Go string, in printable ASCII so that no editor or
// version control system can harm it.
var escapes = func() (escapes [256]string) {
	for c := range escapes {
		quoted := strconv.QuoteToASCII(string([]byte{byte(c)}))
		escapes[c] = quoted[1 : len(quoted)-1]
	}
	return escapes
}()

// A Literal is a string on its way into Go source. Text stays readable, and binary data is spelt in ASCII.
type Literal struct {
	Value string
	text  bool
}

// LiteralOf decides how to spell a string.
func LiteralOf(s string) Literal {
	return Literal{s, strings.IndexByte(s, 0) < 0 && utf8.ValidString(s)}
}

// At returns the spelling, between double quotes, of the character or byte at offset i, and its size in Value.
func (l Literal) At(i int) (spelling string, size int) {
	if c := l.Value[i]; c < utf8.RuneSelf || !l.text {
		return escapes[c], 1
	}
	r, size := utf8.DecodeRuneInString(l.Value[i:])
	if unprintable(r) {
		quoted := strconv.QuoteRuneToASCII(r)
		return quoted[1 : len(quoted)-1], size
	}
	return l.Value[i : i+size], size
}

// Width returns the bytes of source that the string takes between double quotes.
func (l Literal) Width() (width int) {
	for i := 0; i < len(l.Value); {
		spelling, size := l.At(i)
		width, i = width+len(spelling), i+size
	}
	return width
}

// Append appends a literal for Value[from:to], which is a raw one if that is shorter.
func (l Literal) Append(b []byte, from, to int) []byte {
	part := l.Value[from:to]
	if l.text && strings.ContainsAny(part, `\"`) && !strings.Contains(part, "`") &&
		!strings.ContainsFunc(part, unprintable) {
		return append(append(append(b, '`'), part...), '`')
	}
	b = append(b, '"')
	for from < to {
		spelling, size := l.At(from)
		b, from = append(b, spelling...), from+size
	}
	return append(b, '"')
}
