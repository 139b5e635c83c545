package ir

import "math/rand/v2"

// Statements returns random statements with the shapes of ordinary code: assignments to variables,
// fields and array elements, updates in place, comparisons and calls. They have about ten nodes each.
func Statements(count int) []*Node {
	p := program{rand.New(rand.NewPCG(1, 2))}
	statements := make([]*Node, count)
	for i := range statements {
		statements[i] = p.statement()
	}
	return statements
}

// Join makes one tree of statements.
func Join(statements []*Node) *Node {
	if len(statements) == 1 {
		return statements[0]
	}
	half := len(statements) / 2
	return node(Seq, Join(statements[:half]), Join(statements[half:]))
}

func node(op Op, kids ...*Node) *Node {
	n := &Node{Op: op, Kids: kids}
	if len(kids) > 0 {
		n.Left = kids[0]
	}
	if len(kids) > 1 {
		n.Right = kids[1]
	}
	return n
}

type program struct{ *rand.Rand }

// A width is the constant operator of one type, from which its others are counted.
type width Op

func (w width) op(long Op) Op { return Op(w) + long - ConstL }
func (w width) isFloat() bool { return Op(w) >= ConstS }

func pick[T any](p program, choices ...T) T { return choices[p.IntN(len(choices))] }

func (p program) statement() *Node {
	w, depth := width(pick(p, ConstL, ConstL, ConstL, ConstQ, ConstQ, ConstQ, ConstD, ConstS)), 1+p.IntN(3)
	switch n := p.IntN(20); {
	case n < 8:
		return node(w.op(StoreL), p.address(depth-1), p.value(w, depth))
	case n < 10 && !w.isFloat():
		place := p.address(depth - 1)
		return node(w.op(StoreL), place, node(w.op(pick(p, AddL, AddL, SubL, OrL)), node(w.op(LoadL), place),
			p.value(w, depth-1)))
	case n < 14:
		return node(Branch, node(w.op(CmpL), p.value(w, depth-1), p.value(w, p.IntN(2))))
	case n < 17 && w.isFloat():
		return node(pick(p, ArgF, ArgF, ReturnF), p.value(w, depth))
	case n < 17:
		return node(pick(p, Arg, Arg, Return), p.value(w, depth))
	case n < 18:
		return node(pick(p, StoreB, StoreW), p.address(depth-1), node(Trunc, p.value(width(ConstL), depth)))
	}
	return pick(p, node(Label), node(Jump, node(Global)), node(Call, node(Global)))
}

func (p program) address(depth int) *Node {
	switch n := p.IntN(10); {
	case n < 3 || depth <= 0 && n < 7:
		return node(pick(p, Local, Local, Global, Temp))
	case n < 7 || depth <= 0:
		return node(AddQ, p.pointer(depth-1), &Node{Op: ConstQ, Val: 8 * p.Int64N(12)})
	}
	index := node(Sext, p.value(width(ConstL), depth-1))
	return node(AddQ, p.pointer(depth-1), node(ShlQ, index, &Node{Op: ConstL, Val: 1 + p.Int64N(4)}))
}

func (p program) pointer(depth int) *Node {
	if depth < 0 || p.IntN(2) == 0 {
		return node(Temp)
	}
	return node(LoadQ, p.address(depth))
}

func (p program) value(w width, depth int) *Node {
	n := p.IntN(20)
	switch {
	case depth <= 0 && n < 6:
		return &Node{Op: Op(w), Val: pick(p, 0, 0, 1, 1, 2, 4, 8, 10, 255, 1000,
			p.Int64N(1<<uint(20+20*min(1, Op(w)-ConstL))))}
	case depth <= 0 && n < 15 && w.isFloat():
		return node(TempF)
	case depth <= 0 && n < 15:
		return node(Temp)
	case depth <= 0 || n < 4:
		return node(w.op(LoadL), p.address(depth-1))
	case n < 5:
		return node(w.op(NegL), p.value(w, depth-1))
	case n < 6 && w.isFloat():
		return node(ToFloat, p.value(width(ConstL), depth-1))
	case n < 6:
		return node(pick(p, Sext, Zext), node(pick(p, LoadB, LoadW), p.address(depth-1)))
	}
	op := pick(p, AddL, AddL, AddL, SubL, SubL, MulL, MulL, DivL)
	if !w.isFloat() && n < 10 {
		op = pick(p, AndL, AndL, OrL, XorL, ShlL, ShrL, SarL, ModL)
	}
	return node(w.op(op), p.value(w, depth-1), p.value(w, p.IntN(depth)))
}
