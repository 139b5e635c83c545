// Package regex searches for regular languages. Its names serve generated code; programs search
// through [runtime.Matcher].
//
// A [Machine] holds each entry as a few instructions, and runs them in two ways:
//
//   - The backtracker (backtrack.go) tries one start, compares literals by the word and passes repeats
//     by the vector. It finds captures as it goes, and is the fast way whenever starts are few.
//   - A deterministic automaton (scan.go) tries all starts at once, at one load for each symbol. The
//     generator builds it where it is small and on the usual path; otherwise it is built from the
//     instructions as the text needs it, in a bounded cache (lazy.go).
//
// A filter finds landmarks, strings of which every match holds one, and only the starts near them are
// tried (search.go). The backtracker's work is booked, and when it stops paying the automaton takes a
// stretch of the text, so every search is linear. A list of rules shares one pass of the filter, and
// then each rule is searched by itself (merge.go, rules.go).
//
// The comments use these words:
//
//   - A symbol is a rune or, under the bytes option, a byte. A class is the symbols that no entry tells apart.
//   - A unit is some entries that are searched for as one, and a course is how far that search has come.
//   - A candidate is an offset at which the filter suspects a landmark. Its gate runs the code from the
//     landmark on, to rule it out cheaply. The lead is the part of a match before its landmark.
//   - An attempt tries one start with the backtracker, and a walk with an automaton. A scan tries all starts.
//   - A stretch is the text that is scanned after attempts have stopped paying.
//   - An automaton is strained if it meets a new state at most symbols, as long counted repeats make it.
package regex

import (
	"sync"

	"github.com/matchgen/matchgen/runtime"
	"github.com/matchgen/matchgen/runtime/internal/raw"
	"github.com/matchgen/matchgen/runtime/internal/span"
	"github.com/matchgen/matchgen/runtime/internal/symbol"
	"github.com/matchgen/matchgen/runtime/table"
)

// A Machine matches the entries of a block.
type Machine struct {
	Whole   Unit   // all the entries together
	Entries []Unit // each alone, by pattern
	Rest    Unit   // the entries that have no landmark, together
	Longest bool   // prefer=longest
	Merges  bool   // All merges the matches of Rest and of the other entries, and does not search for Whole
	Direct  bool   // the backtracker tries the starts of Whole, and may be given a short text at once
	Runs    bool   // the matches are the runs of Whole.Run; see runs.go
	Retries int32  // how often an attempt may go back to a choice, beside what its length earns it
	// Overshoot is about how many bytes a scan can read in vain before it must be going round a loop; see scan.go.
	Overshoot int32

	// For the short cuts of quick.go and short.go. If Whole is anchored, a match is the literal Head, and then
	// what the code from offset Body reads.
	Head      string
	Body      int32
	Tail      int32 // if not 0, every match ends with the text, and holds only bytes of this set
	Quick     int32 // if not 0, Forward is narrow and serves Whole, and this is its state after Head
	Brief     bool  // matches tend to be short, so Forward finds them sooner than the backtracker does
	QuickText int32 // the longest text in which Forward is the quicker even without Brief

	Filter    *table.Filter  // finds the landmarks
	Landmarks *Landmarks     // tells whose they are
	Words     runtime.Engine // if set, finds the only entry as a list of literals

	// The automata of Rest if Merges is set, and else of Whole. Either may be nil.
	Forward, Reverse *Table

	Code string      // instructions of 8 bytes; see code.go
	Sets [][4]uint64 // a bit for each byte; set 0 is empty
	// Runes gives, for a set whose runes above ASCII must be decoded, its offset in Members plus 1.
	// Such a set has no bytes above ASCII. Runes is empty if there is none.
	Runes    table.U32
	Members  string // a bit for each class, in the low four bits of each byte
	Alphabet table.Alphabet
	Contexts string // '0' plus the kind of each class and of the edge; empty if nothing asserts

	memories sync.Pool
}

// A Unit is some entries that are searched for as one.
type Unit struct {
	Start    int32 // offset in Code; 0 for no entry, and for several that the backtracker does not take together
	Groups   int32
	Min, Max int32 // bytes in a match; Max is -1 for any number
	Skip     int32 // the set of the bytes that begin no match
	Run      int32 // a set: after a start that fails, so does each one in the run of its bytes
	// Lead is the set of the bytes that a match can hold before its landmark, and LeadMax how many, or -1.
	Lead, LeadMax int32
	Strain        uint8 // the automaton may take 1<<Strain times as long as a small one

	Anchored bool // a match can start only at offset 0
	Unmarked bool // the entry belongs to Rest
	Walks    bool // a start is tried by the automaton, and not by the backtracker
	Traces   bool // it has so many choices that captures are quicker to trace
	Scans    bool // trying starts one by one does not pay
}

// Units are numbered so, with the entries after them.
const (
	wholeUnit = iota
	restUnit
	firstEntryUnit
)

func (m *Machine) unit(number int) *Unit {
	switch number {
	case wholeUnit:
		return &m.Whole
	case restUnit:
		return &m.Rest
	}
	return &m.Entries[number-firstEntryUnit]
}

// tabled returns the number of the unit that Forward and Reverse serve.
func (m *Machine) tabled() int {
	if m.Merges {
		return restUnit
	}
	return wholeUnit
}

func (m *Machine) set(number int32) *span.Set {
	return (*span.Set)(raw.Element(m.Sets, int(number)))
}

// members returns the offset of a set's classes in Members, or -1 if its bytes say all.
func (m *Machine) members(set int32) int {
	if m.Runes == "" {
		return -1
	}
	return m.Runes.At(int(set)) - 1
}

func (m *Machine) isMember(row, class int) bool {
	return raw.U8(m.Members, row+class>>2)>>(class&3)&1 != 0
}

// after returns the offset of the next symbol, which from the end of the text is past it.
func (m *Machine) after(text string, i int) int {
	if i >= len(text) {
		return i + 1
	}
	return symbol.Next(text, i, m.Alphabet.Bytes)
}

func (m *Machine) floor(text string, i int) int { return symbol.Floor(text, i, m.Alphabet.Bytes) }

// classAt returns the class of the symbol at an offset. The edge of the text is one more class, numbered Alphabet.Size.
func (m *Machine) classAt(text string, i int) (class, width int) {
	if i >= len(text) {
		return m.Alphabet.Size, 1
	}
	return m.Alphabet.At(text, i)
}

func (m *Machine) classBefore(text string, i int) (class, width int) {
	if i == 0 {
		return m.Alphabet.Size, 1
	}
	return m.Alphabet.Before(text, i)
}
