package mpm

import (
	"math/bits"

	"github.com/matchgen/matchgen/runtime/table"
)

const (
	leafBits = 5
	leafSize = 1 << leafBits
	// idSize is the bytes in a block's number, as table.U32 stores it.
	idSize = 4
)

// A Grammar is the tables of a [Text]. Generated code fills one in; programs use a Text.
//
// A block of level k is 32<<k bytes of the text that start at a multiple of their length. Each
// level numbers its distinct blocks in the order of their first appearance. The text is one block
// for each set bit of its length, the longest first, and then a tail of under 32 bytes.
type Grammar struct {
	Len    int64
	Leaves string      // the bytes of the blocks of level 0
	Pairs  []table.U32 // Pairs[k] has the two halves of each block of level k+1
	Spine  table.U32   // by level, the block for that bit of the length, or 0 if the bit is clear
	Tail   string
}

// A node is a rule of the grammar: a block, or else the suffix of the text that has its length.
// The length alone decides where it splits.
type node struct {
	len int64
	id  int
}

func blockLen(level int) int64 { return leafSize << level }

// levelOf returns the level of the longest block that fits in length bytes, or a negative number.
func levelOf(length int64) int { return bits.Len64(uint64(length)) - 1 - leafBits }

func (x node) isBlock() bool { return x.len >= leafSize && x.len&(x.len-1) == 0 }

// split returns the length of the left part of a rule for length bytes, which must be at least 2.
func split(length int64) int64 { return 1 << (bits.Len64(uint64(length-1)) - 1) }

func (g *Grammar) root() node { return g.suffix(g.Len) }

// suffix returns the node for the last length bytes, where length is some low bits of g.Len.
func (g *Grammar) suffix(length int64) node {
	x := node{len: length}
	if x.isBlock() {
		x.id = g.Spine.At(levelOf(length))
	}
	return x
}

// children returns the parts of a node that is longer than a leaf.
func (g *Grammar) children(x node) (left, right node) {
	level, half := levelOf(x.len), split(x.len)
	if !x.isBlock() {
		return node{half, g.Spine.At(level)}, g.suffix(x.len - half)
	}
	pairs := g.Pairs[level-1]
	return node{half, pairs.At(2 * x.id)}, node{half, pairs.At(2*x.id + 1)}
}

// levels returns how many levels have blocks.
func (g *Grammar) levels() int { return g.Spine.Len() }

// blocks returns the number of distinct blocks of a level.
func (g *Grammar) blocks(level int) int {
	if level == 0 {
		return len(g.Leaves) / leafSize
	}
	return g.Pairs[level-1].Len() / 2
}

func (g *Grammar) leaf(id int) string { return g.Leaves[id*leafSize:][:leafSize] }

// read fills dst with the bytes of x from offset on. They must all lie in x.
func (g *Grammar) read(dst []byte, x node, offset int64) {
	for x.len > leafSize {
		if int64(len(dst)) == x.len && x.isBlock() {
			g.expand(dst, levelOf(x.len), x.id)
			return
		}
		left, right := g.children(x)
		switch inLeft := left.len - offset; {
		case inLeft <= 0:
			x, offset = right, -inLeft
		case inLeft >= int64(len(dst)):
			x = left
		default:
			g.read(dst[:inLeft], left, offset)
			dst, x, offset = dst[inLeft:], right, 0
		}
	}
	if x.isBlock() {
		copy(dst, g.leaf(x.id)[offset:])
	} else {
		copy(dst, g.Tail[offset:])
	}
}

// expand fills dst with a whole block.
func (g *Grammar) expand(dst []byte, level, id int) {
	pairs := g.Pairs[level-1]
	left, right := pairs.At(2*id), pairs.At(2*id+1)
	half := len(dst) / 2
	switch {
	case level == 1:
		copy(dst[:leafSize], g.leaf(left))
		copy(dst[leafSize:2*leafSize], g.leaf(right))
	case left == right:
		g.expand(dst[:half], level-1, left)
		copy(dst[half:], dst[:half])
	default:
		g.expand(dst[:half], level-1, left)
		g.expand(dst[half:], level-1, right)
	}
}
