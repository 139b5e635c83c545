package gen

import (
	"fmt"
	"strings"

	"github.com/matchgen/matchgen/gen/internal/plan"
)

// maxLabelLines is the most lines that a label shows.
const maxLabelLines = 8

// Dot returns the plan's trie or automaton as a graph for Graphviz. If the engine has neither, the
// graph holds only a note that says so.
func (p *Plan) Dot() string {
	var graph *plan.Graph
	if p.report.Graph != nil {
		graph = p.report.Graph()
	}
	title := fmt.Sprintf("%s: engine %s", p.heading(), p.Engine)
	if graph == nil {
		graph = &plan.Graph{Note: "This engine has no automaton to draw."}
	}
	if graph.Note != "" {
		title += "\n" + graph.Note
	}
	if len(graph.Nodes) >= plan.MaxGraphNodes {
		title += fmt.Sprintf("\nOnly the first %d states are drawn.", len(graph.Nodes))
	}
	var out strings.Builder
	fmt.Fprintf(&out, "digraph %s {\n", dotString(p.Block.Head().Name))
	fmt.Fprintf(&out, "\tgraph [label=%s, labelloc=t, rankdir=LR, fontname=Helvetica]\n", dotString(title))
	out.WriteString("\tnode [shape=box, style=rounded, width=0.4, height=0.4, fontname=Helvetica, fontsize=11]\n")
	out.WriteString("\tedge [arrowsize=0.7, fontname=Courier, fontsize=12]\n")
	for i, n := range graph.Nodes {
		style := ""
		if n.Final {
			style = `, style="rounded,filled", fillcolor=lightyellow, peripheries=2`
		}
		fmt.Fprintf(&out, "\t%d [label=%s%s]\n", i, dotString(n.Label), style)
		if n.Start {
			fmt.Fprintf(&out, "\tstart%d [shape=point, style=solid, width=0.08]\n\tstart%[1]d -> %[1]d\n", i)
		}
	}
	for _, e := range graph.Edges {
		style := ""
		if e.Dashed {
			style = ", style=dashed, color=gray55, constraint=false"
		}
		fmt.Fprintf(&out, "\t%d -> %d [label=%s%s]\n", e.From, e.To, dotString(e.Label), style)
	}
	out.WriteString("}\n")
	return out.String()
}

// dotEscapes keeps Graphviz from reading its own escapes or HTML entities in a user's text.
var dotEscapes = strings.NewReplacer(`\`, `\\`, `"`, `\"`, "&", "&amp;")

// dotString quotes plain text, whose line breaks it keeps.
func dotString(text string) string {
	lines := strings.Split(text, "\n")
	if len(lines) > maxLabelLines {
		lines = append(lines[:maxLabelLines-1], "…")
	}
	for i, line := range lines {
		lines[i] = dotEscapes.Replace(shorten(line))
	}
	return `"` + strings.Join(lines, `\n`) + `"`
}
