package spec

// A Grammar is a right-linear grammar block. Every nonterminal in it is defined and derives some text.
type Grammar struct {
	Header
	Anchored    bool
	Bytes       bool // runes 0 to 255 of a class stand for bytes, and it has no others
	Case        Case // already applied to the terminals
	Productions []Production
}

// A Production is one alternative: Name -> Terminals Next.
type Production struct {
	Name      string
	Pos       Pos
	Terminals []Class // a string gives one class for each of its symbols
	Next      string  // the closing nonterminal; empty for none
	Source    string  // the right-hand side as written
}

// A Class is a set of runes as ascending pairs of bounds, both included, as in regexp/syntax.
type Class []rune
