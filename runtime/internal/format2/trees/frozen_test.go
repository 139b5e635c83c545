package trees

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func n(op operator, kids ...*node) *node { return &node{op: op, kids: kids} }
func k(value int) *node                  { return &node{value: value} }

func TestSelectors(t *testing.T) {
	odd := n(unknown)
	root := n(add, k(3), n(call, odd, odd, odd))
	assert.Equal(t, "4 true", fmt.Sprint(Eager.Label(root).Cost(EagerReg)))
	assert.Equal(t, "5 <nil>", fmt.Sprint(Eager.ReduceReg(root)))
	assert.Equal(t, "Small", Eager.Name(EagerSmall))

	root = n(add, n(neg, k(2)), n(neg, k(50)))
	assert.Equal(t, "13 true", fmt.Sprint(Lazy.LabelWith(2, root).Cost(LazyReg)))
	assert.Equal(t, "-2 <nil>", fmt.Sprint(Lazy.ReduceReg(2, root)))

	assert.Equal(t, "1 true", fmt.Sprint(DP.Label(n(add, odd, odd)).Cost(DPReg)))
	assert.Equal(t, "5 true", fmt.Sprint(DP.Label(root).Cost(DPReg)))
	assert.Equal(t, "1 true", fmt.Sprint(Watson.Label(n(call, odd)).Cost(WatsonReg)))
	assert.Equal(t, "5 true", fmt.Sprint(Watson.Label(odd).Cost(WatsonReg)))

	typed := &list{[]expr{&list{[]expr{&leaf{4}}}, &minus{}, nil}}
	assert.Equal(t, "24 <nil>", fmt.Sprint(Typed.ReduceE(typed)))
	assert.Equal(t, "0 true", fmt.Sprint(Typed.Label(&minus{}).Cost(TypedE)))
	assert.Equal(t, "-1 <nil>", fmt.Sprint(Typed.ReduceE(&list{})))
}

// So deep a tree is reduced step by step, and its costs are more than the automaton has room for.
func TestADeepTree(t *testing.T) {
	root := k(0)
	for range 70_000 {
		root = n(add, root, k(1))
	}
	assert.Equal(t, "70000 <nil>", fmt.Sprint(Eager.ReduceReg(root)))
	assert.Equal(t, "70000 <nil>", fmt.Sprint(Lazy.ReduceReg(1, root)))
	assert.Equal(t, "140000 true", fmt.Sprint(Lazy.LabelWith(1, root).Cost(LazyReg)))
}

func TestVisitors(t *testing.T) {
	var found []int
	shared := k(1)
	loop := n(call, shared, k(2), shared, nil)
	loop.kids[3] = loop
	Values.Visit(&found, loop)
	Indices.Visit(&found, 1)
	first := &leaf{7}
	Leaves.Visit(&found, &list{[]expr{first, &minus{&leaf{8}}, first}})
	assert.Equal(t, []int{1, 2, 1, 2, 0, 7, 8}, found)
}

func TestRewriters(t *testing.T) {
	loop := n(call, n(add, k(5), n(neg, k(2))), nil)
	loop.kids[1] = n(add, k(0), loop)
	root, err := Fold.Rewrite(loop)
	require.NoError(t, err)
	assert.Equal(t, k(3), root.kids[0])
	assert.Same(t, loop, root.kids[1])

	_, err = Fold.Rewrite(n(unknown))
	assert.ErrorContains(t, err, "Endless")

	x := &leaf{1}
	tidy, err := Tidy.Rewrite(&list{[]expr{&minus{&minus{&minus{&minus{&minus{x}}}}}}})
	require.NoError(t, err)
	assert.Equal(t, &list{[]expr{&minus{x}}}, tidy)
}
