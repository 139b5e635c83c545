package e2e

import (
	"flag"
	"go/format"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"golang.org/x/tools/txtar"

	"github.com/matchgen/matchgen/internal/testutil/treetest"
)

var treeSeeds = flag.Uint64("treeseeds", 0, "the first seed of the random tree blocks")

// checkRandomBlocks generates a block for each of some seeds, in each style, and runs the check of its mode.
func checkRandomBlocks(t *testing.T, seeds uint64, styles ...treetest.Style) {
	t.Parallel()
	w := newModule(t)
	// A module path below matchgen's lets the program import the oracle.
	w.write("go.mod", strings.Replace(readFile(t, w.path("go.mod")), "example.com/app", modulePath+"/app", 1))
	spec, main := treetest.Program(*treeSeeds, seeds, 60, styles...)
	w.write("random.match", spec)
	w.write("main.go", main)
	w.run("matchgen")
	w.run("go", "run", ".")
}

func TestGeneratedSelectorsAgainstBruteForce(t *testing.T) {
	checkRandomBlocks(t, 10,
		treetest.Style{Mode: "select"}, treetest.Style{Mode: "select", Engine: "lazy"},
		treetest.Style{Mode: "select", Engine: "dp"}, treetest.Style{Mode: "select", Typed: true})
}

func TestGeneratedVisitorsAndRewritersAgainstRecursion(t *testing.T) {
	checkRandomBlocks(t, 15,
		treetest.Style{Mode: "visit"}, treetest.Style{Mode: "visit", Typed: true},
		treetest.Style{Mode: "rewrite"}, treetest.Style{Mode: "rewrite", Typed: true})
}

// testPackages runs the tests of a user's package, once for each word that ENGINE stands for.
func testPackages(t *testing.T, name string, engines ...string) {
	t.Parallel()
	archive, err := txtar.ParseFile("testdata/" + name + ".txtar")
	require.NoError(t, err)
	w := newModule(t)
	for _, engine := range engines {
		for _, f := range archive.Files {
			w.write(engine+"/"+f.Name, strings.ReplaceAll(string(f.Data), "ENGINE", engine))
		}
	}
	w.run("matchgen", engines...)
	for _, engine := range engines {
		requireFormatted(t, readFile(t, w.path(engine+"/"+name+"_match.go")))
	}
	w.run("go", "test", "-vet=all", "./...")
}

func TestSelectors(t *testing.T)            { testPackages(t, "selectors", "burs", "lazy", "dp", "watson") }
func TestVisitorsAndRewriters(t *testing.T) { testPackages(t, "rules", "auto") }

func TestErrorsInFragmentsPointAtTheSpec(t *testing.T) {
	t.Parallel()
	w := newModule(t)
	w.write("node.go", "package app\n\ntype Node struct {\n\tOp int\n\tKids []*Node\n}\n\nconst K, Neg = 0, 1\n")
	w.write("wrong.match", `tree Wrong (node=*Node, op=Op, kids=Kids) {
	type x int
	x -> K if { line3 } cost 1 do { println() }
	x -> Neg(v:x) cost {
		1 +
			line6
	} do { a := v; b := a; if a > b { a++ } else if line7 { b++ }



		switch { case a > 0: a--; default: line11() }
		/* a comment
		*/ return line13
	}
}`)
	w.run("matchgen")
	out, err := w.try("go", "build", "-gcflags=-e")
	require.Error(t, err)
	require.Equal(t, `# example.com/app
wrong.match:3: undefined: line3
wrong.match:3: missing return
wrong.match:6: undefined: line6
wrong.match:7: undefined: line7
wrong.match:11: undefined: line11
wrong.match:13: undefined: line13
`, strings.ReplaceAll(out, "./", ""))
}

func requireFormatted(t *testing.T, source string) {
	formatted, err := format.Source([]byte(source))
	require.NoError(t, err)
	require.Equal(t, string(formatted), source)
}
