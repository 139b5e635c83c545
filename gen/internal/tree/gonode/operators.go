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

func (b *binder) bindOperators() {
	var opType types.Type
	if b.Operator, opType = b.member(b.block.Op); opType == nil {
		return
	}
	basic, _ := opType.Underlying().(*types.Basic)
	if basic == nil || basic.Info()&(types.IsInteger|types.IsString) == 0 {
		b.ds.Errorf(b.block.Op.Pos, "%s has type %s; an operator must be of an integer or a string type", b.block.Op.Text, b.describe(opType))
		return
	}
	if basic.Info()&types.IsString != 0 {
		b.OperatorKind = selector.Strings
	}
	b.Stringer = hasString(opType)
	b.Aliases = map[string]string{}
	byValue, seen, unknown := map[string]*spec.Template{}, map[string]bool{}, 0
	for _, r := range b.block.Rules {
		r.Template.Walk(func(t *spec.Template, _ []int) {
			if t.Nonterminal || seen[t.Name] || unknown > maxUnknown {
				return
			}
			seen[t.Name] = true
			if value := b.constant(t, opType); value != nil {
				b.addOperator(t, value, byValue)
			} else if unknown++; unknown > maxUnknown {
				b.ds.Errorf(t.Pos, "too many unknown operators")
			}
		})
	}
	if _, named := types.Unalias(opType).(*types.Named); named {
		for _, c := range declared[*types.Const](b.types) {
			if value := c.Val().ExactString(); types.Identical(c.Type(), opType) && c.Val().Kind() != constant.Unknown && byValue[value] == nil && b.isInReach(c) {
				byValue[value], b.Known = &spec.Template{}, append(b.Known, c.Name())
			}
		}
	}
}

func hasString(t types.Type) bool {
	result := types.NewTuple(types.NewParam(token.NoPos, nil, "", types.Typ[types.String]))
	method := types.NewFunc(token.NoPos, nil, "String", types.NewSignatureType(nil, nil, nil, nil, result, false))
	return types.Implements(t, types.NewInterfaceType([]*types.Func{method}, nil).Complete())
}

func (b *binder) addOperator(t *spec.Template, value constant.Value, byValue map[string]*spec.Template) {
	if most := b.mostChildren(); most >= 0 && len(t.Kids) > most {
		b.ds.Errorf(t.Pos, "operator %s has %d children here, but a node has at most %d", t.Name, len(t.Kids), most)
	}
	if first := byValue[value.ExactString()]; first != nil {
		if b.Aliases[t.Name] = first.Name; len(first.Kids) != len(t.Kids) {
			b.ds.Errorf(t.Pos, "inconsistent arity: operator %s equals %s, which has another number of children at line %d", t.Name, first.Name, first.Pos.Line)
		}
		return
	}
	byValue[value.ExactString()], b.Known = t, append(b.Known, t.Name)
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
func (b *binder) constant(t *spec.Template, opType types.Type) constant.Value {
	result, err := b.eval(t.Name)
	switch {
	case err != nil && strings.HasPrefix(t.Name, "C."):
		b.ds.Errorf(t.Pos, "only a file that imports \"C\" can name %s; declare a Go constant for it there", t.Name)
	case err != nil && b.types.Scope().Lookup(t.Name) == nil:
		b.ds.Errorf(t.Pos, "unknown operator %s: it is no constant of type %s, and no rule has it on the left%s", t.Name, b.describe(opType), b.hint(t, opType))
	case err != nil || result.Value != nil && result.Value.Kind() == constant.Unknown || result.Type == types.Typ[types.Invalid]:
		b.ds.Errorf(t.Pos, "the declaration of operator %s does not compile%s", t.Name, b.cgoTrouble)
	case result.Value == nil:
		b.ds.Errorf(t.Pos, "operator %s is not a constant%s", t.Name, b.hint(t, opType))
	case !fits(result, opType):
		b.ds.Errorf(t.Pos, "operator %s has type %s, not %s", t.Name, b.describe(result.Type), b.describe(opType))
	case b.overflows(t.Name, opType):
		b.ds.Errorf(t.Pos, "operator %s is %s, which overflows %s", t.Name, result.Value, b.describe(opType))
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
func (b *binder) hint(t *spec.Template, opType types.Type) string {
	var known []string
	for _, c := range declared[*types.Const](b.types) {
		if fits(types.TypeAndValue{Type: c.Type()}, opType) {
			known = append(known, c.Name())
		}
	}
	if named, ok := types.Unalias(opType).(*types.Named); ok && named.Obj().Pkg() != b.types {
		home := named.Obj().Pkg()
		if _, isThere := home.Scope().Lookup(strings.TrimPrefix(t.Name, home.Name()+".")).(*types.Const); isThere {
			return "; import \"" + home.Path() + "\" in the spec and write " + home.Name() + "." + strings.TrimPrefix(t.Name, home.Name()+".")
		}
		for _, c := range declared[*types.Const](home) {
			known = append(known, home.Name()+"."+c.Name())
		}
	}
	for _, n := range b.block.Nonterminals {
		if len(t.Kids) == 0 {
			known = append(known, n.Name)
		}
	}
	return suggest.Hint(t.Name, known)
}
