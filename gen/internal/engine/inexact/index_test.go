package inexact_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/matchgen/matchgen/internal/testutil/blocktest"
	"github.com/matchgen/matchgen/internal/testutil/brute"
	"github.com/matchgen/matchgen/internal/testutil/oracle"
	"github.com/matchgen/matchgen/spec"
)

// The entries are near each other, so that there are ties, and on both sides of what fits a word.
func TestLookUpsAgreeWithBruteForce(t *testing.T) {
	for seed := range seeds(160) {
		r := brute.Seeded(seed)
		alphabet := strings.Split(r.Pick("ACGT", "ACGT", "ab", "abcdefgh", "abé"), "")
		k, length := blocktest.Pick(r.Rand, 1, 1, 1, 2, 3), blocktest.Pick(r.Rand, 2, 3, 4, 8, 14, 19, 20, 30)
		root, words := r.Join(alphabet, length+k-1, length+k-1), []string{}
		for range blocktest.Pick(r.Rand, 1, 6, 24) {
			if word := r.Garble(root, alphabet, r.IntN(3)); len([]rune(word)) > k && !slices.Contains(words, word) {
				words = append(words, word)
			}
		}
		options := fmt.Sprintf("distance=%s k=%d", r.Pick("hamming", "levenshtein", "damerau"), k)
		source := blocktest.Pattern(blocktest.Quoted(append(words, root+alphabet[0])...), options,
			r.Pick("", "prefer=best"))
		plan := blocktest.Compile(t, source)
		for range 6 {
			text := r.Garble(root, append(alphabet, "N", "ü"), r.IntN(k+2)) + r.Join(alphabet, 0, 2*r.IntN(2))
			want := brute.Answers(plan.Block.(*spec.Pattern), text)
			oracle.CheckAnchored(blocktest.Blame(t, source), plan.Matcher, text, want)
		}
	}
}

func TestNearestShowsATie(t *testing.T) {
	m := blocktest.Compile(t, `pattern M (distance=hamming, k=1) { "AACC"; "TTTT"; "AAGG" }`).Matcher
	require.Equal(t, "[{0 0 4 1} {2 0 4 1}]", fmt.Sprint(slices.Collect(m.NearestString("AACG"))))
}
