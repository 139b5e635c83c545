package grammar_test

import (
	"fmt"

	"github.com/matchgen/matchgen/internal/testutil/blocktest"
	"github.com/matchgen/matchgen/runtime/grammar"
)

// Number stands in for the variable that go generate would write for this block.
var Number = func() *grammar.Matcher {
	plan, _ := blocktest.Try(`grammar Number {
		Hex    -> "0x" [0-9a-f] hex
		Int    -> [1-9] digits | "0"
		hex    -> "" | [0-9a-f] hex
		digits -> "" | [0-9] digits
	}`)
	return plan.Value.(*grammar.Matcher)
}()

func ExampleMatcher_StartsString() {
	for start, production := range Number.StartsString("n = 0x1f") {
		fmt.Println(start, Number.Name(production))
	}
	// Output:
	// 6 Int
	// 4 Hex
	// 4 Int
}
