package runtime

import "github.com/matchgen/matchgen/runtime/internal/raw"

// Find returns the first match as a part of b, or nil.
func (re *Regexp) Find(b []byte) []byte {
	if m, ok := re.Tables.Find(b); ok {
		return b[m.Start:m.End:m.End]
	}
	return nil
}

// FindString returns the first match, or "".
func (re *Regexp) FindString(s string) string {
	if m, ok := re.Tables.FindString(s); ok {
		return s[m.Start:m.End]
	}
	return ""
}

// inCaller lets a method be inlined although its body is over the compiler's limit, which is far
// higher for a function literal that is called once. A result that the caller does not keep can then
// be on the caller's stack, and allocating it would take as long as a short search.
func inCaller[T any](body func() T) T { return body() }

// fewGroups is the most groups, the whole match included, in a result that can be on the stack.
const fewGroups = 8

// makeGroups returns n zero values, from 2 to fewGroups. Only a constant capacity can be on the stack.
func makeGroups[T any](n int) []T {
	switch {
	case n == 2:
		return make([]T, 2)
	case n == 3:
		return make([]T, 3)
	case n == 4:
		return make([]T, 4)
	}
	return make([]T, fewGroups)[:n:n]
}

// FindIndex returns the start and end of the first match, or nil.
func (re *Regexp) FindIndex(b []byte) (loc []int) { return re.FindStringIndex(raw.String(b)) }

// FindStringIndex is [Regexp.FindIndex] for a string.
func (re *Regexp) FindStringIndex(s string) (loc []int) {
	return inCaller(func() []int {
		if m, ok := re.Tables.FindString(s); ok {
			return []int{m.Start, m.End}
		}
		return nil
	})
}

// FindSubmatch returns the first match and its groups, or nil. A group that took no part is nil.
func (re *Regexp) FindSubmatch(b []byte) [][]byte {
	return inCaller(func() [][]byte {
		switch n := len(re.GroupNames); {
		case n == 1:
			if m, ok := re.Tables.Find(b); ok {
				return [][]byte{b[m.Start:m.End:m.End]}
			}
		case n <= fewGroups:
			var slots [2 * fewGroups]int
			if re.firstSubmatch(slots[:2*n], raw.String(b)) {
				return cutBytes(makeGroups[[]byte](n), b, slots[:])
			}
		default:
			return re.findManyBytes(b)
		}
		return nil
	})
}

// FindStringSubmatch is [Regexp.FindSubmatch] for a string. A group that took no part is "".
func (re *Regexp) FindStringSubmatch(s string) []string {
	return inCaller(func() []string {
		switch n := len(re.GroupNames); {
		case n == 1:
			if m, ok := re.Tables.FindString(s); ok {
				return []string{s[m.Start:m.End]}
			}
		case n <= fewGroups:
			var slots [2 * fewGroups]int
			if re.firstSubmatch(slots[:2*n], s) {
				return cutString(makeGroups[string](n), s, slots[:])
			}
		default:
			return re.findManyStrings(s)
		}
		return nil
	})
}

func (re *Regexp) findManyBytes(b []byte) [][]byte {
	var room slotRoom
	defer room.release()
	if slots := room.slotsFor(re); re.firstSubmatch(slots, raw.String(b)) {
		return cutBytes(make([][]byte, len(slots)/2), b, slots)
	}
	return nil
}

func (re *Regexp) findManyStrings(s string) []string {
	var room slotRoom
	defer room.release()
	if slots := room.slotsFor(re); re.firstSubmatch(slots, s) {
		return cutString(make([]string, len(slots)/2), s, slots)
	}
	return nil
}

// FindSubmatchIndex returns the start and end of the first match and of each group, or nil.
// Those of a group that took no part are -1.
func (re *Regexp) FindSubmatchIndex(b []byte) []int { return re.FindStringSubmatchIndex(raw.String(b)) }

// FindStringSubmatchIndex is [Regexp.FindSubmatchIndex] for a string.
func (re *Regexp) FindStringSubmatchIndex(s string) []int {
	var room slotRoom
	defer room.release()
	slots := room.slotsFor(re)
	if !re.firstSubmatch(slots, s) {
		return nil
	}
	result := make([]int, len(slots))
	copy(result, slots)
	return result
}

// cutBytes sets each group that took part to its piece of b.
func cutBytes(groups [][]byte, b []byte, slots []int) [][]byte {
	for i := range groups {
		if start, end := slots[2*i], slots[2*i+1]; start >= 0 {
			groups[i] = b[start:end:end]
		}
	}
	return groups
}

// cutString is cutBytes for a string.
func cutString(groups []string, s string, slots []int) []string {
	for i := range groups {
		if start, end := slots[2*i], slots[2*i+1]; start >= 0 {
			groups[i] = s[start:end]
		}
	}
	return groups
}

