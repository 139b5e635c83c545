// Package measure times contenders side by side, checks their counts, and prints and draws the results.
package measure

import (
	"context"
	"fmt"
	"math"
	"runtime"
	"runtime/pprof"
	"slices"
	"testing"
	"time"
)

// A Pass does a row's work once and returns a count to check.
type Pass func() int

// Generated is the outcome of running matchgen on one spec.
type Generated struct {
	Value   any // the variable M, whose type depends on the block
	Engine  string
	Refusal string // what matchgen said, if it failed
}

// A Contender is one way to do a row's work.
type Contender struct {
	Name      string
	Spec      string // for one of ours, a spec with a block named M
	Prepare   func(Generated) (Pass, error)
	Unchecked bool // it counts something else than the row does
	Near      bool // its dialect of regexp differs a little, so its count may be off by a hundredth
	Aside     bool // it is shown for scale, and left out of the summary
	InC       bool
	// Share is the part of the row's work that a pass does, for a peer too slow to do it all. 0 means all.
	Share float64
	// Recorded stands for a peer that is not run, and replaces Prepare.
	Recorded *Recorded
}

// Recorded is a peer's time as a multiple of another contender's, from a run that had both.
type Recorded struct {
	Beside string
	Times  float64
}

// Ready returns a contender that needs no preparation.
func Ready(name string, pass Pass) Contender {
	return Contender{Name: name, Prepare: func(Generated) (Pass, error) { return pass, nil }}
}

// A Row is one piece of work. Its first contender is the subject, and the others are its peers.
type Row struct {
	Name, Family string
	Detail       string // printed after the name, such as the pattern
	Size         int    // bytes in a pass, or calls in a table of PerCall
	// Want gives the right count. If it is nil, the contenders must agree with the first.
	Want       func() (int, error)
	Remark     func() string // may be nil
	Contenders []Contender
}

// A Table is rows that are reported together.
type Table struct {
	Title, Note string
	PerCall     bool   // show nanoseconds a call, not MB/s
	Label       string // in the summary and the chart, which leave out a table with none
	// Crowded is for hundreds of rows. Only the worst are printed, and the others get a hundredth of the time.
	Crowded     bool
	Standings   bool     // also rank all the contenders
	Medians     bool     // also print the median ratio of each family, and of all rows
	Allocations bool     // also compare how often the contenders allocate
	Against     []string // the peers to summarise, if not the usual ones
	Rows        []Row
}

// A Result is a row, measured.
type Result struct {
	Row
	Engine   string
	Count    int
	Seconds  []float64 // of each contender's best pass; 0 if it could not run or was wrong
	Allocs   []float64 // of each contender's pass, if the table asks
	Remarks  []string
	Failures int // how many of the remarks are about our own matchers

	passes []Pass // nil for a contender that does not run
}

// Run checks each contender's count in each row, then times it for about the given duration.
func (t *Table) Run(generated func(spec string) Generated, duration time.Duration) (results []Result, err error) {
	for _, r := range t.Rows {
		result, err := r.check(generated)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", r.Name, err)
		}
		if t.Crowded {
			result.time(duration / 100)
		} else {
			runtime.GC()
			result.time(duration)
		}
		if t.Allocations {
			result.Allocs = allocations(result.passes)
		}
		if !t.Crowded {
			result.passes = nil // a peer's may hold large tables
		}
		results = append(results, result)
	}
	if t.Crowded {
		retimeWorst(results, duration/4)
	}
	return results, nil
}

// retimeWorst times the worst rows anew, until all those that will be printed have had the longer time.
// Of hundreds of brief timings, the worst would otherwise be the one that met a busy spell.
func retimeWorst(results []Result, duration time.Duration) {
	for done := map[string]bool{}; ; {
		worst := worstFirst(results, FastestPeer)
		next := slices.IndexFunc(worst[:min(len(worst), mostShown)], func(r Result) bool { return !done[r.Name] })
		if next < 0 {
			return
		}
		done[worst[next].Name] = true
		results[slices.IndexFunc(results, func(r Result) bool { return r.Name == worst[next].Name })].time(duration)
	}
}

// Run measures one row by itself.
func (r Row) Run(generated func(spec string) Generated, duration time.Duration) (Result, error) {
	results, err := (&Table{Rows: []Row{r}}).Run(generated, duration)
	if err != nil {
		return Result{}, err
	}
	return results[0], nil
}

