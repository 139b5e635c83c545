//go:build !hyperscan

package peer

import (
	"github.com/matchgen/matchgen/bench/internal/cache"
	"github.com/matchgen/matchgen/bench/internal/measure"
	"github.com/matchgen/matchgen/bench/internal/workload"
)

// Hyperscan returns no peer in a build without the hyperscan tag.
func Hyperscan(*workload.Workload, cache.Dir) []measure.Contender { return nil }

// HyperscanRules returns no peer in a build without the hyperscan tag.
func HyperscanRules(*workload.RuleList, cache.Dir) []measure.Contender { return nil }

// HyperscanRebar returns no peer in a build without the hyperscan tag.
func HyperscanRebar(*workload.RebarCase, cache.Dir) []measure.Contender { return nil }
