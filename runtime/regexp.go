package runtime

import (
	"slices"
	"sync"

	"github.com/matchgen/matchgen/runtime/internal/raw"
)

// A Regexp is the variable of a block with api=regexp. It has the methods of package regexp's
// Regexp, with the same results, except for those that change it: Longest, Copy and UnmarshalText.
// It is static data, which any number of goroutines may share.
//
// Generated code fills in its fields; programs use only its methods.
type Regexp struct {
	Source     string
	GroupNames []string // of the whole match and of each group; "" for no name
	Prefix     string   // every match starts with it
	OnlyPrefix bool     // and has nothing after it
	Anchored   bool     // every match starts at offset 0, so a text has at most one
	Tables     *Matcher
}

// submatching is what an engine adds when it finds a match and its captures in one search.
type submatching interface {
	// Submatch finds the first match, and fills in all of its slots,
	// with -1 for a group that took no part. It must not keep slots.
	Submatch(slots []int, text string) bool
	// AllSubmatches is All from offset 0, and fills in the slots before each call of yield.
	AllSubmatches(slots []int, text string, yield func(Match) bool)
}

// Matcher returns the matcher behind re, which has iterators and streams and allocates nothing.
func (re *Regexp) Matcher() *Matcher { return re.Tables }

// String returns the regexp as it was written.
func (re *Regexp) String() string { return re.Source }

// AppendText implements [encoding.TextAppender] with the result of [Regexp.String].
func (re *Regexp) AppendText(b []byte) ([]byte, error) { return append(b, re.Source...), nil }

// MarshalText implements [encoding.TextMarshaler] with the result of [Regexp.String].
func (re *Regexp) MarshalText() ([]byte, error) { return re.AppendText(nil) }

// NumSubexp returns the number of capture groups.
func (re *Regexp) NumSubexp() int { return len(re.GroupNames) - 1 }

// SubexpNames returns each group's name at its number, and "" at 0 and for a group with no name.
// The slice is shared, so callers must not change it.
func (re *Regexp) SubexpNames() []string { return re.GroupNames }

// SubexpIndex returns the number of the first group with that name, or -1.
func (re *Regexp) SubexpIndex(name string) int {
	if name == "" {
		return -1
	}
	return slices.Index(re.GroupNames, name)
}

// LiteralPrefix returns text that every match starts with, and whether that is all of the regexp.
func (re *Regexp) LiteralPrefix() (prefix string, complete bool) { return re.Prefix, re.OnlyPrefix }

// Match reports whether b holds a match.
func (re *Regexp) Match(b []byte) bool { return re.Tables.Contains(b) }

// MatchString is [Regexp.Match] for a string.
func (re *Regexp) MatchString(s string) bool { return re.Tables.ContainsString(s) }

// A slotRoom holds capture offsets during a call: on the stack for nearly any regexp, and else in pooled memory.
type slotRoom struct {
	few  [2 * fewGroups]int
	many *[]int
}

var manySlots sync.Pool

// slotsFor returns a pair of offsets for the match and for each group. They are good until release.
func (r *slotRoom) slotsFor(re *Regexp) []int {
	n := 2 * len(re.GroupNames)
	if n <= len(r.few) {
		return r.few[:n]
	}
	return r.borrow(n)
}

func (r *slotRoom) borrow(n int) []int {
	if r.many, _ = manySlots.Get().(*[]int); r.many == nil || len(*r.many) < n {
		r.many = new(make([]int, n))
	}
	return (*r.many)[:n]
}

func (r *slotRoom) release() {
	if r.many != nil {
		manySlots.Put(r.many)
	}
}

// firstSubmatch fills in the slots of the first match.
func (re *Regexp) firstSubmatch(slots []int, text string) bool {
	m := re.Tables
	if len(text) < m.Min {
		return false
	}
	if len(slots) > 2 {
		if e, ok := m.engine().(submatching); ok {
			return e.Submatch(raw.LendInts(slots), raw.LendText(text))
		}
	}
	match, ok := m.find(text)
	if ok {
		re.fillSlots(slots, text, match)
	}
	return ok
}

// fillSlots finds the captures of a match whose span is known.
func (re *Regexp) fillSlots(slots []int, text string, m Match) {
	slots[0], slots[1] = m.Start, m.End
	if len(slots) > 2 {
		re.Tables.GroupsString(slots[:0], text, m)
	}
}

// eachMatch yields the matches that do not overlap, left to right.
func (re *Regexp) eachMatch(text string, yield func(Match) bool) {
	switch m := re.Tables; {
	case len(text) < m.Min:
	case re.Anchored:
		if match, ok := m.find(text); ok {
			yield(match)
		}
	default:
		m.all(text, 0, yield)
	}
}

// eachSubmatch is eachMatch that fills in slots before each call of yield.
func (re *Regexp) eachSubmatch(slots []int, text string, yield func(Match) bool) {
	if re.Anchored {
		if re.firstSubmatch(slots, text) {
			yield(Match{Start: slots[0], End: slots[1]})
		}
	} else if e, ok := re.Tables.engine().(submatching); ok {
		e.AllSubmatches(raw.LendInts(slots), raw.LendText(text), raw.LendYield(yield))
	} else {
		re.eachMatch(text, func(m Match) bool {
			re.fillSlots(slots, text, m)
			return yield(m)
		})
	}
}

// findFrom returns the first match that starts at or after at.
func (re *Regexp) findFrom(text string, at int) (first Match, ok bool) {
	if at == 0 {
		return re.Tables.FindString(text)
	}
	re.Tables.all(text, at, func(m Match) bool {
		first, ok = m, true
		return false
	})
	return first, ok
}
