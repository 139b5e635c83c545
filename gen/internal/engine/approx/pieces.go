package approx

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"unicode/utf8"

	"github.com/matchgen/matchgen/gen/internal/automata/runeset"
	"github.com/matchgen/matchgen/gen/internal/engine/keyword"
	"github.com/matchgen/matchgen/gen/internal/pack"
	"github.com/matchgen/matchgen/gen/internal/plan"
	"github.com/matchgen/matchgen/runtime/approx"
	"github.com/matchgen/matchgen/spec"
)

const (
	// maxPiece is where a longer piece is no rarer in practice.
	maxPiece = 16
	// maxFallbackEntries is the most entries for which a vector filter is worth carrying for hostile text alone.
	maxFallbackEntries = 64
)

// Pieces is the row of the exact-piece filter.
func Pieces(p *plan.Problem) (plan.Offer, error) {
	w, err := wordsOf(p)
	if err != nil {
		return plan.Offer{}, err
	}
	if w.numeric() {
		return plan.Offer{}, errors.New("under delta or gamma no piece need occur unchanged")
	}
	// The pieces make a block of their own, and take as much memory to plan as any other.
	if len(w.entries)*(w.K+1) > 2_000_000 {
		return plan.Offer{}, errors.New("its pieces would pass the limit of 2 million entries")
	}
	search := &spec.Pattern{
		Bytes: p.Bytes, Case: p.Case, Delta: spec.Unlimited, Gamma: spec.Unlimited, Gap: spec.Unlimited,
	}
	numbers := map[string]int{}
	var uses [][]int
	var uncut []int
	confirm := 0.0
	for number, entry := range w.entries {
		symbols := runeset.Symbols(p.Pattern, p.Entries[number].Items[0].Text)
		spans, rate := w.rarestPieces(symbols, entry)
		if spans == nil {
			uncut, confirm = append(uncut, number), confirm+w.linearCost(entry)
		}
		confirm += rate * w.confirmCost(entry)
		for _, s := range spans {
			piece := runeset.Spell(p.Pattern, symbols[s.From:s.To]...)
			if _, ok := numbers[piece]; !ok {
				numbers[piece], uses = len(uses), append(uses, nil)
				search.Entries = append(search.Entries, spec.Entry{Items: []spec.Item{{Text: piece}}})
			}
			uses[numbers[piece]] = append(uses[numbers[piece]], number, s.To)
		}
	}
	if uses == nil {
		return plan.Offer{}, fmt.Errorf("no entry has %d pieces of plain symbols", w.K+1)
	}
	offer, err := keyword.Best(&plan.Problem{Pattern: search, Text: p.Text, Limit: p.Limit - w.tableBytes()})
	if err != nil {
		return plan.Offer{}, err
	}
	return plan.Offer{
		Cost: offer.Cost + confirm, ScalarCost: offer.ScalarCost + confirm,
		Basis: fmt.Sprintf("checks around %d exact pieces", len(uses)),
		Build: func() (*plan.Built, error) {
			found, err := offer.Build()
			if err != nil {
				return nil, err
			}
			return w.buildPieces(&approx.Pieces{Keywords: found.Engine, Uses: pack.Lists(uses),
				Uncut: pack.U32(uncut)}, search.Entries, uses, offer.Basis)
		},
	}, nil
}

func (w *words) buildPieces(
	filter *approx.Pieces, pieces []spec.Entry, uses [][]int, basis string,
) (*plan.Built, error) {
	fallback := w.linear()
	if len(w.entries) <= maxFallbackEntries {
		if vector := w.vector(); pack.Size(vector.filter) < w.Limit/4 {
			fallback = vector
		}
	}
	perSixteen := func(cost float64) int { return int(min(float32(16*cost), 1<<30)) }
	filter.Fallback, filter.Budget, filter.ScalarBudget = fallback.filter, perSixteen(fallback.cost),
		perSixteen(fallback.scalarCost)
	shown := min(len(pieces), plan.MaxTableRows)
	table := plan.Table{
		Title: "pieces", Rows: [][]string{{"piece", "first entry", "ends at symbol"}}, Omitted: len(pieces) - shown,
	}
	for i, piece := range pieces[:shown] {
		table.Rows = append(table.Rows, []string{
			strconv.Quote(piece.Items[0].Text), strconv.Itoa(uses[i][0]), strconv.Itoa(uses[i][1]),
		})
	}
	return w.build(filter, plan.Report{
		Facts: []plan.Fact{
			{Name: "search for pieces", Value: basis}, {Name: "where pieces are too common", Value: fallback.summary},
		},
		Tables: []plan.Table{table},
	})
}

// confirmCost is the cycles that it takes to check an entry around one piece.
func (w *words) confirmCost(entry []int32) float64 {
	if w.edits() {
		return 60 + w.linearCost(entry)*float64(len(entry)+2*w.K)
	}
	return 40 + w.linearCost(entry)
}

// A Span is the places [From, To) of an entry.
type Span struct{ From, To int }

// rarestPieces returns the k+1 pieces of an entry that are together the least likely, with how
// many of them are expected at each byte, or nil if wildcards and classes leave no room for them.
func (w *words) rarestPieces(symbols []rune, entry []int32) (spans []Span, rate float64) {
	n := min(len(entry), maxPlaces+2*maxPiece*w.K)
	likelihoods := make([]float64, n)
	for i, set := range entry[:n] {
		if r := symbols[i]; (w.Bytes || r != utf8.RuneError) &&
			slices.Equal(w.sets.Sets[set], runeset.Fold(w.Pattern, r)) {
			likelihoods[i] = w.likelihood(set)
		}
	}
	return RarestPieces(likelihoods, w.K, w.gap())
}

// RarestPieces returns k+1 pieces that lie so many places apart and are together the least likely, with
// the sum of their likelihoods. No piece holds a place whose likelihood is 0. It returns nil if they do not fit.
func RarestPieces(likelihoods []float64, k, apart int) (spans []Span, rate float64) {
	n := min(len(likelihoods), maxPlaces+2*maxPiece*k)
	// least[i] is the best rate of the pieces so far in the first i symbols, and lasts[piece][i] that piece's place.
	least, lasts := make([]float64, n+1), make([][]Span, k+1)
	for piece := range lasts {
		next := slices.Repeat([]float64{math.Inf(1)}, n+1)
		lasts[piece] = make([]Span, n+1)
		for to := 1; to <= n; to++ {
			next[to], lasts[piece][to] = next[to-1], lasts[piece][to-1]
			chance := 1.0
			for from := to - 1; from >= max(0, to-maxPiece) && likelihoods[from] > 0; from-- {
				chance *= likelihoods[from]
				if total := least[max(0, from-apart)] + chance; Less(total, next[to]) {
					next[to], lasts[piece][to] = total, Span{from, to}
				}
			}
		}
		least = next
	}
	if math.IsInf(least[n], 1) {
		return nil, 0
	}
	spans = make([]Span, len(lasts))
	for piece, to := k, n; piece >= 0; piece-- {
		spans[piece] = lasts[piece][to]
		to = spans[piece].From - apart
	}
	return spans, least[n]
}
