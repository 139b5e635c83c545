package spec

import "regexp/syntax"

// A Pattern is a pattern block, with its list files read.
type Pattern struct {
	Header
	Anchored   bool
	Bytes      bool
	Case       Case
	Word       bool
	Longest    bool   // prefer=longest
	Best       bool   // prefer=best
	Any        string // the one symbol that matches any; empty for none
	IUPAC      bool
	Subpattern int // least length of a factor; 0 for whole words
	Distance   Distance
	K          int
	Rate       float64 // the most edits for each symbol of an item; 0 unless set
	Delta      int     // Unlimited unless set
	Gamma      int     // Unlimited unless set
	Sequence   bool
	Gap        int // Unlimited unless set
	Compressed bool
	RegexpAPI  bool   // api=regexp
	Order      string // of the dead-zone engine; empty to let the planner choose
	Policy     string // likewise
	Sample     string // contents of the sample file
	// BothStrands says that the second half of Entries holds the reverse complements of the first.
	BothStrands bool
	Entries     []Entry
}

// Bound returns the most edits that an occurrence of an item may have.
func (b *Pattern) Bound(item Item) int {
	if b.Rate == 0 {
		return b.K
	}
	length := b.Subpattern
	if length == 0 && item.Regexp != nil {
		length = shortest(item.Regexp)
	} else if length == 0 {
		length = b.symbols(item.Text)
	}
	const slack = 1e-9 // 0.29 times 100 is 29, though not in binary
	return min(b.K, length-1, int(float64(b.Rate*float64(length))+slack))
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
	Exact  []Part // of a literal, the parts that take no edit, ascending
}

// A Part is the symbols [From, To) of a literal.
type Part struct{ From, To int }
