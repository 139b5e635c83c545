package inexact

import (
	"github.com/matchgen/matchgen/runtime/approx"
	"github.com/matchgen/matchgen/runtime/internal/lanes"
)

// A thread is one way to have come to a state.
type thread struct {
	state int32 // or retired
	half  int32 // the place that a swap has passed over, or none
	count int32 // places read, up to the subpattern's length
	cost  int32
	wait  int32 // symbols that it may still skip
	peer  int32 // another thread in the same state, or none
}

const retired, none = -1, -1

// A threadRun walks an item of any size, under any bound and gap. It keeps no thread that another
// beats in every respect, and takes about 40 cycles for each thread and symbol.
type threadRun struct {
	*Engine
	*graph
	threads, previous, saved []thread
	newest                   []int32 // for each state, its newest thread; stale unless that agrees
	bound                    int32
	fresh                    int32 // the wait of a thread that has just read
	least                    int   // the distance at which the last step accepted
}

func (t *threadRun) begin(e *Engine, g *graph, r *course) {
	t.Engine, t.graph, t.threads, t.bound, t.fresh = e, g, t.threads[:0], int32(r.bound), int32(e.Gap)
	if e.Gap == lanes.Endless {
		t.fresh = 2 // and 1 for ever after
	}
	if len(t.newest) <= len(g.sets) {
		t.newest = make([]int32, len(g.sets)+1)
	}
	t.seed(r)
}

func (t *threadRun) seed(r *course) {
	if t.Subpattern == 0 && r.seeds != midway {
		for _, state := range t.first {
			t.add(thread{state: state, half: none})
		}
		return
	}
	from, to := r.seeded(t.graph)
	seed := thread{half: none}
	if r.seeds == midway {
		seed.state, seed.count, seed.wait = t.accept(), int32(t.Subpattern), t.fresh
		t.add(seed)
	}
	for seed.state = from; seed.state < to; seed.state++ {
		t.add(seed)
	}
}

// step reads a symbol, and returns the least distance that accepts.
func (t *threadRun) step(c rune, r *course, mustMatch bool) (distance int, alive bool) {
	t.threads, t.previous, t.least, t.bound = t.previous[:0], t.threads, unlimited, int32(r.bound)
	for _, old := range t.previous {
		if old.state == retired || old.cost > t.bound {
			continue
		}
		if skipped := old; old.wait > 0 {
			if skipped.wait--; t.Gap == lanes.Endless {
				skipped.wait = 1
			}
			t.admit(skipped)
		}
		if old.wait = t.fresh; old.half == none {
			t.read(old, c, mustMatch)
		} else if !mustMatch && t.difference(t.sets[old.half], c) == 0 {
			t.pass(old)
		}
	}
	if distance = t.least; r.seeds == everywhere {
		t.seed(r)
	}
	return distance, len(t.threads) > 0
}

func (t *threadRun) read(old thread, c rune, mustMatch bool) {
	mayEdit := !mustMatch && t.editable(old.state)
	if next := old; old.state < t.accept() {
		switch d := t.difference(t.sets[old.state], c); {
		case d == 0:
		case !mayEdit || t.numeric() && d > t.Delta:
			next.cost = t.bound + 1
		case t.Metric == approx.Sum:
			next.cost += int32(d)
		case t.Metric == approx.Largest:
			next.cost = max(next.cost, int32(d))
		default:
			next.cost++
		}
		if next.cost <= t.bound {
			t.pass(next)
		}
	}
	if old.cost++; !t.indels() || mustMatch || old.cost > t.bound {
		return
	}
	if t.insertable(old.state) {
		t.add(old)
	}
	if t.Metric == approx.Damerau && mayEdit {
		old.half, old.count = old.state, min(old.count+1, int32(t.Subpattern))
		for _, old.state = range t.follows[old.half] {
			if t.editable(old.state) && t.difference(t.sets[old.state], c) == 0 {
				t.admit(old)
			}
		}
	}
}

// pass moves a thread past its place.
func (t *threadRun) pass(next thread) {
	next.half, next.count = none, min(next.count+1, int32(t.Subpattern))
	for _, next.state = range t.follows[next.state] {
		if next.state < t.accept() || t.Subpattern == 0 {
			t.add(next)
		}
	}
	if next.state = t.accept(); t.Subpattern > 0 && int(next.count) == t.Subpattern {
		t.add(next)
	}
}

// add admits a thread, and those that follow from it by deletions.
func (t *threadRun) add(next thread) {
	if next.state == t.accept() {
		t.least = min(t.least, int(next.cost))
	}
	if t.admit(next) && t.indels() && next.cost < t.bound && t.editable(next.state) {
		next.cost++
		t.pass(next)
	}
}

func (a *thread) beats(b *thread) bool {
	return a.half == b.half && a.cost <= b.cost && a.count >= b.count && a.wait >= b.wait
}

func (t *threadRun) admit(next thread) bool {
	if next.peer = t.newest[next.state]; int(next.peer) >= len(t.threads) || t.threads[next.peer].state != next.state {
		next.peer = none
	}
	for i := next.peer; i != none; i = t.threads[i].peer {
		if t.threads[i].beats(&next) {
			return false
		}
	}
	for link := &next.peer; *link != none; {
		if old := &t.threads[*link]; next.beats(old) {
			old.state, *link = retired, old.peer
		} else {
			link = &old.peer
		}
	}
	t.newest[next.state], t.threads = int32(len(t.threads)), append(t.threads, next)
	return true
}

func (t *threadRun) save() { t.saved = append(t.saved[:0], t.threads...) }

func (t *threadRun) restore() { t.threads = append(t.threads[:0], t.saved...) }

func (t *threadRun) appendState(key []uint32) []uint32 {
	for _, one := range t.threads {
		if one.state != retired {
			key = append(key, uint32(one.state), uint32(one.half), uint32(one.count), uint32(one.cost),
				uint32(one.wait))
		}
	}
	return key
}
