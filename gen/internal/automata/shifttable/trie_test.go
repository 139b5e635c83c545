package shifttable

import (
	"bytes"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
)

// plainShift is the lesser of the two shifts, straight from their definitions.
func plainShift(keywords [][]byte, read []byte, rule Rule[byte]) int {
	for n := 1; n < 20; n++ {
		for _, keyword := range keywords {
			rest := keyword[min(n*rule.Step, len(keyword)):]
			agrees := len(keyword) > 0 && (len(rest) > 0 || !rule.Overlap)
			for i := range min(len(rest), len(read)) {
				agrees = agrees && rule.Meet(rest[i], read[i])
			}
			if agrees {
				return n
			}
		}
	}
	return Infinite
}

func TestTrieShiftsMatchTheirDefinition(t *testing.T) {
	equal := func(a, b byte) bool { return a == b }
	rules := map[string]Rule[byte]{
		"text":    {Meet: equal, Step: 1},
		"classes": {Meet: func(a, b byte) bool { return a == b || a == 'c' || b == 'c' }, Step: 1},
		"paths":   {Meet: equal, Step: 2, Overlap: true},
	}
	for name, rule := range rules {
		r := rand.New(rand.NewPCG(3, 3))
		for range 2000 {
			keywords, shortest := make([][]byte, 1+r.IntN(4)), r.IntN(6)
			for i := range keywords {
				keywords[i] = randomWord(r, 3, shortest+r.IntN(5))
			}
			trie := NewTrie(keywords)
			inside, across := trie.Shifts(rule)
			for node := range trie.Nodes {
				got, want := min(inside[node], across[node]), plainShift(keywords, trie.Prefix(node), rule)
				if got != want {
					t.Fatalf("%s: %q after %q: got %d, want %d", name, keywords, trie.Prefix(node), got, want)
				}
			}
		}
	}
}

func TestLookahead(t *testing.T) {
	trie := NewTrie([][]byte{[]byte("abca"), []byte("cbbbd"), nil})
	itself := func(c byte) []int { return []int{int(c - 'a')} }
	require.Equal(t, []int{0, 1, 0, 4}, trie.Lookahead(0, 4, itself))
	require.Equal(t, []int{3, 1, 2, 4}, trie.Lookahead(1, 4, itself))
}

func TestTrieShiftsStaySafeWhenWorkRunsOut(t *testing.T) {
	const m = 100_000
	trie := NewTrie([][]byte{append(bytes.Repeat([]byte("a"), m-1), 'b')})
	inside, across := trie.Shifts(Rule[byte]{})
	require.Equal(t, 1, inside[m-2])
	require.Greater(t, across[m], 100)
	require.Less(t, across[m], m)
}
