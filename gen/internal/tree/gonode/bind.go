package gonode

import (
	"cmp"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"github.com/matchgen/matchgen/internal/selector"
	"github.com/matchgen/matchgen/internal/suggest"
	"github.com/matchgen/matchgen/spec"
)

type binder struct {
	selector.Binding
	*userPackage
	file    *spec.File
	block   *spec.Tree
	ds      *spec.Diagnostics
	node    types.Type
	sources map[string][]source // the files that declare each name
}

// Bind checks a block against the user's package. The binding is whole only if it adds no error to ds.
func Bind(file *spec.File, block *spec.Tree, ds *spec.Diagnostics) selector.Binding {
	latest.Lock()
	defer latest.Unlock()
	b := &binder{userPackage: packageOf(file, ds), file: file, block: block, ds: ds}
	if _, err := b.eval(block.Node.Text); err != nil && b.empty {
		ds.Errorf(block.Node.Pos, "cannot find the node type %s: the folder %s has no Go files%s", block.Node.Text,
			b.dir,
			b.excludedHint(strings.TrimPrefix(block.Node.Text, "*")))
		return b.Binding
	}
	b.Packages, b.Imports, b.Named = map[string]string{}, map[string]string{}, map[string][]int{}
	for _, imp := range file.Imports {
		if pkg, err := b.Import(imp.Path); err == nil {
			b.Packages[imp.Path] = pkg.Name()
		}
	}
	b.bindPlace()
	if block.Context.Text != "" {
		b.typeOf(block.Context)
		b.bindContext()
	}
	b.bindValues()
	if b.node = b.typeOf(block.Node); b.node != nil {
		b.Nilable, b.Comparable = types.AssignableTo(types.Typ[types.UntypedNil], b.node), types.Comparable(b.node)
		_, b.IsPointer = b.node.Underlying().(*types.Pointer)
		b.IsInterface = types.IsInterface(b.node)
		b.bindChildren()
		if block.ByType() {
			b.bindTypes()
		} else {
			b.bindConstants()
		}
		b.checkArities()
		b.checkEqual()
		b.checkRewritable()
	}
	return b.Binding
}

// bindContext keeps a selector's guards and costs on a ctx that the package declares. They had no other in
// earlier releases.
func (b *binder) bindContext() {
	_, scoped := b.types.Scope().Innermost(b.inSpec).LookupParent("ctx", token.NoPos)
	if b.OwnContext = scoped != nil && b.block.Mode == spec.ModeSelect; !b.OwnContext {
		return
	}
	for _, r := range b.block.Rules {
		if selector.FreeNames(r.Guard)["ctx"] || selector.FreeNames(r.Computed)["ctx"] {
			b.ds.Warnf(r.Pos, "in guards and costs, ctx is what the package declares by that name, and not the context")
			return
		}
	}
}

func (b *binder) checkEqual() {
	name := b.block.Equal
	if name.Text == "" {
		return
	}
	if _, err := b.eval(name.Text); err != nil && b.types.Scope().Lookup(name.Text) == nil {
		b.ds.Errorf(name.Pos, "%v%s", err, suggest.Hint(name.Text, names(declared[*types.Func](b.types))))
		return
	}
	node := "*(*(" + b.block.Node.Text + "))(nil)"
	if result, err := b.eval("true && " + name.Text + "(" + node + ", " + node + ")"); err != nil || !result.IsValue() {
		b.ds.Errorf(name.Pos, "%s must be a func(a, b %s) bool", name.Text, b.block.Node.Text)
	}
}

// checkRewritable reports the node types whose parents cannot be updated in place.
func (b *binder) checkRewritable() {
	if b.block.Mode != spec.ModeRewrite {
		return
	}
	node := b.block.Node
	switch {
	case !b.Comparable:
		b.ds.Errorf(node.Pos, "a rewriter must tell nodes apart, and %s has no ==; use a pointer to it", node.Text)
	case b.List.ByAddress:
		b.ds.Errorf(b.block.Kids[0].Pos, "a rewriter cannot replace children that %s holds by value",
			b.block.Kids[0].Text)
	default:
		for i, m := range b.Children {
			if m.Method && (!b.List.IsList || b.List.Length >= 0) {
				b.ds.Errorf(b.block.Kids[i].Pos, "a rewriter cannot set a child through the method %s; name a field, "+
					"or a method that returns the node's own slice", m.Name)
			}
		}
	}
}

