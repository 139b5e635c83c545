package gonode

import (
	"cmp"
	"fmt"
	"go/types"
	"maps"
	"slices"
	"strings"

	"github.com/matchgen/matchgen/internal/selector"
	"github.com/matchgen/matchgen/internal/suggest"
	"github.com/matchgen/matchgen/spec"
)

// A typeBinder binds the operators of a block with op=type.
type typeBinder struct {
	*binder
	nodeInterface *types.Interface
	named         []*types.Named // by operator
	skipped       map[skippedField]bool
}

// astLinks are the fields that lead to nodes which are children elsewhere, and that ast.Walk does not follow.
var astLinks = []string{"Imports", "Unresolved", "Comments"}

func (b *binder) bindTypes() {
	t := &typeBinder{binder: b, skipped: map[skippedField]bool{}}
	if t.nodeInterface, _ = b.node.Underlying().(*types.Interface); t.nodeInterface == nil {
		b.ds.Errorf(b.block.Node.Pos, "with op=type the node type must be an interface, and %s is not",
			b.block.Node.Text)
		return
	}
	b.OperatorKind, b.Interfaces = selector.Types, map[string]bool{}
	t.findImplementers()
	interfaces := map[string]types.Type{}
	b.eachOperator(func(name spec.Code, _ *spec.Template) bool {
		found := t.operatorType(name)
		if named, ok := found.(*types.Named); ok && !types.IsInterface(found) {
			b.Named[name.Text] = []int{t.add(named)}
		} else if found != nil {
			interfaces[name.Text], b.Interfaces[name.Text] = found, true
		}
		return found != nil
	})
	var holders [][]types.Type // for each field of each operator, the type of a child
	if b.block.ByFields() {
		t.bindSkips()
		for op := 0; op < len(t.named); op++ { // fields can bring further types
			holders = append(holders, t.bindFields(op))
		}
	}
	for op, list := range holders {
		for i, holder := range list {
			b.Operators[op].Fields[i].Holds = t.heldBy(holder)
		}
	}
	for name, holder := range interfaces {
		b.Named[name] = t.heldBy(holder)
	}
	t.bindLayers()
}

func (t *typeBinder) implements(candidate types.Type) bool {
	return types.Implements(candidate, t.nodeInterface)
}

// findImplementers looks in the node type's package, the user's, and those that the spec imports.
func (t *typeBinder) findImplementers() {
	homes := []*types.Package{t.types}
	if named, ok := types.Unalias(t.node).(*types.Named); ok && named.Obj().Pkg() != nil {
		homes = []*types.Package{named.Obj().Pkg(), t.types}
	}
	for _, path := range slices.Sorted(maps.Keys(t.Packages)) {
		homes = append(homes, t.imported[path].Types)
	}
	if t.nodeInterface.Empty() { // it says nothing of who is meant
		homes = homes[:1]
	}
	warned := map[*types.TypeName]bool{}
	for _, home := range homes {
		for _, object := range declared[*types.TypeName](home) {
			named, ok := object.Type().(*types.Named)
			if !ok || !t.canBeOperator(named) {
				continue
			}
			if named.TypeParams() == nil && t.isInReach(object) {
				t.add(named)
			} else if t.block.ByFields() && t.hasNodeField(named) && !warned[object] {
				warned[object] = true
				t.ds.Warnf(t.block.Node.Pos, "generated code cannot name the type %s, so it takes its nodes for leaves",
					t.describe(named))
			}
		}
	}
}

func (t *typeBinder) canBeOperator(named *types.Named) bool {
	_, isStruct := named.Underlying().(*types.Struct)
	if types.IsInterface(named) || named.Underlying() == types.Typ[types.Invalid] {
		return false
	}
	return t.implements(types.NewPointer(named)) && (isStruct || !t.nodeInterface.Empty())
}

func (t *typeBinder) hasNodeField(named *types.Named) bool {
	return slices.ContainsFunc(exportedFields(named), func(f *types.Var) bool {
		return t.implements(cmp.Or(element(f.Type()), f.Type()))
	})
}

// add returns a type's operator.
func (t *typeBinder) add(named *types.Named) int {
	if op := slices.IndexFunc(t.named, func(other *types.Named) bool {
		return types.Identical(other,
			named)
	}); op >= 0 {
		return op
	}
	values := t.implements(named)
	t.named = append(t.named, named)
	t.Operators = append(t.Operators, selector.Operator{Name: t.spell(named), Values: values, IsValue: values &&
		t.isUsedByValue(named)})
	return len(t.named) - 1
}

