package spec_test

import (
	"fmt"

	"github.com/matchgen/matchgen/spec"
)

func ExampleParse() {
	file, diagnostics := spec.Parse("alerts.match", []byte(`pattern Alerts { Panic = "panic"; "fatal" }
pattern Typo (case=asci) { "" }`))
	for _, block := range file.Blocks {
		fmt.Println(block.Head().Name, "has", len(block.(*spec.Pattern).Entries), "entries")
	}
	for _, d := range diagnostics {
		fmt.Println(d)
	}
	// Output:
	// Alerts has 2 entries
	// alerts.match:2:20: case is ascii or unicode, not "asci"; did you mean "ascii"?
	// alerts.match:2:28: empty literal
}