// typeOf returns nil after an error.
func (b *binder) typeOf(code spec.Code) types.Type {
	// The conversion refuses what is no type, and a generic type that lacks its arguments.
	pointer, err := b.eval("(*(" + code.Text + "))(nil)")
	if result, plainErr := b.eval(code.Text); plainErr != nil {
		missing, _ := strings.CutPrefix(plainErr.Error(), "undefined: ")
		hint := cmp.Or(b.excludedHint(missing), suggest.Hint(missing, names(declared[*types.TypeName](b.types))))
		if strings.Contains(code.Text, missing+".") {
			hint = "; import its package at the top of the spec"
		}
		b.ds.Errorf(code.Pos, "%v%s", plainErr, hint)
	} else if !result.IsType() {
		b.ds.Errorf(code.Pos, "%s is not a type", code.Text)
	} else if err != nil {
		b.ds.Errorf(code.Pos, "%v", err)
	} else {
		return pointer.Type.(*types.Pointer).Elem()
	}
	return nil
}

func (b *binder) bindValues() {
	b.Stacks = map[string]int{}
	var distinct []types.Type
	checked := map[spec.Code]types.Type{} // one line may type several nonterminals
	for _, n := range b.block.Nonterminals {
		if _, ok := checked[n.Type]; !ok && n.Type.Text != "" {
			checked[n.Type] = b.typeOf(n.Type)
		}
		t := checked[n.Type]
		if t == nil {
			continue
		}
		stack := slices.IndexFunc(distinct, func(other types.Type) bool { return types.Identical(t, other) })
		if stack < 0 {
			stack, distinct, b.Types = len(distinct), append(distinct, t), append(b.Types, n.Type.Text)
		}
		b.Stacks[n.Name] = stack
	}
}

// member returns a field of the node type and its type, or a method and its result. The type is nil after an error.
func (b *binder) member(name spec.Code) (selector.Member, types.Type) {
	m := selector.Member{Name: name.Text}
	var t types.Type
	switch object, _, _ := types.LookupFieldOrMethod(b.node, true, b.types, name.Text); object := object.(type) {
	case *types.Var:
		t = object.Type()
	case *types.Func:
		signature := object.Signature()
		if signature.Params().Len() > 0 || signature.Results().Len() != 1 {
			b.ds.Errorf(name.Pos, "method %s of %s must take no arguments and return one value", name.Text,
				b.block.Node.Text)
			return m, nil
		}
		m.Method, t = true, signature.Results().At(0).Type()
	default:
		b.ds.Errorf(name.Pos, "%s has no field or method %s%s", b.block.Node.Text, name.Text,
			suggest.Hint(name.Text, b.memberNames()))
		return m, nil
	}
	if t.Underlying() == types.Typ[types.Invalid] {
		b.ds.Errorf(name.Pos, "the type of %s does not compile", name.Text)
		return m, nil
	}
	return m, t
}

func (b *binder) memberNames() (list []string) {
	t := b.node
	if pointer, ok := t.Underlying().(*types.Pointer); ok {
		t = pointer.Elem()
	}
	if fields, ok := t.Underlying().(*types.Struct); ok {
		list = names(slices.Collect(fields.Fields()))
	}
	for method := range types.NewMethodSet(b.node).Methods() {
		list = append(list, method.Obj().Name())
	}
	return list
}

// element returns that of a slice or an array, and otherwise nil.
func element(t types.Type) types.Type {
	switch t := t.Underlying().(type) {
	case *types.Slice:
		return t.Elem()
	case *types.Array:
		return t.Elem()
	}
	return nil
}

func (b *binder) bindChildren() {
	for _, name := range b.block.Kids {
		m, t := b.member(name)
		b.Children = append(b.Children, m)
		if t != nil && types.Identical(t, b.node) {
			continue
		}
		b.List = selector.List{IsList: true, Length: -1}
		if t == nil {
			continue
		}
		if len(b.block.Kids) > 1 {
			b.ds.Errorf(name.Pos, "%s has type %s; where kids lists several names, each must be a %s", name.Text,
				b.describe(t), b.block.Node.Text)
			continue
		}
		if array, ok := t.Underlying().(*types.Array); ok {
			b.List.Length = int(array.Len())
		}
		switch e := element(t); {
		case e != nil && types.Identical(e, b.node):
		case e != nil && types.Identical(types.NewPointer(e), b.node) && b.List.Length < 0:
			b.List.ByAddress = true
		case e != nil && types.Identical(e, types.NewPointer(b.node)):
			b.ds.Errorf(name.Pos, "%s has type %s, so the node type must be *%s", name.Text, b.describe(t),
				b.block.Node.Text)
		default:
			b.ds.Errorf(name.Pos, "%s has type %s; it must be a %s, or a slice or an array of them", name.Text,
				b.describe(t), b.block.Node.Text)
		}
	}
}

// mostChildren returns how many children a node can have, or -1 for any number.
func (b *binder) mostChildren() int {
	if b.List.IsList {
		return b.List.Length
	}
	return len(b.Children)
}
