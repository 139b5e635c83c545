package mpm_test

import (
	"fmt"

	"github.com/matchgen/matchgen/runtime/mpm"
)

func ExampleSearch() {
	found := mpm.Search(mpm.Compress([]byte("abacabbcabacc")), mpm.Compress([]byte("abac")))
	for offset := range found.All() {
		fmt.Println(offset)
	}
	// Output:
	// 0
	// 8
}

func ExampleFromRules() {
	// Rule k+2 stands for "ab", 2^k times over.
	rules := []mpm.Rule{mpm.Letter('a'), mpm.Letter('b'), mpm.Pair(0, 1)}
	for k := range 59 {
		rules = append(rules, mpm.Pair(k+2, k+2))
	}
	text, err := mpm.FromRules(rules)
	if err != nil {
		fmt.Println(err)
		return
	}
	found := mpm.Search(text, mpm.Compress([]byte("bab")))
	fmt.Println(text.Len(), found.Count())
	fmt.Println(found.Nth(1e15))
	// Output:
	// 1152921504606846976 576460752303423487
	// 2000000000000001 true
}
