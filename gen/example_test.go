package gen_test

import (
	"fmt"
	"log"

	"github.com/matchgen/matchgen/gen"
	"github.com/matchgen/matchgen/spec"
)

// A plan's matcher searches at once, with no generated file.
func ExampleCompile() {
	file, diagnostics := spec.Parse("name.match", []byte(`pattern Name (distance=damerau, k=1, word) { "Sherlock" }`))
	if diagnostics.HasErrors() {
		log.Fatal(diagnostics)
	}
	plan, diagnostics := gen.Compile(file, file.Blocks[0])
	if diagnostics.HasErrors() {
		log.Fatal(diagnostics)
	}
	text := "Sherlock or Shrelock"
	for m := range plan.Matcher.AllString(text) {
		fmt.Println(text[m.Start:m.End], m.Distance)
	}
	// Output:
	// Sherlock 0
	// Shrelock 1
}
