package measure

import (
	"fmt"
	"io"
	"slices"
	"strings"
)

// A Line sums up one family of a table, against peers in Go and in C.
type Line struct {
	Label string
	Sides [2]Score // a side with no Results had no peer
}

var sides = [2]string{fastestInGo, fastestInC}

// Lines returns the table's part of a summary.
func (t *Table) Lines(results []Result) (lines []Line) {
	for _, s := range (&Table{Against: sides[:]}).Scores(results) {
		label := t.Label
		if s.Family != anyFamily {
			label += ", " + s.Family
		}
		if len(lines) == 0 || lines[len(lines)-1].Label != label {
			lines = append(lines, Line{Label: label})
		}
		lines[len(lines)-1].Sides[slices.Index(sides[:], s.Peer)] = s
	}
	return lines
}

// peers names those that a side's ratios are against.
func (s Score) peers() string {
	var names []string
	for _, r := range s.Results {
		for _, c := range r.Contenders[1:] {
			// A second way to call one library has a second word in its name.
			if name, _, _ := strings.Cut(c.Name, " "); c.is(s.Peer) && !slices.Contains(names, name) {
				names = append(names, name)
			}
		}
	}
	slices.Sort(names)
	return strings.Join(names, ", ")
}

// PrintSummary writes the lines as one table, and then their losses as another.
func PrintSummary(w io.Writer, lines []Line) {
	grid := [][]string{{"Work", "Cases", "Go peer", "Mean", "Worst", "C peer", "Mean", "Worst"}}
	losses := [][]string{{"Work", "Against", "The worst", "Lost"}}
	for _, l := range lines {
		row := []string{l.Label, Count(max(l.Sides[0].Rows, l.Sides[1].Rows))}
		for _, s := range l.Sides {
			if s.Results == nil {
				row = append(row, "", "", "")
				continue
			}
			row = append(row, s.peers(), times(s.Mean()), times(s.Worst()))
			if lost := s.Losses(); lost > 0 {
				share := fmt.Sprintf("%d of %d", lost, len(s.Results))
				losses = append(losses, []string{l.Label, s.peers(), s.worstFew(lost), share})
			}
		}
		grid = append(grid, row)
	}
	Grid(w, 1, grid)
	if len(losses) > 1 {
		Grid(w, 3, losses)
	}
}
