package spec

import "regexp/syntax"

// A Pattern is a pattern block, with its list files read.
type Pattern struct {
	Header
	Bytes      bool
	Case       Case
	Word       bool
	Longest    bool   // prefer=longest
	Any        string // the one symbol that matches any; empty for none
	IUPAC      bool
	Subpattern int // least length of a factor; 0 for whole words
	Distance   Distance
	K          int
	Delta      int // Unlimited unless set
	Gamma      int // Unlimited unless set
	Sequence   bool
	Gap        int // Unlimited unless set
	Compressed bool
	RegexpAPI  bool   // api=regexp
	Order      string // of the dead-zone engine; empty to let the planner choose
	Policy     string // likewise
	Sample     string // contents of the sample file
	Entries    []Entry
}

// Unlimited is the value of a bound that a block does not set.
const Unlimited = -1

// Case says which letters a pattern block folds.
type Case int

// The values of the case option.
const (
	CaseExact Case = iota
	CaseASCII
	CaseUnicode
)

// Distance names a way to count edits.
type Distance int

// The values of the distance option.
const (
	NoDistance Distance = iota
	Hamming
	Levenshtein
	Damerau
)

// An Entry is one line of a pattern block, or of a list file.
type Entry struct {
	Label string
	Pos   Pos
	Items []Item // more than one for a chain joined by "then"
}

// An Item is a literal or a regexp.
type Item struct {
	Text string // the literal's value, or the regexp's source
	// Regexp is nil for a literal. It is parsed but not simplified, and the block's case option
	// is already applied to it. Under the bytes option its runes 0 to 255 stand for bytes, larger
	// ones match nothing, and no node has the FoldCase flag.
	Regexp *syntax.Regexp
}