// FindAll is [Regexp.Find] for the first n matches that do not overlap, or for all if n is negative.
// Like every FindAll method, it returns nil if there are none.
func (re *Regexp) FindAll(b []byte, n int) (all [][]byte) {
	if n != 0 {
		re.eachMatch(raw.String(b), func(m Match) bool {
			all = appendResult(all, b[m.Start:m.End:m.End])
			return len(all) != n
		})
	}
	return all
}

// FindAllString is [Regexp.FindAll] for a string.
func (re *Regexp) FindAllString(s string, n int) (all []string) {
	if n != 0 {
		re.eachMatch(s, func(m Match) bool {
			all = appendResult(all, s[m.Start:m.End])
			return len(all) != n
		})
	}
	return all
}

// FindAllIndex is [Regexp.FindIndex] for the matches of [Regexp.FindAll].
func (re *Regexp) FindAllIndex(b []byte, n int) [][]int {
	return re.FindAllStringIndex(raw.String(b), n)
}

// FindAllStringIndex is [Regexp.FindAllIndex] for a string.
func (re *Regexp) FindAllStringIndex(s string, n int) [][]int {
	var all resultLists[int]
	if n != 0 {
		re.eachMatch(s, func(m Match) bool {
			span := all.add(2)
			span[0], span[1] = m.Start, m.End
			return len(all.lists) != n
		})
	}
	return all.lists
}

// FindAllSubmatch is [Regexp.FindSubmatch] for the matches of [Regexp.FindAll].
func (re *Regexp) FindAllSubmatch(b []byte, n int) [][][]byte {
	var all resultLists[[]byte]
	var room slotRoom
	defer room.release()
	if slots := room.slotsFor(re); n != 0 {
		re.eachSubmatch(slots, raw.String(b), func(Match) bool {
			cutBytes(all.add(len(slots)/2), b, slots)
			return len(all.lists) != n
		})
	}
	return all.lists
}

// FindAllStringSubmatch is [Regexp.FindAllSubmatch] for a string.
func (re *Regexp) FindAllStringSubmatch(s string, n int) [][]string {
	var all resultLists[string]
	var room slotRoom
	defer room.release()
	if slots := room.slotsFor(re); n != 0 {
		re.eachSubmatch(slots, s, func(Match) bool {
			cutString(all.add(len(slots)/2), s, slots)
			return len(all.lists) != n
		})
	}
	return all.lists
}

// FindAllSubmatchIndex is [Regexp.FindSubmatchIndex] for the matches of [Regexp.FindAll].
func (re *Regexp) FindAllSubmatchIndex(b []byte, n int) [][]int {
	return re.FindAllStringSubmatchIndex(raw.String(b), n)
}

// FindAllStringSubmatchIndex is [Regexp.FindAllSubmatchIndex] for a string.
func (re *Regexp) FindAllStringSubmatchIndex(s string, n int) [][]int {
	var all resultLists[int]
	var room slotRoom
	defer room.release()
	if slots := room.slotsFor(re); n != 0 {
		re.eachSubmatch(slots, s, func(Match) bool {
			copy(all.add(len(slots)), slots)
			return len(all.lists) != n
		})
	}
	return all.lists
}

// Split returns the pieces of s between matches: all of them if n is negative, and else at most n,
// of which the last is the rest of s. An empty match at either end of s cuts off no piece.
func (re *Regexp) Split(s string, n int) []string {
	switch {
	case n == 0:
		return nil
	case s == "" && re.Source == "":
		return []string{}
	case s == "" || n == 1:
		return []string{s}
	}
	var pieces []string
	rest := 0
	re.eachMatch(s, func(m Match) bool {
		if m.End > 0 && m.Start < len(s) {
			pieces, rest = appendResult(pieces, s[rest:m.Start]), m.End
		}
		return len(pieces)+1 != n
	})
	return append(pieces, s[rest:])
}

// A result first has room for few matches, since most texts have no more. One that outgrows it
// takes a large step, and so is never allocated more often than by package regexp.
const fewResults, moreResults = 4, 16

func appendResult[T any](results []T, result T) []T {
	switch {
	case results == nil:
		results = make([]T, 0, fewResults)
	case len(results) == fewResults:
		results = append(make([]T, 0, moreResults), results...)
	}
	return append(results, result)
}

// resultLists is a result with a list for each match. Neighbouring lists share an allocation.
type resultLists[T any] struct {
	lists [][]T
	spare []T
}

// mostSharing bounds the lists that a caller keeps in memory by holding on to one.
const mostSharing = 64

// add appends a list of zeros and returns it.
func (r *resultLists[T]) add(length int) []T {
	if len(r.spare) < length {
		r.spare = make([]T, length*min(len(r.lists)+1, mostSharing))
	}
	list := r.spare[:length:length]
	r.lists, r.spare = appendResult(r.lists, list), r.spare[length:]
	return list
}
