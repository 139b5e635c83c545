package selector

// A Term is a template whose names have been resolved.
type Term struct {
	Kind        Kind
	Nonterminal string
	Operators   []int // any of them will do; for a list, those of its parent
	// Kids leaves out a closing "_...". Where children are fields, it holds those that matter, in the order declared.
	Kids  []*Term
	Open  bool   // any number of children may follow
	Swaps []int  // the operators under which the first two children may change places
	Field *Field // the parent's field that it is or lies in, where children are fields

	Binding, Type  string // the name that it binds, and that name's Go type
	Rest, RestType string // likewise for the children that follow
	RestFrom       int
	Number         int // in a variant, that of its operator or list in the tables
}

// A Kind says what a term matches.
type Kind int

// The kinds of term.
const (
	IsOperator Kind = iota
	IsNonterminal
	IsAny
	IsNil
	IsList
	IsVacuous // anything, even nil or a list
)

// IsList reports whether the term stands for a whole list, whatever it asks of it.
func (t *Term) IsList() bool {
	return t.Kind == IsList || t.Kind == IsVacuous && t.Field != nil && t.Field.List != ""
}

// Walk calls visit for each node of the term in preorder, with the child numbers that lead to it.
// The path is valid only during the call.
func (t *Term) Walk(visit func(node *Term, path []int)) { t.walk(nil, visit) }

func (t *Term) walk(path []int, visit func(*Term, []int)) {
	visit(t, path)
	path = append(path, 0)
	for i, kid := range t.Kids {
		path[len(path)-1] = i
		kid.walk(path, visit)
	}
}

// Repeats reports whether the term binds some name twice.
func (t *Term) Repeats() (repeats bool) {
	bound := map[string]bool{}
	t.Walk(func(t *Term, _ []int) {
		repeats, bound[t.Binding] = repeats || bound[t.Binding], t.Binding != ""
	})
	return repeats
}

// A Variant is one way for a selector's rule to match. Each of its terms has one operator, and a child
// for each that the tables give the operator, in the order of the tree.
type Variant struct {
	Rule int
	*Term
	// Written gives the place of each term that binds a name among those of the rule as it is written.
	Written map[*Term]int
}
