package bpma

import (
	"slices"
	"sync"
	"unicode/utf8"

	"github.com/matchgen/matchgen/runtime"
	"github.com/matchgen/matchgen/runtime/internal/raw"
	"github.com/matchgen/matchgen/runtime/internal/symbol"
)

// A search moves from one end of an occurrence to the next.
type search struct {
	*Engine
	at       int // how far the forward automaton has come
	state    int // of the forward automaton, if that is deterministic
	run      run
	runAt    int  // how far run has come; it lags until an occurrence ends
	peeked   int  // how far choose looked
	anchored bool // occurrences start at offset 0
	only     int  // the entry whose occurrences count, or everyEntry
	listed   []listed
	back     run // of Reversed
	ends     ends
	found    []runtime.Match
	losers   []thread
	reads    int // symbols read backward or by the run; tests bound it
}

var searches sync.Pool

func (e *Engine) begin(at int) *search {
	s, _ := searches.Get().(*search)
	if s == nil {
		s = new(search)
	}
	s.Engine, s.anchored = e, false
	s.run.init(&e.Automaton, e.Gapped)
	s.alone(everyEntry, at)
	return s
}

func (s *search) end() { searches.Put(s) }

// restart forgets the text before at.
func (s *search) restart(at int) {
	s.at, s.runAt = at, at
	s.run.clear()
	if s.Forward != nil {
		s.state = s.Forward.Start
	}
}

// advance goes to the next offset at which occurrences end, and leaves them in found.
func (s *search) advance(text string) bool {
	for s.at < len(text) {
		switch {
		case s.anchored:
			if s.runAt > 0 && len(s.run.threads) == 0 {
				return false
			}
			s.step(text, s.runAt == 0)
			s.at = s.runAt
		case s.Windows:
			if !s.window(text) {
				continue
			}
		case s.Finder != nil:
			if !s.Finder.find(s, raw.LendText(text)) {
				return false
			}
		case s.Forward != nil:
			if !s.sweep(text) {
				return false
			}
		default:
			s.stride(text, len(text))
			s.at = s.runAt
		}
		if s.catchUp(text, s.at); len(s.run.accepted) > 0 && len(s.collect(text)) > 0 {
			return true
		}
	}
	return false
}

// started reports whether the end of an item other than a first one can matter.
func (s *search) started() bool {
	return s.run.Joints > 0 && slices.ContainsFunc(s.run.threads, s.run.between)
}

// accepting returns the first of the forward automaton's states at which the run must catch up.
func (s *search) accepting() int {
	if s.started() {
		return s.Forward.Accepting
	}
	return s.Forward.Opening
}

// window moves on by the longest safe shift, and reports whether an item may end there.
func (s *search) window(text string) bool {
	last := s.at
	end, ok := symbol.Ahead(text, last, s.shift(), s.Alphabet.Bytes)
	if s.at = end; !ok {
		return false
	}
	if s.Forward == nil {
		return true
	}
	from, through := s.scanBack(text, last, end)
	if through && s.state != s.Forward.Start {
		from = last
	} else {
		s.state = s.Forward.Start
	}
	for from < end {
		class, width := s.Alphabet.At(text, from)
		s.state, from = s.Forward.Next.At(s.state+class), from+width
	}
	return s.state >= s.accepting()
}

// shift returns a number of symbols within which no item can end.
func (s *search) shift() int {
	if s.Forward != nil {
		return s.Forward.Next.At(s.state + s.Alphabet.Size)
	}
	least := s.Shortest
	for _, t := range s.run.threads {
		if int(t.state) >= s.run.Entries {
			least = min(least, s.Remaining.At(int(t.state))-max(0, s.Deletions-int(t.spent)))
		}
	}
	return max(1, least)
}

