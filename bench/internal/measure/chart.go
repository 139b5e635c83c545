package measure

import (
	"bytes"
	"fmt"
	"html"
	"math"
)

const (
	labelWidth, plotWidth = 330.0, 520.0
	chartTop, rowHeight   = 84.0, 24.0
)

// sideColours stay distinct to colour-blind readers.
var sideColours = [2]string{"#0072b2", "#e69f00"}

// A chart plots ratios on a logarithmic axis from 10^low to 10^high.
type chart struct {
	bytes.Buffer
	low, high float64
}

// Chart draws a summary as SVG: for each line and side, a bar from the worst ratio to a dot at the mean.
func Chart(lines []Line) []byte {
	c := &chart{low: -1, high: 1}
	for _, l := range lines {
		for _, s := range l.Sides {
			if s.Results != nil {
				c.low, c.high = min(c.low, math.Floor(math.Log10(s.Worst()))), max(c.high, math.Ceil(math.Log10(s.Mean())))
			}
		}
	}
	bottom := chartTop + rowHeight*float64(len(lines))
	fmt.Fprintf(c, `<svg xmlns="http://www.w3.org/2000/svg" width="%g" height="%g" `, labelWidth+plotWidth+30, bottom+30)
	c.WriteString(`font-family="sans-serif" font-size="12" fill="#222">` + "\n")
	c.WriteString(`<rect width="100%" height="100%" fill="#fff"/>` + "\n")
	const title = "How many times as fast matchgen is: from the worst case to the mean"
	c.text(12, 24, `font-size="15" font-weight="bold"`, title)
	for side, name := range []string{"against Go", "against C"} {
		left := 14 + 130*float64(side)
		c.span(left, left+24, 44, side)
		c.text(left+34, 48, "", name)
	}
	c.axis(bottom)
	for i, l := range lines {
		y := chartTop + rowHeight*(float64(i)+0.5)
		c.line(12, y+rowHeight/2, labelWidth+plotWidth, y+rowHeight/2, "#eee", 1)
		c.text(12, y+4, "", l.Label)
		for side, s := range l.Sides {
			if s.Results != nil {
				c.span(c.x(s.Worst()), c.x(s.Mean()), y-4.5+9*float64(side), side)
			}
		}
	}
	c.WriteString("</svg>\n")
	return c.Bytes()
}

func (c *chart) x(ratio float64) float64 {
	return labelWidth + plotWidth*(math.Log10(ratio)-c.low)/(c.high-c.low)
}

func (c *chart) axis(bottom float64) {
	fmt.Fprintf(c, `<rect x="%g" y="%g" width="%.1f" height="%g" fill="#fbeeea"/>`+"\n",
		labelWidth, chartTop, c.x(1)-labelWidth, bottom-chartTop)
	c.text(c.x(1)-6, chartTop-6, `text-anchor="end" fill="#666"`, "slower")
	c.text(c.x(1)+6, chartTop-6, `fill="#666"`, "faster")
	for power := c.low; power <= c.high; power++ {
		ratio := math.Pow(10, power)
		c.line(c.x(ratio), chartTop, c.x(ratio), bottom, "#ccc", 1)
		c.text(c.x(ratio), bottom+17, `text-anchor="middle"`, decimal(ratio, int(max(0, -power)))+"x")
	}
	c.line(c.x(1), chartTop-14, c.x(1), bottom, "#222", 1)
}

func (c *chart) text(x, y float64, attributes, text string) {
	fmt.Fprintf(c, `<text x="%.1f" y="%.1f" %s>%s</text>`+"\n", x, y, attributes, html.EscapeString(text))
}

func (c *chart) line(x1, y1, x2, y2 float64, colour string, width int) {
	fmt.Fprintf(c, `<path d="M%.1f %.1fL%.1f %.1f" stroke="%s" stroke-width="%d"/>`+"\n", x1, y1, x2, y2, colour, width)
}

func (c *chart) span(from, to, y float64, side int) {
	c.line(from, y, to, y, sideColours[side], 3)
	fmt.Fprintf(c, `<circle cx="%.1f" cy="%.1f" r="4.5" fill="%s" stroke="#fff"/>`+"\n", to, y, sideColours[side])
}
