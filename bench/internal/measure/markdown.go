package measure

import (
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
	shown := results
	if t.Crowded && len(results) > mostShown {
		fmt.Fprintf(w, "The worst %d of %s:\n\n", mostShown, Count(len(results)))
		shown = worstFirst(results, FastestPeer)
		shown = shown[:min(len(shown), mostShown)]
	}
	grid := [][]string{append([]string{"Workload", "Engine", "Count"}, names...)}
	for _, r := range shown {
		line := append([]string{r.label(60), r.Engine, Count(r.Count)}, make([]string, len(names))...)
		for i, c := range r.Contenders {
			line[3+slices.Index(names, c.Name)] = t.cell(&r, i)
		}
		grid = append(grid, line)
	}
	Grid(w, 2, grid)
	if scores := t.Scores(results); scores != nil {
		printScores(w, scores)
	}
	if t.Standings {
		printStandings(w, results)
	}
	if t.Medians {
		printMedians(w, t.Scores(results), results)
	}
	if t.Allocations {
		printAllocations(w, results)
	}
	PrintRemarks(w, results)
}

// mostShown bounds the rows of a crowded table, and the remarks of any.
const mostShown = 12

// label names a row, with at most so many runes of its detail.
func (r *Row) label(longest int) string {
	if r.Detail == "" {
		return r.Name
	}
	detail := []rune(r.Detail)
	if len(detail) > longest {
		detail = append(detail[:longest], '…')
	}
	return fmt.Sprintf("%s %#q", r.Name, string(detail))
}

// PrintRemarks lists what went wrong in the results, and what else their rows had to say.
func PrintRemarks(w io.Writer, results []Result) {
	var remarks []string
	for _, r := range results {
		remarks = append(remarks, r.Remarks...)
	}
	if more := len(remarks) - mostShown; more > 0 {
		remarks = append(remarks[:mostShown], fmt.Sprintf("And %d more.", more))
	}
	for _, remark := range remarks {
		fmt.Fprintf(w, "- %s\n\n", remark)
	}
}

func printScores(w io.Writer, scores []Score) {
	grid := [][]string{{"Family", "Against", "Worst workloads", "Worst", "Geometric mean", "Under 1x", "Measured"}}
	for _, s := range scores {
		grid = append(grid, []string{
			s.Family, s.Peer, s.worstFew(len(s.Results)), times(s.Worst()), times(s.Mean()),
			Count(s.Losses()), fmt.Sprintf("%d of %d", len(s.Results), s.Rows),
		})
	}
	Grid(w, 3, grid)
}

// printMedians gives ratios as fractions, for a subject that is slower than its peer.
func printMedians(w io.Writer, scores []Score, results []Result) {
	grid := [][]string{{"Family", "Slowest", "Median"}}
	for _, s := range append(scores, Score{Family: anyFamily, Peer: FastestPeer, Results: worstFirst(results, FastestPeer)}) {
		if len(s.Results) > 0 {
			median := s.Results[(len(s.Results)-1)/2].Ratio(s.Peer)
			grid = append(grid, []string{s.Family, "1/" + Figure(1/s.Worst()), "1/" + Figure(1/median)})
		}
	}
	Grid(w, 1, grid)
}

// printAllocations compares the subject with its first peer.
func printAllocations(w io.Writer, results []Result) {
	var subject, peer float64
	var more []string
	for _, r := range results {
		if r.Seconds[0] == 0 {
			continue
		}
		subject, peer = subject+r.Allocs[0], peer+r.Allocs[1]
		if r.Allocs[0] > r.Allocs[1] {
			more = append(more, r.Name)
		}
	}
	fmt.Fprintf(w, "Allocations in all: %s against %s. Workloads with more than the peer: %d",
		Count(int(subject)), Count(int(peer)), len(more))
	if more != nil {
		fmt.Fprint(w, ", such as ", strings.Join(more[:min(5, len(more))], ", "))
	}
	fmt.Fprint(w, ".\n\n")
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

// Grid writes a Markdown table that also lines up as plain text. The first row is the heading,
// and the columns after the first few hold numbers.
func Grid(w io.Writer, textColumns int, rows [][]string) {
	widths := make([]int, len(rows[0]))
	for _, row := range rows {
		for i, cell := range row {
			cell = strings.ReplaceAll(cell, "|", `\|`)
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
			if cell = strings.ReplaceAll(cell, "|", `\|`); i < textColumns {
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