// scanBack returns the start of the longest prefix of an item that ends text[stop:end], and
// whether a longer one may start before stop.
func (s *search) scanBack(text string, stop, end int) (start int, through bool) {
	start = end
	switch d := s.Backward; {
	case d != nil:
		for state := d.Start; end > stop; {
			class, width := s.Alphabet.Before(text, end)
			state, end, s.reads = d.Next.At(state+class), end-width, s.reads+1
			if state >= d.Accepting {
				start = end
			} else if state < d.Dead {
				return start, false
			}
		}
	case s.Reversed != nil:
		s.back.init(s.Reversed, false)
		for state := range s.Reversed.states() {
			s.back.add(thread{state: int32(state)})
		}
		for end > stop {
			c, width := symbol.Before(text, end, s.Alphabet.Bytes)
			s.back.read(c)
			s.reads++
			if end -= width; len(s.back.accepted) > 0 {
				start = end
			} else if len(s.back.threads) == 0 {
				return start, false
			}
		}
	case s.Lookback > 0 && end-stop > s.Lookback:
		start = stop + symbol.Back(text[stop:], end-stop, s.Lookback, s.Alphabet.Bytes)
		return start, start == stop
	default:
		start = stop
	}
	return start, true
}

// catchUp brings the run to offset end, by way of only the text that its threads there have read.
func (s *search) catchUp(text string, end int) {
	if s.runAt == end {
		return
	}
	if from, through := s.scanBack(text, s.runAt, end); !through || len(s.run.threads) == 0 {
		s.run.park()
		s.runAt = from
	}
	for s.runAt < end {
		s.stride(text, end)
	}
}

// stride is a step, except that a run of inert bytes before end counts as one.
func (s *search) stride(text string, end int) {
	inert := s.Inert != "" && s.Inert[text[s.runAt]] != 0
	s.step(text, !inert)
	for inert && s.runAt < end && s.Inert[text[s.runAt]] != 0 {
		s.runAt++
	}
}

// step moves the run over one symbol, at which new occurrences may begin.
func (s *search) step(text string, begin bool) {
	c, width := symbol.At(text, s.runAt, s.Alphabet.Bytes)
	if begin && !(s.Word && symbol.WordBefore(text, s.runAt, symbol.Letters(s.Alphabet.Bytes))) {
		s.seed(c)
	}
	s.run.read(c)
	s.runAt, s.reads = s.runAt+width, s.reads+1
}

// seed starts the threads that can read c. They skip the run's checks, as the next read checks what becomes of them.
func (s *search) seed(c rune) {
	if s.only != everyEntry {
		s.run.add(thread{start: s.runAt, state: int32(s.run.Entries + s.only)})
		return
	}
	for _, list := range [...]int{min(int(c), utf8.RuneSelf), utf8.RuneSelf + 1} {
		starts := string(s.First.At(list))
		for i := 0; i < len(starts); i += 4 {
			v := int32(raw.U32(starts, i))
			s.run.threads = append(s.run.threads, thread{
				start: s.runAt, state: v >> 8, attributes: attributes{spent: v & 0xFF, idle: int32(s.run.Gap)},
			})
		}
	}
}

// collect returns, by entry, the occurrences that end where the run stands.
func (s *search) collect(text string) []runtime.Match {
	s.found = s.found[:0]
	if len(s.run.accepted) == 0 || s.Word && symbol.WordAt(text, s.runAt, symbol.Letters(s.Alphabet.Bytes)) {
		return nil
	}
	for _, i := range s.run.accepted {
		if t := &s.run.threads[i]; t.state != retired {
			s.found = append(s.found, runtime.Match{
				Pattern: int(t.state), Start: t.start, End: s.runAt, Distance: int(t.done),
			})
		}
	}
	slices.SortFunc(s.found, func(a, b runtime.Match) int { return a.Pattern - b.Pattern })
	return s.found
}

// earliest returns the first offset at which one of the run's threads started.
func (s *search) earliest() int {
	start := s.runAt
	for _, t := range s.run.threads {
		if t.state != retired && t.start != lost {
			start = min(start, t.start)
		}
	}
	return start
}
