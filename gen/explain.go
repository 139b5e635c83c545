package gen

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/width"

	"github.com/matchgen/matchgen/gen/internal/plan"
	"github.com/matchgen/matchgen/internal/spell"
	"github.com/matchgen/matchgen/spec"
)

// maxCellRunes is the most that explain shows of one cell of a table.
const maxCellRunes = 60

// Explain describes a plan for people to read: its engine, the estimates by which that won or the
// reasons why others could not serve, and its tables.
func (p *Plan) Explain() string {
	var out strings.Builder
	fmt.Fprintf(&out, "%s: engine %s, %s\n", p.heading(), p.Engine, p.verdict())
	facts := [][]string{{"table bytes", strconv.Itoa(p.bytes)}}
	for _, f := range p.report.Facts {
		facts = append(facts, []string{f.Name, f.Value})
	}
	writeGrid(&out, "", facts, false)
	p.explainOffers(&out)
	p.explainRefusals(&out)
	for _, t := range p.report.Tables {
		var rows [][]string
		for _, row := range t.Rows[:min(len(t.Rows), 1+plan.MaxTableRows)] {
			cells := make([]string, len(row))
			for i, cell := range row {
				cells[i] = shorten(cell)
			}
			rows = append(rows, cells)
		}
		writeGrid(&out, t.Title, rows, true)
		if more := t.Omitted + len(t.Rows) - len(rows); more > 0 {
			fmt.Fprintf(&out, "    and %d more\n", more)
		}
	}
	return out.String()
}

func (p *Plan) heading() string {
	kind := "tree"
	switch p.Block.(type) {
	case *spec.Pattern:
		kind = "pattern"
	case *spec.Grammar:
		kind = "grammar"
	}
	return kind + " " + p.Block.Head().Name
}

// verdict says in a phrase why the engine won.
func (p *Plan) verdict() string {
	if p.Block.Head().Engine != "" {
		return "as the spec asks"
	}
	won := slices.IndexFunc(p.offers, func(o plan.Offer) bool { return o.Engine == p.Engine })
	rival := slices.IndexFunc(p.offers, func(o plan.Offer) bool { return o.Refusal == nil && o.Engine != p.Engine })
	switch {
	case won < 0 || rival < 0:
		return "the only one that can serve"
	case p.offers[won].Cost <= 0 || p.offers[rival].Cost < 1.05*p.offers[won].Cost:
		return "just ahead of " + p.offers[rival].Engine
	}
	times := p.offers[rival].Cost / p.offers[won].Cost
	return fmt.Sprintf("estimated %.1f times as fast as %s", times, p.offers[rival].Engine)
}

func (p *Plan) explainOffers(out *strings.Builder) {
	rows := [][]string{{"engine", "cost", "no vectors", "basis"}}
	twoCosts := false
	for _, o := range p.offers {
		if o.Refusal == nil {
			name := o.Engine
			if name == p.Engine {
				name += " *"
			}
			twoCosts = twoCosts || o.ScalarCost != 0 && o.ScalarCost != o.Cost
			rows = append(rows, []string{name, describeCost(o.Cost), describeCost(o.ScalarCost), o.Basis})
		}
	}
	for i := range rows {
		if !twoCosts {
			rows[i] = slices.Delete(rows[i], 2, 3)
		}
	}
	unit := "byte"
	if p.Matcher == nil {
		unit = "node"
	}
	if len(rows) > 1 {
		writeGrid(out, "Estimates, in cycles a "+unit, rows, true)
	}
}

// describeCost gives no figure for a cost that is only there to keep auto away.
func describeCost(cost float64) string {
	if cost >= 1e5 {
		return "-"
	}
	return fmt.Sprintf("%.3f", cost)
}

// explainRefusals lists together the engines that give the same reason.
func (p *Plan) explainRefusals(out *strings.Builder) {
	var rows [][]string
	for _, o := range p.offers {
		if o.Refusal == nil {
			continue
		}
		reason := o.Refusal.Error()
		if i := slices.IndexFunc(rows, func(row []string) bool { return row[1] == reason }); i >= 0 {
			rows[i][0] += ", " + o.Engine
		} else {
			rows = append(rows, []string{o.Engine, reason})
		}
	}
	if len(rows) > 0 {
		out.WriteString("\n  Cannot serve\n")
	}
	for _, row := range rows {
		fmt.Fprintf(out, "    %s: %s\n", row[0], spell.Visible(row[1]))
	}
}

// writeGrid aligns rows in columns. Under a heading, a column of numbers goes to the right.
func writeGrid(out *strings.Builder, title string, rows [][]string, headed bool) {
	indent := "  "
	if out.WriteByte('\n'); title != "" {
		indent = "    "
		fmt.Fprintf(out, "  %s\n", spell.Visible(title))
	}
	widths, textual := map[int]int{}, map[int]bool{}
	for r, row := range rows {
		for c, cell := range row {
			widths[c] = max(widths[c], columns(spell.Visible(cell)))
			textual[c] = textual[c] || !headed || r > 0 && strings.Trim(cell, "0123456789.-") != ""
		}
	}
	for _, row := range rows {
		line := indent
		for c, cell := range row {
			cell = spell.Visible(cell)
			if pad := strings.Repeat(" ", widths[c]-columns(cell)); textual[c] {
				line += cell + pad + "  "
			} else {
				line += pad + cell + "  "
			}
		}
		out.WriteString(strings.TrimRight(line, " ") + "\n")
	}
}

// columns returns the width of a text on a terminal.
func columns(text string) (n int) {
	for _, r := range text {
		switch kind := width.LookupRune(r).Kind(); {
		case kind == width.EastAsianWide || kind == width.EastAsianFullwidth:
			n += 2
		case !unicode.Is(unicode.Mn, r):
			n++
		}
	}
	return n
}

// shorten cuts the middle out of a text that is too long for a cell.
func shorten(text string) string { return shortenTo(text, maxCellRunes) }

func shortenTo(text string, most int) string {
	runes := []rune(spell.Visible(text))
	if len(runes) > most {
		runes = slices.Concat(runes[:most/2], []rune("…"), runes[len(runes)-most/2+1:])
	}
	return string(runes)
}
