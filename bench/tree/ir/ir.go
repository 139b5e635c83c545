// Package ir is the intermediate code that the tree benchmark selects instructions for.
package ir

import "strings"

// A Node has its children both as a slice and as fields, so that one tree serves both kinds of selector.
type Node struct {
	Op          Op
	Val         int64
	Left, Right *Node
	Kids        []*Node
}

// An Op is an operator.
type Op uint8

// The operators. Those of each width are in the same order as far as they go.
const (
	Seq Op = iota
	Label
	Jump
	Branch
	Return
	ReturnF
	Arg
	ArgF
	Call
	CallF
	Not
	Set

	Temp
	TempF
	Local
	Global
	Sext
	Zext
	Trunc
	ToFloat
	ToInt
	Widen
	Narrow

	LoadB
	LoadW
	StoreB
	StoreW

	ConstL
	LoadL
	StoreL
	CmpL
	NegL
	AddL
	SubL
	MulL
	DivL
	ComL
	ModL
	AndL
	OrL
	XorL
	ShlL
	ShrL
	SarL

	ConstQ
	LoadQ
	StoreQ
	CmpQ
	NegQ
	AddQ
	SubQ
	MulQ
	DivQ
	ComQ
	ModQ
	AndQ
	OrQ
	XorQ
	ShlQ
	ShrQ
	SarQ

	ConstS
	LoadS
	StoreS
	CmpS
	NegS
	AddS
	SubS
	MulS
	DivS
	SqrtS

	ConstD
	LoadD
	StoreD
	CmpD
	NegD
	AddD
	SubD
	MulD
	DivD
	SqrtD
)

var names = strings.Fields(`Seq Label Jump Branch Return ReturnF Arg ArgF Call CallF Not Set Temp TempF Local Global
	Sext Zext Trunc ToFloat ToInt Widen Narrow LoadB LoadW StoreB StoreW ConstL LoadL StoreL
	CmpL NegL AddL SubL MulL DivL ComL ModL AndL OrL XorL ShlL ShrL SarL ConstQ LoadQ StoreQ
	CmpQ NegQ AddQ SubQ MulQ DivQ ComQ ModQ AndQ OrQ XorQ ShlQ ShrQ SarQ ConstS LoadS StoreS
	CmpS NegS AddS SubS MulS DivS SqrtS ConstD LoadD StoreD CmpD NegD AddD SubD MulD DivD
	SqrtD`)

// Name returns that of an operator's constant.
func (op Op) Name() string { return names[op] }

// CostIf is lcc's idiom for a condition.
func CostIf(holds bool, cost int) int {
	if holds {
		return cost
	}
	return 32767
}

// A Maker makes nodes for a rewriter.
type Maker struct{ Rewrites int }

// New returns a node with children.
func (*Maker) New(op Op, kids ...*Node) *Node { return node(op, kids...) }

// Const returns a constant.
func (*Maker) Const(value int64) *Node { return &Node{Op: ConstL, Val: value} }
