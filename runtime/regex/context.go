package regex

import "github.com/matchgen/matchgen/runtime/internal/raw"

// The conditions that an instruction can assert. The first six are those of regexp/syntax.
const (
	beginLine = 1 << iota
	endLine
	beginText
	endText
	wordBoundary
	noWordBoundary
	noWordBefore // of the word option
	noWordAfter
)

// The kinds of symbol that conditions tell apart.
const (
	edgeKind = iota
	newlineKind
	asciiWordKind
	otherWordKind
	otherKind
	kindCount
)

// holds returns the conditions that hold between two kinds.
func holds(before, after int) int {
	// Two tables in a word each: byte n has the conditions that hold with kind n on that side.
	const (
		byBefore = (beginLine|beginText|noWordBefore)<<(8*edgeKind) |
			(beginLine|noWordBefore)<<(8*newlineKind) | noWordBefore<<(8*otherKind)
		byAfter = (endLine|endText|noWordAfter)<<(8*edgeKind) |
			(endLine|noWordAfter)<<(8*newlineKind) | noWordAfter<<(8*otherKind)
	)
	conditions := int(byte(uint64(byBefore)>>(8*before&63) | uint64(byAfter)>>(8*after&63)))
	if (before == asciiWordKind) != (after == asciiWordKind) {
		return conditions | wordBoundary
	}
	return conditions | noWordBoundary
}

func (m *Machine) kindOf(class int) int {
	if m.Contexts == "" {
		return edgeKind
	}
	return int(raw.U8(m.Contexts, class) - '0')
}

func (m *Machine) kindBefore(text string, i int) int {
	if i == 0 || m.Contexts == "" {
		return edgeKind
	}
	return m.kindOfByte(text, i-1)
}

func (m *Machine) kindAt(text string, i int) int {
	if i >= len(text) || m.Contexts == "" {
		return edgeKind
	}
	return m.kindOfByte(text, i)
}

// kindOfByte returns the kind of the symbol that holds an offset.
func (m *Machine) kindOfByte(text string, i int) int {
	class := int(raw.U8(m.Alphabet.Direct, int(text[i])))
	if text[i] >= 0x80 {
		class, _ = m.Alphabet.At(text, m.floor(text, i))
	}
	return int(raw.U8(m.Contexts, class) - '0')
}

// holdsAt returns the conditions that hold at an offset, in a machine that asserts some.
func (m *Machine) holdsAt(text string, i int) int {
	if uint(i-1) < uint(len(text)-1) && len(text) > 0 {
		if before, after := raw.U8(text, i-1), raw.U8(text, i); before|after < 0x80 {
			direct := m.Alphabet.Direct
			kind := func(c byte) int { return int(raw.U8(m.Contexts, int(raw.U8(direct, int(c)))) - '0') }
			return holds(kind(before), kind(after))
		}
	}
	return holds(m.kindBefore(text, i), m.kindAt(text, i))
}
