package measure

import (
	"cmp"
	"io"
	"math"
	"slices"
)

// A standing is how one contender compares with the fastest in each row that it ran.
type standing struct {
	name       string
	rows, wins int
	logs       float64 // the sum of those of its slowdowns
	worst      float64
	worstRow   string
}

func (s *standing) mean() float64 { return math.Exp(s.logs / float64(s.rows)) }

// standings ranks the contenders as the rebar benchmark does: by the geometric mean of their times,
// each as a multiple of the best time in its row.
func standings(results []Result) (ranked []standing) {
	for _, name := range contenderNames(results) {
		s := standing{name: name}
		for _, r := range results {
			i := slices.IndexFunc(r.Contenders, func(c Contender) bool { return c.Name == name })
			if i < 0 || r.Seconds[i] == 0 {
				continue
			}
			ran := slices.DeleteFunc(slices.Clone(r.Seconds), func(seconds float64) bool { return seconds == 0 })
			slowdown := r.Seconds[i] / slices.Min(ran)
			if s.rows, s.logs = s.rows+1, s.logs+math.Log(slowdown); slowdown == 1 {
				s.wins++
			}
			if slowdown > s.worst {
				s.worst, s.worstRow = slowdown, r.Name
			}
		}
		if s.rows > 0 {
			ranked = append(ranked, s)
		}
	}
	slices.SortStableFunc(ranked, func(a, b standing) int { return cmp.Compare(a.mean(), b.mean()) })
	return ranked
}

func printStandings(w io.Writer, results []Result) {
	grid := [][]string{{"Engine", "Its worst case", "Time there", "Mean time", "Cases", "Fastest in"}}
	for _, s := range standings(results) {
		grid = append(grid, []string{s.name, s.worstRow, times(s.worst), times(s.mean()), Count(s.rows), Count(s.wins)})
	}
	Grid(w, 2, grid)
}
