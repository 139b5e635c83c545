package mpm

import (
	"fmt"
	"strconv"

	"github.com/matchgen/matchgen/runtime/internal/raw"
)

// A Rule is one assignment of an MPM grammar, made by [Letter] or [Pair].
type Rule struct {
	isPair      bool
	letter      byte
	left, right int
}

// Letter returns a rule that stands for one byte.
func Letter(b byte) Rule { return Rule{letter: b} }

// Pair returns a rule that joins two earlier ones, given by their indexes. The left one's length
// must be a power of two, and no less than the right one's.
func Pair(left, right int) Rule { return Rule{isPair: true, left: left, right: right} }

// String returns a quoted letter, or the indexes of a pair in parentheses.
func (r Rule) String() string {
	if r.isPair {
		return fmt.Sprintf("(%d %d)", r.left, r.right)
	}
	return strconv.Quote(string([]byte{r.letter}))
}

// FromRules returns the text that the last rule stands for, in time linear in the number of rules.
// It fails if a rule breaks the conditions of [Pair] or is longer than [MaxLen]. No rules give the empty text.
func FromRules(rules []Rule) (*Text, error) {
	lengths, err := ruleLengths(rules)
	if err != nil {
		return nil, err
	} else if len(rules) == 0 {
		return &Text{}, nil
	}
	r := ruleReader{builder: newBuilder(), rules: rules, lengths: lengths, ids: make([][]byte, len(rules))}
	length := lengths[len(rules)-1]
	spine := make([]byte, idSize*max(0, levelOf(length)+1))
	for i := len(rules) - 1; ; i = rules[i].right {
		switch place := levelOf(lengths[i]) * idSize; {
		case lengths[i] < leafSize:
			return r.finish(length, spine, r.appendBytes(nil, i)), nil
		case node{len: lengths[i]}.isBlock():
			copy(spine[place:], r.block(i))
			return r.finish(length, spine, nil), nil
		default:
			copy(spine[place:], r.block(rules[i].left))
		}
	}
}

func ruleLengths(rules []Rule) ([]int64, error) {
	lengths := make([]int64, len(rules))
	for i, r := range rules {
		if lengths[i] = 1; !r.isPair {
			continue
		}
		if min(r.left, r.right) < 0 || max(r.left, r.right) >= i {
			return nil, fmt.Errorf("mpm: rule %d joins %d and %d, which must both be earlier rules", i, r.left, r.right)
		}
		switch left, right := lengths[r.left], lengths[r.right]; {
		case left&(left-1) != 0:
			return nil, fmt.Errorf("mpm: rule %d has a left part of length %d, which is not a power of two", i, left)
		case left < right:
			return nil, fmt.Errorf("mpm: rule %d has a left part of length %d, shorter than its right part of %d",
				i, left, right)
		case right > MaxLen-left:
			return nil, fmt.Errorf("mpm: rule %d is longer than the limit of 2^62 bytes", i)
		default:
			lengths[i] = left + right
		}
	}
	return lengths, nil
}

// A ruleReader turns valid rules into blocks. It goes from left to right, and so numbers them as Compress would.
type ruleReader struct {
	builder
	rules   []Rule
	lengths []int64
	ids     [][]byte // of the rules seen so far
}

// block returns the number of rule i, whose length is that of a block.
func (r *ruleReader) block(i int) []byte {
	if r.ids[i] == nil {
		record := make([]byte, 0, leafSize)
		if r.lengths[i] == leafSize {
			record = r.appendBytes(record, i)
		} else {
			record = append(append(record, r.block(r.rules[i].left)...), r.block(r.rules[i].right)...)
		}
		r.ids[i], _ = r.number(levelOf(r.lengths[i]), nil, raw.String(record))
	}
	return r.ids[i]
}

func (r *ruleReader) appendBytes(dst []byte, i int) []byte {
	if rule := r.rules[i]; rule.isPair {
		return r.appendBytes(r.appendBytes(dst, rule.left), rule.right)
	}
	return append(dst, r.rules[i].letter)
}

// Rules returns the text's smallest MPM grammar, from which [FromRules] makes the same text.
func (t *Text) Rules() []Rule {
	if t.Len() == 0 {
		return nil
	}
	w := ruleWriter{grammar: &t.grammar, indexes: map[Rule]int{}, nodes: map[node]int{}}
	w.node(t.grammar.root())
	return w.rules
}

// A ruleWriter lists distinct rules. Its methods return a rule's index.
type ruleWriter struct {
	grammar *Grammar
	rules   []Rule
	indexes map[Rule]int
	nodes   map[node]int
}

func (w *ruleWriter) node(x node) int {
	i, seen := w.nodes[x]
	switch {
	case seen:
		return i
	case x.len <= leafSize:
		data := make([]byte, x.len)
		w.grammar.read(data, x, 0)
		i = w.bytes(data)
	default:
		left, right := w.grammar.children(x)
		i = w.rule(Pair(w.node(left), w.node(right)))
	}
	w.nodes[x] = i
	return i
}

func (w *ruleWriter) bytes(data []byte) int {
	if len(data) == 1 {
		return w.rule(Letter(data[0]))
	}
	half := split(int64(len(data)))
	return w.rule(Pair(w.bytes(data[:half]), w.bytes(data[half:])))
}

func (w *ruleWriter) rule(r Rule) int {
	if _, seen := w.indexes[r]; !seen {
		w.indexes[r] = len(w.rules)
		w.rules = append(w.rules, r)
	}
	return w.indexes[r]
}
