package order

import "github.com/matchgen/matchgen/runtime"

// ByEnd puts occurrences into Overlapping's order: by end, then by pattern. Call Release when done.
type ByEnd struct {
	queue
	unsorted bool
}

// insertionLimit is how far Add moves a match before it leaves the order to one sort in Flush.
const insertionLimit = 16

// follows reports whether a comes after b. It takes no branch, which would go wrong wherever ends are equal.
func follows(a, b *runtime.Match) bool {
	return int64(b.End-a.End)<<1+int64(b.Pattern-a.Pattern)>>63 < 0
}

// Add takes an occurrence.
func (o *ByEnd) Add(m runtime.Match) {
	items := o.items()
	if o.tail == len(items) {
		items = o.makeRoom()
	}
	i := o.tail
	o.tail++
	for ; i > o.head && !o.unsorted && follows(&items[i-1], &m); i-- {
		items[i] = items[i-1]
		o.unsorted = o.tail-i > insertionLimit
	}
	items[i] = m
}

// Flush yields the occurrences that end at or before an offset, which the caller knows no later
// occurrence will. It returns false if yield did.
func (o *ByEnd) Flush(through int, yield func(runtime.Match) bool) bool {
	items := o.items()
	if o.unsorted {
		heapSort(items[o.head:o.tail])
		o.unsorted = false
	}
	for o.head < o.tail && items[o.head].End <= through {
		o.head++
		if !yield(items[o.head-1]) {
			return false
		}
	}
	if o.head == o.tail {
		o.head, o.tail = 0, 0
	}
	return true
}

// heapSort stands in for slices.SortFunc, which would add 20 KB to every program for a rare case.
func heapSort(items []runtime.Match) {
	for root := len(items)/2 - 1; root >= 0; root-- {
		siftDown(items, root)
	}
	for last := len(items) - 1; last > 0; last-- {
		items[0], items[last] = items[last], items[0]
		siftDown(items[:last], 0)
	}
}

func siftDown(heap []runtime.Match, root int) {
	for child := 2*root + 1; child < len(heap); root, child = child, 2*child+1 {
		if child+1 < len(heap) && follows(&heap[child+1], &heap[child]) {
			child++
		}
		if !follows(&heap[child], &heap[root]) {
			return
		}
		heap[root], heap[child] = heap[child], heap[root]
	}
}
