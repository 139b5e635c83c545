package gonode

import (
	"go/constant"
	"go/token"
	"go/types"
	"strings"

	"github.com/matchgen/matchgen/internal/selector"
	"github.com/matchgen/matchgen/internal/suggest"
	"github.com/matchgen/matchgen/spec"
)

const (
	// These keep the arrays that generated code indexes by operator under 64 KB.
	maxDense, maxSparse = 1<<11 - 1, 1<<15 - 1
	// maxUnknown keeps a block that was written for another package from filling the screen.
	maxUnknown = 50
)

// eachOperator calls bind with each name of an operator, at its first use. The template is nil for
// a name that only a commutative line has. Bind reports whether the name is known.
func (b *binder) eachOperator(bind func(spec.Code, *spec.Template) bool) {
	seen, unknown := map[string]bool{}, 0
	visit := func(name spec.Code, t *spec.Template) {
		if seen[name.Text] || unknown > maxUnknown {
			return
		}
		if seen[name.Text] = true; !bind(name, t) {
			if unknown++; unknown > maxUnknown {
				b.ds.Errorf(name.Pos, "too many unknown operators")
			}
		}
	}
	b.eachUse(visit)
	for _, name := range b.block.Commutative {
		visit(name, nil)
	}
}

func (b *binder) eachUse(visit func(spec.Code, *spec.Template)) {
	for _, r := range b.block.Rules {
		r.Template.Walk(func(t *spec.Template, _ []int) {
			for _, name := range t.Operators() {
				visit(name, t)
			}
		})
	}
}

// checkArities does what the parser could not: it knows which names are one operator, and how many children fit a node.
func (b *binder) checkArities() {
	if b.block.ByFields() {
		return
	}
	open := map[int]bool{}
	b.eachUse(func(name spec.Code, t *spec.Template) {
		for _, op := range b.Named[name.Text] {
			open[op] = open[op] || t.Open()
		}
	})
	type use struct {
		spec.Code
		count int
	}
	first, reported := map[int]use{}, map[string]bool{}
	b.eachUse(func(name spec.Code, t *spec.Template) {
		count := len(t.Kids)
		if t.Open() {
			count--
		}
		for _, op := range b.Named[name.Text] {
			switch earlier, ok := first[op]; {
			case reported[name.Text]:
			case b.mostChildren() >= 0 && count > b.mostChildren():
				reported[name.Text] = true
				b.ds.Errorf(name.Pos, "operator %s has %d children here, but a node has at most %d", name.Text, count,
					b.mostChildren())
			case !ok:
				first[op] = use{name, count}
			case earlier.count != count && !open[op]:
				reported[name.Text] = true
				b.ds.Errorf(name.Pos,
					"inconsistent arity: operator %s equals %s, which has another number of children at line %d",
					name.Text, earlier.Text, earlier.Pos.Line)
			}
		}
	})
}

func (b *binder) bindConstants() {
	var opType types.Type
	if b.Operator, opType = b.member(b.block.Op); opType == nil {
		return
	}
	basic, _ := opType.Underlying().(*types.Basic)
	if basic == nil || basic.Info()&(types.IsInteger|types.IsString) == 0 {
		b.ds.Errorf(b.block.Op.Pos, "%s has type %s; an operator must be of an integer or a string type",
			b.block.Op.Text, b.describe(opType))
		return
	}
	if basic.Info()&types.IsString != 0 {
		b.OperatorKind = selector.Strings
	}
	b.Stringer = hasString(opType)
	byValue := map[string]int{}
	b.eachOperator(func(name spec.Code, t *spec.Template) bool {
		value := b.constant(name, t != nil && len(t.Kids) == 0, opType)
		if value != nil {
			b.addConstant(name.Text, value, byValue)
		}
		return value != nil
	})
	if _, named := types.Unalias(opType).(*types.Named); named {
		for _, c := range declared[*types.Const](b.types) {
			_, taken := byValue[c.Val().ExactString()]
			if !taken && types.Identical(c.Type(), opType) && c.Val().Kind() != constant.Unknown && b.isInReach(c) {
				byValue[c.Val().ExactString()], b.Known = -1, append(b.Known, c.Name())
			}
		}
	}
}

