package runtime

import (
	"iter"
	"math"
	goruntime "runtime"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/matchgen/matchgen/runtime/internal/raw"
	"github.com/matchgen/matchgen/runtime/internal/symbol"
)

// The bounds on a worker's slice of the text: long enough to hide the hand-over, and short enough
// that the matches waiting their turn take little memory.
const minSlice, maxSlice = 16 << 10, 256 << 10

// AllParallel returns the same matches as [Matcher.All], in the same order, using up to workers
// goroutines, or GOMAXPROCS if workers is not positive. The loop body runs on the caller's
// goroutine, and no other is left when the loop ends. A short text, or a block whose matches have
// no longest length, is searched on one core.
func (m *Matcher) AllParallel(text []byte, workers int) iter.Seq[Match] {
	return m.AllParallelString(raw.String(text), workers)
}

// AllParallelString is [Matcher.AllParallel] for a string.
func (m *Matcher) AllParallelString(text string, workers int) iter.Seq[Match] {
	return func(yield func(Match) bool) {
		n := workers
		if n <= 0 {
			n = goruntime.GOMAXPROCS(0)
		}
		size := max(min(len(text)/n/16, maxSlice), minSlice)
		if n == 1 || m.Reach == 0 || len(text)/2 < size || len(text)/16 < m.Reach {
			m.all(text, 0, yield)
			return
		}
		size = max(size, 8*m.Reach)
		count := (len(text)-1)/size + 1
		(&team{matcher: m, text: text, size: size, count: count}).run(min(n, count), yield)
	}
}

// A team searches the slices of one text at once. Each slice is searched from where the one before
// would leave off if no match lay across the border; the caller repairs the rare wrong guess.
type team struct {
	matcher     *Matcher
	text        string
	size, count int
	claimed     atomic.Int64
}

// A part is the result of one slice.
type part struct {
	index      int
	found      []Match
	start, end progress
}

// usedParts keeps the room for matches, since growing it anew can take as long as the search.
var usedParts sync.Pool

func (t *team) window(i int) window {
	if i == t.count-1 {
		return window{t.text, true, math.MaxInt}
	}
	return window{t.text[:symbol.Floor(t.text, (i+1)*t.size, t.matcher.Bytes)], false, math.MaxInt}
}

// searchNext fills p with the next slice that nobody has taken, if there is one.
func (t *team) searchNext(p *part) bool {
	if p.index = int(t.claimed.Add(1) - 1); p.index >= t.count {
		return false
	}
	if p.start = noProgress; p.index > 0 {
		p.start.at = t.matcher.safeResume(t.window(p.index - 1).text)
	}
	p.end = p.start
	p.found = t.matcher.allIn(p.found[:0], t.window(p.index), &p.end)
	return true
}

// run yields the matches in order. The caller searches too whenever the next slice is not ready.
// A slice may be taken only with a spare part, which bounds how far the workers run ahead.
func (t *team) run(workers int, yield func(Match) bool) {
	parts := make([]*part, 4*workers)
	spare, finished := make(chan *part, len(parts)), make(chan *part, len(parts))
	for i := range parts {
		if parts[i], _ = usedParts.Get().(*part); parts[i] == nil {
			parts[i] = new(part)
		}
		spare <- parts[i]
	}
	var running sync.WaitGroup
	defer func() {
		t.claimed.Store(int64(t.count))
		close(spare)
		running.Wait()
		for _, p := range parts {
			usedParts.Put(p)
		}
	}()
	for range workers - 1 {
		running.Go(func() {
			for p := range spare {
				if !t.searchNext(p) {
					return
				}
				finished <- p
			}
		})
	}
	ready, at := make([]*part, len(parts)), noProgress
	for i := range t.count {
		for ready[i%len(ready)] == nil {
			p := t.await(spare, finished)
			ready[p.index%len(ready)] = p
		}
		p := ready[i%len(ready)]
		ready[i%len(ready)] = nil
		for _, match := range t.mend(p, &at) {
			if !yield(match) {
				return
			}
		}
		spare <- p
	}
}

// await returns a finished part, and searches one itself rather than wait.
func (t *team) await(spare, finished chan *part) *part {
	select {
	case p := <-finished:
		return p
	default:
	}
	select {
	case p := <-spare:
		if t.searchNext(p) {
			return p
		}
	default:
	}
	return <-finished
}

// mend returns a slice's true matches, given how far the slices before it came, and advances at.
// Two searches that report the same end agree from there on.
func (t *team) mend(p *part, at *progress) []Match {
	found := p.found
	if at.at != p.start.at || at.done == at.at {
		i := slices.IndexFunc(found, func(m Match) bool { return m.End >= at.done })
		if i < 0 || found[i].End != at.done {
			p.found = t.matcher.allIn(found[:0], t.window(p.index), at)
			return p.found
		}
		found = found[i+1:]
	}
	*at = progress{at: p.end.at, done: max(p.end.done, at.done)}
	return found
}
