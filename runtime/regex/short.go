package regex

// The way in for short texts and anchored entries, where setting up a search would cost more than the
// search. It tries the first few starts with nothing but a backtracker, and leaves any text that needs
// more to the general search.

import (
	"unicode/utf8"

	"github.com/matchgen/matchgen/runtime/internal/kernel"
	"github.com/matchgen/matchgen/runtime/internal/raw"
)

const (
	// shortText is the longest text that comes this way, unless the entries are anchored.
	shortText = 512
	// shortWork is the most cycles that failed starts may take on this path.
	shortWork = 160
	// tinyText is the length up to which looking at each byte is quicker than calling the filter.
	tinyText = 16
)

// isShort reports whether findShort suits a text.
func (m *Machine) isShort(text string) bool {
	return m.Direct && (len(text) <= shortText || m.Whole.Anchored && !m.Whole.Walks)
}

// earliest returns an offset, no less than at, before which no match starts. It is past at only if
// every match must reach the end of the text.
func (m *Machine) earliest(text string, at int) int {
	if m.Tail == 0 || len(text)-at <= tinyText/2 {
		return at
	}
	return m.tailStart(text, at)
}

func (m *Machine) tailStart(text string, at int) int {
	if m.Whole.Max >= 0 {
		at = max(at, len(text)-int(m.Whole.Max))
	}
	return m.floor(text, m.set(m.Tail).Back(text, at, len(text)))
}

func (m *Machine) hasHead(text string) bool {
	return len(text) >= len(m.Head) && (m.Head == "" || text[0] == m.Head[0] && text[:len(m.Head)] == m.Head)
}

// findShort returns the first match that starts at or after at. In place of its end it may return failed,
// or gaveUp with an offset before which none starts.
func (b *backtracker) findShort(text string, at int, slots []int) (start, end int) {
	m, u := b.m, &b.m.Whole
	if u.Anchored {
		if !m.hasHead(text) {
			return 0, failed
		}
		return 0, b.try(text, int(m.Body), len(m.Head), slots)
	}
	at = m.earliest(text, at)
	last := len(text) // of the starts that are worth trying before the filter is asked again
	if m.Filter != nil && len(text)-at > tinyText {
		if last = -1; u.LeadMax == 0 && !m.set(u.Skip).Has(text[at]) {
			last = at // a short text often is the match
		}
	}
	for work := 0; work < shortWork; work += attemptCycles + b.work {
		if at > last {
			if at, last = m.startsAhead(text, at); at < 0 {
				return 0, failed
			}
		}
		for skipped := m.set(u.Skip); at < len(text) && skipped.Has(raw.U8(text, at)); {
			at++
		}
		if len(text)-at < int(u.Min) {
			return 0, failed
		}
		if b.soiled {
			b.clean(slots)
		}
		if end = b.try(text, int(u.Start), at, slots); end != failed {
			return at, end
		}
		if at = m.pastFailure(u, text, at); len(text)-at < int(u.Min) {
			return 0, failed
		}
	}
	return at, gaveUp
}

// startsAhead returns the first and last start that the next landmark from an offset on allows, or -1.
func (m *Machine) startsAhead(text string, at int) (first, last int) {
	f := m.Filter
	if len(text)-at < f.Min {
		return -1, -1
	} else if f.Teddy == nil && f.Grams == nil && f.Sieve == nil {
		last = kernel.FirstProbed(f.Probes, text[at:], len(text)-at-f.Min+1)
	} else {
		last = kernel.First(f, text[at:])
	}
	if last < 0 {
		return -1, -1
	}
	if first, last = at+last, at+last; m.Whole.LeadMax != 0 {
		first = m.leadStart(&m.Whole, text, at, last)
	}
	if raw.U8(text, first) >= utf8.RuneSelf {
		first = m.floor(text, first)
	}
	return first, last
}

func (b *backtracker) clean(slots []int) {
	b.soiled = false
	unset(slots)
}

// tryFind returns the first match in a text where none starts before at.
func (m *Machine) tryFind(text string, at int, eager bool) outcome {
	if m.isShort(text) && (!m.Whole.Walks || m.Quick == 0 && !m.Whole.Scans) {
		b, end := backtracker{m: m, eager: eager}, 0
		if at, end = b.findShort(text, at, nil); end == failed {
			return outcome{}
		} else if end >= 0 {
			return outcome{b.entry, at, end, found}
		}
	}
	return m.find(text, at, nil, eager)
}