func hasString(t types.Type) bool {
	result := types.NewTuple(types.NewParam(token.NoPos, nil, "", types.Typ[types.String]))
	method := types.NewFunc(token.NoPos, nil, "String", types.NewSignatureType(nil, nil, nil, nil, result, false))
	return types.Implements(t, types.NewInterfaceType([]*types.Func{method}, nil).Complete())
}

func (b *binder) addConstant(name string, value constant.Value, byValue map[string]int) {
	op, known := byValue[value.ExactString()]
	if !known {
		op, b.Known = len(b.Operators), append(b.Known, name)
		byValue[value.ExactString()], b.Operators = op, append(b.Operators, selector.Operator{Name: name})
	}
	b.Named[name] = []int{op}
	if b.OperatorKind == selector.Strings {
		return
	}
	if n, exact := constant.Int64Val(value); !exact || n < 0 || n > maxSparse {
		b.OperatorKind = selector.LargeIntegers
	} else if n > maxDense {
		b.OperatorKind = max(b.OperatorKind, selector.SparseIntegers)
	}
}

// constant returns the value of an operator, or nil after an error.
func (b *binder) constant(name spec.Code, isLeaf bool, opType types.Type) constant.Value {
	result, err := b.eval(name.Text)
	switch {
	case err != nil && strings.HasPrefix(name.Text, "C."):
		b.ds.Errorf(name.Pos, "only a file that imports \"C\" can name %s; declare a Go constant for it there",
			name.Text)
	case err != nil && b.types.Scope().Lookup(name.Text) == nil:
		besides := ""
		if b.block.Mode == spec.ModeSelect {
			besides = ", and no rule has it on the left"
		}
		b.ds.Errorf(name.Pos, "unknown operator %s: it is no constant of type %s%s%s",
			name.Text, b.describe(opType), besides, b.hint(name, isLeaf, opType))
	case err != nil || result.Value != nil && result.Value.Kind() == constant.Unknown ||
		result.Type == types.Typ[types.Invalid]:
		b.ds.Errorf(name.Pos, "the declaration of operator %s does not compile%s", name.Text, b.cgoTrouble)
	case result.Value == nil:
		b.ds.Errorf(name.Pos, "operator %s is not a constant%s", name.Text, b.hint(name, isLeaf, opType))
	case !fits(result, opType):
		b.ds.Errorf(name.Pos, "operator %s has type %s, not %s", name.Text, b.describe(result.Type), b.describe(opType))
	case b.overflows(name.Text, opType):
		b.ds.Errorf(name.Pos, "operator %s is %s, which overflows %s", name.Text, result.Value, b.describe(opType))
	default:
		return result.Value
	}
	return nil
}

func (b *binder) overflows(name string, opType types.Type) bool {
	_, err := b.eval(opType.Underlying().String() + "(" + name + ")")
	return err != nil
}

// fits reports whether a constant is of the operator type, or is untyped and of its kind.
func fits(c types.TypeAndValue, opType types.Type) bool {
	const kinds = types.IsInteger | types.IsString
	if basic, ok := c.Type.(*types.Basic); ok && basic.Info()&types.IsUntyped != 0 {
		return basic.Info()&kinds == opType.Underlying().(*types.Basic).Info()&kinds
	}
	return types.Identical(c.Type, opType)
}

// hint suggests an operator or a nonterminal. A constant of another package needs its qualifier.
func (b *binder) hint(name spec.Code, isLeaf bool, opType types.Type) string {
	var known []string
	for _, c := range declared[*types.Const](b.types) {
		if fits(types.TypeAndValue{Type: c.Type()}, opType) {
			known = append(known, c.Name())
		}
	}
	if named, ok := types.Unalias(opType).(*types.Named); ok && named.Obj().Pkg() != b.types {
		home := named.Obj().Pkg()
		if _, isThere := home.Scope().Lookup(strings.TrimPrefix(name.Text, home.Name()+".")).(*types.Const); isThere {
			return "; import \"" + home.Path() + "\" in the spec and write " + home.Name() + "." +
				strings.TrimPrefix(name.Text, home.Name()+".")
		}
		for _, c := range declared[*types.Const](home) {
			known = append(known, home.Name()+"."+c.Name())
		}
	}
	for _, n := range b.block.Nonterminals {
		if isLeaf {
			known = append(known, n.Name)
		}
	}
	return suggest.Hint(name.Text, known)
}
