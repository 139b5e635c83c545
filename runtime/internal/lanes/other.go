//go:build !amd64 || purego

package lanes

func countRound() int { return 0 }

func editLanes() int { return 2 }

func count(*Count, string, int, int, *[4]uint64) int { panic("lanes: no vector unit") }

func edits(*Factor, string, *[32]uint32, []uint32) { panic("lanes: no vector unit") }

func run(a *Automaton, state []uint64, levels int, classes []uint16, watching bool) (int, bool) {
	return a.runPlain(state, levels, classes, watching)
}
