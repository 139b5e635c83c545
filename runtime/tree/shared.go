package tree

import "math"

// A shared subtree is simply laid out once for each of its parents, which costs no look-up. But a few
// dozen nodes can stand for more than memory holds, and a cycle never ends. So before a large layout
// grows it is sampled for repeats, and if it has many it is done again with each node expanded once.

// Identities returns a function that remembers the slot at which it first met each node, and returns it.
// The layout only names the node type.
func Identities[N comparable](*Layout[N]) func(node N, slot int) int {
	seen := map[N]int{}
	return func(node N, slot int) (first int) {
		first = slot
		// An interface may hold a value that cannot be a key. Such a node counts as new.
		defer func() { _ = recover() }()
		if earlier, ok := seen[node]; ok {
			return earlier
		}
		seen[node] = slot
		return slot
	}
}

// mostlyRepeats estimates whether the nodes so far stand in several slots each.
func (l *Layout[N]) mostlyRepeats() bool {
	const (
		smallLayout = 1 << 17
		// Shared leaves are common, and add little unless their parents are very wide.
		hugeLayout = 1 << 22
		// Among 8√n of n slots, about 32(m-1) pairs hold the same node if each node has m slots.
		samplesPerRoot = 8
		enough         = 64
	)
	if len(l.Nodes) < smallLayout {
		return false
	}
	first := l.code.Identities()
	if first == nil {
		return false
	}
	n := l.Size
	repeats, random := 0, uint64(n)
	for range samplesPerRoot * int(math.Sqrt(float64(n))) {
		random = random*6364136223846793005 + 1442695040888963407
		slot := int(random >> 32 * uint64(n) >> 32)
		s := l.Slots[slot]
		if (s.Kids > 0 || n > hugeLayout) && l.grammar.isNode(s.Op) && first(l.Nodes[slot], slot) != slot {
			repeats++
		}
	}
	return repeats >= enough
}

// layOutShared lays out the tree whose root is in slot 0, with one run of children for each distinct
// node. Every slot that holds the node points to that run.
func (l *Layout[N]) layOutShared() bool {
	l.shared = true
	first := l.code.Identities()
	var owners []int32 // the slot at which each slot's node was expanded
	for slot := 0; slot < l.Size; slot++ {
		owner := slot
		if l.grammar.Lists == 0 || l.Slots[slot].State == 0 { // a list holds the node that it is a field of
			owner = first(l.Nodes[slot], slot)
		}
		if owners = append(owners, int32(owner)); owner == slot && !l.expand(slot, slot+1) {
			return false
		}
	}
	return l.sortRuns(owners)
}

// sortRuns moves each run of children behind all the slots that point to it, by Kahn's topological sort.
func (l *Layout[N]) sortRuns(owners []int32) bool {
	waiting := make([]int32, len(owners))
	for _, owner := range owners {
		waiting[owner]++
	}
	order := make([]int32, 1, len(owners)) // the old slot of each new one
	moved := make([]int32, len(owners))    // the new place of each owner's run
	for i := 0; i < len(order); i++ {
		owner := owners[order[i]]
		if waiting[owner]--; waiting[owner] == 0 {
			moved[owner] = int32(len(order))
			for kid := range l.Slots[owner].Kids {
				order = append(order, l.Slots[owner].First+kid)
			}
		}
	}
	if len(order) < len(owners) {
		l.fail(fault{kind: cycle})
		return false
	}
	nodes, slots := make([]N, len(order)), make([]Slot, len(order))
	for i, old := range order {
		nodes[i], slots[i] = l.Nodes[old], l.Slots[owners[old]]
		slots[i].First = moved[owners[old]]
	}
	copy(l.Nodes, nodes)
	copy(l.Slots, slots)
	return true
}