// isUsedByValue guesses how a type is meant whose values and pointers both are nodes. A struct is meant
// as a pointer if it has a method that takes one, or if it only inherits the methods of a node.
func (t *typeBinder) isUsedByValue(named *types.Named) bool {
	_, isStruct := named.Underlying().(*types.Struct)
	declares := false
	for method := range named.Methods() {
		if _, isPointer := method.Signature().Recv().Type().(*types.Pointer); isPointer {
			return !isStruct
		}
		for wanted := range t.nodeInterface.Methods() {
			declares = declares || wanted.Name() == method.Name()
		}
	}
	return declares || !isStruct
}

// operatorType returns the type that a name in a template stands for, or nil after an error.
func (t *typeBinder) operatorType(name spec.Code) types.Type {
	result, err := t.eval(name.Text)
	if err != nil {
		var known []string
		for _, op := range t.Operators {
			known = append(known, op.Name)
		}
		hint := suggest.Hint(name.Text, known)
		if i := slices.IndexFunc(known, func(k string) bool { return strings.HasSuffix(k, "."+name.Text) }); i >= 0 {
			hint = fmt.Sprintf("; did you mean %q?", known[i])
		}
		t.ds.Errorf(name.Pos, "unknown operator %s: it is no type that implements %s%s", name.Text, t.block.Node.Text,
			hint)
		return nil
	}
	found := types.Unalias(result.Type)
	named, _ := found.(*types.Named)
	switch {
	case !result.IsType():
		t.ds.Errorf(name.Pos, "operator %s is not a type", name.Text)
	case named == nil || named.TypeParams().Len() > named.TypeArgs().Len():
		t.ds.Errorf(name.Pos, "operator %s must be a defined type, with no type parameters left open", name.Text)
	case !t.implements(found) && !t.implements(types.NewPointer(found)):
		t.ds.Errorf(name.Pos, "operator %s does not implement %s", name.Text, t.block.Node.Text)
	default:
		return found
	}
	return nil
}

// heldBy returns the operators whose nodes fit a type.
func (t *typeBinder) heldBy(holder types.Type) (operators []int) {
	for op, named := range t.named {
		if types.AssignableTo(types.NewPointer(named), holder) || types.Identical(named, holder) {
			operators = append(operators, op)
		}
	}
	return operators
}

// bindLayers gives different layers to types whose values can have the same address: a struct and its
// first field, and types that convert to each other.
func (t *typeBinder) bindLayers() {
	const layers = 64
	var startsWith func(outer, inner types.Type) bool
	startsWith = func(outer, inner types.Type) bool {
		if types.IdenticalIgnoreTags(outer.Underlying(), inner.Underlying()) {
			return true
		}
		switch outer := outer.Underlying().(type) {
		case *types.Array:
			return startsWith(outer.Elem(), inner)
		case *types.Struct: // fields of no size may come first
			return slices.ContainsFunc(slices.Collect(outer.Fields()),
				func(f *types.Var) bool { return startsWith(f.Type(), inner) })
		}
		return false
	}
	for op, named := range t.named {
		var taken [layers + 1]bool
		for earlier, other := range t.named[:op] {
			if startsWith(named, other) || startsWith(other, named) {
				taken[t.Operators[earlier].Layer] = true
			}
		}
		// Many types of one shape are only told apart if a pointer to one is converted to another.
		t.Operators[op].Layer = min(slices.Index(taken[:], false), layers-1)
	}
}

// spell writes a type as the generated file can, by the spec's name for a package or else by one of its own.
func (b *binder) spell(t types.Type) string {
	return types.TypeString(t, func(pkg *types.Package) string {
		if pkg == b.types {
			return ""
		}
		for _, imp := range b.file.Imports {
			if imp.Path == pkg.Path() && imp.Name != "_" {
				return cmp.Or(imp.Name, pkg.Name())
			}
		}
		name := "matchgen_go_" + pkg.Name()
		for b.Imports[name] != "" && b.Imports[name] != pkg.Path() {
			name += "_"
		}
		b.Imports[name] = pkg.Path()
		return name
	})
}
