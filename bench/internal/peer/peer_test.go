package peer

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/matchgen/matchgen/bench/internal/measure"
	"github.com/matchgen/matchgen/bench/internal/workload"
)

func TestPeersAgreeWithThePlainCount(t *testing.T) {
	text := []byte("a.a.a.a Banana, bandana and ΑΝΑΝΑΣ ανανασ: cabana bananas")
	for _, w := range []*workload.Workload{
		{Kind: workload.Literal, Patterns: []string{"a.a"}},
		{Kind: workload.Literal, Patterns: []string{"ανανασ"}, Fold: true},
		{Kind: workload.Keywords, Patterns: []string{"ana", "an", "banana"}},
		{Kind: workload.Regex, Patterns: []string{`[a-z]+na`}},
		{Kind: workload.Hamming, Patterns: []string{"banana"}, K: 1},
		{Kind: workload.Levenshtein, Patterns: []string{"banana"}, K: 1},
	} {
		w.Text = text
		for _, peer := range Throughput(w, "") {
			pass, err := peer.Prepare(measure.Generated{})
			require.NoError(t, err)
			if got := pass(); !peer.Unchecked {
				require.Equal(t, w.PlainCount(text), got, "%s on %s", peer.Name, w.Spec())
			} else if !peer.Aside {
				require.Positive(t, got, peer.Name)
			}
		}
	}
}
