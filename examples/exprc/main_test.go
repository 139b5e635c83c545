package main

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestSample(t *testing.T) {
	var out strings.Builder
	require.NoError(t, run(nil, &out))
	assert.Equal(t, `*(a + i*8 + 16) is in t0 at a cost of 3:
	mov t0, [a+i*8+16]
x*4 + y[i] - 100000 is in t3 at a cost of 7:
	shl t0, x, #2
	add t1, t0, [y+i*1]
	mov t2, #100000
	sub t3, t1, t2
p + q*2 + 5 is in t0 at a cost of 1:
	lea t0, [p+q*2+5]
`, out.String())
}

func TestBadExpressions(t *testing.T) {
	for _, source := range []string{"a +", "a / 2", "long", "1.5", "f(x)"} {
		assert.Error(t, run([]string{source}, &strings.Builder{}), source)
	}
}

// memory has a different value at every address.
func memory(address int64) int64 { return address*6364136223846793005 ^ address>>7 }

func evaluate(n *Node, vars []int64) int64 {
	switch n.Op {
	case Const:
		return n.Value
	case Var:
		return vars[n.Value]
	case Load:
		return memory(evaluate(n.Left, vars))
	case Neg:
		return -evaluate(n.Left, vars)
	case Add:
		return evaluate(n.Left, vars) + evaluate(n.Right, vars)
	case Sub:
		return evaluate(n.Left, vars) - evaluate(n.Right, vars)
	}
	return evaluate(n.Left, vars) * evaluate(n.Right, vars)
}

// simulate runs code and returns the registers. It fails on an instruction that the machine could not encode.
func simulate(t *testing.T, code []Instruction, vars []int64) []int64 {
	registers := append(vars[:variables:variables], make([]int64, len(code))...)
	for _, in := range code {
		var values [2]int64
		for i, operand := range in.Operands {
			switch o := operand.(type) {
			case Register:
				values[i] = registers[o]
			case Immediate:
				values[i] = int64(o)
				require.True(t, in.Mnemonic == Mov || -2048 <= o && o < 2048, in)
			case Address:
				require.True(t, o.Scale <= 8 && o.Scale&(o.Scale-1) == 0 && -2048 <= o.Offset && o.Offset <= 2048, in)
				if values[i] = registers[o.Base] + registers[o.Index]*o.Scale + o.Offset; in.Mnemonic != Lea {
					values[i] = memory(values[i])
				}
			}
		}
		x, y := values[0], values[1]
		registers[in.Result] = map[Mnemonic]int64{Mov: x, Lea: x, Negate: -x, Plus: x + y, Minus: x - y, Times: x * y, Shift: x << uint64(y)}[in.Mnemonic]
	}
	return registers
}

func randomExpression(r *rand.Rand, depth int) *Node {
	if depth == 0 {
		if r.IntN(2) == 0 {
			return &Node{Op: Var, Value: r.Int64N(variables)}
		}
		constants := []int64{0, 1, 2, 4, 8, 64, -3, 2047, 2048, -2048, -2049, r.Int64()}
		return &Node{Op: Const, Value: constants[r.IntN(len(constants))]}
	}
	n := &Node{Op: []Op{Load, Neg, Add, Add, Add, Sub, Mul, Mul}[r.IntN(8)], Left: randomExpression(r, r.IntN(depth))}
	if n.Op >= Add {
		n.Right = randomExpression(r, r.IntN(depth))
	}
	return n
}

func TestSelectedCodeComputesTheExpression(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	vars := make([]int64, variables)
	used := map[int]bool{}
	for range 3000 {
		for i := range vars {
			vars[i] = r.Int64()
		}
		root := randomExpression(r, 7)
		var asm Assembler
		result, err := Select.ReduceReg(&asm, root)
		require.NoError(t, err)
		require.Equal(t, evaluate(root, vars), simulate(t, asm.Code, vars)[result], asm.Code)
		for _, rule := range Select.Label(root).Cover(SelectReg) {
			used[rule] = true
		}
	}
	assert.Len(t, used, 26, "every rule is tested")
}
