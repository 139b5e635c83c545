package gen

import (
	"fmt"
	"strings"

	"github.com/matchgen/matchgen/gen/internal/plan"
	"github.com/matchgen/matchgen/internal/spell"
)

// The most that a label shows.
const (
	maxLabelLines                             = 5
	maxNodeRunes, maxEdgeRunes, maxTitleRunes = 32, 20, 120 // in a line
)

// Dot returns the plan's trie or automaton as a graph for Graphviz. Of a large one it shows the part
// nearest the start. If the engine has neither, the graph holds only a note that says so.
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
	d := abridge(graph)
	if len(d.nodes) < len(graph.Nodes) || len(d.edges) < d.allEdges {
		orMore := ""
		if len(graph.Nodes) >= plan.MaxGraphNodes {
			orMore = " or more"
		}
		title += fmt.Sprintf("\nDrawn are %d of %d%s states and %d of %d%[3]s edges. A state with … has more.",
			len(d.nodes), len(graph.Nodes), orMore, len(d.edges), d.allEdges)
	}
	var out strings.Builder
	fmt.Fprintf(&out, "digraph %s {\n", dotString(p.Block.Head().Name, maxTitleRunes))
	fmt.Fprintf(&out, "\tgraph [label=%s, labelloc=t, rankdir=LR, nodesep=0.15, ranksep=0.3, fontname=Helvetica]\n",
		dotString(title, maxTitleRunes))
	out.WriteString("\tnode [shape=box, style=rounded, width=0.4, height=0.4, fontname=Helvetica, fontsize=11]\n")
	out.WriteString("\tedge [arrowsize=0.7, fontname=Courier, fontsize=12]\n")
	for _, i := range d.nodes {
		n, style := graph.Nodes[i], ""
		if d.incomplete[i] {
			first, _, _ := strings.Cut(n.Label, "\n")
			n.Label = first + " …" + n.Label[len(first):]
		}
		if n.Final {
			style = `, style="rounded,filled", fillcolor=lightyellow, peripheries=2`
		}
		fmt.Fprintf(&out, "\t%d [label=%s%s]\n", i, dotString(n.Label, maxNodeRunes), style)
		if n.Start {
			fmt.Fprintf(&out, "\tstart%d [shape=point, style=solid, width=0.08]\n\tstart%[1]d -> %[1]d\n", i)
		}
	}
	for _, e := range d.edges {
		style := ""
		if e.Dashed {
			style = ", style=dashed, color=gray55, constraint=false"
		}
		fmt.Fprintf(&out, "\t%d -> %d [label=%s%s]\n", e.From, e.To, dotString(edgeLabel(e.Label), maxEdgeRunes), style)
	}
	out.WriteString("}\n")
	return out.String()
}

// edgeLabel makes a space visible, and cuts a long label short. The end of a large class is runes that few fonts have.
func edgeLabel(label string) string {
	if label == " " {
		return "' '"
	}
	runes := []rune(spell.Visible(label))
	if len(runes) <= maxEdgeRunes {
		return label
	}
	if runes[0] == '[' {
		return string(runes[:maxEdgeRunes-2]) + "…]"
	}
	return string(runes[:maxEdgeRunes-1]) + "…"
}

// dotEscapes keeps Graphviz from reading its own escapes or HTML entities in a user's text.
var dotEscapes = strings.NewReplacer(`\`, `\\`, `"`, `\"`, "&", "&amp;")

// dotString quotes plain text, whose line breaks it keeps, with at most so many runes in a line.
func dotString(text string, runes int) string {
	lines := strings.Split(text, "\n")
	if len(lines) > maxLabelLines {
		lines = append(lines[:maxLabelLines-1], "…")
	}
	for i, line := range lines {
		lines[i] = dotEscapes.Replace(shortenTo(line, runes))
	}
	return `"` + strings.Join(lines, `\n`) + `"`
}
