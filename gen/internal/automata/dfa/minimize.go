package dfa

// Minimize returns the smallest automaton that gives the same labels, by Hopcroft's partition
// refinement. States keep their order, so state 0 stays state 0.
func (t *Table) Minimize() *Table {
	p := newPartition(t.Label)
	first, edges := t.incoming()
	byClass := make([][]int32, t.Classes)
	// A split gives the new, higher number to the smaller half, so one pass over the numbers
	// tries every splitter that is needed.
	for splitter := 0; splitter < len(p.blocks); splitter++ {
		for _, state := range p.members(splitter) {
			for _, edge := range edges[first[state]:first[state+1]] {
				class := int(edge) % t.Classes
				byClass[class] = append(byClass[class], edge/int32(t.Classes))
			}
		}
		for class, sources := range byClass {
			p.split(sources)
			byClass[class] = sources[:0]
		}
	}
	return t.Renumber(numberAsFound(p.blockOf))
}

// incoming lists the edges into state s, as indices of Next, in edges[first[s]:first[s+1]].
func (t *Table) incoming() (first, edges []int32) {
	first = make([]int32, len(t.Label)+2)
	for _, next := range t.Next {
		first[next+2]++
	}
	for i := 1; i < len(first); i++ {
		first[i] += first[i-1]
	}
	edges = make([]int32, len(t.Next))
	for edge, next := range t.Next {
		edges[first[next+1]] = int32(edge)
		first[next+1]++
	}
	return first, edges
}

func numberAsFound(values []int) []int {
	numbers, to := map[int]int{}, make([]int, len(values))
	for i, v := range values {
		if _, ok := numbers[v]; !ok {
			numbers[v] = len(numbers)
		}
		to[i] = numbers[v]
	}
	return to
}

// A partition keeps each block's states side by side in order, the marked ones first.
type partition struct {
	order   []int32
	place   []int // of each state in order
	blockOf []int
	blocks  []block
	touched []int
}

type block struct{ lo, marked, hi int }

func newPartition(labels []int) *partition {
	n := len(labels)
	p := &partition{order: make([]int32, n), place: make([]int, n), blockOf: numberAsFound(labels)}
	sizes := make([]int, n+1)
	for _, b := range p.blockOf {
		sizes[b]++
	}
	for b, lo := 0, 0; sizes[b] > 0; b, lo = b+1, lo+sizes[b] {
		p.blocks = append(p.blocks, block{lo: lo, hi: lo})
	}
	for state, b := range p.blockOf {
		at := p.blocks[b].hi
		p.order[at], p.place[state] = int32(state), at
		p.blocks[b].hi++
	}
	return p
}

func (p *partition) members(b int) []int32 { return p.order[p.blocks[b].lo:p.blocks[b].hi] }

// split parts the given distinct states from the others in their blocks.
func (p *partition) split(states []int32) {
	p.touched = p.touched[:0]
	for _, state := range states {
		b := &p.blocks[p.blockOf[state]]
		if b.marked == 0 {
			p.touched = append(p.touched, p.blockOf[state])
		}
		from, to := p.place[state], b.lo+b.marked
		other := p.order[to]
		p.order[from], p.order[to] = other, state
		p.place[other], p.place[state] = from, to
		b.marked++
	}
	for _, number := range p.touched {
		b := &p.blocks[number]
		cut := b.lo + b.marked
		b.marked = 0
		if cut == b.hi {
			continue
		}
		var smaller block
		if cut-b.lo <= b.hi-cut {
			smaller, b.lo = block{lo: b.lo, hi: cut}, cut
		} else {
			smaller, b.hi = block{lo: cut, hi: b.hi}, cut
		}
		p.blocks = append(p.blocks, smaller)
		for _, state := range p.order[smaller.lo:smaller.hi] {
			p.blockOf[state] = len(p.blocks) - 1
		}
	}
}
