package tree

import "slices"

const (
	// defaultLimit is how many rewrites one node of the input may set off, besides one for each node and edge.
	defaultLimit = 1 << 20
	// edgesPerRewrite weighs the scanning of children, so that rules that never settle stop soon on wide nodes too.
	edgesPerRewrite = 8
)

// A budget tells rules that never settle from a long job. It counts the work done since the rewriter
// last reached a new node of the input, so a large graph with a few rewrites at each node never spends it.
type budget struct {
	spent, limit int64
	repeated     bool  // the first pass is over, so no node is new
	suspects     []int // the rules that applied in the second half of the budget
}

func newBudget(limit int) budget {
	if limit == 0 {
		limit = defaultLimit
	}
	return budget{limit: edgesPerRewrite * int64(limit)}
}

// earn notes that the rewriter has come to match a node of the input.
func (b *budget) earn(edges int) {
	if !b.repeated {
		b.spent, b.limit, b.suspects = 0, b.limit+edgesPerRewrite*int64(1+edges), b.suspects[:0]
	}
}

func (b *budget) spendOnEdges(count int) { b.spent += int64(count) }

func (b *budget) spendOnRewrite(rule int) {
	if b.spent += edgesPerRewrite; b.spent > b.limit/2 && !slices.Contains(b.suspects, rule) {
		b.suspects = append(b.suspects, rule)
	}
}

func (b *budget) isSpent() bool { return b.spent > b.limit }
