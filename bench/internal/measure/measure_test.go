package measure

import (
	"encoding/xml"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

func TestOnlyOurFaultsFailARun(t *testing.T) {
	counting := func(name, spec string, n int) Contender {
		c := Ready(name, func() int { return n })
		c.Spec = spec
		return c
	}
	row := Row{Name: "row", Want: func() (int, error) { return 1, nil }, Contenders: []Contender{
		counting("right", "good", 1), counting("wrong", "good", 2), counting("refused", "bad", 1), counting("peer", "", 3),
	}}
	generated := map[string]Generated{"bad": {Refusal: "no engine"}}
	table := Table{Rows: []Row{row}}
	results, err := table.Run(func(spec string) Generated { return generated[spec] }, time.Millisecond)
	require.NoError(t, err)
	result := results[0]
	require.Equal(t, []string{
		"row, wrong: wrong count: got 2, want 1",
		"row, refused: refused: no engine",
		"row, peer: wrong count: got 3, want 1",
	}, result.Remarks)
	require.Equal(t, 2, result.Failures)
	require.Positive(t, result.Seconds[0])
	require.Equal(t, []float64{0, 0, 0}, result.Seconds[1:])
}

func TestANearCountMayBeOffByAHundredth(t *testing.T) {
	contenders := []Contender{Ready("ours", func() int { return 200 })}
	for _, n := range []int{198, 203} {
		c := Ready("peer", func() int { return n })
		c.Near = true
		contenders = append(contenders, c)
	}
	result, err := Row{Name: "row", Contenders: contenders}.check(func(string) Generated { return Generated{} })
	require.NoError(t, err)
	require.Equal(t, []string{"row, peer: wrong count: got 203, want 200"}, result.Remarks)
}

func TestStandingsCompareWithTheFastestInEachRow(t *testing.T) {
	contenders := []Contender{{Name: "ours"}, {Name: "p"}}
	var out strings.Builder
	printStandings(&out, []Result{
		{Row: Row{Name: "a", Contenders: contenders}, Seconds: []float64{8, 1}},
		{Row: Row{Name: "b", Contenders: contenders}, Seconds: []float64{1, 2}},
		{Row: Row{Name: "c", Contenders: contenders}, Seconds: []float64{5, 0}},
	})
	require.Contains(t, strings.Join(strings.Fields(out.String()), " "),
		"| p | b | 2.00x | 1.41x | 2 | 1 | | ours | a | 8.00x | 2.00x | 3 | 2 |")
}

func TestPeersThatDoLessAreScaled(t *testing.T) {
	r := Result{Seconds: []float64{1, 2, 0}, Row: Row{Contenders: []Contender{
		{Name: "ours"}, {Name: "slow", Share: 0.25}, {Name: "absent", Recorded: &Recorded{Beside: "slow", Times: 0.5}},
	}}}
	r.scale()
	require.Equal(t, []float64{1, 8, 4}, r.Seconds)
	require.Equal(t, 4.0, r.Ratio(FastestPeer))
}

func sampleResults() []Result {
	contenders := []Contender{{Name: "ours"}, {Name: "p"}, {Name: "q", InC: true}, {Name: "ceiling", Aside: true}}
	return []Result{
		{Row: Row{Name: "a", Family: "f", Size: 2e9, Contenders: contenders}, Seconds: []float64{1, 8, 16, 0.5}},
		{Row: Row{Name: "b<", Family: "f", Size: 2e9, Contenders: contenders}, Seconds: []float64{2, 4, 1, 0.5}},
		{Row: Row{Name: "c", Family: "f", Size: 2e9, Contenders: contenders}, Seconds: []float64{0, 4, 1, 0.5}},
	}
}

func TestPrintSummarisesEachFamily(t *testing.T) {
	var out strings.Builder
	new(Table).Print(&out, sampleResults())
	printed := strings.Join(strings.Fields(out.String()), " ")
	require.Contains(t, printed, "| 2,000 | 250 (8.00x) | 125 (16.0x) | 4,000 (0.50x) |")
	require.Contains(t, printed, "| failed | 500 |")
	require.Contains(t, printed, "| f | p | b< 2.00x, a 8.00x | 2.00x | 4.00x | 0 | 2 of 3 |")
	require.Contains(t, printed, "| f | q | b< 0.50x, a 16.0x | 0.50x | 2.83x | 1 | 2 of 3 |")
}

func TestSummaryKeepsGoAndCApart(t *testing.T) {
	lines := (&Table{Label: "Work"}).Lines(sampleResults())
	var out strings.Builder
	PrintSummary(&out, lines)
	printed := strings.Join(strings.Fields(out.String()), " ")
	require.Contains(t, printed, "| Work, f | 3 | p | 4.00x | 2.00x | q | 2.83x | 0.50x |")
	require.Contains(t, printed, "| Work, f | q | b< 0.50x | 1 of 2 |")

	var svg struct {
		Dots []struct{} `xml:"circle"`
	}
	require.NoError(t, xml.Unmarshal(Chart(lines), &svg))
	require.Len(t, svg.Dots, 2+2, "two in the legend")
}
