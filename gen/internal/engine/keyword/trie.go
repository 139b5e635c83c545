package keyword

import (
	"cmp"
	"slices"
)

const (
	noClass = 1<<16 - 1
	// maxEntries is what the 22 bits of a node can number.
	maxEntries = 1 << 22
	// minTail is the length from which comparing the rest of a word beats walking down it.
	minTail = 4
)

// A slot is a node of the double-array trie, or a hole between nodes.
type slot struct {
	class, base, parent int32
	depth               int32
	entry               int32 // the first that ends here, plus one
	tail                int32 // the only entry below, plus one, at the first node where that is so
	fail                int32
	output              int32 // the first entry of the longest suffix that is one, plus one
}

// A trie is a double array under construction. Nodes are placed depth first, so that the unbranched
// tail of a word lies in one cache line.
type trie struct {
	slots    []slot
	nextFree []int32 // towards the next hole, for a slot that is taken
	baseUsed []bool
	top      int     // one past the last node
	next     []int32 // for each entry, its next duplicate or longest suffix, plus one
	byDepth  []int32 // the nodes, breadth first
	classes  int
	repeats  bool
}

// sortWords returns the entries in the order of their words, and the number of nodes that these need.
func sortWords(words [][]uint16) (order []int32, nodes int) {
	order = make([]int32, len(words))
	for i := range order {
		order[i] = int32(i)
	}
	slices.SortFunc(order, func(a, b int32) int { return cmp.Or(slices.Compare(words[a], words[b]), int(a-b)) })
	var previous []uint16
	nodes = 1
	for _, entry := range order {
		word, shared := words[entry], 0
		for shared < min(len(word), len(previous)) && word[shared] == previous[shared] {
			shared++
		}
		nodes, previous = nodes+len(word)-shared, word
	}
	return order, nodes
}

func newTrie(words [][]uint16, order []int32, nodes, classes int) *trie {
	t := &trie{next: make([]int32, len(words)), classes: classes}
	t.slots = make([]slot, 0, nodes+nodes/8+4*classes+64)
	t.take(0, slot{class: noClass})
	type task struct {
		node    int
		entries []int32 // those that pass through the node
	}
	var labels []int
	var groups [][]int32
	for stack := []task{{0, order}}; len(stack) > 0; {
		node, entries := stack[len(stack)-1].node, stack[len(stack)-1].entries
		stack = stack[:len(stack)-1]
		depth := int(t.slots[node].depth)
		for link := &t.slots[node].entry; len(entries) > 0 && len(words[entries[0]]) == depth; entries = entries[1:] {
			t.repeats = t.repeats || t.slots[node].entry != 0
			*link, link = entries[0]+1, &t.next[entries[0]]
		}
		labels, groups = labels[:0], groups[:0]
		for len(entries) > 0 {
			label, n := words[entries[0]][depth], 1
			for n < len(entries) && words[entries[n]][depth] == label {
				n++
			}
			labels, groups, entries = append(labels, int(label)), append(groups, entries[:n]), entries[n:]
		}
		if len(labels) == 0 {
			continue
		}
		base := t.findBase(labels)
		t.slots[node].base = int32(base)
		for i, label := range slices.Backward(labels) {
			child := slot{class: int32(label), parent: int32(node), depth: int32(depth + 1)}
			only, first := groups[i][0], node == 0 || len(labels) > 1 || t.slots[node].entry != 0
			if first && len(groups[i]) == 1 && len(words[only]) > depth+minTail {
				child.tail = only + 1
			}
			t.take(base+label, child)
			stack = append(stack, task{base + label, groups[i]})
		}
	}
	t.reserve(t.top + classes) // so that base+class is always inside
	t.slots = t.slots[:t.top+classes]
	t.link()
	return t
}

func (t *trie) reserve(size int) {
	for i := len(t.slots); i < size; i++ {
		t.slots = append(t.slots, slot{class: noClass})
		t.nextFree, t.baseUsed = append(t.nextFree, int32(i)), append(t.baseUsed, false)
	}
}

func (t *trie) take(i int, s slot) {
	t.reserve(i + 2)
	t.slots[i], t.nextFree[i], t.top = s, int32(i+1), max(t.top, i+1)
}

func (t *trie) hole(from int) int {
	t.reserve(from + t.classes + 2)
	for int(t.nextFree[from]) != from {
		t.nextFree[from] = t.nextFree[t.nextFree[from]]
		from = int(t.nextFree[from])
	}
	t.reserve(from + t.classes + 2)
	return from
}

// findBase claims a base at which every label lands on a hole. It looks only a little way back from
// the top, which wastes a few holes and keeps the whole construction linear. Base 0 is for leaves.
func (t *trie) findBase(labels []int) int {
	lookBack := 64 + labels[len(labels)-1] - labels[0]
	for at := t.hole(max(labels[0]+1, t.top-lookBack)); ; at = t.hole(at + 1) {
		base := at - labels[0]
		taken := func(label int) bool { return t.slots[base+label].class != noClass }
		if !t.baseUsed[base] && !slices.ContainsFunc(labels, taken) {
			t.baseUsed[base] = true
			return base
		}
	}
}

// child returns the child of a node on a class, or 0.
func (t *trie) child(node, class int32) int32 {
	if i := t.slots[node].base + class; t.slots[i].class == class {
		return i
	}
	return 0
}

// link sets the failure links, and chains each word's entries to those of its longest suffix.
func (t *trie) link() {
	t.byDepth = []int32{0}
	for i, s := range t.slots {
		if s.class != noClass {
			t.byDepth = append(t.byDepth, int32(i))
		}
	}
	slices.SortFunc(t.byDepth, func(a, b int32) int { return int(cmp.Or(t.slots[a].depth-t.slots[b].depth, a-b)) })
	for _, node := range t.byDepth[1:] {
		s := &t.slots[node]
		for from := s.parent; from != 0 && s.fail == 0; {
			from = t.slots[from].fail
			s.fail = t.child(from, s.class)
		}
		link := &s.output
		for *link = s.entry; *link != 0; {
			link = &t.next[*link-1]
		}
		*link = t.slots[s.fail].output
	}
}
