package measure

import (
	"bytes"
	"fmt"
	"html"
	"math"
	"slices"
)

// A Panel is one table's part of a chart.
type Panel struct {
	Title   string
	Results []Result
}

const (
	labelWidth, plotWidth, panelWidth = 120.0, 330.0, 480.0
	chartTop, rowHeight               = 104.0, 17.0
)

// peerColours stay distinct to colour-blind readers.
var peerColours = []string{"#0072b2", "#e69f00", "#009e73", "#cc79a7", "#d55e00", "#56b4e9"}

// A chart plots ratios on a logarithmic axis from 10^low to 10^high.
type chart struct {
	bytes.Buffer
	peers     []string
	low, high float64
}

// Chart draws, as SVG, how many times as fast as each peer the subject was on each row.
func Chart(panels []Panel) []byte {
	c := &chart{low: -1, high: 1}
	rows := 0
	for _, p := range panels {
		rows = max(rows, len(p.Results))
		for _, r := range p.Results {
			for _, peer := range r.Contenders[1:] {
				if ratio := r.Ratio(peer.Name); ratio > 0 && !peer.Aside {
					c.low, c.high = min(c.low, math.Floor(math.Log10(ratio))), max(c.high, math.Ceil(math.Log10(ratio)))
					if !slices.Contains(c.peers, peer.Name) {
						c.peers = append(c.peers, peer.Name)
					}
				}
			}
		}
	}
	fmt.Fprintf(c, `<svg xmlns="http://www.w3.org/2000/svg" width="%g" height="%g" font-family="sans-serif" font-size="11" fill="#222">`+"\n",
		panelWidth*float64(max(1, len(panels))), chartTop+rowHeight*float64(rows)+30)
	c.WriteString(`<rect width="100%" height="100%" fill="#fff"/>` + "\n")
	c.text(12, 24, `font-size="15" font-weight="bold"`, "How many times as fast matchgen is")
	for i, peer := range c.peers {
		c.dot(18+88*float64(i), 44, peer)
		c.text(27+88*float64(i), 48, "", peer)
	}
	for i, p := range panels {
		c.panel(panelWidth*float64(i)+labelWidth, p)
	}
	c.WriteString("</svg>\n")
	return c.Bytes()
}

func (c *chart) panel(left float64, p Panel) {
	x := func(ratio float64) float64 { return left + plotWidth*(math.Log10(ratio)-c.low)/(c.high-c.low) }
	bottom := chartTop + rowHeight*float64(len(p.Results))
	c.text(left, chartTop-28, `font-size="13" font-weight="bold"`, p.Title)
	fmt.Fprintf(c, `<rect x="%g" y="%g" width="%.1f" height="%g" fill="#fbeeea"/>`+"\n", left, chartTop, x(1)-left, bottom-chartTop)
	c.text(x(1)-6, chartTop-6, `text-anchor="end" fill="#666"`, "slower")
	c.text(x(1)+6, chartTop-6, `fill="#666"`, "faster")
	for power := c.low; power <= c.high; power++ {
		ratio := math.Pow(10, power)
		c.line(x(ratio), chartTop, x(ratio), bottom, "#ccc")
		c.text(x(ratio), bottom+15, `text-anchor="middle"`, decimal(ratio, int(max(0, -power)))+"x")
	}
	c.line(x(1), chartTop-14, x(1), bottom, "#222")
	for i, r := range p.Results {
		y := chartTop + rowHeight*(float64(i)+0.5)
		if i == 0 || r.Family != p.Results[i-1].Family {
			c.line(left-labelWidth+12, y-rowHeight/2, left+plotWidth, y-rowHeight/2, "#999")
		}
		c.line(left, y, left+plotWidth, y, "#eee")
		c.text(left-8, y+4, `text-anchor="end"`, r.Name)
		for _, peer := range c.peers {
			if ratio := r.Ratio(peer); ratio > 0 {
				c.dot(x(ratio), y, peer)
			}
		}
	}
}

func (c *chart) text(x, y float64, attributes, text string) {
	fmt.Fprintf(c, `<text x="%.1f" y="%.1f" %s>%s</text>`+"\n", x, y, attributes, html.EscapeString(text))
}

func (c *chart) line(x1, y1, x2, y2 float64, colour string) {
	fmt.Fprintf(c, `<path d="M%.1f %.1fL%.1f %.1f" stroke="%s"/>`+"\n", x1, y1, x2, y2, colour)
}

func (c *chart) dot(x, y float64, peer string) {
	fmt.Fprintf(c, `<circle cx="%.1f" cy="%.1f" r="4.5" fill="%s" stroke="#fff"/>`+"\n", x, y, peerColours[slices.Index(c.peers, peer)%len(peerColours)])
}
