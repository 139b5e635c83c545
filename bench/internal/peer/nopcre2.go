//go:build !pcre2

package peer

import (
	"github.com/matchgen/matchgen/bench/internal/measure"
	"github.com/matchgen/matchgen/bench/internal/workload"
)

// PCRE2 returns no peer in a build without the pcre2 tag.
func PCRE2(string, workload.Model, bool, []string) []measure.Contender { return nil }
