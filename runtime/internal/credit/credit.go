// Package credit keeps a search linear when its fast path is not. Progress through the text earns
// credit and work spends it; when it runs out, the search takes its linear engine for a stretch.
package credit

// Work is counted in CPU cycles, roughly.
const (
	// Candidate is the work of leaving a filter for one candidate.
	Candidate = 32
	// Step is the work of one transition of an automaton.
	Step = 6
	// Match is what a match earns: it would cost the linear engine about as much.
	Match = 96
	// reserve is how far work may run ahead of credit, so that a short burst of candidates changes nothing.
	reserve = 4096
)

// An Account follows one search. Make it with Open.
type Account struct {
	debt, at int
	perByte  int // what the linear engine would cost
	stretch  int
	resumed  int // where the last stretch ended
}

// Open starts an account at an offset, for a search whose linear engine costs perByte.
func Open(at, perByte int) Account { return Account{at: at, perByte: perByte} }

// Spend books the work done to get to an offset, and reports whether the fast path still pays.
func (a *Account) Spend(work, at int) bool {
	if at > a.at {
		a.debt, a.at = max(0, a.debt-min(at-a.at, 1<<15)*a.perByte), at
	}
	a.debt = max(0, a.debt+work)
	return a.debt <= reserve
}

// Stretch clears the debt and returns the offset up to which the linear engine should run from at.
// The stretch is long beside the debt, and beside the overlap of so many bytes that both engines read.
// It doubles each time, so hostile text costs little more than the linear engine alone.
func (a *Account) Stretch(at, overlap, textLen int) (until int) {
	if at-a.resumed > max(a.stretch, 32<<10) {
		a.stretch = 0 // the fast path paid for a good while, so this is a new burst
	}
	a.stretch = min(max(2*a.stretch, 4096), 256<<10)
	a.at = at + min(textLen-at, max(a.stretch, 4*overlap, a.debt))
	a.debt, a.resumed = 0, a.at
	return a.at
}
