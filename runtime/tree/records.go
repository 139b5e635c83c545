package tree

import "reflect"

// An id is the index of a record.
type id int32

// A record is what a rewriter knows of one node.
type record[N any] struct {
	node N
	next id // what replaced it
	// An action may put the node that it replaces inside its result. The node then gets a second record, for
	// the edges that actions made, and outer leads to the first, which the older edges still mean.
	outer       id
	replacedAt  int   // the count of rewrites then, if its action named it; else 0
	authoredAt  int   // the count when an action last may have set its children; 0 for a node of the input
	uses, woken int32 // the list of its parents, and the part of that list that knows of its last change
	rule        int32 // that last returned it
	phase       phase
	wide        bool
	matched     bool
	dirty       bool // a child changed while it was active
	recopied    bool // it is a value, and its parent holds an older copy
}

type phase uint8

const (
	unseen phase = iota
	active       // it has a frame
	settled
	queued
)

// keptNodes is the most that a rewriter keeps room for, where clearing takes as long as the room is large.
const keptNodes = 1 << 10

// records holds a rewriter's records, and finds them by their nodes. Record 0 stands for none.
//
// A map from pointers misses the cache at each node of a large graph, which makes a million nodes
// several times as dear, each, as a thousand. Here nodes that are near in memory have entries that are near.
type records[N comparable] struct {
	kind   reflect.Kind // of N
	chunks []*[chunkSize]record[N]
	count  int

	byAddress []addressEntry // a hash table, at most half full
	byValue   map[N]*id      // for nodes that are not pointers
}

const chunkSize = 256

type addressEntry struct {
	tag uint32 // the low bits of an address, in steps of 16 bytes
	id  id     // 0 in an empty entry
}

func (t *records[N]) record(i id) *record[N] {
	return &t.chunks[uint32(i)/chunkSize][uint32(i)%chunkSize]
}

func (t *records[N]) add(r record[N]) id {
	if t.count == len(t.chunks)*chunkSize {
		t.chunks = append(t.chunks, new([chunkSize]record[N]))
	}
	i := id(t.count)
	*t.record(i), t.count = r, t.count+1
	return i
}

// latest returns where the id of a node's latest record is kept. That holds 0 for a new node.
func (t *records[N]) latest(node N, address uintptr) *id {
	if address == 0 {
		if t.byValue == nil {
			t.byValue = map[N]*id{}
		}
		if t.byValue[node] == nil {
			t.byValue[node] = new(id)
		}
		return t.byValue[node]
	}
	if 2*t.count >= len(t.byAddress) {
		t.grow()
	}
	tag := uint32(address >> 4)
	for i, step := probes(tag); ; i += step {
		if e := &t.byAddress[i&uint(len(t.byAddress)-1)]; e.id == 0 || e.tag == tag && t.record(e.id).node == node {
			e.tag = tag
			return &e.id
		}
	}
}

// probes returns where to look for a tag first, and the step from there. The tags of one 4 KiB page stay in a row.
func probes(tag uint32) (first, step uint) {
	hash := uint64(tag>>8) * golden
	hash ^= hash >> 29
	hash *= golden
	return uint(hash>>32) + uint(tag&255), uint(hash>>8) | 1
}

func (t *records[N]) grow() {
	old := t.byAddress
	size := max(64, 2*len(old))
	for size <= 2*t.count {
		size *= 2
	}
	t.byAddress = make([]addressEntry, size)
	for _, e := range old {
		if e.id == 0 {
			continue
		}
		i, step := probes(e.tag)
		for t.byAddress[i&uint(size-1)].id != 0 {
			i += step
		}
		t.byAddress[i&uint(size-1)] = e
	}
}

// reset lets go of the nodes.
func (t *records[N]) reset() {
	if t.count > keptNodes {
		t.byAddress, t.byValue = nil, nil
	}
	clear(t.byAddress)
	clear(t.byValue)
	for _, chunk := range t.chunks {
		used := min(t.count, chunkSize)
		if clear(chunk[:used]); used == 0 {
			break
		}
		t.count -= used
	}
}
