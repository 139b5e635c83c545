package gen

import (
	"fmt"
	"regexp/syntax"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/matchgen/matchgen/gen/internal/pack"
	"github.com/matchgen/matchgen/gen/internal/plan"
	"github.com/matchgen/matchgen/runtime/mpm"
	"github.com/matchgen/matchgen/spec"
)

// maxCompressedReach bounds the bytes that a search of compressed text expands beside each rule's split.
const maxCompressedReach = 1 << 20

// addCompressed gives a plan the methods for compressed text, or says why its block cannot have them.
func addCompressed(p *Plan, problem *plan.Problem, ds *spec.Diagnostics) {
	m := &mpm.Matcher{Matcher: p.Matcher}
	method := fmt.Sprintf("the engine runs over the text's grammar, with matches of up to %d bytes", m.Reach)
	switch literal := plainLiteral(problem); {
	case literal != "":
		m.Literal = mpm.Compress([]byte(literal)).Grammar()
		size := pack.Size(m.Literal)
		method = fmt.Sprintf("the literal's grammar is embedded, in %d bytes", size)
		if p.bytes += size; problem.Budget > 0 && p.bytes > problem.Budget {
			ds.Errorf(problem.Pos, "with the grammar for the compressed option, %s takes %d bytes, over its budget of %d", problem.Name, p.bytes, problem.Budget)
		}
	case m.Reach == 0:
		pos, reason := whyUnbounded(problem.Pattern)
		ds.Errorf(pos, "the compressed option needs matches of bounded length, but %s", reason)
	case m.Reach > maxCompressedReach:
		ds.Errorf(problem.Pos, "a match of %s can take %d bytes, over the limit of 1 MiB for the compressed option; only one plain literal may be longer", problem.Name, m.Reach)
	}
	p.Value = m
	p.report.Facts = append(p.report.Facts, plan.Fact{Name: "compressed text", Value: method})
}

// plainLiteral returns a block's only entry if that matches exactly where its bytes occur, and else "".
func plainLiteral(p *plan.Problem) string {
	words, err := p.Keywords()
	if err != nil || len(words) != 1 || p.Case != spec.CaseExact || p.Word {
		return ""
	}
	// In text read as runes, U+FFFD also matches any invalid byte.
	if !p.Bytes && strings.ContainsRune(words[0], utf8.RuneError) {
		return ""
	}
	return words[0]
}

func whyUnbounded(b *spec.Pattern) (spec.Pos, string) {
	if b.Sequence && b.Gap == spec.Unlimited {
		return b.Pos, "a sequence allows any text between its symbols; set gap=N"
	}
	for _, e := range b.Entries {
		switch re := e.Items[0].Regexp; {
		case len(e.Items) > 1:
			return e.Pos, `"then" allows any text between its items`
		case re != nil && repeatsFreely(re):
			return e.Pos, "this regexp repeats without limit; write {1,N} for + and {0,N} for *"
		}
	}
	return b.Pos, "the engine of " + b.Name + " knows no longest match for it"
}

func repeatsFreely(re *syntax.Regexp) bool {
	return re.Op == syntax.OpStar || re.Op == syntax.OpPlus || re.Op == syntax.OpRepeat && re.Max < 0 ||
		slices.ContainsFunc(re.Sub, repeatsFreely)
}
