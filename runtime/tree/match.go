package tree

// Helpers for the tests that generated code makes of nodes.

// Same is == for interfaces, but false where that would panic on values that cannot be compared.
func Same[N comparable](a, b N) (same bool) {
	defer func() { _ = recover() }()
	return a == b
}

// As returns the *T that a node holds, or a copy of the T, or else nil.
func As[T, N any](node N) *T {
	if value, ok := any(node).(T); ok {
		copied := value // so that a pointer costs no allocation
		return &copied
	}
	pointer, _ := any(node).(*T)
	return pointer
}

// Addresses returns the nodes that a slice holds by value.
func Addresses[T any](values []T) []*T {
	nodes := make([]*T, len(values))
	for i := range values {
		nodes[i] = &values[i]
	}
	return nodes
}

// Tail returns the elements from one on. Appending to them does not touch the node that they belong to.
func Tail[S ~[]E, E any](elements S, from int) S { return elements[from:len(elements):len(elements)] }

// Put stores a node in a field if *i is 0 and the field can hold it, and counts *i down.
func Put[F, N any](i *int, field *F, node N) bool {
	if *i--; *i != -1 {
		return false
	}
	value, ok := any(node).(F)
	if !ok && (any(node) != nil || kindOf(value) != absent) {
		return false
	}
	*field = value
	return true
}

// PutIn is [Put] for each element of a slice in turn.
func PutIn[F, N any](i *int, elements []F, node N) bool {
	at := *i
	if *i -= len(elements); at < 0 || at >= len(elements) {
		return false
	}
	return Put(new(int), &elements[at], node)
}