// check prepares the contenders, and keeps the passes of those that run and count right.
func (r Row) check(generated func(spec string) Generated) (Result, error) {
	result := Result{Row: r, Engine: generated(r.Contenders[0].Spec).Engine}
	known := r.Want != nil
	if known {
		var err error
		if result.Count, err = r.Want(); err != nil {
			return Result{}, err
		}
	}
	result.passes = make([]Pass, len(r.Contenders))
	for i, c := range r.Contenders {
		if c.Recorded != nil {
			continue
		}
		pass, err := c.prepare(generated(c.Spec))
		if err == nil && !c.Unchecked && c.Share == 0 {
			if got := pass(); !known {
				result.Count, known = got, true
			} else if off := max(got-result.Count, result.Count-got); off > 0 && !(c.Near && 100*off <= result.Count) {
				err = fmt.Errorf("wrong count: got %d, want %d", got, result.Count)
			}
		}
		if err == nil {
			result.passes[i] = pass
			continue
		}
		result.Remarks = append(result.Remarks, fmt.Sprintf("%s, %s: %v", r.Name, c.Name, err))
		if c.Spec != "" || i == 0 {
			result.Failures++
		}
	}
	if r.Remark != nil {
		result.Remarks = append(result.Remarks, r.Name+": "+r.Remark())
	}
	return result, nil
}

func (r *Result) time(duration time.Duration) {
	r.Seconds = r.race(r.passes, duration)
	r.scale()
}

// scale works out the times of the peers that did a share of the work, or none.
func (r *Result) scale() {
	for i, c := range r.Contenders {
		if c.Share > 0 {
			r.Seconds[i] /= c.Share
		}
	}
	for i, c := range r.Contenders {
		if c.Recorded != nil {
			beside := slices.IndexFunc(r.Contenders, func(other Contender) bool { return other.Name == c.Recorded.Beside })
			r.Seconds[i] = r.Seconds[beside] * c.Recorded.Times
		}
	}
}

func allocations(passes []Pass) []float64 {
	counts := make([]float64, len(passes))
	for i, pass := range passes {
		if pass != nil {
			counts[i] = testing.AllocsPerRun(20, func() { pass() })
		}
	}
	return counts
}

func (c Contender) prepare(g Generated) (pass Pass, err error) {
	// One matcher that panics while its answers are checked must not cost the rest of the run.
	defer func() {
		if p := recover(); p != nil {
			err = fmt.Errorf("panic: %v", p)
		}
	}()
	if g.Refusal != "" {
		return nil, fmt.Errorf("refused: %s", g.Refusal)
	}
	return c.Prepare(g)
}

// race gives the contenders turns, so that a busy spell on the machine touches them all, and keeps
// each one's best pass. A turn is several passes where they are short, so that caches are warm for some.
func (r Row) race(passes []Pass, duration time.Duration) []float64 {
	const rounds, leastRounds = 10, 3
	best := make([]float64, len(passes))
	spent := make([]time.Duration, len(passes))
	for round := range rounds {
		for i, pass := range passes {
			if pass == nil || round >= leastRounds && spent[i] > duration*time.Duration(round+leastRounds)/rounds {
				continue
			}
			labels := pprof.Labels("row", r.Name, "contender", r.Contenders[i].Name)
			pprof.Do(context.Background(), labels, func(context.Context) {
				start := time.Now()
				if seconds := bestPass(pass, duration/rounds); round == 0 || seconds < best[i] {
					best[i] = seconds
				}
				spent[i] += time.Since(start)
			})
		}
	}
	return best
}

func bestPass(pass Pass, turn time.Duration) float64 {
	// Passes too short for the clock are timed in batches.
	const shortestBatch = 50 * time.Microsecond
	best, batch := math.Inf(1), 1
	for begin := time.Now(); math.IsInf(best, 1) || time.Since(begin) < turn; {
		start := time.Now()
		for range batch {
			pass()
		}
		if elapsed := time.Since(start); elapsed < shortestBatch {
			batch *= 2
		} else {
			best = min(best, elapsed.Seconds()/float64(batch))
		}
	}
	return best
}

// These names stand for whichever peer did best in each row.
const (
	FastestPeer = "fastest peer"
	fastestInGo = "fastest peer in Go"
	fastestInC  = "fastest peer in C"
)

// is reports whether a name stands for the contender.
func (c Contender) is(peer string) bool {
	switch peer {
	case FastestPeer:
		return !c.Aside
	case fastestInGo, fastestInC:
		return !c.Aside && c.InC == (peer == fastestInC)
	}
	return c.Name == peer
}

// Ratio returns how many times as fast as a peer the subject was, or 0 if either did not run.
func (r *Result) Ratio(peer string) (ratio float64) {
	for i, c := range r.Contenders {
		if i > 0 && r.Seconds[0] > 0 && r.Seconds[i] > 0 && c.is(peer) {
			if this := r.Seconds[i] / r.Seconds[0]; ratio == 0 || this < ratio {
				ratio = this
			}
		}
	}
	return ratio
}
