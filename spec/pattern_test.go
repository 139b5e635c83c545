package spec

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func itemsOf(t *testing.T, source string) (b *Pattern, items []Item) {
	b = mustParse(t, source).Blocks[0].(*Pattern)
	for _, e := range b.Entries {
		items = append(items, e.Items...)
	}
	return b, items
}

func TestBothStrandsAppendsTheReverseComplements(t *testing.T) {
	_, items := itemsOf(t, `pattern P (strands=both, distance=hamming, k=1, any="?") {
		"GAt?R" exact "NGG"; "AAC" then exact "U" "AG" }`)
	assert.Equal(t, []Item{
		{Text: "GAt?RNGG", Exact: []Part{{5, 8}}}, {Text: "AAC"}, {Text: "UAG", Exact: []Part{{0, 1}}},
		{Text: "CCNY?aTC", Exact: []Part{{0, 3}}}, {Text: "CUA", Exact: []Part{{2, 3}}}, {Text: "GTT"},
	}, items)
}

func TestRateBoundsEachItemByItsShortestWord(t *testing.T) {
	b, items := itemsOf(t, `pattern P (distance=levenshtein, k=30, rate=0.29) {
		"an"; "éééé"; regexp 'a{7,}|b{20}'; "`+strings.Repeat("a", 100)+`"; "`+strings.Repeat("a", 200)+`" }`)
	var bounds []int
	for _, item := range items {
		bounds = append(bounds, b.Bound(item))
	}
	assert.Equal(t, []int{0, 1, 2, 29, 30}, bounds)
}
