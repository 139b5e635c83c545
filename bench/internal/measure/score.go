package measure

import (
	"cmp"
	"math"
	"slices"
	"strings"
)

// A Score compares the subject with one peer over a family of rows.
type Score struct {
	Family, Peer string
	Results      []Result // those in which both ran, the worst first; at least one
	Rows         int      // in the family
}

// anyFamily holds the rows that name none.
const anyFamily = "all"

// Scores returns a score for each family in the results, against each peer that matters.
func (t *Table) Scores(results []Result) (scores []Score) {
	var families []string
	members := map[string][]Result{}
	for _, r := range results {
		family := cmp.Or(r.Family, anyFamily)
		if members[family] == nil {
			families = append(families, family)
		}
		members[family] = append(members[family], r)
	}
	for _, family := range families {
		peers := t.Against
		if peers == nil {
			peers = usualPeers(members[family])
		}
		for _, peer := range peers {
			if ran := worstFirst(members[family], peer); len(ran) > 0 {
				scores = append(scores, Score{family, peer, ran, len(members[family])})
			}
		}
	}
	return scores
}

// usualPeers returns each peer of a few, and only the best of many.
func usualPeers(results []Result) (peers []string) {
	for _, r := range results {
		for _, c := range r.Contenders[1:] {
			if !c.Aside && !slices.Contains(peers, c.Name) {
				peers = append(peers, c.Name)
			}
		}
	}
	if len(peers) > 3 {
		return []string{FastestPeer}
	}
	return peers
}

// worstFirst returns the results that have a ratio to the peer, in its order.
func worstFirst(results []Result, peer string) []Result {
	ran := slices.DeleteFunc(slices.Clone(results), func(r Result) bool { return r.Ratio(peer) == 0 })
	slices.SortStableFunc(ran, func(a, b Result) int { return cmp.Compare(a.Ratio(peer), b.Ratio(peer)) })
	return ran
}

// Worst returns the lowest ratio.
func (s Score) Worst() float64 { return s.Results[0].Ratio(s.Peer) }

// Mean returns the geometric mean of the ratios.
func (s Score) Mean() float64 {
	logs := 0.0
	for _, r := range s.Results {
		logs += math.Log(r.Ratio(s.Peer))
	}
	return math.Exp(logs / float64(len(s.Results)))
}

// Losses counts the rows in which the peer was faster.
func (s Score) Losses() (n int) {
	for n < len(s.Results) && s.Results[n].Ratio(s.Peer) < 1 {
		n++
	}
	return n
}

// worstFew names the worst rows with their ratios: at most n, and at most three.
func (s Score) worstFew(n int) string {
	var worst []string
	for _, r := range s.Results[:min(n, 3)] {
		worst = append(worst, r.label(24)+" "+times(r.Ratio(s.Peer)))
	}
	return strings.Join(worst, ", ")
}
