package main

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"io"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestSample(t *testing.T) {
	var out strings.Builder
	require.NoError(t, run(nil, &out))
	assert.Equal(t, `area:
	return v1
	v1 = Mul h 6
count:
	return v1
	v1 = Mul v2 step
	v2 = Trips n
power:
	return v1
	v1 = After v2 v3 (loop 1)
	v2 = Phi 1 v4 (loop 1)
	v3 = Trips n
	v4 = Mul v2 x
`, out.String())
}

func TestBadFunctions(t *testing.T) {
	for body, want := range map[string]string{
		"":                   "f.go:1:12: the function must end by returning one value",
		"return a / 2":       "f.go:1:39: an expression may have only integers, variables, +, - and *",
		"return b":           "f.go:1:39: b is not declared",
		"a := 1; return a":   "f.go:1:32: a is already declared",
		"a /= 2; return a":   "f.go:1:32: cannot assign a with /=",
		"for {}; return a":   `f.go:1:32: a statement must assign one variable, or be "for range n"`,
		"a[0] = 1; return a": "f.go:1:32: only a variable can be assigned",
	} {
		assert.EqualError(t, simplifyFile("f.go", []byte("package p; func f(a int) int { "+body+" }"), io.Discard),
			want)
	}
}

// variables holds a, b and c. A random piece of code is its text and what it does to them.
type variables [3]int64

func drawExpression(r *rand.Rand, depth int) (string, func(*variables) int64) {
	if i := r.IntN(3); depth == 0 && r.IntN(2) == 0 {
		return "abc"[i : i+1], func(v *variables) int64 { return v[i] }
	} else if depth == 0 {
		return fmt.Sprint(i), func(*variables) int64 { return int64(i) }
	}
	left, x := drawExpression(r, r.IntN(depth))
	right, y := drawExpression(r, r.IntN(depth))
	switch r.IntN(4) {
	case 0:
		return "(-" + left + ")", func(v *variables) int64 { return -x(v) }
	case 1:
		return "(" + left + "+" + right + ")", func(v *variables) int64 { return x(v) + y(v) }
	case 2:
		return "(" + left + "-" + right + ")", func(v *variables) int64 { return x(v) - y(v) }
	}
	return "(" + left + "*" + right + ")", func(v *variables) int64 { return x(v) * y(v) }
}

func drawStatements(r *rand.Rand, count, depth int) (string, func(*variables)) {
	if count == 0 {
		return "", func(*variables) {}
	}
	i, kind := r.IntN(3), r.IntN(3)
	value, x := drawExpression(r, r.IntN(3))
	text, first := fmt.Sprintf("%c = %s", 'a'+i, value), func(v *variables) { v[i] = x(v) }
	if kind == 0 {
		text, first = fmt.Sprintf("%c += %s", 'a'+i, value), func(v *variables) { v[i] += x(v) }
	} else if kind == 1 && depth > 0 {
		body, step := drawStatements(r, 1+r.IntN(3), depth-1)
		text, first = fmt.Sprintf("for range n - %d {\n%s}", 2*i, body), func(v *variables) {
			for range n - 2*i {
				step(v)
			}
		}
	}
	more, rest := drawStatements(r, count-1, depth)
	return text + "\n" + more, func(v *variables) { first(v); rest(v) }
}

// n is the parameter that bounds the loops.
const n = 3

var arguments = map[string]int64{"a": 5, "b": -7, "c": 11, "n": n}

// A moment is a value at some iteration of each loop.
type moment struct {
	*Value
	iterations [32]int8
}

func (m moment) evaluate(known map[moment]int64) (result int64) {
	if result, ok := known[m]; ok {
		return result
	}
	at := m.iterations
	arg := func(i int) int64 { return moment{m.Args[i], at}.evaluate(known) }
	switch m.Op {
	case Const:
		result = m.Int
	case Param:
		result = arguments[m.Name]
	case Neg:
		result = -arg(0)
	case Add:
		result = arg(0) + arg(1)
	case Sub:
		result = arg(0) - arg(1)
	case Mul:
		result = arg(0) * arg(1)
	case Trips:
		result = max(arg(0), 0)
	case After:
		at[m.Loop] = int8(arg(1))
		result = arg(0)
	case Phi:
		clear(at[m.Loop+1:]) // later loops are not running
		if at[m.Loop] == 0 {
			result = arg(0)
		} else {
			at[m.Loop]--
			result = arg(1)
		}
	}
	known[m] = result
	return result
}

func TestSimplifiedFunctionsReturnTheSame(t *testing.T) {
	for seed := range uint64(300) {
		body, execute := drawStatements(rand.New(rand.NewPCG(seed, 0)), 4, 2)
		positions, source := token.NewFileSet(), "package p; func f(a, b, c, n int64) int64 {\n"+body+"return a+b*c }"
		file, err := parser.ParseFile(positions, "", source, 0)
		require.NoError(t, err)
		result, err := simplify(positions, file.Decls[0].(*ast.FuncDecl))
		require.NoError(t, err, source)
		v := variables{arguments["a"], arguments["b"], arguments["c"]}
		execute(&v)
		require.Equal(t, v[0]+v[1]*v[2], moment{Value: result}.evaluate(map[moment]int64{}), source)
	}
}
