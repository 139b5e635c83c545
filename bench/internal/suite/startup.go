package suite

import "github.com/matchgen/matchgen/bench/internal/scratch"

func startUp(*Config, *scratch.Generator) (bool, error) { return false, nil }
