package regex

import (
	"fmt"
	"regexp/syntax"
	"slices"
	"unicode"
	"unicode/utf8"

	"github.com/matchgen/matchgen/gen/internal/automata/nfa"
	"github.com/matchgen/matchgen/gen/internal/automata/runeset"
	"github.com/matchgen/matchgen/gen/internal/pack"
	"github.com/matchgen/matchgen/gen/internal/prefilter"
	"github.com/matchgen/matchgen/gen/internal/stats"
	"github.com/matchgen/matchgen/runtime/regex"
)

type byteSet = prefilter.ByteSet

var (
	highBytes  = byteSet{2: ^uint64(0), 3: ^uint64(0)}
	everyByte  = not(byteSet{})
	asciiWords = byteSet{0x03FF000000000000, 0x07FFFFFE87FFFFFE}
)

func not(s byteSet) byteSet     { return byteSet{^s[0], ^s[1], ^s[2], ^s[3]} }
func both(s, t byteSet) byteSet { return not(not(s).Union(not(t))) }
func meet(s, t byteSet) bool    { return both(s, t) != byteSet{} }

// A setPool knows the sets of symbols in a block, and numbers those that its code names.
type setPool struct {
	bytes    bool
	text     *stats.Model
	known    map[string]*setFacts
	byMemory map[*rune]*setFacts // a repeat's copies of a class share theirs
	read     []runeset.Set       // every set that some node reads
	numbers  map[storedSet]int32
	stored   []storedSet
}

// setFacts are what the construction asks of a set of symbols.
type setFacts struct {
	runeset.Set
	spellings []prefilter.Shape
	first     byteSet // the bytes that its symbols begin with
	single    byteSet // those that are a whole symbol
	inside    byteSet // those that they hold; one rune above ASCII brings in all such bytes
	allRunes  bool    // it has every rune above ASCII
	someRunes bool    // it has at least one
	wide      bool    // it has too many members to spell out
	share     float64 // of the symbols in the text
	isRead    bool
}

// A storedSet is an element of Machine.Sets, with the set whose runes must be decoded, if any.
type storedSet struct {
	byteSet
	runes *setFacts
}

func newSetPool(bytes bool, text *stats.Model) *setPool {
	p := &setPool{
		bytes: bytes, text: text,
		known: map[string]*setFacts{}, byMemory: map[*rune]*setFacts{}, numbers: map[storedSet]int32{},
	}
	p.ofBytes(byteSet{})
	return p
}

func (p *setPool) facts(set runeset.Set) *setFacts {
	if len(set) == 0 {
		return &setFacts{}
	}
	if f := p.byMemory[&set[0]]; f != nil && len(f.Set) == len(set) {
		return f
	}
	f := p.known[set.Key()]
	if f == nil {
		f = p.study(set)
		p.known[set.Key()] = f
	}
	if len(set) > 16 {
		p.byMemory[&set[0]] = f
	}
	return f
}

func (p *setPool) study(set runeset.Set) *setFacts {
	// A byte of a pattern is no rarity in the text that the pattern is for.
	const leastShare = 0.004
	f := &setFacts{Set: set, spellings: prefilter.Spellings(set, p.bytes)}
	for _, shape := range f.spellings {
		share := 1.0
		for _, bytes := range shape {
			share *= bytes.Share(p.text)
		}
		if len(shape) > 1 {
			share = min(4*share, shape[0].Share(p.text)) // the bytes of a rune come together
		}
		if f.first, f.share = f.first.Union(shape[0]), f.share+share; len(shape) == 1 {
			f.single = shape[0]
		}
	}
	f.share = min(1, f.share+leastShare)
	if high := set.Intersect(runeset.Set{utf8.RuneSelf, unicode.MaxRune}); !p.bytes && len(high) > 0 {
		f.someRunes, f.allRunes = true, high.Len() == unicode.MaxRune+1-utf8.RuneSelf
		f.single, f.inside = both(f.single, not(highBytes)), highBytes
	}
	f.inside, f.wide = f.inside.Union(f.single), set.Len() > 12
	return f
}

