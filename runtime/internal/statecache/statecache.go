// Package statecache holds the states of an automaton that is determinised while it runs.
//
// A state is known by a key, such as the list of its threads, and has a row of cells that start as 0.
// The caller fills a cell when the text first needs it, and clears the cache when it is full. A Cache
// serves one goroutine at a time, so engines keep theirs in a sync.Pool, which needs no work at start-up.
package statecache

import (
	"encoding/binary"
	"math/bits"
	"slices"

	"github.com/matchgen/matchgen/runtime/internal/raw"
)

// CellBytes is the size of a cell: a little-endian int32.
const CellBytes = 4

// Before each row stand the bounds of its key in keys, and the key's hash.
const keyStart, keyEnd, keyHash, headCells = -3, -2, -1, 3

// A Cache numbers each state by the byte offset of its row, which is never 0. Call Open first.
type Cache struct {
	rows     []byte
	keys     []uint32
	slots    []int32 // an open hash table of states, at most half full
	states   int
	rowBytes int
	limit    int
}

// Open empties the cache, and sets the cells in a row and the bytes at which it is full.
// Memory is taken only as states come.
func (c *Cache) Open(cells, limit int) {
	c.rowBytes, c.limit = CellBytes*(headCells+cells), limit
	c.Clear()
}

// Clear forgets every state and keeps the memory.
func (c *Cache) Clear() {
	c.rows, c.keys, c.states = c.rows[:0], c.keys[:0], 0
	clear(c.slots)
}

// Size returns the bytes that the states take.
func (c *Cache) Size() int { return len(c.rows) + 4*len(c.keys) }

// Full reports whether the cache has reached its limit. Intern still works, so the caller chooses when to clear.
func (c *Cache) Full() bool { return c.Size() >= c.limit }

// Rows returns the cells for an inner loop: cell n of a state is at byte state + CellBytes*n.
// The view holds until the next call of Intern or Clear.
func (c *Cache) Rows() string { return raw.String(c.rows) }

// Cell returns cell n of a state.
func (c *Cache) Cell(state, n int) int {
	return int(int32(binary.LittleEndian.Uint32(c.rows[state+CellBytes*n:])))
}

// SetCell sets cell n of a state.
func (c *Cache) SetCell(state, n, value int) {
	binary.LittleEndian.PutUint32(c.rows[state+CellBytes*n:], uint32(value))
}

// Key returns a state's key, which must not be changed and holds until the next call of Clear.
func (c *Cache) Key(state int) []uint32 { return c.keys[c.Cell(state, keyStart):c.Cell(state, keyEnd)] }

// Intern returns the state with a key, and whether it had to add one. It copies the key.
func (c *Cache) Intern(key []uint32) (state int, added bool) {
	if 2*c.states >= len(c.slots) {
		c.grow()
	}
	hash := hashOf(key)
	slot := hash & (len(c.slots) - 1)
	for ; c.slots[slot] != 0; slot = (slot + 1) & (len(c.slots) - 1) {
		if state = int(c.slots[slot]); c.Cell(state, keyHash) == hash && slices.Equal(c.Key(state), key) {
			return state, false
		}
	}
	head := len(c.rows)
	c.rows = slices.Grow(c.rows, c.rowBytes)[:head+c.rowBytes]
	clear(c.rows[head:])
	state = head + CellBytes*headCells
	c.SetCell(state, keyStart, len(c.keys))
	c.keys = append(c.keys, key...)
	c.SetCell(state, keyEnd, len(c.keys))
	c.SetCell(state, keyHash, hash)
	c.slots[slot] = int32(state)
	c.states++
	return state, true
}

func (c *Cache) grow() {
	c.slots = make([]int32, max(64, 2*len(c.slots)))
	for state := CellBytes * headCells; state <= len(c.rows); state += c.rowBytes {
		slot := c.Cell(state, keyHash) & (len(c.slots) - 1)
		for c.slots[slot] != 0 {
			slot = (slot + 1) & (len(c.slots) - 1)
		}
		c.slots[slot] = int32(state)
	}
}

// hashOf returns 31 bits. Each step waits only for a rotation and an addition, not for the product.
func hashOf(key []uint32) int {
	const odd = 0x9E3779B97F4A7C15
	hash := uint64(len(key))
	for _, word := range key {
		hash = bits.RotateLeft64(hash, 23) + uint64(word)*odd
	}
	return int((hash ^ hash>>32) * odd >> 33)
}
