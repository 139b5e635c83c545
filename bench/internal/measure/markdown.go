package measure

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"
)

// Print writes a table's results, a summary of each family and any remarks, as Markdown.
func (t *Table) Print(w io.Writer, results []Result) {
	unit := "MB/s"
	if t.PerCall {
		unit = "Nanoseconds a call"
	}
	names := contenderNames(results)
	fmt.Fprintf(w, "## %s\n\n%s", t.Title, strings.TrimSpace(t.Note+" "+unit+"."))
	if len(names) > 1 {
		fmt.Fprintf(w, " In brackets: how many times as fast %s is.", names[0])
	}
	fmt.Fprint(w, "\n\n")
	grid := [][]string{append([]string{"Workload", "Engine", "Count"}, names...)}
	for _, r := range results {
		line := append([]string{r.Name, r.Engine, Count(r.Count)}, make([]string, len(names))...)
		for i, c := range r.Contenders {
			line[3+slices.Index(names, c.Name)] = t.cell(&r, i)
		}
		grid = append(grid, line)
	}
	Grid(w, 2, grid)
	if summary := summarise(results); len(summary) > 1 {
		Grid(w, 3, summary)
	}
	for _, r := range results {
		for _, remark := range r.Remarks {
			fmt.Fprintf(w, "- %s\n\n", remark)
		}
	}
}

func (t *Table) cell(r *Result, i int) string {
	if r.Seconds[i] == 0 {
		return "failed"
	}
	value := float64(r.Size) / r.Seconds[i] / 1e6
	if t.PerCall {
		value = 1e3 / value
	}
	if ratio := r.Ratio(r.Contenders[i].Name); ratio > 0 {
		return fmt.Sprintf("%s (%s)", Figure(value), times(ratio))
	}
	return Figure(value)
}

// contenderNames lists the columns in order of appearance, with those shown aside last.
func contenderNames(results []Result) (names []string) {
	for _, aside := range []bool{false, true} {
		for _, r := range results {
			for _, c := range r.Contenders {
				if c.Aside == aside && !slices.Contains(names, c.Name) {
					names = append(names, c.Name)
				}
			}
		}
	}
	return names
}

func summarise(results []Result) [][]string {
	var families []string
	members := map[string][]Result{}
	for _, r := range results {
		family := cmp.Or(r.Family, "all")
		if members[family] == nil {
			families = append(families, family)
		}
		r.Contenders = slices.DeleteFunc(slices.Clone(r.Contenders), func(c Contender) bool { return c.Aside })
		members[family] = append(members[family], r)
	}
	grid := [][]string{{"Family", "Against", "Worst workload", "Worst", "Geometric mean", "Measured"}}
	for _, family := range families {
		peers := contenderNames(members[family])[1:]
		// Of many peers only the best matters.
		if len(peers) > 3 {
			peers = []string{fastestPeer}
		} else if len(peers) > 1 {
			peers = append(peers, fastestPeer)
		}
		for _, peer := range peers {
			if s := score(results, family, peer); s.rows > 0 {
				measured := fmt.Sprintf("%d of %d", s.rows, len(members[family]))
				grid = append(grid, []string{family, peer, s.worstRow, times(s.worst), times(s.mean), measured})
			}
		}
	}
	return grid
}

type familyScore struct {
	mean, worst float64
	worstRow    string
	rows        int
}

func score(results []Result, family, peer string) (s familyScore) {
	logs := 0.0
	for _, r := range results {
		if ratio := r.Ratio(peer); ratio > 0 && cmp.Or(r.Family, "all") == family {
			if s.rows == 0 || ratio < s.worst {
				s.worst, s.worstRow = ratio, r.Name
			}
			s.rows++
			logs += math.Log(ratio)
		}
	}
	s.mean = math.Exp(logs / float64(s.rows))
	return s
}

// Grid writes a Markdown table that also lines up as plain text. The first row is the heading,
// and the columns after the first few hold numbers.
func Grid(w io.Writer, textColumns int, rows [][]string) {
	widths := make([]int, len(rows[0]))
	for _, row := range rows {
		for i, cell := range row {
			widths[i] = max(widths[i], 3, utf8.RuneCountInString(cell))
		}
	}
	rule := make([]string, len(widths))
	for i, width := range widths {
		if rule[i] = strings.Repeat("-", width); i >= textColumns {
			rule[i] = rule[i][1:] + ":"
		}
	}
	for _, row := range slices.Insert(slices.Clone(rows), 1, rule) {
		for i, cell := range row {
			if i < textColumns {
				fmt.Fprintf(w, "| %-*s ", widths[i], cell)
			} else {
				fmt.Fprintf(w, "| %*s ", widths[i], cell)
			}
		}
		fmt.Fprintln(w, "|")
	}
	fmt.Fprintln(w)
}

func times(ratio float64) string { return Figure(ratio) + "x" }

// Figure formats a measurement with about three significant digits.
func Figure(x float64) string {
	switch {
	case x >= 100 || x == 0:
	case x >= 10:
		return decimal(x, 1)
	case x >= 0.1:
		return decimal(x, 2)
	default:
		return decimal(x, 1-int(math.Floor(math.Log10(x))))
	}
	return decimal(x, 0)
}

// Count formats n, which is not negative, with commas between thousands.
func Count(n int) string { return withCommas(strconv.Itoa(n)) }

func decimal(x float64, decimals int) string {
	return withCommas(strconv.FormatFloat(x, 'f', decimals, 64))
}

func withCommas(s string) string {
	whole, _, _ := strings.Cut(s, ".")
	for i := len(whole) - 3; i > 0; i -= 3 {
		s = s[:i] + "," + s[i:]
	}
	return s
}
