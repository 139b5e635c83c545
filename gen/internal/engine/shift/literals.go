// Package shift builds the engines of runtime/shift, and makes their offers to the planner.
package shift

import (
	"errors"
	"fmt"
	"math"

	keywordgen "github.com/matchgen/matchgen/gen/internal/engine/keyword"
	"github.com/matchgen/matchgen/gen/internal/plan"
	"github.com/matchgen/matchgen/runtime"
	"github.com/matchgen/matchgen/runtime/keyword"
	"github.com/matchgen/matchgen/runtime/shift"
	"github.com/matchgen/matchgen/spec"
)

// Cycles for the parts of a search.
const (
	skipCost    = 11 // a shift by one byte's table entry: two loads, one after the other
	attemptCost = 45 // leaving that loop to compare
)

// byteTableSource is about the bytes of source that a table of shifts by byte takes.
const byteTableSource = 1 << 10

// A literals is the entries of a block, in lower case if it folds.
type literals struct {
	*plan.Problem
	words    []string
	fold     shift.Fold
	shortest int
	share    [256]float64 // of the text that each byte of a literal matches
}

func literalsOf(p *plan.Problem) (*literals, error) {
	return plan.Shared(p, "shift literals", func() (*literals, error) {
		words, err := keywordgen.Bytewise(p)
		if err != nil {
			return nil, err
		}
		l := &literals{Problem: p, words: make([]string, len(words)), shortest: math.MaxInt}
		if p.Case != spec.CaseExact {
			l.fold = 'a' - 'A'
		}
		for i, word := range words {
			lower := []byte(word)
			for j, c := range lower {
				lower[j] = l.fold.Apply(c)
			}
			l.words[i], l.shortest = string(lower), min(l.shortest, len(word))
		}
		l.weigh()
		return l, nil
	})
}

// weigh fills in the shares. Text that holds a long literal is likely to resemble it, so the bytes
// that no literal has get at most the share that Good and Turing's rule leaves for the unseen.
func (l *literals) weigh() {
	var counts [256]int
	length := 0
	for _, word := range l.words {
		for _, c := range []byte(word) {
			counts[c]++
		}
		length += len(word)
	}
	for c, share := range l.Text.Byte {
		l.share[l.fold.Apply(byte(c))] += share
	}
	seen, unseen, once := 0.0, 0.0, 0.25
	for c, share := range l.share {
		if counts[c] == 0 {
			unseen += share
		} else if seen += share; counts[c] == 1 {
			once++
		}
	}
	kept := min(unseen, max(0, 1-seen))
	if l.Sample == "" {
		kept = min(kept, once/float64(length))
	}
	for c := range l.share {
		if counts[c] > 0 {
			l.share[c] *= min(1, 1/seen)
		} else if unseen > 0 {
			l.share[c] *= kept / unseen
		}
	}
}

// oneLiteral serves an engine that has so many tables with a number for each byte of its literal.
func oneLiteral(p *plan.Problem, tables int) (*literals, error) {
	l, err := literalsOf(p)
	if err != nil {
		return nil, err
	}
	if len(l.words) > 1 {
		return nil, errors.New("it searches for one literal only")
	}
	return l, keywordgen.Room(p, 1+4*tables)
}

// offer makes an offer whose engine is built around the block's automaton, and adds about so many bytes of source.
func (l *literals) offer(
	cost float64, source int, basis string, build func(*keyword.Automaton) (runtime.Engine, plan.Report),
) plan.Offer {
	cost, scalarCost := keywordgen.WithSize(cost, cost, source)
	return plan.Offer{Cost: cost, ScalarCost: scalarCost, Basis: basis, Build: func() (*plan.Built, error) {
		a, err := keywordgen.Fallback(l.Problem)
		if err != nil {
			return nil, err
		}
		engine, report := build(a)
		return &plan.Built{Engine: engine, Reach: a.Reach, Report: report}, nil
	}}
}

// distances returns, by byte of text, its least distance from one end of a literal, not counting
// distances below from. No distance is above the length of the shortest literal.
func (l *literals) distances(fromEnd bool, from int) (byByte [256]uint16) {
	most := min(l.shortest, math.MaxUint16)
	for c := range byByte {
		byByte[c] = uint16(most)
	}
	for _, word := range l.words {
		for distance := from; distance < most; distance++ {
			c := word[distance]
			if fromEnd {
				c = word[len(word)-1-distance]
			}
			byByte[c] = min(byByte[c], uint16(distance))
		}
	}
	for c := range byByte {
		byByte[c] = byByte[l.fold.Apply(byte(c))]
	}
	return byByte
}

// skipping estimates a loop that shifts by each byte's distance and makes an attempt where that is 0.
// It returns the mean shift and the share of steps that are attempts.
func (l *literals) skipping(distances *[256]uint16) (stride, attempts float64) {
	total := 0.0
	for c, share := range l.share {
		if total, stride = total+share, stride+share*float64(distances[c]); distances[c] == 0 {
			attempts += share
		}
	}
	stride, attempts = stride/total, attempts/total
	// After an attempt, the byte beyond it gives one more than a step does.
	return stride + attempts*(1+stride), attempts
}

func describeStride(stride float64) string { return fmt.Sprintf("shifts average %.1f bytes", stride) }
