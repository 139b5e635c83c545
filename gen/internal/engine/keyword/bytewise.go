package keyword

import (
	"errors"

	"github.com/matchgen/matchgen/gen/internal/plan"
	"github.com/matchgen/matchgen/runtime/keyword"
)

// Bytewise returns the literals of a block that comparing bytes can find, ASCII case aside, or says why not.
func Bytewise(p *plan.Problem) ([]string, error) {
	s, err := filterable(p)
	if err != nil {
		return nil, err
	}
	if s.runes {
		return nil, errors.New("it folds only ASCII letters, and a literal has a letter with a case outside ASCII")
	}
	return s.words, nil
}

// FallbackReport describes the automaton that [Fallback] returned for a problem.
func FallbackReport(p *plan.Problem, a *keyword.Automaton) plan.Report {
	s, _ := setOf(p)
	built, _ := s.built(nil, a, nil)
	return built.Report
}

// Room returns an error if the automaton of a [Bytewise] problem, and so many more bytes for each of its
// nodes, would pass the limit.
func Room(p *plan.Problem, perNode int) error {
	s, _ := setOf(p)
	return s.room(s.nodes, int64(s.nodes)*int64(perNode))
}
