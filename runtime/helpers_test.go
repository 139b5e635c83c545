package runtime_test

import (
	"strings"
	"testing"

	"github.com/matchgen/matchgen/internal/testutil/blocktest"
	"github.com/matchgen/matchgen/runtime"
)

// blocks has a block for each family of engine. Each finds something in prose.
var blocks = map[string]string{
	"probes":       `pattern M (engine=probes, word) { "needle" }`,
	"probes, fold": `pattern M (engine=probes, case=unicode) { "haystack" }`,
	"teddy":        `pattern M (engine=teddy) { "needle"; "hay"; "haystack"; "é" }`,
	"hashed":       `pattern M (engine=hashed, prefer=longest) { "needle"; "hay"; "haystack" }`,
	"aho-corasick": `pattern M (engine=aho-corasick) { "e"; "a"; "a needle in a haystack, and then another needle" }`,
	"q-gram":       `pattern M (engine=q-gram) { "needle"; "haystack" }`,
	"bounded dfa":  "pattern M { regexp `\\b(n)e{1,2}dle|a?` }",
	"dfa":          "pattern M { regexp `(\\w+)\\s+haystack` }",
	"nfa":          "pattern M (engine=nfa) { regexp `(\\w+)\\s+haystack` }",
	"union":        "pattern M { regexp `(h)a\\w+`; regexp `[en]*e[en]{20}|needle` }",
}

var prose = strings.Repeat("I lost a needle in a haystack, and then another at the café. ", 3)

func matcher(t testing.TB, source string) *runtime.Matcher {
	return blocktest.Compile(t, source).Matcher
}

func eachBlock(t *testing.T, test func(t *testing.T, m *runtime.Matcher)) {
	for name, source := range blocks {
		t.Run(name, func(t *testing.T) { test(t, matcher(t, source)) })
	}
}
