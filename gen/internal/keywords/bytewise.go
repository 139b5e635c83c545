package keywords

import (
	"errors"

	"github.com/matchgen/matchgen/gen/internal/plan"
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
