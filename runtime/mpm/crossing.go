package mpm

import "bytes"

// directLen is the longest part of a pattern that is compared with the text byte by byte. Such a
// comparison costs about as much as one table entry, and saves the entries of all the rules below it.
const directLen = 256

// A crossings is the paper's table: for a rule x of the text and a rule y of the pattern, the starts
// of the occurrences of y that cross the split of x. It holds only the entries that were asked for.
type crossings struct {
	text, pattern *Grammar
	direct        int64 // from leafSize to directLen
	entries       map[[2]node]progression
}

func newCrossings(text, pattern *Grammar, direct int64) *crossings {
	return &crossings{text, pattern, direct, map[[2]node]progression{}}
}

// find returns the starts of y in x from lo to hi, both included. They must be at most y.len apart.
func (t *crossings) find(x, y node, lo, hi int64) progression {
	lo, hi = max(lo, 0), min(hi, x.len-y.len)
	if lo > hi {
		return progression{}
	}
	if y.len <= t.direct {
		return t.compare(x, y, lo, hi)
	}
	left, right := t.text.children(x)
	found := t.find(left, y, lo, hi)
	if lo < left.len && hi+y.len > left.len {
		found = found.join(t.cross(x, y).clip(lo, hi))
	}
	return found.join(t.find(right, y, lo-left.len, hi-left.len).shift(left.len))
}

// cross returns the table's entry for x and y, where x.len >= y.len > t.direct.
func (t *crossings) cross(x, y node) progression {
	entry, known := t.entries[[2]node{x, y}]
	if !known {
		entry = t.compute(x, y)
		t.entries[[2]node{x, y}] = entry
	}
	return entry
}

func (t *crossings) compute(x, y node) progression {
	head, tail := t.pattern.children(y)
	// followed keeps those starts of the head at which the tail comes next. They span less than tail.len.
	followed := func(heads progression) progression {
		if heads.empty() {
			return heads
		}
		return heads.meet(t.find(x, tail, heads.first+head.len, heads.last+head.len).shift(-head.len))
	}
	middle := split(x.len)
	splitInTail := followed(t.find(x, head, middle-y.len+1, middle-head.len-1))
	heads := t.find(x, head, middle-head.len, middle-1)
	if heads.empty() {
		return splitInTail
	}
	found := splitInTail.join(followed(heads.clip(heads.last-tail.len+1, heads.last)))
	// After the earlier heads, the tail would lie wholly inside the periodic run that the heads
	// cover, so it follows either all of them or none.
	early := heads.clip(heads.first, heads.last-tail.len)
	if !early.empty() && !followed(single(early.first)).empty() {
		found = found.join(early)
	}
	return found
}

// compare is find for a short y, with lo and hi inside x.
func (t *crossings) compare(x, y node, lo, hi int64) progression {
	var buffer [3 * directLen]byte
	word, window := buffer[:y.len], buffer[directLen:][:hi-lo+y.len]
	t.pattern.read(word, y, 0)
	t.text.read(window, x, lo)
	first := bytes.Index(window, word)
	if first < 0 {
		return progression{}
	}
	found := single(lo + int64(first))
	step := 1 + bytes.Index(window[first+1:], word)
	if step == 0 {
		return found
	}
	for rest := window[first+len(word):]; bytes.HasPrefix(rest, word[len(word)-step:]); rest = rest[step:] {
		found.last += int64(step)
		found.count++
	}
	return found
}