// noteRead records that the alphabet must tell a set from the other symbols.
func (p *setPool) noteRead(f *setFacts) {
	if !f.isRead {
		f.isRead, p.read = true, append(p.read, f.Set)
	}
}

func (p *setPool) number(s storedSet) int32 {
	n, ok := p.numbers[s]
	if !ok {
		n = int32(len(p.stored))
		p.numbers[s], p.stored = n, append(p.stored, s)
	}
	return n
}

func (p *setPool) ofBytes(s byteSet) int32 { return p.number(storedSet{byteSet: s}) }

// ofSymbols numbers a set that an instruction reads. Unless the symbols are counted, a set that has
// every rune above ASCII is read as bytes.
func (p *setPool) ofSymbols(f *setFacts, counted bool) int32 {
	switch {
	case !f.someRunes:
		return p.ofBytes(f.single)
	case f.allRunes && !counted:
		return p.ofBytes(f.inside)
	}
	return p.number(storedSet{f.single, f})
}

// run returns the bytes of which any run is a run of the set's symbols.
func (f *setFacts) run() byteSet {
	if f.allRunes {
		return f.inside
	}
	return f.single
}

// The kinds of context, as the runtime numbers them.
const (
	edgeKind = iota
	newlineKind
	asciiWordKind
	otherWordKind
	otherKind
	kindCount
)

// contextSets returns the symbols of each kind that the conditions in use can tell from the rest.
func contextSets(conditions int, bytes bool) (sets [kindCount]runeset.Set) {
	if conditions&int(syntax.EmptyBeginLine|syntax.EmptyEndLine) != 0 {
		sets[newlineKind] = runeset.Of('\n')
	}
	if conditions&int(syntax.EmptyWordBoundary|syntax.EmptyNoWordBoundary) != 0 {
		sets[asciiWordKind] = runeset.Word(true)
	}
	if conditions&(nfa.NoWordBefore|nfa.NoWordAfter) != 0 {
		sets[otherWordKind] = runeset.Word(bytes)
	}
	return sets
}

// addAlphabet gives a machine the classes that its sets and conditions tell apart.
func (p *setPool) addAlphabet(m *regex.Machine, conditions int) (*runeset.Partition, error) {
	contexts := contextSets(conditions, p.bytes)
	partition := runeset.Split(slices.Concat(p.read, contexts[:]), p.bytes)
	if len(partition.Classes) >= runeset.MaxClasses {
		return nil, fmt.Errorf("the entries tell more than %d kinds of symbol apart", runeset.MaxClasses)
	}
	if m.Alphabet = partition.Alphabet(); contexts[otherWordKind] != nil && !p.bytes {
		m.Alphabet = partition.WordAlphabet(runeset.Split(slices.Concat(p.read, contexts[:otherWordKind]), false))
	}
	if conditions != 0 {
		var kinds []byte
		for _, class := range partition.Classes {
			kind := slices.IndexFunc(contexts[:], func(s runeset.Set) bool { return s.Contains(class[0]) })
			if kind < 0 {
				kind = otherKind
			}
			kinds = append(kinds, '0'+byte(kind))
		}
		m.Contexts = string(append(kinds, '0'+edgeKind))
	}
	return partition, nil
}

// addSets gives a machine the numbered sets.
func (p *setPool) addSets(m *regex.Machine, partition *runeset.Partition) error {
	if len(p.stored) > maxSets {
		return fmt.Errorf("the entries have more than %d different classes", maxSets)
	}
	var members []byte
	rows, offsets := make([]int, len(p.stored)), map[string]int{}
	m.Sets = make([][4]uint64, len(p.stored))
	for i, s := range p.stored {
		if m.Sets[i] = s.byteSet; s.runes == nil {
			continue
		}
		row := slices.Repeat([]byte{'0'}, (len(partition.Classes)+3)/4)
		for _, class := range partition.Within(s.runes.Set) {
			row[class/4] |= 1 << (class % 4)
		}
		if offsets[string(row)] == 0 {
			offsets[string(row)], members = len(members)+1, append(members, row...)
		}
		rows[i] = offsets[string(row)]
	}
	if members != nil {
		m.Runes, m.Members = pack.U32(rows), string(members)
	}
	return nil
}
