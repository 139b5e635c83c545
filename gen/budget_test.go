package gen_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/matchgen/matchgen/internal/testutil/blocktest"
)

// Each budget is the size of the tables that the first release made.
func TestBudgetsThatOnceFittedStillDo(t *testing.T) {
	for _, c := range []struct{ line, options string }{
		{"regexp `a+`", "budget=439"},
		{"regexp `.*://(.+)`", "engine=nfa budget=509"},
		{"regexp `[0-9a-f]{7}`", "engine=dfa budget=3485"},
		{`"GATTACA"`, "distance=hamming k=1 engine=compare budget=364"},
	} {
		p, ds := blocktest.Try(blocktest.Pattern([]string{c.line}, c.options))
		require.NotNil(t, p, "%v", ds)
		require.True(t, p.Matcher.ContainsString("GATTACA a://0123456"))
	}
	_, ds := blocktest.Try(blocktest.Pattern([]string{"regexp `a+`"}, "budget=439"))
	require.Regexp(t, `warning: M takes \d+ bytes, a little over its budget of 439`, fmt.Sprint(ds))
	p, ds := blocktest.Try(blocktest.Pattern([]string{"regexp `a+`"}, "budget=100"))
	require.Nil(t, p)
	require.Contains(t, fmt.Sprint(ds), "within its budget of 100 bytes")
}
