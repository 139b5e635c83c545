package span

import (
	"math/rand/v2"
	"testing"

	"github.com/matchgen/matchgen/internal/testutil/guard"
	"github.com/matchgen/matchgen/internal/testutil/vectorunit"
)

func TestRunsEndWhereAPlainLoopSays(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 0))
	place := guard.Pages(t, 300)
	for range 2000 {
		set := Set{r.Uint64(), r.Uint64(), r.Uint64(), r.Uint64()}
		text := make([]byte, r.IntN(300))
		for i := range text {
			for text[i] = byte(r.Uint32()); !set.Has(text[i]) && r.IntN(100) > 0; {
				text[i] = byte(r.Uint32())
			}
		}
		s, low, high := place(string(text))[r.IntN(2)], r.IntN(2)*r.IntN(len(text)+1), len(text)
		high -= r.IntN(2) * r.IntN(high-low+1)
		want := [2]int{set.forwardGo(s, low, high), set.backGo(s, low, high)}
		vectorunit.Each(func(unit string) {
			if got, want := set.Mask(s, low), set.maskGo(s, low); got != want {
				t.Fatalf("%s, mask of %x at %d in %q: got %x, want %x", unit, set, low, s, got, want)
			}
			if got := [2]int{set.Forward(s, low, high), set.Back(s, low, high)}; got != want {
				t.Fatalf("%s, %x from %d to %d in %q: got %v, want %v", unit, set, low, high, s, got, want)
			}
		})
	}
}
