//go:build !amd64 || purego

package lanes

func countRound() int { return 0 }

func editLanes() int { return 2 }

func count(*Count, string, int, int, *[4]uint64) int { panic("lanes: no vector unit") }

func edits(*Factor, string, *[32]uint32, []uint32) { panic("lanes: no vector unit") }

// Vectorised reports whether an [Automaton] runs on a vector unit.
func Vectorised() bool { return false }

// Width returns how many lanes of an [Automaton] share a column.
func Width() int { return narrow }

func run(a *Automaton, s *State, lanes, levels int, classes []uint16, watching bool) (int, uint64) {
	return a.runPlain(s, lanes, levels, classes, watching)
}
