package gonode

import (
	"go/types"
	"slices"
	"strings"

	"github.com/matchgen/matchgen/internal/selector"
	"github.com/matchgen/matchgen/internal/suggest"
	"github.com/matchgen/matchgen/spec"
)

// exportedFields returns those of a struct in the order declared, with the fields that an embedded
// struct promotes in its place.
func exportedFields(named *types.Named) (fields []*types.Var) {
	var collect func(types.Type)
	collect = func(t types.Type) {
		s, _ := t.Underlying().(*types.Struct)
		for i := 0; s != nil && i < s.NumFields(); i++ {
			f := s.Field(i)
			if _, isStruct := f.Type().Underlying().(*types.Struct); isStruct && f.Embedded() {
				collect(f.Type())
			} else if found, _, _ := types.LookupFieldOrMethod(named, true, f.Pkg(), f.Name()); f.Exported() &&
				found == f {
				fields = append(fields, f)
			}
		}
	}
	collect(named)
	return fields
}

// bindSkips resolves the skip option.
func (t *typeBinder) bindSkips() {
	for _, skip := range t.block.Skip {
		dot := strings.LastIndexByte(skip.Text, '.')
		typeName, fieldName := skip.Text[:dot], skip.Text[dot+1:]
		// The package's name may be left out.
		op := slices.IndexFunc(t.Operators, func(o selector.Operator) bool { return o.Name == typeName })
		if op < 0 {
			op = slices.IndexFunc(t.named, func(n *types.Named) bool { return n.Obj().Name() == typeName })
		}
		if op < 0 {
			found, _ := t.operatorType(spec.Code{Text: typeName, Pos: skip.Pos}).(*types.Named)
			if found != nil && types.IsInterface(found) {
				t.ds.Errorf(skip.Pos, "%s is an interface, so it has no field to skip", typeName)
			}
			if found == nil || types.IsInterface(found) {
				continue
			}
			op = t.add(found)
		}
		fields := exportedFields(t.named[op])
		i := slices.IndexFunc(fields, func(f *types.Var) bool { return f.Name() == fieldName })
		if i < 0 {
			t.ds.Errorf(skip.Pos, "%s has no exported field %s%s", typeName, fieldName,
				suggest.Hint(fieldName, names(fields)))
		} else if _, holder := t.field(t.named[op], fields[i]); holder == nil {
			t.ds.Warnf(skip.Pos, "skipping %s has no effect: it is not a child", skip.Text)
		} else {
			t.skipped[skippedField{op, fieldName}] = true
		}
	}
}

type skippedField struct {
	op   int
	name string
}

// bindFields finds an operator's children, and returns the type of a child in each.
func (t *typeBinder) bindFields(op int) (holders []types.Type) {
	for _, v := range exportedFields(t.named[op]) {
		f, holder := t.field(t.named[op], v)
		if holder == nil || t.skipped[skippedField{op, v.Name()}] {
			continue
		}
		if f.Form == selector.ByAddress && t.block.Mode == spec.ModeRewrite {
			t.ds.Errorf(t.block.Node.Pos,
				`a rewriter cannot replace the node that %s.%s holds by value; add skip="%[1]s.%[2]s"`,
				t.Operators[op].Name, f.Name)
		}
		t.Operators[op].Fields, holders = append(t.Operators[op].Fields, f), append(holders, holder)
	}
	if o := t.Operators[op]; o.IsValue && o.Fields != nil && t.block.Mode == spec.ModeRewrite {
		t.ds.Warnf(t.block.Node.Pos, "values of %s have no identity, so all that lies below one is matched "+
			"again whenever it is part of a result; give its methods pointer receivers", o.Name)
	}
	return holders
}

// field describes a field that holds children, and returns the type of one. That is nil for any other field.
func (t *typeBinder) field(owner *types.Named, v *types.Var) (f selector.Field, holder types.Type) {
	if o := owner.Obj(); o.Pkg().Path() == "go/ast" && o.Name() == "File" && slices.Contains(astLinks, v.Name()) {
		return f, nil
	}
	f.Name = v.Name()
	var ok bool
	if f.Form, holder, ok = t.form(v.Type()); !ok {
		e := element(v.Type())
		if e == nil {
			return f, nil
		}
		if f.Form, holder, ok = t.form(e); !ok {
			return f, nil
		}
		_, f.Array = v.Type().Underlying().(*types.Array)
		if f.List = t.spell(v.Type()); f.Array || !t.canSpell(v.Type()) {
			f.List = "[]" + t.spell(e)
		}
	}
	if f.Type = t.block.Node.Text; t.canSpell(holder) && !types.Identical(holder, t.node) {
		f.Type = t.spell(holder)
	}
	return f, holder
}

// form reports whether a variable of some type holds one node, and how, and returns the type of that node.
func (t *typeBinder) form(variable types.Type) (selector.Form, types.Type, bool) {
	variable = types.Unalias(variable)
	if variable.Underlying() == types.Typ[types.Invalid] {
		return 0, nil, false
	}
	if types.IsInterface(variable) {
		return selector.InInterface, variable, t.implements(variable)
	}
	target := variable
	pointer, isPointer := variable.(*types.Pointer)
	if isPointer {
		target = types.Unalias(pointer.Elem())
	}
	named, _ := target.(*types.Named)
	if named == nil || !t.canBeOperator(named) || !t.canSpell(named) ||
		t.nodeInterface.Empty() && !slices.Contains(t.named, named) {
		return 0, nil, false
	}
	switch op := t.add(named); {
	case isPointer:
		return selector.ByPointer, variable, true
	case t.Operators[op].Values:
		return selector.ByValue, variable, true
	}
	return selector.ByAddress, types.NewPointer(named), true
}

// canSpell reports whether the generated file can name a type, or what it points to or lists.
func (t *typeBinder) canSpell(named types.Type) bool {
	switch n := types.Unalias(named).(type) {
	case *types.Named:
		return n.Obj().Pkg() == nil || t.isInReach(n.Obj())
	case *types.Pointer:
		return t.canSpell(n.Elem())
	}
	return element(named) == nil || t.canSpell(element(named))
}
