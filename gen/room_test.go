package gen

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/matchgen/matchgen/gen/internal/plan"
	"github.com/matchgen/matchgen/spec"
)

func TestTheDefaultBudgetGivesWayOnlyToAvoidAnUnusableEngine(t *testing.T) {
	worth := func(tooLarge, fits float64, forced string) bool {
		build := func() (*plan.Built, error) { return nil, nil }
		offers := []plan.Offer{{Cost: tooLarge, Build: build}, {Cost: fits, Build: build}}
		return worthMoreRoom(offers, &offers[1], &plan.Problem{Pattern: &spec.Pattern{Header: spec.Header{Engine: forced}}})
	}
	assert.True(t, worth(2, 100000, ""))
	assert.False(t, worth(2, 24, ""), "what fits is fast enough")
	assert.False(t, worth(50000, 100000, ""), "more room would gain little")
	assert.False(t, worth(2, 100000, "myers"))
}
