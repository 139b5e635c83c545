package grammar

import (
	"bytes"
	"encoding/binary"
	"hash/maphash"

	"github.com/matchgen/matchgen/gen/internal/automata/dfa"
)

// A subsetIndex numbers distinct sets as it meets them. A construction that is refused has millions,
// so they lie end to end, as differences, where a map of strings would take five times the memory.
type subsetIndex struct {
	keys    []byte
	bounds  []uint32
	slots   []uint64 // open addressing: a key's hash<<32 | its number plus 1
	seed    maphash.Seed
	members int // in all the sets
}

func (x *subsetIndex) len() int { return len(x.bounds) - 1 }

func (x *subsetIndex) key(number int) []byte { return x.keys[x.bounds[number]:x.bounds[number+1]] }

// number returns the number of a set whose members ascend.
func (x *subsetIndex) number(members []int) int {
	end, last := len(x.keys), 0
	for _, member := range members {
		x.keys, last = binary.AppendUvarint(x.keys, uint64(member-last)), member
	}
	key := x.keys[end:]
	hash := maphash.Bytes(x.seed, key) >> 32
	i := x.home(hash)
	for ; x.slots[i] != 0; i = x.home(uint64(i + 1)) {
		if n := int(uint32(x.slots[i])) - 1; x.slots[i]>>32 == hash && bytes.Equal(x.key(n), key) {
			x.keys = x.keys[:end]
			return n
		}
	}
	x.bounds, x.members = append(x.bounds, uint32(len(x.keys))), x.members+len(members)
	if x.slots[i] = hash<<32 | uint64(x.len()); x.len() > len(x.slots)/4*3 {
		x.grow()
	}
	return x.len() - 1
}

func (x *subsetIndex) home(hash uint64) int { return int(hash & uint64(len(x.slots)-1)) }

func (x *subsetIndex) grow() {
	old := x.slots
	x.slots = make([]uint64, 2*len(old))
	for _, slot := range old {
		if slot != 0 {
			i := x.home(slot >> 32)
			for x.slots[i] != 0 {
				i = x.home(uint64(i + 1))
			}
			x.slots[i] = slot
		}
	}
}

// explore is [dfa.Explore] for states that are sets of numbers, from the empty one. Expand may change
// the members, and returns the state's label and, by class, its successor's members in ascending order.
func explore(classes, limit int, expand func(members []int) (label int, next [][]int)) *dfa.Table {
	x := &subsetIndex{bounds: []uint32{0}, slots: make([]uint64, 64), seed: maphash.MakeSeed()}
	t := &dfa.Table{Classes: classes, Starts: []int{x.number(nil)}}
	var members []int
	for state := 0; state < x.len(); state++ {
		if x.members+classes*x.len() > limit/4 {
			return nil
		}
		members = members[:0]
		for key, last := x.key(state), 0; len(key) > 0; {
			step, size := binary.Uvarint(key)
			key, last = key[size:], last+int(step)
			members = append(members, last)
		}
		label, next := expand(members)
		t.Label = append(t.Label, label)
		for _, successor := range next {
			t.Next = append(t.Next, int32(x.number(successor)))
		}
	}
	return t
}
