package runtime

import (
	"io"
	"slices"
	"sync"
	"unicode/utf8"

	"github.com/matchgen/matchgen/runtime/internal/raw"
	"github.com/matchgen/matchgen/runtime/internal/symbol"
)

// MatchReader reports whether the runes of r hold a match. Like the other methods for readers, it
// takes any error as the end of the text, and may read past the match.
func (re *Regexp) MatchReader(r io.RuneReader) bool {
	w := openRuneWindow(r)
	defer w.close()
	_, ok := w.search(re, true)
	return ok
}

// FindReaderIndex is [Regexp.FindIndex] for the runes of r. Offsets add up the sizes that r reports.
func (re *Regexp) FindReaderIndex(r io.RuneReader) (loc []int) { return re.findInReader(r, 2) }

// FindReaderSubmatchIndex is [Regexp.FindSubmatchIndex] for the runes of r.
func (re *Regexp) FindReaderSubmatchIndex(r io.RuneReader) []int {
	return re.findInReader(r, 2*len(re.GroupNames))
}

func (re *Regexp) findInReader(r io.RuneReader, slotCount int) []int {
	w := openRuneWindow(r)
	defer w.close()
	m, ok := w.search(re, false)
	if !ok {
		return nil
	}
	slots := make([]int, slotCount)
	re.fillSlots(slots, raw.String(w.text), m)
	for i, at := range slots {
		if at >= 0 {
			slots[i] = w.streamOffset(at)
		}
	}
	return slots
}

// A runeWindow holds, as UTF-8, the runes of a reader that an undecided match needs. A Scanner would
// not do: it counts bytes rather than reported sizes, and drops the context that captures depend on.
type runeWindow struct {
	reader io.RuneReader
	ended  bool
	text   []byte
	start  int    // offset of text in the stream
	skews  []skew // ascending
}

// A skew says that the rune which ends at an offset of the window took extra bytes in the stream, or fewer.
type skew struct{ end, extra int }

var runeWindows sync.Pool

func openRuneWindow(r io.RuneReader) *runeWindow {
	w, ok := runeWindows.Get().(*runeWindow)
	if !ok {
		w = new(runeWindow)
	}
	w.reader = r
	return w
}

func (w *runeWindow) close() {
	if cap(w.text) <= readSize && cap(w.skews) <= readSize {
		*w = runeWindow{text: w.text[:0], skews: w.skews[:0]}
		runeWindows.Put(w)
	}
}

// search reads until the first match is decided, or if anyMatch is set, until there is sure to be one.
func (w *runeWindow) search(re *Regexp, anyMatch bool) (Match, bool) {
	// Learning what is undecided costs far more than a search, so with no match in sight it waits for a stride.
	const stride = 32
	for at, examined := 0, 0; ; {
		w.fill(len(w.text) - at)
		text := raw.String(w.text)
		m, ok := re.findFrom(text, at)
		switch {
		case w.ended || ok && anyMatch && (m.End < len(text) || re.occursBeforeEnd(text, at)):
			return m, ok
		case !ok && !re.Anchored && len(text)-examined < stride:
			continue
		}
		m, ok, resume := re.settledFrom(text, at)
		if ok || re.Anchored && resume > 0 {
			return m, ok
		}
		at = resume - w.discard(resume)
		examined = len(w.text)
	}
}

// settledFrom returns the first match from at if no further text can change it, and else an offset
// before which none starts.
func (re *Regexp) settledFrom(text string, at int) (first Match, ok bool, resume int) {
	m := re.Tables
	if e, settles := m.engine().(openEnded); settles {
		resume = e.AllSettled(text, at, raw.LendYield(func(match Match) bool {
			first, ok = match, true
			return false
		}))
		return first, ok, min(resume, len(text))
	}
	undecided := max(0, len(text)-m.Reach)
	first, ok = re.findFrom(text, at)
	return first, ok && first.Start < undecided, max(at, symbol.Floor(text, undecided, false))
}

// occursBeforeEnd reports whether an occurrence from at on ends before the text does, and so is sure.
func (re *Regexp) occursBeforeEnd(text string, at int) (ok bool) {
	re.Tables.overlapping(text, at, func(m Match) bool {
		ok = m.End < len(text)
		return false
	})
	return ok
}

// fill reads enough to be worth a search, given how much text is undecided. While that is little it
// waits for one rune only, because a terminal or a connection may have no more to give.
func (w *runeWindow) fill(undecided int) {
	const eager, leastBatch, mostBatch = 256, 8, 1024
	want := 1
	if undecided > eager {
		want = undecided / 4 // which keeps the searches linear in all
	}
	for end := len(w.text) + want; len(w.text) < end && !w.ended; {
		w.readRune()
	}
	// Batches grow with what has been read, so that an early match is not paid for with a long one.
	batch := min(max(leastBatch, w.start+len(w.text)), mostBatch)
	for taken := 0; taken < max(batch, undecided) && !w.ended; {
		// A buffer may end inside a rune.
		runes := min(bytesAtHand(w.reader)/utf8.UTFMax, batch)
		if runes <= 0 {
			break
		}
		for taken += runes; runes > 0 && !w.ended; runes-- {
			w.readRune()
		}
	}
}

// bytesAtHand returns how much can be read without waiting, for the readers of packages bufio, bytes and strings.
func bytesAtHand(r io.RuneReader) int {
	switch r := r.(type) {
	case interface{ Buffered() int }:
		return r.Buffered()
	case interface{ Len() int }:
		return utf8.UTFMax * (min(r.Len(), readSize) + 1) // these never wait, even at the end
	}
	return 0
}

func (w *runeWindow) readRune() {
	r, size, err := w.reader.ReadRune()
	before := len(w.text)
	switch {
	case err != nil:
		w.ended = true
		return
	case r == utf8.RuneError && size == 1:
		w.text = append(w.text, 0xff) // invalid, as the byte was
	default:
		w.text = utf8.AppendRune(w.text, r)
	}
	if extra := size - (len(w.text) - before); extra != 0 {
		w.skews = append(w.skews, skew{len(w.text), extra})
	}
}

// streamOffset converts an offset in the window.
func (w *runeWindow) streamOffset(at int) int {
	offset := w.start + at
	for _, s := range w.skews {
		if s.end > at {
			break
		}
		offset += s.extra
	}
	return offset
}

// discard drops the text before an offset, except for one rune as context, and returns how much that was.
func (w *runeWindow) discard(before int) int {
	n := symbol.Back(raw.String(w.text), before, 1, false)
	w.start = w.streamOffset(n)
	w.text = slices.Delete(w.text, 0, n)
	w.skews = slices.DeleteFunc(w.skews, func(s skew) bool { return s.end <= n })
	for i := range w.skews {
		w.skews[i].end -= n
	}
	return n
}
