package treetest

import (
	"fmt"
	"strings"
)

const importPath = "github.com/matchgen/matchgen/internal/testutil/treetest"

const mainSource = `package main

import (
	"log"

	"` + importPath + `"
)

func check(name string, err error) {
	if err != nil {
		log.Fatal(name, ": ", err)
	}
}

func main() {
%s}
`

// Program returns a spec with a block for each of some seeds in each style, and the main package
// that checks each block on so many graphs. It exits with 1 at the first wrong answer.
func Program(firstSeed, seeds uint64, graphs int, styles ...Style) (spec, main string) {
	var blocks, calls strings.Builder
	fmt.Fprintf(&blocks, "import %q\n", importPath)
	for seed := firstSeed; seed < firstSeed+seeds; seed++ {
		for i, style := range styles {
			style.Name = fmt.Sprint("Seed", seed, "Style", i)
			draw, check := Draw, "CheckSelector(%[2]d, %[3]d, %[1]s.Label, %[1]s.ReduceX0)"
			switch style.Mode {
			case "visit":
				draw, check = DrawRules, "CheckVisitor(%[2]d, %[3]d, %[1]s.Visit)"
			case "rewrite":
				draw, check = DrawRules, "CheckRewriter(%[2]d, %[3]d, %[1]s.Rewrite)"
			}
			blocks.WriteString(draw(seed).Block(style))
			fmt.Fprintf(&calls, "\tcheck(%[1]q, treetest."+check+")\n", style.Name, seed, graphs)
		}
	}
	return blocks.String(), fmt.Sprintf(mainSource, &calls)
}
