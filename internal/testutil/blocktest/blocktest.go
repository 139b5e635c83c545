// Package blocktest compiles the blocks that tests write, and draws their random texts.
package blocktest

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/matchgen/matchgen/gen"
	"github.com/matchgen/matchgen/internal/testutil/oracle"
	"github.com/matchgen/matchgen/spec"
)

// Pattern returns the source of a pattern block. Empty options are left out.
func Pattern(lines []string, options ...string) string {
	list := strings.Join(strings.Fields(strings.Join(options, " ")), ", ")
	return fmt.Sprintf("pattern M (%s) {\n%s\n}\n", list, strings.Join(lines, "\n"))
}

// Quoted returns literal entries.
func Quoted(words ...string) (lines []string) {
	for _, w := range words {
		lines = append(lines, fmt.Sprintf("%q", w))
	}
	return lines
}

// Regexps returns regexp entries.
func Regexps(sources ...string) (lines []string) {
	for _, s := range sources {
		lines = append(lines, fmt.Sprintf("regexp %q", s))
	}
	return lines
}

// Try plans the first block of a spec, or returns nil and the errors.
func Try(source string) (*gen.Plan, spec.Diagnostics) {
	file, ds := spec.Parse("test.match", []byte(source))
	if ds.HasErrors() {
		return nil, ds
	}
	return gen.Compile(file, file.Blocks[0])
}

// Compile plans the first block of a spec, which must be right.
func Compile(t oracle.T, source string) *gen.Plan {
	t.Helper()
	p, ds := Try(source)
	if p == nil {
		t.Fatalf("%.2000s\n%v", source, ds)
	}
	return p
}

// Seeded returns a generator that draws the same values on every run.
func Seeded(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 0)) }

// Rounds returns n, or under -short an eighth of it, which an emulator gets through in good time.
func Rounds(n int) int {
	if testing.Short() {
		return (n + 7) / 8
	}
	return n
}

// SkipIfShort skips a test that spends its time in the generator, on one large block.
func SkipIfShort(t *testing.T) {
	if testing.Short() {
		t.Skip("generates a large block")
	}
}

// Pick returns one of the choices.
func Pick[T any](r *rand.Rand, choices ...T) T { return choices[r.IntN(len(choices))] }

// Draw joins n random pieces.
func Draw(r *rand.Rand, pieces []string, n int) string {
	var text strings.Builder
	for range n {
		text.WriteString(Pick(r, pieces...))
	}
	return text.String()
}

// Blame returns a T whose failures also show the block.
func Blame(t oracle.T, source string) oracle.T { return blamed{t, source} }

type blamed struct {
	oracle.T
	source string
}

func (b blamed) Fatalf(format string, args ...any) {
	b.Helper()
	b.T.Fatalf("%.1500s\n%.3000s", b.source, fmt.Sprintf(format, args...))
}
