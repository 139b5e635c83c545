package brute

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/matchgen/matchgen/gen"
	"github.com/matchgen/matchgen/internal/oracle"
	"github.com/matchgen/matchgen/spec"
)

// Compile plans the one block of a spec. The plan is nil if the error is not empty.
func Compile(t testing.TB, source string) (*spec.Pattern, *gen.Plan, string) {
	t.Helper()
	file, diagnostics := spec.Parse("test.match", []byte(source))
	if diagnostics.HasErrors() {
		t.Fatalf("%s\n%v", source, diagnostics)
	}
	plan, diagnostics := gen.Compile(file, file.Blocks[0])
	if plan == nil {
		return nil, nil, diagnostics[0].Message
	}
	return file.Blocks[0].(*spec.Pattern), plan, ""
}

// Plan is Compile for a block that must have an engine.
func Plan(t testing.TB, source string) (*spec.Pattern, *gen.Plan) {
	t.Helper()
	p, plan, refusal := Compile(t, source)
	if plan == nil {
		t.Fatalf("%s\n%s", source, refusal)
	}
	return p, plan
}

// Labelled returns t with a label above each failure.
func Labelled(t *testing.T, label string) oracle.T { return labelled{t, label} }

type labelled struct {
	*testing.T
	label string
}

func (l labelled) Fatalf(format string, args ...any) {
	l.Helper()
	l.T.Fatalf("%s\n"+format, append([]any{l.label}, args...)...)
}

// Rand draws the parts of a test case.
type Rand struct{ *rand.Rand }

// Seeded returns a Rand that draws the same on every run.
func Seeded(seed int) Rand { return Rand{rand.New(rand.NewPCG(uint64(seed), 0))} }

// Pick returns one of the choices.
func (r Rand) Pick(choices ...string) string { return choices[r.IntN(len(choices))] }

// Join returns from least to most of the parts, one after another.
func (r Rand) Join(parts []string, least, most int) string {
	var b strings.Builder
	for range least + r.IntN(most-least+1) {
		b.WriteString(r.Pick(parts...))
	}
	return b.String()
}

// Garble returns a word after so many edits of any kind.
func (r Rand) Garble(word string, alphabet []string, edits int) string {
	symbols := strings.Split(word, "")
	for ; edits > 0 && len(symbols) > 1; edits-- {
		switch i := r.IntN(len(symbols) - 1); r.IntN(6) {
		case 0:
			symbols = slices.Delete(symbols, i, i+1)
		case 1:
			symbols = slices.Insert(symbols, i, r.Pick(alphabet...))
		case 2:
			symbols[i], symbols[i+1] = symbols[i+1], symbols[i]
		default:
			symbols[i+r.IntN(2)] = r.Pick(alphabet...)
		}
	}
	return strings.Join(symbols, "")
}
