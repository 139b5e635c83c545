//go:build !edlib

package peer

import (
	"github.com/matchgen/matchgen/bench/internal/measure"
	"github.com/matchgen/matchgen/bench/internal/workload"
)

// Edlib returns no peer in a build without the edlib tag.
func Edlib(*workload.Workload) []measure.Contender { return nil }
